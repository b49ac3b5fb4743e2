! The usual loop is plain and has a free end, and one whose variable is seen
! afterwards has not.
! Needs our compiler.
! { dg-do run }

module sites
  use, intrinsic :: iso_c_binding
  implicit none
  integer (c_long_long), volatile :: site
contains
  ! Record the site, in place of the library.
  logical (c_bool) function record (first, last, step, chunk, given, from, to) &
      bind (c, name="GOMP_loop_hierarchical_site_start")
    integer (c_long), value :: first, last, step, chunk
    integer (c_long_long), value :: given
    integer (c_long) :: from, to
    interface
      logical (c_bool) function start (first, last, step, chunk, from, to) &
          bind (c, name="GOMP_loop_hierarchical_start")
        import
        integer (c_long), value :: first, last, step, chunk
        integer (c_long) :: from, to
      end function
    end interface
    !$omp atomic write
    site = given
    record = start (first, last, step, chunk, from, to)
  end function
end module

program flags
  use sites
  implicit none
  real :: a(8, 8) = 1
  integer :: i, j

  !$omp parallel do schedule(hierarchical)
  do i = 1, 8
    a(i, 1) = sqrt (a(i, 2))
  end do
  if (ibits (site, 0, 8) /= 3) stop 1

  !$omp parallel do schedule(hierarchical) collapse(2)
  do j = 8, 1, -3
    do i = 1, 8
      a(i, j) = 0
    end do
  end do
  if (ibits (site, 0, 8) /= 3) stop 2

  !$omp parallel do schedule(hierarchical)
  do j = 1, 8
    a(:, j) = a(:, j) + j
  end do
  if (ibits (site, 0, 8) /= 1) stop 3

  !$omp parallel do simd schedule(hierarchical)
  do i = 1, 8
    a(i, 1) = i
  end do
  if (ibits (site, 0, 8) /= 2 .or. i /= 9) stop 4
end program
