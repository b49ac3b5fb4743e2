/* What the tests of light threads share.  Include numa-test.h first.  */

#include "torture.h"
#include <errno.h>
#include <mthreads.h>
#include <sys/syscall.h>

#define OK(call) CHECK ((call) == 0)
#define FAILS(call, number) \
  (merrno = 0, CHECK ((call) == -1 && merrno == (number)))
#define NO_HANDLE(call, number) \
  (merrno = 0, CHECK (!(call) && merrno == (number)))

static inline void
start_cpus (int count)
{
  alarm (280);
  OK (mthr_config (MTHR_CPUS, count));
  OK (mthr_startup ());
  CHECK (mthr_no_cpus () == count);
}

/* Run this program again for each number of CPUs in COUNTS, and start those.  */

static inline void
for_each_cpu_count (const char *counts)
{
  for_each_value ("TEST_CPUS", counts);
  for_each_wait_policy ();
  start_cpus (atoi (test_variable ("TEST_CPUS")));
}

static inline mthr_t
spawn (int mode, void (*fn) (void *), intptr_t argument)
{
  mthr_t thread = mthr_create (0, mode, fn, (void *) argument);
  CHECK (thread != NULL);
  return thread;
}

static inline int
join (mthr_t thread)
{
  int value = -1;
  OK (mthr_join (thread, &value));
  return value;
}

/* Run FN in COUNT threads with MODE, each on its number, and join them.  */

static inline void
run_threads (int count, int mode, void (*fn) (void *))
{
  mthr_t *threads = (mthr_t *) calloc (count, sizeof (mthr_t));
  for (int i = 0; i < count; i++)
    threads[i] = spawn (mode, fn, i);
  for (int i = 0; i < count; i++)
    join (threads[i]);
  free (threads);
}

/* A thread leaves the CPU that it was named for once that has stood still for 10 ms, as on a busy host.
   Return whether too little time has passed SINCE for that.  */

static inline bool
was_prompt (double since)
{
  return omp_get_wtime () - since < 0.005;
}

/* Return what tells the caller's CPU from the others.  */

static inline long
cpu_name (void)
{
  return syscall (SYS_gettid);
}
