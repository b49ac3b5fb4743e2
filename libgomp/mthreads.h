/* Light threads: many threads on a few CPUs, each following its own data.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Link with -fopenmp.  A routine that can fail returns 0 or a handle on success.
   Otherwise it returns -1 or a null pointer, and sets merrno.  waiting.md in the manual
   has the rules.  */

#ifndef MTHREADS_H
#define MTHREADS_H 1

#include <stddef.h>

#ifdef __cplusplus
extern "C"
{
#endif

  typedef struct mthr *mthr_t;
  typedef struct mthr_mutex *mthr_mutex_t;
  typedef struct mthr_cond *mthr_cond_t;
  typedef struct mthr_sema *mthr_sema_t;
  typedef struct mthr_barrier *mthr_barrier_t;
  typedef void (*mthr_handler_t) (void);

/* Where a new thread is queued.  MTHR_DETACHED may be added to each.  */
#define MTHR_CPU_LOCAL 0
#define MTHR_NODE_LOCAL 1
#define MTHR_SC_GLOBAL 2
#define MTHR_NAMED_CPU(n) ((int) (4 | (unsigned) (n) << 8))
#define MTHR_DETACHED 8

/* The options of mthr_config.  */
#define MTHR_CPUS 1
#define MTHR_STACK_SIZE 2
#define MTHR_CPU_POOL 3
#define MTHR_NODE_POOL 4
#define MTHR_MUTEX_SPINS 5
#define MTHR_IDLE_SPINS 6
#define MTHR_AFFINITY 7
#define MTHR_COUNTER 8

/* The values of MTHR_AFFINITY.  */
#define MTHR_AFFINITY_VTIME 0
#define MTHR_AFFINITY_MISSES 1
#define MTHR_AFFINITY_MISS_SUM 2
#define MTHR_AFFINITY_RELOAD 3
#define MTHR_AFFINITY_NONE 4

/* The values of MTHR_COUNTER.  */
#define MTHR_COUNTER_CACHE_MISSES 0
#define MTHR_COUNTER_PAGE_FAULTS 1

  /* The caller's last error, which is one of errno's numbers.  merror prints TEXT and the
   error's cause to stderr.  */
  extern int *mthr_errno_location (void);
#define merrno (*mthr_errno_location ())
  extern void merror (const char *text);

  extern int mthr_config (int option, long value);
  extern int mthr_config_v (int *argc, char **argv);
  extern int mthr_startup (void);
  extern int mthr_no_cpus (void);
  extern mthr_handler_t mthr_set_shutdownhandler (mthr_handler_t handler);

  extern mthr_t mthr_create (size_t stack, int mode, void (*fn) (void *),
			     void *arg);
  extern void mthr_exit (int value) __attribute__ ((__noreturn__));
  extern int mthr_join (mthr_t thread, int *value);
  extern mthr_t mthr_self (void);
  extern int mthr_yield (void);
  extern int mthr_suspend (mthr_t thread, int wait);
  extern int mthr_resume (mthr_t thread);
  extern int mthr_prefetch_thread (mthr_t thread);

  extern mthr_mutex_t mthr_new_mutex (void);
  extern int mthr_delete_mutex (mthr_mutex_t mutex);
  extern int mthr_mutex_lock (mthr_mutex_t mutex);
  extern int mthr_mutex_unlock (mthr_mutex_t mutex);

  extern mthr_cond_t mthr_new_cond (void);
  extern int mthr_delete_cond (mthr_cond_t cond);
  extern int mthr_cond_wait (mthr_cond_t cond, mthr_mutex_t mutex);
  extern int mthr_cond_signal (mthr_cond_t cond);
  extern int mthr_cond_broadcast (mthr_cond_t cond);
  /* Return 1 if no thread waits on COND, and otherwise 0.  */
  extern int mthr_cond_empty (mthr_cond_t cond);

  extern mthr_sema_t mthr_new_sema (int value);
  extern int mthr_delete_sema (mthr_sema_t sema);
  extern int mthr_sema_wait (mthr_sema_t sema);
  extern int mthr_sema_trywait (mthr_sema_t sema);
  extern int mthr_sema_post (mthr_sema_t sema);

  extern mthr_barrier_t mthr_new_barrier (int count);
  extern int mthr_delete_barrier (mthr_barrier_t barrier);
  extern int mthr_barrier_check (mthr_barrier_t barrier);
  extern int mthr_barrier_checkout (mthr_barrier_t barrier, int id);
  extern int mthr_barrier_checkin (mthr_barrier_t barrier, int id);

#ifdef __cplusplus
}
#endif

#endif /* MTHREADS_H */
