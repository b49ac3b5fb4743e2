"""Light threads that work in twos share a CPU only where that pays."""

from pathlib import Path

import probes
from simulated import SimulatedCase

PARTNERS = Path(__file__).with_name("waiting") / "partners.c"


class Partners(SimulatedCase):
    def observe(self, kind):
        return self.simulate(
            "2x1x1x4:25,95,110,220",
            probes.with_library(PARTNERS, self.scratch, "-O2"), kind,
            OMP_PLACES="cores", OMP_PROC_BIND="close")

    def test_brief_turns_come_together_and_leave_no_cpu_out(self):
        for kind in ("signal", "broadcast"):
            with self.subTest(kind):
                seen = self.observe(kind)
                self.assertGreater(seen["together"], 0.98)
                self.assertLess(seen["busiest"], 1.2)

    def test_turns_that_overlap_stay_apart(self):
        self.assertLess(self.observe("overlapping")["together"], 0.1)
