"""A taskloop in a large and idle team is dealt out to its caches."""

import probes
from simulated import SimulatedCase


class Taskloop(SimulatedCase):
    def test_iterations_run_where_static_would_run_them(self):
        program = probes.with_library(probes.SCHEDULE_SOURCES / "taskloop.c",
                                      self.scratch)
        # Stealing alone would leave a sixth of them there.
        for kind in ("grouped", "nogroup"):
            with self.subTest(kind):
                seen = self.simulate("2x1x3x8:25,95,110,220", program, kind,
                                     OMP_PLACES="cores", OMP_PROC_BIND="close")
                self.assertGreater(seen["at_home"], 0.6)
