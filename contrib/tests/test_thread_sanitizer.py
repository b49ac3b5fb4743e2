"""Run our libgomp tests with them and the library under ThreadSanitizer."""

import re
import tempfile
from pathlib import Path

import observed
from common import BUILD, CHECKOUT, Case
from toolchain.variant import Fault, Variant

TESTS = CHECKOUT / "libgomp" / "testsuite" / "libgomp.c"
PATTERNS = ("lock-*.c", "barrier-*.c", "tasks-*.c", "team-keeps-threads.c",
            "team-reused-*.c", "team-threads-*.c", "team-owner-*.c",
            "team-roster-*.c", "hierarchical-*.c", "light-threads-*.c")
SUPPRESSIONS = Path(__file__).with_name("sync") / "upstream.supp"
OPTIONS = f"halt_on_error=1 atexit_sleep_ms=0 suppressions={SUPPRESSIONS}"
LEFT_OUT = (
    # These test what our compiler makes of the clause.
    "hierarchical-callback-writes-static", "hierarchical-constructs",
    "hierarchical-parloops", "hierarchical-site",
    "hierarchical-conditional-any-order",
    # A loop that falls back uses up a partitioner only if it has the clause.
    "hierarchical-partitioner",
    # The sanitizer cannot follow calls more than 65536 deep.
    "tasks-stack-depth",
    # It has a thread, faults and memory of its own, which these would count.
    "light-threads-start-and-shut-down", "light-threads-who-runs-next")
CLAUSE = re.compile(r"\bschedule ?\([^()]*\bhierarchical\b[^)]*\)")
# Upstream reads its list of free work shares with a plain load, and relies on
# the dependency for order.  The sanitizer needs that spelled out.
DEPENDENCY = Fault(
    "work.c", "ws = team->work_share_list_free; /*",
    "ws = __atomic_load_n (&team->work_share_list_free, __ATOMIC_CONSUME); /*",
    ["work.c"])


class Sanitized(Case):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.library = Variant(BUILD, instrumented=True)
        cls.library.objects |= cls.library.plant(DEPENDENCY,
                                                 Path(scratch.name))

    def build(self, source, fault=None):
        """The program of the test in SOURCE, and the variables it asks for."""
        text = source.read_text()
        variables = dict(re.findall(r'dg-set-target-env-var (\w+) "(.*)"',
                                    text), TSAN_OPTIONS=OPTIONS)
        # The system's compiler does not know our clause.
        if CLAUSE.search(text):
            variables.setdefault("OMP_SCHEDULE", "hierarchical")
        copy = self.scratch / source.name
        copy.write_text(CLAUSE.sub("schedule(runtime)", text))
        for header in TESTS.glob("*.h"):
            (self.scratch / header.name).symlink_to(header)
        return self.library.link(copy, self.scratch, "-fsanitize=thread",
                                 fault=fault), variables

    def run_test(self, source, fault=None, status=0):
        program, variables = self.build(source, fault)
        return self.call(program, status=status, **variables)

    def check(self, source):
        self.assertNotIn("ThreadSanitizer", self.run_test(source).stderr)

    def check_caught(self, test, fault):
        self.assertIn("ThreadSanitizer: data race",
                      self.run_test(TESTS / test, fault, status=1).stderr)

    def test_statistics_and_trace(self):
        program, variables = self.build(observed.SOURCES / "scenes.c")
        shown = self.call(
            program, "take_turns", "rob_all", "rob_task", "fibonacci",
            "contend", "nest", "many_threads", "exit_inside", GOMP_STATS=1,
            GOMP_TRACE="trace.json", OMP_SCHEDULE="hierarchical",
            OMP_NUM_THREADS=3, status=observed.STATUS, **variables).stderr
        self.assertNotIn("ThreadSanitizer", shown)
        self.assertIn("exit_inside", shown)

    def test_catches_unlock_without_release(self):
        self.check_caught("lock-torture.c", Fault(
            "sync/mutex.h", "GOMP_MUTEX_FREE, __ATOMIC_RELEASE",
            "GOMP_MUTEX_FREE, __ATOMIC_RELAXED", ["sync/critical.c"]))

    def test_catches_arrival_without_release(self):
        self.check_caught("barrier-torture.c", Fault(
            "sync/barrier.h", "1, __ATOMIC_ACQ_REL", "1, __ATOMIC_ACQUIRE",
            ["region/team_barrier.c"]))


for path in (path for pattern in PATTERNS for path in TESTS.glob(pattern)):
    if path.stem not in LEFT_OUT:
        setattr(Sanitized, f"test_{path.stem.replace('-', '_')}",
                lambda self, source=path: self.check(source))
