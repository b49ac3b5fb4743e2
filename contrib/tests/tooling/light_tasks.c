/* A light thread starts a task in its taskwait, after another has run on its CPU and ended.  */

#include <mthreads.h>
#include <omp.h>
#include <unistd.h>

static mthr_sema_t sema;
static omp_event_handle_t published;
static int count;

static void
fulfil (void *unused)
{
  (void) unused;
#pragma omp critical
  count = 0;
  mthr_sema_wait (sema);
  omp_fulfill_event (published);
}

static void
await_tasks (void *unused)
{
  (void) unused;
#pragma omp parallel
  {
    omp_event_handle_t event = 0;
#pragma omp task detach(event) depend(out : count)
    count++;
#pragma omp task depend(in : count)
    count++;
    published = event;
    mthr_sema_post (sema);
#pragma omp taskwait
  }
}

int
main (void)
{
  alarm (120);
  mthr_config (MTHR_CPUS, 1);
  mthr_startup ();
  sema = mthr_new_sema (0);
  mthr_t first = mthr_create (0, MTHR_CPU_LOCAL, fulfil, NULL);
  mthr_t second = mthr_create (0, MTHR_CPU_LOCAL, await_tasks, NULL);
  mthr_join (first, NULL);
  mthr_join (second, NULL);
  return count != 2;
}
