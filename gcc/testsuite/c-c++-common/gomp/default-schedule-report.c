/* -fopt-info says which loops -fopenmp-schedule changed, and why the others keep theirs.  */
/* { dg-additional-options "-fopenmp-schedule=hierarchical -fopt-info -fdump-tree-ompexp" } */

void work (int);

/* clang-format off */
void
loops (int n, int *a)
{
#pragma omp parallel for /* { dg-optimized "changed to schedule.hierarchical." "" { target c } } */
  for (int i = 0; i < n; i++) /* { dg-optimized "changed to schedule.hierarchical." "" { target c++ } } */
    work (i);
#pragma omp parallel
  {
#pragma omp for schedule(auto) order(concurrent) /* { dg-optimized "changed to" } */
    for (int i = 0; i < n; i++)
      work (i);
#pragma omp for schedule(static) /* { dg-optimized "keeps its schedule, as it has a schedule clause" } */
    for (int i = 0; i < n; i++)
      work (i);
#pragma omp for ordered /* { dg-optimized "as it is ordered" } */
    for (int i = 0; i < n; i++)
      work (i);
#pragma omp for collapse(2) /* { dg-optimized "as it is non-rectangular" } */
    for (int i = 0; i < n; i++)
      for (int j = 0; j < i; j++)
	work (j);
#pragma omp for nowait /* { dg-optimized "keeps schedule.static., as it has nowait" } */
    for (int i = 0; i < n; i++)
      work (i);
    if (a)
      {
#pragma omp barrier
      }
#pragma omp single nowait
    work (0);
#pragma omp for /* { dg-optimized "as it follows a nowait loop with no barrier between" } */
    for (int i = 0; i < n; i++)
      work (i);
    for (int step = 0; step < n; step++)
      {
#pragma omp for /* { dg-optimized "as it follows a nowait loop" } */
	for (int i = 0; i < n; i++)
	  work (i);
#pragma omp for nowait /* { dg-optimized "as it has nowait" } */
	for (int i = 0; i < n; i++)
	  work (i);
      }
#pragma omp barrier
#pragma omp for /* { dg-optimized "changed to" } */
    for (int i = 0; i < n; i++)
      work (i);
  }
}
/* clang-format on */

/* { dg-final { scan-tree-dump-times "= GOMP_loop_hierarchical_site_start" 3 "ompexp" } } */
/* { dg-final { scan-tree-dump-not "GOMP_NUMA_follow_nowait" "ompexp" } } */
