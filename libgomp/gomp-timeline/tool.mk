# gomp-timeline is one Python file.

numa_tools += bin/gomp-timeline

bin/gomp-timeline: $(srcdir)/gomp-timeline/timeline.py
	@$(MKDIR_P) $(@D)
	$(INSTALL_SCRIPT) $< $@
