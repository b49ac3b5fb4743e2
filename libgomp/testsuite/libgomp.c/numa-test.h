/* What our libgomp tests share.  Include it first.  */

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <omp.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* The tests use the forms that every release knows.  */
#if __GNUC__ >= 16
#pragma GCC diagnostic ignored "-Wdeprecated-openmp"
#endif

#define CHECK(condition) \
  ((condition) ? (void) 0 : check_failed (__FILE__, __LINE__, #condition))

static inline __attribute__ ((noreturn)) void
check_failed (const char *file, int line, const char *condition)
{
  fprintf (stderr, "%s:%d: failed: %s\n", file, line, condition);
  abort ();
}

#define LOAD(variable) __atomic_load_n (&(variable), __ATOMIC_ACQUIRE)
#define STORE(variable, value) \
  __atomic_store_n (&(variable), value, __ATOMIC_RELEASE)
#define ADD(variable, value) \
  __atomic_add_fetch (&(variable), value, __ATOMIC_ACQ_REL)

/* Wait for another thread to make CONDITION true.  The limit only turns a hang
   into a failure.  */

#define AWAIT(condition)                                                 \
  for (double limit_ = omp_get_wtime () + 60; !(condition); usleep (50)) \
  CHECK (omp_get_wtime () < limit_ && #condition)

/* Return the value of the variable NAME, which must be set.  */

static inline const char *
test_variable (const char *name)
{
  const char *value = getenv (name);
  CHECK (value != NULL);
  return value;
}

/* Return a seed, from TEST_SEED or else FALLBACK, and print it.  */

static inline uint64_t
test_seed (uint64_t fallback)
{
  const char *text = getenv ("TEST_SEED");
  uint64_t seed = text ? strtoull (text, NULL, 0) : fallback;
  printf ("TEST_SEED=%llu\n", (unsigned long long) seed);
  fflush (stdout);
  return seed;
}

/* Return the next number of the SplitMix64 sequence at *STATE.  */

static inline uint64_t
random_bits (uint64_t *state)
{
  uint64_t x = *state += 0x9e3779b97f4a7c15ULL;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31);
}

static inline uint64_t
random_below (uint64_t *state, uint64_t limit)
{
  return random_bits (state) % limit;
}

/* Return the command that emulates the machine that this runs on, or NULL.  */

static inline const char *
emulator (void)
{
  const char *command = getenv ("NUMA_GCC_EMULATOR");
  return command && *command ? command : NULL;
}

/* Become a new run of this program.  */

static inline __attribute__ ((noreturn)) void
run_again (void)
{
  char self[4096] = "";
  if (!emulator ())
    execl ("/proc/self/exe", "test", (char *) NULL);
  /* The kernel cannot run it, so the emulator must be started again.  */
  else if (readlink ("/proc/self/exe", self, sizeof self - 1) > 0)
    execl ("/bin/sh", "sh", "-c", "exec $NUMA_GCC_EMULATOR \"$0\"", self,
	   (char *) NULL);
  _exit (127);
}

/* The library reads its variables as it loads.  So run this program again for
   each of the space-separated VALUES of the variable NAME, and exit.  In those
   runs, just return.  Calls nest.  */

static inline void
for_each_value (const char *name, const char *values)
{
  char marker[80], value[80];
  int length;

  snprintf (marker, sizeof marker, "TEST_SETS_%s", name);
  if (getenv (marker))
    return;
  setenv (marker, "1", 1);
  for (; sscanf (values, "%79s%n", value, &length) == 1; values += length)
    {
      setenv (name, value, 1);
      pid_t child = fork ();
      if (child == 0)
	run_again ();
      int status;
      CHECK (child > 0 && waitpid (child, &status, 0) == child);
      if (status != 0)
	{
	  fprintf (stderr, "failed with %s=%s\n", name, value);
	  exit (1);
	}
    }
  exit (0);
}

/* Check that each of the COUNT counters in HITS is TIMES, and clear them.  */

static inline void
check_hits (int *hits, long count, int times)
{
  for (long i = 0; i < count; i++)
    {
      if (hits[i] != times)
	fprintf (stderr, "iteration %ld ran %d times\n", i, hits[i]);
      CHECK (hits[i] == times);
      hits[i] = 0;
    }
}
