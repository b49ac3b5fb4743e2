/* Combining the reductions of a loop or a region.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Threads leave their values on lines of their own, and meet in groups of eight.  The
   last of a group to come combines its values in the order of the threads' numbers,
   and goes on to meet the other groups.  Whoever is last of all updates the variables.
   Nobody waits here: the compiler calls this only where a barrier follows, which
   publishes the result and frees the lines for the next time.

   The tree goes by thread numbers alone, and not by where threads run as the barrier's
   does.  So a floating-point sum depends only on the size of the team.  The counts'
   read-modify-writes carry each thread's values to the one that combines them.  */

#include "region/team.h"
#include <string.h>

typedef struct gomp_reduction_item item_t;

/* Set the value of type T at TO to the result of EXPRESSION, in which A is that value
   and B is the one at FROM.  */
#define COMBINE(T, EXPRESSION)     \
  do                               \
    {                              \
      T a, b;                      \
      memcpy (&a, to, sizeof a);   \
      memcpy (&b, from, sizeof b); \
      a = (EXPRESSION);            \
      memcpy (to, &a, sizeof a);   \
    }                              \
  while (0)

/* Likewise by OPERATION, with sums and products in the type WIDE.  */
#define COMBINE_REAL(T, WIDE)                                              \
  COMBINE (T, operation == GOMP_REDUCE_PLUS	  ? (T) ((WIDE) a + b)     \
	      : operation == GOMP_REDUCE_TIMES	  ? (T) ((WIDE) a * b)     \
	      : operation == GOMP_REDUCE_MIN	  ? (b < a ? b : a)        \
	      : operation == GOMP_REDUCE_MAX	  ? (b > a ? b : a)        \
	      : operation == GOMP_REDUCE_AND_THEN ? (T) (a != 0 && b != 0) \
						  : (T) (a != 0 || b != 0))
#define COMBINE_COMPLEX(T) \
  COMBINE (T, operation == GOMP_REDUCE_PLUS ? a + b : a * b)

/* Combine the value at TO with that of ITEM.  */

static void
combine (void *to, const item_t *item)
{
  const void *from = item->value;
  enum gomp_reduction_operator operation = item->operation;

  if (operation >= GOMP_REDUCE_AND)
    {
      COMBINE (uint64_t, operation == GOMP_REDUCE_AND  ? a & b
			 : operation == GOMP_REDUCE_OR ? a | b
						       : a ^ b);
      return;
    }
  switch (item->type)
    {
    case GOMP_REDUCE_INT8:
      COMBINE_REAL (int8_t, uint64_t);
      break;
    case GOMP_REDUCE_INT16:
      COMBINE_REAL (int16_t, uint64_t);
      break;
    case GOMP_REDUCE_INT32:
      COMBINE_REAL (int32_t, uint64_t);
      break;
    case GOMP_REDUCE_INT64:
      COMBINE_REAL (int64_t, uint64_t);
      break;
    case GOMP_REDUCE_UINT8:
      COMBINE_REAL (uint8_t, uint64_t);
      break;
    case GOMP_REDUCE_UINT16:
      COMBINE_REAL (uint16_t, uint64_t);
      break;
    case GOMP_REDUCE_UINT32:
      COMBINE_REAL (uint32_t, uint64_t);
      break;
    case GOMP_REDUCE_UINT64:
      COMBINE_REAL (uint64_t, uint64_t);
      break;
    case GOMP_REDUCE_FLOAT:
      COMBINE_REAL (float, float);
      break;
    case GOMP_REDUCE_DOUBLE:
      COMBINE_REAL (double, double);
      break;
    case GOMP_REDUCE_COMPLEX_FLOAT:
      COMBINE_COMPLEX (_Complex float);
      break;
    case GOMP_REDUCE_COMPLEX_DOUBLE:
      COMBINE_COMPLEX (_Complex double);
      break;
    case GOMP_REDUCE_X87:
      COMBINE_REAL (long double, long double);
      break;
    }
}

/* Combine ITEM into its variable, which is as wide as the integer type T.  */
#define UPDATE(T)                                                            \
  do                                                                         \
    {                                                                        \
      T old = __atomic_load_n ((T *) item->variable, __ATOMIC_RELAXED), new; \
      do                                                                     \
	{                                                                    \
	  uint64_t value[2] = { 0 };                                         \
	  memcpy (value, &old, sizeof old);                                  \
	  combine (value, item);                                             \
	  memcpy (&new, value, sizeof new);                                  \
	}                                                                    \
      while (!__atomic_compare_exchange_n ((T *) item->variable, &old, new,  \
					   true, __ATOMIC_RELAXED,           \
					   __ATOMIC_RELAXED));               \
    }                                                                        \
  while (0)

/* Return the bytes of ITEM's variable if one instruction can update it, or else zero.  */

static unsigned
atomic_size (const item_t *item)
{
  static const unsigned char sizes[]
    = { 1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 0, 0, 0 };
  return sizes[item->type];
}

/* Combine ITEM into its variable, which may be misaligned, under the lock.  */

static void
update_locked (const item_t *item)
{
  uint64_t value[2] = { 0 };
  unsigned size = atomic_size (item);
  if (size == 0)
    {
      combine (item->variable, item);
      return;
    }
  /* The bitwise operations take a whole word.  */
  memcpy (value, item->variable, size);
  combine (value, item);
  memcpy (item->variable, value, size);
}

/* Update the variables of the COUNT ITEMS, of a construct that has TOTAL.  Other teams
   may be doing the same.  */

static void
update (const item_t *items, unsigned count, unsigned total)
{
  /* As in stock GCC's code, several take the lock of the atomic construct.  */
  unsigned size = total == 1 ? atomic_size (items) : 0;
  const item_t *item = items;
  if (size == 0 || (uintptr_t) item->variable % size != 0)
    {
      GOMP_atomic_start ();
      for (; item < items + count; item++)
	update_locked (item);
      GOMP_atomic_end ();
    }
  else if (size == 1)
    UPDATE (uint8_t);
  else if (size == 2)
    UPDATE (uint16_t);
  else if (size == 4)
    UPDATE (uint32_t);
  else
    UPDATE (uint64_t);
}

static item_t *
items_of (struct gomp_partial *partial)
{
  return partial->count > GOMP_REDUCTION_ITEMS ? partial->more : partial->few;
}

void
gomp_partial_destroy (struct gomp_partial *partial)
{
  free (partial->more);
}

/* Make the COUNT ITEMS those of PARTIAL.  */

static void
deposit (struct gomp_partial *partial, const item_t *items, unsigned count)
{
  if (count > GOMP_REDUCTION_ITEMS && count > partial->room)
    {
      partial->more = gomp_realloc (partial->more, count * sizeof *items);
      partial->room = count;
    }
  partial->count = count;
  memcpy (items_of (partial), items, count * sizeof *items);
}

/* Combine the values of OTHER into those of FIRST.  */

static void
absorb (struct gomp_partial *first, struct gomp_partial *other)
{
  item_t *into = items_of (first), *items = items_of (other);
  for (unsigned i = 0; i < other->count; i++)
    /* Stock GCC forgives a variable that is not the same one in all threads.  */
    if (gomp_likely (i < first->count && into[i].variable == items[i].variable))
      combine (into[i].value, &items[i]);
    else
      update (&items[i], 1, other->count);
}

/* Return whether TEAM's threads had better each update the variables of the COUNT
   ITEMS themselves.  */

static bool
declines (const struct gomp_team *team, const item_t *items, size_t count)
{
  /* Some threads may never come.  */
  if (team->nthreads == 1 || gomp_cancel_var || team->tasks.forked)
    return true;
  /* A few threads are quicker so, and integers do not mind the order.  */
  for (size_t i = 0; i < count; i++)
    if (items[i].type >= GOMP_REDUCE_FLOAT)
      return false;
  return team->nthreads <= GOMP_REDUCTION_FAN_IN;
}

/* Combine the COUNT ITEMS of the caller with the other threads', by the next barrier.
   Return false if the caller is to update the variables itself.  */

bool
GOMP_NUMA_reduce (const item_t *items, size_t count)
{
  struct gomp_member *member = gomp_thread ()->ts.member;
  if (member == NULL || declines (member->team, items, count)
      || member->reduced_in == member->loops.next.phase)
    return false;

  struct gomp_member *const *members = member->team->members;
  unsigned nthreads = member->team->nthreads, first = member->id;
  member->reduced_in = member->loops.next.phase;
  deposit (&member->partial, items, count);

  for (unsigned level = 0, step = 1; step < nthreads;
       level++, step *= GOMP_REDUCTION_FAN_IN)
    {
      first -= first % (step * GOMP_REDUCTION_FAN_IN);
      struct gomp_partial *partial = &members[first]->partial;
      unsigned size
	= gomp_min ((nthreads - first - 1) / step + 1, GOMP_REDUCTION_FAN_IN);
      if (__atomic_add_fetch (&partial->arrived[level], 1, __ATOMIC_ACQ_REL)
	  < size)
	return true;

      __atomic_store_n (&partial->arrived[level], 0, __ATOMIC_RELAXED);
      /* So that the lines come side by side.  */
      unsigned most = 0;
      for (unsigned i = 0; i < size; i++)
	most |= members[first + i * step]->partial.count;
      __builtin_prefetch (items->variable, 1);
      for (unsigned i = 1; i < size && most; i++)
	absorb (partial, &members[first + i * step]->partial);
    }
  struct gomp_partial *all = &members[0]->partial;
  update (items_of (all), all->count, all->count);
  return true;
}
