/* Small programs whose cost on a simulated machine is known: scenes NAME [N]
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Each prints NAME=VALUE words.  Times are in nanoseconds.  */

#define _GNU_SOURCE
#include "../../manycore/guest.h"
#include <assert.h>
#include <errno.h>
#include <linux/futex.h>
#include <linux/membarrier.h>
#include <linux/mempolicy.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum
{
  PAGE = 4096,
  LINE = 64,
  /* Long enough for any other thread to get where it is going.  */
  SETTLE_NS = 100000
};

static long number;
static _Alignas(PAGE) volatile char shared[PAGE];
static int word;

static long
now (void)
{
  struct timespec time;
  syscall (SYS_clock_gettime, CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000 + time.tv_nsec;
}

static void
move_to (long cpu)
{
  cpu_set_t set;
  CPU_ZERO (&set);
  CPU_SET (cpu, &set);
  assert (sched_setaffinity (0, sizeof set, &set) == 0);
  assert (sched_getcpu () == cpu);
}

static pthread_t
start (void *(*run) (void *) )
{
  pthread_t thread;
  assert (pthread_create (&thread, NULL, run, NULL) == 0);
  return thread;
}

/* Return how much longer reading the byte at ADDRESS takes than reading it
   again.  The first pass is without a read, to fill the caches.  */

static long
time_read (const volatile char *address)
{
  long times[3];
  for (int pass = 0; pass < 3; pass++)
    {
      long begun = now ();
      if (pass > 0)
	(void) *address;
      times[pass] = now () - begun;
    }
  return times[1] - times[2];
}

static void *
write_shared (void *unused)
{
  move_to (number);
  shared[0] = shared[2 * LINE] = shared[5 * LINE] = 1;
  return unused;
}

/* CPU 0 reads lines that CPU N wrote.  */

static void
transfer (void)
{
  move_to (0);
  pthread_join (start (write_shared), NULL);
  printf ("ns=%ld\n", time_read (shared));

  long own = manycore_count (MANYCORE_OWN_TRANSFERS);
  long all = manycore_count (MANYCORE_TRANSFERS);
  long far = manycore_count (MANYCORE_NODE_TRANSFERS);
  /* The last shares its line with another only if lines have 128 bytes.  */
  (void) shared[2 * LINE];
  (void) shared[4 * LINE];
  long own_now = manycore_count (MANYCORE_OWN_TRANSFERS);
  long all_now = manycore_count (MANYCORE_TRANSFERS);
  long far_now = manycore_count (MANYCORE_NODE_TRANSFERS);
  printf ("own=%ld all=%ld far=%ld others=%ld\n", own_now - own, all_now - all,
	  far_now - far, all - own);
}

static void *
sleep_on_word (void *unused)
{
  (void) unused;
  syscall (SYS_futex, &word, FUTEX_WAIT, 0, NULL);
  return (void *) now ();
}

static void
futex (void)
{
  struct timespec limit = { 0, SETTLE_NS };
  assert (syscall (SYS_futex, &word, FUTEX_WAIT, 1, NULL) && errno == EAGAIN);
  long begun = now ();
  assert (syscall (SYS_futex, &word, FUTEX_WAIT, 0, &limit)
	  && errno == ETIMEDOUT);
  printf ("timeout=%ld\n", now () - begun);

  pthread_t sleeper = start (sleep_on_word);
  manycore_work (SETTLE_NS);
  start (sleep_on_word);
  manycore_work (SETTLE_NS);
  begun = now ();
  long woken = syscall (SYS_futex, &word, FUTEX_WAKE, 1);
  long waker = now () - begun;
  void *awake;
  pthread_join (sleeper, &awake);
  printf ("woken=%ld waker=%ld sleeper=%ld\n", woken, waker,
	  (long) awake - begun);
}

static void *
time_work (void *unused)
{
  (void) unused;
  long begun = now ();
  manycore_work (10 * SETTLE_NS);
  return (void *) (now () - begun - 10 * SETTLE_NS);
}

/* N calls, while another thread works.  */

static void
membarrier (void)
{
  syscall (SYS_membarrier, MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED, 0, 0);
  pthread_t worker = start (time_work);
  manycore_work (SETTLE_NS);
  for (long i = 0; i < number; i++)
    syscall (SYS_membarrier, MEMBARRIER_CMD_PRIVATE_EXPEDITED, 0, 0);
  void *delay;
  pthread_join (worker, &delay);
  printf ("calls=%ld delay=%ld\n", manycore_count (MANYCORE_MEMBARRIERS),
	  (long) delay);
}

static char *
new_pages (size_t count)
{
  return mmap (NULL, count * PAGE, PROT_READ | PROT_WRITE,
	       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

static int
home (const char *page)
{
  int node = -1;
  syscall (SYS_move_pages, 0L, 1L, &page, NULL, &node, 0L);
  return node;
}

/* CPU N touches pages first, and CPU 0 then reads other lines of them.  */

static void
homes (void)
{
  char *pages = new_pages (4);
  volatile char *bytes = pages;
  unsigned long second = 2, first_two = 3;
  syscall (SYS_mbind, pages + PAGE, (long) PAGE, MPOL_PREFERRED, &second, 3L,
	   0);
  syscall (SYS_mbind, pages + 2 * PAGE, 2L * PAGE, MPOL_INTERLEAVE, &first_two,
	   3L, 0);
  printf ("untouched=%d\n", home (pages));
  move_to (number);
  for (int page = 0; page < 4; page++)
    bytes[page * PAGE] = 1;
  move_to (0);
  printf ("ns=%ld\n", time_read (pages + 2 * LINE));
  printf ("touched=%d bound=%d even=%d odd=%d\n", home (pages),
	  home (pages + PAGE), home (pages + 2 * PAGE),
	  home (pages + 3 * PAGE));
  madvise (pages, PAGE, MADV_DONTNEED);
  assert (bytes[0] == 0);
  printf ("discarded=%d\n", home (pages));
}

/* Read N pages twice, and count the lines from memory the second time.  */

static void
capacity (void)
{
  volatile char *bytes = new_pages (number);
  long fills = 0;
  for (int pass = 0; pass < 2; pass++)
    {
      fills = manycore_count (MANYCORE_LOCAL_FILLS);
      for (long i = 0; i < number * PAGE; i += LINE)
	(void) bytes[i];
    }
  printf ("fills=%ld\n", manycore_count (MANYCORE_LOCAL_FILLS) - fills);
}

static void *
contend (void *unused)
{
  static unsigned order;
  (void) unused;
  unsigned long sum = 0;
  for (int i = 0; i < 1000; i++)
    {
      sum += __atomic_add_fetch (&order, 1, __ATOMIC_RELAXED);
      manycore_work (100);
    }
  return (void *) sum;
}

/* Print what would differ between runs on a real machine.  */

static void
chance (void)
{
  pthread_t threads[] = { start (contend), start (contend), start (contend) };
  for (int i = 0; i < 3; i++)
    {
      void *sum;
      pthread_join (threads[i], &sum);
      printf ("sum%d=%ld\n", i, (long) sum);
    }
  unsigned bits = 0;
  assert (getrandom (&bits, sizeof bits, 0) == sizeof bits);
  long ticks = (long) __builtin_ia32_rdtsc ();
  printf ("ticks=%ld ns=%ld\n", ticks, now ());
  printf ("pid=%d bits=%u\n", getpid (), bits);
}

static void *
outlive (void *unused)
{
  manycore_work (SETTLE_NS);
  printf ("last=1\n");
  return unused;
}

static void
first_thread_ends (void)
{
  start (outlive);
  pthread_exit (NULL);
}

static void
deadlock (void)
{
  sleep_on_word (NULL);
}

static void
fault (void)
{
  *(volatile char *) number = 1;
}

static void
avx (void)
{
  __asm__ volatile("vpbroadcastd %xmm0, %ymm0");
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    void (*run) (void);
  } scenes[] = { { "transfer", transfer },
		 { "futex", futex },
		 { "membarrier", membarrier },
		 { "homes", homes },
		 { "capacity", capacity },
		 { "chance", chance },
		 { "first-thread-ends", first_thread_ends },
		 { "deadlock", deadlock },
		 { "fault", fault },
		 { "avx", avx },
		 { "abort", abort } };
  number = argc > 2 ? atol (argv[2]) : 0;
  for (size_t i = 0; argc > 1 && i < sizeof scenes / sizeof *scenes; i++)
    if (strcmp (argv[1], scenes[i].name) == 0)
      {
	scenes[i].run ();
	return 0;
      }
  return 2;
}
