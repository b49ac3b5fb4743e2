"""The torture tests fail on a library that has been broken on purpose."""

import signal

from common import BUILD, CHECKOUT, Case
from toolchain.variant import Fault, Variant

TESTS = CHECKOUT / "libgomp" / "testsuite" / "libgomp.c"
LOCKS = ["sync/user_lock.c"]
BARRIER = ["region/team_barrier.c"]


class Torture(Case):
    def run_one_setting(self, test, fault, **variables):
        """Run TEST with FAULT under just these VARIABLES of its many."""
        program = Variant(BUILD, instrumented=False).link(
            TESTS / f"{test}.c", self.scratch, fault=fault)
        markers = {f"TEST_SETS_{name}": 1 for name in variables}
        return self.call(program, status=None, **variables, **markers)

    def check_fails(self, test, fault, **variables):
        """TEST reports a failed check."""
        result = self.run_one_setting(test, fault, **variables)
        self.assertNotEqual(result.returncode, 0)
        self.assertRegex(result.stderr, rf"{test}\.c:\d+: failed")

    def check_hangs(self, test, fault, **variables):
        result = self.run_one_setting(test, fault, TEST_POLICY="passive",
                                      OMP_WAIT_POLICY="passive",
                                      TEST_TIME_LIMIT=4, **variables)
        self.assertEqual(result.returncode, -signal.SIGALRM, result.stderr)

    def test_mutex_that_trusts_a_wake_up(self):
        # It still marks the mutex, or the test might hang before it fails.
        wait = "gomp_futex_wait (mutex, GOMP_MUTEX_CONTENDED, GOMP_FUTEX_ANY);"
        self.check_fails("lock-torture", Fault(
            "sync/mutex.c", wait,
            f"{{ {wait} *mutex = GOMP_MUTEX_CONTENDED; break; }}",
            ["sync/mutex.c"]), GOMP_LOCK_TYPE="futex", TEST_POLICY="passive",
            OMP_WAIT_POLICY="passive")

    def test_ticket_lock_that_wakes_the_wrong_thread(self):
        self.check_hangs("lock-torture", Fault(
            "sync/ticket_lock.h", "sleepers ? gomp_futex_bit (ticket)",
            "sleepers ? gomp_futex_bit (ticket - 1)", LOCKS),
            GOMP_LOCK_TYPE="ticket")

    def test_barrier_that_ignores_tasks(self):
        self.check_fails("barrier-torture", Fault(
            "region/team_barrier.c", "gomp_finish_own_tasks (thr);", ";",
            BARRIER), GOMP_BARRIER_TYPE="tree", OMP_PROC_BIND="false")

    def test_barrier_that_stops_below_the_root(self):
        self.check_fails("barrier-torture", Fault(
            "sync/barrier.c", "i = meeting->parent;", "i = GOMP_SHAPE_NONE;",
            ["sync/barrier.c"]), GOMP_BARRIER_TYPE="tree",
            OMP_PROC_BIND="false")

    def test_barrier_that_wakes_nobody(self):
        self.check_hangs("barrier-torture", Fault(
            "sync/barrier.h", "gomp_event_notify (&step->meeting->event);", "",
            BARRIER), GOMP_BARRIER_TYPE="tree", OMP_PROC_BIND="false")
