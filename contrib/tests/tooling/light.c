/* Light threads that pass data on by each of their means.  With an argument they leave out the
   means that it names, and so have a race.  */

#include <mthreads.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum
{
  THREADS = 2
};

static const char *left_out = "";
static mthr_mutex_t mutex;
static mthr_sema_t sema;
static mthr_barrier_t barrier, split;
static volatile long guarded, posted, met, checked, made[THREADS];

static bool
uses (const char *means)
{
  return strcmp (left_out, means) != 0;
}

static void
run (void *data)
{
  int id = (int) (intptr_t) data;
  made[id]++;
  if (uses ("mutex"))
    mthr_mutex_lock (mutex);
  guarded++;
  if (uses ("mutex"))
    mthr_mutex_unlock (mutex);

  if (id == 1 && uses ("sema"))
    mthr_sema_wait (sema);
  posted++;
  if (id == 0)
    mthr_sema_post (sema);

  if (id == 1)
    met++;
  if (uses ("barrier"))
    mthr_barrier_check (barrier);
  if (id == 0)
    met++;

  if (id == 1)
    checked++;
  mthr_barrier_checkout (split, id);
  if (id == 0)
    checked++;
  mthr_barrier_checkin (split, id);
  if (id == 1)
    checked++;
}

int
main (int argc, char **argv)
{
  alarm (120);
  left_out = argc > 1 ? argv[1] : "";
  mthr_config (MTHR_CPUS, THREADS + 1);
  mthr_startup ();
  mutex = mthr_new_mutex ();
  sema = mthr_new_sema (0);
  barrier = mthr_new_barrier (THREADS);
  split = mthr_new_barrier (THREADS);
  for (int round = 0; round < 20; round++)
    {
      mthr_t threads[THREADS];
      for (intptr_t id = 0; id < THREADS; id++)
	{
	  made[id]++;
	  threads[id] = mthr_create (
	    0, MTHR_NAMED_CPU (1 + (id + round) % THREADS), run, (void *) id);
	}
      for (int id = 0; id < THREADS; id++)
	mthr_join (threads[id], NULL);
    }
  return made[0] != 40;
}
