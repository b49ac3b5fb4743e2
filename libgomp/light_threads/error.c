/* merrno and merror.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/state.h"
#include <stdio.h>
#include <string.h>

static pthread_key_t key;

static void
make_key (void)
{
  if (pthread_key_create (&key, free) != 0)
    gomp_fatal ("could not make a key for merrno");
}

struct gomp_light_error *
gomp_foreign_error (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, make_key);
  struct gomp_light_error *error = pthread_getspecific (key);
  if (error == NULL)
    {
      error = gomp_malloc_cleared (sizeof *error);
      pthread_setspecific (key, error);
    }
  return error;
}

static struct gomp_light_error *
own_error (void)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  return cpu ? &cpu->current->error : gomp_foreign_error ();
}

int
gomp_light_fail (int number, const char *cause)
{
  *own_error () = (struct gomp_light_error){ number, number, cause };
  return -1;
}

int
gomp_light_refuse (void)
{
  return gomp_light_fail (
    EPERM, gomp_light_has_begun ()
	     ? "the caller is not a light thread"
	     : "mthr_startup has not been called, or only before a fork");
}

int *
mthr_errno_location (void)
{
  return &own_error ()->number;
}

void
merror (const char *text)
{
  const struct gomp_light_error *error = own_error ();
  bool labelled = text && *text;
  fprintf (stderr, "%s%s%s\n", labelled ? text : "", labelled ? ": " : "",
	   error->cause && error->number == error->given
	     ? error->cause
	     : strerror (error->number));
}
