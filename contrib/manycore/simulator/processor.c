/* Executing a thread's instructions, and what they cost.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Each thread has a Unicorn engine.  Hooks note the lines that a block of code
   touches, and charge for the block when the next one starts.  */

#include "simulator.h"
#include <err.h>
#include <string.h>

/* About two instructions a cycle at 3 GHz.  */
#define BYTE_NS 0.04
/* PAUSE, RDTSC, and the rate of the counter that it reads.  Estimates.  */
#define PAUSE_NS 20
#define COUNTER_NS 10
#define COUNTER_GHZ 2.67

#define PAUSE "\xf3\x90"
#define RDTSC "\x0f\x31"

enum
{
  /* The length of each of those.  */
  OPCODE_BYTES = 2,
  /* Many times what the C library and an OpenMP library have together.  */
  MAX_COUNTER_READS = 1024,
  /* Without this bit, FXSAVE skips the vector registers.  */
  CR4_OSFXSR = 1 << 9,
  /* What the ABI gives a new process.  */
  INITIAL_MXCSR = 0x1f80,
  INITIAL_FPCW = 0x37f
};

/* The addresses of the bytes that look like RDTSC.  */
static uint64_t counter_reads[MAX_COUNTER_READS];
static int ncounter_reads;

/* Return whether the bytes at ADDRESS are OPCODE.  */

static bool
is_opcode (uint64_t address, const char *opcode)
{
  return memcmp ((const void *) address, opcode, OPCODE_BYTES) == 0;
}

/* THREAD starts the block of SIZE bytes at ADDRESS.  */

static void
on_block (uc_engine *engine, uint64_t address, uint32_t size, void *thread)
{
  (void) engine;
  struct thread *self = thread;
  noise_disturb (self);
  charge_touches (self);
  self->now += self->block_size * BYTE_NS;
  /* PAUSE always ends its block.  */
  if (self->block_size >= OPCODE_BYTES
      && is_opcode (self->block + self->block_size - OPCODE_BYTES, PAUSE))
    {
      self->now = later (self->now, self->loads_done) + PAUSE_NS;
      self->nloads = 0;
    }
  self->block = address;
  self->block_size = size;
  thread_give_way (self);
}

/* THREAD makes an access of TYPE at ADDRESS.  */

static void
on_access (uc_engine *engine, uc_mem_type type, uint64_t address, int size,
	   int64_t value, void *thread)
{
  (void) engine, (void) size, (void) value;
  struct thread *self = thread;
  /* Unicorn is about to report the fault.  */
  if (!in_arena (address, 1))
    return;
  if (self->ntouches == MAX_TOUCHES)
    charge_touches (self);

  uint64_t line = address >> machine.line_shift;
  int i = 0;
  while (i < self->ntouches && self->touches[i].line != line)
    i++;
  if (i == self->ntouches)
    self->touches[self->ntouches++] = (struct touch){ .line = line };
  if (type == UC_MEM_WRITE)
    self->touches[i].written = true;
  else if (!self->touches[i].written)
    self->touches[i].read = true;
}

/* THREAD is at ADDRESS, which may hold RDTSC or the instruction after it.
   There, put virtual time in place of the host's.  */

static void
on_counter (uc_engine *engine, uint64_t address, uint32_t size, void *thread)
{
  (void) engine, (void) size;
  struct thread *self = thread;
  if (self->read_counter)
    {
      self->now += COUNTER_NS;
      uint64_t ticks = (uint64_t) (self->now * COUNTER_GHZ);
      set_register (self, UC_X86_REG_RAX, (uint32_t) ticks);
      set_register (self, UC_X86_REG_RDX, ticks >> 32);
    }
  self->read_counter = is_opcode (address, RDTSC);
}

/* Have THREAD call on_counter around the RDTSC at ADDRESS.  */

static void
hook_counter (struct thread *thread, uint64_t address)
{
  uc_hook hook;
  uc_hook_add (thread->engine, &hook, UC_HOOK_CODE, on_counter, thread, address,
	       address + OPCODE_BYTES);
}

/* Find each RDTSC in the SIZE bytes of CODE, as Unicorn has no hook for it.  */

void
watch_counter_reads (const unsigned char *code, size_t size)
{
  for (uint64_t at = (uint64_t) code;
       at + OPCODE_BYTES <= (uint64_t) code + size; at++)
    if (is_opcode (at, RDTSC))
      {
	if (ncounter_reads == MAX_COUNTER_READS)
	  errx (EXIT_TROUBLE, "the program has over %d places like RDTSC",
		MAX_COUNTER_READS);
	counter_reads[ncounter_reads++] = at;
	for (int i = 0; i < nthreads; i++)
	  hook_counter (threads[i], at);
      }
}

/* Answer THREAD's CPUID, as Unicorn's own answer lacks features that glibc
   insists on.  */

static int
on_cpuid (uc_engine *engine, void *thread)
{
  (void) engine;
  static const int registers[]
    = { UC_X86_REG_RAX, UC_X86_REG_RBX, UC_X86_REG_RCX, UC_X86_REG_RDX };
  /* The highest leaf and "AuthenticAMD", and then the features of x86-64-v2. */
  static const uint32_t leaves[2][4]
    = { { 1, 0x68747541, 0x444d4163, 0x69746e65 },
	{ 0xf00, 0x800, 0x982201, 0x78bfbfd } };
  uint32_t leaf = get_register (thread, UC_X86_REG_RAX);
  for (int i = 0; i < 4; i++)
    set_register (thread, registers[i], leaf < 2 ? leaves[leaf][i] : 0);
  return true;
}

/* Give THREAD an engine.  */

void
processor_create (struct thread *thread)
{
  uc_err error = uc_open (UC_ARCH_X86, UC_MODE_64, &thread->engine);
  uc_engine *engine = thread->engine;
  if (!error)
    error = uc_ctl_set_cpu_model (engine, UC_CPU_X86_NEHALEM);
  if (!error)
    error = uc_mem_map_ptr (engine, ARENA_START, ARENA_SIZE, UC_PROT_ALL,
			    (void *) ARENA_START);
  if (error)
    errx (EXIT_TROUBLE, "cannot make thread %d: %s", nthreads,
	  uc_strerror (error));

  /* A range that ends before it starts stands for every address.  */
  uc_hook hook;
  uc_hook_add (engine, &hook, UC_HOOK_BLOCK, on_block, thread, 1, 0);
  uc_hook_add (engine, &hook, UC_HOOK_MEM_READ | UC_HOOK_MEM_WRITE, on_access,
	       thread, 1, 0);
  uc_hook_add (engine, &hook, UC_HOOK_INSN, system_call, thread, 1, 0,
	       UC_X86_INS_SYSCALL);
  uc_hook_add (engine, &hook, UC_HOOK_INSN, on_cpuid, thread, 1, 0,
	       UC_X86_INS_CPUID);
  for (int i = 0; i < ncounter_reads; i++)
    hook_counter (thread, counter_reads[i]);

  set_register (thread, UC_X86_REG_CR4, CR4_OSFXSR);
  set_register (thread, UC_X86_REG_MXCSR, INITIAL_MXCSR);
  set_register (thread, UC_X86_REG_FPCW, INITIAL_FPCW);
}

/* Execute THREAD's instructions, never to return.  */

void
processor_run (struct thread *thread)
{
  uc_err error;
  uint64_t address = get_register (thread, UC_X86_REG_RIP);
  /* The engine stops without an error at PAUSE, and at address 0.  */
  do
    {
      error = address ? uc_emu_start (thread->engine, address, 0, 0, 0)
		      : UC_ERR_FETCH_UNMAPPED;
      address = get_register (thread, UC_X86_REG_RIP);
    }
  while (!error);
  errx (EXIT_TROUBLE, "thread %d stopped at %#lx: %s%s",
	thread->tid - GUEST_PID, address, uc_strerror (error),
	error == UC_ERR_INSN_INVALID ? "; the processor is x86-64-v2" : "");
}
