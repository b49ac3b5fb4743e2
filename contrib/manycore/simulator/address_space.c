/* The guest's mappings.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The whole arena can always be read and written.  No address is handed out
   twice, and a file is mapped by copying it.  */

#include "simulator.h"
#include <err.h>
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

/* Lower addresses are left to programs that are not position-independent.  */
#define FIRST_MAPPING (UINT64_C (1) << 32)
#define MAPPING_ALIGNMENT (UINT64_C (64) << 10)

/* Put SIZE bytes of zeros at ADDRESS, as the flag FIXED says.  Return whether
   that worked.  */

static bool
map_zeros (uint64_t address, uint64_t size, int fixed)
{
  return mmap ((void *) address, size, PROT_READ | PROT_WRITE,
	       fixed | MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)
	 != MAP_FAILED;
}

/* Reserve the arena.  */

void
address_space_init (void)
{
  if (!map_zeros (ARENA_START, ARENA_SIZE, MAP_FIXED_NOREPLACE))
    err (EXIT_TROUBLE, "cannot reserve %lu GiB of addresses for the program",
	 ARENA_SIZE >> 30);
}

/* Carry out mmap.  */

long
map (uint64_t address, uint64_t size, int protection, int flags, int fd,
     uint64_t offset)
{
  static uint64_t unused = FIRST_MAPPING;
  bool chosen = (flags & MAP_FIXED)
		|| (address >= ARENA_START && address < FIRST_MAPPING);
  if (!chosen)
    address = unused;
  if (!in_arena (address, size))
    return -ENOMEM;
  if (!chosen)
    unused += (size + MAPPING_ALIGNMENT - 1) & -MAPPING_ALIGNMENT;

  if (!map_zeros (address, size, MAP_FIXED))
    return -errno;
  pages_discard (address, size);
  if (!(flags & MAP_ANONYMOUS))
    {
      if (pread (fd, (void *) address, size, (off_t) offset) < 0)
	return -errno;
      if (protection & PROT_EXEC)
	watch_counter_reads ((const unsigned char *) address, size);
    }
  return (long) address;
}

/* Carry out madvise.  Only discarding has an effect that the guest can see.  */

long
advise (uint64_t address, uint64_t size, int advice)
{
  if (!in_arena (address, size))
    return -ENOMEM;
  if (advice != MADV_DONTNEED)
    return 0;
  if (madvise ((void *) address, size, advice) != 0)
    return -errno;
  pages_discard (address, size);
  return 0;
}
