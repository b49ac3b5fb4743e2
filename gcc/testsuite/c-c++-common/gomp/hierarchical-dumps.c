/* Dumps show the schedule, and it expands into its own entry points.  */
/* { dg-additional-options "-fdump-tree-gimple -fdump-tree-ompexp" } */

int last;

void
f (int *a, unsigned long long n)
{
#pragma omp parallel for schedule(hierarchical)
  for (int i = 0; i < 64; i++)
    a[i] = 0;

#pragma omp for schedule(nonmonotonic : hierarchical, 4)
  for (unsigned long long i = 0; i < n; i++)
    a[i] = 0;

#pragma omp for schedule(hierarchical, 2) lastprivate(conditional : last)
  for (int i = 0; i < 64; i++)
    if (a[i])
      last = i;
}

/* { dg-final { scan-tree-dump-times {schedule\(hierarchical\)} 1 "gimple" } } */
/* { dg-final { scan-tree-dump-times {schedule\(nonmonotonic:hierarchical,4\)} 1 "gimple" } } */
/* { dg-final { scan-tree-dump {GOMP_loop_hierarchical_site_start \(0, 64, 1, 0, \d+, &} "ompexp" } } */
/* { dg-final { scan-tree-dump {GOMP_loop_ull_hierarchical_site_start \(1, 0, \S+, 1, 4, \d+, &} "ompexp" } } */
/* { dg-final { scan-tree-dump {GOMP_loop_ull_hierarchical_next} "ompexp" } } */
/* The lower half of this argument is the schedule's number, and the upper is of the site.  */
/* { dg-final { regexp {GOMP_loop_start \(0, 64, 1, (-?\d+), 2,} [exec cat [glob hierarchical-dumps.c.*.ompexp]] -> sched } } */
/* { dg-final { if { ($sched & 0xffffffff) == 5 } { pass "[testname-for-summary] has schedule 5" } else { fail "[testname-for-summary] has schedule 5" } } } */
/* { dg-final { scan-tree-dump-not {GOMP_loop_dynamic_next} "ompexp" } } */
