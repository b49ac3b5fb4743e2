! Reductions of dummy arguments and of each kind of scalar are right, and a sum is the same each time.
! Needs our compiler.
! { dg-do run }

program main
  implicit none
  real(8) :: total, first
  integer :: round, threads

  do threads = 2, 20, 9
    do round = 1, 20
      total = 0
      call add_up (total, threads)
      if (round == 1) first = total
      if (total /= first) stop 1
    end do
  end do

contains

  subroutine add_up (total, threads)
    real(8), intent(inout) :: total
    integer, intent(in) :: threads
    integer :: i, bits
    integer(2) :: least
    integer, allocatable :: count
    logical :: found, even
    complex :: z

    bits = 0; least = 5; count = 0; found = .false.; even = .true.; z = 1
    !$omp parallel do num_threads(threads) reduction(+: total, z, count) reduction(min: least) &
    !$omp reduction(ior: bits) reduction(.or.: found) reduction(.neqv.: even)
    do i = 1, 1000
      total = total + sin (real (i, 8)) * 2d0**mod (i, 29)
      z = z + (0, 1)
      count = count + 1
      least = min (least, int (500 - i, 2))
      bits = ior (bits, i)
      found = found .or. i == 700
      even = even .neqv. .true.
    end do
    if (z /= (1, 1000) .or. count /= 1000 .or. least /= -500 .or. bits /= 1023) stop 2
    if (.not. (found .and. even)) stop 3
  end subroutine

end program
