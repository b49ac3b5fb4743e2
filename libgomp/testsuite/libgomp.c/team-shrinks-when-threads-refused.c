/* When the system refuses a thread, teams are smaller and we warn once.  They
   grow again when it relents.  */
/* { dg-additional-options "-ldl" } */

#include "numa-test.h"
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>

static int allowance;

int
pthread_create (pthread_t *thread, const pthread_attr_t *attr,
		void *(*start) (void *), void *data)
{
  if (ADD (allowance, -1) < 0)
    return EAGAIN;
  __typeof (pthread_create) *real = dlsym (RTLD_NEXT, "pthread_create");
  return real (thread, attr, start, data);
}

/* Ask for WANTED threads, when the system gives NEW more, and expect GOT.  */

static void
check_team (int wanted, int new, int got)
{
  int threads = 0, sum = 0;
  allowance = new;
#pragma omp parallel num_threads(wanted) reduction(task, + : sum)
  {
    ADD (threads, 1);
#pragma omp barrier
    CHECK (omp_get_num_threads () == got && LOAD (threads) == got);
#pragma omp for
    for (int i = 1; i <= 100; i++)
      sum += i;
  }
  CHECK (sum == 5050);
}

int
main (void)
{
  for_each_value ("OMP_THREAD_LIMIT", "8 1000");
  FILE *messages = tmpfile ();
  int saved = dup (2);
  CHECK (messages != NULL && dup2 (fileno (messages), 2) == 2);
  check_team (8, 0, 1);
  check_team (8, 2, 3);
  check_team (8, 0, 3);
  check_team (8, 5, 8);

  /* Refused threads do not count against the limit.  */
  CHECK (omp_pause_resource_all (omp_pause_soft) == 0);
  allowance = 1;
  omp_set_max_active_levels (2);
#pragma omp parallel num_threads(2)
#pragma omp masked
  {
    check_team (7, 1, 2);
    check_team (7, 5, 7);
  }

  dup2 (saved, 2);
  rewind (messages);
  int warnings = 0;
  for (char line[200]; fgets (line, sizeof line, messages);)
    warnings += strstr (line, "Thread creation failed") != NULL;
  CHECK (warnings == 1);
  return 0;
}
