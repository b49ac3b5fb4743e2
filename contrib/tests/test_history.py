"""A thread trusts a loop only while its runs hold no trouble."""

import probes
from common import Case

LONG = ["2000"]
BRIEF = ["4"]


class History(Case):
    def setUp(self):
        super().setUp()
        self.program = probes.with_internals(
            probes.SCHEDULE_SOURCES / "history.c", self.scratch)

    def moods(self, runs):
        """The mood before each of RUNS, which both threads must share."""
        lines = self.call(self.program, *runs).stdout.split()
        self.assertEqual([line[0] for line in lines],
                         [line[1] for line in lines])
        return "".join(line[0] for line in lines)

    def test_long_loop_becomes_calm_but_is_never_trusted(self):
        self.assertEqual(self.moods(50 * LONG), "WW" + 48 * "C")

    def test_brief_loop_is_trusted_but_checked(self):
        self.assertRegex(self.moods(1100 * BRIEF), "^WWC(T{500,}C){2}T+$")

    def test_one_threads_shock_warns_all_and_fades(self):
        self.assertRegex(self.moods(20 * LONG + ["2000:1000"] + 30 * LONG),
                         "^WWC{19}W{10,25}C+$")

    def test_a_shock_in_every_run_keeps_all_wary(self):
        self.assertEqual(self.moods(50 * ["2000:600"]), 50 * "W")

    def test_interrupts_do_not_make_a_long_loop_wary(self):
        self.assertNotIn("W", self.moods(10 * LONG + 40 * ["2000:40"])[2:])

    def test_loop_that_needs_stealing_is_never_trusted(self):
        self.assertNotIn("T", self.moods(300 * ["4:0:2"]))

    def test_heavy_run_ends_trust_for_longer_the_heavier_it_was(self):
        mild, heavy = (self.moods(20 * BRIEF + [run] + 400 * BRIEF)[21:]
                       for run in ("12", "400"))
        self.assertRegex(mild, "^C{8,40}T")
        self.assertRegex(heavy, "^W{200,300}T")

    def test_drift_ends_trust(self):
        self.assertRegex(self.moods(20 * BRIEF + 10 * ["2"])[20:], "^T{1,4}C")
