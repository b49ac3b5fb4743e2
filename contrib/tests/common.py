"""What the tests of the commands share.  'make check' sets the variables."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(os.environ["NUMA_GCC_CHECKOUT"])
BUILD = Path(os.environ["NUMA_GCC_BUILD"])
TOOLCHAIN = BUILD / "toolchain"
RUNTIME = BUILD / "runtime"


class Case(unittest.TestCase):
    """A test with a scratch folder, in which it runs commands."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def call(self, *command, status=0, cwd=None, timeout=600, **variables):
        """Run COMMAND with VARIABLES, and no other that steers OpenMP.  Check
        its STATUS, unless that is None."""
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
