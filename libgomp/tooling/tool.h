/* The life of an OMPT tool.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOOLING_TOOL_H
#define GOMP_TOOLING_TOOL_H 1

#include "events/tools.h"

enum
{
  GOMP_TOOL_EVENTS = ompt_callback_error + 1
};

#pragma GCC visibility push(hidden)

/* What the tool has registered, and whether it is between its start and its end.  */
extern bool gomp_tool_listens;
extern ompt_callback_t gomp_tool_callbacks[GOMP_TOOL_EVENTS];

/* See whether there may be a tool or a sanitizer, and print the variables for OMP_DISPLAY_ENV.  */
extern void gomp_tools_read_environment (void);
extern void gomp_tools_display_environment (void);

/* Find and start the tool, unless that has been done.  */
extern void gomp_start_tool (void);

/* End it, if it is active.  */
extern void gomp_finalize_tool (void);

/* See that it is ended at exit, before its static objects are.  A handler that is registered before main
   runs after those, so this is called again as regions begin.  */
extern void gomp_renew_finalization (void);

/* In inquiry.c: return the entry point NAME, or NULL.  */
extern ompt_interface_fn_t gomp_tool_lookup (const char *name);

#pragma GCC visibility pop

static inline ompt_callback_t
gomp_tool_callback (ompt_callbacks_t event)
{
  return __atomic_load_n (&gomp_tool_listens, __ATOMIC_ACQUIRE)
	   ? __atomic_load_n (&gomp_tool_callbacks[event], __ATOMIC_ACQUIRE)
	   : NULL;
}

/* Give the other arguments to the tool's callback for EVENT, which has the signature of TYPE.  */
#define GOMP_CALL_BACK(EVENT, TYPE, ...)                                      \
  do                                                                          \
    {                                                                         \
      ompt_callback_t callback_ = gomp_tool_callback (ompt_callback_##EVENT); \
      if (callback_)                                                          \
	((ompt_callback_##TYPE##_t) callback_) (__VA_ARGS__);                 \
    }                                                                         \
  while (0)

#endif /* GOMP_TOOLING_TOOL_H */
