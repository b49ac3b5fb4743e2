# gomp-run holds none of the library: it finds libgomp.so.1 beside itself.

run_tool_objects := $(call numa_objects_in,gomp-run)
numa_tool_objects += $(run_tool_objects)
numa_tools += bin/gomp-run

gomp-run/options.lo: AM_CPPFLAGS += -DGCC_RELEASE='"$(gcc_version)"'

bin/gomp-run: $(run_tool_objects)
	@$(MKDIR_P) $(@D)
	$(LINK) $^ $(LIBS)
