! omp_lib.h declares the schedule and its routines in fixed form.
! { dg-do run }

      program fixed
      implicit none
      include 'omp_lib.h'
      integer i, total

      total = 0
      call omp_set_schedule (omp_sched_hierarchical, 0)
      call omp_set_hierarchical_stealing (.false.)
!$omp parallel do schedule(runtime) num_threads(2) reduction(+: total)
      do i = 1, 100
        total = total + omp_get_thread_group_num ()
      end do
      if (total .ne. 50 .or. omp_get_hierarchical_stealing ()) stop 1
      end
