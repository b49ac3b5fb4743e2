"""What the tests of the commands share.  'make check' sets the variables."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(os.environ["NUMA_GCC_CHECKOUT"])
BUILD = Path(os.environ["NUMA_GCC_BUILD"])
TOOLCHAIN = BUILD / "toolchain"
RUNTIME = BUILD / "runtime"
# The release of GCC that the build is on, and the folder of its own libgomp.
VERSION = (BUILD / "src" / "gcc" / "BASE-VER").read_text().strip()
RELEASE = int(VERSION.partition(".")[0])
STOCK = BUILD / "stock"
SOURCE = json.loads((BUILD / "config.json").read_text())["gcc_source"]
# Programs that some supported systems do not package, or a user may lack.
OPTIONAL = ("cmake", "gdb", "git", "man", "spin", "valgrind")


def need(present, name):
    """Skip the test unless the tool NAME is PRESENT.  In CI, fail it."""
    if not present:
        strict = os.environ.get("NUMA_GCC_ALL_TOOLS")
        raise (AssertionError if strict else unittest.SkipTest)(
            f"{name} is missing")


class Base(unittest.TestCase):
    """A test with a method that Python has only from 3.11 on."""

    def enterContext(self, manager):
        value = manager.__enter__()
        self.addCleanup(manager.__exit__, None, None, None)
        return value


class Case(Base):
    """A test with a scratch folder, in which it runs commands."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def call(self, *command, status=0, cwd=None, timeout=600, **variables):
        """Run COMMAND with VARIABLES, and no other that steers OpenMP.  Check
        its STATUS, unless that is None."""
        if command[0] in OPTIONAL:
            need(shutil.which(command[0]), command[0])
        env = {name: value for name, value in os.environ.items()
               if not name.startswith(("OMP_", "GOMP_"))}
        env.update((name, str(value)) for name, value in variables.items())
        result = subprocess.run([str(word) for word in command], env=env,
                                cwd=cwd or self.scratch, timeout=timeout,
                                stdin=subprocess.DEVNULL, capture_output=True,
                                text=True)
        if status is not None:
            self.assertEqual(result.returncode, status,
                             f"{command}\n{result.stdout}{result.stderr}")
        return result

    def compile(self, text, *flags, compiler=TOOLCHAIN / "bin" / "gcc",
                name="program.c"):
        """Return the OpenMP program whose source is TEXT."""
        source = self.scratch / name
        source.write_text(text)
        program = source.with_suffix("")
        self.call(compiler, "-O2", "-fopenmp", source, "-o", program, *flags)
        return program
