/* A many-core machine in virtual time, for unchanged x86-64 Linux programs.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Unicorn executes the instructions of the program, which is called the guest.
   Each of its threads has a clock, which a model advances for the code that it
   runs, the cache lines that it moves and the system calls that it makes.  All
   times are in nanoseconds.  The simulator itself has one thread.  */

#ifndef MANYCORE_SIMULATOR_H
#define MANYCORE_SIMULATOR_H 1

#include <stdbool.h>
#include <stdint.h>
#include <time.h>
#include <unicorn/unicorn.h>

/* The guest's memory lies at the same addresses in this process, so most system
   calls are passed on as they are.  It starts where a program that is not
   position-independent expects to.  */
#define ARENA_START UINT64_C (0x400000)
#define ARENA_SIZE (UINT64_C (256) << 30)
#define ARENA_END (ARENA_START + ARENA_SIZE)

enum
{
  /* machines.py has the same limit.  */
  MAX_CPUS = 512,
  /* Those that have ended count too.  */
  MAX_THREADS = 2048,
  /* A block of code that touches more lines is charged in parts.  */
  MAX_TOUCHES = 64,
  /* The misses that a core keeps in flight.  An estimate.  */
  OVERLAP = 8,
  PAGE_BYTES = 4096,
  /* The guest's process, and its first thread.  */
  GUEST_PID = 1000,
  /* The statuses with which timeout and env report their own failures.  */
  EXIT_DEADLOCK = 124,
  EXIT_TROUBLE = 125
};

/* The smallest part of the machine that holds two CPUs.  */
enum distance
{
  SAME_CACHE,
  SAME_NODE,
  SAME_SOCKET,
  OTHER_SOCKET,
  DISTANCES
};

struct machine
{
  /* The folder that holds its sysfs and procfs.  */
  const char *root;
  int cpus, per_cache, per_node, per_socket;
  /* A line has 1 << LINE_SHIFT bytes.  */
  int line_shift;
  /* The lines that a CPU can hold.  If this is 0 there is no limit, and memory
     is not modelled.  */
  int capacity;
  double transfer_ns[DISTANCES];
};

/* What the guest can read with manycore_count.  */
struct counts
{
  long transfers, node_transfers, membarriers, local_fills, remote_fills;
};

struct cpuset
{
  uint64_t words[MAX_CPUS / 64];
};

struct touch
{
  uint64_t line;
  /* READ is only for a read that comes before any write.  */
  bool read, written;
};

struct miss
{
  uint64_t block;
  double done;
};

struct thread
{
  uc_engine *engine;
  int tid, cpu;
  struct cpuset allowed;

  /* Its clock, and its coroutine's stack while another runs.  */
  double now;
  void *stack_pointer;
  /* Its index in the queue, or -1 if it is running or waits for ever.  */
  int slot;

  /* The block of code that it is in, and the lines that the block touched.  */
  uint64_t block;
  uint32_t block_size;
  struct touch touches[MAX_TOUCHES];
  int ntouches;
  /* Whether its last instruction was RDTSC.  */
  bool read_counter;

  /* Misses that it has not yet waited for.  */
  struct miss loads[OVERLAP];
  unsigned nloads;
  double loads_done, stores_done;
  long transfers;

  /* The word that it sleeps on, if any, and its turn among the sleepers.  */
  const uint32_t *futex;
  uint32_t futex_bits;
  uint64_t futex_order;
  /* The word to clear and wake when it ends.  */
  uint32_t *clear_tid;
};

/* The arguments of a system call.  The functions that carry one out return its
   result, or minus an errno value.  */
typedef uint64_t arguments[6];

/* main.c */
extern struct machine machine;
extern struct counts counts;
extern void *reserve (uint64_t size);

/* address_space.c */
extern void address_space_init (void);
extern long map (uint64_t address, uint64_t size, int protection, int flags,
		 int fd, uint64_t offset);
extern long advise (uint64_t address, uint64_t size, int advice);

/* affinity.c */
extern void thread_place (struct thread *);
extern void thread_leave_cpu (struct thread *);
extern long get_affinity (struct thread *, const arguments);
extern long set_affinity (struct thread *, const arguments);

/* caches.c */
extern void caches_init (void);
extern bool cpu_has_line (int cpu, uint64_t line);
extern void cpu_drop_line (int cpu, uint64_t line);
extern void charge_touches (struct thread *);
extern void finish_accesses (struct thread *);

/* capacity.c */
extern void capacity_init (void);
extern void make_room (int cpu, uint64_t line);

/* files.c */
extern long pass_to_host (long number, arguments);

/* futex.c */
extern long futex (struct thread *, const arguments);
extern long futex_wake (struct thread *, const uint32_t *word, int count,
			uint32_t bits);

/* kernel.c */
extern void system_call (uc_engine *, void *thread);

/* loader.c */
extern void start_program (char **argv, char **envp);

/* noise.c */
extern void noise_init (uint64_t seed);
extern double noise_stall_ns (void);
extern void noise_disturb (struct thread *);
extern bool noise_is_spurious (void);

/* pages.c */
extern void pages_init (void);
extern double fill_ns (int cpu, uint64_t address);
extern void pages_discard (uint64_t address, uint64_t size);
extern long bind_pages (const arguments);
extern long locate_pages (const arguments);

/* processor.c */
extern void processor_create (struct thread *);
extern void processor_run (struct thread *);
extern void watch_counter_reads (const unsigned char *code, size_t size);

/* threads.c */
extern struct thread *threads[MAX_THREADS];
extern int nthreads;
extern struct thread *thread_create (void);
extern void thread_run_at (struct thread *, double when);
extern void thread_switch (struct thread *);
extern void thread_give_way (struct thread *);

/* Return the later of the times A and B.  */

static inline double
later (double a, double b)
{
  return a > b ? a : b;
}

/* Return the time in the guest's struct timespec at ADDRESS.  */

static inline double
timespec_ns (uint64_t address)
{
  const struct timespec *time = (const struct timespec *) address;
  return (double) time->tv_sec * 1e9 + (double) time->tv_nsec;
}

/* Return whether the SIZE bytes at ADDRESS can be the guest's.  */

static inline bool
in_arena (uint64_t address, uint64_t size)
{
  return address >= ARENA_START && address <= ARENA_END
	 && size <= ARENA_END - address;
}

/* Return the node of CPU.  */

static inline int
node_of (int cpu)
{
  return cpu / machine.per_node;
}

/* Return how far apart the CPUs A and B are.  */

static inline enum distance
distance (int a, int b)
{
  return (a / machine.per_cache != b / machine.per_cache)
	 + (node_of (a) != node_of (b))
	 + (a / machine.per_socket != b / machine.per_socket);
}

/* Return whether SET has CPU.  */

static inline bool
cpuset_has (const struct cpuset *set, int cpu)
{
  return set->words[cpu / 64] >> cpu % 64 & 1;
}

/* Add CPU to SET if it is not there, and otherwise remove it.  */

static inline void
cpuset_flip (struct cpuset *set, int cpu)
{
  set->words[cpu / 64] ^= UINT64_C (1) << cpu % 64;
}

/* Return the first CPU of SET that is not below FROM, or else MAX_CPUS.  */

static inline int
cpuset_next (const struct cpuset *set, int from)
{
  for (; from < MAX_CPUS; from = from - from % 64 + 64)
    {
      uint64_t bits = set->words[from / 64] >> from % 64;
      if (bits)
	return from + __builtin_ctzll (bits);
    }
  return MAX_CPUS;
}

/* Return THREAD's register REG.  */

static inline uint64_t
get_register (struct thread *thread, int reg)
{
  uint64_t value = 0;
  uc_reg_read (thread->engine, reg, &value);
  return value;
}

/* Put VALUE in THREAD's register REG.  */

static inline void
set_register (struct thread *thread, int reg, uint64_t value)
{
  uc_reg_write (thread->engine, reg, &value);
}

#endif /* MANYCORE_SIMULATOR_H */
