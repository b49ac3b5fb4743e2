"""Run the linters and type checks on our own files."""

import concurrent.futures
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Union

from . import dist, library, prerequisites, results, stage
from .settings import CHECKOUT, Settings, jobs

TOOLS = ("git", "clang-format", "clang-tidy", "shellcheck", "flake8", "mypy")
MPICC = "mpicc.openmpi"
WARNINGS = ("-fsyntax-only", "-Wall", "-Wextra", "-Werror")

Check = tuple[str, list[Union[str, Path]]]


def own_files() -> list[Path]:
    """The project's files, with those that git has yet to be told of."""
    names = dist.file_names(untracked=True)
    return [Path(name) for name in names if (CHECKOUT / name).is_file()]


def is_shell(path: Path) -> bool:
    with (CHECKOUT / path).open("rb") as text:
        first = text.readline().strip()
    return first.startswith(b"#!") and first.endswith(b"sh")


def is_test(path: Path) -> bool:
    return bool({"testsuite", "tests"} & set(path.parts))


def include_flags(build: Path) -> list[str]:
    """Flags that find our headers in the checkout, and take upstream's for the
    system's so that they get no warnings."""
    tree = build / "src" / "libgomp"
    upstream = [build / "runtime-obj", tree / "config" / "linux",
                tree / "config" / "posix", tree, tree.parent / "include"]
    upstream += map(Path, stage.output(MPICC, "--showme:incdirs").split())
    return ["-DPIC", "-DUSING_INITIAL_EXEC_TLS", f"-I{CHECKOUT / 'libgomp'}",
            *(f"-isystem{folder}" for folder in upstream)]


def checks(build: Path) -> Iterator[Check]:
    """Every check, with its name."""
    files = own_files()
    c_files = [path for path in files
               if path.suffix in (".c", ".cc", ".C", ".h")]
    python = [path for path in files if path.suffix == ".py"]
    yield "clang-format", ["clang-format", "--dry-run", "--Werror", *c_files]
    yield "shellcheck", ["shellcheck", *filter(is_shell, files)]
    yield "flake8", ["flake8", *python]
    yield "mypy", ["mypy", "--strict", "--python-version=3.9",
                   f"--cache-dir={build / '.mypy_cache'}",
                   *(path for path in python if not is_test(path))]
    yield "layers", ["env", "PYTHONPATH=contrib", sys.executable, "-B", "-m",
                     "toolchain.layers", "libgomp", build / "runtime-obj"]

    # Headers are checked where they are included; the compiler's only inside
    # GCC's own files, by its build.
    flags = include_flags(build)
    for path in (path for path in c_files if path.suffix != ".h"):
        # Clang does not know our clause, so it is shown no pragmas, nor the
        # form of the malloc attribute that omp.h uses.
        yield f"clang-tidy-{path}", ["clang-tidy", "--quiet", path, "--",
                                     "-D__malloc__(free)=__malloc__", *flags]
        if not is_test(path):
            driver = "gcc" if path.suffix == ".c" else "g++"
            ours = build / "toolchain" / "bin" / driver
            yield f"warnings-{path}", [ours if ours.exists() else driver,
                                       "-fopenmp", *WARNINGS, *flags, path]


def run_check(check: Check) -> str:
    """Run CHECK, and return its line in DejaGnu's form."""
    name, command = check
    result = subprocess.run(command, cwd=CHECKOUT, capture_output=True,
                            text=True)
    if result.returncode == 0:
        return f"PASS: {name}"
    print(result.stdout + result.stderr, flush=True)
    return f"FAIL: {name}"


def lint(settings: Settings, build: Path) -> bool:
    """Run every check, and return whether they passed."""
    prerequisites.require([
        *(prerequisites.program(tool, tool, tool) for tool in TOOLS),
        prerequisites.program("Open MPI", MPICC, "libopenmpi-dev")])
    library.build_runtime(settings, build)
    library.build_toolchain(settings, build)
    print("Linting", flush=True)
    with concurrent.futures.ThreadPoolExecutor(jobs()) as pool:
        return results.judge(list(pool.map(run_check, checks(build))))
