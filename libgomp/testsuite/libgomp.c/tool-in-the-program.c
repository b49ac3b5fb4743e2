/* A tool that the program defines is started, can ask where it is, and hears of dependences,
   cancellation and teams.  */
/* { dg-do run } */
/* { dg-set-target-env-var OMP_CANCELLATION "true" } */
/* { dg-additional-options "-rdynamic" } */

#include "numa-test.h"
#include <omp-tools.h>
#include <pthread.h>
#include <signal.h>

static ompt_function_lookup_t lookup;
#define CALL(name, ...) ((ompt_##name##_t) lookup ("ompt_" #name)) (__VA_ARGS__)

static int threads, edges, leagues, initial_tasks, cancel_flags, finalized,
  sampled = -1;
static ompt_wait_id_t sampled_id;

static void
thread_begin (ompt_thread_t type, ompt_data_t *data)
{
  ADD (threads, 1);
}

static void
thread_end (ompt_data_t *data)
{
  ADD (threads, -1);
}

static void
parallel_begin (ompt_data_t *task, const ompt_frame_t *frame,
		ompt_data_t *region, unsigned requested, int flags,
		const void *caller)
{
  region->value = requested;
  ADD (leagues, (flags & ompt_parallel_league) != 0);
}

static void
implicit_task (ompt_scope_endpoint_t endpoint, ompt_data_t *region,
	       ompt_data_t *task, unsigned size, unsigned index, int flags)
{
  ADD (initial_tasks,
       endpoint == ompt_scope_begin && (flags & ompt_task_initial));
}

static void
task_dependence (ompt_data_t *source, ompt_data_t *sink)
{
  ADD (edges, 1);
}

static void
cancel (ompt_data_t *task, int flags, const void *caller)
{
  __atomic_or_fetch (&cancel_flags, flags, __ATOMIC_RELAXED);
}

static int
control_tool (uint64_t command, uint64_t modifier, void *argument,
	      const void *caller)
{
  return command == omp_control_tool_flush && argument == &edges
	   ? (int) modifier
	   : omp_control_tool_ignored;
}

static int
initialize (ompt_function_lookup_t given, int device, ompt_data_t *data)
{
  lookup = given;
  /* A tool may use OpenMP as it starts.  */
#pragma omp critical
  CHECK (device == omp_get_initial_device ());
#define SET(name)                                                            \
  CHECK (CALL (set_callback, ompt_callback_##name, (ompt_callback_t) (name)) \
	 == ompt_set_always)
  SET (thread_begin);
  SET (thread_end);
  SET (parallel_begin);
  SET (implicit_task);
  SET (task_dependence);
  SET (cancel);
  return 1;
}

static void
finalize (ompt_data_t *data)
{
  CHECK (threads == 0 && finalized++ == 0);
}

ompt_start_tool_result_t *
ompt_start_tool (unsigned version, const char *runtime)
{
  static ompt_start_tool_result_t tool = { initialize, finalize };
  return &tool;
}

static void
check_callbacks (void)
{
  ompt_callback_t found = NULL;
  CHECK (omp_control_tool (omp_control_tool_flush, 0, NULL)
	 == omp_control_tool_nocallback);
  SET (control_tool);
  CHECK (omp_control_tool (omp_control_tool_flush, 77, &edges) == 77);
  CHECK (CALL (get_callback, ompt_callback_cancel, &found)
	 && found == (ompt_callback_t) cancel);
  CHECK (!CALL (get_callback, ompt_callback_work, &found));
  CHECK (CALL (set_callback, ompt_callback_work, NULL) == ompt_set_sometimes);
  CHECK (CALL (set_callback, ompt_callback_master, NULL) == ompt_set_never);
  CHECK (CALL (set_callback, (ompt_callbacks_t) 63, NULL) == ompt_set_error);
  CHECK (lookup ("ompt_no_such_thing") == NULL);

  int count = 0, impl = ompt_mutex_impl_none;
  const char *name;
  for (int state = ompt_state_undefined;
       CALL (enumerate_states, state, &state, &name);)
    count += strcmp (name, "ompt_state_wait_lock") == 0
	     && state == ompt_state_wait_lock;
  CHECK (count == 1 && CALL (enumerate_mutex_impls, impl, &impl, &name)
	 && strcmp (name, "futex") == 0);
  CHECK (CALL (get_num_procs) == omp_get_num_procs ()
	 && CALL (get_proc_id) >= 0);
}

static void
check_ancestors (void)
{
  ompt_data_t *region;
  ompt_frame_t *own, *outer;
  int flags, size, thread;
  CHECK (CALL (get_state, NULL) == ompt_state_work_parallel);
  CHECK (CALL (get_task_info, 0, &flags, NULL, &own, &region, &thread) == 2);
  CHECK (flags == (ompt_task_explicit | ompt_task_undeferred)
	 && region->value == 3 && thread == omp_get_thread_num ());
  CHECK (CALL (get_task_info, 1, &flags, NULL, &outer, NULL, NULL) == 2
	 && flags == ompt_task_implicit);
  /* The program's frames lie between those of the library.  */
  CHECK (own->enter_frame.ptr == NULL
	 && (char *) &flags < (char *) own->exit_frame.ptr
	 && own->exit_frame.ptr < outer->enter_frame.ptr
	 && outer->exit_frame.ptr);
  CHECK (CALL (get_task_info, 2, &flags, NULL, NULL, NULL, NULL) == 2
	 && flags == ompt_task_initial);
  CHECK (CALL (get_task_info, 3, NULL, NULL, NULL, NULL, NULL) == 0);
  CHECK (CALL (get_parallel_info, 0, NULL, &size) == 2 && size == 3);
  CHECK (CALL (get_parallel_info, 1, NULL, &size) == 2 && size == 1);
  CHECK (CALL (get_parallel_info, 2, NULL, NULL) == 0);
}

static void
sample (int signal)
{
  STORE (sampled, CALL (get_state, &sampled_id));
}

/* A profiler's signal finds a thread waiting for a lock, and then idle.  */

static void
check_samples (void)
{
  omp_lock_t lock;
  pthread_t other;
  signal (SIGUSR1, sample);
  omp_init_lock (&lock);
#pragma omp parallel num_threads(2)
  {
    if (omp_get_thread_num () == 0)
      omp_set_lock (&lock);
    else
      other = pthread_self ();
#pragma omp barrier
    if (omp_get_thread_num () == 1)
      omp_set_lock (&lock);
    else
      {
	AWAIT (LOAD (sampled) == ompt_state_wait_lock
	       || pthread_kill (other, SIGUSR1));
	CHECK (sampled_id == (uintptr_t) &lock);
      }
    omp_unset_lock (&lock);
  }
  AWAIT (LOAD (sampled) == ompt_state_idle || pthread_kill (other, SIGUSR1));
  CHECK (CALL (get_state, NULL) == ompt_state_work_serial);
}

static void
check_tasks (void)
{
  int x = 0, made = 0;
#pragma omp parallel num_threads(2)
#pragma omp single
#pragma omp taskgroup
  {
#pragma omp task depend(out : x)
    AWAIT (LOAD (made));
    for (int i = 0; i < 2; i++)
#pragma omp task depend(in : x)
      ADD (x, 1);
#pragma omp task depend(inout : x)
    {
#pragma omp cancel taskgroup
    }
#pragma omp task depend(in : x)
    ADD (x, 100);
    STORE (made, 1);
  }
  CHECK (x == 2 && edges == 5);
  CHECK (cancel_flags
	 == (ompt_cancel_taskgroup | ompt_cancel_activated
	     | ompt_cancel_discarded_task));
}

static void *
run_a_region (void *unused)
{
#pragma omp parallel num_threads(4)
  sched_yield ();
  return NULL;
}

int
main (void)
{
  check_callbacks ();
#pragma omp parallel num_threads(3)
#pragma omp task if (0)
  check_ancestors ();
  check_samples ();
  check_tasks ();
#pragma omp teams num_teams(4)
  sched_yield ();
  CHECK (leagues == 1 && initial_tasks == 5 && threads > 0);

  pthread_t other;
  int before = LOAD (threads);
  CHECK (pthread_create (&other, NULL, run_a_region, NULL) == 0
	 && pthread_join (other, NULL) == 0);
  AWAIT (LOAD (threads) <= before);
#pragma omp taskgroup
  CALL (finalize_tool);
  CHECK (finalized == 1);
#pragma omp parallel num_threads(2)
  CHECK (omp_control_tool (omp_control_tool_flush, 0, NULL)
	 == omp_control_tool_notool);
  CHECK (threads == 0);
  return 0;
}
