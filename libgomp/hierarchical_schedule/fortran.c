/* The routines about groups and stealing, as Fortran calls them.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* omp_lib_numa.inc has the interfaces.  A logical is passed as the integer of the
   same size, so each pair of setters is one function.  */

#include "libgomp.h"

#define DEFINE_GETTER(NAME) \
  int32_t NAME##_ (void) { return NAME (); }

DEFINE_GETTER (omp_get_max_thread_group_size)
DEFINE_GETTER (omp_get_num_thread_groups)
DEFINE_GETTER (omp_get_thread_group_size)
DEFINE_GETTER (omp_get_thread_group_num)
DEFINE_GETTER (omp_get_thread_group_pos)
DEFINE_GETTER (omp_get_thread_group_master_num)
DEFINE_GETTER (omp_get_gws_owner_thread_group_num)
DEFINE_GETTER (omp_get_hierarchical_stealing)
DEFINE_GETTER (omp_get_hierarchical_static)
DEFINE_GETTER (omp_get_cpu_node_size)

#define DEFINE_SETTERS(NAME)                                        \
  void NAME##_ (const int32_t *enabled) { NAME (*enabled != 0); }   \
  void NAME##_8_ (const int64_t *enabled) { NAME (*enabled != 0); } \
  strong_alias (NAME##_, NAME##_i4_)                                \
  strong_alias (NAME##_8_, NAME##_i8_)

DEFINE_SETTERS (omp_set_hierarchical_stealing)
DEFINE_SETTERS (omp_set_hierarchical_static)

void
omp_set_loop_partitioner_ (gomp_partitioner_t partitioner)
{
  omp_set_loop_partitioner (partitioner);
}

void
omp_set_loop_partitioner_ptr_ (const gomp_partitioner_t *partitioner)
{
  omp_set_loop_partitioner (*partitioner);
}

void
omp_set_after_stealing_fun_ (gomp_steal_callback_t callback)
{
  omp_set_after_stealing_fun (callback);
}

void
omp_set_after_stealing_fun_ptr_ (const gomp_steal_callback_t *callback)
{
  omp_set_after_stealing_fun (*callback);
}
