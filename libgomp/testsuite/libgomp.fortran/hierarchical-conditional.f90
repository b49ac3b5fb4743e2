! lastprivate(conditional:) takes the sequentially last assignment, although a
! thread that steals runs earlier iterations after later ones.
! Needs our compiler.
! { dg-do run }

program conditional
  use omp_lib
  implicit none
  integer, parameter :: n = 120
  integer :: done, last, i
  integer, target :: cells(n)
  integer, pointer :: cell
  complex :: pair
  logical :: odd

  call omp_set_num_threads (2)
  done = 0
  !$omp parallel do schedule(hierarchical, 1) &
  !$omp lastprivate(conditional: last, pair, odd)
  do i = n, 1, -1
    if (assigns (n - i)) then
      last = i
      pair = cmplx (i, -i)
      odd = mod (i, 2) == 1
    end if
  end do
  if (last /= 6 .or. pair /= (6, -6) .or. odd) stop 1

  done = 0
  !$omp parallel do simd schedule(hierarchical, 2) lastprivate(conditional: last)
  do i = 0, n - 1
    if (assigns (i)) last = i
  end do
  if (last /= n - 6) stop 2

  done = 0
  !$omp parallel
  call orphaned (last, 3)
  !$omp end parallel
  if (last /= 3 * (n - 6)) stop 3

  ! This one runs as dynamic.
  done = 0
  !$omp parallel do schedule(hierarchical) lastprivate(conditional: cell)
  do i = 1, n
    if (assigns (i - 1)) cell => cells(i)
  end do
  if (.not. associated (cell, cells(n - 5))) stop 4

contains

  ! Run iteration NUMBER, and return whether it assigns.  The first waits for most
  ! others, so the last thread must steal from before its own share.
  logical function assigns (number)
    integer, value :: number
    integer :: seen
    double precision :: limit
    limit = omp_get_wtime () + 60
    seen = 0
    do while (number == 0 .and. seen < n * 3 / 4)
      !$omp atomic read
      seen = done
      if (omp_get_wtime () > limit) stop 5
    end do
    !$omp atomic
    done = done + 1
    assigns = number < n - 5
  end function

  subroutine orphaned (found, step)
    integer :: found, step, k
    !$omp do schedule(hierarchical, 1) lastprivate(conditional: found)
    do k = 0, step * (n - 1), step
      if (assigns (k / step)) found = k
    end do
  end subroutine
end program
