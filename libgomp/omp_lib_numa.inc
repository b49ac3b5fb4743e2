! The routines that numa-gcc adds to OpenMP, for omp_lib and omp_lib.h.
! Copyright (C) 2026 The numa-gcc authors.
! SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1
!
! This file must read the same in fixed and in free form.

      interface
        integer (4) function omp_get_max_thread_group_size ()
        end function
        integer (4) function omp_get_num_thread_groups ()
        end function
        integer (4) function omp_get_thread_group_size ()
        end function
        integer (4) function omp_get_thread_group_num ()
        end function
        integer (4) function omp_get_thread_group_pos ()
        end function
        integer (4) function omp_get_thread_group_master_num ()
        end function
        integer (4) function omp_get_gws_owner_thread_group_num ()
        end function
        integer (4) function omp_get_cpu_node_size ()
        end function
        logical (4) function omp_get_hierarchical_stealing ()
        end function
        logical (4) function omp_get_hierarchical_static ()
        end function
      end interface

      interface omp_set_hierarchical_stealing
        subroutine omp_set_hierarchical_stealing (enabled)
          logical (4), intent (in) :: enabled
        end subroutine
        subroutine omp_set_hierarchical_stealing_8 (enabled)
          logical (8), intent (in) :: enabled
        end subroutine
        subroutine omp_set_hierarchical_stealing_i4 (enabled)
          integer (4), intent (in) :: enabled
        end subroutine
        subroutine omp_set_hierarchical_stealing_i8 (enabled)
          integer (8), intent (in) :: enabled
        end subroutine
      end interface

      interface omp_set_hierarchical_static
        subroutine omp_set_hierarchical_static (enabled)
          logical (4), intent (in) :: enabled
        end subroutine
        subroutine omp_set_hierarchical_static_8 (enabled)
          logical (8), intent (in) :: enabled
        end subroutine
        subroutine omp_set_hierarchical_static_i4 (enabled)
          integer (4), intent (in) :: enabled
        end subroutine
        subroutine omp_set_hierarchical_static_i8 (enabled)
          integer (8), intent (in) :: enabled
        end subroutine
      end interface

! The callbacks are bind (c) and take their inputs by value.  They have
! no interface here, as that would dictate the intent of each argument.

      interface omp_set_loop_partitioner
        subroutine omp_set_loop_partitioner (partitioner)
          external partitioner
        end subroutine
        subroutine omp_set_loop_partitioner_ptr (partitioner)
          use, intrinsic :: iso_c_binding, only : c_funptr
          type (c_funptr), intent (in) :: partitioner
        end subroutine
      end interface

      interface omp_set_after_stealing_fun
        subroutine omp_set_after_stealing_fun (callback)
          external callback
        end subroutine
        subroutine omp_set_after_stealing_fun_ptr (callback)
          use, intrinsic :: iso_c_binding, only : c_funptr
          type (c_funptr), intent (in) :: callback
        end subroutine
      end interface

      integer, parameter :: omp_task_placement_kind = 4
      integer (4), parameter :: omp_task_placement_anywhere = 0
      integer (4), parameter :: omp_task_placement_this_thread = 1
      integer (4), parameter :: omp_task_placement_thread = 2
      integer (4), parameter :: omp_task_placement_this_node = 3
      integer (4), parameter :: omp_task_placement_node = 4

      interface omp_set_task_placement
        subroutine omp_set_task_placement (where, id)
          integer (4), intent (in) :: where, id
        end subroutine
        subroutine omp_set_task_placement_8 (where, id)
          integer (4), intent (in) :: where
          integer (8), intent (in) :: id
        end subroutine
      end interface

      integer, parameter :: omp_control_tool_kind = 4
      integer, parameter :: omp_control_tool_result_kind = 4
      integer (4), parameter :: omp_control_tool_start = 1
      integer (4), parameter :: omp_control_tool_pause = 2
      integer (4), parameter :: omp_control_tool_flush = 3
      integer (4), parameter :: omp_control_tool_end = 4
      integer (4), parameter :: omp_control_tool_notool = -2
      integer (4), parameter :: omp_control_tool_nocallback = -1
      integer (4), parameter :: omp_control_tool_success = 0
      integer (4), parameter :: omp_control_tool_ignored = 1

      interface
        integer (4) function omp_control_tool (command, modifier)
          integer (4), intent (in) :: command, modifier
        end function
      end interface
