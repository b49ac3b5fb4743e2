/* The threads of the process, as the kernel sees them.  Include numa-test.h
   first.  */

#include <dirent.h>

static inline int
count_threads (void)
{
  DIR *folder = opendir ("/proc/self/task");
  CHECK (folder != NULL);
  int count = 0;
  for (struct dirent *entry; (entry = readdir (folder));)
    count += entry->d_name[0] != '.';
  closedir (folder);
  return count;
}
