"""Build the benchmarks' programs for a test."""

import os
import subprocess

from common import BUILD, CHECKOUT


def build(*names, folder=BUILD, compiler="gcc"):
    """Build in FOLDER the programs with NAMES, and return their paths."""
    targets = [f"bench/{name}-gomp" for name in names]
    env = {name: value for name, value in os.environ.items()
           if not name.startswith("MAKE")}
    subprocess.run(["make", "-s", f"-j{len(os.sched_getaffinity(0))}", "-f",
                    CHECKOUT / "contrib/bench/bench.mk", f"srcdir={CHECKOUT}",
                    f"CC={compiler}", *targets],
                   cwd=folder, env=env, check=True)
    return {name: folder / target for name, target in zip(names, targets)}


def figures(result):
    """The NAME=VALUE words that a program printed."""
    return dict(word.split("=") for word in result.stdout.split())
