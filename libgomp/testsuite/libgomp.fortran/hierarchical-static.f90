! omp_set_hierarchical_static takes a logical or an integer, for one loop.
! Needs our compiler.
! { dg-do run }

program static
  use omp_lib
  implicit none
  integer :: i

  if (omp_get_hierarchical_static ()) stop 1
  call omp_set_hierarchical_static (.true._8)
  if (.not. omp_get_hierarchical_static ()) stop 2
  call omp_set_hierarchical_static (0)
  if (omp_get_hierarchical_static ()) stop 3
  call omp_set_hierarchical_static (1_8)
  if (.not. omp_get_hierarchical_static ()) stop 4
  call omp_set_hierarchical_static (.false.)
  if (omp_get_hierarchical_static ()) stop 5

  call omp_set_hierarchical_static (.true.)
  !$omp parallel do schedule(hierarchical) num_threads(8)
  do i = 0, 79
    if (omp_get_thread_num () /= i / 10) stop 6
  end do
  if (omp_get_hierarchical_static ()) stop 7
end program
