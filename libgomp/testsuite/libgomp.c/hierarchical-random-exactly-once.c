/* Draw bounds, strides, chunk sizes, team and group sizes and delays, and check
   that each iteration runs once, that none follows the final one, and that each
   one that leaves its owner was announced.  */
/* Needs our compiler.  */

#include "numa-test.h"
#include <limits.h>

typedef unsigned long long ull;

enum
{
  MAX_COUNT = 20000,
  MAX_LOOPS = 4,
  ROUNDS = 400
};

/* The loop's values are BASE + I * STEP, upwards or downwards, short of END. */

struct loop
{
  ull base, step, end;
  long count, chunk, slow_from, slow_count;
  bool is_unsigned, up, stealing;
  int late_thread;
  int hits[MAX_COUNT], announced[MAX_COUNT];
};

static struct loop loops[MAX_LOOPS];
static __thread struct loop *current;

static void
draw (struct loop *loop, uint64_t *seed, int nthreads)
{
  static const long counts[] = { 1, 4, 40, 700, MAX_COUNT };
  static const long chunks[] = { 0, 0, 0, 1, 1, 2, 7, 100, LONG_MAX };

  loop->count = (long) random_below (seed, counts[random_below (seed, 5)]);
  loop->chunk = chunks[random_below (seed, 9)];
  loop->is_unsigned = random_below (seed, 2);
  loop->up = random_below (seed, 2);
  loop->stealing = random_below (seed, 5);
  loop->late_thread = (int) random_below (seed, 3L * nthreads);
  loop->slow_from = (long) random_below (seed, loop->count + 1);
  loop->slow_count = (long) random_below (seed, 8);

  ull widest = ULLONG_MAX / (loop->count + 2);
  ull steps[] = { 1, 1, 3, widest, 1 + random_below (seed, widest) };
  loop->step = steps[random_below (seed, 5)];

  /* The step past the last iteration must fit the type too.  */
  ull room = ULLONG_MAX - loop->count * loop->step;
  ull margins[] = { 0, room, random_below (seed, room / 2 + 1) };
  ull margin = margins[random_below (seed, 3)];
  ull lowest = loop->is_unsigned ? 0 : (ull) LONG_MIN;
  ull length = loop->count == 0
		 ? 0
		 : loop->count * loop->step - random_below (seed, loop->step);
  loop->base = loop->up ? lowest + margin : lowest - 1 - margin;
  loop->end = loop->up ? loop->base + length : loop->base - length;
}

static long
index_of (const struct loop *loop, ull value)
{
  if (value == loop->end)
    return loop->count;
  ull distance = loop->up ? value - loop->base : loop->base - value;
  CHECK (distance % loop->step == 0);
  CHECK (distance / loop->step < (ull) loop->count);
  return (long) (distance / loop->step);
}

static void
announce (int owner, long start, long end)
{
  CHECK (current->stealing && owner != omp_get_thread_group_num ());
  long first = index_of (current, start), last = index_of (current, end);
  CHECK (first < last);
  for (long i = first; i < last; i++)
    current->announced[i] = 1 + owner + 100 * omp_get_thread_group_num ();
}

static void
visit (struct loop *loop, ull value, bool *ran_final)
{
  long i = index_of (loop, value);
  int owner = omp_get_gws_owner_thread_group_num ();
  int group = omp_get_thread_group_num ();

  CHECK (!*ran_final);
  *ran_final = i == loop->count - 1;
  CHECK (owner == group || loop->announced[i] == 1 + owner + 100 * group);
  if (i >= loop->slow_from && i < loop->slow_from + loop->slow_count)
    usleep (60);
  ADD (loop->hits[i], 1);
}

#define PRAGMA(text) _Pragma (#text)
#define RUN(type, test, advance)                                   \
  do                                                               \
    {                                                              \
      PRAGMA (omp for schedule (hierarchical, loop->chunk) nowait) \
      for (type v = (type) loop->base; v test (type) loop->end;    \
	   v advance (type) loop->step)                            \
	visit (loop, v, &ran_final);                               \
    }                                                              \
  while (0)

static void
run (struct loop *loop)
{
  bool ran_final = false;

  current = loop;
  omp_set_hierarchical_stealing (loop->stealing);
  if (omp_get_thread_num () == loop->late_thread)
    usleep (300);
  if (loop->is_unsigned && loop->up)
    RUN (ull, <, +=);
  else if (loop->is_unsigned)
    RUN (ull, >, -=);
  else if (loop->up)
    RUN (long, <, +=);
  else
    RUN (long, >, -=);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2 3 8");
  uint64_t seed = test_seed (1) * 1000 + omp_get_max_thread_group_size ();

  omp_set_after_stealing_fun (announce);
  for (int round = 0, nthreads = 2; round < ROUNDS; round++)
    {
      /* Keep a team for long enough to learn from its loops.  */
      if (round < ROUNDS / 2)
	nthreads = 1 + (int) random_below (&seed, round % 2 ? 3 : 12);
      int nloops = 1 + (int) random_below (&seed, MAX_LOOPS);
      for (int n = 0; n < nloops; n++)
	draw (&loops[n], &seed, nthreads);

#pragma omp parallel num_threads(nthreads)
      for (int n = 0; n < nloops; n++)
	run (&loops[n]);

      for (int n = 0; n < nloops; n++)
	{
	  check_hits (loops[n].hits, loops[n].count, 1);
	  memset (loops[n].announced, 0, loops[n].count * sizeof (int));
	}
    }
  return 0;
}
