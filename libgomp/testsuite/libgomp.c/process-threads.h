/* The threads of the process, as the kernel sees them.  Include numa-test.h
   first.  */

#include <pthread.h>
#include <sys/syscall.h>
#include <time.h>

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

struct watched_thread
{
  long id;
  clockid_t clock;
  double used;
};

static inline double
seconds_on (clockid_t clock)
{
  struct timespec time;
  CHECK (clock_gettime (clock, &time) == 0);
  return (double) time.tv_sec + 1e-9 * (double) time.tv_nsec;
}

/* Return what has_come_to_rest needs to know of the caller.  */

static inline struct watched_thread
watch_self (void)
{
  struct watched_thread self = { .id = syscall (SYS_gettid) };
  CHECK (pthread_getcpuclockid (pthread_self (), &self.clock) == 0);
  self.used = seconds_on (self.clock);
  return self;
}

/* Return whether THREAD, which was about to wait, sleeps or has spun for long.  The time on
   the wall does not show that, as the thread may have had no CPU.  */

static inline bool
has_come_to_rest (const struct watched_thread *thread)
{
  char path[64], state = 0;
  snprintf (path, sizeof path, "/proc/self/task/%ld/stat", thread->id);
  FILE *file = fopen (path, "r");
  CHECK (file && fscanf (file, "%*[^)]) %c", &state) == 1);
  fclose (file);
  return state == 'S' || seconds_on (thread->clock) - thread->used > 0.01;
}
