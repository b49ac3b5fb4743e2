/* Print the three functions of the reload measure, for the lines, footprint and misses
   that are the arguments, and then the footprint after a run.  */

#include "light_threads/measure.h"
#include <stdio.h>
#include <stdlib.h>

int
main (int argc, char **argv)
{
  if (argc != 4)
    return 2;
  double lines = atof (argv[1]), footprint = atof (argv[2]),
	 misses = atof (argv[3]);
  struct gomp_warmth warmth = { .seen = 50, .footprint = footprint };
  uint64_t before = 50 + (uint64_t) misses;
  printf ("%.17g %.17g %.17g %.17g\n",
	  gomp_footprint_grown (lines, footprint, misses),
	  gomp_footprint_left (lines, footprint, misses),
	  gomp_reload_misses (lines, footprint, misses),
	  gomp_warmth_after (lines, warmth, before, before + 100).footprint);
  return 0;
}
