/* Print how many tasks run on the node that holds their pages.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The argument says how a task names its page: "affinity" or "depend".  Emulated
   CPUs run so unevenly that a race for the tasks would say nothing.  So the
   threads take one task each in turn, and none is ever idle.

   With a second argument, the kernel refuses move_pages, and the pages are first touched
   by the tasks of a smaller team.  */

#define _GNU_SOURCE
#include "refuse.h"
#include <assert.h>
#include <numaif.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define THREADS 8
#define PAGES 64
#define PAGE_SIZE 4096L

/* What our compiler calls for the clause, and the system's does not.  */
extern void GOMP_task_affinity (const void *, size_t);

static int held, turn, ran, local;

/* Count a task, and whether the kernel has the caller and PAGE on one node.  */

static void
visit (const char *page)
{
  unsigned node;
  int page_node = -1;
  getcpu (NULL, &node);
  syscall (SYS_get_mempolicy, &page_node, NULL, 0UL, page,
	   (long) (MPOL_F_NODE | MPOL_F_ADDR));
  assert (page_node >= 0);
  __atomic_add_fetch (&local, page_node == (int) node, __ATOMIC_RELAXED);
  __atomic_add_fetch (&ran, 1, __ATOMIC_RELAXED);
}

static void
await (const int *counter, int value)
{
  while (__atomic_load_n (counter, __ATOMIC_ACQUIRE) != value)
    usleep (1000);
}

/* Make a task for each of PAGES, in an order that no thread shares.  */

static void
make_tasks (char *pages, const char *clause)
{
  for (int i = 0; i < PAGES; i++)
    {
      char *page = pages + i * 27 % PAGES * PAGE_SIZE;
      if (strcmp (clause, "depend") == 0)
#pragma omp task depend(inout : *page)
	visit (page);
      else
	{
	  GOMP_task_affinity (page, PAGE_SIZE);
#pragma omp task
	  visit (page);
	}
    }
}

static void
touch_by_tasks (char *pages)
{
  refuse_call (SYS_move_pages);
  int done = 0;
#pragma omp parallel num_threads(THREADS / 2) proc_bind(spread)
  {
#pragma omp for schedule(static) nowait
    for (int i = 0; i < PAGES; i++)
      {
	char *page = pages + i * PAGE_SIZE;
#pragma omp task depend(out : *page)
	*page = 1;
#pragma omp taskwait
      }
    /* So that nobody steals, and each node gets an equal part.  */
    __atomic_add_fetch (&done, 1, __ATOMIC_RELEASE);
    await (&done, THREADS / 2);
  }
}

int
main (int argc, char **argv)
{
  char *pages = mmap (NULL, PAGES * PAGE_SIZE, PROT_READ | PROT_WRITE,
		      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  assert (argc >= 2 && pages != MAP_FAILED);
  if (argc > 2)
    touch_by_tasks (pages);

#pragma omp parallel num_threads(THREADS)
  {
#pragma omp for schedule(static)
    for (int page = 0; page < PAGES; page++)
      pages[page * PAGE_SIZE] = 1;

      /* From an untied task a thread may yield to any other.  */
#pragma omp task untied
    {
      int id = omp_get_thread_num ();
      __atomic_add_fetch (&held, 1, __ATOMIC_RELEASE);
      await (&held, THREADS);
      if (id == 0)
	make_tasks (pages, argv[1]);
      for (int mine = id; mine < PAGES; mine += THREADS)
	{
	  await (&turn, mine);
#pragma omp taskyield
	  __atomic_add_fetch (&turn, 1, __ATOMIC_RELEASE);
	}
      await (&turn, PAGES);
    }
  }
  printf ("%d of %d\n", local, ran);
  return 0;
}
