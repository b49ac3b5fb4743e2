/* PageRank, on one copy of the graph.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "ranks.h"

/* Run all the sweeps.  */

static void
compute (void)
{
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    {
      const double base = ranks_divide ();
      PARALLEL_FOR (v, graph.vertices,
		    ranks[v] = ranks_gather (&graph, v, base));
    }
}

const struct application application = { .prepare = ranks_prepare,
					 .reset = ranks_reset,
					 .compute = compute,
					 .check = ranks_check,
					 .reads_graph = true };
