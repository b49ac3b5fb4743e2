/* The kernel threads that change stacks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_CONTEXT_CARRIER_H
#define GOMP_CONTEXT_CARRIER_H 1

#include "libgomp.h"
#include "support/carrier.h"

typedef struct gomp_exceptions *gomp_exception_finder_t (void);

#pragma GCC visibility push(hidden)

/* Whether switches take the slow way.  The second function sets that, once.  */
extern bool gomp_switches_slowly;
extern void gomp_choose_switch (void);

/* The C++ library's __cxa_get_globals, once that has been found.  */
extern gomp_exception_finder_t *gomp_found_exception_finder;

/* Return the caller's carrier, which its thread data does not name.  */
extern struct gomp_carrier *gomp_make_carrier (void);

/* Make the caller's CARRIER use that function.  */
extern void gomp_carrier_find_exceptions (struct gomp_carrier *carrier);

/* Look for the function in a C++ library that the file with CODE needs.  */
extern void gomp_seek_exception_finder (const void *code);

/* Free the caller's carrier and all stacks, unless it is on one.  It is the only thread.  */
extern void gomp_forget_carriers (void);

#pragma GCC visibility pop

static inline gomp_exception_finder_t *
gomp_exception_finder (void)
{
  return __atomic_load_n (&gomp_found_exception_finder, __ATOMIC_RELAXED);
}

/* Return the carrier of THR, the caller.  */

static inline struct gomp_carrier *
gomp_carrier (const struct gomp_thread *thr)
{
  return gomp_likely (thr->carrier) ? thr->carrier : gomp_make_carrier ();
}

/* Get the caller's CARRIER ready to run CODE, which may have been loaded after us with
   a C++ library, on a new stack.  */

static inline void
gomp_carrier_expect (struct gomp_carrier *carrier, const void *code)
{
  enum
  {
    SMALLEST_PAGE = 4096
  };
  if (carrier->finder
      || ((uintptr_t) code ^ (uintptr_t) carrier->searched) < SMALLEST_PAGE)
    return;
  carrier->searched = code;
  gomp_seek_exception_finder (code);
  gomp_carrier_find_exceptions (carrier);
}

#endif /* GOMP_CONTEXT_CARRIER_H */
