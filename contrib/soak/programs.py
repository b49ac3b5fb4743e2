"""Run a generated program on stock libgomp and on ours, and compare them."""

from __future__ import annotations

import os
import shlex
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from toolchain import stage
from toolchain.settings import BuildError

from . import generator

TIME_LIMIT, MEMORY_LIMIT = 1.5, 4
# A program that seems slow is run up to this many times on each library.
ROUNDS = 9
HANG_SECONDS = 20


class Outcome(NamedTuple):
    result: str
    microseconds: float
    kib: int


def run(program: Path, variables: dict[str, str]) -> Outcome:
    try:
        done = subprocess.run([program], env=variables, text=True,
                              capture_output=True, timeout=HANG_SECONDS)
    except subprocess.TimeoutExpired:
        return Outcome("a hang", HANG_SECONDS * 1e6, 0)
    if done.returncode != 0:
        return Outcome(f"status {done.returncode}", 0, 0)
    result, microseconds, kib = done.stdout.split()
    return Outcome(result, float(microseconds), int(kib))


def judge(stock: list[Outcome], ours: list[Outcome]) -> str | None:
    """What is wrong with OURS beside STOCK, if anything."""
    for mine in ours:
        if mine.result != stock[0].result:
            return f"{mine.result}, and on stock {stock[0].result}"
    for field, unit, limit in (("microseconds", "us", TIME_LIMIT),
                               ("kib", "KiB", MEMORY_LIMIT)):
        theirs, own = (statistics.median(getattr(one, field) for one in runs)
                       for runs in (stock, ours))
        if own > limit * theirs:
            return f"{own:.0f} {unit}, and on stock {theirs:.0f}"
    return None


def require_stock(compiler: str) -> None:
    """What our own compiler links would never run on stock libgomp."""
    macros = stage.output(*shlex.split(compiler), "-E", "-dM", "-include",
                          "omp.h", "-xc", os.devnull)
    if "GOMP_HIERARCHICAL_SCHEDULE" in macros:
        raise BuildError(f"{compiler} is our compiler; CC must be stock GCC")


def generate(seed: int) -> generator.Program:
    return generator.generate(seed, len(os.sched_getaffinity(0)))


def try_seed(compiler: str, library: Path, seed: int) -> str | None:
    """Race the program of SEED, as COMPILER makes it, on LIBRARY against
    stock.  Return what went wrong, if anything."""
    source, variables = generate(seed)
    with_ours = variables | {"LD_LIBRARY_PATH": str(library)}
    stock: list[Outcome] = []
    ours: list[Outcome] = []
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch, "program")
        program.with_suffix(".c").write_text(source)
        stage.output(*shlex.split(compiler), "-O2", "-fopenmp", "-o", program,
                     program.with_suffix(".c"))
        for _ in range(ROUNDS):
            stock.append(run(program, variables))
            # Stock libgomp has hangs and faults of its own.
            if stock[0].kib == 0:
                print(f"seed {seed}: stock gave {stock[0].result}, so ours on "
                      "one thread stands in for it", flush=True)
                alone = run(program, with_ours | {"OMP_THREAD_LIMIT": "1"})
                stock[0] = alone._replace(microseconds=HANG_SECONDS * 1e6,
                                          kib=1 << 30)
            ours.append(run(program, with_ours))
            problem = judge(stock, ours)
            if problem is None or ours[-1].result != stock[0].result:
                break
    settings = " ".join(map("=".join, variables.items()))
    return problem and (f"{len(os.sched_getaffinity(0))} CPUs, "
                        f"{settings or 'no variable'}: {problem}")
