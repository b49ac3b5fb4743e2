/* Tasks and light threads that change stacks, for the tools to watch.  With an argument,
   one of them commits that fault.  */

#include <mthreads.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const char *fault = "";
static void (*yield) (void);

/* NOLINTNEXTLINE(clang-diagnostic-unknown-attributes) */
static __attribute__ ((noipa)) void
landmark (char *bytes, size_t count)
{
  memset (bytes, 1, count);
}

/* NOLINTNEXTLINE(clang-diagnostic-unknown-attributes) */
static __attribute__ ((noipa)) void
leave (jmp_buf place)
{
  char bytes[40];
  landmark (bytes, sizeof bytes);
  longjmp (place, 1);
}

/* NOLINTNEXTLINE(clang-diagnostic-unknown-attributes) */
static __attribute__ ((noipa)) void
party (void *id)
{
  char bytes[100];
  for (int round = 0; round < 5; round++)
    {
      jmp_buf place;
      landmark (bytes, sizeof bytes);
      yield ();
      /* Before the jump, which makes the sanitizer forget this stack's bounds.  */
      if (id && strcmp (fault, "overrun") == 0)
	landmark (bytes, sizeof bytes + strlen (fault));
      if (setjmp (place) == 0)
	leave (place);
      if (bytes[(intptr_t) id] != 1)
	abort ();
    }

  if (id && strcmp (fault, "abort") == 0)
    abort ();
}

static void
yield_task (void)
{
#pragma omp taskyield
}

static void
yield_thread (void)
{
  mthr_yield ();
}

static void
exiting_party (void *id)
{
  char bytes[200];
  landmark (bytes, sizeof bytes);
  party (id);
  if ((intptr_t) id % 2)
    mthr_exit (0);
}

int
main (int argc, char **argv)
{
  fault = argc > 1 ? argv[1] : "";
  yield = yield_task;
#pragma omp parallel num_threads(1)
  for (intptr_t id = 5; id >= 0; id--)
#pragma omp task untied
    party ((void *) id);

  yield = yield_thread;
  if (mthr_config (MTHR_CPUS, 1) != 0 || mthr_startup () != 0)
    return 1;
  for (int round = 0; round < 3; round++)
    {
      mthr_t threads[6];
      for (intptr_t id = 0; id < 6; id++)
	threads[id]
	  = mthr_create (0, MTHR_CPU_LOCAL, exiting_party, (void *) id);
      for (int id = 0; id < 6; id++)
	mthr_join (threads[id], NULL);
    }
  return 0;
}
