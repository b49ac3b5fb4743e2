! Each item becomes one call.  No section is copied, and an array that is not
! allocated draws no warning.
! { dg-additional-options "-Wall -Warray-temporaries -fdump-tree-gimple" }

subroutine f (shaped)
  integer(4) :: a(10), b(10), shaped(:, :)
  integer(4), allocatable :: heap(:)
  !$omp task affinity(a, b(3:5), shaped(1, :), heap)
  !$omp end task
end subroutine

! { dg-final { scan-tree-dump-times "GOMP_task_affinity" 4 "gimple" } }
! { dg-final { scan-tree-dump "GOMP_task_affinity \\(&a, 40\\);.*, 12\\);.*#pragma omp task" "gimple" } }
! { dg-final { scan-tree-dump-not "internal_pack" "gimple" } }
