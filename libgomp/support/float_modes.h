/* A thread's floating-point modes.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The modes are the direction of rounding, flushing to zero and the exceptions that
   trap.  The flags of exceptions that have happened are not among them.  <fenv.h> has
   the same, but in libm and at ten times the cost.  */

#ifndef GOMP_SUPPORT_FLOAT_MODES_H
#define GOMP_SUPPORT_FLOAT_MODES_H 1

#include <stdint.h>

typedef uint64_t gomp_float_modes_t;

#if defined __x86_64__

enum
{
  GOMP_MXCSR_FLAGS = 0x3f
};

static inline gomp_float_modes_t
gomp_float_modes (void)
{
  uint16_t x87;
  __asm__ volatile("fnstcw %0" : "=m"(x87));
  return (uint64_t) x87 << 32 | (__builtin_ia32_stmxcsr () & ~GOMP_MXCSR_FLAGS);
}

static inline void
gomp_set_float_modes (gomp_float_modes_t modes)
{
  uint16_t x87 = modes >> 32;
  /* The x87 would trap at once on an old flag.  */
  __asm__ volatile("fnclex\n\tfldcw %0" : : "m"(x87));
  __builtin_ia32_ldmxcsr ((uint32_t) modes
			  | (__builtin_ia32_stmxcsr () & GOMP_MXCSR_FLAGS));
}

#elif defined __aarch64__

static inline gomp_float_modes_t
gomp_float_modes (void)
{
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  return control;
}

static inline void
gomp_set_float_modes (gomp_float_modes_t modes)
{
  __asm__ volatile("msr fpcr, %0" : : "r"(modes));
}

#elif defined __powerpc64__

union gomp_fpscr
{
  double value;
  uint64_t bits;
};

/* The modes are the last two of the register's eight fields.  */

static inline gomp_float_modes_t
gomp_float_modes (void)
{
  union gomp_fpscr status;
  __asm__ volatile("mffs %0" : "=d"(status.value));
  return status.bits & 0xff;
}

static inline void
gomp_set_float_modes (gomp_float_modes_t modes)
{
  union gomp_fpscr status = { .bits = modes };
  __asm__ volatile("mtfsf 3, %0" : : "d"(status.value));
}

#else

static inline gomp_float_modes_t
gomp_float_modes (void)
{
  return 0;
}

static inline void
gomp_set_float_modes (gomp_float_modes_t modes)
{
  (void) modes;
}

#endif

#endif /* GOMP_SUPPORT_FLOAT_MODES_H */
