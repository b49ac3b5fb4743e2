/* Read a text file, whatever its encoding.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Only ASCII means anything in a graph's file.  So any encoding that extends it
   is taken as it is, and UTF-16 and UTF-32 are narrowed to it.  */

#include "../support.h"
#include "text.h"
#include <stdio.h>
#include <string.h>

#define MAGIC(BYTES) BYTES, sizeof (BYTES) - 1
#define COUNT(ARRAY) (sizeof (ARRAY) / sizeof *(ARRAY))

enum
{
  NO_BREAK_SPACE = 0xa0,
  BYTE_ORDER_MARK = 0xfeff,
  DOS_END_OF_FILE = 0x1a
};

/* Return whether TEXT has the LENGTH BYTES at PLACE.  */

static bool
has_bytes (const struct text *text, const char *place, const char *bytes,
	   size_t length)
{
  return (size_t) (text->end - place) >= length
	 && memcmp (place, bytes, length) == 0;
}

/* Read all of TEXT's file, which may be a pipe, leaving a byte to spare.  */

static void
read_contents (struct text *text)
{
  FILE *file = fopen (text->path, "rb");
  if (file == NULL)
    err (EXIT_TROUBLE, "%s", text->path);
  size_t length = 0;
  for (size_t room = BUFSIZ;; room *= 2)
    {
      text->contents = bench_resize (text->contents, room, 1);
      length += fread (text->contents + length, 1, room - length, file);
      if (length < room)
	break;
    }
  if (ferror (file))
    err (EXIT_TROUBLE, "%s", text->path);
  fclose (file);
  text->next = text->contents;
  text->end = text->contents + length;
}

/* Exit if TEXT is compressed or is an archive.  */

static void
refuse_archive (const struct text *text)
{
  static const struct
  {
    size_t offset;
    const char *bytes;
    size_t length;
    const char *tool;
  } kinds[] = { { 0, MAGIC ("\x1f\x8b"), "gunzip" },
		{ 0, MAGIC ("BZh"), "bunzip2" },
		{ 0, MAGIC ("\3757zXZ"), "unxz" },
		{ 0, MAGIC ("\x28\xb5\x2f\xfd"), "unzstd" },
		{ 0, MAGIC ("PK\3\4"), "unzip, or save it as CSV" },
		{ 256, MAGIC ("\0ustar"), "tar" } };
  for (size_t i = 0; i < COUNT (kinds); i++)
    if ((size_t) (text->end - text->contents) > kinds[i].offset
	&& has_bytes (text, text->contents + kinds[i].offset, kinds[i].bytes,
		      kinds[i].length))
      errx (EXIT_TROUBLE, "%s: this is not text; unpack it with %s", text->path,
	    kinds[i].tool);
}

/* Turn each unit of WIDTH bytes in TEXT, which are BIG_ENDIAN or not, into one
   byte.  */

static void
narrow (struct text *text, size_t width, bool big_endian)
{
  if ((text->end - text->contents) % width != 0)
    errx (EXIT_TROUBLE, "%s: the file ends in the middle of a character",
	  text->path);
  char *out = text->contents;
  for (const char *in = out; in < text->end; in += width)
    {
      uint32_t code = 0;
      for (size_t i = 0; i < width; i++)
	code = code << 8 | (unsigned char) in[big_endian ? i : width - 1 - i];
      if (code == NO_BREAK_SPACE)
	*out++ = ' ';
      else if (code != BYTE_ORDER_MARK)
	*out++ = (char) (code < 0x80 ? code : '?');
    }
  text->end = out;
}

/* Drop UTF-8's byte-order marks from TEXT, which has several if it was joined
   from several files, and make its no-break spaces plain.  */

static void
tidy_utf8 (struct text *text)
{
  char *out = text->contents;
  for (const char *in = out; in < text->end; in++)
    if (has_bytes (text, in, MAGIC ("\xef\xbb\xbf")))
      in += 2;
    else if (has_bytes (text, in, MAGIC ("\xc2\xa0")))
      {
	*out++ = ' ';
	in++;
      }
    else
      *out++ = *in;
  text->end = out;
}

/* Return the text of the file PATH, or exit.  The caller frees its
   contents.  */

struct text
text_open (const char *path)
{
  struct text text = { .path = path };
  read_contents (&text);
  refuse_archive (&text);
  if (has_bytes (&text, text.contents, MAGIC ("\xff\xfe\0\0")))
    narrow (&text, 4, false);
  else if (has_bytes (&text, text.contents, MAGIC ("\0\0\xfe\xff")))
    narrow (&text, 4, true);
  else if (has_bytes (&text, text.contents, MAGIC ("\xff\xfe")))
    narrow (&text, 2, false);
  else if (has_bytes (&text, text.contents, MAGIC ("\xfe\xff")))
    narrow (&text, 2, true);
  else
    tidy_utf8 (&text);
  if (text.end > text.contents && text.end[-1] == DOS_END_OF_FILE)
    text.end--;
  *text.end = '\0';
  return text;
}
