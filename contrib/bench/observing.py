"""What GOMP_STATS and GOMP_TRACE cost, switched off and on."""

import os
from pathlib import Path

from toolchain import library
from toolchain.settings import Settings

from .race import Contender, Options, heading, race, target

HIERARCHICAL = {"OMP_SCHEDULE": "hierarchical"}
# Programs that do next to nothing but call the library.
CASES: dict[str, tuple[str, list[str], dict[str, str]]] = {
    "hierarchical": ("loops", ["even", "runtime"], HIERARCHICAL),
    "hierarchical,1": ("loops", ["even", "runtime"],
                       {"OMP_SCHEDULE": "hierarchical,1"}),
    "dynamic,64": ("loops", ["even", "dynamic", "64"], {}),
    "short loop": ("loops", ["short", "runtime"], HIERARCHICAL),
    "region": ("sync", ["region"], {}),
    "barrier": ("sync", ["barrier"], {}),
    "lock": ("sync", ["lock"], {}),
    "fibonacci": ("tasks", ["fibonacci"], {}),
    "wavefront": ("tasks", ["wavefront"], {})}
TRACED = {"GOMP_TRACE": os.devnull, "GOMP_TRACE_EVENTS": "50000000"}
# One per cent is less than the noise of a few rounds.
MORE_ROUNDS = 5


def build_unobserved() -> Path:
    """The folder of a library like the drop-in, but with no hooks."""
    build = Path.cwd()
    settings = Settings.load(build)
    objects = build / "bench" / "unobserved"
    library.make_library("the library without hooks", build / "src", objects,
                         [f"CC={settings.cc}", f"CFLAGS={settings.cflags}",
                          "CPPFLAGS=-DGOMP_UNOBSERVED", "GFORTRAN=no",
                          "--disable-static"], "")
    return objects / ".libs"


def race_observing(options: Options) -> None:
    unobserved = {"LD_LIBRARY_PATH": str(build_unobserved())}
    heading("Statistics and trace switched off, over a library without them")
    for name, (program, arguments, variables) in CASES.items():
        if options.only not in name:
            continue
        off = Contender("ours", program, arguments, variables)
        plain = Contender("stock", program, arguments, variables | unobserved)
        traced = Contender("ours", program, arguments, variables | TRACED)
        results = race(options._replace(rounds=MORE_ROUNDS * options.rounds),
                       {"off": off, "again": off, "plain": plain})
        on = race(options._replace(rounds=min(options.rounds, 3)),
                  {"off": off, "trace": traced})
        target(name, results.ratio("off", "plain"), 1.01,
               f"over itself {results.ratio('off', 'again'):.3f}; "
               f"traced {on.ratio('trace', 'off'):.2f}")
