/* Every type of lock excludes, passes data on and loses no wake-up, in every
   guise, with random delays and with four threads a CPU.  */

#include "numa-test.h"
#include "simulated-machine.h"
#include "torture.h"

enum
{
  ROUNDS = 3000
};

enum guise
{
  SIMPLE,
  HINTED,
  NESTED,
  UNNAMED,
  NAMED,
  ATOMIC,
  GUISES
};

static omp_lock_t simple[2];
static omp_nest_lock_t nested;
/* Plain data, so that only the lock orders it.  */
static volatile struct
{
  long holder, entries;
} guarded[GUISES];
/* Too wide for the processor's atomic operations.  */
static long double wide;

extern void GOMP_atomic_start (void), GOMP_atomic_end (void);

static void
hold (enum guise guise, uint64_t *state)
{
  long me = omp_get_thread_num () + 1, entries = guarded[guise].entries;
  CHECK (guarded[guise].holder == 0);
  guarded[guise].holder = me;
  random_delay (state);
  CHECK (guarded[guise].holder == me);
  guarded[guise].holder = 0;
  guarded[guise].entries = entries + 1;
}

static void
enter (enum guise guise, uint64_t *state)
{
  bool test_first = random_below (state, 3) == 0;
  if (guise == SIMPLE || guise == HINTED)
    {
      if (!test_first || !omp_test_lock (&simple[guise]))
	omp_set_lock (&simple[guise]);
      hold (guise, state);
      omp_unset_lock (&simple[guise]);
    }
  else if (guise == NESTED)
    {
      if (!test_first || !omp_test_nest_lock (&nested))
	omp_set_nest_lock (&nested);
      omp_set_nest_lock (&nested);
      CHECK (omp_test_nest_lock (&nested) == 3);
      omp_unset_nest_lock (&nested);
      omp_unset_nest_lock (&nested);
      hold (guise, state);
      omp_unset_nest_lock (&nested);
    }
  else if (guise == UNNAMED)
    {
#pragma omp critical
      hold (guise, state);
    }
  else if (guise == NAMED)
    {
#pragma omp critical(named)
      hold (NAMED, state);
    }
  else
    {
      GOMP_atomic_start ();
      hold (guise, state);
      GOMP_atomic_end ();
    }
}

static void
torture (int threads, uint64_t seed)
{
  long entries[GUISES] = { 0 };
  int rounds = ROUNDS / threads;
  omp_init_lock (&simple[SIMPLE]);
  omp_init_lock_with_hint (&simple[HINTED], omp_sync_hint_contended);
  omp_init_nest_lock (&nested);
  wide = 0;

#pragma omp parallel num_threads(threads) reduction(+ : entries[:GUISES])
  {
    uint64_t state = seed + 1000003 * omp_get_thread_num ();
    for (int round = 0; round < rounds; round++)
      {
	/* Mostly all want the same lock.  */
	enum guise guise = random_below (&state, 8)
			     ? round * GUISES / rounds
			     : (int) random_below (&state, GUISES);
	enter (guise, &state);
	entries[guise]++;
#pragma omp atomic
	wide += 1;
	random_delay (&state);
      }
  }

  CHECK (wide == rounds * threads);
  for (int guise = 0; guise < GUISES; guise++)
    {
      CHECK (guarded[guise].entries == entries[guise]);
      guarded[guise].entries = 0;
    }
  omp_destroy_lock (&simple[SIMPLE]);
  omp_destroy_lock (&simple[HINTED]);
  omp_destroy_nest_lock (&nested);
}

int
main (void)
{
  /* The cohort lock needs nodes.  */
  simulate_machine ();
  setenv ("OMP_PLACES", "threads", 1);
  for_each_value ("GOMP_LOCK_TYPE", LOCK_TYPES);
  for_each_wait_policy ();
  limit_time ();
  uint64_t seed = test_seed (1);
  torture (2, seed);
  torture (crowd (), seed);
  return 0;
}
