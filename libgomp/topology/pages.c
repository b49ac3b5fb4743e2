/* Which node holds a page.  See pages.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "topology/pages.h"
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

enum
{
  PAGE_SHIFT = 12,
  /* The table has 2 to this power entries, in 2 MiB that is touched as it fills.  */
  TOUCH_BITS = 18,
  /* An entry is the hash of a page, but for these low bits with a node plus one.  */
  NODE_BITS = 12
};

#define NODE_MASK ((UINT64_C (1) << NODE_BITS) - 1)

/* The first touches, once the kernel has refused.  They are hints, in no order.  */
static uint64_t *touches;

static uint64_t
hash_page (const void *address)
{
  return gomp_hash ((uintptr_t) address >> PAGE_SHIFT);
}

/* Return the node that TABLE has for the page with HASH, or GOMP_UNKNOWN.  */

static int
find_touch (const uint64_t *table, uint64_t hash)
{
  uint64_t entry
    = __atomic_load_n (&table[hash >> (64 - TOUCH_BITS)], __ATOMIC_RELAXED);
  return (entry ^ hash) >> NODE_BITS ? GOMP_UNKNOWN
				     : (int) (entry & NODE_MASK) - 1;
}

void
gomp_note_touch (const void *address, int node)
{
  uint64_t *table = __atomic_load_n (&touches, __ATOMIC_ACQUIRE);
  uint64_t hash = hash_page (address);
  if (table && find_touch (table, hash) == GOMP_UNKNOWN)
    __atomic_store_n (&table[hash >> (64 - TOUCH_BITS)],
		      (hash & ~NODE_MASK) | (node + 1), __ATOMIC_RELAXED);
}

/* Begin to note touches, unless another thread has.  */

static void
begin_noting (void)
{
  uint64_t *none = NULL,
	   *table = gomp_malloc_cleared (sizeof *table << TOUCH_BITS);
  if (!__atomic_compare_exchange_n (&touches, &none, table, false,
				    __ATOMIC_RELEASE, __ATOMIC_RELAXED))
    free (table);
}

int
gomp_page_node (const void *address)
{
  const struct gomp_topology *topology = gomp_topology ();
  if (gomp_node_count (topology) == 1)
    return 0;
  if (gomp_simulated ())
    return GOMP_UNKNOWN;
  const uint64_t *table = __atomic_load_n (&touches, __ATOMIC_ACQUIRE);
  if (table)
    return find_touch (table, hash_page (address));

  /* Unlike get_mempolicy, this does not fault the page in.  */
  int saved_errno = errno, number = -1;
  if (syscall (SYS_move_pages, 0L, 1UL, &address, NULL, &number, 0L) != 0)
    begin_noting ();
  errno = saved_errno;
  for (unsigned node = 0; node < gomp_node_count (topology); node++)
    if ((int) topology->nodes[node].number == number)
      return node;
  return GOMP_UNKNOWN;
}
