/* Check that a hierarchical loop's pages and each thread's state are local.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* With an argument, the kernel refuses mbind, as it does in many containers. */

#define _GNU_SOURCE
#include "hierarchical_schedule/hierarchy.h"
#include "topology/binding.h"
#include "topology/node_memory.h"
#include <assert.h>
#include <dlfcn.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGES 4096
#define PAGE_SIZE 4096L

/* Make mbind fail in this process from now on.  */

static void
refuse_mbind (void)
{
  struct sock_filter code[]
    = { BPF_STMT (BPF_LD | BPF_W | BPF_ABS, offsetof (struct seccomp_data, nr)),
	BPF_JUMP (BPF_JMP | BPF_JEQ | BPF_K, SYS_mbind, 0, 1),
	BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
	BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ALLOW) };
  struct sock_fprog program = { sizeof code / sizeof *code, code };
  assert (prctl (PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0);
}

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

int
main (int argc, char **argv)
{
  if (argc > 1)
    refuse_mbind ();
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
