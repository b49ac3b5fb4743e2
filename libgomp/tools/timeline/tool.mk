# gomp-timeline is one Python file.

numa_tools += bin/gomp-timeline

# On some systems python3 is too old, and a newer one stands beside it.  Only
# 3.9 and later have graphlib.
timeline_pythons = $(foreach name,python3 $(addprefix python3.,13 12 11 10 9), \
  $(shell $(name) -c 'import graphlib' 2>/dev/null && echo $(name)))

bin/gomp-timeline: $(srcdir)/tools/timeline/timeline.py
	@$(MKDIR_P) $(@D)
	sed '1s/python3$$/$(firstword $(timeline_pythons) python3)/' $< >$@.new
	chmod 755 $@.new && mv $@.new $@
