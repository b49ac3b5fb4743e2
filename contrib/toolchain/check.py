"""The test suites, and which of them each make target runs."""

import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import dejagnu, driver, library, overlay, prerequisites, results, stage
from .settings import CHECKOUT, Settings, jobs

Suite = Callable[[Settings, Path], list[str]]
COMPILER_TOOLS = {"c": "gcc", "c++": "g++", "fortran": "gfortran"}
# How a test of the library says that stock GCC, or an emulator, will not do.
NEEDS_OUR_COMPILER = "Needs our compiler"
NEEDS_REAL_MACHINE = "Needs a real machine"
# How many tests of contrib/tests run at once.  Some use every core themselves.
MOST_SCRIPTS = 4


def user_flags() -> list[str]:
    """The user's arguments for runtest."""
    return shlex.split(os.environ.get("RUNTESTFLAGS", ""))


def libgomp(settings: Settings, build: Path) -> list[str]:
    """Upstream's libgomp suite, with our tests among its own."""
    return dejagnu.run(build, "libgomp", user_flags())


def libgomp_core(settings: Settings, build: Path) -> list[str]:
    """All of the libgomp suite for C, and our tests for C++ and Fortran."""
    if user_flags():
        return libgomp(settings, build)
    ours = " ".join(path.name for path in overlay.own_files("libgomp")
                    if path.parent.name in ("libgomp.c++", "libgomp.fortran"))
    return dejagnu.run(build, "libgomp", [
        "c.exp=libgomp.c/* libgomp.c-c++-common/*", f"c++.exp={ours}",
        f"fortran.exp={ours}"])


def drop_in(settings: Settings, build: Path) -> list[str]:
    """Our tests of the library, on the drop-in and the compilers that built
    it.  Those that need more are left out."""
    needs = prerequisites.for_tests()
    if settings.host:
        needs.append(prerequisites.program(
            "QEMU", dejagnu.emulator(settings.host), "qemu-user"))
    prerequisites.require(needs + prerequisites.for_compiler(settings))
    library.build_runtime(settings, build)
    tests = [path for path in overlay.own_files("libgomp")
             if path.parent.parent.name == "testsuite" and path.suffix != ".h"]
    unmet = [] if driver.is_ours(settings.cc) else [NEEDS_OUR_COMPILER]
    unmet += [NEEDS_REAL_MACHINE] if settings.host else []
    left_out = [path for path in tests
                if any(words in path.read_text() for words in unmet)]
    ours = " ".join(path.name for path in tests if path not in left_out)
    flags = [f"{name}.exp={ours}" for name in ("c", "c++", "fortran")]
    lines = dejagnu.run(build, "libgomp", user_flags() or flags,
                        subject=dejagnu.runtime(settings, build))
    return lines + [f"UNSUPPORTED: {path.name}" for path in left_out
                    if not user_flags()]


def base_release(settings: Settings, build: Path) -> list[str]:
    """The tests of what the drop-in library has from its release of GCC."""
    if settings.host or user_flags():
        return []
    library.build_stock(settings, build)
    return run_scripts(build, "Testing against the release's own library",
                       "test_base_*.py")


def aarch64(settings: Settings, build: Path) -> list[str]:
    """Those of drop_in, cross-built for aarch64 and run under qemu-user."""
    cross, folder = settings.for_host("aarch64-linux-gnu"), build / "aarch64"
    prerequisites.require(prerequisites.for_library(cross))
    folder.mkdir(exist_ok=True)
    cross.save(folder)
    return drop_in(cross, folder)


def libgomp_on_trees(settings: Settings, build: Path) -> list[str]:
    """The libgomp suite again, with the barrier that large teams get."""
    return dejagnu.run(build, "libgomp", user_flags(),
                       {"GOMP_BARRIER_TYPE": "tree"})


def run_compiler_tests(settings: Settings, build: Path,
                       selection: str) -> list[str]:
    """Run SELECTION from each language's OpenMP compiler tests."""
    return [line for language in settings.languages
            for line in dejagnu.run(build, COMPILER_TOOLS[language],
                                    user_flags() or [selection])]


def own_compiler_tests(settings: Settings, build: Path) -> list[str]:
    """Our diagnostics and dump tests."""
    names = [path.name for path in overlay.own_files("gcc")
             if path.parent.name == "gomp"]
    return run_compiler_tests(settings, build, f"gomp.exp={' '.join(names)}")


def all_compiler_tests(settings: Settings, build: Path) -> list[str]:
    """Those, and upstream's OpenMP compiler tests."""
    return run_compiler_tests(settings, build, "gomp.exp")


def run_scripts(build: Path, title: str, pattern: str,
                name: str = "contrib") -> list[str]:
    """Run the unittest modules in contrib/tests whose names match PATTERN,
    with a log that is called after NAME."""
    log = build / f"{name}-tests.log"
    env = stage.environment(dejagnu.test_environment(build))
    # These tests say which library each program is to find.
    env.pop("LD_LIBRARY_PATH", None)
    env["PYTHONPATH"] = str(CHECKOUT / "contrib")
    with tempfile.TemporaryDirectory() as claims:
        parts = [Path(claims, f"log-{number}")
                 for number in range(min(jobs(), MOST_SCRIPTS))]
        children = []
        for part in parts:
            with part.open("w") as output:
                children.append(subprocess.Popen(
                    [sys.executable, "-B", "-m", "toolchain.unit_results",
                     pattern, claims], cwd=CHECKOUT / "contrib", env=env,
                    stdin=subprocess.DEVNULL, stdout=output, stderr=output))
        try:
            stage.watch(title, children, None)
        finally:
            log.write_text(dejagnu.read_all(parts))
    print(f"The results are in {log}", flush=True)
    lines = log.read_text().splitlines()
    if any(child.returncode != 0 for child in children):
        lines.append(f"ERROR: contrib/tests did not finish; see {log}")
    return lines


def commands(settings: Settings, build: Path) -> list[str]:
    """The tests of the build, the installation and the drop-in library."""
    prerequisites.require(prerequisites.for_sanitizer(settings))
    library.build_runtime(settings, build)
    library.build_stock(settings, build)
    return run_scripts(build, "Testing the commands",
                       os.environ.get("TESTS") or "test_*.py")


def numa(settings: Settings, build: Path) -> list[str]:
    """The tests that boot Linux with several nodes."""
    prerequisites.require(prerequisites.for_guest())
    library.build_runtime(settings, build)
    return run_scripts(build, "Testing in a NUMA guest",
                       os.environ.get("TESTS") or "numa_*.py", "numa")


def programs(settings: Settings, build: Path) -> list[str]:
    """The tests that run Debian's own programs on the drop-in library."""
    prerequisites.require(prerequisites.for_programs()
                          + prerequisites.for_mpi())
    library.build_runtime(settings, build)
    return run_scripts(build, "Testing Debian's programs",
                       os.environ.get("TESTS") or "programs_*.py", "programs")


TARGETS: dict[str, list[Suite]] = {
    "check": [commands, own_compiler_tests, libgomp_core],
    "check-aarch64": [aarch64],
    "check-all": [commands, all_compiler_tests, libgomp, libgomp_on_trees,
                  numa, programs],
    "check-commands": [commands],
    "check-gcc": [all_compiler_tests],
    "check-numa": [numa],
    "check-programs": [programs],
    "check-runtime": [drop_in, base_release],
    "check-target-libgomp": [libgomp],
}


def check(target: str, settings: Settings, build: Path) -> bool:
    """Run the suites of TARGET, and return whether they passed."""
    # These run the drop-in library, and need no compiler of ours.
    if not set(TARGETS[target]) <= {aarch64, base_release, drop_in, numa,
                                    programs}:
        prerequisites.require(prerequisites.for_tests())
        library.build_toolchain(settings, build)
    return results.judge([line for suite in TARGETS[target]
                          for line in suite(settings, build)])
