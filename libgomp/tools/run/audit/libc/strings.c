/* The auditor's routines for strings; see system.c.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include <stdint.h>
#include <string.h>

/* The C library's headers give the arguments reserved names, and may make macros of
   the routines that search.
   NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
#undef strchr
#undef strstr

void *
memcpy (void *to, const void *from, size_t size)
{
  for (size_t i = 0; i < size; i++)
    ((char *) to)[i] = ((const char *) from)[i];
  return to;
}

void *
memset (void *to, int byte, size_t size)
{
  for (size_t i = 0; i < size; i++)
    ((char *) to)[i] = (char) byte;
  return to;
}

int
memcmp (const void *first, const void *second, size_t size)
{
  const unsigned char *a = first, *b = second;
  for (size_t i = 0; i < size; i++)
    if (a[i] != b[i])
      return a[i] - b[i];
  return 0;
}

size_t
strlen (const char *text)
{
  size_t length = 0;
  while (text[length])
    length++;
  return length;
}

int
strncmp (const char *a, const char *b, size_t size)
{
  for (size_t i = 0; i < size; i++)
    if (a[i] != b[i] || a[i] == '\0')
      return (unsigned char) a[i] - (unsigned char) b[i];
  return 0;
}

int
strcmp (const char *a, const char *b)
{
  return strncmp (a, b, PTRDIFF_MAX);
}

char *
strchr (const char *text, int wanted)
{
  for (; *text != (char) wanted; text++)
    if (*text == '\0')
      return NULL;
  return (char *) text;
}

char *
strstr (const char *text, const char *part)
{
  for (size_t length = strlen (part); strncmp (text, part, length) != 0; text++)
    if (*text == '\0')
      return NULL;
  return (char *) text;
}

char *
strsep (char **rest, const char *separators)
{
  char *start = *rest, *end = start;
  if (start == NULL)
    return NULL;
  while (!strchr (separators, *end))
    end++;
  *rest = *end ? end + 1 : NULL;
  *end = '\0';
  return start;
}

char *
basename (const char *path)
{
  for (const char *slash; (slash = strchr (path, '/'));)
    path = slash + 1;
  return (char *) path;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
