/* Whether a program, or the system, is newer than the library.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_RUN_RELEASE_H
#define GOMP_RUN_RELEASE_H 1

#include "tools/run/survey.h"

/* Return whichever of the symbol versions A, which may be null, and B needs the later
   release.  */
extern const char *later_version (const char *a, const char *b);

/* Return why the library cannot serve a program that needs the symbol VERSION, and
   what to do.  */
extern const char *explain_missing_version (const char *version);

/* Warn if the program of SURVEY, or else the system, is from a later GCC than the
   library is built on.  SURVEY is null if the program could not be looked into.  */
extern void warn_if_newer (const struct survey *survey);

#endif /* GOMP_RUN_RELEASE_H */
