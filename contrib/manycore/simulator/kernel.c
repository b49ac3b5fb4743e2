/* The system calls of the simulated machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "../guest.h"
#include "simulator.h"
#include <asm/prctl.h>
#include <err.h>
#include <errno.h>
#include <linux/futex.h>
#include <linux/membarrier.h>
#include <linux/sched.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/time.h>

/* Reading a clock, and yielding to nobody.  Estimates.  */
#define CLOCK_NS 20
#define YIELD_NS 300
/* A membarrier costs its caller SEND_NS for each running thread, and costs the
   caller and each of those an interrupt.  Estimates.  */
#define SEND_NS 50
#define INTERRUPT_NS 1000

enum
{
  NS_PER_SECOND = 1000000000,
  NS_PER_MICROSECOND = 1000,
  /* A shell adds this to the number of the signal that ended a program.  */
  EXIT_SIGNAL = 128
};

/* The threads that have not ended.  */
static int nliving = 1;

/* Carry out SELF's clone with ARGS, if it is for a thread.  */

static long
clone_thread (struct thread *self, const arguments args)
{
  static const int copied[]
    = { UC_X86_REG_RBX, UC_X86_REG_RDX, UC_X86_REG_RSI, UC_X86_REG_RDI,
	UC_X86_REG_RBP, UC_X86_REG_R8,	UC_X86_REG_R9,	UC_X86_REG_R10,
	UC_X86_REG_R12, UC_X86_REG_R13, UC_X86_REG_R14, UC_X86_REG_R15 };
  if (!(args[0] & CLONE_THREAD))
    return -ENOSYS;

  struct thread *child = thread_create ();
  for (size_t i = 0; i < sizeof copied / sizeof *copied; i++)
    set_register (child, copied[i], get_register (self, copied[i]));
  /* SYSCALL always ends its block.  */
  set_register (child, UC_X86_REG_RIP, self->block + self->block_size);
  set_register (child, UC_X86_REG_RSP, args[1]);
  set_register (child, UC_X86_REG_FS_BASE, args[4]);
  if (args[0] & CLONE_PARENT_SETTID)
    *(int *) args[2] = child->tid;
  if (args[0] & CLONE_CHILD_CLEARTID)
    child->clear_tid = (uint32_t *) args[3];
  child->allowed = self->allowed;
  thread_place (child);
  thread_run_at (child, self->now);
  nliving++;
  return child->tid;
}

/* End SELF, and with the last thread the program, with STATUS.  */

static _Noreturn void
end_thread (struct thread *self, int status)
{
  if (--nliving == 0)
    exit (status);
  if (self->clear_tid)
    {
      *self->clear_tid = 0;
      futex_wake (self, self->clear_tid, 1, FUTEX_BITSET_MATCH_ANY);
    }
  thread_leave_cpu (self);
  thread_switch (self);
  abort ();
}

/* Carry out SELF's membarrier with COMMAND.  */

static long
membarrier (struct thread *self, int command)
{
  if (command == MEMBARRIER_CMD_QUERY)
    return MEMBARRIER_CMD_PRIVATE_EXPEDITED
	   | MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED;
  if (command == MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED)
    return 0;
  if (command != MEMBARRIER_CMD_PRIVATE_EXPEDITED)
    return -EINVAL;

  counts.membarriers++;
  for (int i = 0; i < nthreads; i++)
    if (threads[i]->slot >= 0 && threads[i]->futex == NULL)
      {
	thread_run_at (threads[i], threads[i]->now + INTERRUPT_NS);
	self->now += SEND_NS;
      }
  self->now += INTERRUPT_NS;
  return 0;
}

/* Return the time on SELF's clock, which stands for all of Linux's.  */

static struct timespec
read_clock (struct thread *self)
{
  self->now += CLOCK_NS;
  int64_t ns = (int64_t) self->now;
  return (struct timespec){ ns / NS_PER_SECOND, ns % NS_PER_SECOND };
}

/* Carry out SELF's call NUMBER with ARGS, which concerns time.  */

static long
clock_call (struct thread *self, long number, const arguments args)
{
  if (number == SYS_clock_nanosleep)
    {
      self->now = args[1] & TIMER_ABSTIME
		    ? later (self->now, timespec_ns (args[2]))
		    : self->now + timespec_ns (args[2]);
      return 0;
    }

  struct timespec now = read_clock (self);
  if (number == SYS_clock_gettime)
    *(struct timespec *) args[1] = now;
  else if (number == SYS_clock_getres && args[1])
    *(struct timespec *) args[1] = (struct timespec){ 0, 1 };
  else if (number == SYS_gettimeofday && args[0])
    *(struct timeval *) args[0]
      = (struct timeval){ now.tv_sec, now.tv_nsec / NS_PER_MICROSECOND };
  else if (number == SYS_time && args[0])
    *(time_t *) args[0] = now.tv_sec;
  return number == SYS_time ? now.tv_sec : 0;
}

/* Fill the SIZE bytes at BUFFER with the same random bytes in every run.  */

static long
get_random (unsigned char *buffer, uint64_t size)
{
  for (uint64_t i = 0; i < size; i++)
    buffer[i] = random ();
  return (long) size;
}

/* Carry out SELF's call NUMBER with ARGS.  */

static long
dispatch (struct thread *self, long number, arguments args)
{
  switch (number)
    {
    case MANYCORE_WORK:
      self->now += later (0, (double) (long) args[0]);
      return 0;
    case MANYCORE_TRANSFERS:
      return counts.transfers;
    case MANYCORE_OWN_TRANSFERS:
      return self->transfers;
    case MANYCORE_NODE_TRANSFERS:
      return counts.node_transfers;
    case MANYCORE_MEMBARRIERS:
      return counts.membarriers;
    case MANYCORE_LOCAL_FILLS:
      return counts.local_fills;
    case MANYCORE_REMOTE_FILLS:
      return counts.remote_fills;

    case SYS_clock_getres:
    case SYS_clock_gettime:
    case SYS_clock_nanosleep:
    case SYS_gettimeofday:
    case SYS_time:
      return clock_call (self, number, args);

    case SYS_clone:
      return clone_thread (self, args);
    case SYS_exit:
      end_thread (self, (int) args[0]);
    case SYS_futex:
      return futex (self, args);
    case SYS_membarrier:
      return membarrier (self, (int) args[0]);
    case SYS_sched_yield:
      self->now += YIELD_NS;
      return 0;
    case SYS_tgkill:
      if (args[2] == 0)
	return 0;
      errx (EXIT_SIGNAL + (int) args[2], "the program raised signal %d",
	    (int) args[2]);

    case SYS_getcpu:
      if (args[0])
	*(int *) args[0] = self->cpu;
      if (args[1])
	*(int *) args[1] = node_of (self->cpu);
      return 0;
    case SYS_sched_getaffinity:
      return get_affinity (self, args);
    case SYS_sched_setaffinity:
      return set_affinity (self, args);

    case SYS_arch_prctl:
      if (args[0] != ARCH_SET_FS)
	return -EINVAL;
      set_register (self, UC_X86_REG_FS_BASE, args[1]);
      return 0;
    case SYS_set_tid_address:
      self->clear_tid = (uint32_t *) args[0];
      return self->tid;
    case SYS_gettid:
      return self->tid;
    case SYS_getpid:
      return GUEST_PID;
    case SYS_getrandom:
      return get_random ((unsigned char *) args[0], args[1]);

    case SYS_mmap:
      return map (args[0], args[1], (int) args[2], (int) args[3], (int) args[4],
		  args[5]);
    case SYS_madvise:
      return advise (args[0], args[1], (int) args[2]);
    case SYS_mbind:
      return bind_pages (args);
    case SYS_move_pages:
      return locate_pages (args);

    /* For brk, 0 is failure, upon which malloc uses mmap.  */
    case SYS_brk:
    case SYS_mprotect:
    case SYS_munmap:
    case SYS_rt_sigaction:
    case SYS_rt_sigprocmask:
    case SYS_set_robust_list:
      return 0;
    default:
      return pass_to_host (number, args);
    }
}

/* THREAD, in ENGINE, executes SYSCALL.  */

void
system_call (uc_engine *engine, void *thread)
{
  struct thread *self = thread;
  arguments args;
  long number;
  int registers[]
    = { UC_X86_REG_RDI, UC_X86_REG_RSI, UC_X86_REG_RDX, UC_X86_REG_R10,
	UC_X86_REG_R8,	UC_X86_REG_R9,	UC_X86_REG_RAX };
  void *values[]
    = { &args[0], &args[1], &args[2], &args[3], &args[4], &args[5], &number };
  uc_reg_read_batch (engine, registers, values,
		     sizeof registers / sizeof *registers);
  charge_touches (self);
  self->now = later (self->now, self->loads_done);
  set_register (self, UC_X86_REG_RAX, dispatch (self, number, args));
}
