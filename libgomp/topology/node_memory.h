/* Memory on a chosen node.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A node is named by its index in the topology.  All of this may be used in a
   child of fork.  */

#ifndef GOMP_TOPOLOGY_NODE_MEMORY_H
#define GOMP_TOPOLOGY_NODE_MEMORY_H 1

#include <stddef.h>

#pragma GCC visibility push(hidden)

/* Load libnuma if the machine has several nodes.  Only an initial thread may
   call this: it may hold the dynamic loader's lock, as in a constructor, and
   then a worker that loaded a library would wait for ever.  Binding an initial
   thread does it.  Until then, memory is placed by first touch.  */
extern void gomp_node_memory_prepare (void);

/* Return SIZE bytes on NODE, which may be GOMP_UNKNOWN.  They are not cleared,
   and share no GOMP_CACHE_LINE with another block.  */
extern void *gomp_node_alloc (size_t size, int node)
  __attribute__ ((malloc, returns_nonnull));

/* Free BLOCK, which may be NULL.  SIZE and NODE are those it was made with.  */
extern void gomp_node_free (void *block, size_t size, int node);

#pragma GCC visibility pop

#endif /* GOMP_TOPOLOGY_NODE_MEMORY_H */
