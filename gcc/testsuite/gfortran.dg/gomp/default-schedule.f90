! -fopenmp-schedule changes the loops that have no clause and do not rely on static.
! { dg-additional-options "-fopenmp-schedule=runtime -fdump-tree-omplower" }

subroutine loops (a, n)
  integer :: n, i
  real :: a(n)
  !$omp parallel do
  do i = 1, n
    a(i) = 0
  end do
  !$omp parallel
  !$omp do
  do i = 1, n
    a(i) = 1
  end do
  !$omp end do nowait
  !$omp do
  do i = 1, n
    a(i) = a(i) + 1
  end do
  !$omp do schedule (auto)
  do i = 1, n
    a(i) = a(i) + 1
  end do
  !$omp end parallel
end subroutine

! { dg-final { scan-tree-dump-times "schedule\\(runtime\\)" 2 "omplower" } }
