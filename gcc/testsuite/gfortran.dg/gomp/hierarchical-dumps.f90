! Dumps show the schedule, and it expands into its own entry points.
! { dg-additional-options "-fdump-tree-original -fdump-tree-ompexp" }

subroutine f (a)
  integer :: a(8), i
  !$omp parallel do schedule(hierarchical)
  do i = 1, 8
    a(i) = 0
  end do
end subroutine

! { dg-final { scan-tree-dump {schedule\(hierarchical\)} "original" } }
! { dg-final { scan-tree-dump {GOMP_loop_hierarchical_site_start} "ompexp" } }
! { dg-final { scan-tree-dump {GOMP_loop_hierarchical_next} "ompexp" } }
