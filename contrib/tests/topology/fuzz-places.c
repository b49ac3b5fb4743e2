/* Fuzz the parsers of places: fuzz-places SEED ROUNDS
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each round writes a list whose meaning it knows and checks the result.  Then
   it damages the text, which must give either sound places or a mistake.  */

#include "topology/places.h"
#include <assert.h>
#include <stdio.h>
#include <string.h>

/* The lists name CPUs below 64, so that a word holds a place.  */
static uint64_t model[64];
static unsigned nmodel;
static char text[2048];

#define APPEND(...) sprintf (text + strlen (text), __VA_ARGS__)

static int
between (int low, int high)
{
  return low + (int) random () % (high - low + 1);
}

/* Append a place with CPUs from 20 to 43 to TEXT, and return it.  */

static uint64_t
write_place (void)
{
  uint64_t place = 0;
  for (int item = 0, items = between (1, 3); item < items; item++)
    {
      int cpu = between (26, 37), length = between (1, 4);
      int stride = between (-2, 2);
      APPEND ("%s%d:%d:%d", item ? " , " : "{", cpu, length, stride);
      for (int i = 0; i < length; i++)
	place |= UINT64_C (1) << (cpu + i * stride);
    }
  if (__builtin_popcountll (place) > 1 && between (0, 1))
    {
      APPEND (",!%d", __builtin_ctzll (place));
      place &= place - 1;
    }
  APPEND ("}");
  return place;
}

/* Make TEXT a list, and MODEL its places.  */

static void
write_list (void)
{
  text[0] = 0;
  nmodel = 0;
  for (int item = 0, items = between (1, 4); item < items; item++)
    {
      APPEND ("%s", item ? "," : "");
      uint64_t place = write_place ();
      int length = between (1, 5), stride = between (-5, 5);
      APPEND (":%d:%d", length, stride);
      for (int i = 0; i < length; i++)
	model[nmodel++]
	  = stride < 0 ? place >> i * -stride : place << i * stride;
    }
  if (nmodel > 1 && between (0, 1))
    {
      const char *before = ",!{";
      for (int cpu = 0; cpu < 64; cpu++)
	if (model[0] >> cpu & 1)
	  {
	    APPEND ("%s%d", before, cpu);
	    before = ",";
	  }
      APPEND ("}");
      memmove (model, model + 1, --nmodel * sizeof *model);
    }
}

/* Check that TEXT gives the part of MODEL that TOPOLOGY has.  */

static void
check_list (const struct gomp_topology *topology)
{
  struct gomp_place_list list = { 0 };
  struct gomp_mistake mistake;
  uint64_t online = 0;
  for (int cpu = 0; cpu < 64; cpu++)
    online |= (uint64_t) (gomp_find_cpu (topology, cpu) != NULL) << cpu;

  assert (gomp_parse_places (&list, topology, text, &mistake));
  unsigned kept = 0;
  for (unsigned i = 0; i < nmodel; i++)
    if (model[i] & online)
      {
	assert (kept < list.count);
	const struct gomp_place *place = list.places[kept++];
	uint64_t found = 0;
	for (unsigned cpu = 0; cpu < place->ncpus; cpu++)
	  found |= UINT64_C (1) << topology->cpus[place->cpus[cpu]].number;
	assert (found == (model[i] & online));
      }
  assert (kept == list.count && kept + list.dropped == nmodel);
  gomp_places_clear (&list);
}

/* Replace a stretch of TEXT with some word.  */

static void
damage (void)
{
  static const char *const words[] = {
    "",	      "{",	 "}",	  ",",	   ":",		 "!",
    "-",      "(",	 ")",	  " ",	   "0",		 "7",
    "0x",     "\377",	 "65534", "65535", "4294967296", "99999999999999999999",
    "cores(", "sockets", "0-9:2 "
  };
  int length = (int) strlen (text);
  int from = between (0, 3) ? between (0, length) : 0;
  int to = between (0, 2) ? from + (from < length) : between (from, length);
  const char *word = words[between (0, sizeof words / sizeof *words - 1)];
  size_t size = strlen (word);
  memmove (text + from + size, text + to, length - to + 1);
  for (size_t i = 0; i < size; i++)
    text[from + i] = word[i];
}

/* Check that PARSE makes either sound places of TOPOLOGY or a mistake.  */

static void
check_any (__typeof (gomp_parse_places) *parse,
	   const struct gomp_topology *topology)
{
  /* A copy of just the right size shows the sanitizer any overrun.  */
  char *copy = strdup (text);
  struct gomp_place_list list = { 0 };
  struct gomp_mistake mistake = { 0 };
  if (parse (&list, topology, copy, &mistake))
    assert (list.count + list.dropped > 0 && list.count <= GOMP_MAX_PLACES);
  else
    assert (list.count == 0 && mistake.expected && mistake.at >= copy
	    && mistake.at <= copy + strlen (copy));

  for (unsigned i = 0; i < list.count; i++)
    {
      const struct gomp_place *place = list.places[i];
      assert (place->ncores > 0 && place->cores[place->ncores] == place->ncpus);
      for (unsigned cpu = 1; cpu < place->ncpus; cpu++)
	assert (place->cpus[cpu - 1] < place->cpus[cpu]);
    }
  gomp_places_clear (&list);
  free (copy);
}

int
main (int argc, char **argv)
{
  assert (argc == 3);
  srandom (atoi (argv[1]));
  for (long round = atol (argv[2]); round > 0; round--)
    {
      write_list ();
      check_list (gomp_topology ());
      for (int times = 0; times < 4; times++)
	{
	  damage ();
	  check_any (gomp_parse_places, gomp_topology ());
	  check_any (gomp_parse_cpu_affinity, gomp_topology ());
	}
    }
  return 0;
}
