/* Loading the library binds nothing.  From the first use on, the kernel's mask
   of each thread is the one that the routines report.  */

#include "numa-test.h"

/* Return the caller's mask.  */

static cpu_set_t
own_mask (void)
{
  cpu_set_t mask;
  CHECK (sched_getaffinity (0, sizeof mask, &mask) == 0);
  return mask;
}

/* Check the caller's affinity, and return how many CPUs it has.  */

static int
check_report (void)
{
  char text[8192], *rest = text;
  cpu_set_t reported;
  CHECK (omp_capture_affinity (text, sizeof text, "%A") < sizeof text);
  CPU_ZERO (&reported);
  do
    {
      int first = (int) strtol (rest, &rest, 10);
      int last = *rest == '-' ? (int) strtol (rest + 1, &rest, 10) : first;
      while (first <= last)
	CPU_SET (first++, &reported);
    }
  while (*rest++ == ',');

  cpu_set_t mask = own_mask ();
  CHECK (CPU_EQUAL (&mask, &reported));
  return CPU_COUNT (&mask);
}

int
main (void)
{
  for_each_value ("OMP_PLACES", "threads sockets");
  for_each_value ("OMP_PROC_BIND",
		  "false close close:spread primary,primary:close");

  cpu_set_t given, start = own_mask ();
  CHECK (sched_getaffinity (getppid (), sizeof given, &given) == 0);
  CHECK (CPU_EQUAL (&start, &given));

  int (*volatile check) (void) = check_report;
  omp_set_max_active_levels (2);
  check ();
#pragma omp parallel num_threads(3)
  {
    int before = check ();
    const char *policy = test_variable ("OMP_PROC_BIND");
    CHECK (before == 1 || strcmp (policy, "close:spread") != 0);
    /* Only the levels that the list names get pins; a primary thread keeps
       the one it has.  */
    bool pinned = strcmp (policy, "primary,primary:close") == 0;
#pragma omp parallel num_threads(2)
    if (pinned)
      CHECK (check () == 1);
    else if (omp_get_thread_num () == 0)
      CHECK (check () == before);
    else if (omp_get_place_num () >= 0)
      CHECK (check () == omp_get_place_num_procs (omp_get_place_num ()));
    else
      CHECK (check () == CPU_COUNT (&given));
    CHECK (check () == before);
#pragma omp target if (0) firstprivate(check)
    check ();
    CHECK (omp_get_num_procs () == CPU_COUNT (&given));
  }
  check ();
  return 0;
}
