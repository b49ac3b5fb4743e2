/* Nested teams of any size and policy get the places and partitions that OpenMP
   gives them, as pool threads move from one region to the next.  */

#include "numa-test.h"
#include "simulated-machine.h"

#define MOST_THREADS 20

struct seen
{
  int place, first, length;
};

/* Return what the routines say of the caller.  */

static struct seen
look (void)
{
  int places[SIMULATED_CPUS];
  omp_get_partition_place_nums (places);
  return (struct seen){ omp_get_place_num (), places[0],
			omp_get_partition_num_places () };
}

/* Check a team of COUNT that has POLICY and was started at PARENT.  */

static void
check_team (omp_proc_bind_t policy, struct seen parent, const struct seen *team,
	    int count)
{
  int places = parent.length, place = parent.place - parent.first;
  int turn = 0, sharing = 0, covered = 0;

  CHECK (team[0].place == parent.place);
  for (const struct seen *t = team; t < team + count; t++)
    if (policy == omp_proc_bind_spread && count <= places)
      {
	CHECK (t->length == places / count
	       || t->length == (places + count - 1) / count);
	CHECK (t->first >= parent.first
	       && t->first + t->length <= parent.first + places);
	CHECK (t->place >= t->first && t->place < t->first + t->length);
	int next = (team[0].first - parent.first + covered) % places;
	CHECK (t == team
	       || (t->place == t->first && t->first == parent.first + next));
	covered += t->length;
	CHECK (t < team + count - 1 || covered == places);
      }
    else
      {
	bool narrowed = policy == omp_proc_bind_spread;
	CHECK (t->place == parent.first + (place + turn) % places);
	CHECK (t->first == (narrowed ? t->place : parent.first));
	CHECK (t->length == (narrowed ? 1 : places));
	if (policy != omp_proc_bind_primary
	    && ++sharing == count / places + (turn < count % places))
	  turn++, sharing = 0;
      }
}

static void run_team (uint64_t seed, omp_proc_bind_t around);

/* Store the caller in TEAM, and perhaps start another team from SEED, under the
   innermost clause AROUND.  */

static void
run_member (struct seen *team, uint64_t seed, omp_proc_bind_t around)
{
  team[omp_get_thread_num ()] = look ();
  if (omp_get_level () < 3
      && omp_get_thread_num () == (int) (seed % omp_get_num_threads ()))
    run_team (seed, around);
}

/* Start and check a team that SEED chooses.  With no clause, true means the one
   AROUND it.  */

static void
run_team (uint64_t seed, omp_proc_bind_t around)
{
  struct seen parent = look (), team[MOST_THREADS];
  int count = 1 + (int) random_below (&seed, MOST_THREADS);
  omp_proc_bind_t policy = 1 + (int) random_below (&seed, 4);
  seed = random_bits (&seed);

  if (policy == omp_proc_bind_primary)
#pragma omp parallel num_threads(count) proc_bind(primary)
    run_member (team, seed, policy);
  else if (policy == omp_proc_bind_close)
#pragma omp parallel num_threads(count) proc_bind(close)
    run_member (team, seed, policy);
  else if (policy == omp_proc_bind_spread)
#pragma omp parallel num_threads(count) proc_bind(spread)
    run_member (team, seed, policy);
  else
    {
      policy = omp_get_proc_bind ();
      policy = policy == omp_proc_bind_true ? around : policy;
#pragma omp parallel num_threads(count)
      run_member (team, seed, around);
    }
  check_team (policy, parent, team, count);

  struct seen after = look ();
  CHECK (memcmp (&after, &parent, sizeof after) == 0);
}

int
main (void)
{
  simulate_machine ();
  for_each_value ("OMP_PLACES", "cores numa_domains");
  for_each_value ("OMP_PROC_BIND", "true spread,close,primary close:spread");

  CHECK (omp_get_num_procs () == SIMULATED_CPUS);
  omp_set_max_active_levels (3);
  uint64_t state = test_seed (1);
  for (int round = 0; round < 100; round++)
    run_team (random_bits (&state), omp_proc_bind_true);
  return 0;
}
