"""Under Open MPI, each rank's threads stay inside that rank's mask."""

import os
import re

from common import CHECKOUT, RUNTIME, Case

RUN = RUNTIME / "bin" / "gomp-run"
# Nothing leaves this machine: shared memory for messages, and loopback for the
# launcher's own.
MPIRUN = ("mpirun.openmpi --allow-run-as-root --host localhost:{ranks} "
          "-np {ranks} --mca plm isolated --mca pml ob1 "
          "--mca btl self,vader --mca btl_vader_single_copy_mechanism none "
          "--mca oob_tcp_if_include lo --timeout 300")
A_CPU_EACH = "--use-hwthread-cpus --map-by hwthread --bind-to hwthread"

# Prints the CPUs that the rank was given, those that any thread of its teams
# could run on, and how many threads it asked.
PROBE = r"""
#define _GNU_SOURCE
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef WITH_MPI
#include <mpi.h>
#endif

static cpu_set_t given, used;
static int asked;

static void read_mask (cpu_set_t *mask)
{
  if (sched_getaffinity (0, sizeof *mask, mask) != 0)
    abort ();
}

/* This runs before any library could bind the thread.  */
static void first (void) { read_mask (&given); }
__attribute__ ((used, section (".preinit_array")))
static void (*const run_first) (void) = first;

static void ask (void)
{
  cpu_set_t mine;
  read_mask (&mine);
#pragma omp critical
  {
    CPU_OR (&used, &used, &mine);
    asked++;
  }
}

static void print (const char *name, cpu_set_t *mask)
{
  printf ("%s=", name);
  for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET (cpu, mask))
      printf ("%d,", cpu);
}

int main (void)
{
#ifdef WITH_MPI
  MPI_Init_thread (NULL, NULL, MPI_THREAD_FUNNELED, &(int) { 0 });
#endif
  omp_set_max_active_levels (2);
#pragma omp parallel
  ask ();
  int team = asked;
#pragma omp parallel num_threads(3)
#pragma omp parallel num_threads(2)
  ask ();
#pragma omp parallel for schedule(runtime) num_threads(5) proc_bind(spread)
  for (int i = 0; i < 20; i++)
    ask ();
  ask ();
  print ("given", &given);
  print (" used", &used);
  printf (" team=%d others=%d\n", team, asked - team);
#ifdef WITH_MPI
  MPI_Finalize ();
#endif
}
"""


def settings(cpus):
    """Ways to bind on a machine of CPUS, some of which name them all."""
    return [
        {},
        {"OMP_PROC_BIND": "true"},
        {"OMP_PROC_BIND": "false", "OMP_PLACES": "cores"},
        {"OMP_PROC_BIND": "spread,close", "OMP_PLACES": "threads"},
        {"OMP_PROC_BIND": "primary", "OMP_PLACES": "ll_caches"},
        {"OMP_PROC_BIND": "close:spread", "OMP_PLACES": "sockets"},
        {"OMP_PROC_BIND": "spread", "OMP_PLACES": "numa_domains"},
        {"OMP_PLACES": f"{{0}}:{cpus}"},
        {"OMP_PLACES": f"{{0:{cpus}}}", "OMP_PROC_BIND": "spread:close"},
        {"OMP_PLACES": "{0}"},
        {"GOMP_CPU_AFFINITY": f"0-{cpus - 1}"},
        *({"OMP_MAX_THREAD_GROUP_SIZE": size, "OMP_SCHEDULE": "hierarchical"}
          for size in ("2", "numa_domains", "sockets"))]


def check_ranks(case, output, ranks):
    """Have CASE check the OUTPUT of RANKS probes with masks of their own."""
    found = re.findall(r"given=(\S+), used=(\S+), team=(\d+) others=27\n",
                       output)
    case.assertEqual(len(found), ranks, output)
    taken = set()
    for given, used, team in found:
        mask = set(given.split(","))
        case.assertFalse(mask & taken, "the ranks share a CPU")
        case.assertLessEqual(set(used.split(",")), mask, "outside the mask")
        case.assertEqual(int(team), len(mask))
        taken |= mask


class Ranks(Case):
    def setUp(self):
        super().setUp()
        if len(os.sched_getaffinity(0)) < 2:
            self.skipTest("two ranks need two CPUs")

    def mpirun(self, ranks, placing, *command, **variables):
        return self.call(*MPIRUN.format(ranks=ranks).split(), *placing.split(),
                         *command, **variables)

    def probe(self):
        return self.compile(PROBE, "-DWITH_MPI", compiler="mpicc.openmpi")

    def test_threads_stay_inside_the_mask(self):
        probe = self.probe()
        for variables in settings(os.cpu_count()):
            with self.subTest(variables=variables):
                result = self.mpirun(2, A_CPU_EACH, RUN, probe,
                                     OMP_DISPLAY_ENV="true", **variables)
                check_ranks(self, result.stdout, 2)
                self.assertEqual(result.stderr.count("GOMP_DYNAMIC_SCHED"), 2)
                self.assertNotIn("gomp-run:", result.stderr)

    def test_check_catches_stock_leaving_the_mask(self):
        cpus = " ".join(map(str, os.sched_getaffinity(0)))
        result = self.mpirun(2, A_CPU_EACH, self.probe(),
                             GOMP_CPU_AFFINITY=cpus)
        with self.assertRaisesRegex(AssertionError, "outside the mask"):
            check_ranks(self, result.stdout, 2)

    def example(self, old="", new=""):
        text = (CHECKOUT / "contrib" / "examples" / "hybrid.c").read_text()
        return self.compile(text.replace(old, new), "-lm",
                            compiler="mpicc.openmpi")

    def test_example(self):
        example = self.example()
        for ranks, placing in ((1, "--map-by ppr:1:numa --bind-to numa"),
                               (1, "--map-by ppr:1:socket --bind-to socket"),
                               (2, A_CPU_EACH), (3, "--bind-to none")):
            with self.subTest(placing=placing):
                result = self.mpirun(ranks, placing, RUN, "-t3", "-bclose",
                                     "-shierarchical", example)
                self.assertEqual(
                    re.findall(r"rank (\d), thread (\d) of 3 .* CPUs \d",
                               result.stdout),
                    [(str(rank), str(thread)) for rank in range(ranks)
                     for thread in range(3)])
                self.assertIn(": 0 points are wrong", result.stdout)
                self.assertNotRegex(result.stderr, "gomp")

    def test_example_notices_a_lost_edge(self):
        result = self.mpirun(2, A_CPU_EACH, RUN,
                             self.example("trade_edges (now);"), status=1)
        self.assertRegex(result.stdout, r": [1-9]\d* points are wrong")

    def test_tasks_poll_while_others_compute(self):
        example = self.compile(
            (CHECKOUT / "contrib" / "examples" / "polling.c").read_text(),
            compiler="mpicc.openmpi")
        for threads in (1, 3):
            result = self.mpirun(2, "--bind-to none", RUN, f"-t{threads}",
                                 example)
            self.assertRegex(result.stdout,
                             r"2 ranks sent ([1-9]\d*) and received \1\n")
