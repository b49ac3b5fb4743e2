# The targets of a build folder.  docs/building.md describes them.

TOOLCHAIN = $(srcdir)/contrib/toolchain/run
CHECKS = check check-aarch64 check-all check-commands check-gcc check-numa \
  check-programs check-runtime check-target-libgomp

export RUNTESTFLAGS TESTS

.PHONY: all runtime stock lint dist deb install install-runtime bench bench-report \
  soak clean distclean $(CHECKS)

all runtime stock lint dist deb $(CHECKS):
	@$(TOOLCHAIN) $@

install install-runtime:
	@$(TOOLCHAIN) $@ "$(DESTDIR)$(prefix)"

bench: runtime
	@$(MAKE) --no-print-directory -f $(srcdir)/contrib/bench/bench.mk \
	  REPORT="$(REPORT)" srcdir=$(srcdir) CC="$(CC)" CXX="$(CXX)"

bench-report: REPORT = --report report
bench-report: bench

# Each run takes new seeds, unless SOAKFLAGS names the first.
soak: runtime
	@CC="$(CC)" $(srcdir)/contrib/soak/run timings runtime --minutes 60 \
	  --seed "$$(date +%s)000" $(SOAKFLAGS)

clean:
	@$(TOOLCHAIN) clean

distclean: clean
	rm -f Makefile config.json build.lock
