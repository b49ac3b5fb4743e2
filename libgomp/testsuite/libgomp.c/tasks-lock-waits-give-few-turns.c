/* A task that waits for a critical section gives turns to parked tasks only if the holder
   may need one of them.  The waiter may hold a lock that the library knows nothing of,
   as Fortran does within a WRITE statement.  */
/* { dg-do run } */

#include "numa-test.h"
#include "torture.h"

#define YIELD_UNTIL(condition)  \
  while (!(condition))          \
    {                           \
      _Pragma ("omp taskyield") \
    }

static int held, waits, entered, turns;
/* This is fulfilled in the first turn, if there is one.  */
static omp_event_handle_t first_turn;
static int has_event;

static void
reset (void)
{
  held = waits = entered = turns = has_event = 0;
}

/* Once another thread is in the critical section, wait for it in an untied task, beside
   a parked one that counts its turns in that wait.  */

static void
wait_beside_parked (void)
{
  AWAIT (LOAD (held));
#pragma omp task untied
  {
    STORE (waits, 1);
#pragma omp critical
    STORE (entered, 1);
  }
  YIELD_UNTIL (LOAD (waits));
  for (; !LOAD (entered); ADD (turns, 1))
    {
      if (turns == 0 && LOAD (has_event))
	omp_fulfill_event (first_turn);
#pragma omp taskyield
    }
}

/* The holder will end by itself, whatever others did before it.  */

static void
check_holder_works (void)
{
  double held_for = 0;
  reset ();
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 0)
    wait_beside_parked ();
  else
    {
      double began = omp_get_wtime ();
#pragma omp critical
      {
	STORE (held, 1);
	AWAIT (LOAD (waits));
	usleep (50000);
      }
      AWAIT (LOAD (entered));
      held_for = omp_get_wtime () - began;
    }
  /* After a second, a turn is the lesser risk.  */
  CHECK (turns == 0 || held_for >= 0.9);
}

enum manner
{
  SPINS,
  YIELDS,
  YIELDS_IN_REGION,
  WAITS_FOR_EVENT
};

/* The holder waits for the parked task in some MANNER.  */

static void
check_holder_needs_parked (enum manner manner)
{
  reset ();
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 0)
    wait_beside_parked ();
  else
#pragma omp critical
    {
      if (manner == WAITS_FOR_EVENT)
	{
	  omp_event_handle_t event;
#pragma omp task detach(event)
	  sched_yield ();
	  first_turn = event;
	  STORE (has_event, 1);
	  STORE (held, 1);
#pragma omp taskwait
	}
      STORE (held, 1);
      AWAIT (LOAD (waits));
      if (manner == YIELDS)
	YIELD_UNTIL (LOAD (turns) > 0);
      if (manner == YIELDS_IN_REGION)
#pragma omp parallel num_threads(1)
	YIELD_UNTIL (LOAD (turns) > 0);
      AWAIT (LOAD (turns) > 0);
    }
  CHECK (entered);
}

/* The holder is parked from within a region of its own.  If a waiter overlooked that, each
   round would stall for a second, and the alarm would go off.  */

static void
check_holder_is_in_region (void)
{
  enum
  {
    ROUNDS = 1000
  };
  int entries = 0;
#pragma omp parallel num_threads(1)
  for (int i = 0; i < ROUNDS; i++)
    {
#pragma omp task
#pragma omp parallel num_threads(1)
#pragma omp critical
      {
#pragma omp taskyield
	entries++;
      }
#pragma omp taskyield
#pragma omp critical
      entries++;
#pragma omp taskwait
    }
  CHECK (entries == 2 * ROUNDS);
}

int
main (void)
{
  for_each_value ("GOMP_LOCK_TYPE", "futex ticket");
  alarm (280);
  check_holder_needs_parked (SPINS);
  /* If one of these stalled as that does, the alarm would go off.  */
  for (int i = 0; i < 300; i++)
    for (enum manner manner = YIELDS; manner <= WAITS_FOR_EVENT; manner++)
      check_holder_needs_parked (manner);
  check_holder_works ();
  check_holder_is_in_region ();
  return 0;
}
