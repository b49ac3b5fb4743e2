"""Run a DejaGnu suite on the toolchain or the drop-in library."""

from __future__ import annotations

import ctypes
import os
import re
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from . import driver, library, results, stage
from .settings import CHECKOUT, Settings, jobs

# As upstream does, keep tests that run side by side from each filling a large
# machine.
MOST_THREADS = 8
# From <linux/prctl.h> and <linux/capability.h>.
PR_CAPBSET_DROP, CAP_IPC_LOCK = 24, 14
DRIVERS = {"GCC": "gcc", "GXX": "g++", "GFORTRAN": "gfortran"}
# What the harness wants set, although we have no use for it.
UNUSED_SETTINGS = ("CFLAGS", "CXXFLAGS", "offload_plugins", "offload_targets",
                   "offload_additional_options", "cuda_driver_include",
                   "offload_additional_lib_paths", "cuda_driver_lib",
                   "hsa_runtime_lib", "FLOCK", "SYSROOT_CFLAGS_FOR_TARGET")


class Subject(NamedTuple):
    """What a suite is run on."""

    triplet: str
    # The command of each of the DRIVERS that it has.
    compilers: dict[str, str]
    # The folder of its shared libgomp, and that in which libgomp was built.
    libraries: Path
    objects: Path
    # The command that runs its programs, if this machine cannot.
    emulator: str = ""


def toolchain(build: Path) -> Subject:
    """BUILD's toolchain."""
    top = build / "toolchain"
    target = library.triplet(top)
    return Subject(target, {name: str(top / "bin" / command)
                            for name, command in DRIVERS.items()
                            if (top / "bin" / command).exists()},
                   library.library_folder(top), build / target / "libgomp")


def emulator(host: str) -> str:
    """The program of qemu-user that runs HOST's programs."""
    return "qemu-" + host.partition("-")[0].replace("powerpc", "ppc")


def runtime(settings: Settings, build: Path) -> Subject:
    """BUILD's drop-in library, under the compilers that built it."""
    top = build / "runtime"
    # This kind of run path comes before any that the harness sets.
    flags = f"-I{top}/include -L{top} -Wl,-rpath,{top},--disable-new-dtags"
    if driver.is_ours(settings.cc):
        flags += f" {driver.NO_RUN_PATH} -DGOMP_HIERARCHICAL_SCHEDULE=1"
    commands = (settings.cc, settings.cxx, settings.fc)
    runner = ""
    if settings.host:
        libc = Path(stage.output(*settings.cc.split(),
                                 "-print-file-name=libc.so.6")).resolve()
        runner = (f"{shutil.which(emulator(settings.host))} "
                  f"-L {libc.parents[1]}")
    return Subject(stage.output(*settings.cc.split(), "-dumpmachine"),
                   {name: f"{command} {flags}"
                    for name, command in zip(DRIVERS, commands)},
                   top, build / "runtime-obj", runner)


def site_file(subject: Subject, suite: Path, folder: Path) -> str:
    """The site.exp for running SUITE on SUBJECT in FOLDER."""
    target = subject.triplet
    values = {"srcdir": suite, "objdir": folder, "tmpdir": folder,
              "rootme": folder, "build_triplet": target,
              "host_triplet": target, "target_triplet": target,
              "target_alias": target, **dict.fromkeys(UNUSED_SETTINGS, ""),
              # The harness takes a "libgomp" within five levels above this
              # for a build tree of GCC, and then finds no C++ or Fortran.
              "board_info(unix,multitop)":
              subject.libraries / "lib" / "gcc" / target / "no" / "tree",
              # Some probes would otherwise ask the gcc in PATH what it has.
              "CC_FOR_TARGET": subject.compilers["GCC"],
              **{f"{name}_UNDER_TEST": command
                 for name, command in subject.compilers.items()}}
    if subject.emulator:
        values["board_info(unix,exec_shell)"] = subject.emulator
    return "".join(f"set {name} {{{value}}}\n"
                   for name, value in values.items())


def test_environment(build: Path) -> dict[str, str]:
    """The variables that every test can count on."""
    variables = {"NUMA_GCC_CHECKOUT": str(CHECKOUT),
                 "NUMA_GCC_BUILD": str(build)}
    if len(os.sched_getaffinity(0)) > MOST_THREADS:
        variables["OMP_NUM_THREADS"] = os.environ.get("OMP_NUM_THREADS",
                                                      str(MOST_THREADS))
    return variables


def obey_the_limit_on_locked_memory() -> None:
    """Take from our children root's right to pass that limit, as upstream's
    tests of pinned memory expect to meet it.  Other users lack it already."""
    ctypes.CDLL(None).prctl(PR_CAPBSET_DROP, ctypes.c_ulong(CAP_IPC_LOCK))


def read_all(paths: list[Path]) -> str:
    """The text of those of PATHS that exist."""
    return "".join(path.read_text(errors="replace")
                   for path in paths if path.exists())


def run(build: Path, tool: str, flags: list[str],
        variables: Mapping[str, str] | None = None,
        subject: Subject | None = None) -> list[str]:
    """Run TOOL's suite with runtest's FLAGS and VARIABLES in the environment,
    on SUBJECT or else the toolchain.  Return the lines of its summary."""
    subject = subject or toolchain(build)
    if tool == "libgomp":
        suite = build / "src" / "libgomp" / "testsuite"
        home = subject.objects / "testsuite"
        # Upstream's affinity tests include the library's config.h.
        settings = {"CPATH": str(home.parent),
                    "NUMA_GCC_LIBRARIES": str(subject.libraries),
                    "NUMA_GCC_EMULATOR": subject.emulator}
    else:
        settings = {}
        suite = build / "src" / "gcc" / "testsuite"
        home = build / "gcc" / "testsuite" / tool
    scratch = home / "runs"
    shutil.rmtree(scratch, ignore_errors=True)
    folders = [scratch / f"run-{number}" for number in range(jobs())]
    # GCC's harness shares the tests out through numbered files in this folder.
    env = stage.environment({**test_environment(build), **settings,
                             **(variables or {}),
                             "LD_LIBRARY_PATH": str(subject.libraries),
                             "GCC_RUNTEST_PARALLELIZE_DIR": str(scratch)})

    obey_the_limit_on_locked_memory()
    children = []
    for folder in folders:
        folder.mkdir(parents=True)
        (folder / "site.exp").write_text(site_file(subject, suite, folder))
        with (folder / "output").open("w") as output:
            children.append(subprocess.Popen(
                ["runtest", "--tool", tool, *flags], cwd=folder, env=env,
                stdin=subprocess.DEVNULL, stdout=output, stderr=output))
    sums = [folder / f"{tool}.sum" for folder in folders]
    title = " ".join(["Testing", tool, *(f"{name}={value}" for name, value
                                         in (variables or {}).items())])
    stage.watch(title, children, lambda: "{} results".format(sum(
        bool(results.RESULT.match(line))
        for line in read_all(sums).splitlines())))

    summary = read_all(sums)
    for folder, child in zip(folders, children):
        text = read_all([folder / f"{tool}.sum"])
        if f"=== {tool} Summary ===" not in text or child.returncode > 1:
            summary += f"ERROR: runtest did not finish; see {folder}/output\n"
    # The harness passes over a whole language with just this remark.
    for line in read_all([folders[0] / "output",
                          folders[0] / f"{tool}.log"]).splitlines():
        if re.search(r"(library found|not defined), will not execute", line):
            summary += f"ERROR: {line}\n"
    (home / f"{tool}.sum").write_text(summary)
    (home / f"{tool}.log").write_text(
        read_all([folder / f"{tool}.log" for folder in folders]))
    print(f"The results are in {home}/{tool}.sum and {tool}.log", flush=True)
    return summary.splitlines()
