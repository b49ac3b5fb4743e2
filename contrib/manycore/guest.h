/* What a program can ask of the simulated machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Each request is a system call that Linux does not have, so on a real machine
   it does nothing and returns -ENOSYS.  */

#ifndef MANYCORE_GUEST_H
#define MANYCORE_GUEST_H 1

enum manycore_request
{
  MANYCORE_WORK = 0x4d43,

  /* The rest are counts, for manycore_count.  First, the cache lines that have
     moved between CPUs: all of them, those that the calling thread asked for,
     and those that left a node.  */
  MANYCORE_TRANSFERS,
  MANYCORE_OWN_TRANSFERS,
  MANYCORE_NODE_TRANSFERS,
  /* The calls of membarrier that interrupted the other threads.  */
  MANYCORE_MEMBARRIERS,
  /* The lines that came from the memory of the CPU's own node, and from that
     of another.  Both stay 0 on a machine whose memory is not modelled.  */
  MANYCORE_LOCAL_FILLS,
  MANYCORE_REMOTE_FILLS
};

/* Make REQUEST with ARGUMENT, and return the answer.  */

static inline long
manycore_call (long request, long argument)
{
  __asm__ volatile("syscall"
		   : "+a"(request)
		   : "D"(argument)
		   : "rcx", "r11", "memory");
  return request;
}

/* Compute for NS nanoseconds, at no cost to the host.  */

static inline void
manycore_work (long ns)
{
  manycore_call (MANYCORE_WORK, ns);
}

/* Return the count of WHAT since the program started.  */

static inline long
manycore_count (enum manycore_request what)
{
  return manycore_call (what, 0);
}

#endif /* MANYCORE_GUEST_H */
