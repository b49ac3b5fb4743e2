"""Check for what a build needs, and name the package that provides it."""

from __future__ import annotations

import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from . import packages
from .settings import BuildError, Settings


class Need(NamedTuple):
    name: str
    package: str
    present: bool


def program(name: str, command: str, package: str) -> Need:
    """The need for COMMAND, which may carry arguments."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise BuildError(f"cannot read '{command}': {error}") from error
    return Need(name, package, bool(words and shutil.which(words[0])))


def compiles(cc: str, text: str, *flags: str) -> bool:
    """Whether CC, with FLAGS, links a program that begins with TEXT."""
    with tempfile.TemporaryDirectory() as scratch:
        return subprocess.run(
            [*shlex.split(cc), "-x", "c", "-", "-o", Path(scratch, "probe"),
             *flags], capture_output=True, text=True,
            input=f"{text}\nint main (void) {{ return 0; }}\n").returncode == 0


def library(cc: str, name: str, header: str, link: str, package: str) -> Need:
    """The need for a library that CC finds as HEADER and -lLINK."""
    return Need(f"{name} ({header})", package,
                compiles(cc, f"#include <{header}>", f"-l{link}"))


def lack(needs: Iterable[Need]) -> str:
    """What is missing of NEEDS and how to get it, or nothing."""
    missing = [need for need in needs if not need.present]
    if not missing:
        return ""
    return (f"missing {', '.join(need.name for need in missing)}.\n"
            + packages.advice([need.package for need in missing]))


def require(needs: Iterable[Need]) -> None:
    """Fail if any of NEEDS is not met, naming them all."""
    problem = lack(needs)
    if problem:
        raise BuildError(problem)


def compiler(settings: Settings, language: str, command: str,
             package: str) -> Need:
    """The need for COMMAND, which compiles LANGUAGE for the host."""
    if settings.host:
        package += "-" + settings.host.replace("_", "-")
    return program(f"a {language} compiler ({command})", command, package)


def for_library(settings: Settings) -> list[Need]:
    """What building libgomp needs."""
    cc = compiler(settings, "C", settings.cc, "gcc")
    if cc.present:
        cc = library(settings.cc, f"a C library for {settings.cc}", "stdio.h",
                     "c", "libc6-dev")
    return [cc,
            *(program(name, name, name) for name in ("make", "patch", "tar")),
            program("xz", "xz", "xz-utils"),
            program("cmp", "cmp", "diffutils"),
            program("find", "find", "findutils")]


def for_compiler(settings: Settings) -> list[Need]:
    """What building the compiler needs beyond that."""
    return [compiler(settings, "C++", settings.cxx, "g++")]


def for_generated_files(tree: Path) -> list[Need]:
    """What TREE needs if it is from git, and so lacks a generated file."""
    if (tree / "gcc" / "gengtype-lex.cc").exists():
        return []
    return [program("flex", "flex", "flex")]


def for_arithmetic(settings: Settings) -> list[Need]:
    """The libraries that the compiler needs, unless it builds its own."""
    cc = settings.cc
    return [library(cc, "GMP", "gmp.h", "gmp", "libgmp-dev"),
            library(cc, "MPFR", "mpfr.h", "mpfr", "libmpfr-dev"),
            library(cc, "MPC", "mpc.h", "mpc", "libmpc-dev")]


def has_zlib(settings: Settings) -> bool:
    """Whether the compiler can do without the zlib in its tree."""
    return library(settings.cc, "zlib", "zlib.h", "z", "zlib1g-dev").present


def for_runtime(settings: Settings) -> list[Need]:
    """What the drop-in library needs beyond that: some of stock libgomp's
    OpenACC symbols are written in Fortran, and its C is too new for GCC 10."""
    recent = compiles(settings.cc, "void *f (void) __attribute__ ((malloc "
                      "(__builtin_free)));")
    return [compiler(settings, "Fortran", settings.fc, "gfortran"),
            Need("GCC 11 or later as CC and FC", "gcc-13", recent)]


def for_tests() -> list[Need]:
    """What running the tests needs."""
    return [program("DejaGnu (runtest)", "runtest", "dejagnu")]


def for_sanitizer(settings: Settings) -> list[Need]:
    """What the sanitized library needs."""
    return [library(settings.cc, "ThreadSanitizer",
                    "sanitizer/tsan_interface.h", "tsan", "libtsan2")]


def for_simulator(cc: str) -> list[Need]:
    """What building the many-core simulator with CC needs."""
    return [library(cc, "Unicorn", "unicorn/unicorn.h", "unicorn",
                    "libunicorn-dev")]


def for_guest() -> list[Need]:
    """What booting the NUMA guest needs."""
    return [program("QEMU", "qemu-system-x86_64", "qemu-system-x86"),
            program("BusyBox", "busybox", "busybox-static"),
            program("cpio", "cpio", "cpio")]


def installed(name: str, pattern: str, package: str) -> Need:
    """The need for a file that matches PATTERN under /usr/lib."""
    return Need(name, package, any(Path("/usr/lib").glob(pattern)))


def for_programs() -> list[Need]:
    """Debian's programs, which the tests and the benchmark run."""
    return [program("ImageMagick", "convert", "imagemagick"),
            installed("Debian's NumPy", "python3/dist-packages/numpy",
                      "python3-numpy"),
            installed("OpenBLAS's OpenMP build",
                      "*/openblas-openmp/libblas.so.3", "libopenblas0-openmp"),
            installed("FFTW", "*/libfftw3_omp.so.3", "libfftw3-double3"),
            program("Kalign", "kalign", "kalign"),
            program("Clustal Omega", "clustalo", "clustalo"),
            installed("Debian's scikit-learn", "python3/dist-packages/sklearn",
                      "python3-sklearn"),
            installed("R's data.table", "R/site-library/data.table",
                      "r-cran-data.table"),
            program("primecount", "primecount", "primecount")]


def for_mpi() -> list[Need]:
    """What building and running an MPI program needs."""
    return [program("Open MPI", "mpirun.openmpi", "openmpi-bin"),
            installed("Open MPI's header", "*/openmpi/include/mpi.h",
                      "libopenmpi-dev")]
