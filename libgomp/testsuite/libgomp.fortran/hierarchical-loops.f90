! The schedule works in Fortran's loop constructs.
! Needs our compiler.
! { dg-do run }

program loops
  use omp_lib
  implicit none
  integer, parameter :: n = 600
  integer :: hits(n), i, j, last, chunk
  integer (8) :: k, total
  integer (omp_sched_kind) :: kind

  hits = 0
  total = 0
  call omp_set_num_threads (4)
  !$omp parallel do schedule(hierarchical) lastprivate(last)
  do i = n, 1, -1
    hits(i) = hits(i) + 1
    last = i
  end do
  if (last /= 1) stop 1

  !$omp parallel do simd schedule(nonmonotonic: hierarchical, 8)
  do i = 1, n
    hits(i) = hits(i) + 1
  end do

  !$omp teams distribute parallel do schedule(hierarchical) collapse(2)
  do i = 0, n / 20 - 1
    do j = 1, 20
      hits(20 * i + j) = hits(20 * i + j) + 1
    end do
  end do

  !$omp parallel do schedule(hierarchical) lastprivate(conditional: last)
  do i = 1, n
    if (mod (i, 7) == 0) last = i
  end do
  if (last /= 595) stop 2

  call omp_set_schedule (omp_sched_hierarchical, 3)
  call omp_get_schedule (kind, chunk)
  if (kind /= omp_sched_hierarchical .or. chunk /= 3) stop 3
  !$omp parallel do schedule(runtime) reduction(+: total)
  do k = 2_8 ** 40, 2_8 ** 40 + 3 * (n - 1), 3
    total = total + (k - 2_8 ** 40)
  end do
  if (total /= 3 * n * (n - 1) / 2) stop 4
  if (any (hits /= 3)) stop 5
end program
