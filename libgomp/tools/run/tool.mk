# gomp-run holds only the library's reader of ELF files: it finds libgomp.so.1 beside itself.

run_tool_objects := $(call numa_objects_in,tools/run)
numa_tool_objects += $(run_tool_objects)
numa_tools += bin/gomp-run

tools/run/options.lo: AM_CPPFLAGS += -DGCC_RELEASE='"$(gcc_version)"'

bin/gomp-run: $(run_tool_objects) support/elf_file.lo
	@$(MKDIR_P) $(@D)
	$(LINK) $^ $(LIBS) $(DL_LIBS)
