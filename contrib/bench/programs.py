"""Race Debian's own programs on our library and on stock libgomp."""

import sys
from pathlib import Path

from toolchain import prerequisites

from .debian import workloads
from .race import Contender, Options, Results, duration, heading, target

LIMIT = 1.05
TIGHTER_LIMITS = {"scikit-learn": 1.03, "data.table": 1.03, "primecount": 1.03}
# This makes a run take from half a second to a few on two cores.
SCALE = 4


class Script(Contender):
    """A contender that Python runs, so that nothing is built for it.  Ours
    is started by gomp-run, as R would not get the library otherwise."""

    @property
    def path(self) -> Path:
        return Path("runtime/bin/gomp-run" if self.library == "ours"
                    else "/usr/bin/env")


def race_programs(options: Options) -> None:
    """Print our time over stock's for each program."""
    heading("Debian's programs, over stock libgomp")
    missing = [need.package for need in prerequisites.for_programs()
               if not need.present]
    if missing:
        print(f"  left out; to race them, install {' '.join(missing)}")
        return
    for name in workloads.WORKLOADS:
        if not any(part in name for part in options.only.split(",")):
            continue
        arguments = [sys.executable, "-B", workloads.__file__, name,
                     str(SCALE)]
        results = Results({library: Script(library, name, arguments)
                           for library in ("ours", "stock")},
                          options.rounds, options.threads)
        target(name, results.ratio("ours", "stock"),
               TIGHTER_LIMITS.get(name, LIMIT),
               f"stock {duration(results.median('stock'))}")
