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

/* What no thread's modes are.  */
#define GOMP_NO_FLOAT_MODES UINT64_MAX

#if defined __x86_64__

enum
{
  GOMP_MXCSR_FLAGS = 0x3f,
  /* The flags in the x87's status word, and their masks in its control word.  */
  GOMP_X87_FLAGS = 0x3f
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
  uint16_t x87 = modes >> 32, status;
  /* The x87 would trap at once on an old flag that is no longer masked.  */
  __asm__ volatile("fnstsw %0" : "=m"(status));
  if (status & ~x87 & GOMP_X87_FLAGS)
    __asm__ volatile("fnclex");
  __asm__ volatile("fldcw %0" : : "m"(x87));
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

#include <sys/prctl.h>

enum
{
  GOMP_FPSCR_TRAPS = 0xf8
};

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
  if (!(modes & GOMP_FPSCR_TRAPS))
    __asm__ volatile("mtfsf 3, %0" : : "d"(status.value));
  else
    {
      /* An old flag would trap at once.  No trap is taken until the kernel allows it.  */
      __asm__ volatile("mtfsf 255, %0" : : "d"(status.value));
      prctl (PR_SET_FPEXC, PR_FP_EXC_PRECISE);
    }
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
