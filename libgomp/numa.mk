# Our part of libgomp's makefile.  Upstream's Makefile.in includes it after its
# variables and before its rules.

.DEFAULT_GOAL := all

# Every C file in these folders is part of the library.
numa_folders = support events topology sync team context \
  hierarchical_schedule task_schedule observe tooling region light_threads
# The objects of upstream's that our files replace.
numa_replaced = affinity.lo proc.lo \
  atomic.lo bar.lo critical.lo lock.lo mutex.lo ptrlock.lo sem.lo \
  team.lo task.lo priority_queue.lo

numa_objects_in = \
  $(patsubst $(srcdir)/%.c,%.lo,$(wildcard $(1:%=$(srcdir)/%/*.c)))
numa_objects := $(call numa_objects_in,$(numa_folders))

am_libgomp_la_OBJECTS := \
  $(filter-out $(numa_replaced),$(am_libgomp_la_OBJECTS)) $(numa_objects)
libgomp_version_script += -Wl,--version-script,$(srcdir)/numa.map
libgomp_version_dep += $(srcdir)/numa.map
nodist_finclude_HEADERS += $(if $(filter no,$(FC)),,omp_lib_numa.inc)
nodist_libsubinclude_HEADERS += $(srcdir)/mthreads.h $(srcdir)/omp-tools.h
FCFLAGS += -I$(srcdir)

# Our entry points pass loops on to upstream's, which must cost no trip through
# the procedure linkage table.
libgomp_la_LDFLAGS += -Wl,-Bsymbolic-functions
# Workers wait in our code between regions, so dlclose must leave it mapped.
libgomp_la_LDFLAGS += -Wl,-z,nodelete
# events/sanitizer.c hides these calls from ThreadSanitizer.
numa_wrapped = malloc calloc realloc aligned_alloc memalign posix_memalign free \
  memcpy memmove memset memcmp
libgomp_la_LDFLAGS += $(foreach name,$(numa_wrapped),-Wl,--wrap=$(name))

# Each tool's fragment adds to numa_tools, and to numa_tool_objects if it is
# written in C.
include $(wildcard $(srcdir)/tools/*/tool.mk)

# Which GCC this tree is, for the few of our files that must know.
numa-base.h:
	echo '#define GOMP_BASE_RELEASE $(firstword $(subst ., ,$(gcc_version)))' >$@

$(numa_objects) $(numa_tool_objects): %.lo: $(srcdir)/%.c | numa-base.h
	@$(MKDIR_P) $(@D)
	$(LTCOMPILE) -MT $@ -MD -MP -MF $*.d -c -o $@ $<

-include $(numa_objects:.lo=.d) $(numa_tool_objects:.lo=.d)

.PHONY: install-tools
install-tools: $(numa_tools)
	$(MKDIR_P) "$(DESTDIR)$(bindir)"
	$(INSTALL_PROGRAM) $^ "$(DESTDIR)$(bindir)"

all-am: $(numa_tools)
install-exec-am: install-tools

omp_lib.mod: $(srcdir)/omp_lib_numa.inc
sync/lock_routines.lo: libgomp_f.h
