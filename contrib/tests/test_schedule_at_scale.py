"""What the hierarchical schedule moves, remembers and interrupts, counted on
simulated machines."""

import probes
from simulated import SimulatedCase


class Schedule(SimulatedCase):
    def setUp(self):
        super().setUp()
        self.program = probes.with_library(
            probes.SCHEDULE_SOURCES / "scenes.c", self.scratch)

    def play(self, scene, machine="desktop-16"):
        return self.simulate(machine, self.program, scene,
                             OMP_SCHEDULE="hierarchical", OMP_PLACES="cores",
                             OMP_PROC_BIND="close")

    def test_brief_even_loop_touches_no_shared_line(self):
        seen = self.play("even", "mesh-64")
        self.assertEqual((seen["moved"], seen["transfers"]), (0, 0))

    def test_long_even_loop_touches_fewer_lines_than_there_are_threads(self):
        seen = self.play("long_even", "chiplet-128")
        self.assertEqual(seen["moved"], 0)
        self.assertLess(seen["transfers"], 64)

    def test_noise_is_stolen_but_not_learnt(self):
        seen = self.play("noisy")
        self.assertGreater(seen["moved"], 0)
        self.assertEqual(seen["early"], 0)

    def test_stable_imbalance_keeps_each_iteration_on_one_thread(self):
        seen = self.play("ramp")
        self.assertGreater(seen["moved"], 0.1)
        self.assertLess(seen["moved"], 0.25)
        self.assertEqual(seen["changed"], 0)

    def test_loop_that_turns_even_gets_statics_shares_again(self):
        seen = self.play("turning")
        self.assertGreater(seen["early"], 0)
        self.assertEqual(seen["moved"], 0)

    def test_stuck_iteration_interrupts_the_team_at_most_once(self):
        self.assertLessEqual(self.play("stuck", "mesh-64")["membarriers"], 1)
