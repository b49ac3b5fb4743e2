"""The drop-in library stands in for stock libgomp, under stock programs."""

from common import RUNTIME, STOCK, Case

# With thread 1 held back, says whether thread 0 ran the loop in rising order.
PROGRAM = """
#include <omp.h>
#include <stdio.h>
int main (void)
{
  int done = 0, rising = 1, last = -1;
#pragma omp parallel num_threads(2)
  {
    while (omp_get_thread_num () && !__atomic_load_n (&done, __ATOMIC_ACQUIRE))
      ;
#pragma omp for schedule(KIND) nowait
    for (int i = 0; i < 100; i++)
      {
        rising &= i > last;
        last = i;
      }
    __atomic_store_n (&done, 1, __ATOMIC_RELEASE);
  }
  puts (rising ? "rising" : "stolen");
}
"""
REDUCTION = """
#include <stdio.h>
int main (void)
{
  double sum = 0;
#pragma omp parallel num_threads(3) reduction(+ : sum)
  sum += 0.5;
  printf ("%g\\n", sum);
}
"""


class DropIn(Case):
    def run_loop(self, kind="runtime", **variables):
        program = self.compile(PROGRAM, f"-DKIND={kind}", compiler="gcc")
        return self.call(program, LD_LIBRARY_PATH=RUNTIME, **variables)

    def test_header_does_not_promise_the_clause(self):
        header = (RUNTIME / "include" / "omp.h").read_text()
        self.assertIn("omp_sched_hierarchical", header)
        self.assertNotIn("GOMP_HIERARCHICAL_SCHEDULE", header)

    def test_our_compilers_reductions_run_on_stock(self):
        stock = {"LD_LIBRARY_PATH": STOCK}
        for flags in ((), ("-fPIE", "-pie"), ("-flto",)):
            program = self.compile(REDUCTION, *flags)
            self.assertIn("GOMP_NUMA_reduce", self.call("nm", program).stdout)
            for variables in ({}, stock):
                self.assertEqual(self.call(program, **variables).stdout,
                                 "1.5\n")

    def test_stock_fortran_reaches_our_routines(self):
        program = self.compile(
            "use omp_lib\nprint '(i0)', omp_get_max_thread_group_size ()\n"
            "end\n", f"-I{RUNTIME}/include", f"-L{RUNTIME}",
            compiler="gfortran", name="program.f90")
        self.assertEqual(self.call(program, LD_LIBRARY_PATH=RUNTIME,
                                   OMP_MAX_THREAD_GROUP_SIZE=3).stdout, "3\n")

    def test_which_loops_are_ours(self):
        ours = "hierarchical"
        for kind, variables, order in (
                ("runtime", {}, "rising"),
                ("runtime", {"OMP_SCHEDULE": ours}, "stolen"),
                ("runtime", {"OMP_SCHEDULE": f"monotonic:{ours}"}, "rising"),
                ("monotonic:runtime", {"OMP_SCHEDULE": ours}, "rising"),
                ("dynamic", {"OMP_SCHEDULE": ours}, "rising"),
                ("dynamic", {"GOMP_DYNAMIC_SCHEDULE": ours}, "stolen")):
            with self.subTest(kind=kind, variables=variables):
                result = self.run_loop(kind, **variables)
                self.assertEqual((result.stdout.strip(), result.stderr),
                                 (order, ""))

    def test_variables_ignore_case_and_spaces(self):
        shown = self.run_loop(OMP_DISPLAY_ENV="true",
                              OMP_SCHEDULE=" nonMonotonic : HIERarchical , 5 ",
                              OMP_MAX_THREAD_GROUP_SIZE=" 4\t",
                              OMP_HIERARCHICAL_STEALING=" False ",
                              GOMP_DYNAMIC_SCHEDULE=" Hierarchical ").stderr
        for line in ("OMP_SCHEDULE = 'HIERARCHICAL,5'",
                     "OMP_MAX_THREAD_GROUP_SIZE = '4'",
                     "OMP_HIERARCHICAL_STEALING = 'FALSE'",
                     "GOMP_DYNAMIC_SCHEDULE = 'HIERARCHICAL'"):
            self.assertIn(line, shown)
        self.assertNotIn("libgomp:", shown)

    def test_bad_values_warn_once_and_give_the_default(self):
        for name, values, accepted, default in (
                ("OMP_MAX_THREAD_GROUP_SIZE", ("0", "-2", "3x", "9" * 30),
                 "positive integer", "1"),
                ("OMP_HIERARCHICAL_STEALING", ("maybe", "truely"),
                 "true or false", "TRUE"),
                ("OMP_HIERARCHICAL_STATIC", ("maybe", "1 1"),
                 "true or false", "FALSE"),
                ("GOMP_DYNAMIC_SCHEDULE", ("guided",),
                 "dynamic or hierarchical", "DYNAMIC"),
                ("OMP_SCHEDULE", ("hierarchical,", "hierarchical,-1",
                                  "hierarchic", "hierarchical,2,3"),
                 "hierarchical", "DYNAMIC")):
            for value in values:
                with self.subTest(name=name, value=value):
                    shown = self.run_loop(OMP_DISPLAY_ENV="true",
                                          **{name: value}).stderr
                    self.assertEqual(shown.count("libgomp:"), 1)
                    self.assertRegex(shown, f"{name}: expected .*{accepted}")
                    self.assertIn(f"{name} = '{default}'", shown)
