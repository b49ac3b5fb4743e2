/* The auditor that a 32-bit x86 program gets.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The loader complains of an auditor for another word size, so this one agrees to
   its version and takes no other call.  It needs no 32-bit C library to build.  */

	.text
	.globl	la_version
	.type	la_version, @function
la_version:
	movl	4(%esp), %eax
	ret
	.size	la_version, . - la_version

	.section .note.GNU-stack, "", @progbits
