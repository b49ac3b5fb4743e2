// Tasks with constructed arguments go where they are placed, and then follow the
// data of their affinity clause.
// Needs our compiler.
// { dg-do run }

#include "../libgomp.c/numa-test.h"

const int threads = 4;
static int alive, ran_on[threads];
static double blocks[threads][512];

struct Index
{
  int value;
  explicit Index (int value) : value (value) { ADD (alive, 1); }
  Index (const Index &other) : value (other.value) { ADD (alive, 1); }
  ~Index () { ADD (alive, -1); }
};

template <typename T>
static void
make_task (T (&block)[512], const Index &index)
{
#pragma omp task affinity(block [0:512]) firstprivate(index)
  STORE (ran_on[index.value], omp_get_thread_num ());
}

// Make a task for each block, PLACED or not, SHIFT threads on from its number.
// The threads then take one task each, in turn, from inside untied tasks.

static void
deal (bool placed, int shift)
{
  int held = 0, turn = 0;
#pragma omp parallel num_threads(threads)
#pragma omp task untied
  {
    int id = omp_get_thread_num ();
    ADD (held, 1);
    AWAIT (LOAD (held) == threads);
    for (int i = 0; id == 0 && i < threads; i++)
      {
	if (placed)
	  omp_set_task_placement (omp_task_placement_thread,
				  (i + shift) % threads);
	make_task (blocks[i], Index (i));
      }
    AWAIT (LOAD (turn) == id);
#pragma omp taskyield
    ADD (turn, 1);
    AWAIT (LOAD (turn) == threads);
  }
  for (int i = 0; i < threads; i++)
    CHECK (ran_on[i] == (i + shift) % threads);
  CHECK (alive == 0);
}

int
main ()
{
  for_each_value ("GOMP_TASK_AFFINITY", "vtime footprint");
  for (int shift = 0; shift < threads; shift++)
    {
      deal (true, shift);
      deal (false, shift);
    }
}
