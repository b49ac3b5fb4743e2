/* The tests run on the library that was built, and not on the system's.  */
/* { dg-additional-options "-ldl" } */

#include "numa-test.h"
#include <dlfcn.h>

int
main (void)
{
  Dl_info loaded;
  char *wanted;
  CHECK (omp_get_max_thread_group_size () > 0);
  CHECK (dladdr (dlsym (RTLD_NEXT, "GOMP_parallel"), &loaded));
  CHECK (
    asprintf (&wanted, "%s/libgomp.so.1", test_variable ("NUMA_GCC_LIBRARIES"))
    > 0);
  char *ours = realpath (wanted, NULL),
       *found = realpath (loaded.dli_fname, NULL);
  CHECK (ours && found && strcmp (ours, found) == 0);
  free (found);
  free (ours);
  free (wanted);
  return 0;
}
