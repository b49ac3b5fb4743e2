/* The switch for sanitizers, shadow stacks and other processors.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Here a place is a struct place in the frame that left.  Where we have no jump, or the
   processor keeps a shadow stack, the C library's ucontext does the work.  That makes a
   system call for the signal mask.  */

#define _GNU_SOURCE
#include "context/switch.h"
#include "events/sanitizer.h"
#include <ucontext.h>

/* These functions return on another fiber than they were called on.  */
#define UNWATCHED __attribute__ ((no_sanitize_thread, no_sanitize_address))
#define WEAK __attribute__ ((weak))

/* NOLINTBEGIN(bugprone-reserved-identifier) */
extern void __sanitizer_start_switch_fiber (void **, const void *, size_t) WEAK;
extern void __sanitizer_finish_switch_fiber (void *, const void **,
					     size_t *) WEAK;
extern void __asan_handle_no_return (void) WEAK;
extern void *__tsan_get_current_fiber (void) WEAK;
extern void *__tsan_create_fiber (unsigned) WEAK;
extern void __tsan_destroy_fiber (void *) WEAK;
extern void __tsan_switch_to_fiber (void *, unsigned) WEAK;
/* NOLINTEND(bugprone-reserved-identifier) */

struct place
{
  const struct gomp_stack *stack;
  void *fiber, *jump;
  /* Set by whoever resumes it.  */
  struct gomp_carrier *carrier;
  ucontext_t context;
};

bool gomp_switches_slowly;
static bool uses_ucontext;

static bool
has_shadow_stack (void)
{
  uint64_t state = 0;
#if defined __x86_64__
  /* RDSSPQ, which does nothing without one.  */
  __asm__ volatile(".byte 0xf3, 0x48, 0x0f, 0x1e, 0xc8" : "+a"(state));
#elif defined __aarch64__
  /* CHKFEAT, which clears the bit if the guarded control stack is on.  */
  __asm__ volatile("mov x16, 1\n\thint 40\n\teor %0, x16, 1"
		   : "=r"(state)
		   :
		   : "x16");
#endif
  return state != 0;
}

void
gomp_choose_switch (void)
{
  uses_ucontext = !GOMP_HAS_JUMP || has_shadow_stack ();
  gomp_switches_slowly
    = uses_ucontext || __sanitizer_start_switch_fiber || __tsan_switch_to_fiber;
}

/* Tell the sanitizers that CARRIER has arrived where it had stored FAKE_STACK.  */

static UNWATCHED void
announce_arrival (struct gomp_carrier *carrier, void *fake_stack)
{
  /* Its first switch is from its own stack.  */
  bool first = carrier->own_size == 0;
  if (__sanitizer_finish_switch_fiber)
    __sanitizer_finish_switch_fiber (fake_stack,
				     first ? &carrier->own_bottom : NULL,
				     first ? &carrier->own_size : NULL);
  if (carrier->ended_fiber)
    __tsan_destroy_fiber (carrier->ended_fiber);
  carrier->ended_fiber = NULL;
}

/* Tell them that CARRIER leaves for STACK and FIBER.  FAKE_STACK is null if what it
   leaves has ended.  */

static UNWATCHED void
announce_departure (struct gomp_carrier *carrier, void **fake_stack,
		    const struct gomp_stack *stack, void *fiber)
{
  if (fake_stack == NULL && __asan_handle_no_return)
    __asan_handle_no_return ();
  if (__sanitizer_start_switch_fiber)
    __sanitizer_start_switch_fiber (
      fake_stack, stack ? stack->bottom : carrier->own_bottom,
      stack ? gomp_stack_bytes (stack) : carrier->own_size);
  if (fiber == NULL || __tsan_get_current_fiber == NULL)
    return;
  if (fake_stack == NULL)
    carrier->ended_fiber = __tsan_get_current_fiber ();
  __tsan_switch_to_fiber (fiber, 0);
}

static UNWATCHED struct gomp_landing
enter (void *data)
{
  struct gomp_launch *launch = data;
  announce_arrival (launch->carrier, NULL);
  gomp_comes_after (launch->stack);
  struct gomp_landing landing = gomp_context_enter (launch);
  gomp_switch_slowly (landing.value, NULL, landing.place, NULL);
  __builtin_unreachable ();
}

/* Do as enter does, for the launch whose address has the halves HIGH and LOW.  */

static UNWATCHED void
enter_by_halves (unsigned high, unsigned low)
{
  enter ((void *) (uintptr_t) ((uint64_t) high << 32 | low));
}

/* Leave FROM, and carry out LAUNCH by ucontext.  */

static UNWATCHED __attribute__ ((noinline)) void
launch_by_ucontext (struct place *from, const struct gomp_launch *launch)
{
  ucontext_t new;
  uint64_t address = (uintptr_t) launch;
  getcontext (&new);
  new.uc_link = NULL;
  new.uc_stack = (stack_t){ .ss_sp = launch->stack->bottom,
			    .ss_size = gomp_stack_bytes (launch->stack) };
  makecontext (&new, (void (*) (void)) enter_by_halves, 2,
	       (unsigned) (address >> 32), (unsigned) address);
  swapcontext (&from->context, &new);
}

UNWATCHED struct gomp_carrier *
gomp_switch_slowly (struct gomp_carrier *carrier, void **here, void *place,
		    const struct gomp_launch *launch)
{
  struct place from, *to = place;
  void *fake_stack = NULL;

  from.stack = carrier->stack;
  /* A tool such as Archer keeps its own state in the sanitizer's, across a switch of tasks.  Those
     stay on their thread, so without fibers only the stacks in reports suffer.  */
  from.fiber
    = __tsan_get_current_fiber && (carrier->cpu || !gomp_events.may_have_tool)
	? __tsan_get_current_fiber ()
	: NULL;
  from.carrier = carrier;
  if (here)
    *here = &from;
  else if (from.stack)
    gomp_comes_before (from.stack);
  if (launch)
    announce_departure (carrier, &fake_stack, launch->stack,
			from.fiber ? __tsan_create_fiber (0) : NULL);
  else
    {
      to->carrier = carrier;
      announce_departure (carrier, here ? &fake_stack : NULL, to->stack,
			  to->fiber);
    }

  if (uses_ucontext && launch)
    launch_by_ucontext (&from, launch);
  else if (uses_ucontext)
    swapcontext (&from.context, &to->context);
#if GOMP_HAS_JUMP
  else if (launch)
    gomp_jump_to_new (&from.jump, launch->stack, enter, (void *) launch);
  else
    gomp_jump (&from.jump, to->jump, NULL);
#endif
  announce_arrival (from.carrier, fake_stack);
  return from.carrier;
}
