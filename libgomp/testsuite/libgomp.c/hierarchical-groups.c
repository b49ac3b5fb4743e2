/* Teams are cut into groups of consecutive threads.  */

#include "numa-test.h"

static void
check_group (int limit)
{
  /* Outside a region, the routines describe the next.  */
  int nthreads
    = omp_get_level () ? omp_get_num_threads () : omp_get_max_threads ();
  int me = omp_get_thread_num ();
  int master = me - me % limit, rest = nthreads - master;

  CHECK (omp_get_max_thread_group_size () == limit);
  CHECK (omp_get_num_thread_groups () == (nthreads + limit - 1) / limit);
  CHECK (omp_get_thread_group_num () == me / limit);
  CHECK (omp_get_thread_group_pos () == me % limit);
  CHECK (omp_get_thread_group_master_num () == master);
  CHECK (omp_get_thread_group_size () == (rest < limit ? rest : limit));
  CHECK (omp_get_gws_owner_thread_group_num () == me / limit);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 3 4 1000");
  int limit = atoi (test_variable ("OMP_MAX_THREAD_GROUP_SIZE"));

  CHECK (omp_get_cpu_node_size () >= 1);
  CHECK (omp_get_cpu_node_size () <= sysconf (_SC_NPROCESSORS_CONF));
  for (int nthreads = 1; nthreads <= 9; nthreads++)
    {
      omp_set_num_threads (nthreads);
      check_group (limit);
    }
  omp_set_max_active_levels (0);
  CHECK (omp_get_num_thread_groups () == 1);

  omp_set_max_active_levels (2);
  for (int nthreads = 1; nthreads <= 9; nthreads++)
#pragma omp parallel num_threads(nthreads)
    {
      check_group (limit);
#pragma omp parallel num_threads(4)
      check_group (limit);
      check_group (limit);
    }
  return 0;
}
