/* A proc_bind clause leaves bind-var alone, and a team of one is displayed at its own
   level.  */
/* { dg-do run } */

#include "numa-test.h"
#include "child-process.h"

static void
run_region (void)
{
  omp_set_affinity_format ("level=%L threads=%N");
#pragma omp parallel num_threads(1) proc_bind(primary)
  CHECK (omp_get_proc_bind () == omp_proc_bind_spread);
}

int
main (void)
{
  for_each_value ("OMP_PROC_BIND", "spread");
  for_each_value ("OMP_DISPLAY_AFFINITY", "true");
  struct ending ending = run_in_child (run_region);
  CHECK (ending.status == 0
	 && strcmp (ending.messages, "level=1 threads=1\n") == 0);
  return 0;
}
