/* Lines, fields and numbers in text.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "text.h"
#include "../support.h"
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define BLANKS " \t\f\v"
#define MARKS ",;|"
#define DIGITS "0123456789"

/* Complain of TEXT's current line with FORMAT, and exit.  */

void
text_fail (const struct text *text, const char *format, ...)
{
  char message[256];
  va_list arguments;
  va_start (arguments, format);
  vsnprintf (message, sizeof message, format, arguments);
  va_end (arguments);
  for (char *c = message; *c; c++)
    if (iscntrl ((unsigned char) *c))
      *c = '?';
  errx (EXIT_TROUBLE, "%s: line %ld: %s", text->path, text->line, message);
}

/* Return the next line of TEXT that has more than separators and quotes, or
   null at the end.  */

char *
text_line (struct text *text)
{
  while (text->next < text->end)
    {
      char *line = text->next, *end = line + strcspn (line, "\r\n");
      text->line++;
      if (*end == '\0' && end < text->end)
	text_fail (text, "a null byte: the file is not text, or is UTF-16 with "
			 "no byte-order mark; save it as UTF-8");
      /* Converting CRLF a second time gives CR CR LF.  */
      size_t returns = *end != '\r' ? 0 : end[1] == '\r' ? 2 : 1;
      text->next = end + (end[returns] == '\n' ? returns + 1 : *end != '\0');
      *end = '\0';
      if (line[strspn (line, BLANKS MARKS "\"")] != '\0')
	return line;
    }
  return NULL;
}

/* Return whether a comment starts at PLACE.  */

static bool
starts_comment (const char *place)
{
  return *place == '#' || *place == '%' || (place[0] == '/' && place[1] == '/');
}

/* Return whether all of LINE is a comment, which a spreadsheet may have
   quoted.  */

bool
text_is_comment (const char *line)
{
  line += strspn (line, BLANKS "\"");
  /* A spreadsheet's failed formula is a bad value, and no comment.  */
  static const char *const errors[]
    = { "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!" };
  for (size_t i = 0; *line == '#' && i < sizeof errors / sizeof *errors; i++)
    if (strncmp (line, errors[i], strlen (errors[i])) == 0)
      return false;
  return starts_comment (line);
}

/* Return the mark that follows the first field of LINE, or a space if only
   blanks do.  Splitting at that alone keeps "1,000 2" from being read as 1 and
   0, and lets a weight have a decimal comma.  */

char
text_separator (const char *line)
{
  /* After two cells that each end in one tab, others may be empty or have
     spaces in them.  */
  const char *tab = strchr (line, '\t');
  bool has_cells
    = tab && tab > line && tab[1] != '\t' && strchr (tab + 1, '\t');
  line += strspn (line, BLANKS);
  const char *close = *line == '"' ? strchr (line + 1, '"') : NULL;
  line = close ? close + 1 : line + strcspn (line, BLANKS MARKS);
  has_cells &= line + strspn (line, " ") == tab;
  line += strspn (line, BLANKS);
  if (*line && strchr (MARKS, *line))
    return *line;
  return has_cells ? '\t' : ' ';
}

/* Return the first place from START on that is not a blank, or is a SEPARATOR
   other than a space.  */

static char *
skip_blanks (char *start, char separator)
{
  while (*start && strchr (BLANKS, *start)
	 && (*start != separator || separator == ' '))
    start++;
  return start;
}

/* Return the end of the unquoted field at START, which runs to SEPARATOR or to
   a comment, without its last blanks.  */

static char *
plain_field_end (char *start, char separator)
{
  /* NetworkX ends a line with the edge's attributes, in braces.  */
  if (*start == '{')
    return start + strlen (start);
  char *end = start;
  for (char *c = start; *c && *c != separator; c++)
    if (!isspace ((unsigned char) *c))
      {
	/* Neither "5%" nor "#N/A" between separators is a comment.  */
	if (c > end && starts_comment (c))
	  break;
	end = c + 1;
      }
    else if (separator == ' ')
      break;
  return end;
}

/* Return the quote that closes the one at OPEN in a line of TEXT.  */

static char *
closing_quote (const struct text *text, char *open)
{
  char *close = strchr (open + 1, *open);
  while (close && close[1] == *open)
    close = strchr (close + 2, *open);
  if (close == NULL)
    text_fail (text, "a quotation mark is not closed");
  return close;
}

/* Cut LINE of TEXT into FIELDS at SEPARATOR, where a space stands for any run
   of blanks.  */

void
text_split (const struct text *text, char *line, char separator,
	    struct fields *fields)
{
  fields->count = fields->filled = 0;
  for (bool more = true; more; fields->count++)
    {
      char *start = skip_blanks (line, separator), *end, *after;
      if (*start == '"' || *start == '\'')
	{
	  end = closing_quote (text, start);
	  after = end + 1;
	  start = skip_blanks (start + 1, ' ');
	  while (end > start && isspace ((unsigned char) end[-1]))
	    end--;
	}
      else
	after = end = plain_field_end (start, separator);

      line = skip_blanks (after, separator);
      more = *line != '\0' && !starts_comment (line);
      if (more && (separator == ' ' ? line == after : *line++ != separator))
	text_fail (text, "something follows a closing quotation mark");
      *end = '\0';
      if (fields->count < FIELDS_KEPT)
	fields->at[fields->count] = start;
      if (*start)
	fields->filled = fields->count + 1;
    }
}

/* Cut the next line of TEXT that is no comment into FIELDS.  Return whether
   there was one.  */

bool
text_next_row (struct text *text, struct fields *fields)
{
  for (char *line; (line = text_line (text));)
    if (!text_is_comment (line))
      {
	text_split (text, line, text_separator (line), fields);
	return true;
      }
  return false;
}

/* Return whether FIELD is a real number, perhaps with a decimal comma or
   Fortran's exponent.  */

bool
text_is_number (const char *field)
{
  char *end;
  strtod (field, &end);
  if (end > field && *end && strchr (",dD", *end))
    strtod (end + 1, &end);
  return end > field && *end == '\0';
}

/* Return the whole number that FIELD of TEXT gives in floating point, as NumPy
   and R write them.  WHAT says what it is.  */

static uint64_t
whole_real (const struct text *text, const char *field, const char *what)
{
  char *end;
  double value = strtod (field, &end);
  if (*end || field[strspn (field, DIGITS ".eE+")] || value != floor (value))
    text_fail (text, "%s is '%.40s', not a whole number of 0 or more", what,
	       field);

  const char *point = strchr (field, '.');
  double decimals = point ? (double) strspn (point + 1, DIGITS) : 0;
  const char *exponent = strpbrk (field, "eE");
  if (decimals == 3 && !exponent)
    text_fail (text,
	       "%s is '%.40s', which may have a separator of thousands; "
	       "write only digits",
	       what, field);
  /* A spreadsheet shows 123456789012 as 1.23457E+11.  */
  if (value >= 0x1p53
      || (exponent && decimals > 0 && decimals < strtod (exponent + 1, NULL)))
    text_fail (text,
	       "%s is '%.40s', which may have been rounded; write all "
	       "its digits",
	       what, field);
  return (uint64_t) value;
}

/* Return the whole number in FIELD of TEXT, or exit.  WHAT says what it is.  */

uint64_t
text_whole_number (const struct text *text, const char *field, const char *what)
{
  if (*field == '\0')
    text_fail (text, "%s is missing", what);
  if (field[strspn (field, DIGITS)] != '\0')
    return whole_real (text, field, what);
  errno = 0;
  uint64_t value = strtoull (field, NULL, 10);
  if (errno)
    text_fail (text, "%s is '%.40s', which does not fit in 64 bits", what,
	       field);
  return value;
}
