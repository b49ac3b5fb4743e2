/* Changing stacks in a few instructions.  See jump.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Every place has the same frame, so one description for the unwinder holds on both
   sides of the change.  A new stack has no return address, which ends a backtrace.  */

#include "context/jump.h"

/* clang-format off */
#if GOMP_HAS_JUMP && defined __x86_64__

#define EACH_REGISTER(X) X (rbp, 16) X (rbx, 24) X (r12, 32) X (r13, 40) X (r14, 48) X (r15, 56)
#define EACH_IN_REVERSE(X) X (r15) X (r14) X (r13) X (r12) X (rbx) X (rbp)
#define PUSH(R, AT) "push %" #R "; .cfi_def_cfa_offset " #AT "; .cfi_offset " #R ", -" #AT "\n"
#define POP(R) "pop %" #R "; .cfi_adjust_cfa_offset -8; .cfi_restore " #R "\n"

#define LEAVE EACH_REGISTER (PUSH) "mov %rsp, (%rdi)\n"
#define ARRIVE EACH_IN_REVERSE (POP) "mov %rdx, %rax; ret\n"
#define CHANGE "mov %rsi, %rsp\n"
#define CALL ".cfi_undefined rip; xor %ebp, %ebp; mov %rcx, %rdi; call *%rdx; mov %rax, %rsp\n"

#elif GOMP_HAS_JUMP

#define EACH_PAIR(X)                                                              \
  X (x29, x30, 0) X (x19, x20, 16) X (x21, x22, 32) X (x23, x24, 48)              \
  X (x25, x26, 64) X (x27, x28, 80) X (d8, d9, 96) X (d10, d11, 112)              \
  X (d12, d13, 128) X (d14, d15, 144)
#define STORE(A, B, AT)                                                           \
  "stp " #A ", " #B ", [sp, " #AT "]\n.cfi_offset " #A ", " #AT " - 160\n"        \
  ".cfi_offset " #B ", " #AT " - 152\n"
#define LOAD(A, B, AT)                                                            \
  "ldp " #A ", " #B ", [sp, " #AT "]\n.cfi_restore " #A "\n.cfi_restore " #B "\n"

/* The hint is a landing pad, for a linker's veneer under branch target identification.  */
#define LEAVE                                                                     \
  "hint 34\nsub sp, sp, 160\n.cfi_def_cfa_offset 160\n" EACH_PAIR (STORE)         \
  "mov x9, sp\nstr x9, [x0]\n"
#define ARRIVE EACH_PAIR (LOAD) "add sp, sp, 160\n.cfi_def_cfa_offset 0\nmov x0, x2\nret\n"
#define CHANGE "mov sp, x1\n"
#define CALL ".cfi_undefined x30\nmov x29, 0\nmov x0, x3\nblr x2\nmov x2, x1\nmov sp, x0\n"

#endif

#if GOMP_HAS_JUMP
#define FUNCTION(NAME, BODY)                                                      \
  ".pushsection .text\n.p2align 4\n.globl " #NAME "\n.hidden " #NAME "\n"         \
  ".type " #NAME ", %function\n" #NAME ":\n.cfi_startproc\n" BODY                 \
  ".cfi_endproc\n.size " #NAME ", . - " #NAME "\n.popsection\n"

__asm__ (FUNCTION (gomp_jump, LEAVE CHANGE ARRIVE)
	 FUNCTION (gomp_jump_to_new,
		   LEAVE CHANGE ".cfi_remember_state\n" CALL ".cfi_restore_state\n" ARRIVE));
#endif
/* clang-format on */
