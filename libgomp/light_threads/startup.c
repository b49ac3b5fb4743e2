/* Starting the CPUs of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* They are the threads of a team whose region never ends, so they are made, placed and
   bound as any team's are.  Each then forgets that it is in a region.  */

#define _GNU_SOURCE
#include "light_threads/config.h"
#include "light_threads/counter.h"
#include "light_threads/descriptor.h"
#include "light_threads/dispatch.h"
#include "light_threads/theft.h"
#include "sync/aside.h"
#include "sync/asymmetric_fence.h"
#include "topology/binding.h"
#include "topology/node_memory.h"
#include <string.h>
#include <unistd.h>

enum
{
  /* The first CPU's idle context runs the shutdown handler, and exit's.  */
  IDLE_STACK = 1 << 20
};

static unsigned claimed, counter_error;
/* The number of CPUs, before that is published.  */
static unsigned ncpus;

/* Give the caller, which is in the team, its CPU.  */

static struct gomp_light_cpu *
make_cpu (struct gomp_thread *thr)
{
  struct gomp_location location = thr->ts.member->location;
  if (location.in[GOMP_LEVEL_NODE] == GOMP_UNKNOWN)
    location.in[GOMP_LEVEL_NODE] = gomp_current_node ();
  int node = location.in[GOMP_LEVEL_NODE];

  struct gomp_light_cpu *cpu = gomp_node_alloc (sizeof *cpu, node);
  *cpu = (struct gomp_light_cpu){ .carrier = gomp_carrier (thr),
				  .thr = thr,
				  .node_queue = &gomp_light.shared[node],
				  .next_sweep = GOMP_SWEEP_PICKS,
				  .counter = -1,
				  .id = thr->ts.team_id,
				  .location = location };
  if (gomp_light.counts_misses
      && (cpu->counter = gomp_counter_open (gomp_light.counter_kind)) < 0)
    __atomic_store_n (&counter_error, errno, __ATOMIC_RELAXED);
  return gomp_light.cpus[cpu->id] = cpu;
}

/* Go on without counters, as not every CPU has one.  */

static void
give_up_counting (void)
{
  gomp_error (
    "The affinity measure %s needs a counter of %s, which this system "
    "does not give (%s); using vtime",
    gomp_light_value_name (MTHR_AFFINITY, gomp_light.measure),
    gomp_light_value_name (MTHR_COUNTER, gomp_light.counter_kind),
    counter_error == ENOENT ? "there is no such event"
			    : strerror ((int) counter_error));
  gomp_light.counts_misses = false;
  gomp_light.measure = MTHR_AFFINITY_VTIME;
  for (unsigned i = 0; i < ncpus; i++)
    if (gomp_light.cpus[i]->counter >= 0)
      close (gomp_light.cpus[i]->counter);
}

/* Make the caller a CPU together with the rest of its team, and return that.  */

static struct gomp_light_cpu *
join_cpus (void)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_light_cpu *cpu = make_cpu (thr);
  gomp_team_barrier_wait (&thr->ts.team->barrier);
  if (cpu->id == 0)
    {
      if (counter_error)
	give_up_counting ();
      gomp_light.active = ncpus;
      __atomic_store_n (&gomp_light.ncpus, ncpus, __ATOMIC_RELEASE);
    }
  gomp_team_barrier_wait (&thr->ts.team->barrier);

  gomp_find_neighbours (cpu);
  gomp_activity_ends (GOMP_REGION);
  cpu->carrier->cpu = cpu;
  return cpu;
}

static void
serve_as_worker (void *unused)
{
  struct gomp_light_cpu *cpu = join_cpus ();
  struct gomp_light_openmp forgotten;
  (void) unused;
  gomp_light_save_openmp (cpu->thr, &forgotten);
  gomp_light_serve (cpu);
}

/* The idle context of CARRIER's CPU, which first goes back to the context in DATA.  */

static struct gomp_exit
serve_as_first (struct gomp_carrier *carrier, void *data)
{
  struct gomp_light_cpu *cpu = carrier->cpu;
  gomp_context_switch (carrier, &cpu->idle_context, data, NULL);
  gomp_light_arrive (cpu);
  gomp_light_serve (cpu);
}

/* Let the others on the caller's CPU run, as it is in the wait ASIDE of OpenMP's.  */

static bool
give_turn (struct gomp_aside *aside)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (cpu == NULL)
    return false;
  /* Its callers have the address of the kernel thread's data.  */
  struct mthr *self = cpu->current;
  bool was_in_library = self->in_library;
  self->in_library = true;
  if (!gomp_light_yield (cpu) && !aside->busy)
    gomp_wait_poll (&aside->wait);
  self->in_library = was_in_library;
  return true;
}

/* In the child of a fork the other CPUs are gone, so the caller is an ordinary thread.  */

static void
after_fork (void)
{
  gomp_light.ncpus = 0;
  if (gomp_thread ()->carrier)
    gomp_thread ()->carrier->cpu = NULL;
}

/* Set up what COUNT CPUs share, from the options.  */

static void
prepare (unsigned count)
{
  const long *options = gomp_light_options;
  unsigned nnodes = gomp_node_count (gomp_topology ());
  size_t bytes = (nnodes + 1) * sizeof *gomp_light.shared;

  ncpus = count;
  gomp_light.nnodes = nnodes;
  gomp_light.cpus = gomp_malloc (count * sizeof (struct gomp_light_cpu *));
  gomp_light.shared
    = memset (gomp_aligned_alloc (GOMP_CACHE_LINE, bytes), 0, bytes);
  gomp_light.global = &gomp_light.shared[nnodes];
  gomp_light.stack_size = gomp_stack_size_for (options[MTHR_STACK_SIZE]);
  gomp_light.mutex_spins = count > 1 ? options[MTHR_MUTEX_SPINS] : 0;
  gomp_light.idle_spins = options[MTHR_IDLE_SPINS];
  gomp_light.measure = (int) options[MTHR_AFFINITY];
  gomp_light.counter_kind = (int) options[MTHR_COUNTER];
  gomp_light.counts_misses = gomp_light.measure != MTHR_AFFINITY_VTIME
			     && gomp_light.measure != MTHR_AFFINITY_NONE;
  gomp_light.cache_lines = gomp_cache_lines ();
  if (options[MTHR_CPU_POOL] >= 0)
    gomp_thread_stacks = options[MTHR_CPU_POOL];
  if (options[MTHR_NODE_POOL] >= 0)
    gomp_node_stacks = options[MTHR_NODE_POOL];
  gomp_light_picks_fence = !gomp_asymmetric_fence_works ();
  gomp_turn_givers.light_threads = give_turn;
  pthread_atfork (NULL, NULL, after_fork);
}

int
mthr_startup (void)
{
  struct gomp_thread *thr = gomp_thread ();
  if (thr->ts.level > 0 || (thr->task && thr->task->parent))
    return gomp_light_fail (EBUSY, "the caller is inside an OpenMP construct");
  if (__atomic_exchange_n (&claimed, 1, __ATOMIC_ACQUIRE))
    return gomp_light_fail (EBUSY, "mthr_startup has been called already");

  struct gomp_carrier *carrier = gomp_carrier (thr);
  struct mthr *self = gomp_descriptor_take (NULL);
  struct gomp_launch launch
    = { serve_as_first, self ? &self->context : NULL,
	self ? gomp_stack_take (carrier, gomp_stack_size_for (IDLE_STACK))
	     : NULL,
	NULL };
  if (launch.stack == NULL)
    {
      __atomic_store_n (&claimed, 0, __ATOMIC_RELEASE);
      return gomp_light_fail (ENOMEM, "there is no memory for a stack");
    }

  prepare (gomp_resolve_num_threads (gomp_light_options[MTHR_CPUS], 0));
  struct gomp_team *team = gomp_new_team (ncpus);
  team->is_private = true;
  gomp_light.first = self;
  gomp_light.pool = thr->thread_pool;
  gomp_team_start (serve_as_worker, NULL, ncpus, 0, team, NULL);
  struct gomp_light_cpu *cpu = join_cpus ();
  thr->ts = team->prev_ts;
  thr->task = team->encountering_task;
  thr->thread_pool = NULL;

  self->cpu = cpu;
  self->started = self->running = true;
  cpu->current = self;
  cpu->balance = 1;
  gomp_context_switch (carrier, &self->context, &self->context, &launch);
  return 0;
}

int
mthr_no_cpus (void)
{
  if (gomp_light_has_begun ())
    return (int) gomp_light.ncpus;
  return (int) (gomp_light_options[MTHR_CPUS]
		  ?: (long) gomp_nthreads_var (gomp_icv (false)));
}
