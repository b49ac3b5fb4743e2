/* An OMPT tool that prints a line for each event: the thread's number, the event and its arguments.
   It aborts if the inquiry functions contradict an event, unless TRACER_TRUSTS is set.  */

#include <omp-tools.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPECT(condition)                  \
  ((condition) || getenv ("TRACER_TRUSTS") \
     ? (void) 0                            \
     : (fprintf (stderr, "line %d: %s\n", __LINE__, #condition), abort ()))
#define SAY(format, ...) printf ("%d " format "\n", number, __VA_ARGS__)

static ompt_get_task_info_t get_task_info;
static ompt_get_parallel_info_t get_parallel_info;
static ompt_get_thread_data_t get_thread_data;
static ompt_get_unique_id_t get_unique_id;
static ompt_get_state_t get_state;
static __thread int number;

static const char *
end_of (ompt_scope_endpoint_t endpoint)
{
  return endpoint == ompt_scope_begin ? "begin" : "end";
}

/* Return the caller's task.  */

static ompt_data_t *
current (void)
{
  ompt_data_t *task = NULL;
  get_task_info (0, NULL, &task, NULL, NULL, NULL);
  return task;
}

static void
thread_begin (ompt_thread_t type, ompt_data_t *thread)
{
  static int threads;
  number = __atomic_add_fetch (&threads, 1, __ATOMIC_RELAXED);
  thread->value = number;
  EXPECT (get_thread_data () == thread);
  SAY ("thread begin %d", type);
}

static void
thread_end (ompt_data_t *thread)
{
  EXPECT (thread->value == (uint64_t) number);
  SAY ("thread end%s", "");
}

static void
parallel_begin (ompt_data_t *task, const ompt_frame_t *frame,
		ompt_data_t *region, unsigned requested, int flags,
		const void *caller)
{
  EXPECT (task == current () && frame->enter_frame.ptr && caller
	  && region->value == 0);
  region->value = get_unique_id ();
  SAY ("parallel begin %u %s", requested,
       flags & ompt_parallel_league ? "league" : "team");
}

static void
parallel_end (ompt_data_t *region, ompt_data_t *task, int flags,
	      const void *caller)
{
  EXPECT (region->value && task == current () && caller);
  SAY ("parallel end %s", flags & ompt_parallel_league ? "league" : "team");
}

static void
implicit_task (ompt_scope_endpoint_t endpoint, ompt_data_t *region,
	       ompt_data_t *task, unsigned size, unsigned index, int flags)
{
  EXPECT (task == current ());
  if (endpoint == ompt_scope_begin && (flags & ompt_task_implicit))
    {
      ompt_data_t *found = NULL;
      int found_size = 0;
      EXPECT (get_parallel_info (0, &found, &found_size) == 2 && found == region
	      && found_size == (int) size);
      EXPECT (region->value && get_state (NULL) == ompt_state_work_parallel);
    }
  if (endpoint == ompt_scope_begin && region && region->value == 0)
    region->value = get_unique_id ();
  if (endpoint == ompt_scope_begin)
    task->value = get_unique_id ();
  SAY ("implicit %s %d %u %u", end_of (endpoint), flags, index,
       endpoint == ompt_scope_begin ? size : 0);
}

static void
work (ompt_work_t kind, ompt_scope_endpoint_t endpoint, ompt_data_t *region,
      ompt_data_t *task, uint64_t count, const void *caller)
{
  (void) caller;
  EXPECT (region->value && task == current ());
  SAY ("work %s %d %d", end_of (endpoint),
       kind >= ompt_work_loop_static ? ompt_work_loop : kind,
       endpoint == ompt_scope_begin ? (int) count : 0);
}

static const char *
wait_of (ompt_sync_region_t kind)
{
  return kind == ompt_sync_region_taskwait    ? "taskwait"
	 : kind == ompt_sync_region_taskgroup ? "taskgroup"
					      : "barrier";
}

static void
sync_region (ompt_sync_region_t kind, ompt_scope_endpoint_t endpoint,
	     ompt_data_t *region, ompt_data_t *task, const void *caller)
{
  (void) caller;
  EXPECT (task == current () && (region || endpoint == ompt_scope_end));
  SAY ("sync %s %s", end_of (endpoint), wait_of (kind));
}

static void
sync_region_wait (ompt_sync_region_t kind, ompt_scope_endpoint_t endpoint,
		  ompt_data_t *region, ompt_data_t *task, const void *caller)
{
  (void) region, (void) task, (void) caller;
  SAY ("wait %s %s", end_of (endpoint), wait_of (kind));
}

static void
task_create (ompt_data_t *parent, const ompt_frame_t *frame, ompt_data_t *task,
	     int flags, int depends, const void *caller)
{
  EXPECT (parent == current () && task->value == 0);
  EXPECT ((flags & ompt_task_target) || (frame->enter_frame.ptr && caller));
  task->value = get_unique_id ();
  SAY ("create %#x %d", flags, depends != 0);
}

static void
task_schedule (ompt_data_t *prior, ompt_task_status_t status, ompt_data_t *next)
{
  EXPECT (prior->value && (next == NULL || next == current ()));
  SAY ("schedule %d", status);
}

static void
dependences (ompt_data_t *task, const ompt_dependence_t *list, int count)
{
  EXPECT (task->value);
  for (int i = 0; i < count; i++)
    SAY ("depends %d", list[i].dependence_type == ompt_dependence_type_out
			 ? ompt_dependence_type_inout
			 : list[i].dependence_type);
}

static void
task_dependence (ompt_data_t *source, ompt_data_t *sink)
{
  SAY ("follows %d", (int) (sink->value - source->value));
}

/* Older releases of LLVM's library do not tell a test from a wait.  */

static int
plain (ompt_mutex_t kind)
{
  return kind
	 - (kind == ompt_mutex_test_lock || kind == ompt_mutex_test_nest_lock);
}

#define ASKING(name)                                                 \
  static void name (ompt_mutex_t kind, unsigned hint, unsigned type, \
		    ompt_wait_id_t id, const void *caller)           \
  {                                                                  \
    EXPECT (type != ompt_mutex_impl_none && id && caller);           \
    SAY (#name " %d %u", plain (kind), hint);                        \
  }
#define TELLING(name)                                                         \
  static void name (ompt_mutex_t kind, ompt_wait_id_t id, const void *caller) \
  {                                                                           \
    EXPECT (id &&caller);                                                     \
    SAY (#name " %d", plain (kind));                                          \
  }

ASKING (lock_init)
ASKING (mutex_acquire)
TELLING (lock_destroy)
TELLING (mutex_acquired)
TELLING (mutex_released)

static void
nest_lock (ompt_scope_endpoint_t endpoint, ompt_wait_id_t id,
	   const void *caller)
{
  EXPECT (id && caller);
  SAY ("nest %s", end_of (endpoint));
}

static void
cancel (ompt_data_t *task, int flags, const void *caller)
{
  (void) caller;
  EXPECT (task == current ());
  SAY ("cancel %#x", flags);
}

static int
control_tool (uint64_t command, uint64_t modifier, void *argument,
	      const void *caller)
{
  (void) argument, (void) caller;
  return (int) (command + modifier);
}

static int
initialize (ompt_function_lookup_t lookup, int device, ompt_data_t *tool)
{
  (void) device;
#define FIND(name) name = (ompt_##name##_t) lookup ("ompt_" #name)
  ompt_set_callback_t FIND (set_callback);
  FIND (get_task_info);
  FIND (get_parallel_info);
  FIND (get_thread_data);
  FIND (get_unique_id);
  FIND (get_state);
#define SET(name)          \
  SAY ("set " #name " %d", \
       set_callback (ompt_callback_##name, (ompt_callback_t) (name)))
  SET (thread_begin);
  SET (thread_end);
  SET (parallel_begin);
  SET (parallel_end);
  SET (implicit_task);
  SET (work);
  SET (sync_region);
  SET (sync_region_wait);
  SET (task_create);
  SET (task_schedule);
  SET (dependences);
  SET (task_dependence);
  SET (lock_init);
  SET (lock_destroy);
  SET (mutex_acquire);
  SET (mutex_acquired);
  SET (mutex_released);
  SET (nest_lock);
  SET (cancel);
  SET (control_tool);
  SAY ("set flush %d", set_callback (ompt_callback_flush, NULL));
  tool->value++;
  return getenv ("TRACER_REFUSES") == NULL;
}

static void
finalize (ompt_data_t *tool)
{
  SAY ("finalize %d", (int) tool->value);
}

ompt_start_tool_result_t *
ompt_start_tool (unsigned version, const char *runtime)
{
  static ompt_start_tool_result_t tool = { initialize, finalize, { 6 } };
  (void) runtime;
  EXPECT (version == 201811);
  return &tool;
}
