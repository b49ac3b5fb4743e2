/* The places in the program that statistics and traces name.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A site is named when it is first met, as its library may be gone at exit.  The
   list only grows and has no lock, so that a fork cannot catch it locked.  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/site.h"
#include "observe/symbol.h"
#include <errno.h>
#include <stdio.h>
#include <string.h>

struct gomp_site
{
  struct gomp_site *next;
  const void *address;
  /* ORIGIN is set before NAME.  */
  char *name;
  struct gomp_origin origin;
};

static struct gomp_site *sites;

/* Only a program that has C++ in it has this, or needs it.  */
extern char *__cxa_demangle (const char *, char *, size_t *, int *)
  __attribute__ ((weak));

/* Return whether the caller's stack has room for the demangler, which takes about
   a hundred bytes for each character of a name, and recurses.  */

static bool
has_room_to_demangle (void)
{
  const size_t needed = 512 << 10;
  pthread_attr_t attributes;
  void *bottom = NULL;
  size_t size = 0;
  if (pthread_getattr_np (pthread_self (), &attributes) != 0)
    return false;
  pthread_attr_getstack (&attributes, &bottom, &size);
  pthread_attr_destroy (&attributes);
  size_t room = (uintptr_t) __builtin_frame_address (0) - (uintptr_t) bottom;
  return room >= needed && room < size;
}

/* Turn the name of SYMBOL into the one that the programmer wrote.  */

static void
demangle (struct gomp_symbol *symbol)
{
  if (__cxa_demangle == NULL || strncmp (symbol->name, "_Z", 2) != 0
      || !has_room_to_demangle ())
    return;
  int status;
  char *plain = __cxa_demangle (symbol->name, NULL, NULL, &status);
  if (plain)
    snprintf (symbol->name, sizeof symbol->name, "%s", plain);
  free (plain);
}

/* Return a new name for SITE under CALLER, and set its origin.  */

static char *
make_name (struct gomp_site *site, const void *caller)
{
  /* Not on the stack, which may be as small as OMP_STACKSIZE allows.  */
  struct gomp_symbol *symbol = gomp_malloc (sizeof *symbol);
  size_t size = 2 * sizeof symbol->name + 64;
  char *name = gomp_malloc (size);

  gomp_find_symbol (site->address, symbol, &site->origin);
  demangle (symbol);
  bool exact = symbol->is_function && symbol->offset == 0;
  size_t used = snprintf (name, size, exact ? "%s" : "%s+0x%lx", symbol->name,
			  (unsigned long) symbol->offset);
  if (!symbol->is_function && caller)
    {
      gomp_find_symbol (caller, symbol, NULL);
      demangle (symbol);
      if (symbol->is_function)
	used
	  += snprintf (name + used, size - used, " (under %s)", symbol->name);
    }
  free (symbol);
  return gomp_realloc (name, used + 1);
}

const char *
gomp_site_name (const struct gomp_site *site)
{
  /* Exit may have come while another thread was naming it.  */
  const char *name = __atomic_load_n (&site->name, __ATOMIC_ACQUIRE);
  return site->address == NULL ? "(target data)" : name ? name : "?";
}

bool
gomp_site_line (const struct gomp_site *site, struct gomp_source_line *source)
{
  return __atomic_load_n (&site->name, __ATOMIC_ACQUIRE)
	 && gomp_origin_line (&site->origin, source);
}

struct gomp_site *
gomp_site_at (const void *address, const void *caller)
{
  struct gomp_site *new = gomp_malloc (sizeof *new);
  *new = (struct gomp_site){ .next = __atomic_load_n (&sites, __ATOMIC_ACQUIRE),
			     .address = address };
  do
    for (struct gomp_site *site = new->next; site; site = site->next)
      if (site->address == address)
	{
	  free (new);
	  return site;
	}
  /* Releases the site to the acquires here.  */
  while (!__atomic_compare_exchange_n (&sites, &new->next, new, true,
				       __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE));

  /* The program must not notice that files are read.  */
  int error = errno, state;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &state);
  __atomic_store_n (&new->name, make_name (new, caller), __ATOMIC_RELEASE);
  pthread_setcancelstate (state, NULL);
  errno = error;
  return new;
}
