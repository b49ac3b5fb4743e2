/* omp_in_explicit_task is true in every kind of explicit task, however it is run, and
   false in the implicit tasks within one.  */

#include "numa-test.h"

static void
check_all (void)
{
  CHECK (!omp_in_explicit_task ());
  for (int i = 0; i < 2000; i++)
#pragma omp task if (i % 3) final(i % 5 == 0)
    {
      CHECK (omp_in_explicit_task ());
#pragma omp task
      CHECK (omp_in_explicit_task ());
    }
  for (int deferred = 0; deferred < 2; deferred++)
#pragma omp taskloop if (deferred) grainsize(1)
    for (int i = 0; i < 500; i++)
      CHECK (omp_in_explicit_task ());
#pragma omp task
  {
#pragma omp parallel num_threads(2)
    CHECK (!omp_in_explicit_task ());
    CHECK (omp_in_explicit_task ());
  }
#pragma omp taskgroup
  CHECK (!omp_in_explicit_task ());
#pragma omp taskwait
  CHECK (!omp_in_explicit_task ());
}

int
main (void)
{
  check_all ();
  for (int threads = 1; threads <= 3; threads++)
#pragma omp parallel num_threads(threads)
    check_all ();
  return 0;
}
