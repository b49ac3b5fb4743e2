/* Locks that tools hear of.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SYNC_TOLD_LOCK_H
#define GOMP_SYNC_TOLD_LOCK_H 1

#include "sync/user_lock.h"

#pragma GCC visibility push(hidden)

/* These do as user_lock.h does with WORD, a lock of KIND, for the program's CALL.  The first
   only tells of STEP, with HINT.  */
extern void gomp_tell_lock (struct gomp_call call, enum gomp_lock_step step,
			    ompt_mutex_t kind, const void *word, unsigned hint)
  __attribute__ ((cold));
extern void gomp_told_lock (struct gomp_call call, ompt_mutex_t kind,
			    unsigned *word) __attribute__ ((cold));
extern bool gomp_told_try (struct gomp_call call, ompt_mutex_t kind,
			   unsigned *word) __attribute__ ((cold));
extern void gomp_told_unlock (struct gomp_call call, ompt_mutex_t kind,
			      unsigned *word) __attribute__ ((cold));

#pragma GCC visibility pop

/* Return what a lock of KIND is taken for.  */

static inline enum gomp_lock_use
gomp_use_of (ompt_mutex_t kind)
{
  return kind == ompt_mutex_atomic     ? GOMP_FOR_ATOMIC
	 : kind == ompt_mutex_critical ? GOMP_FOR_CONSTRUCT
				       : GOMP_FOR_ROUTINE;
}

/* For the entry points themselves, which must be the ones to name their callers.  */

#define GOMP_TELL_LOCK(STEP, KIND, WORD, HINT)                                 \
  (gomp_has_tools () ? gomp_tell_lock (GOMP_THIS_CALL, STEP, KIND, WORD, HINT) \
		     : (void) 0)
#define GOMP_LOCK(KIND, WORD)                                      \
  (gomp_has_tools () ? gomp_told_lock (GOMP_THIS_CALL, KIND, WORD) \
		     : gomp_user_lock (WORD, gomp_use_of (KIND)))
#define GOMP_TRY(KIND, WORD)                                      \
  (gomp_has_tools () ? gomp_told_try (GOMP_THIS_CALL, KIND, WORD) \
		     : gomp_user_try (WORD))
#define GOMP_UNLOCK(KIND, WORD)                                      \
  (gomp_has_tools () ? gomp_told_unlock (GOMP_THIS_CALL, KIND, WORD) \
		     : gomp_user_unlock (WORD))

#endif /* GOMP_SYNC_TOLD_LOCK_H */
