// Each instantiation passes its own length, to a function with C linkage.
// { dg-additional-options "-fdump-tree-gimple" }

template <typename T, int N>
void
f (T *p)
{
#pragma omp task affinity(p [0:N])
  ;
}

template void f<char, 3> (char *);
template void f<char[5], 7> (char (*)[5]);

// { dg-final { scan-tree-dump-times "GOMP_task_affinity \\(\[^,\]*, 3\\)" 1 "gimple" } }
// { dg-final { scan-tree-dump-times "GOMP_task_affinity \\(\[^,\]*, 35\\)" 1 "gimple" } }
// { dg-final { scan-assembler-not "_Z\[0-9\]*GOMP_task_affinity" } }
