/* Starting the dynamic loader, which loads the program itself.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "simulator.h"
#include <elf.h>
#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The clock starts here, as some programs take a time of 0 for none.  */
#define START_NS 1e6

enum
{
  /* Many times the size of glibc's.  */
  LOADER_SIZE = 4 << 20,
  /* Linux's usual limit.  The arguments and the environment get the top.  */
  STACK_SIZE = 8 << 20,
  ARGUMENTS_SIZE = 1 << 20,
  /* What AT_RANDOM points to.  */
  RANDOM_BYTES = 16
};

/* Return SIZE bytes of the guest's memory.  */

static char *
allocate (uint64_t size)
{
  return (char *) map (0, size, 0, MAP_ANONYMOUS, -1, 0);
}

/* Read SIZE bytes into BUFFER, from OFFSET in the loader's file FD.  */

static void
read_part (int fd, void *buffer, uint64_t size, uint64_t offset)
{
  if (pread (fd, buffer, size, (off_t) offset) != (ssize_t) size)
    errx (EXIT_TROUBLE, "cannot read the dynamic loader");
}

/* Load the loader at PATH, and return its header, where its image starts.  */

static const Elf64_Ehdr *
load (const char *path)
{
  char *base = allocate (LOADER_SIZE);
  int fd = open (path, O_RDONLY);
  if (fd < 0)
    err (EXIT_TROUBLE, "%s", path);
  Elf64_Ehdr header;
  read_part (fd, &header, sizeof header, 0);
  for (int i = 0; i < header.e_phnum; i++)
    {
      Elf64_Phdr segment;
      read_part (fd, &segment, sizeof segment,
		 header.e_phoff + i * sizeof segment);
      if (segment.p_type != PT_LOAD)
	continue;
      if (segment.p_vaddr + segment.p_memsz > LOADER_SIZE)
	errx (EXIT_TROUBLE, "%s is too large for a dynamic loader", path);
      read_part (fd, base + segment.p_vaddr, segment.p_filesz,
		 segment.p_offset);
    }
  close (fd);
  return (const Elf64_Ehdr *) base;
}

/* Copy the STRINGS below *TOP, and list their addresses at WORD.  Return the
   list's end.  */

static uint64_t *
push_strings (uint64_t *word, char **top, char **strings)
{
  for (; *strings; strings++)
    {
      size_t size = strlen (*strings) + 1;
      /* Leave a page for the lists' ends and the auxiliary vector.  */
      if ((char *) word + PAGE_BYTES + size > *top)
	errx (EXIT_TROUBLE, "the arguments and environment are too long");
      *top -= size;
      *word++ = (uint64_t) memcpy (*top, *strings, size);
    }
  *word++ = 0;
  return word;
}

/* Return the stack with which Linux would start LOADER with ARGV and ENVP.  */

static uint64_t *
make_stack (const Elf64_Ehdr *loader, char **argv, char **envp)
{
  char *top = allocate (STACK_SIZE) + STACK_SIZE;
  uint64_t *stack = (uint64_t *) (top - ARGUMENTS_SIZE);
  while (argv[stack[0]])
    stack[0]++;
  uint64_t *end = push_strings (stack + 1, &top, argv);
  end = push_strings (end, &top, envp);

  uint64_t base = (uint64_t) loader;
  uint64_t auxiliary[][2] = { { AT_PHDR, base + loader->e_phoff },
			      { AT_PHNUM, loader->e_phnum },
			      { AT_ENTRY, base + loader->e_entry },
			      { AT_PAGESZ, PAGE_BYTES },
			      { AT_RANDOM, (uint64_t) top - RANDOM_BYTES },
			      { AT_EXECFN, stack[1] },
			      { AT_NULL, 0 } };
  memcpy (end, auxiliary, sizeof auxiliary);
  return stack;
}

/* Queue a first thread, which runs the loader ARGV[0] with ARGV and ENVP.  */

void
start_program (char **argv, char **envp)
{
  const Elf64_Ehdr *loader = load (argv[0]);
  struct thread *thread = thread_create ();
  set_register (thread, UC_X86_REG_RSP,
		(uint64_t) make_stack (loader, argv, envp));
  set_register (thread, UC_X86_REG_RIP, (uint64_t) loader + loader->e_entry);
  for (int cpu = 0; cpu < machine.cpus; cpu++)
    cpuset_flip (&thread->allowed, cpu);
  thread_place (thread);
  thread_run_at (thread, START_NS);
}
