/* The settings of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/config.h"
#include "light_threads/state.h"
#include "support/variable.h"
#include <limits.h>
#include <stdio.h>
#include <string.h>

enum
{
  OPTIONS = MTHR_COUNTER + 1,
  MOST_CPUS = 1 << 16,
  /* Pauses that take about as long as two switches.  */
  MUTEX_SPINS = 4
};

static const char *const measures[]
  = { "vtime", "misses", "miss_sum", "reload", "none", NULL };
static const char *const counters[] = { "cache-misses", "page-faults", NULL };

static const struct option
{
  const char *flag;
  long most;
  const char *const *names;
  const char *takes;
} options[OPTIONS] = {
  [MTHR_CPUS] = { "cpus", MOST_CPUS, NULL, "a number from 0 to 65536" },
  [MTHR_STACK_SIZE] = { "stack-size", 1L << 30, NULL,
			"a whole number of bytes, or of k, M or G, up to 1G" },
  [MTHR_CPU_POOL] = { "cpu-pool", INT_MAX, NULL, "a number of stacks" },
  [MTHR_NODE_POOL] = { "node-pool", INT_MAX, NULL, "a number of stacks" },
  [MTHR_MUTEX_SPINS] = { "mutex-spins", INT_MAX, NULL, "a number of pauses" },
  [MTHR_IDLE_SPINS] = { "idle-spins", INT_MAX, NULL, "a number of pauses" },
  [MTHR_AFFINITY] = { "affinity", MTHR_AFFINITY_NONE, measures,
		      "vtime, misses, miss_sum, reload or none" },
  [MTHR_COUNTER] = { "counter", MTHR_COUNTER_PAGE_FAULTS, counters,
		     "cache-misses or page-faults" }
};

/* Those that are negative are left to the rest of the library.  */
long gomp_light_options[OPTIONS] = { [MTHR_CPU_POOL] = -1,
				     [MTHR_NODE_POOL] = -1,
				     [MTHR_MUTEX_SPINS] = MUTEX_SPINS,
				     [MTHR_IDLE_SPINS] = -1 };

static char message[256];

const char *
gomp_light_value_name (int option, long value)
{
  return options[option].names[value];
}

static int
too_late (void)
{
  return gomp_light_fail (EBUSY, "options must be set before mthr_startup");
}

int
mthr_config (int option, long value)
{
  if (gomp_light_has_begun ())
    return too_late ();
  if (option < MTHR_CPUS || option >= OPTIONS)
    return gomp_light_fail (EINVAL, "there is no such option");
  if (value < 0 || value > options[option].most)
    {
      snprintf (message, sizeof message, "the option %s takes %s, and not %ld",
		options[option].flag, options[option].takes, value);
      return gomp_light_fail (EINVAL, message);
    }
  gomp_light_options[option] = value;
  return 0;
}

/* Return the value of OPTION that TEXT stands for, or -1.  */

static long
parse (const struct option *option, const char *text)
{
  if (option->names)
    return gomp_find_choice (text, option->names);
  unsigned long number;
  if (!gomp_scan_number (&text, option->most, &number))
    return -1;
  int shift = 0;
  if (option == &options[MTHR_STACK_SIZE])
    shift = gomp_scan_word (&text, "k")	  ? 10
	    : gomp_scan_word (&text, "m") ? 20
	    : gomp_scan_word (&text, "g") ? 30
					  : 0;
  return *text == '\0' && number <= (unsigned long) option->most >> shift
	   ? (long) number << shift
	   : -1;
}

static const char prefix[] = "--mthr-";

/* Put the setting in WORD, which has the prefix, in VALUES.  Otherwise fail.  */

static int
read_flag (const char *word, long *values)
{
  for (int i = MTHR_CPUS; i < OPTIONS; i++)
    {
      const char *name = word + strlen (prefix);
      const char *text = gomp_entry_value (name, options[i].flag);
      if (text == NULL && strcmp (name, options[i].flag) != 0)
	continue;
      if (text && (values[i] = parse (&options[i], text)) >= 0)
	return 0;
      snprintf (message, sizeof message, "'%.60s': %s%s= takes %s", word,
		prefix, options[i].flag, options[i].takes);
      return gomp_light_fail (EINVAL, message);
    }
  snprintf (message, sizeof message,
	    "'%.60s' is not a flag of light threads; they are --mthr-cpus, "
	    "-stack-size, -cpu-pool, -node-pool, -mutex-spins, -idle-spins, "
	    "-affinity and -counter",
	    word);
  return gomp_light_fail (EINVAL, message);
}

static bool
is_ours (const char *word)
{
  return strncmp (word, prefix, strlen (prefix)) == 0;
}

int
mthr_config_v (int *argc, char **argv)
{
  if (gomp_light_has_begun ())
    return too_late ();
  if (argc == NULL || argv == NULL)
    return gomp_light_fail (EINVAL, "the arguments are a null pointer");

  /* Nothing changes unless all are good.  */
  long values[OPTIONS];
  int end = 1;
  memcpy (values, gomp_light_options, sizeof values);
  for (; end < *argc && strcmp (argv[end], "--") != 0; end++)
    if (is_ours (argv[end]) && read_flag (argv[end], values) != 0)
      return -1;
  memcpy (gomp_light_options, values, sizeof values);

  int kept = 0;
  for (int i = 0; i < *argc; i++)
    if (i == 0 || i >= end || !is_ours (argv[i]))
      argv[kept++] = argv[i];
  if (kept < *argc)
    argv[kept] = NULL;
  *argc = kept;
  return 0;
}
