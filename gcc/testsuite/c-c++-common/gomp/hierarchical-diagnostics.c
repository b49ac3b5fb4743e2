/* The schedule is refused, with the reason, where order matters.  */

void
f (int *a, int n)
{
  /* { dg-error "cannot be 'monotonic', because work stealing" "" { target *-*-* } .+1 } */
#pragma omp for schedule(monotonic : hierarchical)
  for (int i = 0; i < n; i++)
    a[i] = 0;

    /* { dg-error "with the 'ordered' clause, because work stealing" "" { target *-*-* } .+1 } */
#pragma omp parallel for ordered schedule(hierarchical, 4)
  for (int i = 0; i < n; i++)
    a[i] = 0;

    /* { dg-error "with the 'ordered' clause, because work stealing" "" { target *-*-* } .+1 } */
#pragma omp for schedule(nonmonotonic : hierarchical) ordered(1)
  for (int i = 0; i < n; i++)
    a[i] = 0;

    /* { dg-warning "chunk size value must be positive" "" { target *-*-* } .+1 } */
#pragma omp for schedule(hierarchical, -1)
  for (int i = 0; i < n; i++)
    a[i] = 0;

    /* { dg-error "invalid schedule kind" "" { target *-*-* } .+1 } */
#pragma omp for schedule(hierarchy)
  for (int i = 0; i < n; i++)
    a[i] = 0;
}
