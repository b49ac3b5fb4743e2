"""An unbound team is shaped by where its threads run."""

import probes
from simulated import SimulatedCase


class Unbound(SimulatedCase):
    def test_barrier_follows_the_threads(self):
        program = probes.with_library(probes.SYNC_SOURCES / "unbound.c",
                                      self.scratch)
        # With passive waiting, the idle time costs the host nothing.
        seen = self.simulate("2x1x2x8:25,95,110,220", program,
                             OMP_WAIT_POLICY="passive")
        self.assertLess(2 * seen["first"], seen["moved"])
        self.assertLess(2 * seen["later"], seen["moved"])
