# gomp-timeline is one Python file.

numa_tools += bin/gomp-timeline

bin/gomp-timeline: $(srcdir)/tools/timeline/timeline.py
	@$(MKDIR_P) $(@D)
	$(INSTALL_SCRIPT) $< $@
