/* The life of an OMPT tool.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A tool's own constructors may run after ours.  So as the library loads it only sees whether there
   may be one, and the first construct starts it.  */

#define _GNU_SOURCE
#include "tooling/tool.h"
#include "support/variable.h"
#include "tooling/constructs.h"
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#pragma weak ompt_start_tool

enum
{
  /* That of OpenMP 5.0.  */
  OPENMP_VERSION = 201811,
  /* How long finalization waits for the workers of other threads.  */
  NAP_US = 1000,
  NAPS = 200,
  /* More regions than constructors are likely to run.  */
  RENEWALS = 64
};

ompt_callback_t gomp_tool_callbacks[GOMP_TOOL_EVENTS];
bool gomp_tool_listens;

static const char *const switches[] = { "disabled", "enabled", NULL };
static bool enabled;
static const char *libraries;
static ompt_start_tool_result_t *active;

static ompt_start_tool_result_t *
ask (__typeof (ompt_start_tool) *start)
{
  return start (OPENMP_VERSION, "numa-gcc libgomp");
}

/* Return the tool in the library PATH, or NULL.  */

static ompt_start_tool_result_t *
try_library (const char *path)
{
  void *library = dlopen (path, RTLD_LAZY);
  if (library == NULL)
    {
      gomp_error ("OMP_TOOL_LIBRARIES: %s", dlerror ());
      return NULL;
    }
  __typeof (ompt_start_tool) *start = dlsym (library, "ompt_start_tool");
  if (start == NULL)
    gomp_error ("OMP_TOOL_LIBRARIES: %s has no function ompt_start_tool", path);
  ompt_start_tool_result_t *tool = start ? ask (start) : NULL;
  if (tool == NULL)
    dlclose (library);
  return tool;
}

static ompt_start_tool_result_t *
find_tool (void)
{
  ompt_start_tool_result_t *tool
    = ompt_start_tool ? ask (ompt_start_tool) : NULL;
  for (const char *rest = libraries ?: ""; tool == NULL && *rest;
       rest += *rest == ':')
    {
      char path[PATH_MAX];
      int length = (int) gomp_trim (&rest, ":");
      snprintf (path, sizeof path, "%.*s", length, rest);
      rest = strchrnul (rest, ':');
      if (length > 0)
	tool = try_library (path);
    }
  return tool;
}

/* Have the hooks called if there may be a TOOL, or for the sanitizer.  They are turned off only before
   the first construct has begun, and a thread that has yet to see that waits in gomp_start_tool.  */

static void
use_hooks (bool tool)
{
  bool tools = tool || gomp_events.annotates;
  __atomic_store_n (&gomp_events.tools, tools, __ATOMIC_RELAXED);
  __atomic_store_n (&gomp_events.watched, tools || gomp_events.any,
		    __ATOMIC_RELAXED);
  __atomic_store_n (&gomp_events.slow_tasks,
		    tools || gomp_events.any || gomp_cancel_var,
		    __ATOMIC_RELAXED);
}

void
gomp_finalize_tool (void)
{
  ompt_start_tool_result_t *tool
    = __atomic_exchange_n (&active, NULL, __ATOMIC_ACQ_REL);
  if (tool == NULL)
    return;
  /* The workers announce their own ends.  Those of a thread that has exited are on their way.  */
  if (omp_pause_resource (omp_pause_soft, omp_get_initial_device ()) == 0)
    {
      for (int naps = 0; naps < NAPS && gomp_told_workers () > 0; naps++)
	usleep (NAP_US);
      gomp_told_end_thread ();
    }
  __atomic_store_n (&gomp_tool_listens, false, __ATOMIC_RELAXED);
  if (tool->finalize)
    tool->finalize (&tool->tool_data);
}

void
gomp_renew_finalization (void)
{
  static uint64_t calls;
  if (__atomic_load_n (&calls, __ATOMIC_RELAXED) >= RENEWALS
      || !__atomic_load_n (&active, __ATOMIC_RELAXED))
    return;
  uint64_t count = __atomic_add_fetch (&calls, 1, __ATOMIC_RELAXED);
  if ((count & (count - 1)) == 0)
    atexit (gomp_finalize_tool);
}

void
gomp_start_tool (void)
{
  /* The tool may use OpenMP as it starts.  */
  static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
  static bool begun, done;
  if (!enabled || __atomic_load_n (&done, __ATOMIC_ACQUIRE))
    return;

  pthread_mutex_lock (&lock);
  if (!begun)
    {
      begun = true;
      ompt_start_tool_result_t *tool = find_tool ();
      if (tool && tool->initialize
	  && tool->initialize (gomp_tool_lookup, omp_get_initial_device (),
			       &tool->tool_data))
	{
	  __atomic_store_n (&active, tool, __ATOMIC_RELEASE);
	  __atomic_store_n (&gomp_tool_listens, true, __ATOMIC_RELEASE);
	  gomp_renew_finalization ();
	  gomp_told_catch_up ();
	}
      else
	use_hooks (false);
      __atomic_store_n (&done, true, __ATOMIC_RELEASE);
    }
  pthread_mutex_unlock (&lock);
}

void
gomp_tools_read_environment (void)
{
  gomp_find_sanitizer ();
  enabled = gomp_variable_choice ("OMP_TOOL", switches, true);
  /* A set-uid program must not load what its user names.  */
  libraries = secure_getenv ("OMP_TOOL_LIBRARIES")
		? gomp_variable ("OMP_TOOL_LIBRARIES")
		: NULL;
  gomp_events.may_have_tool = enabled && (ompt_start_tool || libraries);
  use_hooks (gomp_events.may_have_tool);
  gomp_tools = &gomp_told_hooks;
  if (gomp_events.tools)
    gomp_told_prepare ();
}

void
gomp_tools_display_environment (void)
{
  gomp_variable_display ("OMP_TOOL", switches[enabled]);
  fprintf (stderr, GOMP_DISPLAY_PREFIX "OMP_TOOL_LIBRARIES = '%s'\n",
	   libraries ?: "");
}

int
omp_control_tool (int command, int modifier, void *argument)
{
  if (!gomp_has_tools ())
    return omp_control_tool_notool;
  gomp_tools->called (GOMP_THIS_CALL);
  ompt_callback_control_tool_t callback
    = (ompt_callback_control_tool_t) gomp_tool_callback (
      ompt_callback_control_tool);
  int result = __atomic_load_n (&active, __ATOMIC_ACQUIRE)
		 ? omp_control_tool_nocallback
		 : omp_control_tool_notool;
  if (callback)
    result
      = callback (command, modifier, argument, __builtin_return_address (0));
  gomp_tools->returning ();
  return result;
}

extern int32_t omp_control_tool_ (const int32_t *, const int32_t *);

int32_t
omp_control_tool_ (const int32_t *command, const int32_t *modifier)
{
  return omp_control_tool (*command, *modifier, NULL);
}
