/* Count the cache lines that real code would move between nodes.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Code compiled with -fsanitize=thread calls a function at each access to
   memory.  This file supplies those functions in place of the sanitizer.

   Each node has one cache, of unlimited size.  A read costs a transfer if only
   other nodes have the line.  A write costs one if any other node has it, and
   takes it from them all.  Every read-modify-write is a write, even if it fails.
   What the kernel and the C library touch is not seen.  */

#include "line_model.h"
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum
{
  /* The longest line in common use, which shows the most false sharing.  */
  LINE_BYTES = 128,
  /* Many times the lines that 256 threads touch.  */
  TABLE_BITS = 18,
  TABLE_SIZE = 1 << TABLE_BITS
};

static struct line
{
  uintptr_t number;
  /* A bit for each node that has it.  */
  uint32_t nodes;
} table[TABLE_SIZE];

static unsigned long transfers;
static __thread uint32_t my_node;

void
line_model_join (int node)
{
  my_node = UINT32_C (1) << node;
}

unsigned long
line_model_transfers (void)
{
  return __atomic_load_n (&transfers, __ATOMIC_RELAXED);
}

/* Return the entry of the line with NUMBER, making it if need be.  */

static struct line *
find_line (uintptr_t number)
{
  size_t start = number * UINT64_C (0x9e3779b97f4a7c15) >> (64 - TABLE_BITS);
  for (size_t i = 0; i < TABLE_SIZE; i++)
    {
      struct line *line = &table[(start + i) % TABLE_SIZE];
      uintptr_t seen = __atomic_load_n (&line->number, __ATOMIC_RELAXED);
      if (seen == 0)
	seen = __sync_val_compare_and_swap (&line->number, 0, number);
      if (seen == 0 || seen == number)
	return line;
    }
  abort ();
}

/* Follow the caller's access to the SIZE bytes at START, which may be a WRITE. */

static void
touch (const volatile void *start, size_t size, bool write)
{
  if (my_node == 0)
    return;
  for (uintptr_t number = (uintptr_t) start / LINE_BYTES;
       number * LINE_BYTES < (uintptr_t) start + size; number++)
    {
      uint32_t *nodes = &find_line (number)->nodes;
      uint32_t had = write
		       ? __atomic_exchange_n (nodes, my_node, __ATOMIC_RELAXED)
		       : __atomic_fetch_or (nodes, my_node, __ATOMIC_RELAXED);
      if ((had & ~my_node) && (write || !(had & my_node)))
	__atomic_add_fetch (&transfers, 1, __ATOMIC_RELAXED);
    }
}

/* The sanitizer's interface.  Its memory orders are trailing arguments, which
   these ignore in favour of the strongest.  */

#define IGNORE(NAME) \
  void __tsan_##NAME (void) {}

IGNORE (init)
IGNORE (func_entry)
IGNORE (func_exit)
IGNORE (atomic_signal_fence)

void
__tsan_atomic_thread_fence (void)
{
  __atomic_thread_fence (__ATOMIC_SEQ_CST);
}

void
__tsan_read_range (void *start, size_t size)
{
  touch (start, size, false);
}

void
__tsan_write_range (void *start, size_t size)
{
  touch (start, size, true);
}

#define PLAIN(BYTES)                                               \
  void __tsan_read##BYTES (void *at) { touch (at, BYTES, false); } \
  void __tsan_write##BYTES (void *at) { touch (at, BYTES, true); }

PLAIN (1)
PLAIN (2)
PLAIN (4)
PLAIN (8)
PLAIN (16)

#define UPDATE(BITS, NAME, BUILTIN)                                  \
  uint##BITS##_t __tsan_atomic##BITS##_##NAME (uint##BITS##_t *at,   \
					       uint##BITS##_t value) \
  {                                                                  \
    touch (at, sizeof *at, true);                                    \
    return BUILTIN (at, value, __ATOMIC_SEQ_CST);                    \
  }

#define COMPARE(BITS, NAME)                                                  \
  bool __tsan_atomic##BITS##_##NAME (                                        \
    uint##BITS##_t *at, uint##BITS##_t *expected, uint##BITS##_t value)      \
  {                                                                          \
    touch (at, sizeof *at, true);                                            \
    return __atomic_compare_exchange_n (at, expected, value, false,          \
					__ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST); \
  }

#define ATOMIC(BITS)                                                          \
  uint##BITS##_t __tsan_atomic##BITS##_load (const uint##BITS##_t *at)        \
  {                                                                           \
    touch (at, sizeof *at, false);                                            \
    return __atomic_load_n (at, __ATOMIC_SEQ_CST);                            \
  }                                                                           \
  void __tsan_atomic##BITS##_store (uint##BITS##_t *at, uint##BITS##_t value) \
  {                                                                           \
    touch (at, sizeof *at, true);                                             \
    __atomic_store_n (at, value, __ATOMIC_SEQ_CST);                           \
  }                                                                           \
  UPDATE (BITS, exchange, __atomic_exchange_n)                                \
  UPDATE (BITS, fetch_add, __atomic_fetch_add)                                \
  UPDATE (BITS, fetch_sub, __atomic_fetch_sub)                                \
  UPDATE (BITS, fetch_and, __atomic_fetch_and)                                \
  UPDATE (BITS, fetch_or, __atomic_fetch_or)                                  \
  COMPARE (BITS, compare_exchange_strong)                                     \
  COMPARE (BITS, compare_exchange_weak)

ATOMIC (8)
ATOMIC (16)
ATOMIC (32)
ATOMIC (64)
