/* Sets of CPU or node numbers, of any size.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOPOLOGY_CPUSET_H
#define GOMP_TOPOLOGY_CPUSET_H 1

#include <stdbool.h>
#include <stddef.h>

/* All zero is the empty set.  BITS is laid out as the kernel's masks are.  */

struct gomp_cpuset
{
  unsigned long *bits;
  size_t words;
};

/* Run the next statement with NUMBER as each member of SET, in rising order. */
#define GOMP_FOR_EACH(number, set)                              \
  for (int (number) = gomp_cpuset_next (set, 0); (number) >= 0; \
       (number) = gomp_cpuset_next (set, (number) + 1))

#pragma GCC visibility push(hidden)

/* Put NUMBER, which is below GOMP_CPU_LIMIT, in SET.  */
extern void gomp_cpuset_add (struct gomp_cpuset *set, unsigned number);

/* Take NUMBER out of SET, and return whether it was there.  */
extern bool gomp_cpuset_remove (struct gomp_cpuset *set, unsigned number);

/* Return whether NUMBER is in SET.  */
extern bool gomp_cpuset_has (const struct gomp_cpuset *set, unsigned number);

/* Return the least member of SET that is at least FROM, or -1.  */
extern int gomp_cpuset_next (const struct gomp_cpuset *set, unsigned from);

/* Return how many members SET has.  */
extern unsigned gomp_cpuset_count (const struct gomp_cpuset *set);

/* Make SET empty, and free its memory.  */
extern void gomp_cpuset_clear (struct gomp_cpuset *set);

/* Fill the empty SET from TEXT, which is a list like "0-3,8" or a mask like
   "1,0000000f".  If TEXT is not that, leave SET empty and return false.  */
extern bool gomp_cpuset_parse_list (struct gomp_cpuset *set, const char *text);
extern bool gomp_cpuset_parse_mask (struct gomp_cpuset *set, const char *text);

/* Return SET as a list, which the caller frees.  A run of numbers is written
   FIRST-LAST, or FIRST:LENGTH if AS_PLACE.  */
extern char *gomp_cpuset_format (const struct gomp_cpuset *set, bool as_place);

/* Fill the empty SET with the CPUs that the calling thread may run on now.
   Return false if the kernel will not say.  */
extern bool gomp_cpuset_of_caller (struct gomp_cpuset *set);

/* Likewise, but add those of the process's first thread: a helper that has pinned
   itself does not speak for the program.  */
extern bool gomp_cpuset_of_program (struct gomp_cpuset *set);

#pragma GCC visibility pop

/* Return the size of SET's bits, for the kernel.  */

static inline size_t
gomp_cpuset_bytes (const struct gomp_cpuset *set)
{
  return set->words * sizeof *set->bits;
}

#endif /* GOMP_TOPOLOGY_CPUSET_H */
