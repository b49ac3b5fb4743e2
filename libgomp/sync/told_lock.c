/* Locks that tools hear of.  See told_lock.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "sync/told_lock.h"

void
gomp_tell_lock (struct gomp_call call, enum gomp_lock_step step,
		ompt_mutex_t kind, const void *word, unsigned hint)
{
  gomp_tools->called (call);
  if (step == GOMP_LOCK_TAKEN_AGAIN)
    gomp_tools->lock (GOMP_LOCK_WANTED, kind, word, hint);
  gomp_tools->lock (step, kind, word, hint);
  gomp_tools->returning ();
}

void
gomp_told_lock (struct gomp_call call, ompt_mutex_t kind, unsigned *word)
{
  gomp_tools->called (call);
  gomp_tools->lock (GOMP_LOCK_WANTED, kind, word, 0);
  gomp_user_lock (word, gomp_use_of (kind));
  gomp_tools->lock (GOMP_LOCK_TAKEN, kind, word, 0);
  gomp_tools->returning ();
}

bool
gomp_told_try (struct gomp_call call, ompt_mutex_t kind, unsigned *word)
{
  gomp_tools->called (call);
  gomp_tools->lock (GOMP_LOCK_WANTED, kind, word, 0);
  bool taken = gomp_user_try (word);
  gomp_tools->lock (taken ? GOMP_LOCK_TAKEN : GOMP_LOCK_REFUSED, kind, word, 0);
  gomp_tools->returning ();
  return taken;
}

void
gomp_told_unlock (struct gomp_call call, ompt_mutex_t kind, unsigned *word)
{
  gomp_tools->called (call);
  gomp_tools->lock (GOMP_LOCK_LEAVING, kind, word, 0);
  gomp_user_unlock (word);
  gomp_tools->lock (GOMP_LOCK_LEFT, kind, word, 0);
  gomp_tools->returning ();
}
