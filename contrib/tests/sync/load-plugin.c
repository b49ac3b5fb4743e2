/* Load, use and unload a library many times: load-plugin LIBRARY
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* This program does not itself use OpenMP.  It prints how many threads it has at
   the end.  */

#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void *
use (void *path)
{
  void *plugin = dlopen (path, RTLD_NOW);
  assert (plugin != NULL);
  int (*count_threads) (void) = dlsym (plugin, "count_threads");
  int threads = count_threads ();
  /* The workers are still spinning.  */
  int error = dlclose (plugin);
  assert (threads == 3 && error == 0);
  assert (dlopen (path, RTLD_NOW | RTLD_NOLOAD) == NULL);
  return NULL;
}

/* Return the number of the process's threads.  */

static long
count_own_threads (void)
{
  struct stat folder;
  return stat ("/proc/self/task", &folder) ? -1 : (long) folder.st_nlink - 2;
}

int
main (int argc, char **argv)
{
  assert (argc == 2);
  for (int i = 0; i < 30; i++)
    {
      /* This thread's exit runs our destructor after the dlclose.  */
      pthread_t thread;
      if (pthread_create (&thread, NULL, use, argv[1])
	  || pthread_join (thread, NULL))
	return 1;
      use (argv[1]);
    }
  /* The kernel lists a thread for a moment after it has been joined.  */
  for (int i = 0; i < 1000 && count_own_threads () > 3; i++)
    usleep (10000);
  printf ("%ld\n", count_own_threads ());
  return 0;
}
