/* A loop with a stable imbalance comes to start from a balanced division, which to the program is
   a set of steals.  With stealing off, or static on, that division is not used.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  N = 96,
  HEAVY = 16,
  THREADS = 4
};

static int hits[N], announced[N], early;
static __thread bool has_begun;

/* A thread that has run nothing yet can only have been given the range.  */

static void
announce (int owner, long start, long end)
{
  CHECK (owner != omp_get_thread_group_num ());
  if (!has_begun)
    ADD (early, 1);
  for (long i = start; i < end; i++)
    STORE (announced[i], 1 + omp_get_thread_group_num ());
}

/* Run COUNT iterations, which may leave their group only if MOVABLE.  Return how many ranges had
   moved at the start.  */

static int
run (int count, bool movable)
{
  int last = -1;
  early = 0;
#pragma omp parallel num_threads(THREADS)
  {
    has_begun = false;
#pragma omp barrier
#pragma omp for schedule(hierarchical) lastprivate(last)
    for (int i = 0; i < count; i++)
      {
	int group = omp_get_thread_group_num ();
	has_begun = true;
	CHECK (omp_get_gws_owner_thread_group_num () == group
	       || (movable && LOAD (announced[i]) == 1 + group));
	if (i < HEAVY)
	  usleep (1000);
	last = i;
	ADD (hits[i], 1);
      }
  }
  CHECK (last == count - 1);
  check_hits (hits, count, 1);
  memset (announced, 0, sizeof announced);
  return early;
}

/* Run loops of COUNT iterations, or of up to SPREAD fewer, until one has a division.  */

static void
learn (int count, int spread)
{
  for (int round = 0; run (count - round % (spread + 1), true) == 0; round++)
    CHECK (round < 500);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2");
  omp_set_after_stealing_fun (announce);
  learn (N, 0);

  omp_set_hierarchical_stealing (0);
  CHECK (run (N, false) == 0);
  omp_set_hierarchical_stealing (1);
  omp_set_hierarchical_static (1);
  CHECK (run (N, false) == 0);
  learn (N, 0);

  learn (N - 1, 30);
  for (int count = 1; count <= N; count += 7)
    run (count, true);
  return 0;
}
