/* Print the scale of two threads' pieces before each run of a loop.  The command
   line gives the runs: the microseconds of work and, after a colon, of a surprise
   that thread 1 meets.  */

#include "hierarchical_schedule/history.h"
#include <stdio.h>
#include <stdlib.h>

int
main (int argc, char **argv)
{
  static struct gomp_history histories[2][GOMP_HISTORIES];
  static unsigned cautions[GOMP_HISTORIES];

  for (int i = 1; i < argc; i++)
    {
      char *rest;
      float busy = 1000 * strtof (argv[i], &rest);
      float surprise = *rest ? 1000 * strtof (rest + 1, NULL) : 0;
      struct gomp_history *history[2];
      float scale[2];
      for (int thread = 0; thread < 2; thread++)
	{
	  history[thread] = gomp_history_of (histories[thread], cautions, argv);
	  scale[thread] = gomp_history_scale (history[thread]);
	}
      printf ("%g %g\n", scale[0], scale[1]);
      for (int thread = 0; thread < 2; thread++)
	gomp_history_add (history[thread],
			  (struct gomp_experience){ scale[thread], busy,
						    thread ? surprise : 0 },
			  thread == 0);
    }
  return 0;
}
