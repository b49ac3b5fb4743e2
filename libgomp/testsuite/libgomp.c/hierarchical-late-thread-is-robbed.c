/* The whole share of a thread that has not arrived can be stolen, by halves
   from its far end.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  COUNT = 1000
};

static int hits[COUNT], done, steals;

static void
check_halving (int owner, long start, long end)
{
  /* The first thread's share is 0 to 500, and no final chunk is held back from
     it.  */
  CHECK (owner == 0 && end == COUNT / 2 >> steals && start == end / 2);
  steals++;
}

static void
run (int nthreads, int late, int count)
{
  done = 0;
#pragma omp parallel num_threads(nthreads)
  {
    if (omp_get_thread_num () == late)
      AWAIT (LOAD (done) == count);
#pragma omp for schedule(hierarchical)
    for (int i = 0; i < count; i++)
      {
	CHECK (omp_get_thread_num () != late);
	ADD (hits[i], 1);
	ADD (done, 1);
      }
  }
  check_hits (hits, count, 1);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2");
  for (int nthreads = 2; nthreads <= 5; nthreads++)
    for (int late = 0; late < nthreads; late++)
      for (int count = 1; count <= COUNT;
	   count = count < 6 ? count + 1 : count * 12)
	run (nthreads, late, count);

  if (omp_get_max_thread_group_size () == 1)
    {
      omp_set_after_stealing_fun (check_halving);
      run (2, 0, COUNT);
      CHECK (steals == 9);
    }
  return 0;
}
