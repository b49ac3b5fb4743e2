! The routines about groups and stealing work from Fortran.
! Needs our compiler.
! { dg-do run }
! { dg-set-target-env-var OMP_MAX_THREAD_GROUP_SIZE "3" }

module callbacks
  use, intrinsic :: iso_c_binding
  use omp_lib
  implicit none
  integer :: announced = 0
contains
  subroutine first_ten (first, last, from, to) bind (c)
    integer (c_long), value :: first, last
    integer (c_long), intent (out) :: from, to
    from = first
    to = min (first + 10, last)
  end subroutine

  subroutine count_stolen (owner, first, last) bind (c)
    integer (c_int), value :: owner
    integer (c_long), value :: first, last
    if (owner /= 1) stop 1
    !$omp atomic
    announced = announced + int (last - first)
  end subroutine
end module

program routines
  use callbacks
  implicit none
  integer :: i, me, ran, seen

  if (omp_get_max_thread_group_size () /= 3) stop 2
  if (omp_get_cpu_node_size () < 1) stop 3
  !$omp parallel num_threads(8) private(me)
  me = omp_get_thread_num ()
  if (omp_get_num_thread_groups () /= 3) stop 4
  if (omp_get_thread_group_num () /= me / 3) stop 5
  if (omp_get_thread_group_pos () /= mod (me, 3)) stop 6
  if (omp_get_thread_group_master_num () /= me / 3 * 3) stop 7
  if (omp_get_thread_group_size () /= merge (2, 3, me >= 6)) stop 8
  !$omp end parallel

  call omp_set_hierarchical_stealing (.false.)
  if (omp_get_hierarchical_stealing ()) stop 9
  call omp_set_loop_partitioner (first_ten)
  ran = 0
  !$omp parallel do schedule(hierarchical) num_threads(8) reduction(+: ran)
  do i = 1, 100
    if (i > 10) stop 10
    if (omp_get_gws_owner_thread_group_num () /= omp_get_thread_num () / 3) &
      stop 11
    ran = ran + 1
  end do
  if (ran /= 30) stop 12

  call omp_set_hierarchical_stealing (1)
  if (.not. omp_get_hierarchical_stealing ()) stop 13
  call omp_set_loop_partitioner (c_funloc (first_ten))
  call omp_set_loop_partitioner (c_null_funptr)
  call omp_set_after_stealing_fun (count_stolen)
  !$omp parallel num_threads(4) private(seen)
  do while (omp_get_thread_num () == 3)
    !$omp atomic read
    seen = announced
    if (seen == 25) exit
  end do
  !$omp do schedule(hierarchical)
  do i = 1, 100
  end do
  !$omp end parallel
  if (announced /= 25) stop 14
end program
