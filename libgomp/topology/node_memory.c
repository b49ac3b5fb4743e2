/* Memory on a chosen node.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each node has an arena, which cuts blocks from chunks that lie on the node
   and keeps a list of the free blocks of each size.  Chunks are never given
   back.  Blocks come and go with teams and not with loops, so one lock serves
   all arenas.  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "support/machine.h"
#include "topology/binding.h"
#include "topology/cpuset.h"
#include "topology/node_memory.h"
#include "topology/topology.h"
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <linux/mempolicy.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

enum
{
  /* Blocks are GOMP_CACHE_LINE times a power of two, up to an eighth of a
     chunk.  A larger one is mapped by itself.  */
  SIZE_CLASSES = 7,
  LARGEST_BLOCK = GOMP_CACHE_LINE << (SIZE_CLASSES - 1),
  /* The largest page that Linux commonly uses.  */
  CHUNK_SIZE = 64 << 10
};

struct free_block
{
  struct free_block *next;
};

struct arena
{
  struct free_block *free[SIZE_CLASSES];
  /* What is left of the newest chunk.  */
  char *unused;
  size_t nunused;
};

/* Guarded by LOCK.  */
static struct arena *arenas;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* libnuma's mbind, once it is loaded.  Declared here, so that a build needs no libnuma. */
typedef long mbind_t (void *start, unsigned long size, int mode,
		      const unsigned long *nodes, unsigned long bits,
		      unsigned flags);
static mbind_t *libnuma_mbind;

/* Return whether memory can lie on one node rather than another.  */

static bool
nodes_are_real (void)
{
  return !gomp_simulated () && gomp_node_count (gomp_topology ()) > 1;
}

void
gomp_node_memory_prepare (void)
{
  /* Not pthread_once, whose waiters might hold the loader's lock.  */
  static bool tried;
  if (!nodes_are_real ()
      || __atomic_exchange_n (&tried, true, __ATOMIC_RELAXED))
    return;

  int saved_errno = errno;
  void *library = dlopen ("libnuma.so.1", RTLD_NOW | RTLD_LOCAL);
  if (library)
    /* Releases the loaded code to the acquire in place_by_policy.  */
    __atomic_store_n (&libnuma_mbind, dlsym (library, "mbind"),
		      __ATOMIC_RELEASE);
  else
    dlerror ();
  errno = saved_errno;
}

/* Ask the kernel to put the SIZE fresh bytes at START on NODE.  Return whether
   it will.  */

static bool
place_by_policy (void *start, size_t size, int node)
{
  mbind_t *bind = __atomic_load_n (&libnuma_mbind, __ATOMIC_ACQUIRE);
  if (bind == NULL)
    return false;

  struct gomp_cpuset nodes = { 0 };
  gomp_cpuset_add (&nodes, gomp_topology ()->nodes[node].number);
  /* A preference lets a full node overflow.  The kernel reads one bit fewer
     than it is told.  */
  bool placed = bind (start, size, MPOL_PREFERRED, nodes.bits,
		      gomp_cpuset_bytes (&nodes) * CHAR_BIT + 1, 0)
		== 0;
  gomp_cpuset_clear (&nodes);
  return placed;
}

/* Move the caller to CPUS, and return whether that worked.  */

static bool
move_to (const struct gomp_cpuset *cpus)
{
  return cpus->words > 0
	 && sched_setaffinity (0, gomp_cpuset_bytes (cpus),
			       (cpu_set_t *) cpus->bits)
	      == 0;
}

/* Touch the SIZE fresh bytes at START from NODE, going there for the purpose.
   If the process may not, leave them to whoever touches them first.  */

static void
place_by_touch (void *start, size_t size, int node)
{
  const struct gomp_topology *topology = gomp_topology ();
  struct gomp_cpuset here = { 0 }, there = { 0 };
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    if (topology->cpus[i].allowed
	&& topology->cpus[i].at.in[GOMP_LEVEL_NODE] == node)
      gomp_cpuset_add (&there, topology->cpus[i].number);

  if (gomp_cpuset_of_caller (&here) && move_to (&there))
    {
      memset (start, 0, size);
      move_to (&here);
    }
  gomp_cpuset_clear (&here);
  gomp_cpuset_clear (&there);
}

/* Return whether the caller has been told where its memory goes, as by numactl.  */

static bool
user_has_policy (void)
{
  int policy = MPOL_DEFAULT;
  syscall (SYS_get_mempolicy, &policy, NULL, 0UL, NULL, 0UL);
  return policy != MPOL_DEFAULT;
}

/* Return SIZE bytes of new pages on NODE.  No thread is moved for them in a process
   that binds none.  */

static void *
map_on_node (size_t size, int node)
{
  int saved_errno = errno;
  void *start = mmap (NULL, size, PROT_READ | PROT_WRITE,
		      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED)
    gomp_fatal ("Out of memory allocating %zu bytes", size);
  /* A huge page would take in the neighbouring chunks of other nodes.  */
  madvise (start, size, MADV_NOHUGEPAGE);
  if (!user_has_policy () && !place_by_policy (start, size, node)
      && !gomp_binding_is_off ())
    place_by_touch (start, size, node);
  errno = saved_errno;
  return start;
}

/* In a child of fork, drop the arenas if another thread was changing them.  The
   blocks in use stay valid, and can be freed into new arenas.  Unlike taking
   the lock before the fork, this cannot deadlock with other handlers.  */

static void
recover_in_child (void)
{
  if (pthread_mutex_trylock (&lock) != 0)
    arenas = NULL;
  pthread_mutex_init (&lock, NULL);
}

/* Have recover_in_child called after each fork.  */

static void
watch_forks (void)
{
  pthread_atfork (NULL, NULL, recover_in_child);
}

/* Take the lock, and return the arena of NODE.  */

static struct arena *
lock_arena (int node)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, watch_forks);
  pthread_mutex_lock (&lock);
  if (arenas == NULL)
    arenas = gomp_malloc_cleared (gomp_node_count (gomp_topology ())
				  * sizeof *arenas);
  return &arenas[node];
}

/* Return the class of the smallest blocks that hold SIZE bytes.  */

static unsigned
size_class (size_t size)
{
  unsigned class = 0;
  while ((size_t) GOMP_CACHE_LINE << class < size)
    class += 1;
  return class;
}

void *
gomp_node_alloc (size_t size, int node)
{
  if (node == GOMP_UNKNOWN || !nodes_are_real ())
    return gomp_aligned_alloc (GOMP_CACHE_LINE,
			       (gomp_max (size, 1) + GOMP_CACHE_LINE - 1)
				 & -(size_t) GOMP_CACHE_LINE);
  if (size > LARGEST_BLOCK)
    return map_on_node (size, node);

  unsigned class = size_class (size);
  struct arena *arena = lock_arena (node);
  void *block = arena->free[class];
  if (block)
    arena->free[class] = arena->free[class]->next;
  else
    {
      size = (size_t) GOMP_CACHE_LINE << class;
      if (arena->nunused < size)
	{
	  arena->unused = map_on_node (CHUNK_SIZE, node);
	  arena->nunused = CHUNK_SIZE;
	}
      block = arena->unused;
      arena->unused += size;
      arena->nunused -= size;
    }
  pthread_mutex_unlock (&lock);
  return block;
}

void
gomp_node_free (void *block, size_t size, int node)
{
  if (block == NULL)
    return;
  if (node == GOMP_UNKNOWN || !nodes_are_real ())
    gomp_aligned_free (block);
  else if (size > LARGEST_BLOCK)
    munmap (block, size);
  else
    {
      struct free_block *freed = block;
      struct free_block **list = &lock_arena (node)->free[size_class (size)];
      freed->next = *list;
      *list = freed;
      pthread_mutex_unlock (&lock);
    }
}
