/* Without tasks there are no calls.  */
/* { dg-options "-fopenmp-simd -fdump-tree-gimple" } */

void
f (int *p, int n)
{
#pragma omp task affinity(iterator(i = 0 : n) : p [i:2])
  p[0]++;
}

/* { dg-final { scan-tree-dump-not "GOMP_" "gimple" } } */
