/* Running the guest's threads in the order of virtual time.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Each thread is a coroutine.  At the start of each block of code it gives way
   to any thread that is further behind.  */

#include "simulator.h"
#include <err.h>
#include <stdlib.h>

/* How far a thread may run ahead of the others.  It saves switches, and is less
   than the quickest transfer of any named machine.  */
#define LEAD_NS 20

enum
{
  /* Unicorn's translator and our hooks run on it.  */
  COROUTINE_STACK = 256 << 10,
  /* What swap_stacks pushes.  */
  SAVED_REGISTERS = 6
};

struct thread *threads[MAX_THREADS];
int nthreads;

/* A heap of the threads that are ready or will be, the earliest first.  */
static struct thread *queue[MAX_THREADS];
static int queued;
static struct thread *running;

/* Keep the caller's stack in *SAVE, and resume the stack LOAD.  Unlike
   swapcontext, this makes no system call.  */

extern void swap_stacks (void **save, void *load);
__asm__(".pushsection .text\n"
	"swap_stacks:\n"
	"push %rbx; push %rbp; push %r12; push %r13; push %r14; push %r15\n"
	"mov %rsp, (%rdi); mov %rsi, %rsp\n"
	"pop %r15; pop %r14; pop %r13; pop %r12; pop %rbp; pop %rbx\n"
	"ret\n"
	".popsection");

/* Put THREAD in the heap's SLOT.  */

static void
put (struct thread *thread, int slot)
{
  queue[slot] = thread;
  thread->slot = slot;
}

/* Put THREAD where it belongs in the heap, starting from SLOT.  */

static void
sift (struct thread *thread, int slot)
{
  for (; slot && queue[(slot - 1) / 2]->now > thread->now;
       slot = (slot - 1) / 2)
    put (queue[(slot - 1) / 2], slot);
  for (int child; (child = 2 * slot + 1) < queued; slot = child)
    {
      child += child + 1 < queued && queue[child + 1]->now < queue[child]->now;
      if (queue[child]->now >= thread->now)
	break;
      put (queue[child], slot);
    }
  put (thread, slot);
}

/* Have THREAD go on at the time WHEN.  */

void
thread_run_at (struct thread *thread, double when)
{
  thread->now = when;
  sift (thread, thread->slot < 0 ? queued++ : thread->slot);
}

/* Leave SELF for the earliest thread in the queue.  */

void
thread_switch (struct thread *self)
{
  if (queued == 0)
    errx (EXIT_DEADLOCK, "every thread waits for ever");
  running = queue[0];
  if (--queued)
    sift (queue[queued], 0);
  running->slot = -1;
  if (running != self)
    swap_stacks (&self->stack_pointer, running->stack_pointer);
}

/* Let the threads that are well behind SELF catch up.  */

void
thread_give_way (struct thread *self)
{
  if (queued && self->now > queue[0]->now + LEAD_NS)
    {
      thread_run_at (self, self->now);
      thread_switch (self);
    }
}

/* The outermost function of every coroutine.  */

static void
start_coroutine (void)
{
  processor_run (running);
}

/* Return a new thread, which has no CPU and is not in the queue.  */

struct thread *
thread_create (void)
{
  if (nthreads == MAX_THREADS)
    errx (EXIT_TROUBLE, "a program may start at most %d threads", MAX_THREADS);
  struct thread *thread = calloc (1, sizeof *thread);
  if (thread == NULL)
    err (EXIT_TROUBLE, "cannot make thread %d", nthreads);
  thread->slot = thread->cpu = -1;
  thread->tid = GUEST_PID + nthreads;
  processor_create (thread);

  /* The last word is left empty, to align the stack as a call would.  */
  void **top = (void **) ((char *) reserve (COROUTINE_STACK) + COROUTINE_STACK);
  top[-2] = start_coroutine;
  thread->stack_pointer = top - 2 - SAVED_REGISTERS;
  return threads[nthreads++] = thread;
}
