"""The tools work across a change of stacks, and so does the portable one."""

import itertools
import math
import re
from pathlib import Path

import observed
import probes
from common import BUILD, CHECKOUT, Case
from toolchain.variant import Variant

SOURCES = Path(__file__).with_name("waiting")
TESTS = CHECKOUT / "libgomp" / "testsuite"

LOADER = """
#include <dlfcn.h>
#include <omp.h>
int main (int argc, char **argv)
{
  void *plugin = omp_get_max_threads () ? dlopen (argv[1], RTLD_NOW) : 0;
  return ((int (*) (void)) dlsym (plugin, "main")) ();
}
"""


class Tools(Case):
    def stacks(self, *flags):
        return probes.with_library(SOURCES / "stacks.c", self.scratch, *flags)

    def test_address_sanitizer(self):
        program = self.stacks("-fsanitize=address")
        for fake_stacks in (0, 1):
            options = f"detect_stack_use_after_return={fake_stacks}"
            self.assertEqual(
                self.call(program, ASAN_OPTIONS=options).stderr, "")
        self.assertRegex(self.call(program, "overrun", status=1).stderr,
                         r"(?s)stack-buffer-overflow.* in party .*'bytes'")

    def test_thread_sanitizer(self):
        self.assertEqual(self.call(self.stacks("-fsanitize=thread")).stderr,
                         "")

    def test_valgrind(self):
        self.assertEqual(self.call("valgrind", "-q", "--error-exitcode=9",
                                   self.stacks()).stderr, "")

    def test_backtrace_ends_where_the_stack_does(self):
        shown = self.call("gdb", "-nx", "-batch", "-ex", "run abort", "-ex",
                          "backtrace", self.stacks())
        frames = re.findall(r"(?m)^#\d+ +(?:0x\w+ in )?(\S+)", shown.stdout)
        self.assertIn("party", frames)
        self.assertEqual(frames[-1], "gomp_jump_to_new", shown.stdout)
        self.assertNotIn("Backtrace stopped", shown.stdout + shown.stderr)

    def test_each_turn_is_a_slice_but_not_a_call(self):
        stats = observed.read_stats(self.call(
            self.stacks(), GOMP_STATS=1, GOMP_TRACE="trace.json").stderr)
        self.assertEqual([row["calls"] for row in stats["Tasks"].values()],
                         [6])
        trace = observed.Trace(self.scratch / "trace.json")
        self.assertGreater(len(trace.of("task")), 6 * 4)

    def test_cxx_library_that_is_loaded_later(self):
        source = self.scratch / "loader.c"
        source.write_text(LOADER)
        self.call("g++", "-O1", "-fopenmp", "-fPIC", "-shared",
                  f"-I{BUILD}/runtime/include", "-o", "plugin.so",
                  TESTS / "libgomp.c++" / "switch-keeps-state.C")
        self.call(probes.with_library(source, self.scratch, "-ldl"),
                  self.scratch / "plugin.so")

    def test_portable_switch(self):
        library = Variant(BUILD, instrumented=False)
        library.flags.append("-DGOMP_PORTABLE_SWITCH")
        for path in library.objects:
            if (path.parts[0] in ("context", "light_threads")
                    or path.name == "parking.c"):
                library.objects[path] = library.compile(
                    library.tree, path,
                    self.scratch / f"{'-'.join(path.parts)}.o")
        for test, *more in (("libgomp.c++/switch-keeps-state.C", "-lstdc++"),
                            ("libgomp.c/light-threads-synchronise.c",)):
            program = library.link(TESTS / test, self.scratch, *more)
            self.assertNotIn(b"gomp_jump", program.read_bytes())
            self.call(program)


class Measures(Case):
    def test_functions_follow_their_formulas(self):
        program = probes.run_compiler(
            SOURCES / "measures.c", self.scratch, f"-I{probes.TREE}",
            probes.TREE / "light_threads" / "measure.c")
        for n, share, misses in itertools.product(
                (16, 8192, 2**21), (0, 0.01, 0.5, 0.9), (0, 1, 3000, 10**8)):
            e, k = share * n, (n - 1) / n
            left = e * k**misses
            expected = (n - (n - e) * k**misses, left,
                        math.log((n - e) / (n - left), k),
                        n - (n - left) * k**100)
            found = self.call(program, n, e, misses).stdout.split()
            for ours, right in zip(map(float, found), expected):
                self.assertAlmostEqual(ours, right, delta=1e-6 * (1 + right))
