/* -fopenmp-schedule, which gives a schedule to loops that have none.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Programs rely on two static loops of one length being divided alike, where the first has
   nowait.  So such loops stay static.  If the first may be in another function, the library
   decides:

     GOMP_NUMA_static_nowait ();	before each static loop with nowait
     GOMP_NUMA_follow_nowait ();	before a changed loop that may follow one

   omp-low.cc includes this, and calls it before it scans a function.  */

#ifndef GCC_OMP_DEFAULT_SCHEDULE_H
#define GCC_OMP_DEFAULT_SCHEDULE_H

#include "omp-weak-function.h"

/* The values of the option, as common.opt numbers them.  */

enum
{
  OMP_DEFAULT_STATIC,
  OMP_DEFAULT_RUNTIME,
  OMP_DEFAULT_HIERARCHICAL
};

/* Whether a thread has passed a nowait loop since its last barrier.  Where paths meet, the
   greater holds.  */

enum omp_nowait_state
{
  OMP_NOWAIT_NONE,
  OMP_NOWAIT_UNKNOWN,
  OMP_NOWAIT_PASSED
};

/* A walk over a function.  It is repeated until LABELS is complete, and the last one CHANGES
   the loops.  */

struct omp_schedule_walk
{
  omp_nowait_state state = OMP_NOWAIT_NONE;
  hash_map<tree, omp_nowait_state> labels;
  bool labels_grew = false, changes = false;
  /* The next loop is the one of a combined parallel construct.  */
  bool combined = false;
};

static void omp_schedule_walk_seq (gimple_seq *, omp_schedule_walk *);

/* Return the kind and the modifiers of LOOP's schedule.  */

static int
omp_schedule_of (const gomp_for *loop)
{
  tree clause
    = omp_find_clause (gimple_omp_for_clauses (loop), OMP_CLAUSE_SCHEDULE);
  return clause ? OMP_CLAUSE_SCHEDULE_KIND (clause) : OMP_CLAUSE_SCHEDULE_AUTO;
}

/* Return whether a bound of LOOP depends on an outer variable of its nest.  */

static bool
omp_schedule_is_non_rectangular (const gomp_for *loop)
{
  for (size_t i = 0; i < gimple_omp_for_collapse (loop); i++)
    if (TREE_CODE (gimple_omp_for_initial (loop, i)) == TREE_VEC
	|| TREE_CODE (gimple_omp_for_final (loop, i)) == TREE_VEC)
      return true;
  return false;
}

/* Return why LOOP, which has NOWAIT or not and is met in STATE, must stay static, or NULL.  */

static const char *
omp_schedule_objection (const gomp_for *loop, bool nowait,
			omp_nowait_state state)
{
  tree clauses = gimple_omp_for_clauses (loop);
  if (omp_find_clause (clauses, OMP_CLAUSE_ORDERED))
    return "it is ordered";
  if (nowait)
    return "it has nowait";
  if (state == OMP_NOWAIT_PASSED)
    return "it follows a nowait loop with no barrier between";
  if (omp_schedule_of (loop) & OMP_CLAUSE_SCHEDULE_MONOTONIC)
    return "it is monotonic";
  if (omp_schedule_is_non_rectangular (loop))
    return "it is non-rectangular";
  tree order = omp_find_clause (clauses, OMP_CLAUSE_ORDER);
  if (order && OMP_CLAUSE_ORDER_REPRODUCIBLE (order))
    return "its order is reproducible";
  for (tree c = clauses; c; c = OMP_CLAUSE_CHAIN (c))
    if (OMP_CLAUSE_CODE (c) == OMP_CLAUSE_REDUCTION
	&& OMP_CLAUSE_REDUCTION_INSCAN (c))
      return "it has a scan";
    /* The gimplifier has already sized its counters for a static loop.  */
    else if (OMP_CLAUSE_CODE (c) == OMP_CLAUSE_LASTPRIVATE
	     && OMP_CLAUSE_LASTPRIVATE_CONDITIONAL (c))
      return "it has a conditional lastprivate variable";
  return NULL;
}

/* Report that LOOP keeps its schedule, in the words TEXT and REASON.  Plain -fopt-info shows only
   what was optimized, and is to show this too.  */

static void
omp_schedule_report_kept (gomp_for *loop, const char *text, const char *reason)
{
  if (!dump_enabled_p ())
    return;
  const dump_file_info *dump
    = g->get_dumps ()->get_dump_file_info (current_pass->static_pass_number);
  dump_printf_loc (dump->alt_flags & MSG_MISSED_OPTIMIZATION
		     ? MSG_MISSED_OPTIMIZATION
		     : MSG_OPTIMIZED_LOCATIONS,
		   loop, "OpenMP loop keeps %s, as %s\n", text, reason);
}

/* Insert before GSI a call of the library's function NAME, if it has that.  */

static void
omp_schedule_call (gimple_stmt_iterator *gsi, const char *name)
{
  tree function = omp_weak_function (
    name, build_function_type_list (void_type_node, NULL_TREE));
  tree address = build_fold_addr_expr (function);
  tree call = create_artificial_label (UNKNOWN_LOCATION);
  tree done = create_artificial_label (UNKNOWN_LOCATION);
  gimple_seq seq = NULL;
  gimple_seq_add_stmt (
    &seq, gimple_build_cond (NE_EXPR, address,
			     build_zero_cst (TREE_TYPE (address)), call, done));
  gimple_seq_add_stmt (&seq, gimple_build_label (call));
  gimple_seq_add_stmt (&seq, gimple_build_call (function, 0));
  gimple_seq_add_stmt (&seq, gimple_build_label (done));
  gsi_insert_seq_before (gsi, seq, GSI_SAME_STMT);
}

/* Give LOOP the schedule of the option.  */

static void
omp_schedule_change (gomp_for *loop)
{
  bool runtime = flag_openmp_schedule == OMP_DEFAULT_RUNTIME;
  tree clause
    = omp_find_clause (gimple_omp_for_clauses (loop), OMP_CLAUSE_SCHEDULE);
  if (clause == NULL_TREE)
    {
      clause = build_omp_clause (gimple_location (loop), OMP_CLAUSE_SCHEDULE);
      OMP_CLAUSE_CHAIN (clause) = gimple_omp_for_clauses (loop);
      gimple_omp_for_set_clauses (loop, clause);
    }
  OMP_CLAUSE_SCHEDULE_KIND (clause)
    = runtime ? OMP_CLAUSE_SCHEDULE_RUNTIME : OMP_CLAUSE_SCHEDULE_HIERARCHICAL;
  /* GCC would make it static again.  Only after nowait could the program tell.  */
  if (tree order
      = omp_find_clause (gimple_omp_for_clauses (loop), OMP_CLAUSE_ORDER))
    OMP_CLAUSE_ORDER_UNCONSTRAINED (order) = 1;
  if (dump_enabled_p ())
    dump_printf_loc (MSG_OPTIMIZED_LOCATIONS, loop,
		     "OpenMP loop changed to schedule(%s)\n",
		     runtime ? "runtime" : "hierarchical");
}

/* Decide the schedule of the loop at GSI, which has NOWAIT or not and is met in STATE.  */

static void
omp_schedule_decide (gimple_stmt_iterator *gsi, bool nowait,
		     omp_nowait_state state)
{
  gomp_for *loop = as_a<gomp_for *> (gsi_stmt (*gsi));
  int kind = omp_schedule_of (loop) & OMP_CLAUSE_SCHEDULE_MASK;
  if (nowait
      && (kind == OMP_CLAUSE_SCHEDULE_AUTO
	  || kind == OMP_CLAUSE_SCHEDULE_STATIC))
    omp_schedule_call (gsi, "GOMP_NUMA_static_nowait");

  if (kind != OMP_CLAUSE_SCHEDULE_AUTO)
    omp_schedule_report_kept (loop, "its schedule", "it has a schedule clause");
  else if (const char *reason = omp_schedule_objection (loop, nowait, state))
    omp_schedule_report_kept (loop, "schedule(static)", reason);
  else
    {
      omp_schedule_change (loop);
      if (state == OMP_NOWAIT_UNKNOWN)
	omp_schedule_call (gsi, "GOMP_NUMA_follow_nowait");
    }
}

/* Note that WALK may jump to LABEL.  */

static void
omp_schedule_jump (omp_schedule_walk *walk, tree label)
{
  if (label == NULL_TREE)
    return;
  omp_nowait_state &known = walk->labels.get_or_insert (label);
  walk->labels_grew |= known < walk->state;
  known = MAX (known, walk->state);
}

/* Take WALK past the worksharing construct at GSI, which has CLAUSES.  */

static void
omp_schedule_walk_share (gimple_stmt_iterator *gsi, tree clauses,
			 omp_schedule_walk *walk)
{
  gimple *stmt = gsi_stmt (*gsi);
  bool is_loop = gimple_code (stmt) == GIMPLE_OMP_FOR;
  /* The front ends give nowait to the loop of a combined construct.  */
  bool nowait = omp_find_clause (clauses, OMP_CLAUSE_NOWAIT) && !walk->combined;
  if (is_loop && walk->changes)
    omp_schedule_decide (gsi, nowait,
			 walk->combined ? OMP_NOWAIT_NONE : walk->state);
  walk->combined = false;
  omp_schedule_walk_seq (gimple_omp_body_ptr (stmt), walk);
  if (!nowait)
    walk->state = OMP_NOWAIT_NONE;
  else if (is_loop)
    walk->state = OMP_NOWAIT_PASSED;
}

/* Take WALK past STMT, whose body is another team's or no team's.  */

static void
omp_schedule_walk_region (gimple *stmt, omp_schedule_walk *walk)
{
  omp_nowait_state outer = walk->state;
  walk->state = OMP_NOWAIT_NONE;
  walk->combined = gimple_code (stmt) == GIMPLE_OMP_PARALLEL
		   && gimple_omp_parallel_combined_p (stmt);
  omp_schedule_walk_seq (gimple_omp_body_ptr (stmt), walk);
  walk->state = outer;
  walk->combined = false;
}

/* Take WALK past STMT, which is no construct.  */

static void
omp_schedule_walk_plain (gimple *stmt, omp_schedule_walk *walk)
{
  if (gimple_call_builtin_p (stmt, BUILT_IN_GOMP_BARRIER))
    walk->state = OMP_NOWAIT_NONE;
  else if (is_gimple_call (stmt) && !gimple_call_internal_p (stmt)
	   && !gimple_call_builtin_p (stmt))
    walk->state = MAX (walk->state, OMP_NOWAIT_UNKNOWN);
  else if (glabel *label = dyn_cast<glabel *> (stmt))
    walk->state = MAX (walk->state,
		       walk->labels.get_or_insert (gimple_label_label (label)));
  else if (gcond *cond = dyn_cast<gcond *> (stmt))
    {
      omp_schedule_jump (walk, gimple_cond_true_label (cond));
      omp_schedule_jump (walk, gimple_cond_false_label (cond));
    }
  else if (gswitch *choice = dyn_cast<gswitch *> (stmt))
    for (unsigned i = 0; i < gimple_switch_num_labels (choice); i++)
      omp_schedule_jump (walk, CASE_LABEL (gimple_switch_label (choice, i)));
  else if (gimple_code (stmt) == GIMPLE_GOTO
	   && TREE_CODE (gimple_goto_dest (stmt)) == LABEL_DECL)
    {
      omp_schedule_jump (walk, gimple_goto_dest (stmt));
      walk->state = OMP_NOWAIT_NONE;
    }
}

/* The callback of walk_gimple_seq_mod, for the statement at GSI and the walk in INFO.  */

static tree
omp_schedule_walk_stmt (gimple_stmt_iterator *gsi, bool *handled,
			walk_stmt_info *info)
{
  omp_schedule_walk *walk = static_cast<omp_schedule_walk *> (info->info);
  gimple *stmt = gsi_stmt (*gsi);
  *handled = true;
  switch (gimple_code (stmt))
    {
    case GIMPLE_OMP_PARALLEL:
    case GIMPLE_OMP_TASK:
    case GIMPLE_OMP_TEAMS:
    case GIMPLE_OMP_TARGET:
      omp_schedule_walk_region (stmt, walk);
      break;
    case GIMPLE_OMP_SECTIONS:
      omp_schedule_walk_share (gsi, gimple_omp_sections_clauses (stmt), walk);
      break;
    case GIMPLE_OMP_SINGLE:
      omp_schedule_walk_share (gsi, gimple_omp_single_clauses (stmt), walk);
      break;
    case GIMPLE_OMP_FOR:
      *handled = gimple_omp_for_kind (stmt) == GF_OMP_FOR_KIND_FOR;
      if (*handled)
	omp_schedule_walk_share (gsi, gimple_omp_for_clauses (stmt), walk);
      break;
    case GIMPLE_CATCH:
      /* An exception may come from any call before.  */
      walk->state = MAX (walk->state, OMP_NOWAIT_UNKNOWN);
      *handled = false;
      break;
    default:
      omp_schedule_walk_plain (stmt, walk);
      *handled = false;
    }
  return NULL_TREE;
}

static void
omp_schedule_walk_seq (gimple_seq *seq, omp_schedule_walk *walk)
{
  walk_stmt_info info = {};
  info.info = walk;
  walk_gimple_seq_mod (seq, omp_schedule_walk_stmt, NULL, &info);
}

/* Apply -fopenmp-schedule to the current function.  */

static void
omp_apply_default_schedule ()
{
  if (!flag_openmp || flag_openmp_schedule == OMP_DEFAULT_STATIC
      || seen_error ())
    return;
  gimple_seq body = gimple_body (current_function_decl);
  omp_schedule_walk walk;
  for (bool settled = false; !walk.changes; settled = !walk.labels_grew)
    {
      walk.changes = settled;
      walk.labels_grew = false;
      walk.state = OMP_NOWAIT_UNKNOWN;
      omp_schedule_walk_seq (&body, &walk);
    }
  gimple_set_body (current_function_decl, body);
}

#endif /* GCC_OMP_DEFAULT_SCHEDULE_H */
