/* The places in the program that statistics and traces name.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_SITE_H
#define GOMP_OBSERVE_SITE_H 1

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* There is one for each address, and it lasts as long as the process.  Code that is
   loaded where other code was unloaded may thus get the old name.  */

struct gomp_site;
struct gomp_source_line;

#pragma GCC visibility push(hidden)

/* Return the site of the code at ADDRESS.  Where that has no symbol, its name
   also gives the function at CALLER, which started the region, if that has.  */
extern struct gomp_site *gomp_site_at (const void *address, const void *caller);

/* Return the name of SITE, which may hold any bytes.  */
extern const char *gomp_site_name (const struct gomp_site *site);

/* Store in *SOURCE the line of SITE, and return whether its file tells.  That may take a
   search of all its debug information, but allocates nothing.  */
extern bool gomp_site_line (const struct gomp_site *site,
			    struct gomp_source_line *source);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_SITE_H */
