/* What a program would load as it starts.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_RUN_SURVEY_H
#define GOMP_RUN_SURVEY_H 1

#include "tools/run/object.h"

/* Each string is the first such finding, or null.  */

struct survey
{
  /* Whether the loader found every library.  */
  bool complete;
  /* Whether it has our library, shared or linked in.  */
  bool loads_ours;
  /* Whether it can load more libraries, or start other programs.  */
  bool open_ended;
  /* Whether it has AddressSanitizer, which must be the first library.  */
  bool sanitized;
  /* The latest symbol version that it needs, and our library lacks.  */
  const char *missing_version;
  /* The newest release of GCC that is known to have compiled its OpenMP code, and the
     file with that code.  */
  unsigned compiler;
  const char *compiled;
  /* A library that it gets when it asks for libgomp.so.1.  */
  const char *namesake;
  /* A libgomp that it asks for by another name.  */
  const char *renamed;
  /* LLVM's or Intel's OpenMP library.  */
  const char *llvm;
  /* A file that has stock libgomp.a linked in.  */
  const char *embedder;
};

/* Return whether our own libgomp.a is linked into OBJECT.  */
extern bool embeds_ours (const struct object *object);

/* Survey the dynamically linked PROGRAM under the present variables, without
   running it.  LIBRARY is ours.  */
extern struct survey survey_program (const char *program, const char *library);

#endif /* GOMP_RUN_SURVEY_H */
