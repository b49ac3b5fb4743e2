"""The advice of GOMP_STATS is what a program needs, and keeps its promise."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

import probes
from bench.advice import CASES, HIERARCHICAL, read_advice
from common import CHECKOUT, RUNTIME
from observed import SOURCES, Observed
from simulated import RUN, SimulatedCase

ADVISED = CHECKOUT / "contrib/bench/advised.c"
NONE = "Advice: none, as nothing was found that would save 3% of the run.\n"
MACHINE = "1x1x1x4:40,40,40,40"
# Where the library's own time is what is lost, observing changes it most.
ROUGH = {"chunks": 0.4, "tasks": 0.4, "tree": 0.4}
# A hierarchical loop learns in its first call, and a process is allowed a
# millisecond to start.  Other cases take the host too long to repeat.
ROUNDS = {"ramp": 10, "seesaw": 12, "runtime": 10, "coarse": 10,
          "outside": 12, "chunks": 3}


class InVirtualTime(SimulatedCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.advised, cls.lookalikes = (
            probes.with_library(source, Path(folder.name), "-O2")
            for source in (ADVISED, SOURCES / "lookalikes.c"))

    def report(self, *command, **variables):
        return self.call(RUN, "--library", RUNTIME, MACHINE, *command,
                         GOMP_STATS=1, **variables).stderr

    def test_following_advice_gains_what_it_promised(self):
        for name, case in CASES.items():
            with self.subTest(name):
                rounds = ROUNDS.get(name, 2)
                before, after = (
                    self.simulate(MACHINE, self.advised, name, when, rounds,
                                  **getattr(case, when))["seconds"]
                    for when in ("before", "after"))
                (advice,) = read_advice(self.report(
                    self.advised, name, "before", rounds, **case.before))
                self.assertIn(case.words, advice.text)
                delta = ROUGH.get(name, 0.15)
                self.assertAlmostEqual(advice.seconds / (before - after), 1,
                                       delta=delta)
                self.assertAlmostEqual(
                    advice.percent / 100 / (1 - after / before), 1,
                    delta=delta)

    def test_advice_that_was_taken_is_not_given_again(self):
        for name, case in CASES.items():
            with self.subTest(name):
                self.assertIn(NONE, self.report(self.advised, name, "after", 2,
                                                **case.after))

    def test_tracing_too_does_not_raise_the_promise(self):
        plain, traced = (
            read_advice(self.report(self.advised, "tree", "before", 1,
                                    GOMP_TRACE=trace))[0].seconds
            for trace in ("", os.devnull))
        self.assertAlmostEqual(traced / plain, 1, delta=0.3)

    def test_no_schedule_is_advised_where_it_could_not_help(self):
        for name, variables in (
                ("one_heavy_iteration", {}), ("ordered", {}),
                ("sections", {}), ("monotonic", {}), ("large_tasks", {}),
                ("nowait_pair", {"OMP_SCHEDULE": "static"}),
                ("few_iterations", {"OMP_SCHEDULE": "static"}),
                ("one_heavy_at_runtime", HIERARCHICAL)):
            with self.subTest(name):
                report = self.report(self.lookalikes, name, **variables)
                self.assertEqual([advice for advice in read_advice(report)
                                  if "hierarchical" in advice.text], [])
                self.assertIn("Advice", report)

    def test_largest_saving_is_first(self):
        found = read_advice(self.report(self.lookalikes, "three_faults"))
        self.assertEqual([advice.text.split(".")[0] for advice in found], [
            "Its threads wait for a lock or a critical section",
            "Time passes outside any parallel region, above all there",
            "Its threads get uneven shares of the work"])
        self.assertEqual(found[1].place, "after the last region")

    def test_small_losses_are_added_up(self):
        (advice,) = read_advice(self.report(self.lookalikes, "many_sites"))
        self.assertRegex(advice.place, " and 3 more$")
        self.assertIn("-fopenmp-schedule", advice.text)

    def test_threads_that_sleep_are_not_too_many(self):
        self.assertIn(NONE, self.report(self.lookalikes, "sleepers",
                                        OMP_NUM_THREADS=12))

    def test_light_threads_are_not_time_outside_regions(self):
        self.assertIn(NONE, self.report(self.lookalikes, "light_threads"))

    def test_one_thread_by_request_needs_no_advice(self):
        self.assertIn(NONE, self.report(self.advised, "outside", "before", 5,
                                        OMP_NUM_THREADS=1))


class OnThisMachine(Observed):
    def on_one_cpu(self, *command, **variables):
        return self.call("taskset", "-c", min(os.sched_getaffinity(0)),
                         *command, GOMP_STATS=1, **variables).stderr

    def test_more_threads_than_cpus(self):
        program = probes.with_library(SOURCES / "lookalikes.c", self.scratch)
        (advice,) = read_advice(self.on_one_cpu(program, "only_barriers",
                                                OMP_NUM_THREADS=16))
        self.assertRegex(advice.text, "16 on 1.*gomp-run --threads 1.$")
        file, line = re.match(r"at (.*):(\d+), in only_barriers\._omp_fn\.0$",
                              advice.place).groups()
        self.assertEqual(Path(file).read_text().splitlines()[int(line) - 1],
                         "#pragma omp parallel")

        self.call("strip", program)
        (advice,) = read_advice(self.on_one_cpu(program, "only_barriers",
                                                OMP_NUM_THREADS=16))
        self.assertRegex(advice.place, r"^at lookalikes\+0x\w+$")

    def test_nested_teams_with_more_threads_than_cpus(self):
        program = probes.with_library(SOURCES / "lookalikes.c", self.scratch)
        (advice,) = read_advice(self.on_one_cpu(program, "nested_barriers",
                                                OMP_NUM_THREADS="2,8"))
        self.assertRegex(advice.text, "16 on 1.*OMP_THREAD_LIMIT=1.$")

    def test_another_program_on_the_cpu_is_noticed(self):
        cpus = sorted(os.sched_getaffinity(0))
        program = probes.with_library(SOURCES / "lookalikes.c", self.scratch)
        team = self.call(program, "team_size").stdout
        if int(team) < 2 or not Path("/proc/thread-self/schedstat").exists():
            self.skipTest("it needs two CPUs, and the kernel's delays")
        rival = self.enterContext(subprocess.Popen(
            ["taskset", "-c", str(cpus[0]), "sh", "-c",
             "echo; while :; do :; done"], stdout=subprocess.PIPE))
        self.addCleanup(rival.kill)
        rival.stdout.readline()
        report = self.call(program, "computes", GOMP_STATS=1,
                           OMP_NUM_THREADS=2,
                           OMP_PLACES=f"{{{cpus[0]}}},{{{cpus[1]}}}").stderr
        self.assertRegex(report, r"held up the threads for \d+% of the run")

    def test_each_size_of_team_has_its_row(self):
        program = probes.with_library(SOURCES / "lookalikes.c", self.scratch)
        rows = re.findall(r"^ +(\d+) .*% +(\d+)  step\._omp_fn\.0$", self.call(
            program, "mostly_serial", GOMP_STATS=1).stderr, re.M)
        self.assertCountEqual(rows, [("3", "1"), ("1", "2")])
