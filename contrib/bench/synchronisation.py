"""Race regions, barriers and locks against stock libgomp and libomp."""

import os
import subprocess
import sys

from .ledger import LEDGER
from .machine import Machine
from .race import (Contender, Options, Results, duration, heading,
                   race_libraries, target)

TARGETS = {"region": 0.7, "barrier": 0.7, "single": 0.75, "critical": 1.1,
           "lock": 1.1, "alternating": 1.0, "nested": 1.0}
LOCKS = ("critical", "lock")
THREADS_PER_CORE = 4


def race_overheads(options: Options) -> None:
    heading("Synchronisation, over the best peer")
    for case, limit in TARGETS.items():
        if options.only in case:
            race_libraries(options, "sync", case, limit)

    results = Results({case: Contender("ours", "sync", [case])
                       for case in ("barrier", "transfer")},
                      options.rounds, 2)
    ratio = results.ratio("barrier", "transfer")
    print(f"  A barrier of two takes {ratio:.2f} cache-line transfers of "
          f"{duration(results.median('transfer'))}")


def race_crowded(options: Options) -> None:
    heading(f"Synchronisation with {THREADS_PER_CORE} threads a core")
    # With no machine, nothing is bound.
    crowded = options._replace(threads=THREADS_PER_CORE * options.threads,
                               machine=Machine())
    LEDGER.threads = crowded.threads
    for case in TARGETS:
        if options.only in case:
            race_libraries(crowded, "sync", case, 1.2 if case in LOCKS else 1)


class BesideBusyProcess(Contender):
    """A contender that runs while a process keeps one of its CPUs busy."""

    def run(self, threads: int) -> dict[str, str]:
        with subprocess.Popen([sys.executable, "-c",
                               "while True: pass"]) as busy:
            try:
                os.sched_setaffinity(busy.pid, [max(os.sched_getaffinity(0))])
                return super().run(threads)
            finally:
                busy.kill()


def race_beside_busy_process(options: Options) -> None:
    heading("Steps of 50 us, beside a process that keeps one core busy")
    results = Results(
        {"idle": Contender("ours", "sync", ["steps"]),
         **{library: BesideBusyProcess(library, "sync", ["steps"])
            for library in ("ours", "stock", "libomp")}},
        options.rounds, options.threads)
    best = results.best(("stock", "libomp"))
    target("over the better peer", results.ratio("ours", best), 1,
           f"{best}: {duration(results.median(best))}")
    target("over our idle time", results.ratio("ours", "idle"), 2.2,
           f"idle: {duration(results.median('idle'))}")
