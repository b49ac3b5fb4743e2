/* What the torture tests share.  Include numa-test.h first.  */

#define LOCK_TYPES "auto futex spin ticket mcs cohort"
#define BARRIER_TYPES "auto flat tree"

/* Like for_each_value, for the default wait policy and the two named ones.  */

static inline void
for_each_wait_policy (void)
{
  for_each_value ("TEST_POLICY", "default passive active");
  const char *policy = getenv ("TEST_POLICY");
  if (policy && strcmp (policy, "default") != 0)
    for_each_value ("OMP_WAIT_POLICY", policy);
}

/* End the process if it hangs, even where no harness watches it.  */

static inline void
limit_time (void)
{
  const char *seconds = getenv ("TEST_TIME_LIMIT");
  alarm (seconds ? atoi (seconds) : 120);
}

/* Delay by a random amount: mostly not at all, and now and then for long enough
   that those who wait for the caller go to sleep.  */

static inline void
random_delay (uint64_t *state)
{
  unsigned kind = random_below (state, 1024);
  if (kind == 0)
    usleep (4000);
  else if (kind < 8)
    usleep (random_below (state, 300));
  else if (kind < 48)
    sched_yield ();
  else if (kind < 300)
    for (volatile int i = (int) random_below (state, 400); i > 0; i--)
      ;
}

/* Return a team size of four threads a CPU, within what a test can afford.  */

static inline int
crowd (void)
{
  return omp_get_num_procs () < 8 ? 4 * omp_get_num_procs () : 32;
}
