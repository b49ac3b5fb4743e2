/* A worker's overflow is reported, and no other fault is.  Either then goes on as it
   would have.  The program's handlers have room on the signal stack, which ends in a
   guard.  An unlimited stack gives workers no less than the usual.  */
/* { dg-do run } */

#include "numa-test.h"
#include "child-process.h"
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

static char *page;

static int
descend (int depth)
{
  volatile char frame[1000] = { 1 };
  return depth ? descend (depth - 1) + frame[0] : 0;
}

static void
overflow (void)
{
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    descend (1 << 30);
}

static void
touch_page (void)
{
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    *(volatile char *) page = 1;
}

static void
send_signal (void)
{
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    raise (SIGSEGV);
}

static void
open_page (int number)
{
  (void) number;
  /* NOLINTNEXTLINE(bugprone-signal-handler): it is a bare system call.  */
  mprotect (page, 1, PROT_READ | PROT_WRITE);
}

static void
recover (void)
{
  signal (SIGSEGV, open_page);
  for (int round = 0; round < 3; round++)
    {
      mprotect (page, 1, PROT_NONE);
      touch_page ();
    }
}

static void (*earlier) (int);

static void
pass_on (int number)
{
  earlier (number);
}

static void
recover_by_chain (void)
{
  signal (SIGSEGV, open_page);
#pragma omp parallel num_threads(2)
  sched_yield ();
  earlier = signal (SIGSEGV, pass_on);
  touch_page ();
}

static void
leave (int number)
{
  _exit (number);
}

static void
overflow_with_handler (void)
{
  sigaction (SIGSEGV,
	     &(struct sigaction){ .sa_handler = leave, .sa_flags = SA_ONSTACK },
	     NULL);
  overflow ();
}

static void
send_after_saving (void)
{
#pragma omp parallel num_threads(2)
  sched_yield ();
  signal (SIGSEGV, signal (SIGSEGV, SIG_IGN));
  raise (SIGSEGV);
}

static int handler_depth;

static void
use_stack (int number)
{
  (void) number;
  descend (handler_depth);
}

/* Have a worker run a handler of about KIB on its signal stack, beside memory in use.  */

static void
handle_with (int kib)
{
  char *blocks[100];
  for (int i = 0; i < 100; i++)
    blocks[i] = memset (malloc (50000), 7, 50000);
  handler_depth = kib;
  sigaction (
    SIGUSR1,
    &(struct sigaction){ .sa_handler = use_stack, .sa_flags = SA_ONSTACK },
    NULL);
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    raise (SIGUSR1);
  for (int i = 0; i < 100; i++)
    for (int j = 0; j < 50000; j++)
      CHECK (((volatile char *) blocks[i])[j] == 7);
}

static void
large_handler (void)
{
  handle_with (500);
}

static void
too_large_handler (void)
{
  handle_with (2000);
}

/* Check that FN ends with STATUS, and that an overflow is REPORTED or not.  */

static void
check (void (*fn) (void), int status, bool reported)
{
  struct ending ending = run_in_child (fn);
  CHECK ((ending.status & ~WCOREFLAG) == status);
  CHECK ((strstr (ending.messages, "OMP_STACKSIZE") != NULL) == reported);
}

int
main (void)
{
  struct rlimit limit;
  CHECK (setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 }) == 0);
  CHECK (getrlimit (RLIMIT_STACK, &limit) == 0);
  if (limit.rlim_max == RLIM_INFINITY)
    CHECK (
      setrlimit (RLIMIT_STACK, &(struct rlimit){ RLIM_INFINITY, RLIM_INFINITY })
      == 0);
  for_each_value ("TEST_RUN", "again");

  /* A sanitizer reports faults itself.  */
#if !defined __SANITIZE_THREAD__ && !defined __SANITIZE_ADDRESS__
  page = mmap (NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  check (overflow, SIGSEGV, true);
  check (touch_page, SIGSEGV, false);
  check (send_signal, SIGSEGV, false);
  check (send_after_saving, SIGSEGV, false);
  check (large_handler, 0, false);
  CHECK (WTERMSIG (run_in_child (too_large_handler).status) == SIGSEGV);
  check (recover, 0, false);
  check (recover_by_chain, 0, false);
  check (overflow_with_handler, W_EXITCODE (SIGSEGV, 0), true);
#endif

#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1 && limit.rlim_max == RLIM_INFINITY)
    {
      pthread_attr_t attributes;
      size_t size;
      CHECK (pthread_getattr_np (pthread_self (), &attributes) == 0);
      CHECK (pthread_attr_getstacksize (&attributes, &size) == 0
	     && size >= 8 << 20);
    }
  return 0;
}
