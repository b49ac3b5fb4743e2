"""What the tests that run programs on the many-core simulator share."""

import platform
import unittest

from common import CHECKOUT, RUNTIME, Case, need
from toolchain import prerequisites

RUN = CHECKOUT / "contrib/manycore/run"


@unittest.skipUnless(platform.machine() == "x86_64",
                     "the simulator needs an x86-64 host")
class SimulatedCase(Case):
    @classmethod
    def setUpClass(cls):
        need(not prerequisites.lack(prerequisites.for_simulator("gcc")),
             "Unicorn")

    def simulate(self, machine, *command, options=(), **variables):
        """Run COMMAND on MACHINE with the drop-in library, the simulator's
        OPTIONS and VARIABLES.  Return its NAME=NUMBER words."""
        result = self.call(RUN, "--library", RUNTIME, *options, machine,
                           *command, **variables)
        return {name: float(value) for name, value
                in (word.split("=") for word in result.stdout.split())}
