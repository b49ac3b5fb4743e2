# gomp-topology holds the library's own objects, so that it reaches what is
# hidden there and needs no run path.

topology_tool_objects := $(call numa_objects_in,tools/topology)
numa_tool_objects += $(topology_tool_objects)
numa_tools += bin/gomp-topology

bin/gomp-topology: $(topology_tool_objects) $(am_libgomp_la_OBJECTS)
	@$(MKDIR_P) $(@D)
	$(LINK) $^ $(LIBS) $(DL_LIBS)
