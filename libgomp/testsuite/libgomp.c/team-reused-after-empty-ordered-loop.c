/* An ordered loop with no iterations leaves a turn that nobody takes.  The next
   region of the same team must not find it.  */

#include "numa-test.h"

static void
run_loop (int count)
{
  int next = 0;
#pragma omp parallel for ordered schedule(static, 1) num_threads(3)
  for (int i = 0; i < count; i++)
    {
      if (i % 3 != 0)
	usleep (2000);
#pragma omp ordered
      CHECK (next++ == i);
    }
  CHECK (next == count);
}

int
main (void)
{
  static volatile int counts[] = { 0, 9, 1, 9, 0, 0, 2, 9 };
  for (int i = 0; i < 8; i++)
    run_loop (counts[i]);
  return 0;
}
