/* Saying so when a worker's stack overflows.  See overflow.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "support/carrier.h"
#include "team/overflow.h"
#include "team/worker.h"
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

enum
{
  /* Any handler of the program's may ask to run on a signal stack, so that is this part
     of the worker's own, within these bounds.  Its pages are not touched until one does,
     but they count against a limit on addresses.  */
  SIGNAL_STACK_PART = 8,
  LEAST_SIGNAL_STACK = 64 << 10,
  MOST_SIGNAL_STACK = 1 << 20,
  /* How far below its stack pointer a function may write or probe.  It is the size of a
     signal stack's guard too, and a multiple of every page size.  */
  REACH = 64 << 10,
  /* Mapping a stack takes about as long as making a thread, so a few are kept.  */
  SPARE_STACKS = 16
};

static size_t worker_stack_size, signal_stack_size;
static void *spare_stacks[SPARE_STACKS];

static struct sigaction previous;
/* For each worker, an address near the top of its stack.  */
static pthread_key_t top_key;
static bool installed;

/* Return the stack pointer in CONTEXT, or else GUESS.  */

static uintptr_t
stack_pointer (const ucontext_t *context, uintptr_t guess)
{
#if defined __x86_64__
  guess = context->uc_mcontext.gregs[REG_RSP];
#elif defined __aarch64__
  guess = context->uc_mcontext.sp;
#elif defined __powerpc64__
  guess = context->uc_mcontext.gp_regs[1];
#endif
  return guess;
}

/* Return whether the fault of INFO and CONTEXT is in the frames of STACK, or of a worker
   if that is null.  */

static bool
is_overflow (const siginfo_t *info, const ucontext_t *context,
	     const struct gomp_stack *stack)
{
  uintptr_t top = (uintptr_t) (stack ?: pthread_getspecific (top_key));
  uintptr_t address = (uintptr_t) info->si_addr;
  return info->si_code > 0 && address < top
	 && address + REACH >= stack_pointer (context, top);
}

static char *
append (char *end, const char *text)
{
  return mempcpy (end, text, strlen (text));
}

/* Say that a stack of SIZE bytes has overflowed, which is a LIGHT thread's or not.  */

static void
report (size_t size, bool light)
{
  char message[200], digits[24] = "", *first = &digits[sizeof digits - 1];
  for (size >>= 10; size > 0; size /= 10)
    *--first = (char) ('0' + size % 10);
  char *end
    = append (message, "\nlibgomp: A thread has overflowed its stack of ");
  end = append (
    append (end, first),
    light ? " KiB; give mthr_create or --mthr-stack-size a larger size\n"
	  : " KiB; set OMP_STACKSIZE to a larger size\n");
  (void) !write (STDERR_FILENO, message, end - message);
}

static void
on_fault (int number, siginfo_t *info, void *context)
{
  static bool reported;
  int saved_errno = errno;
  struct sigaction current;
  sigaction (number, NULL, &current);
  /* A program that saved us with "signal" calls or restores us with one argument.  */
  bool informed = current.sa_flags & SA_SIGINFO;
  const struct gomp_carrier *carrier = gomp_thread ()->carrier;
  const struct gomp_stack *stack = carrier ? carrier->stack : NULL;
  if (informed && info && context && is_overflow (info, context, stack)
      && !__atomic_exchange_n (&reported, true, __ATOMIC_RELAXED))
    report (stack ? stack->size : worker_stack_size,
	    stack && gomp_carries_light_threads (carrier));

  /* A later handler that passes faults on to us must stay in place.  */
  if (current.sa_sigaction == on_fault || previous.sa_handler == SIG_DFL
      || previous.sa_handler == SIG_IGN
      || current.sa_sigaction == previous.sa_sigaction)
    {
      sigaction (number, &previous, NULL);
      /* One that was sent does not come again by itself.  If we cannot tell, no harm is
	 done where either would end the program.  */
      if (informed ? info && info->si_code <= 0
		   : current.sa_sigaction == on_fault
		       && previous.sa_handler == SIG_DFL)
	raise (number);
    }
  else if (previous.sa_flags & SA_SIGINFO)
    previous.sa_sigaction (number, info, context);
  else
    previous.sa_handler (number);
  errno = saved_errno;
}

static void
install (void)
{
  size_t size = gomp_worker_stack_size ();
  struct rlimit limit;
  signal_stack_size = LEAST_SIGNAL_STACK;
  if (getrlimit (RLIMIT_AS, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY)
    signal_stack_size = gomp_max (
      gomp_min (size / SIGNAL_STACK_PART & -REACH, MOST_SIGNAL_STACK),
      LEAST_SIGNAL_STACK);
  worker_stack_size = size;

  struct sigaction action
    = { .sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK };
  installed = pthread_key_create (&top_key, NULL) == 0
	      && sigaction (SIGSEGV, NULL, &previous) == 0
	      && sigaction (SIGSEGV, &action, NULL) == 0;
}

/* Return the lowest address of a new signal stack above a guard, or NULL.  */

static void *
map_signal_stack (void)
{
  int saved_errno = errno;
  char *guard
    = mmap (NULL, REACH + signal_stack_size, PROT_READ | PROT_WRITE,
	    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (guard != MAP_FAILED && mprotect (guard, REACH, PROT_NONE) != 0)
    {
      munmap (guard, REACH + signal_stack_size);
      guard = MAP_FAILED;
    }
  errno = saved_errno;
  return guard == MAP_FAILED ? NULL : guard + REACH;
}

void *
gomp_new_signal_stack (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, install);
  if (!installed)
    return NULL;

  /* The exchanges order one worker's use of a stack before the next one's.  */
  char *stack = NULL;
  for (int i = 0; i < SPARE_STACKS && stack == NULL; i++)
    stack = __atomic_exchange_n (&spare_stacks[i], NULL, __ATOMIC_ACQUIRE);
  return stack ? stack : map_signal_stack ();
}

void
gomp_free_signal_stack (void *signal_stack)
{
  for (int i = 0; i < SPARE_STACKS && signal_stack; i++)
    signal_stack
      = __atomic_exchange_n (&spare_stacks[i], signal_stack, __ATOMIC_ACQ_REL);
  if (signal_stack)
    munmap ((char *) signal_stack - REACH, REACH + signal_stack_size);
}

/* Return whether the caller could use a signal stack.  A sanitizer gives each thread one
   of its own.  */

static bool
lacks_signal_stack (void)
{
  stack_t stack;
  return sigaltstack (NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE);
}

static void
use_signal_stack (void *signal_stack)
{
  sigaltstack (
    &(stack_t){ .ss_sp = signal_stack, .ss_size = signal_stack_size }, NULL);
}

void
gomp_watch_stack (void *signal_stack)
{
  if (signal_stack == NULL)
    return;
  int saved_errno = errno;
  pthread_setspecific (top_key, __builtin_frame_address (0));
  if (lacks_signal_stack ())
    use_signal_stack (signal_stack);
  errno = saved_errno;
}

void *
gomp_watch_other_stacks (void)
{
  int saved_errno = errno;
  void *signal_stack = lacks_signal_stack () ? gomp_new_signal_stack () : NULL;
  if (signal_stack)
    use_signal_stack (signal_stack);
  errno = saved_errno;
  return signal_stack;
}

void
gomp_unwatch_stack (void *signal_stack)
{
  stack_t stack;
  if (signal_stack && sigaltstack (NULL, &stack) == 0
      && stack.ss_sp == signal_stack)
    sigaltstack (&(stack_t){ .ss_flags = SS_DISABLE }, NULL);
  gomp_free_signal_stack (signal_stack);
}
