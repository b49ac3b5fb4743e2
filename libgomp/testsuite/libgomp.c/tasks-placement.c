/* A task runs where omp_set_task_placement or its data puts it if that thread
   is free, and on an idle thread if not.  */
/* { dg-do run } */

#include "numa-test.h"
#include "simulated-machine.h"

enum
{
  THREADS = 8,
  /* With OMP_PLACES=numa_domains, consecutive threads share each node.  */
  THREADS_PER_NODE = 2
};

static int ran_on[THREADS], turn;

static void
record (int index)
{
  STORE (ran_on[index], omp_get_thread_num ());
}

/* Have the threads, in the order of their numbers from FIRST, each run one task
   while the others are busy.  A thread looks at what is placed on it before it
   steals, so no timing can change what it gets.  */

static void
take_turns (int first)
{
  int mine = (omp_get_thread_num () - first + THREADS) % THREADS;
  AWAIT (LOAD (turn) == 1 + mine);
#pragma omp taskyield
  ADD (turn, 1);
  AWAIT (LOAD (turn) == 1 + THREADS);
}

/* Run MAKE on one thread, and then let each thread take one of its tasks.  The
   threads are held in untied tasks, from which they may run any other.  */

static void
deal (void (*make) (void), int first)
{
  int held = 0;
  turn = 0;
#pragma omp parallel num_threads(THREADS)
  {
#pragma omp task untied
    {
      ADD (held, 1);
      AWAIT (LOAD (held) == THREADS);
      if (omp_get_thread_num () == 0)
	{
	  make ();
	  STORE (turn, 1);
	}
      take_turns (first);
    }
  }
}

static void
make_on_threads (void)
{
  for (int i = 0; i < THREADS; i++)
    {
      if (i == 0)
	omp_set_task_placement (omp_task_placement_this_thread, -1);
      else
	omp_set_task_placement (omp_task_placement_thread, i);
#pragma omp task
      record (i);
    }
}

static void
make_on_nodes (void)
{
  for (int i = 0; i < THREADS; i++)
    {
      if (i < THREADS_PER_NODE)
	omp_set_task_placement (omp_task_placement_this_node, -1);
      else
	omp_set_task_placement (omp_task_placement_node, i / THREADS_PER_NODE);
#pragma omp task
      record (i);
    }
}

static char blocks[THREADS][4096] __attribute__ ((unused));

static void
make_first_touches (void)
{
  for (int i = 0; i < THREADS; i++)
    {
      omp_set_task_placement (omp_task_placement_thread, i);
#pragma omp task affinity(blocks[i] [0:4096]) depend(out : blocks[i][0])
      record (i);
    }
}

static void
make_with_depend (void)
{
  for (int i = 0; i < THREADS; i++)
#pragma omp task depend(inout : blocks[i][0])
    record (i);
}

/* Only our compiler passes the clause on, so make its call.  */
extern void GOMP_task_affinity (const void *, size_t);

static void
make_with_affinity (void)
{
  for (int i = 0; i < THREADS; i++)
    {
      GOMP_task_affinity (blocks[i], sizeof blocks[i]);
#pragma omp task
      record (i);
    }
}

/* Return how many of the tasks of MAKE run on their own GRAIN of threads.  */

static int
count_at_home (void (*make) (void), int grain)
{
  int count = 0;
  deal (make, 3);
  for (int i = 0; i < THREADS; i++)
    count += ran_on[i] / grain == i / grain;
  return count;
}

/* A task placed by WHERE and ID runs though only the thread RUNNER is free.  */

static void
check_override (omp_task_placement_t where, int id, int runner)
{
  int ran = -1;
#pragma omp parallel num_threads(THREADS)
  {
    if (omp_get_thread_num () == 0)
      {
	omp_set_task_placement (where, id);
#pragma omp task
	STORE (ran, omp_get_thread_num ());
      }
    if (omp_get_thread_num () != runner)
      AWAIT (LOAD (ran) >= 0);
  }
  CHECK (ran == runner);
}

int
main (void)
{
  simulate_machine ();
  for_each_value ("OMP_PLACES", "numa_domains");
  for_each_value ("OMP_PROC_BIND", "close");
  for_each_value ("OMP_WAIT_POLICY", "active passive");
  for_each_value ("GOMP_TASK_AFFINITY", "none vtime footprint");
  bool follows = strcmp (test_variable ("GOMP_TASK_AFFINITY"), "none") != 0;

  CHECK (count_at_home (make_on_threads, 1) == THREADS);
  CHECK (count_at_home (make_on_nodes, THREADS_PER_NODE) == THREADS);
  CHECK (count_at_home (make_first_touches, 1) == THREADS);
  CHECK ((count_at_home (make_with_affinity, 1) == THREADS) == follows);
  CHECK ((count_at_home (make_with_depend, 1) == THREADS) == follows);

  for (int runner = 1; runner < THREADS; runner++)
    {
      check_override (omp_task_placement_this_thread, 0, runner);
      check_override (omp_task_placement_thread, 5, runner);
      check_override (omp_task_placement_this_node, 0, runner);
      check_override (omp_task_placement_node, 3, runner);
    }
  return 0;
}
