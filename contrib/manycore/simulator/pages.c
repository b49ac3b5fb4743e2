/* The node on which each page lies, and what reaching it costs.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* A page gets its home when it is first touched: the node that mbind chose for
   it, or else that of the CPU.  It never moves.  */

#include "simulator.h"
#include <errno.h>
#include <linux/mempolicy.h>

/* A load from the memory of the CPU's own node.  An estimate.  Another node's
   takes longer by as much as a transfer from that node does.  */
#define MEMORY_NS 90

static struct page
{
  bool present, bound;
  /* Its home if it is present, and otherwise the node that it is bound to.  */
  uint16_t node;
} * pages;

/* Start with no page present.  */

void
pages_init (void)
{
  pages = reserve (ARENA_END / PAGE_BYTES * sizeof *pages);
}

/* Return how long CPU waits for the line at ADDRESS to come from memory.  */

double
fill_ns (int cpu, uint64_t address)
{
  struct page *page = &pages[address / PAGE_BYTES];
  if (!page->present && !page->bound)
    page->node = node_of (cpu);
  page->present = true;

  if (page->node == node_of (cpu))
    {
      counts.local_fills++;
      return MEMORY_NS;
    }
  counts.remote_fills++;
  return MEMORY_NS
	 + machine.transfer_ns[distance (cpu, page->node * machine.per_node)]
	 - machine.transfer_ns[SAME_NODE];
}

/* The guest has given up the contents of the SIZE bytes at ADDRESS.  Take them
   from the caches, so that the next touch finds them a new home.  */

void
pages_discard (uint64_t address, uint64_t size)
{
  for (uint64_t at = address; pages && at < address + size; at += PAGE_BYTES)
    if (pages[at / PAGE_BYTES].present)
      {
	pages[at / PAGE_BYTES].present = false;
	for (uint64_t line = at >> machine.line_shift;
	     line < (at + PAGE_BYTES) >> machine.line_shift; line++)
	  for (int cpu = 0; cpu < machine.cpus; cpu++)
	    if (cpu_has_line (cpu, line))
	      cpu_drop_line (cpu, line);
      }
}

/* Carry out mbind with ARGS, for the pages that are not yet present.  Of
   several nodes, any policy but interleaving takes the first.  */

long
bind_pages (const arguments args)
{
  uint64_t address = args[0], size = args[1], bits = args[4];
  int policy = (int) args[2] & ~MPOL_MODE_FLAGS;
  const uint64_t *mask = (const uint64_t *) args[3];
  if (pages == NULL)
    return 0;
  if (address % PAGE_BYTES)
    return -EINVAL;
  if (!in_arena (address, size))
    return -EFAULT;

  /* Like Linux, read one bit fewer than BITS.  */
  uint16_t nodes[MAX_CPUS];
  unsigned count = 0;
  for (int node = 0;
       mask && node + 1U < bits && node <= node_of (machine.cpus - 1); node++)
    if (mask[node / 64] >> node % 64 & 1)
      nodes[count++] = node;
  if (count == 0 && (policy == MPOL_BIND || policy == MPOL_INTERLEAVE))
    return -EINVAL;

  for (uint64_t i = 0; i * PAGE_BYTES < size; i++)
    {
      struct page *page = &pages[address / PAGE_BYTES + i];
      if (page->present)
	continue;
      page->bound = count > 0;
      if (page->bound)
	page->node = nodes[policy == MPOL_INTERLEAVE ? i % count : 0];
    }
  return 0;
}

/* Carry out move_pages with ARGS, if it only asks where pages are.  */

long
locate_pages (const arguments args)
{
  const uint64_t *addresses = (const uint64_t *) args[2];
  int *status = (int *) args[4];
  if (pages == NULL || args[3])
    return -ENOSYS;
  for (uint64_t i = 0; i < args[1]; i++)
    if (!in_arena (addresses[i], 1))
      status[i] = -EFAULT;
    else
      {
	const struct page *page = &pages[addresses[i] / PAGE_BYTES];
	status[i] = page->present ? page->node : -ENOENT;
      }
  return 0;
}
