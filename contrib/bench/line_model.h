/* A model of the caches of a machine's nodes.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef LINE_MODEL_H
#define LINE_MODEL_H 1

/* Put the calling thread on NODE, which is below 32.  Until then its accesses
   are not followed.  */
extern void line_model_join (int node);

/* Return how often a line has moved between nodes so far.  */
extern unsigned long line_model_transfers (void);

#endif /* LINE_MODEL_H */
