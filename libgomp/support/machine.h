/* What the processor offers: cache lines, a pause and a cheap clock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SUPPORT_MACHINE_H
#define GOMP_SUPPORT_MACHINE_H 1

#include <stdint.h>
#include <time.h>

/* The distance that keeps two writers apart.  x86 fetches its 64-byte lines in
   pairs, and POWER and some Arm cores have 128-byte lines.  */
#define GOMP_CACHE_LINE 128
#define GOMP_OWN_LINE __attribute__ ((aligned (GOMP_CACHE_LINE)))

#define gomp_likely(x) __builtin_expect (!!(x), 1)
#define gomp_unlikely(x) __builtin_expect (!!(x), 0)

static inline uint64_t
gomp_min (uint64_t a, uint64_t b)
{
  return a < b ? a : b;
}

static inline uint64_t
gomp_max (uint64_t a, uint64_t b)
{
  return a > b ? a : b;
}

/* Return a hash of VALUE whose high bits are good, also for values that are a
   power of two apart.  No two values have the same.  */

static inline uint64_t
gomp_hash (uint64_t value)
{
  const uint64_t golden_ratio = UINT64_C (0x9e3779b97f4a7c15);
  uint64_t hash = value * golden_ratio;
  return (hash ^ hash >> 32) * golden_ratio;
}

static inline uint64_t
gomp_hash_address (const void *address)
{
  return gomp_hash ((uintptr_t) address);
}

/* Fences.  ThreadSanitizer does not follow them and warns of each; that is
   harmless here, as none of ours passes data from thread to thread.  */

#pragma GCC diagnostic push
#ifdef __SANITIZE_THREAD__
#pragma GCC diagnostic ignored "-Wtsan"
#endif

static inline void
gomp_full_fence (void)
{
  __atomic_thread_fence (__ATOMIC_SEQ_CST);
}

static inline void
gomp_release_fence (void)
{
  __atomic_thread_fence (__ATOMIC_RELEASE);
}

#pragma GCC diagnostic pop

/* Store VALUE in *PLACE, sequentially consistently.  Use this and never such a store:
   on x86, QEMU lets aarch64's LDAR overtake an earlier STLR.  x86 swaps in any case.  */

#define gomp_store_fenced(place, value) \
  ((void) __atomic_exchange_n (place, value, __ATOMIC_SEQ_CST))

/* Tell the processor that the caller is spinning.  */

static inline void
gomp_pause (void)
{
#if defined __x86_64__
  __builtin_ia32_pause ();
#elif defined __aarch64__
  /* Unlike YIELD, this takes time on cores without SMT.  */
  __asm__ volatile("isb");
#elif defined __powerpc64__
  /* Lower the hardware thread's priority, and restore it.  */
  __asm__ volatile("or 1,1,1\n\tor 2,2,2");
#endif
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
}

/* Return a time in roughly nanoseconds, without a system call.  Its rate may
   be off by half and it may step when a thread moves, so it serves to tune
   and never to decide what is correct.  */

static inline int64_t
gomp_rough_clock (void)
{
#if defined __x86_64__
  /* Time-stamp counters run at 2 to 4 GHz.  */
  return (int64_t) (__builtin_ia32_rdtsc () / 8 * 3);
#elif defined __aarch64__
  uint64_t ticks, frequency;
  __asm__ volatile("mrs %0, cntvct_el0" : "=r"(ticks));
  __asm__("mrs %0, cntfrq_el0" : "=r"(frequency));
  return (int64_t) (ticks
		    * (1000000000 / gomp_min (frequency | 1, 1000000000)));
#elif defined __powerpc64__
  /* The time base runs at 512 MHz.  */
  return (int64_t) (__builtin_ppc_get_timebase () * 2);
#else
  struct timespec now;
  clock_gettime (CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C (1000000000) + now.tv_nsec;
#endif
}

#endif /* GOMP_SUPPORT_MACHINE_H */
