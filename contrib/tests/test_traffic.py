"""What barriers and locks send between the nodes of simulated machines."""

import tempfile
import unittest
from pathlib import Path

from bench import traffic
from common import BUILD


class Traffic(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.count = traffic.Counter(BUILD, Path(scratch.name)).count

    def test_barrier_costs_few_transfers_a_node(self):
        for machine in traffic.MACHINES:
            for policy in ({}, {"OMP_WAIT_POLICY": "passive"},
                           {"OMP_WAIT_POLICY": "active"}):
                with self.subTest(machine=machine, **policy):
                    transfers = self.count("barrier", *machine, **policy)
                    self.assertLessEqual(transfers, traffic.TRANSFERS_PER_NODE)
                    # All nodes but one must hear from another.
                    self.assertGreaterEqual(transfers, 0.5)

    def test_flat_barrier_would_fail(self):
        self.assertGreater(
            self.count("barrier", 8, 32, GOMP_BARRIER_TYPE="flat"),
            traffic.TRANSFERS_PER_NODE)

    def test_cohort_lock_seldom_leaves_its_node_but_does(self):
        for machine in traffic.MACHINES:
            with self.subTest(machine=machine):
                share = self.count("lock", *machine)
                self.assertLessEqual(share,
                                     1 / traffic.HAND_OVERS_PER_DEPARTURE)
                self.assertGreater(share, 1 / 100)

    def test_ticket_lock_would_fail(self):
        self.assertGreater(self.count("lock", 16, 4, GOMP_LOCK_TYPE="ticket"),
                           1 / traffic.HAND_OVERS_PER_DEPARTURE)
