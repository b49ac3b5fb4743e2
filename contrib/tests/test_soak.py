"""The seeded searches pass, replay, and find faults that are planted."""

import re
import shutil

from common import BUILD, CHECKOUT, RUNTIME, TOOLCHAIN, Case
from simulated import SimulatedCase
from soak import generator, programs
from toolchain.variant import Fault, Variant, run

SOAK = CHECKOUT / "contrib/soak/run"


class Timings(SimulatedCase):
    def test_some_hundred_seeds_pass(self):
        result = self.call(SOAK, "timings", RUNTIME, "--count", 300,
                           timeout=1800)
        self.assertEqual(result.stdout, "300 passed, 0 failed\n")

    def with_fault(self, fault):
        """A folder with the library that has FAULT."""
        variant = Variant(BUILD, instrumented=False)
        variant.flags.append("-fPIC")
        objects = variant.objects | variant.plant(fault, self.scratch)
        run(*variant.cc, "-shared", "-pthread", *objects.values(), "-ldl",
            f"-Wl,--version-script,{variant.configured}/libgomp.ver",
            f"-Wl,--version-script,{variant.tree}/numa.map",
            "-Wl,-soname,libgomp.so.1",
            "-Wl,--undefined-version", "-o", self.scratch / "libgomp.so.1")
        shutil.rmtree(self.scratch / "faulty")
        return self.scratch

    def test_lost_wake_up_is_found_and_replays(self):
        library = self.with_fault(Fault(
            "task_schedule/search.c", "gomp_pass_on_wake (member);", "",
            ["task_schedule/search.c"]))
        found = self.call(SOAK, "timings", library, "--scene", "meetings",
                          "--count", 10, status=1).stdout
        failure, replay = re.search(r"(.* for ever)\n  Replay: \S+ (.*)",
                                    found).groups()
        self.assertIn(failure,
                      self.call(SOAK, *replay.split(), status=1).stdout)

    def test_seed_decides_the_timing(self):
        program = self.compile("""
            #include <omp.h>
            #include <stdio.h>
            int main (void)
            {
              int count = 0;
              #pragma omp parallel for reduction(+ : count)
              for (int i = 0; i < 1000; i++)
                count++;
              printf ("end=%.9f", omp_get_wtime () + count);
            }""", compiler="gcc")
        ends = [self.simulate("here-2", program, options=("--seed", seed))
                for seed in (0, 1, 2, 1)]
        self.assertEqual(ends[1], ends[3])
        self.assertEqual(len({end["end"] for end in ends}), 3)


class Programs(Case):
    def test_results_are_those_of_stock(self):
        for seed in range(1, 25):
            with self.subTest(seed=seed):
                source, variables = generator.generate(seed, 2)
                program = self.compile(source, compiler="gcc")
                stock, ours = (
                    programs.run(program, variables | more).result
                    for more in ({}, {"LD_LIBRARY_PATH": str(RUNTIME)}))
                self.assertRegex(stock, "^[0-9a-f]+$")
                self.assertEqual(ours, stock)

    def test_each_kind_of_fault_is_flagged(self):
        stock = programs.Outcome("ab", 1000, 2000)
        for change, problem in (
                ({"microseconds": 1400, "kib": 7000}, None),
                ({"result": "a hang"}, "a hang, and on stock ab"),
                ({"microseconds": 1600}, "1600 us, and on stock 1000"),
                ({"kib": 8001}, "8001 KiB, and on stock 2000")):
            self.assertEqual(
                programs.judge([stock], [stock._replace(**change)]), problem)

    def test_our_compiler_cannot_stand_for_stock(self):
        self.assertIn("CC must be stock GCC", self.call(
            SOAK, "programs", RUNTIME, CC=TOOLCHAIN / "bin/gcc",
            status=2).stderr)

    def test_another_library_cannot_stand_for_ours(self):
        shutil.copy(self.call("gcc", "-print-file-name=libgomp.so.1")
                    .stdout.strip(), self.scratch)
        self.assertIn("is not our library", self.call(
            SOAK, "programs", self.scratch, status=2).stderr)

    def test_bad_arguments_are_named(self):
        for arguments, message in (
                ((self.scratch,), "has no libgomp.so.1"),
                ((RUNTIME, "--scene", "locks"), "only for timings"),
                ((RUNTIME, "--seed", 0), "--seed must be above 0"),
                ((RUNTIME, "--count", 1, "--minutes", 1), "not both")):
            self.assertIn(message, self.call(SOAK, "programs", *arguments,
                                             status=2).stderr)
