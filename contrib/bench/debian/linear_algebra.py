"""NumPy on OpenBLAS's OpenMP build: linear_algebra.py MODE SCALE.

MODE is "alone", or else a pool of processes shares the work.  "fork-first"
starts it before this process has used OpenMP, and "fork-after-use" after."""

import ctypes
import hashlib
import importlib
import multiprocessing
import sys
from pathlib import Path

# By name, as the type checker's Python need not have NumPy.
numpy = importlib.import_module("numpy")

# What openblas_get_parallel returns in the OpenMP build.
OPENMP = 2
PROCESSES = 2


def solve(seed: int) -> str:
    """Solve a large system and several small ones, which SEED chooses.  Check
    the solutions, and return their digest."""
    chance = numpy.random.default_rng(seed)
    digest = hashlib.sha256()
    for size in (700, *[150] * 20):
        factor = chance.random((size, size))
        matrix = factor @ factor.T + numpy.eye(size)
        wanted = chance.random((size, size))
        found = numpy.linalg.solve(matrix, matrix @ wanted)
        if abs(found - wanted).max() > 1e-6:
            raise ArithmeticError(f"wrong solution of size {size}")
        digest.update(found[::10].tobytes())
    return digest.hexdigest()


def main(mode: str, scale: str) -> None:
    """Write the digests of SCALE times some systems, solved in MODE."""
    if ctypes.CDLL("libblas.so.3").openblas_get_parallel() != OPENMP:
        sys.exit("NumPy is not on OpenBLAS's OpenMP build")
    first, *rest = range(3 * int(scale))
    if mode == "alone":
        digests = [solve(seed) for seed in (first, *rest)]
    else:
        early = [solve(first)] if mode == "fork-after-use" else []
        with multiprocessing.get_context("fork").Pool(PROCESSES) as pool:
            shared = pool.map(solve, rest)
        digests = (early or [solve(first)]) + shared
    Path("out").write_text("\n".join(digests))


if __name__ == "__main__":
    main(*sys.argv[1:])
