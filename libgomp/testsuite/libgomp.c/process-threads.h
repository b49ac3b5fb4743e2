/* The threads of the process, as the kernel sees them.  Include numa-test.h
   first.  */

/* A listing of /proc/self/task would pass over threads while others end.  */

static inline int
count_threads (void)
{
  FILE *status = fopen ("/proc/self/status", "r");
  CHECK (status != NULL);
  int count = 0;
  for (char line[256]; count == 0 && fgets (line, sizeof line, status);)
    sscanf (line, "Threads: %d", &count);
  fclose (status);
  CHECK (count > 0);
  return count;
}
