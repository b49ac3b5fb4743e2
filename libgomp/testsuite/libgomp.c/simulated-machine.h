/* A machine for tests of binding.  Include numa-test.h first.  */

/* Node N has the online CPUs that are N modulo 4.  CPU 13 is offline, so the
   nodes have 4, 3, 4 and 4 CPUs.  */
#define SIMULATED_CPUS 15

static char simulated_root[] = "/tmp/gomp-machine-XXXXXX";

static void
remove_simulated_machine (void)
{
  char command[80];
  snprintf (command, sizeof command, "rm -r %s", simulated_root);
  CHECK (system (command) == 0);
}

/* Have the runs that for_each_value starts see that machine.  */

static void
simulate_machine (void)
{
  if (getenv ("TEST_SIMULATES"))
    return;
  CHECK (mkdtemp (simulated_root) != NULL);
  atexit (remove_simulated_machine);
  setenv ("TEST_SIMULATES", "1", 1);
  setenv ("GOMP_SYSFS_ROOT", simulated_root, 1);
  CHECK (system ("set -e; system=$GOMP_SYSFS_ROOT/sys/devices/system;"
		 "mkdir -p $system/cpu; cd $system;"
		 "echo 0-12,14-15 > cpu/online;"
		 "for n in 0 1 2 3; do mkdir -p node/node$n;"
		 "  seq -s, $n 4 15 > node/node$n/cpulist; done")
	 == 0);
}
