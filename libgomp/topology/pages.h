/* Which node holds a page.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The kernel says, unless a filter of system calls refuses move_pages, as Docker's
   does.  Then a page is taken to lie where the first task that named it ran.  */

#ifndef GOMP_TOPOLOGY_PAGES_H
#define GOMP_TOPOLOGY_PAGES_H 1

#pragma GCC visibility push(hidden)

/* Return the index of the node that holds the page at ADDRESS, at the cost of a system
   call if there are several.  Return GOMP_UNKNOWN if the page is yet to be touched,
   nothing is known of it, or the nodes are simulated.  */
extern int gomp_page_node (const void *address);

/* Note that the page at ADDRESS has been touched from NODE.  */
extern void gomp_note_touch (const void *address, int node);

#pragma GCC visibility pop

#endif /* GOMP_TOPOLOGY_PAGES_H */
