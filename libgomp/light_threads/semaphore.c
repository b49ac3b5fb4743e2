/* The semaphores of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A post goes straight to the first waiter, so waiters are served in order.  */

#include "light_threads/wait_list.h"
#include <limits.h>

struct mthr_sema
{
  struct gomp_wait_list list;
  int value;
};

mthr_sema_t
mthr_new_sema (int value)
{
  struct mthr_sema *sema = NULL;
  if (value < 0)
    gomp_light_fail (EINVAL, "a semaphore's value cannot be negative");
  else if ((sema = gomp_light_new (sizeof *sema)))
    sema->value = value;
  return sema;
}

int
mthr_delete_sema (mthr_sema_t sema)
{
  return gomp_light_delete ((struct gomp_wait_list *) sema);
}

/* Take one from SEMA and return true, or else leave its list locked.  */

static inline bool
take (struct mthr_sema *sema)
{
  gomp_light_lock (&sema->list.lock);
  if (sema->value == 0)
    return false;
  sema->value--;
  gomp_spin_unlock (&sema->list.lock);
  return true;
}

int
mthr_sema_wait (mthr_sema_t sema)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (gomp_unlikely (cpu == NULL))
    return gomp_light_refuse ();
  if (gomp_unlikely (sema == NULL))
    return gomp_light_no_object ();
  if (!take (sema))
    gomp_wait_in (cpu, &sema->list);
  gomp_comes_after (sema);
  return 0;
}

int
mthr_sema_trywait (mthr_sema_t sema)
{
  if (gomp_unlikely (sema == NULL))
    return gomp_light_no_object ();
  if (take (sema))
    {
      gomp_comes_after (sema);
      return 0;
    }
  gomp_spin_unlock (&sema->list.lock);
  return gomp_light_fail (EAGAIN, "the semaphore's value is zero");
}

int
mthr_sema_post (mthr_sema_t sema)
{
  if (gomp_unlikely (sema == NULL))
    return gomp_light_no_object ();
  gomp_comes_before (sema);
  gomp_light_lock (&sema->list.lock);
  bool full = sema->value == INT_MAX;
  sema->value += sema->list.first == NULL && !full;
  gomp_unlock_and_wake (&sema->list, false);
  return full ? gomp_light_fail (EOVERFLOW, "the semaphore's value is INT_MAX")
	      : 0;
}
