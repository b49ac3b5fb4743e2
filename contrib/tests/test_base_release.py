"""The drop-in library has all that its release of GCC gives, and ours."""

import os
import re
import unittest
from unittest import mock

import probes
from common import BUILD, RELEASE, RUNTIME, STOCK, Case

# What later releases export, and we do on every base.
NEWER = {"OMP_5.2", "omp_in_explicit_task@@OMP_5.2",
         "omp_in_explicit_task_@@OMP_5.2", "GOMP_5.1.1",
         "GOMP_taskwait_depend_nowait@@GOMP_5.1.1"}
SETTINGS = """
#include <omp.h>
#include <stdio.h>
int main (void)
{
  omp_sched_t kind;
  int chunk;
  omp_get_schedule (&kind, &chunk);
  printf ("%d %d,%d %d %d", omp_get_max_threads (), kind & 0xff, chunk,
          omp_get_proc_bind (), omp_get_max_active_levels () > 1);
}
"""


class Exports(Case):
    def symbols(self, folder):
        lines = self.call("nm", "-D", "--defined-only",
                          folder / "libgomp.so.1").stdout
        return {line.split()[2] for line in lines.splitlines()}

    def test_symbols_and_versions(self):
        stock, ours = self.symbols(STOCK), self.symbols(RUNTIME)
        self.assertIn("GOMP_parallel@@GOMP_4.0", stock)
        self.assertEqual((stock | NEWER) - ours, set())
        self.assertEqual([name for name in ours - stock - NEWER
                          if "GOMP_NUMA_" not in name], [])

    def test_our_own_symbols(self):
        script = (BUILD / "src" / "libgomp" / "numa.map").read_text()
        listed = {f"{name}@@{version}" for version, names
                  in re.findall(r"(?ms)^(GOMP_NUMA_\S+) \{(.*?)\}", script)
                  for name in re.findall(r"(\w+);", names)}
        self.assertIn("GOMP_task_affinity@@GOMP_NUMA_1.0", listed)
        self.assertEqual(listed - self.symbols(RUNTIME), set())

    def test_static_tls_is_no_larger_than_stock(self):
        for ours, theirs in zip(self.static_tls(RUNTIME),
                                self.static_tls(STOCK)):
            self.assertLessEqual(ours, theirs)

    def static_tls(self, folder):
        """The size and the alignment of a library's thread-local storage."""
        fields = re.search(r"^ *TLS .*", self.call(
            "readelf", "-lW", folder / "libgomp.so.1").stdout, re.M)[0].split()
        return int(fields[5], 16), int(fields[-1], 16)


class Variables(Case):
    def setUp(self):
        super().setUp()
        source = self.scratch / "settings.c"
        source.write_text(SETTINGS)
        self.program = probes.with_library(source, self.scratch)
        # If our own compiler built it, its run path leads elsewhere first.
        self.enterContext(mock.patch.dict(os.environ,
                                          LD_LIBRARY_PATH=str(RUNTIME)))

    def settings(self, warnings=0, **variables):
        """Threads, schedule, binding and nesting, given VARIABLES."""
        result = self.call(self.program, **{"OMP_NUM_THREADS": 7, **variables})
        self.assertEqual(result.stderr.count("libgomp:"), warnings)
        return result.stdout

    def test_display_has_the_form_of_the_release(self):
        shown = self.call(self.program, OMP_DISPLAY_ENV="true",
                          OMP_SCHEDULE="monotonic:hierarchical,4",
                          OMP_PROC_BIND="spread:close").stderr
        prefix = "  [host] " if RELEASE > 12 else "  "
        threads = self.call(self.program).stdout.split()[0]
        for line in ("OMP_SCHEDULE = 'MONOTONIC:HIERARCHICAL,4'",
                     "OMP_PROC_BIND = 'SPREAD:CLOSE'", "OMP_PLACES = '{",
                     f"OMP_NUM_THREADS = '{threads}'", "GOMP_STATS = 'FALSE'"):
            self.assertIn(f"\n{prefix}{line}", shown)
        self.assertNotIn("libgomp:", shown)

    @unittest.skipIf(RELEASE > 12, "later releases have these variables")
    def test_variables_for_all_devices_are_ignored(self):
        self.assertEqual(self.settings(OMP_SCHEDULE_ALL="hierarchical",
                                       OMP_PROC_BIND_ALL="close"), "7 2,1 0 0")

    @unittest.skipIf(RELEASE == 12, "GCC 12 has no such variables")
    def test_variables_for_all_devices_are_defaults(self):
        self.assertRegex(self.call(self.program, OMP_NUM_THREADS_ALL=5).stdout,
                         "^5 ")
        for schedules, policies, warnings, expected in (
                (("hierarchical,3", ""), ("close,close", ""), 0, "5,3 3 1"),
                (("guided", ""), ("spread:close", ""), 0, "3,1 4 0"),
                (("hierarchical", "guided,2"), ("close,close", "spread"), 0,
                 "3,2 4 0"),
                (("guided,2", "hierarchical"), ("close", "false"), 0,
                 "5,0 0 0"),
                (("hierarchical", "bad"), ("close", "bad"), 2, "5,0 3 0"),
                (("bad", "static,2"), ("bad", "true"), 2, "1,2 1 0")):
            variables = {name + suffix: value for name, values in (
                ("OMP_SCHEDULE", schedules), ("OMP_PROC_BIND", policies))
                for suffix, value in zip(("_ALL", ""), values) if value}
            with self.subTest(variables):
                self.assertEqual(self.settings(warnings, **variables),
                                 f"7 {expected}")

    def test_variables_for_devices_leave_the_host_alone(self):
        self.assertEqual(self.settings(OMP_SCHEDULE_DEV="guided",
                                       OMP_PROC_BIND_DEV_0="close"),
                         "7 2,1 0 0")
