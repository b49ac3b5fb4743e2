/* Facts about the process.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "support/process.h"
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

enum
{
  /* Where the number of threads is in /proc/self/stat, counting from the name.  */
  THREADS_FIELD = 18
};

unsigned long
gomp_thread_count (void)
{
  char text[512];
  int file = open ("/proc/self/stat", O_RDONLY | O_CLOEXEC);
  ssize_t length = file < 0 ? 0 : read (file, text, sizeof text - 1);
  if (file >= 0)
    close (file);
  text[length > 0 ? length : 0] = '\0';

  const char *field = strrchr (text, ')');
  for (int i = 0; field && i < THREADS_FIELD; i++)
    field = strchr (field + 1, ' ');
  return field ? strtoul (field, NULL, 10) : 0;
}
