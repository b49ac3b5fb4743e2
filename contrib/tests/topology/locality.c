/* Check that a hierarchical loop's pages and each thread's state are local.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* With the argument "refuse-mbind", the kernel does.  With "membind", all memory is to be
   on the second node, as under numactl.  */

#define _GNU_SOURCE
#include "hierarchical_schedule/hierarchy.h"
#include "refuse.h"
#include "topology/binding.h"
#include "topology/node_memory.h"
#include "topology/pages.h"
#include <assert.h>
#include <dlfcn.h>
#include <numaif.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGES 4096
#define PAGE_SIZE 4096L

/* Return whether the kernel has the caller and ADDRESS on one node.  */

static bool
is_local (const void *address)
{
  unsigned node;
  int page_node = -1;
  getcpu (NULL, &node);
  syscall (SYS_move_pages, 0L, 1UL, &address, NULL, &page_node, 0L);
  return page_node == (int) node;
}

/* Check blocks of every size on the caller's node.  */

static void
check_blocks (void)
{
  int node = gomp_current_node ();
  for (size_t size = 1; size < 100000; size *= 3)
    {
      char *block = gomp_node_alloc (size, node);
      block[size - 1] = 1;
      assert ((uintptr_t) block % GOMP_CACHE_LINE == 0);
      assert (is_local (block + size - 1));
      assert (gomp_page_node (block + size - 1) == node);
      gomp_node_free (block, size, node);
    }
}

/* Check blocks in children of fork, while another thread takes and frees
   blocks of its own.  */

static void
check_forks (void)
{
  static bool done;
  if (omp_get_thread_num () == 0)
    {
      for (int round = 0; round < 10; round++)
	{
	  int status;
	  if (fork () == 0)
	    {
	      check_blocks ();
	      _exit (0);
	    }
	  assert (wait (&status) > 0 && status == 0);
	}
      __atomic_store_n (&done, true, __ATOMIC_RELAXED);
    }
  else if (omp_get_thread_num () == omp_get_num_threads () - 1)
    for (int node = gomp_current_node ();
	 !__atomic_load_n (&done, __ATOMIC_RELAXED);)
      gomp_node_free (gomp_node_alloc (1, node), 1, node);
}

static int
check_membind (void)
{
  unsigned long nodes = 1 << 1;
  int obeying = 0;
  assert (syscall (SYS_set_mempolicy, MPOL_BIND, &nodes, 64UL) == 0);
#pragma omp parallel reduction(+ : obeying)
  obeying += gomp_page_node (gomp_thread ()->ts.member) == 1;
  printf ("%d obey\n", obeying);
  return 0;
}

int
main (int argc, char **argv)
{
  if (argc > 1 && strcmp (argv[1], "membind") == 0)
    return check_membind ();
  if (argc > 1)
    refuse_call (SYS_mbind);
  assert (dlopen ("libnuma.so.1", RTLD_NOW | RTLD_NOLOAD) == NULL);
  char *pages = mmap (NULL, PAGES * PAGE_SIZE, PROT_READ | PROT_WRITE,
		      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  int remote = 0, ngroups = 0;

  /* Emulated CPUs run so unevenly that steals would say nothing.  */
  omp_set_hierarchical_stealing (0);
#pragma omp parallel for schedule(runtime)
  for (int page = 0; page < PAGES; page++)
    pages[page * PAGE_SIZE] = 1;

#pragma omp parallel reduction(+ : remote) reduction(max : ngroups)
  {
#pragma omp for schedule(runtime)
    for (int page = 0; page < PAGES; page++)
      remote += !is_local (&pages[page * PAGE_SIZE]);

    const struct gomp_cursor *cursor = gomp_cursor_of (gomp_thread ());
    assert (is_local (cursor));
    check_blocks ();
#pragma omp barrier
    check_forks ();
    ngroups = omp_get_num_thread_groups ();
  }
  printf ("%d groups, %s, %s libnuma\n", ngroups, remote ? "remote" : "local",
	  dlopen ("libnuma.so.1", RTLD_NOW | RTLD_NOLOAD) ? "with" : "without");
  return 0;
}
