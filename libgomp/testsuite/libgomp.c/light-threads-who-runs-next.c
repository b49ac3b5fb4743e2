/* A CPU runs the woken thread with the best affinity first, but starves none.  An idle one
   takes unstarted threads first, and then the coldest.  */
/* { dg-do run } */

#include "numa-test.h"
#include "child-process.h"
#include "light-test.h"
#include <sys/mman.h>

enum
{
  THREADS = 5,
  PAGE = 65536
};

static mthr_sema_t semas[THREADS];
static char order[THREADS + 2];
static int ran, stop;
static const char *measure;

/* Only one CPU runs the threads that call this.  */

static void
note (intptr_t id)
{
  order[LOAD (ran)] = (char) ('0' + id);
  ADD (ran, 1);
}

/* Take COUNT page faults, which stand for misses.  */

static void
fault (int count)
{
  char *pages = mmap (NULL, count * PAGE + 1, PROT_READ | PROT_WRITE,
		      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  madvise (pages, count * PAGE + 1, MADV_NOHUGEPAGE);
  for (int i = 0; i < count; i++)
    pages[i * PAGE] = 1;
  munmap (pages, count * PAGE + 1);
}

static void
run_twice (void *data)
{
  static const int first[THREADS] = { 0, 800, 0, 0, 0 };
  static const int last[THREADS] = { 300, 100, 500, 400, 200 };
  intptr_t id = (intptr_t) data;
  fault (first[id]);
  mthr_yield ();
  fault (last[id]);
  OK (mthr_sema_wait (semas[id]));
  note (id);
}

static void
show_order (void)
{
  char flag[40], *argv[] = { "test", flag, "--mthr-counter=page-faults", NULL };
  snprintf (flag, sizeof flag, "--mthr-affinity=%s", measure);
  OK (mthr_config_v (&(int){ 3 }, argv));
  start_cpus (1);
  mthr_t threads[THREADS];
  for (int i = 0; i < THREADS; i++)
    {
      semas[i] = mthr_new_sema (0);
      threads[i] = spawn (0, run_twice, i);
    }
  mthr_yield ();
  mthr_yield ();
  for (int i = 0; i < THREADS; i++)
    OK (mthr_sema_post (semas[(2 * i + 1) % THREADS]));
  mthr_yield ();
  for (int i = 0; i < THREADS; i++)
    join (threads[i]);
  fprintf (stderr, "order %s\n", order);
}

static void
check_order (const char *name, const char *expected)
{
  measure = name;
  struct ending ending = run_in_child (show_order);
  const char *warning = strstr (ending.messages, "using vtime");
  CHECK (ending.status == 0);
  /* Some systems allow no counter at all.  */
  CHECK (strstr (ending.messages, warning ? "order 43210" : expected));
  CHECK (!warning || !strstr (warning + 1, "using vtime"));
}

static void
rally (void *side)
{
  while (!LOAD (stop))
    {
      OK (mthr_sema_post (semas[!side]));
      OK (mthr_sema_wait (semas[!!side]));
    }
  OK (mthr_sema_post (semas[!side]));
}

static void
bystander (void *sema)
{
  if (sema)
    OK (mthr_sema_wait (sema));
  ADD (ran, 1);
}

/* Two threads that wake each other always have the best affinity.  */

static void
none_starves (void)
{
  start_cpus (1);
  for (int i = 0; i < 3; i++)
    semas[i] = mthr_new_sema (0);
  spawn (MTHR_DETACHED, bystander, (intptr_t) semas[2]);
  mthr_t pair[] = { spawn (0, rally, 0), spawn (0, rally, 1) };
  mthr_yield ();
  OK (mthr_sema_post (semas[2]));
  for (int mode = 0; mode < 4; mode++)
    spawn ((mode < 3 ? mode : MTHR_NAMED_CPU (0)) | MTHR_DETACHED, bystander,
	   0);
  while (LOAD (ran) < 5)
    mthr_yield ();
  STORE (stop, 1);
  join (pair[0]);
  join (pair[1]);
}

static void
occupy (void *unused)
{
  (void) unused;
  STORE (stop, 1);
  AWAIT (LOAD (stop) == 2);
}

static void
wait_and_note (void *id)
{
  if ((intptr_t) id < 3)
    OK (mthr_sema_wait (semas[(intptr_t) id]));
  note ((intptr_t) id);
}

/* The first thread keeps its CPU, so the other must take all the rest.  */

static void
idle_cpu_takes_threads (void)
{
  start_cpus (2);
  spawn (MTHR_NAMED_CPU (1) | MTHR_DETACHED, occupy, 0);
  AWAIT (LOAD (stop));
  for (int i = 0; i < 3; i++)
    {
      semas[i] = mthr_new_sema (0);
      spawn (MTHR_DETACHED, wait_and_note, i);
    }
  mthr_yield ();
  for (int i = 0; i < 3; i++)
    OK (mthr_sema_post (semas[(i + 1) % 3]));
  spawn (MTHR_DETACHED, wait_and_note, 3);
  STORE (stop, 2);
  AWAIT (LOAD (ran) == 4);
  spawn (MTHR_NAMED_CPU (0) | MTHR_DETACHED, wait_and_note, 4);
  AWAIT (LOAD (ran) == 5);
  CHECK (strcmp (order, "30124") == 0);
}

static void
sleep_and_wake (void *unused)
{
  (void) unused;
  long home = cpu_name ();
  for (int i = 0; i < 100; i++)
    {
      double began = omp_get_wtime ();
      OK (mthr_sema_post (semas[0]));
      OK (mthr_sema_wait (semas[1]));
      CHECK (cpu_name () == home || !was_prompt (began));
      home = cpu_name ();
    }
}

static void
woken_thread_goes_home (void)
{
  start_cpus (2);
  semas[0] = mthr_new_sema (0);
  semas[1] = mthr_new_sema (0);
  mthr_t thread = spawn (MTHR_NAMED_CPU (1), sleep_and_wake, 0);
  for (int i = 0; i < 100; i++)
    {
      OK (mthr_sema_wait (semas[0]));
      OK (mthr_sema_post (semas[1]));
    }
  join (thread);
}

int
main (void)
{
  /* Bound CPUs know that they share a cache, within which a move costs least.  */
  for_each_value ("OMP_PROC_BIND", "false close");
  check_order ("vtime", "order 43210");
  check_order ("none", "order 13024");
  check_order ("misses", "order 23041");
  check_order ("miss_sum", "order 12304");
  check_order ("reload", "order 4");
  CHECK (run_in_child (none_starves).status == 0);
  CHECK (run_in_child (idle_cpu_takes_threads).status == 0);
  CHECK (run_in_child (woken_thread_goes_home).status == 0);
  return 0;
}
