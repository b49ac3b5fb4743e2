/* An iterator may have the widest integer type that the compiler has.  */
/* { dg-options "-fopenmp -fdump-tree-gimple" } */

#if __BITINT_MAXWIDTH__ >= 200
typedef _BitInt(200) widest;
#else
typedef long long widest;
#endif

void
make_task (int *data, widest count)
{
#pragma omp task affinity(iterator(widest i = 0 : count) : data[(int) i])
  ;
}

/* { dg-final { scan-tree-dump-times "GOMP_task_affinity" 1 "gimple" } } */
