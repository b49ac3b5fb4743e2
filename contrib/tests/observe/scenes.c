/* Play each scene that the command line names, and exit with status 7.  */

#include <locale.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum
{
  STATUS = 7,
  NAP_US = 20000
};

static void
await (const int *count, int value)
{
  while (__atomic_load_n (count, __ATOMIC_ACQUIRE) < value)
    usleep (100);
}

static void
advance (int *count)
{
  __atomic_add_fetch (count, 1, __ATOMIC_RELEASE);
}

static void
region (void)
{
  int count = 0;
#pragma omp parallel
  advance (&count);
}

/* The slow thread changes, so the threads' totals are even.  */

static void
take_turns (void)
{
  for (int call = 0; call < 4; call++)
#pragma omp parallel for schedule(runtime) num_threads(2)
    for (int i = 0; i < 2; i++)
      usleep (i == call % 2 ? NAP_US : 0);
}

/* Thread 0 runs the whole loop, as the others come too late.  */

static void
rob_all (void)
{
  int done = 0;
#pragma omp parallel
  {
    await (&done, omp_get_thread_num () != 0);
#pragma omp for schedule(runtime) nowait
    for (int i = 0; i < 100 * omp_get_num_threads (); i++)
      usleep (10);
    advance (&done);
  }
}

/* The last thread runs the one task of thread 0.  */

static void
rob_task (void)
{
  int done = 0;
#pragma omp parallel
  {
    if (omp_get_thread_num () == 0)
#pragma omp task
      advance (&done);
    await (&done, omp_get_thread_num () != omp_get_num_threads () - 1);
  }
}

static long
fibonacci_of (int n)
{
  long a, b;
  if (n < 2)
    return n;
#pragma omp task shared(a)
  a = fibonacci_of (n - 1);
#pragma omp task shared(b) if (n % 3) depend(out : b)
  b = fibonacci_of (n - 2);
#pragma omp taskwait
  return a + b;
}

static void
fibonacci (void)
{
#pragma omp parallel
#pragma omp single
  printf ("%ld\n", fibonacci_of (15));
}

/* Thread 1 comes to a lock that thread 0 keeps until well after.  */

static void
contend (void)
{
  omp_lock_t lock;
  int step = 0;
  omp_init_lock (&lock);
#pragma omp parallel num_threads(2)
  {
    await (&step, omp_get_thread_num ());
    if (omp_get_thread_num () == 1)
      advance (&step);
    omp_set_lock (&lock);
    if (omp_get_thread_num () == 0)
      {
	advance (&step);
	await (&step, 2);
	usleep (10 * NAP_US);
      }
    omp_unset_lock (&lock);
  }
  omp_destroy_lock (&lock);
}

static void
nest (void)
{
  omp_set_max_active_levels (2);
#pragma omp parallel num_threads(2)
  region ();
}

static void
cancel (void)
{
  int ran = 0;
#pragma omp parallel
#pragma omp for schedule(runtime)
  for (int i = 0; i < 1000000; i++)
    {
      advance (&ran);
#pragma omp cancel for if (i % 1000 == 999)
#pragma omp cancellation point for
    }
  printf ("%d\n", ran);
}

/* One region, one loop and three million chunks.  */

static void
flood (void)
{
  int count = 0;
#pragma omp parallel for schedule(dynamic) num_threads(1)
  for (int i = 0; i < 3000000; i++)
    advance (&count);
}

static void *
run_region (void *unused)
{
  region ();
  return unused;
}

static void
many_threads (void)
{
  for (int i = 0; i < 300; i++)
    {
      pthread_t thread;
      if (pthread_create (&thread, NULL, run_region, NULL) != 0)
	abort ();
      pthread_join (thread, NULL);
    }
}

/* Exit while the other threads are reporting as fast as they can.  */

static void
exit_inside (void)
{
  int started = 0;
#pragma omp parallel num_threads(4)
  {
    advance (&started);
    await (&started, 4);
    while (omp_get_thread_num () != 2)
      fibonacci_of (5);
    usleep (1000);
    exit (STATUS);
  }
}

static void
all_exit (void)
{
#pragma omp parallel
  {
    fibonacci_of (12);
#pragma omp barrier
    exit (STATUS);
  }
}

static void
exit_now (int signal)
{
  (void) signal;
  exit (STATUS); /* NOLINT(bugprone-signal-handler): programs do this.  */
}

/* Exit from a signal that most likely interrupts malloc, inside a new loop.  */

static void
exit_in_malloc (void)
{
  region ();
  signal (SIGALRM, exit_now);
#pragma omp parallel for schedule(dynamic) num_threads(1)
  for (int i = 0; i < 2; i++)
    for (ualarm (NAP_US, 0);;)
      {
	void *volatile memory = malloc (100000);
	free (memory);
      }
}

/* Hold stderr until the trace appears, which is after the statistics.  In a recent
   glibc, exit itself then waits for the lock.  */

static void *
lock_stderr (void *locked)
{
  flockfile (stderr);
  advance (locked);
  while (access (getenv ("GOMP_TRACE") ?: "", F_OK) != 0)
    usleep (NAP_US);
  funlockfile (stderr);
  pause ();
  return NULL;
}

static void
keep_stderr_locked (void)
{
  static int locked;
  pthread_t thread;
  pthread_create (&thread, NULL, lock_stderr, &locked);
  await (&locked, 1);
}

static void *
outlive (void *first)
{
  pthread_join (*(pthread_t *) first, NULL);
  usleep (NAP_US);
  region ();
  exit (STATUS);
}

static void
end_first_thread (void)
{
  static pthread_t first, thread;
  first = pthread_self ();
  pthread_create (&thread, NULL, outlive, &first);
  pthread_exit (NULL);
}

/* The same loop, as many regions apart as a tag has values.  */

static void
seldom_loop (void)
{
  for (int call = 0; call <= 4096; call++)
    if (call % 4096 == 0)
#pragma omp parallel for schedule(dynamic)
      for (int i = 0; i < 1; i++)
	usleep (NAP_US);
    else
      region ();
}

static void
fork_child (void)
{
  int status;
  pid_t child = fork ();
  if (child == 0)
    {
      take_turns ();
      exit (0);
    }
  if (waitpid (child, &status, 0) != child || status != 0)
    abort ();
}

static void
fork_idle_child (void)
{
  if (fork () == 0)
    exit (0);
  wait (NULL);
}

/* Be a launcher that uses no OpenMP itself.  */

static void
launch (void)
{
  if (fork () == 0)
    execl ("/proc/self/exe", "launched", "region", NULL);
  wait (NULL);
}

static void
move_away (void)
{
  if (chdir ("/") != 0 || clearenv () != 0)
    abort ();
}

static void
use_locale (void)
{
  setlocale (LC_ALL, "");
  printf ("%.1f\n", 0.5);
}

static void
limit_files (void)
{
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 100, 100 });
}

static void
reuse_stderr (void)
{
  if (freopen ("data", "w", stderr) == NULL)
    abort ();
}

static void
peak_memory (void)
{
  char line[200];
  FILE *status = fopen ("/proc/self/status", "r");
  while (fgets (line, sizeof line, status))
    if (strncmp (line, "VmHWM:", 6) == 0)
      printf ("%ld\n", strtol (line + 6, NULL, 10));
  fclose (status);
}

#define SCENE(NAME) \
  {                 \
#NAME, NAME     \
  }

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    void (*play) (void);
  } scenes[] = { SCENE (region),
		 SCENE (take_turns),
		 SCENE (rob_all),
		 SCENE (rob_task),
		 SCENE (fibonacci),
		 SCENE (contend),
		 SCENE (nest),
		 SCENE (cancel),
		 SCENE (flood),
		 SCENE (many_threads),
		 SCENE (exit_inside),
		 SCENE (all_exit),
		 SCENE (exit_in_malloc),
		 SCENE (keep_stderr_locked),
		 SCENE (end_first_thread),
		 SCENE (seldom_loop),
		 SCENE (fork_child),
		 SCENE (fork_idle_child),
		 SCENE (launch),
		 SCENE (move_away),
		 SCENE (use_locale),
		 SCENE (limit_files),
		 SCENE (reuse_stderr),
		 SCENE (peak_memory) };

  for (int i = 1; i < argc; i++)
    {
      size_t scene = 0;
      while (strcmp (argv[i], scenes[scene].name) != 0)
	if (++scene == sizeof scenes / sizeof *scenes)
	  abort ();
      scenes[scene].play ();
    }
  return STATUS;
}
