! Locks made with hints work from Fortran.
! { dg-do run }

program lock_hints
  use omp_lib
  implicit none
  integer (omp_sync_hint_kind), parameter :: hints(4) = [omp_sync_hint_none, &
    omp_sync_hint_contended, omp_sync_hint_uncontended, &
    omp_sync_hint_contended + omp_sync_hint_speculative]
  integer (omp_lock_kind) :: simple
  integer (omp_nest_lock_kind) :: nested
  integer :: h, i, under_simple, under_nested

  do h = 1, size (hints)
    simple = -1
    nested = -1
    call omp_init_lock_with_hint (simple, hints(h))
    call omp_init_nest_lock_with_hint (nested, hints(h))
    under_simple = 0
    under_nested = 0
    !$omp parallel do num_threads (4)
    do i = 1, 4000
      call omp_set_lock (simple)
      under_simple = under_simple + 1
      call omp_unset_lock (simple)
      call omp_set_nest_lock (nested)
      if (omp_test_nest_lock (nested) /= 2) stop 1
      call omp_unset_nest_lock (nested)
      under_nested = under_nested + 1
      call omp_unset_nest_lock (nested)
    end do
    if (under_simple /= 4000 .or. under_nested /= 4000) stop 2

    if (.not. omp_test_lock (simple)) stop 3
    !$omp parallel num_threads (2)
    if (omp_test_lock (simple)) stop 4
    !$omp end parallel
    call omp_unset_lock (simple)
    call omp_destroy_lock (simple)
    call omp_destroy_nest_lock (nested)
  end do
end program
