/* Lines, fields and numbers in text, however it was saved.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_TEXT_H
#define GOMP_BENCH_TEXT_H 1

#include <stdbool.h>
#include <stdint.h>

struct text
{
  const char *path;
  /* The whole file, in which lines and fields are cut out in place.  */
  char *contents, *next, *end;
  /* The number of the line last returned.  */
  long line;
};

enum
{
  /* Fields beyond this many are only counted.  */
  FIELDS_KEPT = 64
};

struct fields
{
  /* How many there are, with and without the empty ones at the end.  */
  long count, filled;
  const char *at[FIELDS_KEPT];
};

/* decode.c */
extern struct text text_open (const char *path);

/* text.c */
extern _Noreturn void text_fail (const struct text *, const char *format, ...)
  __attribute__ ((format (printf, 2, 3)));
extern char *text_line (struct text *);
extern bool text_is_comment (const char *line);
extern char text_separator (const char *line);
extern void text_split (const struct text *, char *line, char separator,
			struct fields *);
extern bool text_next_row (struct text *, struct fields *);
extern bool text_is_number (const char *field);
extern uint64_t text_whole_number (const struct text *, const char *field,
				   const char *what);

#endif /* GOMP_BENCH_TEXT_H */
