// The schedule works in templates, and over iterators and ranges.
// Needs our compiler.

#include "../libgomp.c/numa-test.h"
#include <deque>
#include <vector>

template <typename Index, int Chunk>
static void
by_index (std::vector<int> &hits)
{
#pragma omp parallel for schedule(hierarchical, Chunk)
  for (Index i = 0; i < static_cast<Index> (hits.size ()); ++i)
    ADD (hits[i], 1);
}

template <typename Container>
static void
by_iterator (Container &hits)
{
  typename Container::iterator it;
#pragma omp parallel for schedule(hierarchical) lastprivate(it)
  for (it = hits.begin (); it < hits.end (); ++it)
    ADD (*it, 1);
  CHECK (it == hits.end ());

#pragma omp parallel for schedule(nonmonotonic : hierarchical)
  for (auto &hit : hits)
    ADD (hit, 1);
}

int
main ()
{
  std::vector<int> vector (5000);
  std::deque<int> deque (777);

  omp_set_num_threads (4);
  by_index<int, 1> (vector);
  by_index<unsigned long long, 33> (vector);
  by_iterator (vector);
  check_hits (vector.data (), 5000, 4);

  int steals = omp_get_hierarchical_stealing ();
  omp_set_after_stealing_fun (
    [] (int, long start, long end) { CHECK (0 <= start && start < end); });
  by_iterator (deque);
  for (int hit : deque)
    CHECK (hit == 2 && steals);
  return 0;
}
