/* The optimiser must not assume that fetching a piece leaves this file's
   variables alone, as the steal callback may write them.  */
/* Needs our compiler.  */
/* { dg-set-target-env-var OMP_SCHEDULE "hierarchical" } */

#include "numa-test.h"

static __thread int borrowed;
static int done;

static void
note_steal (int owner, long start, long end)
{
  borrowed = owner == 1 && start < end;
}

int
main (void)
{
  int away = 0;
  omp_set_after_stealing_fun (note_steal);
#pragma omp parallel num_threads(2)
  {
    int mine = 0;
    if (omp_get_thread_num () == 1)
      AWAIT (LOAD (done));
    borrowed = 0;
#pragma omp for schedule(hierarchical) nowait
    for (int i = 0; i < 100; i++)
      mine += borrowed;
    borrowed = 0;
#pragma omp for schedule(runtime) nowait
    for (int i = 0; i < 100; i++)
      mine += borrowed;
    ADD (away, mine);
    STORE (done, 1);
  }
  CHECK (away == 100);
  return 0;
}
