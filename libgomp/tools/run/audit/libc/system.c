/* The auditor's system calls, memory and variables.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An auditor that is linked to the C library brings a second copy of it into every
   process.  That slows each start, and Valgrind takes the wrong copy for the program's.
   So this folder has the few routines that the auditor calls.  None sets errno.  */

#define _GNU_SOURCE
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The C library's headers give the arguments reserved names, and the kernel deals in
   integers.
   NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,performance-no-int-to-ptr) */

#define LAST_ERROR 4095

char **environ;

/* Make the system call NUMBER with the arguments A to E, and zero for a sixth.  Return
   its result, or -1.  */

static long
call (long number, long a, long b, long c, long d, long e)
{
#if defined __x86_64__
  register long r10 __asm__("r10") = d, r8 __asm__("r8") = e,
		    r9 __asm__("r9") = 0;
  long result = number;
  __asm__ volatile("syscall"
		   : "+a"(result)
		   : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9)
		   : "rcx", "r11", "memory");
#elif defined __aarch64__
  register long x8 __asm__("x8") = number, result __asm__("x0") = a;
  register long x1 __asm__("x1") = b, x2 __asm__("x2") = c,
		   x3 __asm__("x3") = d;
  register long x4 __asm__("x4") = e, x5 __asm__("x5") = 0;
  __asm__ volatile("svc 0"
		   : "+r"(result)
		   : "r"(x8), "r"(x1), "r"(x2), "r"(x3), "r"(x4), "r"(x5)
		   : "memory");
#elif defined __powerpc64__
  register long r0 __asm__("r0") = number, result __asm__("r3") = a;
  register long r4 __asm__("r4") = b, r5 __asm__("r5") = c,
		   r6 __asm__("r6") = d;
  register long r7 __asm__("r7") = e, r8 __asm__("r8") = 0;
  /* A failure sets the summary overflow bit, and gives a positive number.  */
  __asm__ volatile("sc\n\tbns+ 1f\n\tneg %1, %1\n1:"
		   : "+r"(r0), "+r"(result), "+r"(r4), "+r"(r5), "+r"(r6),
		     "+r"(r7), "+r"(r8)
		   :
		   : "r9", "r10", "r11", "r12", "cr0", "ctr", "xer", "memory");
#endif
  return result < 0 && result >= -LAST_ERROR ? -1 : result;
}

int
open (const char *path, int flags, ...)
{
  return (int) call (SYS_openat, AT_FDCWD, (long) path, flags, 0, 0);
}

int
close (int file)
{
  return (int) call (SYS_close, file, 0, 0, 0, 0);
}

ssize_t
pread (int file, void *data, size_t size, off_t offset)
{
  return call (SYS_pread64, file, (long) data, (long) size, offset, 0);
}

ssize_t
write (int file, const void *data, size_t size)
{
  return call (SYS_write, file, (long) data, (long) size, 0, 0);
}

int
fstat (int file, struct stat *status)
{
  return (int) call (SYS_newfstatat, file, (long) "", (long) status,
		     AT_EMPTY_PATH, 0);
}

int
stat (const char *path, struct stat *status)
{
  return (int) call (SYS_newfstatat, AT_FDCWD, (long) path, (long) status, 0,
		     0);
}

ssize_t
readlink (const char *path, char *target, size_t size)
{
  return call (SYS_readlinkat, AT_FDCWD, (long) path, (long) target,
	       (long) size, 0);
}

int
execve (const char *path, char *const words[], char *const variables[])
{
  return (int) call (SYS_execve, (long) path, (long) words, (long) variables, 0,
		     0);
}

void
exit (int status)
{
  for (;;)
    call (SYS_exit_group, status, 0, 0, 0, 0);
}

/* Blocks are few, so each is a mapping of its own that begins with its size.  */

union header
{
  size_t size;
  long double alignment;
};

void *
calloc (size_t count, size_t size)
{
  if (__builtin_mul_overflow (count, size, &size)
      || __builtin_add_overflow (size, sizeof (union header), &size))
    return NULL;
  long address = call (SYS_mmap, 0, (long) size, PROT_READ | PROT_WRITE,
		       MAP_PRIVATE | MAP_ANONYMOUS, -1);
  if (address == -1)
    return NULL;
  union header *header = (union header *) address;
  header->size = size;
  return header + 1;
}

void
free (void *block)
{
  union header *header = block;
  if (header)
    call (SYS_munmap, (long) (header - 1), (long) header[-1].size, 0, 0, 0);
}

/* The loader gives a constructor the process's first VARIABLES.  The program may write
   over them, so getenv and getauxval serve only until it runs.  */

static void __attribute__ ((constructor))
find_variables (int count, char **words, char **variables)
{
  (void) count;
  (void) words;
  environ = variables;
}

char *
getenv (const char *name)
{
  size_t length = strlen (name);
  for (char **entry = environ; *entry; entry++)
    if (strncmp (*entry, name, length) == 0 && (*entry)[length] == '=')
      return *entry + length + 1;
  return NULL;
}

unsigned long
getauxval (unsigned long type)
{
  char **end = environ;
  while (*end)
    end++;
  for (const ElfW (auxv_t) *entry = (const void *) (end + 1); entry->a_type;
       entry++)
    if (entry->a_type == type)
      return entry->a_un.a_val;
  return 0;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name,performance-no-int-to-ptr) */
