"""Race the applications with no schedule clauses, as our compiler builds them
with and without -fopenmp-schedule=hierarchical, and with the clause."""

import os
import subprocess
from pathlib import Path

from toolchain import prerequisites, stage
from toolchain.settings import CHECKOUT, jobs

from .application_races import APPLICATIONS, chosen, problem
from .race import (Contender, Options, RaceError, duration, heading, race,
                   target)

COMPILER = Path("toolchain/bin/gcc")
FLAG = "-fopenmp-schedule=hierarchical"
# The most that the flag may take of a regular program's time without it, and
# of an irregular one's with the clause.
REGULAR_LIMIT = 1.02
IRREGULAR_LIMIT = 1.03

# Macros are expanded in OpenMP's directives, so these edit every loop.
NO_CLAUSE = "'-Dschedule(...)='"
BUILDS = {"plain": NO_CLAUSE,
          "flag": f"{NO_CLAUSE} {FLAG}",
          "clause": "'-Dschedule(...)=schedule(hierarchical)'",
          "flag-waits": f"{NO_CLAUSE} {FLAG} -Dnowait="}
# The flag leaves a nowait loop static, and these have one for their main loop.
NOWAIT = ("bfs", "pagerank_partitioned")


class Built(Contender):
    """A contender whose program is named by its path."""

    @property
    def path(self) -> Path:
        return Path(self.program)


def build(name: str, kind: str) -> Path:
    """Build the application NAME in the way KIND, and return its path."""
    folder, program = Path("bench", kind), Path("bench", f"{name}-gomp")
    folder.mkdir(parents=True, exist_ok=True)
    if subprocess.run(
            ["make", "-s", f"-j{jobs()}", "-f",
             CHECKOUT / "contrib/bench/bench.mk", f"srcdir={CHECKOUT}",
             f"CC={os.path.abspath(COMPILER)}", f"LOOP_FLAGS={BUILDS[kind]}",
             f"COMPILER_STAMP={os.path.abspath('toolchain/.stamp')}", program],
            cwd=folder, env=stage.environment()).returncode != 0:
        raise RaceError(f"cannot build {name} with {BUILDS[kind]}")
    return folder / program


def race_builds(name: str, options: Options) -> None:
    # This chooses the loops that had a bare "static", and no partitioner.
    arguments = ["--schedule=static", *problem(name, options)]
    results = race(options, {
        kind: Built("ours", str(build(name, kind)), arguments)
        for kind in BUILDS if kind != "flag-waits" or name in NOWAIT})
    against, limit = (("clause", IRREGULAR_LIMIT)
                      if APPLICATIONS[name].irregular
                      else ("plain", REGULAR_LIMIT))
    times = ", ".join(f"{kind} {duration(results.median(kind))}"
                      for kind in results.runs)
    target(name, results.ratio("flag", against), limit,
           f"over {against}; {times}")
    if name in NOWAIT:
        target(f"{name}, waits", results.ratio("flag-waits", against), limit,
               f"over {against}; with its nowait taken out")


def race_flag(options: Options) -> None:
    heading(f"Applications with no clauses, built with {FLAG}")
    if not COMPILER.exists():
        print("  left out, as this folder has no compiler; 'make' builds it")
    elif not prerequisites.compiles(str(COMPILER), "", "-fopenmp", FLAG):
        print(f"  left out, as {COMPILER} lacks the flag; 'make' rebuilds it")
    else:
        for name in chosen(options):
            race_builds(name, options)
