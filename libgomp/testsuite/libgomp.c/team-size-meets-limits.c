/* What becomes of a team that the system cannot give, or that no system could.  */
/* Needs a real machine: qemu-user ignores a limit on addresses.  */
/* { dg-do run } */

#include "numa-test.h"
#include "child-process.h"
#include <sys/resource.h>

enum
{
  ROOM = 1 << 30
};

static int
team_of (int wanted)
{
  int threads = 0;
#pragma omp parallel num_threads(wanted)
  ADD (threads, 1);
  return threads;
}

/* Leave the process about ROOM bytes of addresses.  */

static void
limit_addresses (void)
{
  long pages;
  FILE *file = fopen ("/proc/self/statm", "r");
  CHECK (file && fscanf (file, "%ld", &pages) == 1);
  rlim_t limit = pages * sysconf (_SC_PAGESIZE) + ROOM;
  CHECK (setrlimit (RLIMIT_AS, &(struct rlimit){ limit, limit }) == 0);
}

static void
shrinks_and_leaves_room (void)
{
  limit_addresses ();
  int threads = team_of (1000);
  CHECK (threads > 16 && threads < 100 && team_of (1000) <= threads + 8);
  void *volatile memory = malloc (ROOM / 4);
  CHECK (memory != NULL);
  free (memory);
}

static void
insists (void)
{
  if (getenv ("OMP_DYNAMIC") == NULL)
    omp_set_dynamic (0);
  limit_addresses ();
  team_of (1000);
}

static void
asks_for_nonsense (void)
{
  CHECK (team_of (-1) == omp_get_max_threads ());
  CHECK (team_of (1 << 30) == omp_get_max_threads ());
}

static void
takes_default (void)
{
  int threads = 0;
#pragma omp parallel
  ADD (threads, 1);
  CHECK (omp_get_max_threads () >= threads && threads <= omp_get_num_procs ());
}

static void
narrows_its_mask (void)
{
  cpu_set_t all, one;
  CHECK (sched_getaffinity (0, sizeof all, &all) == 0);
  CPU_ZERO (&one);
  CPU_SET (sched_getcpu (), &one);
  CHECK (sched_setaffinity (0, sizeof one, &one) == 0);
  CHECK (omp_get_max_threads () == 1);
  /* The program may have sized its arrays by now.  */
  CHECK (sched_setaffinity (0, sizeof all, &all) == 0);
  CHECK (team_of (omp_get_max_threads ()) == 1);
}

int
main (void)
{
  for_each_value ("TEST_CASE", "routines count dynamic");
  const char *test = test_variable ("TEST_CASE");
  if (strcmp (test, "count") == 0)
    {
      for_each_value ("OMP_NUM_THREADS", "3000000000 4294967296 4294967297,2");
      struct ending ending = run_in_child (takes_default);
      CHECK (ending.status == 0 && strstr (ending.messages, "the most is"));
      return 0;
    }
  if (strcmp (test, "dynamic") == 0)
    for_each_value ("OMP_DYNAMIC", "false");

  unsetenv ("OMP_NUM_THREADS");
  for_each_value ("OMP_STACKSIZE", "8M");
  struct ending ending = run_in_child (asks_for_nonsense);
  CHECK (ending.status == 0
	 && strstr (ending.messages, "A team of -1 threads"));
  CHECK (run_in_child (narrows_its_mask).status == 0);

  /* A sanitizer needs addresses of its own for each thread.  */
#if !defined __SANITIZE_THREAD__ && !defined __SANITIZE_ADDRESS__
  if (strcmp (test, "routines") == 0)
    {
      ending = run_in_child (shrinks_and_leaves_room);
      CHECK (ending.status == 0 && strstr (ending.messages, "instead of 1000"));
    }
  ending = run_in_child (insists);
  CHECK (WIFEXITED (ending.status) && WEXITSTATUS (ending.status) == 1);
  CHECK (strstr (ending.messages, "Thread creation failed"));
#endif
  return 0;
}
