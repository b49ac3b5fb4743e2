/* Time and check an application benchmark.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "application.h"
#include "common.h"
#include <getopt.h>
#include <omp.h>

enum
{
  SAMPLES = 3,
  /* Any larger, and the programs' counts could overflow.  */
  LARGEST_SIZE = 8192
};

enum schedule application_schedule;
long application_chunk = 1;
const char *application_graph;

static double scale = 1;
static double patience = INFINITY;
static bool timed = true;

/* Say that WHAT at INDEX is VALUE and not EXPECTED, and exit.  Several threads
   may do so at once.  */

void
application_fail (const char *what, long index, double value, double expected)
{
  warnx ("wrong result: %s %ld is %.17g, not %.17g", what, index, value,
	 expected);
  _Exit (EXIT_WRONG_RESULT);
}

/* Describe the command line, and exit with STATUS.  */

static _Noreturn void
usage (const char *program, int status)
{
  FILE *out = status ? stderr : stdout;
  fprintf (
    out,
    "Usage: %s [OPTION]...\n"
    "  --schedule KIND[,CHUNK]  static, dynamic or guided%s; by default\n"
    "                           runtime, which obeys OMP_SCHEDULE\n"
    "  --scale FACTOR           multiply the problem's size\n"
    "  --patience SECONDS       time only the first run if it is longer\n"
    "  --check                  run once and check, without timing\n",
    program, application.divides_by_hand ? ", or by-hand" : "");
  if (application.reads_graph)
    fputs ("  --graph FILE             read an edge list or a Matrix Market "
	   "file\n",
	   out);
  exit (status);
}

/* Set the schedule from TEXT, and return whether it names one.  */

static bool
parse_schedule (char *text)
{
  char *chunk = text;
  const char *kind = strsep (&chunk, ",");
  if (chunk)
    {
      char *end;
      application_chunk = strtol (chunk, &end, 10);
      if (*end || application_chunk < 1 || application_chunk > INT32_MAX)
	return false;
    }
  if (strcmp (kind, "static") == 0)
    application_schedule = chunk ? SCHEDULE_STATIC_CHUNKS : SCHEDULE_STATIC;
  else if (strcmp (kind, "dynamic") == 0)
    application_schedule = SCHEDULE_DYNAMIC;
  else if (strcmp (kind, "guided") == 0)
    application_schedule = SCHEDULE_GUIDED;
  else if (strcmp (kind, "runtime") == 0 && !chunk)
    application_schedule = SCHEDULE_RUNTIME;
  else if (strcmp (kind, "by-hand") == 0 && !chunk)
    {
      application_schedule = SCHEDULE_BY_HAND;
      return application.divides_by_hand;
    }
  else
    return false;
  return true;
}

/* Return the number in TEXT, which is the argument of OPTION.  */

static double
positive_number (const char *option, const char *text)
{
  char *end;
  double value = strtod (text, &end);
  if (*end || !(value > 0))
    errx (EXIT_TROUBLE, "%s needs a positive number", option);
  return value;
}

/* Take the options from the ARGC words of ARGV.  */

static void
parse_options (int argc, char **argv)
{
  static const struct option options[]
    = { { "schedule", required_argument, NULL, 's' },
	{ "scale", required_argument, NULL, 'x' },
	{ "patience", required_argument, NULL, 'p' },
	{ "graph", required_argument, NULL, 'g' },
	{ "check", no_argument, NULL, 'c' },
	{ "help", no_argument, NULL, 'h' },
	{ NULL, 0, NULL, 0 } };
  for (int key; (key = getopt_long (argc, argv, "", options, NULL)) != -1;)
    switch (key)
      {
      case 's':
	if (!parse_schedule (optarg))
	  errx (EXIT_TROUBLE, "no such schedule; --help lists them");
	break;
      case 'x':
	scale = positive_number ("--scale", optarg);
	break;
      case 'p':
	patience = positive_number ("--patience", optarg);
	break;
      case 'g':
	if (!application.reads_graph)
	  errx (EXIT_TROUBLE, "this program reads no graph");
	application_graph = optarg;
	break;
      case 'c':
	timed = false;
	break;
      default:
	usage (argv[0], key == 'h' ? EXIT_SUCCESS : EXIT_TROUBLE);
      }
  if (optind < argc)
    usage (argv[0], EXIT_TROUBLE);
}

/* Solve the problem afresh until that has taken LEAST seconds, and at least
   once.  Return the mean time.  */

static double
solve (double least)
{
  double seconds = 0;
  long runs = 0;
  do
    {
      application.reset ();
      double start = bench_now ();
      application.compute ();
      seconds += bench_now () - start;
      runs++;
    }
  while (seconds < least);
  return seconds / (double) runs;
}

int
main (int argc, char **argv)
{
  parse_options (argc, argv);
  double size = scale * omp_get_max_threads ();
  if (size > LARGEST_SIZE)
    errx (EXIT_TROUBLE, "threads times --scale may be at most %d",
	  LARGEST_SIZE);
  application.prepare (size);

  double seconds[SAMPLES];
  double first = solve (timed ? BENCH_WARM_UP : 0);
  for (int i = 0; timed && i < SAMPLES; i++)
    seconds[i] = first > patience ? first : solve (BENCH_SAMPLE);
  application.check ();
  if (timed)
    printf ("seconds=%g ", bench_median (seconds, SAMPLES));
  puts ("check=passed");
  return 0;
}
