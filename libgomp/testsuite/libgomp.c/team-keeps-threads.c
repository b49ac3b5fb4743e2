/* With GOMP_KEEP_THREADS, threads and their threadprivate data last through teams that shrink, grow and
   nest, until omp_pause_resource or the exit of the thread that made them.  */

#include "numa-test.h"
#include <sys/syscall.h>
#include "process-threads.h"
#include <pthread.h>

enum
{
  MOST = 12,
  OUTER = 3,
  INNER = 3
};

static int mark;
#pragma omp threadprivate(mark)

/* Check that the caller is the thread in *KNOWN, or else make it that.  */

static void
recognise (pid_t *known)
{
  if (*known == 0)
    *known = mark = (pid_t) syscall (SYS_gettid);
  CHECK (*known == syscall (SYS_gettid) && mark == *known);
}

static void *
use_teams (void *unused)
{
  pid_t outer[MOST] = { 0 }, inner[OUTER][INNER] = { 0 };
  uint64_t state = 1;
  omp_set_max_active_levels (2);
  for (int round = 0; round < 60; round++)
    {
#pragma omp parallel num_threads(round ? 1 + random_below(&state, MOST) : MOST)
      recognise (&outer[omp_get_thread_num ()]);
#pragma omp parallel num_threads(OUTER)
#pragma omp parallel num_threads(INNER - round % INNER)
      recognise (
	&inner[omp_get_ancestor_thread_num (1)][omp_get_thread_num ()]);
    }
  return unused;
}

int
main (void)
{
  for_each_value ("GOMP_KEEP_THREADS", "true");
  /* A sanitizer starts a thread of its own with the first of ours.  */
#pragma omp parallel num_threads(2)
  CHECK (omp_pause_resource_all (omp_pause_soft) != 0);
  int others = count_threads () - 2;

  for (int round = 0; round < 2; round++)
    {
      use_teams (NULL);
      CHECK (count_threads () == others + MOST + OUTER * (INNER - 1));
      CHECK (omp_pause_resource (round ? omp_pause_hard : omp_pause_soft,
				 omp_get_initial_device ())
	     == 0);
      /* The kernel lists a thread for a moment after it has been joined.  */
      AWAIT (count_threads () == others + 1);
    }

  pthread_t thread;
  CHECK (pthread_create (&thread, NULL, use_teams, NULL) == 0);
  CHECK (pthread_join (thread, NULL) == 0);
  AWAIT (count_threads () == others + 1);
  return 0;
}
