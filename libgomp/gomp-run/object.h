/* Reading ELF files, which may be damaged.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_RUN_OBJECT_H
#define GOMP_RUN_OBJECT_H 1

#include <link.h>
#include <stdbool.h>

/* A mapped file.  */

struct object
{
  const char *bytes;
  size_t size;
  ElfW (Ehdr) header;
};

enum object_kind
{
  /* A script, or a file that is damaged or cannot be read.  */
  OBJECT_UNKNOWN,
  /* For another processor, word size or byte order.  */
  OBJECT_FOREIGN,
  OBJECT_NATIVE
};

/* Map the file at PATH as *OBJECT.  Only a native one may be examined, but any
   must be closed.  */
extern enum object_kind object_open (struct object *object, const char *path);
extern void object_close (struct object *object);

/* Return the loader that OBJECT names, or null.  */
extern const char *object_loader (const struct object *object);

/* Return whether the dynamic symbols of OBJECT can be read.  */
extern bool object_has_symbols (const struct object *object);

/* Return whether OBJECT imports, or exports, a symbol whose name begins with
   START.  */
extern bool object_imports (const struct object *object, const char *start);
extern bool object_exports (const struct object *object, const char *start);

/* Return whether the constants of OBJECT hold the string TEXT.  */
extern bool object_holds (const struct object *object, const char *text);

#endif /* GOMP_RUN_OBJECT_H */
