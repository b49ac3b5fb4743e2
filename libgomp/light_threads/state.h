/* Light threads, their queues and their CPUs.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/*	    created		   picked		     returns, or exits
       -------------> unstarted ------------> running --------------------------> ended
					      |  ^ picked			    |
				  waits	      v  |			     joined v
			   blocked <------------ ready <----- held		  free
			      |	    woken	  ^ |   resumed  ^
			      +-------------------+ +------------+ picked while suspended

   A CPU is a kernel thread of a team that never ends.  It goes straight from one light
   thread to the next, and to its own idle context only if it has none.

   A thread that blocks is on a wait list before it has left its stack, and may be woken
   at once.  It then goes to its own CPU's queue, and that CPU picks it only where that is
   safe.  Any other takes it only once RUNNING is false, which the next context stores.  */

#ifndef GOMP_LIGHT_THREADS_STATE_H
#define GOMP_LIGHT_THREADS_STATE_H 1

#include "context/switch.h"
#include "events/sanitizer.h"
#include "light_threads/measure.h"
#include "light_threads/row.h"
#include "mthreads.h"
#include "sync/spin_lock.h"
#include <errno.h>

struct gomp_light_error
{
  /* NUMBER is merrno.  CAUSE explains it, unless the program has changed it from GIVEN.  */
  int number, given;
  const char *cause;
};

/* Whom a thread wakes: see partner.h.  Its waker reads this with relaxed atomics, as a thread
   that is on a wait list may yet unlock a mutex.  */

enum
{
  GOMP_PACE_SLOW,
  GOMP_PACE_BRIEF,
  /* Its turns were brief, and a thief has taken it since.  */
  GOMP_PACE_FETCHES
};

struct gomp_partner
{
  /* The last thread that it woke, and whether that was also the one before.  */
  unsigned short tag;
  bool again;
  unsigned char pace;
};

/* What a thread's JOINER holds, if not null or the thread that waits.  */
#define GOMP_DETACHED ((struct mthr *) 1)
#define GOMP_ENDED ((struct mthr *) 2)
#define GOMP_JOINED ((struct mthr *) 3)

struct mthr
{
  /* What a switch uses.  */
  struct gomp_context context;
  /* Where it runs or last ran, or was first queued.  */
  struct gomp_light_cpu *cpu;
  /* Its link in a wait list, a chain of woken threads or a list of free ones.  */
  struct mthr *next;
  uint64_t rank;
  /* The barrier that it is in, or if it WANTS_MUTEX, that.  */
  void *awaited;
  /* Suspensions less resumptions, and whether it is held for them.  GUARD guards
     changes.  */
  int suspensions;
  struct gomp_spin_lock guard;
  bool held;
  bool started, running;
  /* The program chose its CPU; it cannot leave its CPU; it is to be handed a mutex.  */
  bool named, pinned, starving;
  /* It is within a routine of OpenMP's.  */
  bool in_library;
  bool wants_mutex;
  /* It has been ready since the last sweep.  */
  bool swept;
  /* How many mutexes it holds, modulo 65,536.  */
  unsigned short mutexes;
  int value;
  struct gomp_partner partner;

  struct mthr *joiner;
  struct gomp_light_error error;
  union
  {
    struct
    {
      void (*fn) (void *);
      void *argument;
      size_t stack_size;
    };
    /* Once it has started.  */
    struct gomp_warmth warmth;
  };
} __attribute__ ((aligned (64)));

/* The threads that can run on a CPU, on a node or anywhere.  queue.h tells their order.  */

struct gomp_light_queue
{
  struct gomp_spin_lock lock GOMP_OWN_LINE;
  /* Its CPU has said so in its offer; has none to run; is to be woken; and no longer
     counts as active.  */
  bool offered, idle, asleep, dormant;
  /* Its CPU is getting a stack, which may take system calls.  Written without the lock.  */
  bool seeks_stack;
  /* A thief has seen the fresh threads, and they have not run out since.  */
  bool stale;
  /* All that it has.  May be read without the lock, as a hint.  */
  unsigned count;
  /* How many of the fresh were made by the running thread.  */
  unsigned brood;
  /* How many threads its CPU has picked, and how often it has had none.  */
  uint64_t ticks;
  unsigned lulls;
  /* Woken by other CPUs, and not yet sorted.  */
  struct mthr *mail;
  struct gomp_thread_row woken, turns, fresh, named;
};

/* What thieves read of a CPU, and what they tell each other: see theft.c.  */

struct gomp_light_offer
{
  bool open GOMP_OWN_LINE;
  int64_t next_visit;
  /* Under the queue's lock.  */
  int64_t seen_at, stale_at;
  uint64_t seen_ticks, stint_ns, stuck_ns, lost_ns;
  unsigned seen_lulls, pause_ns;
  bool saw_threads;
  struct gomp_row_entry coldest;
  uint64_t coldest_ns;
};

/* Threads of one CPU, linked by their NEXT.  */

struct gomp_chain
{
  struct mthr *first, *last;
  unsigned count;
};

enum
{
  /* The fewest picks between sweeps: see queue.h.  */
  GOMP_SWEEP_PICKS = 1024
};

enum
{
  GOMP_OWES_NAMED = 1,
  GOMP_OWES_FRESH = 2,
  GOMP_OWES_SHARED = 4,
  GOMP_OWES_ALL = 7
};

struct gomp_light_cpu
{
  struct gomp_light_queue queue;

  /* Its own.  */
  struct mthr *current GOMP_OWN_LINE;
  /* The thread that it is leaving, and one that the idle context is to start.  */
  struct mthr *previous, *handed;
  struct gomp_carrier *carrier;
  struct gomp_thread *thr;
  struct gomp_light_queue *node_queue;
  /* Those that have come to BARRIER here, and are yet to be counted there.  */
  struct mthr_barrier *barrier;
  struct gomp_arrivals *gathered;
  /* The barrier that it is using, and the threads whose round it watches for there.  */
  struct mthr_barrier *visited;
  struct gomp_arrivals *watched;
  /* The tick of its next sweep, and that up to which its picks are plain.  */
  uint64_t next_sweep, plain_until;
  /* Since the last sweep it owes picks to this many turns, and one to each of OWES.  */
  unsigned owed, owes;
  /* How often it has paid the fresh with their first, and not with their oldest.  */
  unsigned passed_oldest;
  bool global_first;
  struct mthr *spare;
  unsigned nspare;
  /* Threads made here less those that ended here.  */
  long balance;
  int counter;
  /* Its counts of misses, and of threads that have stopped.  */
  uint64_t misses, stops;
  /* A time, moved on by the idle time since, and what STOPS was then.  */
  int64_t timed_at;
  uint64_t timed_stops;
  struct gomp_context idle_context;
  /* The other CPUs, the nearest first.  */
  struct gomp_light_cpu **neighbours;
  /* How many of them its next search passes over.  */
  unsigned searched;
  /* When it last took fresh threads and how many, and its pause after poor loot.  */
  int64_t stole_at, paused_until;
  unsigned loot, pause_ns;
  /* It was woken to look for threads, and answers for that: see rest.c.  */
  bool watches;

  /* Fixed.  */
  unsigned id GOMP_OWN_LINE;
  struct gomp_location location;

  struct gomp_light_offer offer;
  struct gomp_event doorbell GOMP_OWN_LINE;
};

#pragma GCC visibility push(hidden)

extern struct gomp_light
{
  /* Fixed at the start.  */
  unsigned ncpus GOMP_OWN_LINE;
  unsigned nnodes;
  struct gomp_light_cpu **cpus;
  /* One for each node, and then the one for all.  */
  struct gomp_light_queue *shared, *global;
  size_t stack_size;
  unsigned mutex_spins;
  long idle_spins;
  int measure, counter_kind;
  bool counts_misses;
  double cache_lines;
  /* The caller of mthr_startup, which stays on its kernel thread.  */
  struct mthr *first;
  /* The pool of the CPUs' threads.  */
  const struct gomp_thread_pool *pool;

  /* How many CPUs are asleep, and how many watch.  */
  unsigned sleepers GOMP_OWN_LINE;
  unsigned watchers;
  /* How many are not dormant.  */
  unsigned active;

  /* Threads for which there was no stack.  */
  struct gomp_light_queue starved;
  /* Threads made by others than light threads, and what the first thread exited with.  */
  long balance GOMP_OWN_LINE;
  int status;
} gomp_light;

/* Set the caller's merrno to NUMBER, for CAUSE, and return -1.  */
extern int gomp_light_fail (int number, const char *cause)
  __attribute__ ((cold));

/* Fail likewise, as the caller is no light thread.  */
extern int gomp_light_refuse (void) __attribute__ ((cold));

/* Return the error record of a caller that is no light thread.  */
extern struct gomp_light_error *gomp_foreign_error (void);

extern void gomp_light_lock_slow (struct gomp_spin_lock *lock);

#pragma GCC visibility pop

/* Return the caller's CPU, or NULL if it is no light thread.  A function that has let
   others run must take it from its thread instead.  */

static inline struct gomp_light_cpu *
gomp_light_cpu (void)
{
  const struct gomp_carrier *carrier = gomp_thread ()->carrier;
  struct gomp_light_cpu *cpu = carrier ? carrier->cpu : NULL;
  return cpu && cpu->current ? cpu : NULL;
}

/* Return whether mthr_startup has succeeded in this process.  */

static inline bool
gomp_light_has_begun (void)
{
  return __atomic_load_n (&gomp_light.ncpus, __ATOMIC_ACQUIRE) > 0;
}

/* Return whether another CPU may resume THREAD.  Pairs with the release in
   gomp_light_arrive.  */

static inline bool
gomp_has_left_stack (const struct mthr *thread)
{
  return !__atomic_load_n (&thread->running, __ATOMIC_ACQUIRE);
}

/* Take LOCK, which is held for a few instructions.  */

static inline void
gomp_light_lock (struct gomp_spin_lock *lock)
{
  if (gomp_unlikely (!gomp_spin_grab (lock)))
    gomp_light_lock_slow (lock);
}

#endif /* GOMP_LIGHT_THREADS_STATE_H */
