"""Run a DejaGnu suite on the toolchain, in several processes."""

import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

from . import library, results, stage
from .settings import CHECKOUT, jobs

# As upstream does, keep tests that run side by side from each filling a large
# machine.
MOST_THREADS = 8
DRIVERS = {"GCC": "gcc", "GXX": "g++", "GFORTRAN": "gfortran"}
# What the harness wants set, although we have no use for it.
UNUSED_SETTINGS = ("CFLAGS", "CXXFLAGS", "offload_plugins", "offload_targets",
                   "offload_additional_options", "cuda_driver_include",
                   "offload_additional_lib_paths", "cuda_driver_lib",
                   "hsa_runtime_lib")


def site_file(build: Path, suite: Path, folder: Path) -> str:
    """The site.exp for running SUITE in FOLDER."""
    toolchain = build / "toolchain"
    target = library.triplet(toolchain)
    values = {"srcdir": suite, "objdir": folder, "tmpdir": folder,
              "rootme": folder, "build_triplet": target,
              "host_triplet": target, "target_triplet": target,
              "target_alias": target, **dict.fromkeys(UNUSED_SETTINGS, ""),
              # The harness takes a "libgomp" within five levels above this
              # for a build tree of GCC, and then finds no C++ or Fortran.
              "board_info(unix,multitop)":
              toolchain / "lib" / "gcc" / target / "none"}
    for name, driver in DRIVERS.items():
        if (toolchain / "bin" / driver).exists():
            values[f"{name}_UNDER_TEST"] = toolchain / "bin" / driver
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


def read_all(paths: list[Path]) -> str:
    """The text of those of PATHS that exist."""
    return "".join(path.read_text(errors="replace")
                   for path in paths if path.exists())


def run(build: Path, tool: str, flags: list[str],
        variables: Mapping[str, str] | None = None) -> list[str]:
    """Run TOOL's suite with runtest's FLAGS and VARIABLES in the environment.
    Return the lines of its summary."""
    if tool == "libgomp":
        suite = build / "src" / "libgomp" / "testsuite"
        home = (build / library.triplet(build / "toolchain") / "libgomp"
                / "testsuite")
        # Upstream's affinity tests include the library's config.h.
        settings = {"CPATH": str(home.parent)}
    else:
        settings = {}
        suite = build / "src" / "gcc" / "testsuite"
        home = build / "gcc" / "testsuite" / tool
    scratch = home / "runs"
    shutil.rmtree(scratch, ignore_errors=True)
    folders = [scratch / f"run-{number}" for number in range(jobs())]
    # GCC's harness shares the tests out through numbered files in this folder.
    libraries = library.library_folder(build / "toolchain")
    env = stage.environment({**test_environment(build), **settings,
                             **(variables or {}),
                             "LD_LIBRARY_PATH": str(libraries),
                             "GCC_RUNTEST_PARALLELIZE_DIR": str(scratch)})

    children = []
    for folder in folders:
        folder.mkdir(parents=True)
        (folder / "site.exp").write_text(site_file(build, suite, folder))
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
    for line in read_all([folders[0] / "output"]).splitlines():
        if "library found, will not execute" in line:
            summary += f"ERROR: {line}\n"
    (home / f"{tool}.sum").write_text(summary)
    (home / f"{tool}.log").write_text(
        read_all([folder / f"{tool}.log" for folder in folders]))
    print(f"The results are in {home}/{tool}.sum and {tool}.log", flush=True)
    return summary.splitlines()
