"""Check the models of contrib/models with SPIN, and that it finds the faults
that they hold behind macros."""

import re

from common import CHECKOUT, Case

MODELS = CHECKOUT / "contrib" / "models"
ASSERTION, DEADLOCK = "assertion violated", "invalid end state"


class Model(Case):
    def search(self, model, *macros):
        """Return the report of an exhaustive search of MODEL."""
        self.call("spin", *(f"-D{macro}" for macro in macros), "-a",
                  MODELS / model)
        self.call("gcc", "-w", "-DSAFETY", "-DNOFAIR", "pan.c", "-o", "pan")
        return self.call("./pan", "-n", "-w22").stdout

    def check(self, model, *macros):
        report = self.search(model, *macros)
        self.assertIn("errors: 0", report)
        self.assertNotRegex(report, "too small|not completed|out of memory")

    def check_faults(self, model, faults):
        """FAULTS has each fault of MODEL, with its error and the macros that
        it needs."""
        self.assertEqual(set(faults), set(re.findall(
            r"FAULT_(\w+)", (MODELS / model).read_text())))
        for fault, (error, *macros) in faults.items():
            with self.subTest(fault):
                self.assertIn(f"pan:1: {error}",
                              self.search(model, f"FAULT_{fault}", *macros))

    def test_sleep(self):
        self.check("sleep.pml")

    def test_sleep_faults(self):
        self.check_faults("sleep.pml", {
            "EVENT_UNCHANGED": [DEADLOCK], "FLAG_ALWAYS_CLEARED": [DEADLOCK],
            "WAITER_UNFENCED": [DEADLOCK], "NOTIFIER_UNFENCED": [DEADLOCK]})

    def test_barrier(self):
        self.check("barrier.pml", "TASKS", "CANCEL")

    def test_barrier_faults(self):
        self.check_faults("barrier.pml", {
            "DESCENDANTS_FORGOTTEN": [ASSERTION, "TASKS"],
            "PHASE_UNCHECKED": [ASSERTION, "TASKS"],
            "ARRIVES_BEFORE_TASKS_END": [ASSERTION, "TASKS"],
            "GATE_OPENS_EARLY": [DEADLOCK],
            "CANCELLER_ARRIVES_ONCE": [ASSERTION, "CANCEL"]})

    def test_deque(self):
        self.check("deque.pml")
        self.check("deque.pml", "THIEVES=1", "STEALS=3")

    def test_deque_faults(self):
        self.check_faults("deque.pml", {
            "ONLY_LAST_TASK_GUARDED": [ASSERTION],
            "HIGH_MARK_IGNORED": [ASSERTION], "TAG_UNCHANGED": [ASSERTION]})

    def test_offer(self):
        self.check("offer.pml")
        self.check("offer.pml", "CROWDED")

    def test_offer_faults(self):
        self.check_faults("offer.pml", {
            "NO_SECOND_LOOK": [DEADLOCK], "BATCH_NOT_OFFERED": [DEADLOCK],
            "WAKE_NOT_PASSED_ON": [DEADLOCK],
            "STILL_LOOKING": [DEADLOCK, "CROWDED"]})

    def test_parking(self):
        self.check("parking.pml")

    def test_parking_faults(self):
        self.check_faults("parking.pml", {
            "WAITER_SLEEPS": [DEADLOCK], "BARRIER_IGNORES_PARKED": [DEADLOCK]})

    def test_light(self):
        self.check("light.pml")

    def test_light_faults(self):
        self.check_faults("light.pml", {
            "NO_LAST_LOOK": [DEADLOCK], "OWNER_NOT_WOKEN": [DEADLOCK],
            "NOT_COUNTED_ACTIVE": [ASSERTION],
            "NAPS_WITHOUT_WATCHING": [DEADLOCK],
            "WATCH_NOT_PASSED_ON": [DEADLOCK]})

    def test_light_barrier(self):
        self.check("light_barrier.pml")

    def test_light_barrier_faults(self):
        self.check_faults("light_barrier.pml", {
            "NO_SECOND_LOOK": [DEADLOCK], "DELETED_IN_USE": [ASSERTION]})
