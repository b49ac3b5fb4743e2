/* Sets of CPU or node numbers, of any size.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "support/variable.h"
#include "topology/cpuset.h"
#include "topology/topology.h"
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum
{
  WORD_BITS = sizeof (unsigned long) * CHAR_BIT
};

/* Give SET at least WORDS words.  */

static void
reserve (struct gomp_cpuset *set, size_t words)
{
  if (words <= set->words)
    return;
  set->bits = gomp_realloc (set->bits, words * sizeof *set->bits);
  memset (set->bits + set->words, 0, (words - set->words) * sizeof *set->bits);
  set->words = words;
}

void
gomp_cpuset_add (struct gomp_cpuset *set, unsigned number)
{
  reserve (set, number / WORD_BITS + 1);
  set->bits[number / WORD_BITS] |= 1UL << number % WORD_BITS;
}

bool
gomp_cpuset_has (const struct gomp_cpuset *set, unsigned number)
{
  return number / WORD_BITS < set->words
	 && (set->bits[number / WORD_BITS] >> number % WORD_BITS & 1);
}

bool
gomp_cpuset_remove (struct gomp_cpuset *set, unsigned number)
{
  if (!gomp_cpuset_has (set, number))
    return false;
  set->bits[number / WORD_BITS] &= ~(1UL << number % WORD_BITS);
  return true;
}

int
gomp_cpuset_next (const struct gomp_cpuset *set, unsigned from)
{
  unsigned long wanted = ~0UL << from % WORD_BITS;
  for (size_t word = from / WORD_BITS; word < set->words; word++, wanted = ~0UL)
    if (set->bits[word] & wanted)
      return (int) (word * WORD_BITS)
	     + __builtin_ctzl (set->bits[word] & wanted);
  return -1;
}

unsigned
gomp_cpuset_count (const struct gomp_cpuset *set)
{
  unsigned count = 0;
  for (size_t word = 0; word < set->words; word++)
    count += __builtin_popcountl (set->bits[word]);
  return count;
}

void
gomp_cpuset_clear (struct gomp_cpuset *set)
{
  free (set->bits);
  *set = (struct gomp_cpuset){ 0 };
}

bool
gomp_cpuset_parse_list (struct gomp_cpuset *set, const char *text)
{
  unsigned long first, last;
  while (gomp_scan_number (&text, GOMP_CPU_LIMIT - 1, &first))
    {
      last = first;
      if (gomp_scan_word (&text, "-")
	  && (!gomp_scan_number (&text, GOMP_CPU_LIMIT - 1, &last)
	      || last < first))
	{
	  gomp_cpuset_clear (set);
	  return false;
	}
      while (first <= last)
	gomp_cpuset_add (set, first++);
      if (!gomp_scan_word (&text, ","))
	break;
    }
  if (text[strspn (text, " \n")] == '\0')
    return true;
  gomp_cpuset_clear (set);
  return false;
}

bool
gomp_cpuset_parse_mask (struct gomp_cpuset *set, const char *text)
{
  static const char digits[] = "0123456789abcdef,";
  size_t length = strspn (text, digits);
  if (length == 0 || (text[length] != '\0' && text[length] != '\n'))
    return false;

  /* Only the first group may be short, so commas carry no meaning.  */
  for (unsigned base = 0; length-- > 0;)
    if (text[length] != ',')
      {
	unsigned digit = strchr (digits, text[length]) - digits;
	for (unsigned bit = 0; bit < 4; bit++, base++)
	  if ((digit >> bit & 1) && base < GOMP_CPU_LIMIT)
	    gomp_cpuset_add (set, base);
      }
  return true;
}

char *
gomp_cpuset_format (const struct gomp_cpuset *set, bool as_place)
{
  char *text = gomp_malloc (gomp_cpuset_count (set) * sizeof "65535," + 1);
  char *end = text;
  *end = '\0';
  for (int first = gomp_cpuset_next (set, 0), last; first >= 0;
       first = gomp_cpuset_next (set, last + 1))
    {
      for (last = first; gomp_cpuset_has (set, last + 1);)
	last++;
      end += sprintf (end, end == text ? "%d" : ",%d", first);
      if (last > first)
	end += as_place ? sprintf (end, ":%d", last - first + 1)
			: sprintf (end, "-%d", last);
    }
  return text;
}

/* Read the mask of THREAD, or for zero of the caller, into SET.  Return any error.  */

static int
get_mask (int thread, struct gomp_cpuset *set)
{
  size_t bytes = gomp_cpuset_bytes (set);
  cpu_set_t *bits = (cpu_set_t *) set->bits;
  /* Programs interpose on the call that stock libgomp makes.  */
  if (thread == 0)
    return pthread_getaffinity_np (pthread_self (), bytes, bits);
  return sched_getaffinity (thread, bytes, bits) ? errno : 0;
}

/* Do as gomp_cpuset_of_caller does for the thread that the kernel numbers THREAD.  */

static bool
mask_of_thread (struct gomp_cpuset *set, int thread)
{
  /* The kernel refuses a mask that is shorter than its own.  */
  int error = EINVAL;
  for (size_t bits = CPU_SETSIZE; error == EINVAL && bits <= GOMP_CPU_LIMIT;
       bits *= 2)
    {
      reserve (set, bits / WORD_BITS);
      error = get_mask (thread, set);
    }
  if (error == 0 && gomp_cpuset_next (set, 0) >= 0)
    return true;
  gomp_cpuset_clear (set);
  return false;
}

bool
gomp_cpuset_of_caller (struct gomp_cpuset *set)
{
  return mask_of_thread (set, 0);
}

bool
gomp_cpuset_of_program (struct gomp_cpuset *set)
{
  struct gomp_cpuset first = { 0 };
  mask_of_thread (&first, getpid ());
  bool known = gomp_cpuset_of_caller (set);
  GOMP_FOR_EACH (cpu, &first)
    gomp_cpuset_add (set, cpu);
  gomp_cpuset_clear (&first);
  return known;
}
