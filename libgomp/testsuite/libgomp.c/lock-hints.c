/* A lock made with any hint is a lock, and the sizes are stock libgomp's.  */

#include "numa-test.h"
#include "simulated-machine.h"
#include "torture.h"

_Static_assert(sizeof (omp_lock_t) == 4, "ABI");
_Static_assert(sizeof (omp_nest_lock_t) == 8 + sizeof (void *), "ABI");

enum
{
  /* Enough for several blocks of records.  */
  LOCKS = 100
};

static void
check_hint (omp_sync_hint_t hint)
{
  omp_lock_t locks[LOCKS];
  omp_nest_lock_t nested;
  memset (locks, 0xff, sizeof locks);
  memset (&nested, 0xff, sizeof nested);
  for (int i = 0; i < LOCKS; i++)
    omp_init_lock_with_hint (&locks[i], hint);
  omp_init_nest_lock_with_hint (&nested, hint);

  for (int i = 0; i < LOCKS; i += 2)
    CHECK (omp_test_lock (&locks[i]));
  CHECK (omp_test_nest_lock (&nested) == 1);
  CHECK (omp_test_nest_lock (&nested) == 2);
#pragma omp parallel num_threads(3)
  {
    /* Even on thread 0, this is another task than the owner.  */
    CHECK (omp_test_nest_lock (&nested) == 0);
#pragma omp for
    for (int i = 0; i < LOCKS; i++)
      {
	CHECK (omp_test_lock (&locks[i]) == i % 2);
	if (i % 2)
	  omp_unset_lock (&locks[i]);
      }
  }

  omp_unset_nest_lock (&nested);
  omp_unset_nest_lock (&nested);
  omp_destroy_nest_lock (&nested);
  for (int i = 0; i < LOCKS; i++)
    {
      if (i % 2 == 0)
	omp_unset_lock (&locks[i]);
      omp_destroy_lock (&locks[i]);
    }
}

int
main (void)
{
  simulate_machine ();
  for_each_value ("GOMP_LOCK_TYPE", LOCK_TYPES);
  for (int hint = 0; hint < 16; hint++)
    check_hint (hint);
  return 0;
}
