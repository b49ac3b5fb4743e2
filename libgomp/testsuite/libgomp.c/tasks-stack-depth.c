/* Recursion through tasks takes no more stack than with stock libgomp, and
   chains of tasks that stock runs one after another do not pile up.  */
/* { dg-do run } */

#include "numa-test.h"

enum
{
  LEVELS = 300,
  /* What a level of each recursion takes with stock libgomp 12 on x86-64.  */
  STOCK_TASK = 490,
  STOCK_TASKLOOP = 600,
  BIG_FRAME = 1 << 16,
  MOST_STACKS = 257
};

#if defined __x86_64__ && defined __OPTIMIZE__ && !defined __SANITIZE_THREAD__ \
  && !defined __SANITIZE_ADDRESS__
#define SLACK 1
#else
#define SLACK 4
#endif

enum way
{
  DEFERRED,
  UNDEFERRED,
  DEPEND,
  UNDEFERRED_DEPEND,
  PRIORITY,
  TASKGROUP,
  TASKWAIT_DEPEND,
  CONSTRUCTED,
  TASKLOOP,
  UNDEFERRED_TASKLOOP,
  WAYS
};

static enum way way;
static uintptr_t lowest;
static long visits;

static __attribute__ ((noinline)) void
visit (void)
{
  uintptr_t here = (uintptr_t) __builtin_frame_address (0);
  lowest = here < lowest ? here : lowest;
  visits++;
}

static __attribute__ ((noinline)) void
recurse (int left)
{
  visit ();
  if (left == 0)
    return;
  if (way == DEFERRED || way == UNDEFERRED)
#pragma omp task if (way == DEFERRED)
    recurse (left - 1);
  else if (way == DEPEND || way == UNDEFERRED_DEPEND || way == TASKWAIT_DEPEND)
#pragma omp task depend(inout : way) if (way != UNDEFERRED_DEPEND)
    recurse (left - 1);
  else if (way == PRIORITY)
#pragma omp task priority(1)
    recurse (left - 1);
  else if (way == TASKGROUP)
#pragma omp taskgroup
#pragma omp task
    recurse (left - 1);
  else if (way == CONSTRUCTED)
    {
      int next[way - CONSTRUCTED + 1];
      next[0] = left - 1;
#pragma omp task firstprivate(next) if (0)
      recurse (next[0]);
    }
  else
#pragma omp taskloop if (way == TASKLOOP)
    for (int i = 0; i < 1; i++)
      recurse (left - 1);

  if (way == TASKWAIT_DEPEND)
    {
#pragma omp taskwait depend(in : way)
    }
#pragma omp taskwait
}

static void
check_recursion (void)
{
  for (way = DEFERRED; way < WAYS; way++)
    {
      uintptr_t top = lowest = (uintptr_t) __builtin_frame_address (0);
      visits = 0;
      recurse (LEVELS);
      size_t level = (top - lowest) / LEVELS;
      printf ("way %d: %zu bytes a level\n", way, level);
      CHECK (visits == LEVELS + 1);
      CHECK (level
	     <= SLACK * (way < CONSTRUCTED ? STOCK_TASK : STOCK_TASKLOOP));
    }
}

/* Make the next of LEFT tasks, and yield.  That starts it on another stack.  One that
   went deep would count here as several.  */

static void
yielding_relay (int left)
{
  static uintptr_t stacks[MOST_STACKS];
  uintptr_t here = (uintptr_t) __builtin_frame_address (0);
  int i = 0;
  while (stacks[i] && stacks[i] - here + BIG_FRAME > 2 * BIG_FRAME)
    CHECK (++i < MOST_STACKS);
  stacks[i] = stacks[i] ?: here;
  ADD (visits, 1);
  if (left > 0)
#pragma omp task
    yielding_relay (left - 1);
#pragma omp taskyield
}

/* Make the next of LEFT tasks from a large frame.  */

static __attribute__ ((noinline)) void
heavy_relay (int left)
{
  char frame[BIG_FRAME];
  __asm__ volatile("" : : "r"(frame) : "memory");
  visit ();
  if (left > 0)
#pragma omp task
    heavy_relay (left - 1);
}

/* Make the next of LEFT tasks from a taskloop.  */

static void
looping_relay (int left)
{
  visit ();
  if (left > 0)
#pragma omp taskloop nogroup num_tasks(4)
    for (int i = 0; i < 4; i++)
      if (i == 0)
	looping_relay (left - 1);
}

/* Check that RELAY of LENGTH takes under BYTES of stack, behind a few queued tasks.  */

static void
check_relay (void (*relay) (int), int length, size_t bytes)
{
  uintptr_t top = lowest = (uintptr_t) __builtin_frame_address (0);
  visits = 0;
#pragma omp parallel num_threads(1)
  {
    for (int i = 0; i < 10; i++)
#pragma omp task
      visit ();
#pragma omp task
    relay (length);
  }
  CHECK (visits == length + 11);
  CHECK (top - lowest < bytes);
}

int
main (void)
{
  for_each_value ("OMP_MAX_TASK_PRIORITY", "1");
  for_each_value ("OMP_CANCELLATION", "false true");
  check_relay (yielding_relay, 20000, 4 * BIG_FRAME);
  check_relay (heavy_relay, 100, 4 * BIG_FRAME);
  /* This one fills the deque, and may then nest for 2 MiB.  */
  check_relay (looping_relay, 100000, (2 << 20) + BIG_FRAME);
  check_recursion ();
#pragma omp parallel num_threads(1)
  check_recursion ();
  return 0;
}
