! Tasks go where they are placed, with either kind of integer, and then follow
! the data of their affinity clause.
! Needs our compiler.
! { dg-do run }

program placement
  use omp_lib
  implicit none
  integer, parameter :: threads = 4
  integer :: ran_on(0:threads - 1), held, turn, shift
  real :: blocks(1024, 0:threads - 1)

  do shift = 0, threads - 1
    call deal (.true.)
    call deal (.false.)
  end do

contains

  ! Make a task for each block, PLACED or not, SHIFT threads on from its number.
  ! The threads then take one task each, in turn, from inside untied tasks.
  subroutine deal (placed)
    logical, intent (in) :: placed
    integer :: i

    held = 0
    turn = 0
    !$omp parallel num_threads (threads)
    !$omp task untied
    call advance (held)
    call await (held, threads)
    if (omp_get_thread_num () == 0) call make_tasks (placed)
    call await (turn, omp_get_thread_num ())
    !$omp taskyield
    call advance (turn)
    call await (turn, threads)
    !$omp end task
    !$omp end parallel
    if (any (ran_on /= [(mod (i + shift, threads), i = 0, threads - 1)])) stop 1
  end subroutine

  subroutine make_tasks (placed)
    logical, intent (in) :: placed
    integer :: i, id

    do i = 0, threads - 1
      id = mod (i + shift, threads)
      if (.not. placed) then
        call omp_set_task_placement (omp_task_placement_anywhere, 0)
      else if (id == 0) then
        call omp_set_task_placement (omp_task_placement_this_thread, 0)
      else if (id == 1) then
        call omp_set_task_placement (omp_task_placement_thread, int (id, 8))
      else
        call omp_set_task_placement (omp_task_placement_thread, id)
      end if
      !$omp task affinity (blocks(:, i)) firstprivate (i)
      blocks(:, i) = i
      ran_on(i) = omp_get_thread_num ()
      !$omp end task
    end do
  end subroutine

  subroutine advance (counter)
    integer, intent (inout) :: counter
    !$omp atomic seq_cst
    counter = counter + 1
  end subroutine

  ! Wait until COUNTER is WANTED.  The limit only turns a hang into a failure.
  subroutine await (counter, wanted)
    integer, intent (inout) :: counter
    integer, intent (in) :: wanted
    integer :: seen
    double precision :: limit

    limit = omp_get_wtime () + 60
    do
      !$omp atomic read seq_cst
      seen = counter
      if (seen == wanted) return
      if (omp_get_wtime () > limit) stop 2
    end do
  end subroutine
end program
