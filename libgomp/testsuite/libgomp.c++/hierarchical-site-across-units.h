// Each unit that includes this gets its own copy of the loop.

template <typename T>
static inline void
clear (T (&array)[8])
{
#pragma omp parallel for schedule(hierarchical)
  for (T &element : array)
    element = 0;
}

void clear_elsewhere (int (&)[8]);
