! omp_in_explicit_task is in the module on every release.
! { dg-do run }

program explicit
  use omp_lib
  implicit none
  if (omp_in_explicit_task ()) stop 1
  !$omp parallel num_threads (2)
  if (omp_in_explicit_task ()) stop 2
  !$omp task
  if (.not. omp_in_explicit_task ()) stop 3
  !$omp end task
  !$omp end parallel
end program
