/* What the parts of the auditor share.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_RUN_AUDIT_AUDIT_H
#define GOMP_RUN_AUDIT_AUDIT_H 1

#include <link.h>
#include <stdbool.h>

/* copies.c.  */

/* Learn from the variables where our library is.  */
extern void find_our_library (void);

/* Return the file to open when USER asks for PATH.  That is PATH, our library, or
   null if the search is to go on.  SEARCHING is false if USER gave the whole path.  */
extern const char *choose_file (const char *path, const struct link_map *user,
				bool searching);

/* Note that MAP has been loaded, and say so if it asks too much of our library.  */
extern void check_user (const struct link_map *map);

/* needs.c.  */

struct object;

/* Return the latest symbol version that MAP needs of the library that it calls NAME,
   and that OURS lacks, or null.  */
extern const char *unmet_version (const struct link_map *map, const char *name,
				  const struct object *ours);

/* Return whether MAP is linked to a library that it calls NAME.  */
extern bool is_linked_to (const struct link_map *map, const char *name);

/* restart.c.  These return only if they do not, or cannot, execute the process again.  */

/* Start again, with the variable NAME set to VALUE, or unset if that is null.  */
extern void restart (const char *name, const char *value);

/* Start again without the auditor.  */
extern void withdraw (void);

/* Likewise, if the program is one that cannot bear an auditor.  */
extern void withdraw_if_harmful (void);

/* room.c.  */

/* Learn how much static TLS this process has been given.  */
extern void measure_room (void);

/* Make room for the TLS of the library at PATH, which the program starts with.  This
   may start the process again.  */
extern void make_room (const char *path);

#endif /* GOMP_RUN_AUDIT_AUDIT_H */
