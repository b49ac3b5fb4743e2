/* Threads start teams, nest, pause and exit while their workers retire and change crews.
   Teams stay whole, threadprivate data lasts, and no thread is left.  */
/* { dg-additional-options "-ldl" } */

#include "numa-test.h"
#include "process-threads.h"
#include <dlfcn.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <time.h>

static int mark, hastened;
#pragma omp threadprivate(mark)

/* Cut a worker's idle second to 0.1 ms.  */

long
syscall (long number, ...)
{
  static const struct timespec brief = { 0, 100000 };
  long args[6];
  va_list list;
  va_start (list, number);
  for (int i = 0; i < 6; i++)
    args[i] = va_arg (list, long);
  va_end (list);

  if (number == SYS_futex && (int) args[1] == FUTEX_WAIT_PRIVATE && args[3]
      && ((struct timespec *) args[3])->tv_sec == 1)
    {
      args[3] = (long) &brief;
      ADD (hastened, 1);
    }
  __typeof (syscall) *real = dlsym (RTLD_NEXT, "syscall");
  return real (number, args[0], args[1], args[2], args[3], args[4], args[5]);
}

static void
nest (int depth, uint64_t seed)
{
  int wanted = 1 + (int) random_below (&seed, 4), size = 0, came = 0;
#pragma omp parallel num_threads(wanted) reduction(+ : came)
  {
    uint64_t state = seed + omp_get_thread_num ();
    came++;
#pragma omp masked
    size = omp_get_num_threads ();
    if (depth > 0 && random_below (&state, 8) == 0)
#pragma omp task
      nest (depth - 1, state);
    if (depth > 0 && random_below (&state, 2))
      nest (depth - 1, state);
    if (random_below (&state, 8) == 0)
      usleep (random_below (&state, 300));
  }
  CHECK (came == size);
}

static void *
serve (void *data)
{
  uint64_t *state = data;
  omp_set_max_active_levels (3);
  for (int round = 0; round < 10; round++)
    {
      int size = 2 + (int) random_below (state, 5);
#pragma omp parallel num_threads(size)
      mark = round + omp_get_thread_num ();
      usleep (random_below (state, 400));
#pragma omp parallel num_threads(size)
      CHECK (mark == round + omp_get_thread_num ());
      nest (2, random_bits (state));
      if (random_below (state, 16) == 0)
	CHECK (omp_pause_resource_all (omp_pause_soft) == 0);
    }
  return NULL;
}

int
main (void)
{
  for_each_value ("OMP_THREAD_LIMIT", "6 1000");
  for_each_value ("OMP_WAIT_POLICY", "passive");
  uint64_t seed = test_seed (1), states[2] = { seed, ~seed };
#pragma omp parallel num_threads(2)
  sched_yield ();
  int before = count_threads ();

  for (int round = 0; round < 20; round++)
    {
      pthread_t threads[2];
      for (int i = 0; i < 2; i++)
	CHECK (pthread_create (&threads[i], NULL, serve, &states[i]) == 0);
      for (int i = 0; i < 2; i++)
	CHECK (pthread_join (threads[i], NULL) == 0);
    }
  AWAIT (count_threads () == before);
  CHECK (LOAD (hastened) > 0);
  return 0;
}
