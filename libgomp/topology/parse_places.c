/* The parser of OMP_PLACES.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The grammar is OpenMP 5.1's:

     value    := name [ "(" count ")" ] | interval { "," interval }
     interval := place [ repeat ] | "!" place
     place    := cpu | "{" cpus { "," cpus } "}"
     cpus     := cpu [ repeat ] | "!" cpu
     repeat   := ":" length [ ":" stride ]

   Exclusions compare places as they are written, so the CPUs that the process
   may not use are taken out only at the end.  Each limit is checked before the
   work that it bounds.  */

#include "topology/places.h"
#include "support/variable.h"
#include <string.h>

/* The most CPUs that a value may name, repeats included.  That is the largest
   machine that Linux runs on, 128 times over.  */
#define MOST_NAMED (1 << 20)

/* A place as it is written: COUNT rising CPU numbers, from FIRST on in the
   parser's NUMBERS, with SHIFT added to each.  */

struct written
{
  unsigned first, count;
  int shift;
};

struct parser
{
  const char *text;
  struct gomp_mistake *mistake;
  /* How many CPUs have been named.  */
  uint64_t named;
  unsigned *numbers;
  unsigned nnumbers;
  struct written *places;
  unsigned nplaces;
};

struct repeat
{
  unsigned long length;
  long stride;
};

/* Note that EXPECTED is not where PARSER is, and return false.  */

static bool
expected (struct parser *parser, const char *expected)
{
  return gomp_expected (parser->mistake, parser->text, expected);
}

/* Read a number from 1 to GOMP_MAX_PLACES into *VALUE.  Call it WHAT if it is
   not there.  */

static bool
parse_positive (struct parser *parser, unsigned long *value, const char *what)
{
  const char *start = parser->text;
  return (gomp_scan_number (&parser->text, GOMP_MAX_PLACES, value)
	  && *value > 0)
	 || gomp_expected (parser->mistake, start, what);
}

/* Read a CPU's number into *CPU.  */

static bool
parse_cpu (struct parser *parser, unsigned long *cpu)
{
  return gomp_scan_number (&parser->text, GOMP_CPU_LIMIT - 1, cpu)
	 || expected (parser, "a CPU number from 0 to 65534");
}

/* Read into *REPEAT how to repeat COUNT CPUs that range from LOW to HIGH, which
   is just once if the text does not say.  */

static bool
parse_repeat (struct parser *parser, long low, long high, unsigned count,
	      struct repeat *repeat)
{
  bool repeated = gomp_scan_word (&parser->text, ":");
  const char *start = parser->text;
  *repeat = (struct repeat){ 1, 1 };
  if (repeated
      && !parse_positive (parser, &repeat->length, "a length from 1 to 65535"))
    return false;

  if (repeated && gomp_scan_word (&parser->text, ":"))
    {
      bool negative = gomp_scan_word (&parser->text, "-");
      unsigned long size;
      if (!gomp_scan_number (&parser->text, GOMP_CPU_LIMIT, &size))
	return expected (parser, "a stride from -65535 to 65535");
      repeat->stride = negative ? -(long) size : (long) size;
    }

  int64_t reach = (int64_t) (repeat->length - 1) * repeat->stride;
  if (low + reach < 0 || high + reach >= GOMP_CPU_LIMIT)
    return gomp_expected (parser->mistake, start,
			  "an interval that stays within CPUs 0 to 65534");
  parser->named += (uint64_t) repeat->length * count;
  return parser->named <= MOST_NAMED
	 || gomp_expected (parser->mistake, start,
			   "a list that names at most 1048576 CPUs in all");
}

/* Read one item within braces.  Add its CPUs to SET, or if it is an exclusion
   and EXCLUDING, take its CPU out.  */

static bool
parse_cpus (struct parser *parser, struct gomp_cpuset *set, bool excluding)
{
  bool exclusion = gomp_scan_word (&parser->text, "!");
  const char *start = parser->text;
  unsigned long cpu;
  struct repeat repeat;

  if (!parse_cpu (parser, &cpu))
    return false;
  if (exclusion)
    return !excluding || gomp_cpuset_remove (set, cpu)
	   || gomp_expected (parser->mistake, start,
			     "a CPU of this place to exclude");
  if (!parse_repeat (parser, cpu, cpu, !excluding, &repeat))
    return false;
  for (long i = 0; !excluding && i < (long) repeat.length; i++)
    gomp_cpuset_add (set, cpu + i * repeat.stride);
  return true;
}

/* Read a place into the empty SET.  */

static bool
parse_set (struct parser *parser, struct gomp_cpuset *set)
{
  unsigned long cpu;
  if (gomp_scan_number (&parser->text, GOMP_CPU_LIMIT - 1, &cpu))
    {
      gomp_cpuset_add (set, cpu);
      return true;
    }
  if (!gomp_scan_word (&parser->text, "{"))
    return expected (parser, "'{' or a CPU number from 0 to 65534");

  /* An exclusion holds wherever it stands, so they have a second pass.  */
  const char *start = parser->text;
  for (int pass = 0; pass < 2; pass++)
    {
      parser->text = start;
      do
	if (!parse_cpus (parser, set, pass == 1))
	  return false;
      while (gomp_scan_word (&parser->text, ","));
      if (!gomp_scan_word (&parser->text, "}"))
	return expected (parser, "',' or '}'");
    }
  return gomp_cpuset_count (set) > 0
	 || gomp_expected (parser->mistake, start,
			   "a place that keeps at least one CPU");
}

/* Read a place into *PLACE.  */

static bool
parse_place (struct parser *parser, struct written *place)
{
  struct gomp_cpuset set = { 0 };
  bool valid = parse_set (parser, &set);
  if (valid)
    {
      *place
	= (struct written){ parser->nnumbers, gomp_cpuset_count (&set), 0 };
      parser->numbers = gomp_realloc (
	parser->numbers, (place->first + place->count) * sizeof (unsigned));
      GOMP_FOR_EACH (cpu, &set)
	parser->numbers[parser->nnumbers++] = cpu;
    }
  gomp_cpuset_clear (&set);
  return valid;
}

/* Return the number of the CPU with INDEX in PLACE.  */

static unsigned
written_cpu (const struct parser *parser, struct written place, unsigned index)
{
  return parser->numbers[place.first + index] + place.shift;
}

/* Take the first place that is the same as PLACE out of PARSER's list.  Return
   whether there was one.  */

static bool
exclude_place (struct parser *parser, struct written place)
{
  for (unsigned i = 0; i < parser->nplaces; i++)
    {
      struct written *other = &parser->places[i];
      unsigned same = 0;
      while (other->count == place.count && same < place.count
	     && written_cpu (parser, *other, same)
		  == written_cpu (parser, place, same))
	same++;
      if (same == place.count)
	{
	  memmove (other, other + 1, (--parser->nplaces - i) * sizeof *other);
	  return true;
	}
    }
  return false;
}

/* Read one item of the list of places, and carry it out.  */

static bool
parse_interval (struct parser *parser)
{
  bool exclusion = gomp_scan_word (&parser->text, "!");
  const char *start = parser->text;
  struct written place;
  struct repeat repeat;

  if (!parse_place (parser, &place))
    return false;
  if (exclusion)
    return exclude_place (parser, place)
	   || gomp_expected (parser->mistake, start,
			     "an earlier place to exclude");
  if (!parse_repeat (parser, written_cpu (parser, place, 0),
		     written_cpu (parser, place, place.count - 1), place.count,
		     &repeat))
    return false;
  if (parser->nplaces + repeat.length > GOMP_MAX_PLACES)
    return gomp_expected (parser->mistake, start, "at most 65535 places");

  parser->places = gomp_realloc (
    parser->places, (parser->nplaces + repeat.length) * sizeof place);
  for (unsigned i = 0; i < repeat.length;
       i++, place.shift += (int) repeat.stride)
    parser->places[parser->nplaces++] = place;
  return true;
}

/* Read a whole list of places, and add them to LIST for TOPOLOGY.  */

static bool
parse_list (struct parser *parser, struct gomp_place_list *list,
	    const struct gomp_topology *topology)
{
  do
    if (!parse_interval (parser))
      return false;
  while (gomp_scan_word (&parser->text, ","));
  if (*parser->text != '\0')
    return expected (parser, "',' or the end");
  if (parser->nplaces == 0)
    return expected (parser, "a place that is not excluded");

  unsigned *numbers = gomp_malloc (parser->nnumbers * sizeof *numbers);
  for (unsigned i = 0; i < parser->nplaces; i++)
    {
      struct written place = parser->places[i];
      for (unsigned index = 0; index < place.count; index++)
	numbers[index] = written_cpu (parser, place, index);
      gomp_places_add (list, topology, numbers, place.count);
    }
  free (numbers);
  return true;
}

/* Read what follows the name of LEVEL, and add its places to LIST for
   TOPOLOGY.  */

static bool
parse_count (struct parser *parser, struct gomp_place_list *list,
	     const struct gomp_topology *topology, enum gomp_level level)
{
  unsigned long count = GOMP_MAX_PLACES;
  bool counted = gomp_scan_word (&parser->text, "(");
  if (counted && !parse_positive (parser, &count, "a count from 1 to 65535"))
    return false;
  if (counted && !gomp_scan_word (&parser->text, ")"))
    return expected (parser, "')'");
  if (*parser->text != '\0')
    return expected (parser, counted ? "the end" : "'(' or the end");
  gomp_places_add_level (list, topology, level, count);
  return true;
}

bool
gomp_parse_places (struct gomp_place_list *list,
		   const struct gomp_topology *topology, const char *text,
		   struct gomp_mistake *mistake)
{
  struct parser parser = { .text = text, .mistake = mistake };
  for (enum gomp_level level = 0; level < GOMP_LEVELS; level++)
    if (gomp_scan_word (&parser.text, gomp_level_names[level]))
      return parse_count (&parser, list, topology, level);

  parser.text += strspn (text, " \t\n\v\f\r");
  if (strspn (parser.text, "{!+0123456789") == 0)
    return expected (&parser, "threads, cores, ll_caches, numa_domains, "
			      "sockets or a list of places");
  bool valid = parse_list (&parser, list, topology);
  free (parser.numbers);
  free (parser.places);
  return valid;
}
