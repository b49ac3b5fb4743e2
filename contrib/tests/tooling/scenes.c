/* Each construct that orders threads, in a scene of its own.  The first argument names the scene.
   With a second, the scene leaves out what orders it, and so has a race.  */

#include <omp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum
{
  N = 8
};

/* The linter sees neither the directives nor that macros take statements.
   NOLINTBEGIN(bugprone-branch-clone,bugprone-macro-parentheses) */

#define PRAGMA(text) _Pragma (#text)
/* Do STATEMENT under DIRECTIVE, unless the scene is to race.  */
#define UNDER(directive, statement) \
  do                                \
    {                               \
      if (sound)                    \
	{                           \
	  PRAGMA (omp directive)    \
	  statement;                \
	}                           \
      else                          \
	{                           \
	  statement;                \
	}                           \
    }                               \
  while (0)
#define ORDER(directive)         \
  do                             \
    {                            \
      if (sound)                 \
	{                        \
	  PRAGMA (omp directive) \
	}                        \
    }                            \
  while (0)

static bool sound;
static long shared, cells[N];
static int steps;

/* These tell the sanitizer nothing.  They only make sure that two threads take part.  */

static void
step (void)
{
  __atomic_add_fetch (&steps, 1, __ATOMIC_RELAXED);
}

static void
await (int count)
{
  while (__atomic_load_n (&steps, __ATOMIC_RELAXED) < count)
    usleep (100);
}

/* The sanitizer can miss two accesses at the same instant.  They take turns by a lock that is
   relaxed, so that it orders nothing in the sanitizer's eyes.  */

static __attribute__ ((noinline)) void
touch (long *place)
{
  static int busy;
  while (__atomic_exchange_n (&busy, 1, __ATOMIC_RELAXED))
    usleep (100);
  ++*(volatile long *) place;
  __atomic_store_n (&busy, 0, __ATOMIC_RELAXED);
}

static void
touch_and_step (void)
{
  touch (&shared);
  step ();
}

static void
region (void)
{
  for (int round = 0; round < 3; round++)
    {
      touch (&shared);
#pragma omp parallel num_threads(2)
      if (omp_get_thread_num () == 1 || !sound)
	touch (&shared);
    }
}

static void
nested (void)
{
  omp_set_max_active_levels (2);
#pragma omp parallel num_threads(2)
  {
    long *own = &cells[sound ? omp_get_thread_num () : 0];
    touch (own);
#pragma omp parallel num_threads(2)
    if (omp_get_thread_num () == 1)
      touch (own);
    touch (own);
  }
}

static void
barrier (void)
{
#pragma omp parallel num_threads(2)
  for (int round = 0; round < 4; round++)
    {
      if (omp_get_thread_num () == round % 2)
	touch (&shared);
      ORDER (barrier);
    }
}

/* A race between two barriers is not hidden by a thread that is early at the second.  */

static void
between_barriers (void)
{
#pragma omp parallel num_threads(2)
  {
#pragma omp barrier
    touch (sound ? &cells[omp_get_thread_num ()] : &shared);
#pragma omp barrier
  }
}

static void
loop (void)
{
#pragma omp parallel num_threads(2)
  {
    if (omp_get_thread_num () == 0)
      touch (&shared);
    if (sound)
      {
#pragma omp for schedule(monotonic : dynamic)
	for (int i = 0; i < N; i++)
	  touch (&cells[i]);
      }
    if (omp_get_thread_num () == 1)
      touch (&shared);
  }
}

static void
sections (void)
{
#pragma omp parallel num_threads(2)
  {
#pragma omp sections
    {
#pragma omp section
      {
	touch_and_step ();
	await (2);
      }
#pragma omp section
      {
	await (1);
	touch (sound ? &cells[0] : &shared);
	step ();
      }
    }
    if (omp_get_thread_num () == 1)
      touch (&shared);
  }
}

static void
single (void)
{
#pragma omp parallel num_threads(2)
  {
    long copy = 0;
#pragma omp single copyprivate(copy)
    copy = ++shared;
    if (sound)
      cells[omp_get_thread_num ()] = copy + shared;
    else
      touch (&shared);
  }
}

static void
critical (void)
{
#pragma omp parallel num_threads(2)
  {
    UNDER (critical, touch (&shared));
    UNDER (critical (named), touch (&cells[0]));
  }
}

static void
atomic (void)
{
  static long double wide;
#pragma omp parallel num_threads(2)
  if (sound)
    {
#pragma omp atomic
      wide += 1;
    }
  else
    touch (&shared);
}

static void
lock (void)
{
  omp_lock_t locks[2];
  omp_init_lock (&locks[0]);
  omp_init_lock (&locks[1]);
#pragma omp parallel num_threads(2)
  {
    omp_lock_t *own = &locks[sound ? 0 : omp_get_thread_num ()];
    await (omp_get_thread_num ());
    if (omp_get_thread_num () == 0)
      omp_set_lock (own);
    else if (!omp_test_lock (own))
      abort ();
    touch (&shared);
    omp_unset_lock (own);
    step ();
  }
  omp_destroy_lock (&locks[0]);
  omp_destroy_lock (&locks[1]);
}

static void
nest_lock (void)
{
  omp_nest_lock_t both;
  omp_init_nest_lock (&both);
#pragma omp parallel num_threads(2)
  {
    omp_set_nest_lock (&both);
    omp_set_nest_lock (&both);
    omp_unset_nest_lock (&both);
    touch (&shared);
    omp_unset_nest_lock (&both);
    if (!sound)
      touch (&shared);
  }
  omp_destroy_nest_lock (&both);
}

static void
ordered (void)
{
#pragma omp parallel num_threads(2)
#pragma omp for ordered schedule(static, 1)
  for (int i = 0; i < N; i++)
    UNDER (ordered, touch (&shared));
}

static void
doacross (void)
{
#pragma omp parallel num_threads(2)
#pragma omp for ordered(1) schedule(static, 1)
  for (int i = 1; i < N; i++)
    {
#pragma omp ordered depend(sink : i - 1)
      cells[i] = cells[i - 1] + 1;
#pragma omp ordered depend(source)
      if (!sound)
	touch (&cells[i]);
    }
}

static void
reduction (void)
{
  long sum = 0;
  double real = 0;
#pragma omp parallel num_threads(2) reduction(+ : sum, real)
  {
    sum++;
    real++;
    if (!sound)
      touch (&shared);
  }
  shared = sum + (long) real;
}

/* Thread 0 does STATEMENTS, and the other thread runs its tasks.  */
#define WITH_THIEF(...)                 \
  PRAGMA (omp parallel num_threads (2)) \
  if (omp_get_thread_num () == 0)       \
    {                                   \
      __VA_ARGS__                       \
    }

static void
task (void)
{
  WITH_THIEF (touch (&shared); PRAGMA (omp task) touch_and_step ();
	      if (!sound) touch (&shared); await (1);)
}

static void
taskwait (void)
{
  WITH_THIEF (PRAGMA (omp task) touch_and_step (); await (1); ORDER (taskwait);
	      touch (&shared);)
}

static void
make_grandchild (void)
{
#pragma omp task
  {
#pragma omp task
    touch_and_step ();
  }
  await (1);
#pragma omp taskwait
}

static void
taskgroup (void)
{
  WITH_THIEF (UNDER (taskgroup, make_grandchild ()); touch (&shared);)
}

static void
depend (void)
{
  __attribute__ ((unused)) long *key = sound ? &shared : &cells[0];
  WITH_THIEF (PRAGMA (omp task depend (inout
				       : shared)) touch_and_step ();
	      await (1);
	      PRAGMA (omp task depend (in
				       : key[0]) if (0)) touch (&shared);)
}

static void
taskwait_depend (void)
{
  WITH_THIEF (PRAGMA (omp task depend (out
				       : shared)) touch_and_step ();
	      await (1); ORDER (taskwait depend (in
						 : shared));
	      touch (&shared);)
}

static void
detach (void)
{
  static omp_event_handle_t published;
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 0)
    {
      omp_event_handle_t event = 0;
#pragma omp task detach(event)
      step ();
      __atomic_store_n (&published, event, __ATOMIC_RELAXED);
      step ();
#pragma omp taskwait
      touch (&shared);
    }
  else
    {
      await (2);
      touch (&shared);
      omp_fulfill_event (__atomic_load_n (&published, __ATOMIC_RELAXED));
      if (!sound)
	touch (&shared);
    }
}

static void
share_a_taskloop (void)
{
  long sum = 0;
#pragma omp taskloop num_tasks(2) reduction(+ : sum)
  for (int i = 0; i < 2; i++)
    {
      step ();
      await (2);
      touch (&cells[sound ? i : 0]);
      sum++;
    }
  cells[0] += cells[1] + sum;
}

static void
taskloop (void)
{
  WITH_THIEF (share_a_taskloop ();)
}

static void
target (void)
{
  long value = 0, *place = &value;
  int *count = &steps;
  WITH_THIEF (PRAGMA (omp target nowait is_device_ptr (place, count)) {
    ++*place;
    __atomic_add_fetch (count, 1, __ATOMIC_RELAXED);
  } await (1);
	      ORDER (taskwait); touch (place);)
}

/* The library's memory for one task's arguments goes to another's.  */

static void
many_tasks (void)
{
#pragma omp parallel num_threads(3)
  for (int i = 0; i < 300; i++)
    {
      long own[4] = { i };
#pragma omp task firstprivate(own)
      touch (own);
      if (!sound)
	touch (&shared);
    }
}

static void
parked (void)
{
#pragma omp parallel num_threads(2)
  for (int round = 0; round < 3; round++)
    {
      for (int i = 0; i < N * (omp_get_thread_num () + round % 2); i++)
#pragma omp task untied
	{
	  long own = 0;
	  for (int turn = 0; turn < 200; turn++)
	    {
	      touch (&own);
#pragma omp taskyield
	    }
	}
      if (!sound)
	touch (&shared);
#pragma omp barrier
    }
}

int
main (int argc, char **argv)
{
#define SCENE(name) \
  {                 \
#name, name     \
  }
  static const struct
  {
    const char *name;
    void (*run) (void);
  } scenes[] = { SCENE (region),
		 SCENE (nested),
		 SCENE (barrier),
		 SCENE (between_barriers),
		 SCENE (loop),
		 SCENE (sections),
		 SCENE (single),
		 SCENE (critical),
		 SCENE (atomic),
		 SCENE (lock),
		 SCENE (nest_lock),
		 SCENE (ordered),
		 SCENE (doacross),
		 SCENE (reduction),
		 SCENE (task),
		 SCENE (taskwait),
		 SCENE (taskgroup),
		 SCENE (depend),
		 SCENE (taskwait_depend),
		 SCENE (detach),
		 SCENE (taskloop),
		 SCENE (target),
		 SCENE (many_tasks),
		 SCENE (parked) };
  alarm (120);
  sound = argc < 3;
  for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++)
    if (argc == 1)
      puts (scenes[i].name);
    else if (strcmp (argv[1], scenes[i].name) == 0)
      {
	scenes[i].run ();
	return 0;
      }
  return argc > 1;
}

/* NOLINTEND(bugprone-branch-clone,bugprone-macro-parentheses) */
