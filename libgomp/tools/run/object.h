/* What gomp-run asks of a program or a library.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_RUN_OBJECT_H
#define GOMP_RUN_OBJECT_H 1

#include "support/elf_file.h"

struct object
{
  struct gomp_elf elf;
  /* The loader that it names, or null.  */
  char *loader;
  /* Its dynamic symbols, and the text of their names, which is null if that cannot be read.  */
  ElfW (Sym) * symbols;
  size_t symbol_count;
  char *names;
  size_t names_size;
};

enum object_kind
{
  /* A script, or a file that is damaged or cannot be read.  */
  OBJECT_UNKNOWN,
  /* For another processor, word size or byte order.  */
  OBJECT_FOREIGN,
  OBJECT_NATIVE
};

/* Open the file at PATH as *OBJECT.  Only a native one may be examined, but any
   must be closed.  */
extern enum object_kind object_open (struct object *object, const char *path);
extern void object_close (struct object *object);

/* Return whether OBJECT imports, or exports, a symbol whose name begins with
   START.  */
extern bool object_imports (const struct object *object, const char *start);
extern bool object_exports (const struct object *object, const char *start);

/* Return whether OBJECT exports the symbol or the version NAME.  */
extern bool object_defines (const struct object *object, const char *name);

/* Store the dynamic symbol INDEX of OBJECT in *SYMBOL and return its name, or return null
   if there are not so many.  */
extern const char *object_symbol (const struct object *object, size_t index,
				  ElfW (Sym) * symbol);

/* Return the soname of OBJECT, or null.  */
extern const char *object_soname (const struct object *object);

/* Return whether the constants of OBJECT hold the string TEXT.  */
extern bool object_holds (const struct object *object, const char *text);

/* Return the newest release of GCC that compiled a part of OBJECT, or zero if that has
   been stripped.  */
extern unsigned object_compiler (const struct object *object);

#endif /* GOMP_RUN_OBJECT_H */
