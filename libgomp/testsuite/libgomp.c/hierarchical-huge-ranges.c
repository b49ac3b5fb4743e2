/* Pieces tile ranges of up to 2^64 - 1 iterations.  No loop body could run that
   long, so this calls the library as the compiler would.  */

#include "numa-test.h"
#include <limits.h>

typedef unsigned long long ull;

extern bool GOMP_loop_ull_hierarchical_start (bool, ull, ull, ull, ull, ull *,
					      ull *);
extern bool GOMP_loop_ull_hierarchical_next (ull *, ull *);
extern void GOMP_loop_end (void);

static ull
mix (ull x)
{
  uint64_t state = x;
  return random_bits (&state);
}

static void
tile (ull start, ull end, ull chunk)
{
  ull total = 0, seams = 0;
#pragma omp parallel num_threads(5) reduction(+ : total, seams)
  {
    ull first, last;
    for (bool more = GOMP_loop_ull_hierarchical_start (true, start, end, 1,
						       chunk, &first, &last);
	 more; more = GOMP_loop_ull_hierarchical_next (&first, &last))
      {
	CHECK (start <= first && first < last && last <= end);
	CHECK (chunk == 0 || last - first <= chunk);
	total += last - first;
	seams += mix (last) - mix (first);
      }
    GOMP_loop_end ();
  }
  CHECK (total == end - start && seams == mix (end) - mix (start));
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2 5");
  tile (0, ULLONG_MAX, 0);
  tile (0, ULLONG_MAX, ULLONG_MAX);
  tile (0, ULLONG_MAX, (1ULL << 63) + 1);
  tile (1, ULLONG_MAX, (1ULL << 42) - 5);
  tile (ULLONG_MAX - (1ULL << 33), ULLONG_MAX, 0);
  tile (7, 7000001, 1);
  return 0;
}
