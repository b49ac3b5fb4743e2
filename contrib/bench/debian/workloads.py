"""Run a workload on whichever libgomp the environment gives:

    python3 workloads.py NAME [SCALE]

It prints the seconds that Debian's program took from start to exit, and a
digest of what it made.  SCALE multiplies the work."""

import contextlib
import hashlib
import os
import random
import signal
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Union

HERE = Path(__file__).resolve().parent
PYTHON = "/usr/bin/python3"
# The system's BLAS is whichever was installed last, so ours is named by path.
OPENBLAS = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH") or "",
                "openblas-openmp")
# A program that takes this many seconds is taken to have hung.
TIME_LIMIT = 240

# A workload writes its input in the current folder, and returns its command.
# That must write files whose names begin with "out".
Command = list[Union[str, Path]]
Workload = Callable[[int], Command]


def threads() -> str:
    """The size of a team, for programs that do not ask OpenMP."""
    return os.environ.get("OMP_NUM_THREADS", str(len(os.sched_getaffinity(0))))


def imagemagick(scale: int) -> Command:
    """Filters on a picture: static loops, and critical sections."""
    # Debian's build uses the whole team only from about 8,200 rows on.
    width, height = 40 * scale, 8400
    Path("in.ppm").write_bytes(f"P6 {width} {height} 255\n".encode()
                               + random.randbytes(3 * width * height))
    return ["convert", "in.ppm", "-blur", "0x2", "-resize", "130%",
            "-distort", "SRT", "10", "-unsharp", "0x1", "-equalize", "out.ppm"]


def on_openblas(script: str, *arguments: str) -> Command:
    """Python's SCRIPT with ARGUMENTS, on OpenBLAS's OpenMP build."""
    return ["env", "LD_LIBRARY_PATH=" + ":".join(filter(None, (
        os.environ.get("LD_LIBRARY_PATH"), str(OPENBLAS)))),
        PYTHON, "-I", HERE / script, *arguments]


def linear_algebra(mode: str) -> Workload:
    """The workload that runs linear_algebra.py in MODE."""
    return lambda scale: on_openblas("linear_algebra.py", mode, str(scale))


def scikit_learn(scale: int) -> Command:
    """Boosted trees, clusters and neighbours: short regions, and locks."""
    return on_openblas("learning.py", str(scale))


def data_table(scale: int) -> Command:
    """Tables in R, whose launcher puts the system's libraries first: dynamic
    and ordered loops."""
    return ["Rscript", "--vanilla", HERE / "tables.R", threads(), str(scale)]


def primecount(scale: int) -> Command:
    """Counting primes: threads that share out work under a lock."""
    return ["sh", "-c", 'exec primecount "$@" >out', "sh",
            f"--threads={threads()}", str(10 ** 13 * scale ** 4)]


def fftw(scale: int) -> Command:
    """Transforms large and small: many short regions."""
    return [PYTHON, "-I", HERE / "transforms.py", threads(), str(scale)]


def write_family(size: int, length: int) -> None:
    """Write SIZE proteins that descend from one of LENGTH amino acids."""
    acids = "ACDEFGHIKLMNPQRSTVWY"
    family = [random.choices(acids, k=length)]
    while len(family) < size:
        family.append([random.choice(acids) if random.random() < 0.04 else acid
                       for acid in random.choice(family)
                       if random.random() > 0.005])
    Path("in.fa").write_text("".join(
        f">protein{number}\n{''.join(protein)}\n"
        for number, protein in enumerate(family)))


def kalign(scale: int) -> Command:
    """Aligning proteins: recursive tasks."""
    write_family(150 * scale, 600)
    return ["kalign", "--nthreads", threads(), "-i", "in.fa", "-o", "out.fa"]


def clustalo(scale: int) -> Command:
    """The distance between each two proteins: a dynamic loop."""
    write_family(75 * scale, 60)
    return ["clustalo", "--threads", threads(), "--full", "-i", "in.fa",
            "--distmat-out", "out.distances", "-o", "out.fa"]


WORKLOADS: dict[str, Workload] = {
    "imagemagick": imagemagick,
    "numpy": linear_algebra("alone"),
    "multiprocessing": linear_algebra("fork-first"),
    "fftw": fftw,
    "kalign": kalign,
    "clustalo": clustalo,
    "scikit-learn": scikit_learn,
    "data.table": data_table,
    "primecount": primecount}
# Stock libgomp cannot run this.  Its result is that of "multiprocessing".
OURS_ONLY = {"fork-after-use": linear_algebra("fork-after-use")}


def seconds_of(command: Command) -> float:
    """Run COMMAND, and leave none of its processes behind."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL,
                          start_new_session=True) as child:
        # A wait with a time limit would poll, and so blur the time.
        signal.signal(signal.SIGALRM,
                      lambda *_: sys.exit(f"{command} has hung"))
        signal.alarm(TIME_LIMIT)
        try:
            if child.wait() != 0:
                sys.exit(f"{command} ended with status {child.returncode}")
            return time.perf_counter() - start
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)


def main(name: str, scale: str = "1") -> None:
    """Run the workload NAME at SCALE."""
    random.seed(1)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        seconds = seconds_of((WORKLOADS | OURS_ONLY)[name](int(scale)))
        made = b"".join(path.read_bytes()
                        for path in sorted(Path().glob("out*")))
    if not made:
        sys.exit(f"{name} made nothing")
    print(f"seconds={seconds} result={hashlib.sha256(made).hexdigest()}")


if __name__ == "__main__":
    main(*sys.argv[1:])
