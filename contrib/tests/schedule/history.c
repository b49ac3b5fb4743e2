/* Print the moods of two threads before each run of a loop, as W, C or T.  The command line gives
   the runs: the microseconds of work and then, after colons, those of a surprise that thread 1
   meets and of work that it steals.  */

#include "hierarchical_schedule/history.h"
#include <stdio.h>
#include <stdlib.h>

enum
{
  LOOK_NS = 400,
  COUNT = 1000
};

/* Return the number at *TEXT in nanoseconds, and pass over it and its colon.  */

static uint64_t
next_ns (char **text)
{
  uint64_t ns = 1000 * strtoul (*text, text, 10);
  *text += **text == ':';
  return ns;
}

int
main (int argc, char **argv)
{
  static struct gomp_history histories[2];
  static struct gomp_signals signals;

  for (int i = 1; i < argc; i++)
    {
      struct gomp_experience runs[2] = { { .iterations = COUNT / 2 } };
      runs[0].busy = next_ns (&argv[i]);
      runs[1] = runs[0];
      runs[1].surprise = next_ns (&argv[i]);
      runs[1].stolen = next_ns (&argv[i]);
      for (int thread = 0; thread < 2; thread++)
	runs[thread].mood = gomp_history_begin (&histories[thread], &signals,
						COUNT, 0, LOOK_NS);
      printf ("%c%c\n", "WCT"[runs[0].mood], "WCT"[runs[1].mood]);
      for (int thread = 0; thread < 2; thread++)
	gomp_history_end (&histories[thread], &signals, &runs[thread], LOOK_NS,
			  thread == 0);
    }
  return 0;
}
