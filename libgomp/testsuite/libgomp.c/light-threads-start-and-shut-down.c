/* The options of light threads, their memory, and the ways in which their program ends.  */
/* { dg-do run } */

#include "numa-test.h"
#include "child-process.h"
#include "light-test.h"
#include <malloc.h>
#include <signal.h>
#include <sys/resource.h>

static mthr_sema_t sema;
static int count;

static void
read_flags (void)
{
  char *argv[] = { "test", "--mthr-cpus=3", "file", "--mthr-stack-size=64k",
		   "--",   "--mthr-cpus=9", NULL };
  char *bad[] = { "test", "--mthr-cpus=7", "--mthr-affinity=warm", NULL };
  int argc = 6, bad_argc = 3;
  OK (mthr_config_v (&argc, argv));
  CHECK (argc == 4 && strcmp (argv[1], "file") == 0
	 && strcmp (argv[2], "--") == 0 && argv[4] == NULL);
  FAILS (mthr_config_v (&bad_argc, bad), EINVAL);
  merror ("test");
  CHECK (bad_argc == 3);
  FAILS (mthr_config (MTHR_CPUS, -1), EINVAL);
  FAILS (mthr_config (0, 1), EINVAL);
#pragma omp parallel num_threads(2)
  FAILS (mthr_startup (), EBUSY);
  OK (mthr_startup ());
  CHECK (mthr_no_cpus () == 3);
}

static void
say_goodbye (void)
{
  fprintf (stderr, "goodbye %d\n", LOAD (count));
}

static void
begin (void)
{
  CHECK (mthr_set_shutdownhandler (abort) == NULL);
  CHECK (mthr_set_shutdownhandler (say_goodbye) == abort);
  start_cpus (3);
  sema = mthr_new_sema (0);
}

static void
wait_and_count (void *unused)
{
  (void) unused;
  OK (mthr_sema_wait (sema));
  ADD (count, 1);
}

static void
exits (void)
{
  begin ();
  spawn (0, wait_and_count, 0);
  exit (4);
}

static void
first_exits_first (void)
{
  begin ();
  for (int i = 0; i < 9; i++)
    {
      spawn (MTHR_NAMED_CPU (i % 3), wait_and_count, 0);
      OK (mthr_sema_post (sema));
    }
  mthr_exit (5);
}

static void
deadlocks (void)
{
  /* The workers of a larger team are no reason to wait.  */
#pragma omp parallel num_threads(5)
  ADD (count, 0);
  begin ();
  run_threads (4, MTHR_SC_GLOBAL, wait_and_count);
}

static __attribute__ ((noinline)) int
descend (long kib)
{
  volatile char frame[1000];
  frame[0] = 1;
  return kib > 0 ? descend (kib - 1) + frame[0] : 0;
}

static void
use_stack (void *kib)
{
  descend ((intptr_t) kib);
}

static void
overflows (void)
{
  start_cpus (1);
  join (mthr_create (1 << 20, 0, use_stack, (void *) 950));
  join (mthr_create (128 << 10, 0, use_stack, (void *) 300));
}

static size_t
heap (void)
{
  /* NOLINTNEXTLINE(clang-diagnostic-deprecated-declarations) */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  struct mallinfo info = mallinfo ();
  return (size_t) info.arena + info.hblkhd;
}

static void
yield_and_count (void *unused)
{
  (void) unused;
  mthr_yield ();
  count++;
}

/* Threads take no stack until they start, and wait for one if there is none.  */

static void
many_threads (void)
{
  enum
  {
    THREADS = 100000
  };
  start_cpus (1);
  size_t before = heap ();
  for (int i = 0; i < THREADS; i++)
    spawn (MTHR_DETACHED, yield_and_count, 0);
  CHECK (heap () - before < 256 * THREADS);
  setrlimit (RLIMIT_AS, &(struct rlimit){ 2000L << 20, 2000L << 20 });
  while (count < THREADS)
    mthr_yield ();
}

static void
has_no_stacks (void)
{
  begin ();
  setrlimit (RLIMIT_AS, &(struct rlimit){ 2000L << 20, 2000L << 20 });
  run_threads (2000, 0, wait_and_count);
}

static void
check_exit (void (*fn) (void), int status, const char *message)
{
  struct ending ending = run_in_child (fn);
  CHECK (WIFEXITED (ending.status) && WEXITSTATUS (ending.status) == status);
  const char *found = strstr (ending.messages, message);
  CHECK (found && (*message == '\0' || !strstr (found + 1, message)));
}

int
main (void)
{
  check_exit (read_flags, 0,
	      "test: '--mthr-affinity=warm': --mthr-affinity= takes vtime,");
  check_exit (exits, 4, "goodbye 0");
  check_exit (first_exits_first, 5, "goodbye 9");
  struct ending ending = run_in_child (overflows);
  CHECK (WIFSIGNALED (ending.status) && WTERMSIG (ending.status) == SIGSEGV);
  CHECK (strstr (ending.messages, "stack of 128 KiB; give mthr_create"));

  /* An emulator has threads of its own, and does not limit addresses.  */
  if (emulator ())
    return 0;
  check_exit (deadlocks, 1, "(5) is waiting or suspended\ngoodbye 0");
  check_exit (many_threads, 0, "");
  check_exit (has_no_stacks, 1, "have no stack");
  return 0;
}
