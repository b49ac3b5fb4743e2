/* Telling ThreadSanitizer what is ordered.  See sanitizer.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The sanitizer does see our calls of the C library, and would take those on the library's own
   memory for races.  So numa.mk has the linker send them through here, where they are hidden.  */

#include "events/sanitizer.h"
#include "support/variable.h"
#include <stddef.h>

#define WEAK __attribute__ ((weak))

/* NOLINTBEGIN(bugprone-reserved-identifier) */
extern void __tsan_acquire (const void *) WEAK;
extern void __tsan_release (const void *) WEAK;
extern void AnnotateIgnoreWritesBegin (const char *, int) WEAK;
extern void AnnotateIgnoreWritesEnd (const char *, int) WEAK;

void
gomp_find_sanitizer (void)
{
  /* In a library that is itself instrumented, this would only hide its races.  */
#ifndef __SANITIZE_THREAD__
  gomp_events.sanitized = __tsan_acquire && __tsan_release
			  && AnnotateIgnoreWritesBegin
			  && AnnotateIgnoreWritesEnd;
#endif
  gomp_events.annotates
    = gomp_events.sanitized && gomp_variable_boolean ("GOMP_TSAN", true);
}

void
gomp_sanitizer_release (const void *address)
{
  __tsan_release (address);
}

void
gomp_sanitizer_acquire (const void *address)
{
  __tsan_acquire (address);
}

/* Ignoring writes ignores reads too.  */

static void
end_hiding (const bool *unused)
{
  (void) unused;
  AnnotateIgnoreWritesEnd (__FILE__, __LINE__);
}

/* Define the wrapper of NAME, which returns TYPE by RETURN.  The reference is weak for a link
   that wraps nothing.  */

#define WRAP(TYPE, RETURN, NAME, PARAMETERS, ARGUMENTS)                       \
  extern TYPE __real_##NAME PARAMETERS WEAK;                                  \
  static __attribute__ ((noinline, cold)) TYPE hidden_##NAME PARAMETERS       \
  {                                                                           \
    bool hiding __attribute__ ((cleanup (end_hiding), unused));               \
    AnnotateIgnoreWritesBegin (__FILE__, __LINE__);                           \
    RETURN __real_##NAME ARGUMENTS;                                           \
  }                                                                           \
  __attribute__ ((visibility ("hidden"))) TYPE __wrap_##NAME PARAMETERS;      \
  TYPE __wrap_##NAME PARAMETERS                                               \
  {                                                                           \
    RETURN (gomp_unlikely (gomp_events.sanitized) ? hidden_##NAME ARGUMENTS   \
						  : __real_##NAME ARGUMENTS); \
  }

/* clang-format off */
WRAP (void *, return, malloc, (size_t size), (size))
WRAP (void *, return, calloc, (size_t count, size_t size), (count, size))
WRAP (void *, return, realloc, (void *old, size_t size), (old, size))
WRAP (void *, return, aligned_alloc, (size_t align, size_t size), (align, size))
WRAP (void *, return, memalign, (size_t align, size_t size), (align, size))
WRAP (int, return, posix_memalign, (void **result, size_t align, size_t size), (result, align, size))
WRAP (void, , free, (void *memory), (memory))
WRAP (void *, return, memcpy, (void *to, const void *from, size_t size), (to, from, size))
WRAP (void *, return, memmove, (void *to, const void *from, size_t size), (to, from, size))
WRAP (void *, return, memset, (void *to, int byte, size_t size), (to, byte, size))
WRAP (int, return, memcmp, (const void *a, const void *b, size_t size), (a, b, size))
/* clang-format on */
/* NOLINTEND(bugprone-reserved-identifier) */
