/* Each item becomes one call, and none reads the data.  */
/* { dg-additional-options "-fdump-tree-gimple" } */

char a[64];
volatile char device;

void
f (void)
{
#pragma omp task affinity(a, a [8:16], device) affinity(iterator(i = 0 : 4) \
							: a [i:2])
  ;
}

/* { dg-final { scan-tree-dump-times "GOMP_task_affinity" 4 "gimple" } } */
/* { dg-final { scan-tree-dump "GOMP_task_affinity \\(&a, 64\\);.*GOMP_task_affinity \\(&a\\\[8\\\], 16\\);.*GOMP_task_affinity \\(&device, 1\\);.*, 2\\);.*#pragma omp task" "gimple" } } */
/* { dg-final { scan-tree-dump-not "= device" "gimple" } } */
