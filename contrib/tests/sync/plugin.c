/* A shared library that uses OpenMP.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

int
count_threads (void)
{
  int threads = 0;
#pragma omp parallel num_threads(3)
#pragma omp task shared(threads)
#pragma omp critical(plugin)
  threads++;
  return threads;
}
