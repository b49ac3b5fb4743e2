/* Light threads are made, suspended, moved and joined, and misuse gets an error.  */
/* { dg-do run } */

#include "numa-test.h"
#include "light-test.h"
#include <pthread.h>

static int count, stop;
static long names[8];

static __attribute__ ((noinline)) void
leave (int value)
{
  mthr_exit (value);
}

static void
exit_if_odd (void *number)
{
  CHECK (merrno == 0);
  merrno = EDOM;
  mthr_yield ();
  CHECK (merrno == EDOM);
  ADD (count, 1);
  if ((intptr_t) number % 2)
    leave ((int) (intptr_t) number);
}

static void
check_modes (void)
{
  const int modes[] = { MTHR_CPU_LOCAL, MTHR_NODE_LOCAL, MTHR_SC_GLOBAL,
			MTHR_NAMED_CPU (mthr_no_cpus () - 1) };
  mthr_t threads[200];
  for (int i = 0; i < 200; i++)
    {
      threads[i] = mthr_create (i % 3 * 40000, modes[i / 2 % 4], exit_if_odd,
				(void *) (intptr_t) i);
      spawn (modes[i % 4] | MTHR_DETACHED, exit_if_odd, i / 4);
    }
  for (int i = 0; i < 200; i++)
    CHECK (join (threads[i]) == i % 2 * i);
  while (LOAD (count) < 400)
    mthr_yield ();
}

/* Breadth first, this would need more stacks than a process may have.  */

static void
fibonacci (void *data)
{
  intptr_t n = (intptr_t) data;
  if (n < 2)
    mthr_exit ((int) n);
  mthr_t first = spawn (0, fibonacci, n - 1),
	 second = spawn (0, fibonacci, n - 2);
  mthr_exit (join (first) + join (second));
}

static void
note_cpu (void *index)
{
  STORE (names[(intptr_t) index], cpu_name ());
}

static bool
notes_promptly (int cpu)
{
  double began = omp_get_wtime ();
  join (spawn (MTHR_NAMED_CPU (cpu), note_cpu, cpu));
  return was_prompt (began);
}

/* Keep a CPU until it is told to stop.  */

static void
occupy (void *unused)
{
  (void) unused;
  ADD (count, 1);
  AWAIT (LOAD (stop));
}

static void
check_places (void)
{
  int cpus = mthr_no_cpus ();
  for (int i = 0; i < cpus; i++)
    {
      AWAIT (notes_promptly (i));
      for (int j = 0; j < i; j++)
	CHECK (names[j] != names[i]);
    }
  CHECK (names[0] == cpu_name ());

  mthr_t others[8];
  count = stop = 0;
  for (int i = 1; i < cpus; i++)
    others[i] = spawn (MTHR_NAMED_CPU (i), occupy, 0);
  AWAIT (LOAD (count) == cpus - 1);
  mthr_t moved = spawn (MTHR_NAMED_CPU (cpus - 1), note_cpu, 1);
  OK (mthr_prefetch_thread (moved));
  join (moved);
  CHECK (names[1] == cpu_name ());
  STORE (stop, 1);
  for (int i = 1; i < cpus; i++)
    {
      FAILS (mthr_prefetch_thread (others[i]), EBUSY);
      join (others[i]);
    }
}

static void
tick (void *unused)
{
  (void) unused;
  for (; !LOAD (stop); mthr_yield ())
    ADD (count, 1);
}

static void
suspend_self (void *unused)
{
  (void) unused;
  for (int i = 0; i < 1000; i++)
    {
      OK (mthr_suspend (mthr_self (), i % 2));
      CHECK (LOAD (count) > i);
    }
}

static void
check_stands_still (void)
{
  int before = LOAD (count);
  for (int i = 0; i < 20; i++)
    mthr_yield ();
  usleep (100);
  CHECK (LOAD (count) == before);
}

static void
check_suspension (void)
{
  count = stop = 0;
  mthr_t thread = spawn (MTHR_SC_GLOBAL, tick, 0);
  for (int round = 0; round < 100; round++)
    {
      OK (mthr_suspend (thread, 1));
      check_stands_still ();
      OK (mthr_suspend (thread, 0));
      OK (mthr_resume (thread));
      check_stands_still ();
      /* The second cancels the suspension that follows it.  */
      OK (mthr_resume (thread));
      OK (mthr_resume (thread));
      OK (mthr_suspend (thread, 1));
      for (int before = LOAD (count); LOAD (count) < before + 3;)
	mthr_yield ();
    }
  STORE (stop, 1);
  join (thread);

  count = 0;
  thread = spawn (MTHR_NAMED_CPU (mthr_no_cpus () - 1), suspend_self, 0);
  for (int i = 0; i < 1000; i++)
    {
      ADD (count, 1);
      OK (mthr_resume (thread));
      if (i % 3)
	mthr_yield ();
    }
  join (thread);
}

static void
wait_on (void *sema)
{
  OK (mthr_sema_wait (sema));
}

static void
post_to (void *sema)
{
  OK (mthr_sema_post (sema));
}

static void *
outsider (void *sema)
{
  FAILS (mthr_sema_wait (sema), EPERM);
  FAILS (mthr_yield (), EPERM);
  NO_HANDLE (mthr_self (), EPERM);
  /* By now no light thread can run, but that is no deadlock.  */
  usleep (150000);
  post_to (sema);
  usleep (20000);
  spawn (MTHR_DETACHED, post_to, (intptr_t) sema);
  return NULL;
}

static void
check_misuse_and_outsiders (void)
{
  mthr_sema_t sema = mthr_new_sema (0);
  FAILS (mthr_startup (), EBUSY);
  FAILS (mthr_config (MTHR_CPUS, 1), EBUSY);
  NO_HANDLE (mthr_create (0, 0, NULL, NULL), EINVAL);
  NO_HANDLE (mthr_create (-1, 0, tick, NULL), EINVAL);
  NO_HANDLE (mthr_create (0, 3, tick, NULL), EINVAL);
  NO_HANDLE (mthr_create (0, MTHR_NAMED_CPU (-1), tick, NULL), EINVAL);
  NO_HANDLE (mthr_create (0, MTHR_NAMED_CPU (mthr_no_cpus ()), tick, NULL),
	     EINVAL);
  FAILS (mthr_join (mthr_self (), NULL), EDEADLK);
  FAILS (mthr_join (NULL, NULL), EINVAL);
  FAILS (mthr_join (spawn (MTHR_DETACHED, wait_on, (intptr_t) sema), NULL),
	 EINVAL);
  post_to (sema);

  sema = mthr_new_sema (0);
  pthread_t thread;
  OK (pthread_create (&thread, NULL, outsider, sema));
  wait_on (sema);
  wait_on (sema);
  OK (pthread_join (thread, NULL));
}

int
main (void)
{
  NO_HANDLE (mthr_create (0, 0, tick, NULL), EPERM);
  for_each_cpu_count ("1 2 5");
  check_places ();
  count = 0;
  check_modes ();
#ifdef __SANITIZE_THREAD__
  CHECK (join (spawn (0, fibonacci, 12)) == 144);
#else
  CHECK (join (spawn (0, fibonacci, 25)) == 75025);
#endif
  check_suspension ();
  check_misuse_and_outsiders ();
  return 0;
}
