// lastprivate(conditional:) survives stealing for references, members and
// variables from an allocator.
// Needs our compiler.

#include "../libgomp.c/numa-test.h"
#include <vector>

const int N = 120;
static int done;

// Run iteration NUMBER, and return whether it assigns.  The first waits for most
// others, so the last thread must steal from before its own share.

static __attribute__ ((noinline)) bool
assigns (int number)
{
  if (number == 0)
    AWAIT (LOAD (done) >= N * 3 / 4);
  ADD (done, 1);
  return number < N - 5;
}

template <typename T>
static void
by_reference (T &last, std::vector<int> &numbers)
{
  done = 0;
#pragma omp parallel for schedule(hierarchical, 1) lastprivate(conditional \
							       : last)
  for (auto it = numbers.begin (); it < numbers.end (); ++it)
    if (assigns (*it))
      last = *it;
  CHECK (last == N - 6);

  done = 0;
#pragma omp parallel for simd schedule(hierarchical, 2) \
  lastprivate(conditional                               \
	      : last)
  for (int i = N; i > 0; i--)
    if (assigns (N - i))
      last = i;
  CHECK (last == 6);
}

struct finder
{
  long last = -1;

  void
  orphaned ()
  {
#pragma omp for schedule(hierarchical, 1) lastprivate(conditional : last)
    for (int i = 0; i < N; i++)
      if (assigns (i))
	last = i;
  }
};

int
main ()
{
  std::vector<int> numbers (N);
  for (int i = 0; i < N; i++)
    numbers[i] = i;

  omp_set_num_threads (2);
  int whole = -1;
  double real = -1;
  by_reference (whole, numbers);
  by_reference (real, numbers);

  finder object;
  done = 0;
#pragma omp parallel
  object.orphaned ();
  CHECK (object.last == N - 6);

  done = 0;
#pragma omp parallel for schedule(hierarchical, 1) firstprivate(whole) \
  lastprivate(conditional                                              \
	      : whole) allocate(whole)
  for (int i = 0; i < N; i++)
    if (assigns (i))
      whole = i;
  CHECK (whole == N - 6);
}
