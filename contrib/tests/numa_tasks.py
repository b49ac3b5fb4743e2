"""Ask a real kernel with four nodes whether tasks run where their pages are.
"""

import unittest

import guest_cases
import probes

BOUND = "OMP_PLACES=threads OMP_PROC_BIND=close"
SCRIPTS = {
    "affinity": f"{BOUND} task_pages affinity",
    "depend": f"{BOUND} task_pages depend",
    "vtime": f"{BOUND} GOMP_TASK_AFFINITY=vtime task_pages affinity",
    "refused": f"{BOUND} task_pages affinity refuse-move_pages",
    "none": f"{BOUND} GOMP_TASK_AFFINITY=none task_pages affinity",
}
TASKS = 64


class Kernel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with guest_cases.with_runtime() as (guest, scratch):
            guest.add_program(probes.with_library(
                probes.SOURCES / "task_pages.c", scratch))
            cls.results = guest.run(SCRIPTS)

    def local_tasks(self, name):
        """Return how many tasks of a script ran on their page's node."""
        status, stdout, stderr = self.results[name]
        self.assertEqual((stderr, status), ("", 0))
        local, _, ran = stdout.split()
        self.assertEqual(int(ran), TASKS)
        return int(local)

    def test_affinity_leads_to_the_page(self):
        self.assertEqual(self.local_tasks("affinity"), TASKS)

    def test_a_dependence_leads_to_the_page(self):
        self.assertEqual(self.local_tasks("depend"), TASKS)

    def test_vtime_leads_to_the_page(self):
        self.assertEqual(self.local_tasks("vtime"), TASKS)

    def test_first_touch_serves_without_move_pages(self):
        self.assertEqual(self.local_tasks("refused"), TASKS)

    def test_none_leaves_it_to_chance(self):
        self.assertLess(self.local_tasks("none"), TASKS // 2)
