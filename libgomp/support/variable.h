/* Reading environment variables.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Values ignore case and the spaces around their words.  An empty variable
   counts as unset.  The gomp_scan functions read one word at *TEXT, and
   advance *TEXT past it and the spaces after it only if they return true.  */

#ifndef GOMP_SUPPORT_VARIABLE_H
#define GOMP_SUPPORT_VARIABLE_H 1

#include "numa-base.h"
#include <stdbool.h>
#include <stddef.h>

/* From GCC 13 on, a variable with _ALL after its name is the default for the host and
   the devices, and each line of OMP_DISPLAY_ENV says which of them it is for.  */
#define GOMP_HAS_DEVICE_VARIABLES (GOMP_BASE_RELEASE >= 13)
#if GOMP_HAS_DEVICE_VARIABLES
#define GOMP_DISPLAY_PREFIX "  [host] "
#else
#define GOMP_DISPLAY_PREFIX "  "
#endif

#pragma GCC visibility push(hidden)

/* Return the value of the variable NAME, or NULL if it is unset or blank.  */
extern const char *gomp_variable (const char *name);

/* Likewise for a NAME that ends in _ALL, which counts only where upstream has such.  */
extern const char *gomp_variable_for_all (const char *name);

/* Return the value in ENTRY, a string of the environment, if it sets NAME.  Otherwise
   return NULL.  */
extern const char *gomp_entry_value (const char *entry, const char *name);

/* Warn that NAME, which takes ACCEPTED, has a bad value that is ignored.  */
extern void gomp_variable_refuse (const char *name, const char *accepted);

/* Return the index among CHOICES, which ends with NULL, of the value of NAME.
   Return FALLBACK if it is unset or, after a warning, if it is not there.  */
extern int gomp_variable_choice (const char *name, const char *const *choices,
				 int fallback);

/* Likewise for true or false, which may also be 1 or 0, on or off, and yes or
   no.  */
extern bool gomp_variable_boolean (const char *name, bool fallback);

/* Print the line for OMP_DISPLAY_ENV that gives NAME the value WORD.  */
extern void gomp_variable_display (const char *name, const char *word);

/* Advance *TEXT past its spaces.  Return the length of what follows, up to the first of STOPS or
   the end, without the spaces before that.  */
extern size_t gomp_trim (const char **text, const char *stops);

/* Read WORD, which is a name or one punctuation mark.  */
extern bool gomp_scan_word (const char **text, const char *word);

/* Read a decimal number of at most LIMIT into *VALUE.  */
extern bool gomp_scan_number (const char **text, unsigned long limit,
			      unsigned long *value);

/* Return the index among CHOICES of the whole of TEXT, or -1.  */
extern int gomp_find_choice (const char *text, const char *const *choices);

/* Return 1 or 0 if the whole of TEXT is a word for true or false, or else -1.  */
extern int gomp_find_boolean (const char *text);

#pragma GCC visibility pop

#endif /* GOMP_SUPPORT_VARIABLE_H */
