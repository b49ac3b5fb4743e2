/* Nested teams, and the teams of several pthreads, keep their loops and their
   settings apart.  */
/* Needs our compiler.  */

#include "numa-test.h"
#include <pthread.h>

enum
{
  PTHREADS = 3,
  OUTER = 12,
  INNER = 200
};

static int hits[PTHREADS][OUTER * INNER];

static void *
run_teams (void *data)
{
  int *mine = data;
  bool stealing = mine != hits[0];

  omp_set_max_active_levels (2);
  omp_set_hierarchical_stealing (stealing);
  for (int round = 0; round < 12; round++)
    {
#pragma omp parallel for schedule(hierarchical) num_threads(1 + round % 4)
      for (int i = 0; i < OUTER; i++)
	{
	  int owner = omp_get_gws_owner_thread_group_num ();
#pragma omp parallel for schedule(hierarchical) num_threads(1 + i % 3)
	  for (int j = 0; j < INNER; j++)
	    {
	      CHECK (omp_get_hierarchical_stealing () == stealing);
	      ADD (mine[i * INNER + j], 1);
	    }
	  CHECK (owner == omp_get_gws_owner_thread_group_num ());
	  CHECK (stealing || owner == omp_get_thread_group_num ());
	}
      check_hits (mine, (long) OUTER * INNER, 1);
    }
  return NULL;
}

int
main (void)
{
  pthread_t threads[PTHREADS];
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2");
  for (int i = 0; i < PTHREADS; i++)
    CHECK (pthread_create (&threads[i], NULL, run_teams, hits[i]) == 0);
  for (int i = 0; i < PTHREADS; i++)
    CHECK (pthread_join (threads[i], NULL) == 0);
  return 0;
}
