/* Stacks for tasks and light threads.  See stack.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "context/stack.h"
#include "context/valgrind.h"
#include "team/worker.h"
#include "topology/binding.h"
#include <errno.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/resource.h>

#ifndef MADV_GUARD_INSTALL
#define MADV_GUARD_INSTALL 102
#endif

enum
{
  /* The loader's lazy binding and a signal's frame may take half of this.  */
  SMALLEST_STACK = 32 << 10,
  /* Added to each, for its struct and its colour.  A multiple of every page size.  */
  TOP_BYTES = 64 << 10,
  /* Tops differ by up to this much, or all would fight for a few sets of a cache.  */
  COLOURS = 2 << 10,
  /* Linux allows 65,530 mappings, and a guard that is made with mprotect splits one in
     two.  Beyond the first number a guard is made within the mapping, as Linux 6.13
     can; an emulator may only pretend to.  The second leaves the program some.  */
  PLAIN_GUARDS = 8192,
  MOST_PLAIN_GUARDS = 28000,
  /* A node keeps the memory of this many free stacks.  Of the rest it keeps the tops.  */
  WHOLE_STACKS = 32,
  /* Under a limit on addresses, enough to queue some 100,000s of threads without a stack.  */
  HEAP_RESERVE = 32 << 20,
  /* One list for a worker's size, and one for each power of two.  */
  SIZES = sizeof (size_t) * CHAR_BIT
};

struct pool
{
  gomp_mutex_t lock GOMP_OWN_LINE;
  unsigned count;
  struct gomp_stack *free[SIZES];
};

/* Enough for a pipeline, and for a thread for each row of a large matrix.  */
unsigned gomp_thread_stacks = 16, gomp_node_stacks = 4096;

static struct pool *pools;
static unsigned npools;
static unsigned mapped GOMP_OWN_LINE;
static size_t worker_size;

/* In the child of a fork, a pool may have been in mid-change.  */

static void
empty_locked_pools (void)
{
  for (unsigned i = 0; i < npools; i++)
    if (pools[i].lock != GOMP_MUTEX_FREE)
      pools[i] = (struct pool){ 0 };
}

void
gomp_stacks_prepare (void)
{
  npools = gomp_node_count (gomp_topology ());
  pools = gomp_aligned_alloc (GOMP_CACHE_LINE, npools * sizeof *pools);
  for (unsigned i = 0; i < npools; i++)
    pools[i] = (struct pool){ 0 };
  worker_size = (gomp_worker_stack_size () + TOP_BYTES - 1) & -TOP_BYTES;
  pthread_atfork (NULL, NULL, empty_locked_pools);
}

size_t
gomp_stack_size_for (size_t bytes)
{
  if (bytes == 0)
    return worker_size;
  return (size_t) 2 << (63
			- __builtin_clzll (gomp_max (bytes, SMALLEST_STACK)
					   - 1));
}

unsigned
gomp_stack_count (void)
{
  return __atomic_load_n (&mapped, __ATOMIC_RELAXED);
}

static struct gomp_stack **
list_for (struct pool *pool, size_t size)
{
  return &pool->free[size == worker_size ? 0 : __builtin_ctzll (size)];
}

/* Return how many bytes a stack of SIZE has above its guard.  */

static size_t
span (size_t size)
{
  return (size + COLOURS + sizeof (struct gomp_stack) + TOP_BYTES - 1)
	 & -TOP_BYTES;
}

/* Make a guard at START, for the COUNTth stack.  Return whether that worked.  */

static bool
add_guard (char *start, unsigned count)
{
  return (count > PLAIN_GUARDS
	  && madvise (start, GOMP_STACK_GUARD, MADV_GUARD_INSTALL) == 0)
	 || (count <= MOST_PLAIN_GUARDS
	     && mprotect (start, GOMP_STACK_GUARD, PROT_NONE) == 0);
}

/* Return whether a mapping of BYTES would leave the heap some addresses.  The program
   may set its limit at any time.  */

static bool
leaves_room (size_t bytes)
{
  struct rlimit limit;
  return getrlimit (RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY
	 || gomp_has_room (bytes + HEAP_RESERVE);
}

/* Return a new stack of SIZE, or NULL.  Its pages are where they are first touched.  */

static struct gomp_stack *
map (size_t size)
{
  size_t whole = GOMP_STACK_GUARD + span (size);
  if (!leaves_room (whole))
    return NULL;
  char *start
    = mmap (NULL, whole, PROT_READ | PROT_WRITE,
	    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (start == MAP_FAILED)
    return NULL;
  /* Most use a page or two, which a huge page would make 2 MiB.  */
  madvise (start, whole, MADV_NOHUGEPAGE);
  unsigned count = __atomic_add_fetch (&mapped, 1, __ATOMIC_RELAXED);
  if (!add_guard (start, count))
    {
      __atomic_sub_fetch (&mapped, 1, __ATOMIC_RELAXED);
      munmap (start, whole);
      return NULL;
    }

  /* An odd step comes to every colour.  */
  size_t colour = (size_t) count * 7 * sizeof (struct gomp_stack) % COLOURS;
  struct gomp_stack *stack = (struct gomp_stack *) (start + whole - colour) - 1;
  *stack
    = (struct gomp_stack){ .bottom = start + GOMP_STACK_GUARD, .size = size };
  stack->name = gomp_tell_valgrind (
    GOMP_VALGRIND_NEW_STACK, (uintptr_t) stack->bottom, (uintptr_t) stack);
  return stack;
}

/* Give back STACK, which may be null, and those that follow it.  */

static void
unmap (struct gomp_stack *stack)
{
  for (struct gomp_stack *next; stack; stack = next)
    {
      next = stack->next;
      gomp_tell_valgrind (GOMP_VALGRIND_END_STACK, stack->name, 0);
      munmap (stack->bottom - GOMP_STACK_GUARD,
	      GOMP_STACK_GUARD + span (stack->size));
      __atomic_sub_fetch (&mapped, 1, __ATOMIC_RELAXED);
    }
}

static void
empty (struct pool *pool)
{
  gomp_mutex_lock (&pool->lock);
  for (unsigned i = 0; i < SIZES; i++)
    {
      unmap (pool->free[i]);
      pool->free[i] = NULL;
    }
  __atomic_store_n (&pool->count, 0, __ATOMIC_RELAXED);
  gomp_mutex_unlock (&pool->lock);
}

void
gomp_stacks_forget (void)
{
  while (npools > 0)
    empty (&pools[--npools]);
  gomp_aligned_free (pools);
  pools = NULL;
}

static struct gomp_stack *
take_from (struct pool *pool, size_t size)
{
  if (__atomic_load_n (&pool->count, __ATOMIC_RELAXED) == 0)
    return NULL;
  gomp_mutex_lock (&pool->lock);
  struct gomp_stack **list = list_for (pool, size), *stack = *list;
  if (stack)
    {
      *list = stack->next;
      __atomic_store_n (&pool->count, pool->count - 1, __ATOMIC_RELAXED);
    }
  gomp_mutex_unlock (&pool->lock);
  return stack;
}

struct gomp_stack *
gomp_stack_find (struct gomp_carrier *carrier, size_t size)
{
  struct gomp_stack *stack;
  for (struct gomp_stack **link = &carrier->free; (stack = *link);
       link = &stack->next)
    if (stack->size == size)
      {
	*link = stack->next;
	carrier->nfree--;
	return stack;
      }

  int saved_errno = errno;
  stack = take_from (&pools[gomp_current_node ()], size) ?: map (size);
  if (stack == NULL)
    {
      /* Those of other sizes and nodes may be what fills the address space.  */
      gomp_stacks_spill (carrier, 0);
      for (unsigned i = 0; i < npools; i++)
	empty (&pools[i]);
      stack = map (size);
    }
  errno = saved_errno;
  return stack;
}

/* Put the stacks from FIRST on in POOL, or give them back.  */

static void
give_to (struct pool *pool, struct gomp_stack *first)
{
  unsigned count = __atomic_load_n (&pool->count, __ATOMIC_RELAXED);
  for (struct gomp_stack *stack = first; stack; stack = stack->next)
    if (count >= WHOLE_STACKS && count < gomp_node_stacks
	&& stack->size > TOP_BYTES)
      madvise (stack->bottom, span (stack->size) - TOP_BYTES, MADV_DONTNEED);

  gomp_mutex_lock (&pool->lock);
  for (count = pool->count; first && count < gomp_node_stacks; count++)
    {
      struct gomp_stack *stack = first, **list = list_for (pool, stack->size);
      first = stack->next;
      stack->next = *list;
      *list = stack;
    }
  __atomic_store_n (&pool->count, count, __ATOMIC_RELAXED);
  gomp_mutex_unlock (&pool->lock);
  unmap (first);
}

void
gomp_stacks_spill (struct gomp_carrier *carrier, unsigned kept)
{
  if (carrier->nfree <= kept)
    return;
  struct gomp_stack **link = &carrier->free, *oldest = NULL;
  for (unsigned i = 0; i < kept; i++)
    link = &(*link)->next;
  for (struct gomp_stack *stack; (stack = *link); oldest = stack)
    {
      *link = stack->next;
      stack->next = oldest;
    }
  carrier->nfree = kept;

  int saved_errno = errno;
  give_to (&pools[gomp_current_node ()], oldest);
  errno = saved_errno;
}
