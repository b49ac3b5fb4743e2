/* Print omp_get_max_threads and the size of a team: team-size [set|clause N]
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int
main (int argc, char **argv)
{
  int threads = 0, asked = argc == 3 ? atoi (argv[2]) : 0;
  if (asked && strcmp (argv[1], "set") == 0)
    omp_set_num_threads (asked);
  if (asked && strcmp (argv[1], "clause") == 0)
    {
#pragma omp parallel num_threads(asked)
#pragma omp single
      threads = omp_get_num_threads ();
    }
  else
    {
#pragma omp parallel reduction(+ : threads)
      threads++;
    }
  printf ("%d %d\n", omp_get_max_threads (), threads);
  return 0;
}
