/* Synchronise where any system call is fatal: no-system-calls locks|wakes|sleeper
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "libgomp_g.h"
#include "sync/ticket_lock.h"
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

extern void omp_set_lock (omp_lock_t *), omp_unset_lock (omp_lock_t *);
extern void omp_set_nest_lock (omp_nest_lock_t *);
extern void omp_unset_nest_lock (omp_nest_lock_t *);
extern int omp_test_lock (omp_lock_t *);

static omp_lock_t plain, hinted;
static omp_nest_lock_t nested;
static struct gomp_event event;
/* It has a holder and two waiters that spin.  */
static struct gomp_ticket_lock busy = { .next = 3 };

/* Have SIGSYS end the process if the caller does anything but exit.  */

static void
forbid_system_calls (void)
{
  struct sock_filter filter[]
    = { BPF_STMT (BPF_LD | BPF_W | BPF_ABS, offsetof (struct seccomp_data, nr)),
	BPF_JUMP (BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
	BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS) };
  struct sock_fprog program = { sizeof filter / sizeof *filter, filter };
  if (setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 })
      || prctl (PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
      || prctl (PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program))
    _exit (2);
}

static void
use_locks (void)
{
  static void *name;
  omp_set_lock (&plain);
  omp_set_lock (&hinted);
  if (omp_test_lock (&plain))
    _exit (1);
  omp_unset_lock (&hinted);
  omp_unset_lock (&plain);
  omp_set_nest_lock (&nested);
  omp_set_nest_lock (&nested);
  omp_unset_nest_lock (&nested);
  omp_unset_nest_lock (&nested);
  GOMP_critical_start ();
  GOMP_critical_name_start (&name);
  GOMP_atomic_start ();
  GOMP_atomic_end ();
  GOMP_critical_name_end (&name);
  GOMP_critical_end ();
}

static void
wake (void)
{
  gomp_sem_t sem = 0;
  gomp_sem_post (&sem);
  gomp_sem_wait (&sem);
  gomp_ptrlock_t pointer = NULL;
  gomp_ptrlock_get (&pointer);
  gomp_ptrlock_set (&pointer, &sem);
  gomp_event_notify (&event);
  gomp_ticket_unlock (&busy);
  busy.next++;
}

int
main (int argc, char **argv)
{
  if (argc != 2)
    return 2;
  void (*work) (void) = strcmp (argv[1], "locks") == 0 ? use_locks : wake;
  omp_init_lock_with_hint (&hinted, omp_sync_hint_contended);
  /* The first use may allocate, and the first wake clears what a sleeper left. */
  struct gomp_wait wait = { 0 };
  gomp_wait_arm (&wait, &event);
  gomp_wait_arm (&wait, &busy.served);
  work ();
  if (strcmp (argv[1], "sleeper") == 0)
    gomp_wait_arm (&wait, &event);

  forbid_system_calls ();
  for (int i = 0; i < 1000; i++)
    work ();
  _exit (0);
}
