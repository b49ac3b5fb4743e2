"""Under any learnt division, each iteration of a loop runs exactly once."""

import machines
import probes
from common import Case

RUNS_A_ROUND = 6


class Divisions(Case):
    def setUp(self):
        super().setUp()
        self.program = probes.with_internals(
            probes.SCHEDULE_SOURCES / "divisions.c", self.scratch, "-fopenmp")

    def check(self, threads, rounds, **variables):
        with self.subTest(threads=threads, **variables):
            planned = self.call(self.program, threads, rounds, threads,
                                **variables).stdout
            self.assertGreater(int(planned), rounds * RUNS_A_ROUND / 3)

    def test_small_teams(self):
        for threads in (2, 3, 9, 20):
            for size in (1, 4):
                self.check(threads, 60, OMP_MAX_THREAD_GROUP_SIZE=size)

    def test_large_teams(self):
        for threads in (65, 512):
            for size in (1, 24):
                self.check(threads, 6, OMP_MAX_THREAD_GROUP_SIZE=size)

    def test_groups_by_node(self):
        machines.write_machine(self.scratch, 4, 32)
        self.check(128, 10, GOMP_SYSFS_ROOT=self.scratch,
                   OMP_MAX_THREAD_GROUP_SIZE="numa_domains")
