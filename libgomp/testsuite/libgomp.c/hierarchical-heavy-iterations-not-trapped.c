/* When a thread blocks in an iteration, wherever that lies, the others run all
   but the few that it was given with it.  That holds too where the kernel
   refuses the heavy fence.  */
/* Needs our compiler.  */

#include "numa-test.h"
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

enum
{
  COUNT = 100000,
  /* No iteration here takes under 4 ns, so no piece is larger.  */
  LARGEST_PIECE = 64
};

static int hits[COUNT];

static int
count_done (void)
{
  int done = 0;
  for (int i = 0; i < COUNT; i++)
    done += LOAD (hits[i]);
  return done;
}

static void
run (int blocker, int chunk, int trapped)
{
  omp_set_schedule (omp_sched_hierarchical, chunk);
#pragma omp parallel for schedule(runtime) num_threads(3)
  for (int i = 0; i < COUNT; i++)
    {
      if (i == blocker)
	AWAIT (count_done () >= COUNT - trapped);
      for (volatile int delay = 0; delay < 40; delay++)
	;
      ADD (hits[i], 1);
    }
  check_hits (hits, COUNT, 1);
}

/* The final iteration is not trapped behind the one before, however soon the
   other thread runs dry.  */

static void
block_next_to_last (int count)
{
#pragma omp parallel num_threads(2)
  {
#pragma omp barrier
#pragma omp for schedule(hierarchical)
    for (int i = 0; i < count; i++)
      {
	if (i == count - 2)
	  AWAIT (LOAD (hits[count - 1]));
	ADD (hits[i], 1);
      }
  }
  check_hits (hits, count, 1);
}

/* Make membarrier fail in the programs that this one starts.  */

static void
refuse_membarrier (void)
{
  struct sock_filter filter[]
    = { BPF_STMT (BPF_LD | BPF_W | BPF_ABS, 0),
	BPF_JUMP (BPF_JMP | BPF_JEQ | BPF_K, SYS_membarrier, 0, 1),
	BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
	BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ALLOW) };
  struct sock_fprog program = { 4, filter };
  if (prctl (PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0
      || prctl (PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0)
    puts ("no system call filters here; testing with the heavy fence again");
}

int
main (void)
{
  for_each_value ("HEAVY_FENCE", "yes no");
  if (strcmp (test_variable ("HEAVY_FENCE"), "no") == 0)
    refuse_membarrier ();
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 3");

  uint64_t seed = test_seed (1);
  for (int count = 2; count < 100; count++)
    block_next_to_last (count);
  run (0, 0, 1);
  run (COUNT - 2, 0, 1);
  for (int round = 0; round < 20; round++)
    {
      run ((int) random_below (&seed, COUNT), 0, LARGEST_PIECE);
      run ((int) random_below (&seed, COUNT), 1, 1);
    }

  /* Nor do pieces outgrow that while a loop runs calmly.  */
  for (int round = 0; round < 3; round++)
    {
      for (int calm = 0; calm < 25; calm++)
	run (-1, 0, 0);
      run ((int) random_below (&seed, COUNT), 0, LARGEST_PIECE);
    }
  return 0;
}
