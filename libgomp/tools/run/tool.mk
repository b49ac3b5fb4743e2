# gomp-run holds only the library's reader of ELF files: it finds libgomp.so.1 beside itself.

run_tool_objects := $(call numa_objects_in,tools/run)
numa_tool_objects += $(run_tool_objects)
numa_tools += bin/gomp-run

tools/run/options.lo: AM_CPPFLAGS += -DGCC_RELEASE='"$(gcc_version)"'

bin/gomp-run: $(run_tool_objects) support/elf_file.lo
	@$(MKDIR_P) $(@D)
	$(LINK) $^ $(LIBS) $(DL_LIBS)

# The auditor, which gomp-run puts in LD_AUDIT.  It goes in audit/ beside the library.
# It has no C library, so its sources are compiled again with flags of its own.  Their
# ordinary objects tell when a header has changed.
run_audit_objects := $(call numa_objects_in,tools/run/audit)
numa_tool_objects += $(run_audit_objects)

ifneq ($(filter x86_64 aarch64 powerpc64le,$(host_cpu)),)
all-am: audit/gomp-run.so
endif

audit/gomp-run.so: $(run_audit_objects) support/elf_file.lo \
  $(addprefix tools/run/,loader_variables.lo object.lo release.lo support.lo) \
  $(wildcard $(srcdir)/tools/run/audit/libc/*.c) $(srcdir)/tools/run/audit/audit.map
	@$(MKDIR_P) $(@D)
	$(CC) -I. -I$(srcdir) -Os -g -fPIC -ffreestanding -fno-stack-protector \
	  -fno-tree-loop-distribute-patterns -U_FORTIFY_SOURCE -ffunction-sections \
	  -shared -nostdlib -Wl,--gc-sections,-z,defs,--version-script=$(lastword $^) \
	  $(patsubst %.lo,$(srcdir)/%.c,$(filter-out %.map,$^)) -lgcc -o $@

# A name for each value that the loader can give to its token PLATFORM.
ifeq ($(host_cpu),x86_64)
run_audit_links = $(patsubst %,audit/gomp-run-%.so,x86_64 haswell xeon_phi i586)
all-am: $(run_audit_links)

$(filter-out %i586.so,$(run_audit_links)): | audit/gomp-run.so
	ln -sf gomp-run.so $@

audit/gomp-run-i586.so: | audit/gomp-run-i686.so
	ln -sf gomp-run-i686.so $@

audit/gomp-run-i686.so: $(srcdir)/tools/run/audit/idle-i386.S
	@$(MKDIR_P) $(@D)
	$(CC) -m32 -shared -nostdlib -o $@ $<
endif
