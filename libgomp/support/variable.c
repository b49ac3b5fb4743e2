/* Reading environment variables.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "support/variable.h"
#include <stdio.h>
#include <string.h>

/* These helpers stand in for <ctype.h>, whose answers depend on the locale of
   a program that loads us late.  */

static const char spaces[] = " \t\n\v\f\r";

static const char *
skip_spaces (const char *text)
{
  return text + strspn (text, spaces);
}

static int
lower (char c)
{
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool
is_digit (char c)
{
  return c >= '0' && c <= '9';
}

static bool
is_in_name (char c)
{
  return (lower (c) >= 'a' && lower (c) <= 'z') || is_digit (c) || c == '_';
}

size_t
gomp_trim (const char **text, const char *stops)
{
  *text = skip_spaces (*text);
  size_t length = strcspn (*text, stops);
  while (length > 0 && strchr (spaces, (*text)[length - 1]))
    length--;
  return length;
}

bool
gomp_scan_word (const char **text, const char *word)
{
  const char *p = skip_spaces (*text);
  for (const char *w = word; *w; w++, p++)
    if (lower (*p) != lower (*w))
      return false;
  if (is_in_name (*word) && is_in_name (*p))
    return false;
  *text = skip_spaces (p);
  return true;
}

bool
gomp_scan_number (const char **text, unsigned long limit, unsigned long *value)
{
  const char *p = skip_spaces (*text);
  if (*p == '+')
    p++;
  if (!is_digit (*p))
    return false;

  unsigned long number = 0;
  for (; is_digit (*p); p++)
    if (__builtin_mul_overflow (number, 10, &number)
	|| __builtin_add_overflow (number, *p - '0', &number) || number > limit)
      return false;
  *value = number;
  *text = skip_spaces (p);
  return true;
}

int
gomp_find_choice (const char *text, const char *const *choices)
{
  for (int i = 0; choices[i]; i++)
    {
      const char *rest = text;
      if (gomp_scan_word (&rest, choices[i]) && *rest == '\0')
	return i;
    }
  return -1;
}

const char *
gomp_variable (const char *name)
{
  const char *value = getenv (name);
  return value && *skip_spaces (value) ? value : NULL;
}

const char *
gomp_variable_for_all (const char *name)
{
  return GOMP_HAS_DEVICE_VARIABLES ? gomp_variable (name) : NULL;
}

const char *
gomp_entry_value (const char *entry, const char *name)
{
  size_t length = strlen (name);
  return strncmp (entry, name, length) == 0 && entry[length] == '='
	   ? entry + length + 1
	   : NULL;
}

void
gomp_variable_refuse (const char *name, const char *accepted)
{
  gomp_error ("Invalid value '%.60s' for environment variable %s: expected %s; "
	      "using the default",
	      getenv (name), name, accepted);
}

void
gomp_variable_display (const char *name, const char *word)
{
  fprintf (stderr, GOMP_DISPLAY_PREFIX "%s = '", name);
  for (; *word; word++)
    fputc (*word >= 'a' && *word <= 'z' ? *word - 'a' + 'A' : *word, stderr);
  fputs ("'\n", stderr);
}

int
gomp_variable_choice (const char *name, const char *const *choices,
		      int fallback)
{
  const char *value = gomp_variable (name);
  if (value == NULL)
    return fallback;
  int found = gomp_find_choice (value, choices);
  if (found >= 0)
    return found;

  char accepted[128] = "";
  for (int i = 0; choices[i]; i++)
    {
      size_t used = strlen (accepted);
      const char *separator = choices[i + 1] ? ", " : " or ";
      snprintf (accepted + used, sizeof accepted - used, "%s%s",
		i ? separator : "", choices[i]);
    }
  gomp_variable_refuse (name, accepted);
  return fallback;
}

int
gomp_find_boolean (const char *text)
{
  static const char *const false_then_true[]
    = { "false", "true", "0", "1", "off", "on", "no", "yes", NULL };
  int found = gomp_find_choice (text, false_then_true);
  return found < 0 ? found : found % 2;
}

bool
gomp_variable_boolean (const char *name, bool fallback)
{
  const char *value = gomp_variable (name);
  if (value == NULL)
    return fallback;
  int found = gomp_find_boolean (value);
  if (found >= 0)
    return found;
  gomp_variable_refuse (name, "true or false");
  return fallback;
}
