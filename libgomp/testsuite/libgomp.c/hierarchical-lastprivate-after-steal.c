/* Lastprivate and linear variables get the final iteration's values, although
   the thread that owns it runs dry first and steals.  */
/* Needs our compiler.  */

#include "numa-test.h"

static void
slow_at_start (long i)
{
  if (i < 12)
    usleep (100);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2");
  omp_set_num_threads (4);
  for (int chunk = 0; chunk < 200; chunk = 3 * chunk + 1)
    for (int n = 1; n < 200; n = 2 * n + 1)
      {
	int i, j, last = -1, linear = 5, seen = -1;
#pragma omp parallel for schedule(hierarchical, chunk) lastprivate(i, last) \
  linear(linear : 3)
	for (i = 0; i < n; i++)
	  {
	    slow_at_start (i);
	    CHECK (linear == 5 + 3 * i);
	    linear += 3;
	    last = 2 * i;
	  }
	CHECK (i == n && last == 2 * (n - 1) && linear == 5 + 3 * n);

#pragma omp parallel for simd schedule(simd                   \
				       : hierarchical, chunk) \
  lastprivate(last)
	for (i = 3 * n; i > 0; i -= 3)
	  last = i;
	CHECK (i == 0 && last == 3);

#pragma omp parallel for schedule(hierarchical, chunk) collapse(2) \
  lastprivate(i, j, last)
	for (i = 0; i < n; i++)
	  for (j = 0; j < 3; j++)
	    {
	      slow_at_start (3 * i + j);
	      last = 10 * i + j;
	    }
	CHECK (i == n && j == 3 && last == 10 * (n - 1) + 2);

#pragma omp parallel for schedule(hierarchical, chunk) lastprivate(conditional \
								   : seen)
	for (i = 0; i < n; i++)
	  {
	    slow_at_start (i);
	    if (i % 5 == 0)
	      seen = i;
	  }
	CHECK (seen == (n - 1) / 5 * 5);
      }
  return 0;
}
