/* Start the simulator.  simulation.py checks and writes its arguments.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "simulator.h"
#include <err.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>

/* The positions of the arguments.  */
enum
{
  ROOT = 1,
  CPUS,
  PER_CACHE,
  PER_NODE,
  PER_SOCKET,
  LINE_BYTES,
  CAPACITY,
  SEED,
  TRANSFER_TIMES,
  COMMAND = TRANSFER_TIMES + DISTANCES
};

struct machine machine;
struct counts counts;

/* Return SIZE bytes of zeros, which take no memory until they are used.  */

void *
reserve (uint64_t size)
{
  void *memory = mmap (NULL, size, PROT_READ | PROT_WRITE,
		       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED)
    err (EXIT_TROUBLE, "cannot reserve %lu MiB of addresses", size >> 20);
  return memory;
}

int
main (int argc, char **argv, char **envp)
{
  if (argc <= COMMAND)
    errx (EXIT_TROUBLE, "use contrib/manycore/run");
  machine = (struct machine){
    .root = argv[ROOT],
    .cpus = atoi (argv[CPUS]),
    .per_cache = atoi (argv[PER_CACHE]),
    .per_node = atoi (argv[PER_NODE]),
    .per_socket = atoi (argv[PER_SOCKET]),
    .line_shift = __builtin_ctz (atoi (argv[LINE_BYTES])),
    .capacity = atoi (argv[CAPACITY]),
  };
  for (int i = 0; i < DISTANCES; i++)
    machine.transfer_ns[i] = atof (argv[TRANSFER_TIMES + i]);

  /* Each engine asks for huge pages for its code, and uses little of them.  */
  prctl (PR_SET_THP_DISABLE, 1, 0, 0, 0);

  uint64_t seed = strtoull (argv[SEED], NULL, 10);
  if (seed)
    noise_init (seed);
  address_space_init ();
  caches_init ();
  if (machine.capacity)
    {
      capacity_init ();
      pages_init ();
    }
  start_program (argv + COMMAND, envp);

  /* The guest's exit ends this process.  */
  static struct thread host;
  thread_switch (&host);
  abort ();
}
