/* The auditor's reading and writing of numbers; see system.c.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The C library's headers give the arguments reserved names.
   NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

/* This takes no sign and no blanks.  */

unsigned long
strtoul (const char *text, char **end, int base)
{
  static const char digits[] = "0123456789abcdef";
  if (base == 0
      && (strncmp (text, "0x", 2) == 0 || strncmp (text, "0X", 2) == 0))
    {
      base = 16;
      text += 2;
    }
  else if (base == 0)
    base = *text == '0' ? 8 : 10;

  unsigned long value = 0;
  for (;; text++)
    {
      const char *digit = strchr (
	digits, *text >= 'A' && *text <= 'F' ? *text - 'A' + 'a' : *text);
      if (digit == NULL || digit - digits >= base)
	break;
      value = value * base + (digit - digits);
    }
  if (end)
    *end = (char *) text;
  return value;
}

/* Write VALUE in the string that is to end at END, and return its start.  */

static const char *
decimal (size_t value, char *end)
{
  *end = '\0';
  do
    *--end = (char) ('0' + value % 10);
  while ((value /= 10) > 0);
  return end;
}

/* Write FORMAT with ARGUMENTS in TEXT, unless that is null, and return the length.  */

static size_t
expand (char *text, const char *format, va_list arguments)
{
  size_t length = 0;
  for (; *format; format++)
    {
      char room[24] = { *format }, *end = room + sizeof room - 1;
      const char *part = room;
      if (*format == '%' && *++format == 's')
	part = va_arg (arguments, const char *);
      else if (*room == '%' && *format == 'z')
	{
	  part = decimal (va_arg (arguments, size_t), end);
	  format++;
	}
      else if (*room == '%')
	part = decimal (va_arg (arguments, unsigned), end);
      if (text)
	memcpy (text + length, part, strlen (part) + 1);
      length += strlen (part);
    }
  return length;
}

/* This knows only %s, %u, %zu, and %d of a number that is not negative.  */

int
vasprintf (char **text, const char *format, va_list arguments)
{
  va_list again;
  va_copy (again, arguments);
  *text = calloc (expand (NULL, format, again) + 1, 1);
  va_end (again);
  return *text ? (int) expand (*text, format, arguments) : -1;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
