# Build the benchmark programs in bench/, and race them.  Run as "make bench".
#
# Stock libgomp and ours run the very same binary.  A peer whose package is
# missing is left out, and race.py says so.

here = $(srcdir)/contrib/bench
CLANG = clang-19
# Where a tight loop happens to lie can change its speed by half.
FLAGS = -O3 -Wall -Wextra -falign-functions=64 -falign-loops=64

has_libomp := $(shell echo '#include <omp.h>' \
		| $(CLANG) -fopenmp -E -x c - >/dev/null 2>&1 && echo yes)
has_tbb := $(shell echo '#include <tbb/version.h>' \
	     | $(CXX) -E -x c++ - >/dev/null 2>&1 && echo yes)

openmp = loops sleeping_loop sync tasks task_programs task_sweeps
programs = $(openmp:%=bench/%-gomp) \
	   $(if $(has_libomp),$(openmp:%=bench/%-libomp)) \
	   $(if $(has_tbb),bench/loops-tbb)
headers = $(wildcard $(here)/*.h)

.PHONY: race programs
race: programs
	@PYTHONPATH=$(srcdir)/contrib python3 -B -m bench $(BENCHFLAGS)

programs: $(programs)

bench/loops-gomp bench/loops-libomp bench/loops-tbb: bench/loop_shapes.o

bench/%.o: $(here)/%.c $(headers) | bench/
	$(CC) -O2 -falign-functions=64 -Wall -Wextra -c $< -o $@

bench/%-gomp: $(here)/%.c $(headers) | bench/
	$(CC) $(FLAGS) -fopenmp $< $(filter %.o,$^) -o $@ -lm

bench/%-libomp: $(here)/%.c $(headers) | bench/
	$(CLANG) $(FLAGS) -fopenmp $< $(filter %.o,$^) -o $@ -lm

bench/%-tbb: $(here)/%_tbb.cc $(headers) | bench/
	$(CXX) $(FLAGS) $< $(filter %.o,$^) -o $@ -ltbb

bench/:
	mkdir -p $@
