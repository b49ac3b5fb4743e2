/* The mutexes, conditions, semaphores and barriers of light threads, under load.  */
/* { dg-do run } */

#include "numa-test.h"
#include "light-test.h"
#include <limits.h>

enum
{
  THREADS = 24,
  ROUNDS = 200
};

static mthr_mutex_t mutex;
static mthr_cond_t cond;
static mthr_sema_t sema;
static mthr_barrier_t barrier;
static uint64_t seed;
static int announced, inside, total, values[2][THREADS];

/* Yield, work or do neither, by *STATE.  */

static void
dawdle (uint64_t *state)
{
  uint64_t kind = random_below (state, 256);
  if (kind < 64)
    mthr_yield ();
  else if (kind == 64)
    usleep (100);
}

static void
exclude (void *id)
{
  uint64_t state = seed + (intptr_t) id;
  for (int i = 0; i < ROUNDS; i++)
    {
      OK (mthr_mutex_lock (mutex));
      CHECK (inside++ == 0);
      dawdle (&state);
      total++;
      inside--;
      OK (mthr_mutex_unlock (mutex));
      dawdle (&state);
    }
}

static void
take_turns (void *id)
{
  for (int i = 0; i < ROUNDS / 10; i++)
    {
      OK (mthr_mutex_lock (mutex));
      while (total % THREADS != (intptr_t) id)
	OK (mthr_cond_wait (cond, mutex));
      total++;
      OK (mthr_mutex_unlock (mutex));
      OK (mthr_cond_broadcast (cond));
    }
}

/* Half put one in, and half take one out.  */

static void
trade (void *id)
{
  uint64_t state = seed + (intptr_t) id;
  for (int i = 0; i < ROUNDS; i++)
    {
      OK (mthr_mutex_lock (mutex));
      if ((intptr_t) id % 2)
	OK (mthr_cond_signal (cond));
      else
	while (total == 0)
	  OK (mthr_cond_wait (cond, mutex));
      total += (intptr_t) id % 2 ? 1 : -1;
      OK (mthr_mutex_unlock (mutex));
      dawdle (&state);
    }
}

static void
limit (void *id)
{
  uint64_t state = seed + (intptr_t) id;
  for (int i = 0; i < ROUNDS; i++)
    {
      if (i % 4 || mthr_sema_trywait (sema) != 0)
	OK (mthr_sema_wait (sema));
      CHECK (ADD (inside, 1) <= 3);
      dawdle (&state);
      ADD (inside, -1);
      OK (mthr_sema_post (sema));
    }
}

static void
meet (void *id)
{
  uint64_t state = seed + (intptr_t) id;
  for (int i = 1; i <= ROUNDS; i++)
    {
      values[i % 2][(intptr_t) id] = i;
      dawdle (&state);
      OK (mthr_barrier_check (barrier));
      CHECK (values[i % 2][random_below (&state, THREADS)] == i);
    }
}

/* More threads come than the barrier is for, so they pass in sixes.  */

static void
meet_in_groups (void *id)
{
  uint64_t state = seed + (intptr_t) id;
  for (int ticket; (ticket = ADD (total, 1)) <= 6 * ROUNDS; dawdle (&state))
    {
      OK (mthr_barrier_check (barrier));
      int passed = ADD (inside, 1);
      CHECK (passed <= LOAD (total) / 6 * 6);
    }
}

/* Thread 0 works alone between its checkout and its checkin.  */

static void
meet_split (void *data)
{
  int id = (int) (intptr_t) data;
  uint64_t state = seed + id;
  for (int i = 1; i <= ROUNDS; i++)
    {
      values[0][id] = i;
      OK (mthr_barrier_checkout (barrier, id));
      dawdle (&state);
      if (id == 0)
	{
	  check_hits (values[0], THREADS, i);
	  total = i;
	}
      OK (mthr_barrier_checkin (barrier, id));
      CHECK (total == i);
    }
}

/* Here it hands work out with its checkin, and collects it with its checkout.  */

static void
fork_and_join (void *data)
{
  int id = (int) (intptr_t) data;
  for (int i = 1; i <= ROUNDS; i++)
    {
      if (id == 0)
	total = i;
      OK (mthr_barrier_checkin (barrier, id));
      values[0][id] = total;
      OK (mthr_barrier_checkout (barrier, id));
      if (id == 0)
	check_hits (values[0], THREADS, i);
    }
}

static void
check (void (*fn) (void *), int expected)
{
  total = inside = 0;
  run_threads (THREADS, (int) random_below (&seed, 3), fn);
  CHECK (total == expected);
}

static void
wait_for_signal (void *unused)
{
  (void) unused;
  OK (mthr_mutex_lock (mutex));
  OK (mthr_cond_wait (cond, mutex));
  OK (mthr_mutex_unlock (mutex));
}

static void
enter_once (void *unused)
{
  (void) unused;
  ADD (inside, 1);
  OK (mthr_mutex_lock (mutex));
  OK (mthr_mutex_unlock (mutex));
}

/* A waiter that is suspended keeps no other from the mutex, which is still in use.  */

static void
check_suspended_waiter (void)
{
  mthr_t waiters[2];
  inside = 0;
  OK (mthr_mutex_lock (mutex));
  for (int i = 0; i < 2; i++)
    {
      waiters[i] = spawn (0, enter_once, 0);
      while (LOAD (inside) <= i)
	mthr_yield ();
      OK (mthr_suspend (waiters[i], 1));
    }
  OK (mthr_resume (waiters[1]));
  OK (mthr_mutex_unlock (mutex));
  join (waiters[1]);
  FAILS (mthr_delete_mutex (mutex), EBUSY);
  OK (mthr_resume (waiters[0]));
  join (waiters[0]);
}

static void
lock_and_end (void *own)
{
  OK (mthr_mutex_lock (own));
}

static void
fail_to_unlock (void *foreign)
{
  FAILS (mthr_mutex_unlock (foreign), EPERM);
}

static void
check_misuse (void)
{
  mthr_mutex_t abandoned = mthr_new_mutex ();
  join (spawn (0, lock_and_end, (intptr_t) abandoned));
  join (spawn (0, fail_to_unlock, (intptr_t) abandoned));

  FAILS (mthr_mutex_unlock (mutex), EPERM);
  FAILS (mthr_cond_wait (cond, mutex), EPERM);
  mthr_t waiter = spawn (0, wait_for_signal, 0);
  while (mthr_cond_empty (cond))
    mthr_yield ();
  FAILS (mthr_delete_cond (cond), EBUSY);
  OK (mthr_mutex_lock (mutex));
  FAILS (mthr_mutex_lock (mutex), EDEADLK);
  FAILS (mthr_delete_mutex (mutex), EBUSY);
  OK (mthr_cond_signal (cond));
  CHECK (mthr_cond_empty (cond) == 1);
  OK (mthr_mutex_unlock (mutex));
  join (waiter);

  FAILS (mthr_mutex_lock (NULL), EINVAL);
  FAILS (mthr_barrier_checkin (barrier, THREADS), EINVAL);
  FAILS (mthr_barrier_checkout (barrier, -1), EINVAL);
  NO_HANDLE (mthr_new_barrier (0), EINVAL);
  NO_HANDLE (mthr_new_sema (-1), EINVAL);
  for (int i = 0; i < 3; i++)
    OK (mthr_sema_trywait (sema));
  FAILS (mthr_sema_trywait (sema), EAGAIN);
  mthr_sema_t full = mthr_new_sema (INT_MAX);
  FAILS (mthr_sema_post (full), EOVERFLOW);
  OK (mthr_delete_sema (full));
}

static void
pass_once (void *object)
{
  OK (mthr_barrier_check (object));
}

static void
announce_and_pass (void *object)
{
  STORE (announced, 1);
  pass_once (object);
}

/* A barrier is busy while a thread waits there, and free as soon as any has passed.  */

static void
check_deletion (void)
{
  for (int round = 0; round < ROUNDS; round++)
    {
      mthr_t others[3];
      mthr_barrier_t brief = mthr_new_barrier (4);
      for (int i = 0; i < 3; i++)
	others[i] = mthr_create (
	  0, MTHR_NAMED_CPU ((round + i) % mthr_no_cpus ()), pass_once, brief);
      pass_once (brief);
      OK (mthr_delete_barrier (brief));
      for (int i = 0; i < 3; i++)
	join (others[i]);
    }

  mthr_barrier_t pair = mthr_new_barrier (2);
  mthr_t waiter = mthr_create (0, MTHR_NAMED_CPU (mthr_no_cpus () - 1),
			       announce_and_pass, pair);
  while (!LOAD (announced))
    mthr_yield ();
  /* This returns once it has given up its CPU.  */
  OK (mthr_suspend (waiter, 1));
  OK (mthr_resume (waiter));
  FAILS (mthr_delete_barrier (pair), EBUSY);
  pass_once (pair);
  join (waiter);
  OK (mthr_delete_barrier (pair));
}

int
main (void)
{
  for_each_value ("TEST_AFFINITY", "0 4");
  OK (mthr_config (MTHR_AFFINITY, atoi (test_variable ("TEST_AFFINITY"))));
  mutex = mthr_new_mutex ();
  OK (mthr_mutex_lock (mutex));
  for_each_cpu_count ("1 2 7");
  OK (mthr_mutex_unlock (mutex));
  seed = test_seed (1);
  cond = mthr_new_cond ();
  sema = mthr_new_sema (3);
  check (exclude, THREADS * ROUNDS);
  check (take_turns, THREADS * ROUNDS / 10);
  check (trade, 0);
  check (limit, 0);

  barrier = mthr_new_barrier (6);
  check (meet_in_groups, 6 * ROUNDS + THREADS);
  OK (mthr_delete_barrier (barrier));
  barrier = mthr_new_barrier (THREADS);
  check (meet, 0);
  check (meet_split, ROUNDS);
  check (fork_and_join, ROUNDS);

  check_deletion ();
  check_suspended_waiter ();
  check_misuse ();
  OK (mthr_delete_barrier (barrier));
  OK (mthr_delete_sema (sema));
  OK (mthr_delete_cond (cond));
  OK (mthr_delete_mutex (mutex));
  return 0;
}
