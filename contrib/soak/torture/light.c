/* Light threads that wait in every way are all woken, and once.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "../../../libgomp/mthreads.h"
#include "torture.h"

enum
{
  MOST = 24,
  ROUNDS = 5,
  STACK = 64 << 10
};

static uint64_t first_seed;
static int count, inside, turn, arrivals, leaves;
static mthr_mutex_t mutex;
static mthr_cond_t cond;
static mthr_sema_t sema;
static mthr_barrier_t barrier;

static mthr_t
spawn (void (*fn) (void *), uintptr_t argument, uint64_t *state)
{
  unsigned mode = draw (state, 5);
  mthr_t thread = mthr_create (
    STACK,
    mode == 4 ? MTHR_NAMED_CPU (draw (state, mthr_no_cpus ())) : (int) mode % 3,
    fn, (void *) argument);
  CHECK (thread != NULL);
  return thread;
}

static void
leaf (void *key)
{
  dawdle ((uintptr_t) key);
  ADD (leaves, -1);
  CHECK (mthr_sema_post (sema) == 0);
}

/* Make a thread, disturb it by *STATE, and wait for it or another of its kind.  */

static void
have_child (uint64_t *state)
{
  ADD (leaves, 1);
  mthr_t child = spawn (leaf, *state, state);
  unsigned kind = draw (state, 4);
  if (kind == 0)
    mthr_prefetch_thread (child);
  else if (kind == 1)
    {
      CHECK (mthr_suspend (child, (int) draw (state, 2)) == 0);
      mthr_yield ();
      CHECK (mthr_resume (child) == 0);
    }
  CHECK (mthr_sema_wait (sema) == 0 && mthr_join (child, NULL) == 0);
}

static void
party (void *data)
{
  const int id = (int) (uintptr_t) data;
  uint64_t state = first_seed * MOST + id;
  for (int round = 0; round < ROUNDS; round++)
    {
      CHECK (mthr_mutex_lock (mutex) == 0);
      while (round % 2 && turn % count != id)
	CHECK (mthr_cond_wait (cond, mutex) == 0);
      CHECK (inside++ == 0);
      if (draw (&state, 3) == 0)
	mthr_yield ();
      dawdle (state);
      inside--;
      turn++;
      CHECK (mthr_mutex_unlock (mutex) == 0);
      mthr_cond_broadcast (cond);

      if (draw (&state, 3) == 0)
	have_child (&state);
      ADD (arrivals, 1);
      CHECK (mthr_barrier_check (barrier) == 0);
      CHECK (ADD (arrivals, 0) >= (round + 1) * count);
    }
}

void
torture_light (int threads, uint64_t seed)
{
  mthr_t parties[MOST] = { 0 };
  first_seed = seed;
  count = 2 + (int) draw (&seed, MOST - 1);
  CHECK (mthr_config (MTHR_CPUS, threads) == 0);
  if (draw (&seed, 4) == 0)
    mthr_config (MTHR_AFFINITY, MTHR_AFFINITY_NONE);
  CHECK (mthr_startup () == 0);
  mutex = mthr_new_mutex ();
  cond = mthr_new_cond ();
  sema = mthr_new_sema (0);
  barrier = mthr_new_barrier (count);
  for (int i = 0; i < count; i++)
    parties[i] = spawn (party, i, &seed);
  for (int i = 0; i < count; i++)
    CHECK (mthr_join (parties[i], NULL) == 0);
  CHECK (turn == ROUNDS * count && ADD (leaves, 0) == 0);
}
