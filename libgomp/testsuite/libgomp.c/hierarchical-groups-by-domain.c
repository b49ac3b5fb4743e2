/* Groups are the threads of each node, however uneven, and follow a team that
   is used again with another binding.  */
/* Needs our compiler.  */
/* { dg-set-target-env-var OMP_MAX_THREAD_GROUP_SIZE "numa_domains" } */

#include "numa-test.h"
#include "simulated-machine.h"

#define ITERATIONS 5000

static int hits[ITERATIONS];

/* Check that the groups of the caller's team have the SIZES in that string.  */

static void
check_groups (const char *sizes)
{
  int group = omp_get_thread_group_num (), master = 0;
  CHECK (omp_get_num_thread_groups () == (int) strlen (sizes));
  CHECK (omp_get_thread_group_size () == sizes[group] - '0');
  for (int before = 0; before < group; before++)
    master += sizes[before] - '0';
  CHECK (omp_get_thread_group_master_num () == master);
  CHECK (omp_get_max_thread_group_size () >= omp_get_thread_group_size ());
  CHECK (omp_get_cpu_node_size () == (group == 1 ? 3 : 4));

#pragma omp for schedule(hierarchical)
  for (int i = 0; i < ITERATIONS; i++)
    ADD (hits[i], 1);
}

int
main (void)
{
  simulate_machine ();
  for_each_value ("OMP_NUM_THREADS", "15");

  CHECK (omp_get_proc_bind () == omp_proc_bind_spread);
  CHECK (omp_get_max_thread_group_size () == 4);
#pragma omp parallel
  check_groups ("4344");
#pragma omp parallel num_threads(5)
  check_groups ("2111");
#pragma omp parallel num_threads(5) proc_bind(close)
  check_groups ("41");
#pragma omp parallel num_threads(5) proc_bind(primary)
  check_groups ("5");
#pragma omp parallel num_threads(20)
  check_groups ("8444");
  check_hits (hits, ITERATIONS, 5);
  return 0;
}
