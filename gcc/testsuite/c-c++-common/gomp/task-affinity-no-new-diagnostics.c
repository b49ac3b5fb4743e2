/* A length draws no error from the constructs around it, and data that is not
   initialized draws no warning.  */
/* { dg-additional-options "-O2 -Wall -fdump-tree-gimple" } */

int per_thread;
#pragma omp threadprivate(per_thread)

void
unlisted (int *p, int n)
{
#pragma omp parallel default(none) shared(p)
#pragma omp task affinity(p [0:n])
  ;
#pragma omp target defaultmap(none) is_device_ptr(p)
#pragma omp task affinity(p [0:n])
  ;
#pragma omp task untied
#pragma omp task affinity(p [0:per_thread])
  ;
}

void
uninitialized (void)
{
  int a[8];
#pragma omp task affinity(a) shared(a)
  a[0] = 1;
#pragma omp taskwait
}

/* { dg-final { scan-tree-dump-times "GOMP_task_affinity \\(\[^,\]*, 0\\)" 3 "gimple" } } */
/* { dg-final { scan-tree-dump-not "(shared|private)\\(n\\)" "gimple" } } */
