! The schedule is refused, with the reason, where order matters.

subroutine f (a)
  integer :: a(8), i
  !$omp do schedule(monotonic: hierarchical) ! { dg-error "cannot be MONOTONIC, because work stealing" }
  do i = 1, 8
    a(i) = 0
  end do
  !$omp parallel do schedule(hierarchical, 2) ordered ! { dg-error "cannot be ORDERED, because work stealing" }
  do i = 1, 8
    a(i) = 0
  end do
  !$omp do schedule(hierarchical) ordered(1) ! { dg-error "cannot be ORDERED, because work stealing" }
  do i = 1, 8
    a(i) = 0
  end do
end subroutine
