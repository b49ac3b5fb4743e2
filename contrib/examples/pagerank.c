/* PageRank on a skewed graph, under three schedules.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Build and run it with

     PREFIX/bin/gcc -O2 -fopenmp pagerank.c -o pagerank && ./pagerank

   As in a crawl of the web, the oldest pages have most of the links to them.
   So static gives one thread most of the work, and dynamic pays for a shared
   counter at every page.  */

#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef GOMP_HIERARCHICAL_SCHEDULE
#error this example needs the gcc of numa-gcc
#endif

enum
{
  PAGES = 400000,
  SWEEPS = 30
};

static const double damping = 0.85;

/* The links to page P come from sources[first_link[P]] up to, but without,
   sources[first_link[P + 1]].  */
static long first_link[PAGES + 1];
static int *sources;
static int links_from[PAGES];

static double rank[PAGES], given[PAGES], expected[PAGES];

static void
make_graph (void)
{
  for (int page = 0; page < PAGES; page++)
    first_link[page + 1] = first_link[page] + 1 + 2 * PAGES / (page + 100);
  sources = malloc (first_link[PAGES] * sizeof *sources);
  if (sources == NULL)
    {
      perror ("pagerank");
      exit (1);
    }

  uint64_t state = 1;
  for (long link = 0; link < first_link[PAGES]; link++)
    {
      state = state * 6364136223846793005U + 1442695040888963407U;
      /* The first links give every page one, so that none swallows rank.  */
      sources[link]
	= (int) ((link < PAGES ? (uint64_t) link : state >> 33) % PAGES);
      links_from[sources[link]]++;
    }
}

static inline void
update (int page)
{
  double sum = 0;
  for (long link = first_link[page]; link < first_link[page + 1]; link++)
    sum += given[sources[link]];
  rank[page] = (1 - damping) / PAGES + damping * sum;
}

static void
sweep_static (void)
{
#pragma omp parallel for schedule(static)
  for (int page = 0; page < PAGES; page++)
    update (page);
}

static void
sweep_dynamic (void)
{
#pragma omp parallel for schedule(dynamic)
  for (int page = 0; page < PAGES; page++)
    update (page);
}

static void
sweep_hierarchical (void)
{
#pragma omp parallel for schedule(hierarchical)
  for (int page = 0; page < PAGES; page++)
    update (page);
}

/* Rank the pages with SWEEP, and print the time under NAME.  */

static void
rank_pages (const char *name, void (*sweep) (void))
{
  for (int page = 0; page < PAGES; page++)
    rank[page] = 1.0 / PAGES;

  double start = omp_get_wtime ();
  for (int i = 0; i < SWEEPS; i++)
    {
#pragma omp parallel for schedule(static)
      for (int page = 0; page < PAGES; page++)
	given[page] = rank[page] / links_from[page];
      sweep ();
    }
  printf ("  %-13s %7.1f ms\n", name, 1e3 * (omp_get_wtime () - start));
}

/* Return how many ranks are not exactly those expected.  Each sum is formed in
   one order under any schedule, so there is no rounding to allow for.  */

static int
count_differences (void)
{
  int differences = 0;
  for (int page = 0; page < PAGES; page++)
    differences += rank[page] != expected[page];
  return differences;
}

int
main (void)
{
  make_graph ();
  printf ("PageRank: %d pages, %ld links, %d sweeps, %d threads\n", PAGES,
	  first_link[PAGES], SWEEPS, omp_get_max_threads ());

  rank_pages ("static", sweep_static);
  memcpy (expected, rank, sizeof rank);
  rank_pages ("dynamic", sweep_dynamic);
  int differences = count_differences ();
  rank_pages ("hierarchical", sweep_hierarchical);
  differences += count_differences ();

  puts (differences ? "The results DIFFER." : "The results agree.");
  free (sources);
  return differences != 0;
}
