/* Without stealing, an iteration runs in the group of the thread to which
   schedule(static) gives it.  With stealing, that group is its owner.  */
/* Needs our compiler.  */

#include "numa-test.h"

static int home[1000], hits[1000];

static void
compare (int nthreads, int count, int chunk)
{
#pragma omp parallel num_threads(nthreads)
  {
#pragma omp for schedule(static)
    for (int i = 0; i < count; i++)
      home[i] = omp_get_thread_group_num ();
#pragma omp for schedule(hierarchical, chunk)
    for (int i = 0; i < count; i++)
      {
	CHECK (omp_get_gws_owner_thread_group_num () == home[i]);
	CHECK (omp_get_hierarchical_stealing ()
	       || omp_get_thread_group_num () == home[i]);
	if (i < 2)
	  usleep (200);
	ADD (hits[i], 1);
      }
  }
  check_hits (hits, count, 1);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 3");
  for_each_value ("OMP_HIERARCHICAL_STEALING", "true false");
  CHECK (omp_get_hierarchical_stealing ()
	 == (*test_variable ("OMP_HIERARCHICAL_STEALING") == 't'));

  for (int nthreads = 1; nthreads <= 8; nthreads++)
    for (int count = 0; count < 1000; count = 3 * count + 1)
      for (int chunk = 0; chunk < 20; chunk = 4 * chunk + 1)
	compare (nthreads, count, chunk);
  return 0;
}
