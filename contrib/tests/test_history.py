"""A loop's pieces grow only while its runs hold no heavy surprise."""

import probes
from common import Case

CALM = ["2000"]


class History(Case):
    def setUp(self):
        super().setUp()
        self.program = probes.with_internals(probes.SOURCES / "history.c",
                                             self.scratch)

    def scales(self, runs):
        """Both threads' scales before each of RUNS."""
        return [tuple(map(float, line.split())) for line
                in self.call(self.program, *runs).stdout.splitlines()]

    def test_first_run_is_cautious_and_the_second_is_not(self):
        self.assertEqual(self.scales(2 * CALM), [(1, 1), (16, 16)])

    def test_short_loops_keep_small_pieces(self):
        self.assertEqual(set(self.scales(50 * ["15"])), {(1, 1)})

    def test_one_threads_shock_warns_all_and_fades(self):
        scales = self.scales(20 * CALM + ["2000:1000"] + 30 * CALM)
        self.assertEqual(scales[20:22], [(16, 16), (1, 1)])
        self.assertEqual(scales[21:], sorted(scales[21:]))
        self.assertLess(max(scales[26]), 2)
        self.assertEqual(scales[-1], (16, 16))

    def test_a_surprise_in_every_run_keeps_all_pieces_small(self):
        self.assertEqual(set(self.scales(50 * ["2000:300"])), {(1, 1)})

    def test_interrupts_and_brief_runs_do_not_shrink_pieces(self):
        scales = self.scales(10 * CALM + 20 * ["2000:40", "30:25"])
        self.assertEqual(set(scales[1:]), {(16, 16)})
