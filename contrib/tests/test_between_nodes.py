"""What barriers and locks send between the nodes of simulated machines."""

from bench.simulated import between_nodes, guests
from bench.simulated.between_nodes import (HAND_OVERS_PER_DEPARTURE, MACHINES,
                                           TRANSFERS_PER_NODE)
from common import RUNTIME
from simulated import SimulatedCase


def count(case, machines, **variables):
    """Map each of MACHINES to its figure for CASE under VARIABLES."""
    with guests.host_cores() as pool:
        return dict(zip(machines, pool.map(
            lambda machine: between_nodes.count(RUNTIME, case, *machine,
                                                variables), machines)))


class Traffic(SimulatedCase):
    def test_barrier_costs_few_transfers_a_node(self):
        for policy in ({}, {"OMP_WAIT_POLICY": "passive"},
                       {"OMP_WAIT_POLICY": "active"}):
            for machine, transfers in count("barrier", MACHINES,
                                            **policy).items():
                with self.subTest(machine=machine, **policy):
                    self.assertLessEqual(transfers, TRANSFERS_PER_NODE)
                    # All nodes but one must hear from another.
                    self.assertGreaterEqual(transfers, 0.5)

    def test_flat_barrier_would_fail(self):
        self.assertGreater(
            count("barrier", [(8, 32)], GOMP_BARRIER_TYPE="flat")[8, 32],
            TRANSFERS_PER_NODE)

    def test_cohort_lock_seldom_leaves_its_node_but_does(self):
        for machine, share in count("lock", MACHINES).items():
            with self.subTest(machine=machine):
                self.assertLessEqual(share, 1 / HAND_OVERS_PER_DEPARTURE)
                self.assertGreater(share, 1 / 100)

    def test_ticket_lock_would_fail(self):
        self.assertGreater(
            count("lock", [(16, 4)], GOMP_LOCK_TYPE="ticket")[16, 4],
            1 / HAND_OVERS_PER_DEPARTURE)
