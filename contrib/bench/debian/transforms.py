"""FFTW's OpenMP library: transforms.py THREADS SCALE."""

import array
import ctypes
import math
import random
import sys
from pathlib import Path

# From fftw3.h.  A plan that is estimated is the same in every run.
FORWARD, BACKWARD, ESTIMATE = -1, 1, 64
# Each shape, and how often it is transformed.
SHAPES = (((512, 512), 10), ((48, 48, 48), 40), ((4096,), 2000))

fftw = ctypes.CDLL("libfftw3_omp.so.3")
fftw.fftw_plan_dft.restype = ctypes.c_void_p


def transform(shape: tuple[int, ...], source: "array.array[float]", sign: int,
              times: int) -> "array.array[float]":
    """The transform with SIGN of SOURCE, which has SHAPE, made TIMES over."""
    result = source[:]
    plan = ctypes.c_void_p(fftw.fftw_plan_dft(
        len(shape), (ctypes.c_int * len(shape))(*shape),
        ctypes.c_void_p(source.buffer_info()[0]),
        ctypes.c_void_p(result.buffer_info()[0]), sign, ESTIMATE))
    for _ in range(times):
        fftw.fftw_execute(plan)
    fftw.fftw_destroy_plan(plan)
    return result


def main(threads: str, scale: str) -> None:
    """Write the spectra of some signals, and check that they lead back."""
    if not fftw.fftw_init_threads():
        sys.exit("FFTW cannot use threads")
    fftw.fftw_plan_with_nthreads(int(threads))
    random.seed(1)
    with Path("out").open("wb") as out:
        for shape, times in SHAPES:
            points = math.prod(shape)
            signal = array.array("d", list(random.randbytes(2 * points)))
            spectrum = transform(shape, signal, FORWARD, times * int(scale))
            back = transform(shape, spectrum, BACKWARD, 1)
            if any(abs(back[i] / points - signal[i]) > 1e-9
                   for i in range(0, 2 * points, 61)):
                sys.exit(f"wrong transform of shape {shape}")
            spectrum.tofile(out)


if __name__ == "__main__":
    main(*sys.argv[1:])
