/* What a static OpenMP program needs of pthreads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* libgfortran and libgcc refer to these only weakly, and call them all once any
   part of pthreads is there.  A weak reference takes nothing from libc.a, so the
   calls would go to address zero.  contrib/packaging/link.specs links this file in.  */

#include <pthread.h>

typedef void (*function) (void);

const function gomp_static_link[]
  = { (function) pthread_cond_broadcast, (function) pthread_cond_destroy,
      (function) pthread_cond_init,	 (function) pthread_cond_wait,
      (function) pthread_create,	 (function) pthread_getspecific,
      (function) pthread_join,		 (function) pthread_key_create,
      (function) pthread_key_delete,	 (function) pthread_mutex_destroy,
      (function) pthread_mutex_init,	 (function) pthread_mutex_lock,
      (function) pthread_mutex_trylock,	 (function) pthread_mutex_unlock,
      (function) pthread_self,		 (function) pthread_setspecific };
