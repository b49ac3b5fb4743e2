"""Uncontended locks, and wakes without a sleeper, stay in user space."""

import signal

import machines
import probes
from common import Case


class SystemCalls(Case):
    def setUp(self):
        super().setUp()
        self.program = probes.with_internals(
            probes.SYNC_SOURCES / "no-system-calls.c", self.scratch)

    def test_locks_make_none(self):
        machines.write_machine(self.scratch, 2, 2)
        for kind in ("auto", "futex", "spin", "ticket", "mcs", "cohort"):
            for machine in ({}, {"GOMP_SYSFS_ROOT": self.scratch}):
                self.call(self.program, "locks", GOMP_LOCK_TYPE=kind,
                          **machine)

    def test_wakes_make_one_only_for_a_sleeper(self):
        self.call(self.program, "wakes")
        self.call(self.program, "sleeper", status=-signal.SIGSYS)
