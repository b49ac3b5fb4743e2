/* What the parts of gomp-run share.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_RUN_RUN_H
#define GOMP_RUN_RUN_H 1

#include <stdbool.h>

/* The statuses of env and of the shell.  */
#define EXIT_OWN_ERROR 125
#define EXIT_CANNOT_RUN 126
#define EXIT_NOT_FOUND 127

#define SONAME "libgomp.so.1"

/* support.c.  gomp-run soon becomes another program, so the text that these
   return need not be freed.  */

/* Print a line on the standard error, in one write.  */
extern void say (const char *format, ...)
  __attribute__ ((format (printf, 1, 2)));

/* Likewise, and exit with STATUS.  */
extern void fail (int status, const char *format, ...)
  __attribute__ ((format (printf, 2, 3), noreturn));

/* Return what printf would print.  */
extern char *text_of (const char *format, ...)
  __attribute__ ((format (printf, 1, 2), returns_nonnull));

extern bool starts_with (const char *text, const char *start);

/* Give the variable NAME the VALUE, or unset it if that is null.  */
extern void set_variable (const char *name, const char *value);

/* Put ITEM first in the list that is the variable NAME.  Return the old value,
   which may be null.  */
extern const char *prepend (const char *name, const char *item);

/* Return whether the paths A and B lead to one file.  */
extern bool same_file (const char *a, const char *b);

/* Call ACTION with ARGUMENT in a child, and return all that it prints.  That is nothing if the system allows no child.  */
extern char *output_of (void (*action) (const char *), const char *argument);

/* options.c.  */

/* Turn the options in ARGV into variables, and return the command that follows
   them.  */
extern char **read_options (int argc, char **argv);

/* Fail if LIBRARY does not load, or refuses the value of an option.  */
extern void check_options (const char *library);

/* program.c.  */

/* Return the file that a shell would run for the command NAME, or fail.  */
extern const char *find_program (const char *name);

/* Become the program at PATH with the arguments COMMAND, or fail.  */
extern void become (const char *path, char **command)
  __attribute__ ((noreturn));

/* auditor.c.  */

/* Take the auditor of an outer gomp-run out of the variables.  */
extern void drop_auditor (void);

/* Put the auditor that belongs with LIBRARY in the variables, and return whether this
   system can have it.  */
extern bool add_auditor (const char *library);

/* steer.c.  */

/* Set the loader's variables so that PROGRAM gets LIBRARY, and say why if it
   will not.  Return whether it has no OpenMP library yet, but may load one.  */
extern bool steer (const char *program, const char *library);

/* watch.c.  */

/* Have a warning given if this process, once it is PROGRAM, loads an OpenMP
   library other than LIBRARY.  */
extern void watch (const char *program, const char *library);

#endif /* GOMP_RUN_RUN_H */
