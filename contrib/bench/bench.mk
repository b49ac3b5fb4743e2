# Build the benchmark programs in bench/, and race them.  Run as "make bench".
#
# Stock libgomp and ours run the very same binary.  A peer whose package is
# missing is left out, and race.py says so.

here = $(srcdir)/contrib/bench
has_header = $(shell $1 -include $2 -E /dev/null >/dev/null 2>&1 && echo yes)
with_libomp = $(if $(call has_header,$1 -fopenmp -x c,omp.h),$1)
CLANG := $(or $(call with_libomp,clang-22),$(call with_libomp,clang-19),clang)
# A report records their versions.
export CC CLANG
# Where a tight loop happens to lie can change its speed by half.
FLAGS = -O3 -Wall -Wextra -falign-functions=64 -falign-loops=64

has_libomp := $(call with_libomp,$(CLANG))
has_fiber := $(call has_header,$(CXX) -x c++,boost/fiber/fiber.hpp)
has_tbb := $(call has_header,$(CXX) -x c++,tbb/version.h)

openmp = loops sleeping_loop sync tasks task_programs task_sweeps advised
light = $(addprefix bench/,switches-gomp light_programs-gomp light_pairs-gomp)
on_graphs = bfs pagerank pagerank_partitioned
applications = $(basename $(notdir $(wildcard $(here)/applications/*.c)))
builds = gomp $(if $(has_libomp),libomp)
programs = $(foreach build,$(builds),$(openmp:%=bench/%-$(build))) \
	   $(foreach build,$(builds),$(applications:%=bench/%-$(build))) \
	   $(if $(has_tbb),bench/loops-tbb) $(light) \
	   $(if $(has_fiber),bench/fibers-gomp)
headers = $(wildcard $(here)/*.h $(here)/*/*.h)
graph = $(addprefix bench/,graph-omp.o decode.o doubts.o edge_list.o \
		edges.o header.o matrix_market.o renumber.o text.o)

vpath %.c $(here) $(here)/applications $(here)/graph $(here)/simulated

.PHONY: race programs
race: programs
	@$(srcdir)/contrib/run-package bench $(REPORT) $(BENCHFLAGS)

programs: $(programs)

bench/loops-gomp bench/loops-libomp bench/loops-tbb: bench/loop_shapes.o

# The two compilers' code for an application differs in speed by up to half,
# either way.  So libomp gets GCC's objects, through its GOMP entry points.
$(applications:%=bench/%-gomp): bench/%-gomp: bench/%-omp.o \
		bench/application-omp.o
	$(CC) -fopenmp $^ -o $@ -lm

$(applications:%=bench/%-libomp): bench/%-libomp: bench/%-omp.o \
		bench/application-omp.o
	$(CLANG) -fopenmp $^ -o $@ -lm

$(foreach build,$(builds),$(on_graphs:%=bench/%-$(build))): $(graph)

bench/%.o: %.c $(headers) | bench/
	$(CC) -O2 -falign-functions=64 -Wall -Wextra -c $< -o $@

# schedule_flag.py sets LOOP_FLAGS, and names a file that changes with its compiler.
bench/%-omp.o: %.c $(headers) $(wildcard $(COMPILER_STAMP)) | bench/
	$(CC) $(FLAGS) $(LOOP_FLAGS) -fopenmp -c $< -o $@

bench/%-gomp: %.c $(headers) | bench/
	$(CC) $(FLAGS) -fopenmp $< $(filter %.o,$^) -o $@ -lm

bench/%-libomp: %.c $(headers) | bench/
	$(CLANG) $(FLAGS) -fopenmp $< $(filter %.o,$^) -o $@ -lm

bench/%-tbb: $(here)/%_tbb.cc $(headers) | bench/
	$(CXX) $(FLAGS) $< $(filter %.o,$^) -o $@ -ltbb

# Only our library has light threads.
$(light): FLAGS += -Iruntime/include -Lruntime

bench/fibers-gomp: $(here)/fibers.cc $(headers) | bench/
	$(CXX) $(FLAGS) $< -o $@ -lboost_fiber -lboost_context -pthread

bench/:
	mkdir -p $@
