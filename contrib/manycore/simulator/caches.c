/* What moving cache lines costs.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Each CPU has a cache.  A line changes owner for one CPU at a time, and serves
   one distant reader every READ_NS.  A plain store does not hold its thread up;
   a read-modify-write does.  A load waits for its line, except that the misses
   of a loop that scans memory overlap.

   A line that no cache has comes from memory.  Unless memory is modelled, that
   is free, and a cache never has to drop a line.  */

#include "simulator.h"

/* Both are estimates.  ATOMIC_NS is what a read-modify-write that misses takes
   once its line has come.  */
#define READ_NS 8
#define ATOMIC_NS 2

struct line
{
  /* When it can serve the next request, and when its latest copy arrives.  */
  double free_at, filled_at;
  /* The sharer that serves distant readers.  */
  int owner;
  int nsharers;
  struct cpuset sharers;
};

static struct line *lines;

/* For each CPU, the line that it last had to give up, and when the request for
   it arrives.  */
static struct
{
  const struct line *line;
  double until;
} kept[MAX_CPUS];

/* Start with every cache empty.  */

void
caches_init (void)
{
  lines = reserve ((ARENA_END >> machine.line_shift) * sizeof *lines);
}

/* Return whether CPU has a copy of the line with NUMBER.  */

bool
cpu_has_line (int cpu, uint64_t number)
{
  return cpuset_has (&lines[number].sharers, cpu);
}

/* Take from CPU its copy of the line with NUMBER.  */

void
cpu_drop_line (int cpu, uint64_t number)
{
  struct line *line = &lines[number];
  cpuset_flip (&line->sharers, cpu);
  if (--line->nsharers && line->owner == cpu)
    line->owner = cpuset_next (&line->sharers, 0);
}

/* Give CPU a copy of LINE, which it lacks.  */

static void
share (struct line *line, int cpu)
{
  cpuset_flip (&line->sharers, cpu);
  line->nsharers++;
}

/* Return how long a line takes between the CPUs A and B.  */

static double
transfer_ns (int a, int b)
{
  return machine.transfer_ns[distance (a, b)];
}

/* Count a transfer that THREAD asked for, over the distance HOW_FAR.  */

static void
count_transfer (struct thread *thread, enum distance how_far)
{
  thread->transfers++;
  counts.transfers++;
  counts.node_transfers += how_far > SAME_NODE;
}

/* THREAD asks for LINE.  A sole owner keeps it while the request travels.  */

static void
request (const struct thread *thread, const struct line *line)
{
  if (line->nsharers == 1)
    {
      kept[line->owner].line = line;
      kept[line->owner].until = later (thread->now, line->free_at)
				+ transfer_ns (thread->cpu, line->owner) / 2;
    }
}

/* Bring LINE, which no cache has, to THREAD.  Return when it arrives.  */

static double
fill (const struct thread *thread, struct line *line)
{
  uint64_t address = (uint64_t) (line - lines) << machine.line_shift;
  share (line, line->owner = thread->cpu);
  return line->filled_at = line->free_at
	 = thread->now + fill_ns (thread->cpu, address);
}

/* Return when THREAD has LINE to read.  */

static double
fetch (struct thread *thread, struct line *line)
{
  if (line->nsharers == 0)
    return fill (thread, line);

  int first = thread->cpu - thread->cpu % machine.per_cache;
  bool near = cpuset_next (&line->sharers, first) < first + machine.per_cache;
  count_transfer (thread,
		  near ? SAME_CACHE : distance (thread->cpu, line->owner));
  share (line, thread->cpu);
  if (near)
    return later (thread->now, line->filled_at)
	   + machine.transfer_ns[SAME_CACHE];
  double start = later (thread->now, line->free_at);
  line->free_at = start + READ_NS;
  return line->filled_at = start + transfer_ns (thread->cpu, line->owner);
}

/* Return when THREAD has LINE to itself.  */

static double
own (struct thread *thread, struct line *line)
{
  if (line->nsharers == 0)
    return fill (thread, line);

  enum distance farthest = SAME_CACHE;
  for (int cpu = cpuset_next (&line->sharers, 0); cpu < MAX_CPUS;
       cpu = cpuset_next (&line->sharers, cpu + 1))
    if (distance (thread->cpu, cpu) > farthest)
      farthest = distance (thread->cpu, cpu);
  count_transfer (thread, farthest);
  line->sharers = (struct cpuset){ 0 };
  line->nsharers = 0;
  share (line, line->owner = thread->cpu);
  return line->filled_at = line->free_at
	 = later (thread->now, line->free_at) + machine.transfer_ns[farthest];
}

/* Make THREAD wait for its loads.  */

static void
finish_loads (struct thread *thread)
{
  thread->now = later (thread->now, thread->loads_done);
  thread->nloads = 0;
}

/* Make THREAD wait for its loads and stores.  */

void
finish_accesses (struct thread *thread)
{
  finish_loads (thread);
  thread->now = later (thread->now, thread->stores_done);
}

/* Charge THREAD for a load that misses LINE.  A block of code that has missed
   lately is taken to be scanning, and goes on without waiting.  */

static void
load (struct thread *thread, struct line *line)
{
  bool scanning = false;
  for (unsigned i = 0; i < thread->nloads && i < OVERLAP; i++)
    scanning |= thread->loads[i].block == thread->block;
  struct miss *miss = &thread->loads[thread->nloads % OVERLAP];
  if (thread->nloads++ >= OVERLAP)
    thread->now = later (thread->now, miss->done);
  *miss = (struct miss){ thread->block, fetch (thread, line) };
  thread->loads_done = later (thread->loads_done, miss->done);
  if (!scanning)
    thread->now = miss->done;
}

/* Charge THREAD for TOUCH.  */

static void
charge (struct thread *thread, struct touch touch)
{
  struct line *line = &lines[touch.line];
  int cpu = thread->cpu;
  if (machine.capacity)
    make_room (cpu, touch.line);
  else if (line->nsharers == 0)
    share (line, line->owner = cpu);

  if (cpuset_has (&line->sharers, cpu)
      && (!touch.written || line->nsharers == 1))
    return;
  if (kept[cpu].line == line && thread->now < kept[cpu].until)
    return;

  request (thread, line);
  if (!touch.written)
    load (thread, line);
  else if (touch.read)
    {
      finish_accesses (thread);
      thread->now = own (thread, line) + ATOMIC_NS;
    }
  else
    {
      finish_loads (thread);
      thread->stores_done = later (thread->stores_done, own (thread, line));
    }
}

/* Charge THREAD for the lines that its last block touched.  */

void
charge_touches (struct thread *thread)
{
  for (int i = 0; i < thread->ntouches; i++)
    charge (thread, thread->touches[i]);
  thread->ntouches = 0;
}
