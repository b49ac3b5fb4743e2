// An error in a template is given once, however often it is instantiated.

template <int Chunk>
void
f (int *a)
{
  // { dg-error "cannot be 'monotonic'" "" { target *-*-* } .+1 }
#pragma omp for schedule(monotonic : hierarchical, Chunk)
  for (int i = 0; i < 8; i++)
    a[i] = 0;
}

template void f<1> (int *);
template void f<2> (int *);

// { dg-bogus "In instantiation" "" { target *-*-* } 0 }
