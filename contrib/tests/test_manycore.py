"""The many-core simulator: its model, and its command."""

import subprocess
import tempfile
from pathlib import Path
from unittest import mock

from common import CHECKOUT, RUNTIME
from manycore import simulation
from simulated import RUN, SimulatedCase
from toolchain.settings import BuildError

# CPUs 1, 2, 4 and 8 are each a step further from CPU 0.
MACHINE = "2x2x2x2:30,100,150,400"


class Scenes(SimulatedCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.scenes = Path(folder.name, "scenes")
        subprocess.run(["gcc", "-O2", "-Wl,-z,now", "-o", cls.scenes,
                        CHECKOUT / "contrib/tests/simulator/scenes.c"],
                       check=True)

    def scene(self, *arguments, options=()):
        return self.simulate(MACHINE, self.scenes, *arguments, options=options)

    def test_runs_are_alike(self):
        first = self.scene("chance")
        self.assertEqual(first, self.scene("chance"))
        sums = [first[f"sum{thread}"] for thread in range(3)]
        self.assertEqual(sum(sums), sum(range(3001)))
        # The threads took turns, and did not run one after another.
        self.assertGreater(min(sums), sum(range(1001)))
        self.assertAlmostEqual(first["ticks"] / first["ns"], 2.67, delta=0.01)

    def test_transfer_costs_by_distance(self):
        for cpu, ns, far in ((1, 30, 0), (2, 100, 0), (4, 150, 1),
                             (8, 400, 1)):
            with self.subTest(cpu=cpu):
                figures = self.scene("transfer", cpu)
                self.assertAlmostEqual(figures["ns"], ns, delta=2)
                self.assertEqual([figures[name]
                                  for name in ("own", "all", "far")],
                                 [1, 1, far])
                self.assertGreater(figures["others"], 0)

    def test_longer_lines_are_shared_falsely(self):
        self.assertEqual(
            self.scene("transfer", 8, options=["--line-bytes=128"])["own"], 2)

    def test_futex_times_out_and_wakes_the_first_sleeper(self):
        figures = self.scene("futex")
        self.assertEqual(figures["woken"], 1)
        for name, least in (("timeout", 100100), ("waker", 1100),
                            ("sleeper", 6100)):
            self.assertTrue(least <= figures[name] < least + 500, figures)

    def test_membarrier_is_counted_and_interrupts(self):
        quiet, loud = (self.scene("membarrier", calls) for calls in (0, 3))
        self.assertEqual((quiet["calls"], loud["calls"]), (0, 3))
        self.assertAlmostEqual(loud["delay"] - quiet["delay"], 3000, delta=2)

    def test_pages_have_homes(self):
        for cpu, node, ns in ((2, 0, 90), (4, 1, 140), (12, 3, 390)):
            with self.subTest(cpu=cpu):
                figures = self.scene("homes", cpu, options=["--memory=64"])
                self.assertAlmostEqual(figures.pop("ns"), ns, delta=2)
                self.assertEqual(figures, {
                    "untouched": -2, "touched": node, "bound": 1, "even": 0,
                    "odd": 1, "discarded": 0})

    def test_memory_is_free_unless_asked_for(self):
        self.assertAlmostEqual(self.scene("homes", 12)["ns"], 0, delta=2)
        self.assertEqual(self.scene("capacity", 32)["fills"], 0)

    def test_cache_keeps_only_what_fits(self):
        for pages, fills in ((8, 0), (32, 32 * 64)):
            self.assertAlmostEqual(self.scene(
                "capacity", pages, options=["--memory=64"])["fills"], fills,
                delta=4)

    def test_program_outlives_its_first_thread(self):
        self.assertEqual(self.scene("first-thread-ends"), {"last": 1})

    def test_failures_of_the_program(self):
        for scene, status, message in (
                (["deadlock"], 124, "every thread waits for ever"),
                (["fault", 8], 125, "thread 0 stopped at"),
                (["fault", 1 << 46], 125, "thread 0 stopped at"),
                (["avx"], 125, "the processor is x86-64-v2"),
                (["abort"], 134, "raised signal 6"), (["none"], 2, "")):
            with self.subTest(scene=scene):
                self.assertIn(message, self.call(RUN, MACHINE, self.scenes,
                                                 *scene, status=status).stderr)


class Command(SimulatedCase):
    def test_program_is_found_and_sees_the_machine(self):
        self.assertEqual(self.call(RUN, MACHINE, "nproc", "--all").stdout,
                         "16\n")

    def test_library_is_taken_from_the_folder(self):
        program = self.compile("int main (void) {\n#pragma omp parallel\n"
                               '__asm__ volatile (""); }', "-no-pie",
                               compiler="gcc")
        for options, ours in (([], False), (["--library", RUNTIME], True)):
            text = self.call(RUN, *options, "here-2", program,
                             OMP_DISPLAY_ENV="verbose").stderr
            # Stock libgomp 14 shows 1 unless the variable is set.
            self.assertIn("OMP_NUM_THREADS = '" + ("2'" if ours else ""), text)
            self.assertEqual("GOMP_LOCK_TYPE" in text, ours)

    def test_mistakes(self):
        static = self.compile("int main (void) {}", "-static", "-fno-openmp",
                              compiler="gcc")
        for words, status, message in (
                (["chiplet", "true"], 125, "no machine is called 'chiplet'"),
                (["0x1x1x1:1,1,1,1", "true"], 125, "no machine is called"),
                (["1x1x1x513:1,1,1,1", "true"], 125, "at most 512"),
                (["1x1x1x2:9,1,1,1", "true"], 125, "quicker with distance"),
                (["here-2", "./none"], 125, "./none: no such program"),
                (["here-2", RUN], 125, "not a dynamically linked"),
                (["here-2", static], 125, "not a dynamically linked"),
                (["here-2"], 2, "no program is given"),
                (["here-2", "--memory=8", "true"], 2, "go before the machine"),
                (["--memory=0", "here-2", "true"], 2, "--memory must be"),
                (["--library=none", "here-2", "true"], 2, "not a folder")):
            with self.subTest(words=words):
                self.assertIn(message,
                              self.call(RUN, *words, status=status).stderr)

    def test_missing_unicorn_names_its_package(self):
        (self.scratch / "unicorn").mkdir()
        (self.scratch / "unicorn/unicorn.h").write_text("#error\n")
        self.assertIn("apt-get install libunicorn-dev", self.call(
            RUN, "here-2", "true", status=125, CPATH=self.scratch,
            NUMA_GCC_CACHE=self.scratch).stderr)

    def test_other_hosts_are_refused(self):
        with mock.patch("platform.machine", lambda: "aarch64"):
            with self.assertRaisesRegex(BuildError, "x86-64.*aarch64"):
                simulation.simulator()
