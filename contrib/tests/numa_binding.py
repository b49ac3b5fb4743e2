"""Ask a real kernel with four nodes where threads and pages are."""

import ctypes.util
import unittest

import guest_cases
import probes

GROUPED = "OMP_MAX_THREAD_GROUP_SIZE=numa_domains OMP_SCHEDULE=hierarchical"
CLOSE = "OMP_PLACES=cores OMP_PROC_BIND=close"
# Each script, and what it must print.
CASES = {
    "threads_close": ("OMP_PLACES=threads OMP_PROC_BIND=close where nodes 8",
                      "0 0 1 1 2 2 3 3"),
    "cores_spread": ("OMP_PLACES=cores OMP_PROC_BIND=spread where nodes 4",
                     "0 1 2 3"),
    "numa_domains_close": (
        "OMP_PLACES=numa_domains OMP_PROC_BIND=close where nodes 8",
        "0 0 1 1 2 2 3 3"),
    "taskset": (f"{CLOSE} taskset cc where nodes 4", "2 2 3 3"),
    "cpuset": ("cd /sys/fs/cgroup; mkdir job; echo 1,3,5 > job/cpuset.cpus\n"
               f"echo $$ > job/cgroup.procs; {CLOSE} where cpus 3", "1 5 3"),
    "cpu_affinity_stays_in_mask": (
        "GOMP_CPU_AFFINITY=0-7 taskset cc where cpus 4 2> /dev/null",
        "2 3 6 7"),
    "first_places_get_one_more": (
        "OMP_PLACES=numa_domains OMP_PROC_BIND=close where nodes 6",
        "0 0 1 1 2 3"),
    "inner_policy_pins": (
        "OMP_PLACES=numa_domains OMP_PROC_BIND=close:spread where cpus 8",
        "0 4 1 5 2 6 3 7"),
    "pool_threads_move": ("OMP_PROC_BIND=spread where cpus 8 4 2 8",
                          "0 4 1 5 2 6 3 7 0 1 2 3 0 2 0 4 1 5 2 6 3 7"),
    "upstream_expectations": (
        "OMP_PROC_BIND=false affinity-1 > /tmp/out\n"
        "grep -c '^Initial.*verified' /tmp/out; ! grep instead /tmp/out",
        "18"),
    "pages_and_state_are_local": (f"{GROUPED} locality",
                                  "4 groups, local, with libnuma"),
    "uneven_groups_are_local": (f"{GROUPED} taskset 7e locality",
                                "4 groups, local, with libnuma"),
    "local_without_libnuma": (
        f"mv /opt/lib/libnuma.so.1 /tmp; {GROUPED} locality || true\n"
        "mv /tmp/libnuma.so.1 /opt/lib", "4 groups, local, without libnuma"),
    "local_when_the_kernel_refuses": (f"{GROUPED} locality refuse-mbind",
                                      "4 groups, local, with libnuma"),
    "state_obeys_membind": (f"{GROUPED} OMP_NUM_THREADS=8 locality membind",
                            "8 obey"),
    "offline_cpu": (
        "cd /sys/devices/system/cpu; echo 0 > cpu5/online\n"
        f"{CLOSE} where nodes 7 || true; echo 1 > cpu5/online",
        "0 0 1 2 2 3 3"),
}


class Kernel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        libnuma = ctypes.util.find_library("numa")
        with guest_cases.with_runtime(libnuma) as (guest, scratch):
            guest.add_program(probes.with_library(
                probes.SOURCES / "where.c", scratch))
            guest.add_program(probes.with_library(
                probes.TREE / "testsuite/libgomp.c/affinity-1.c", scratch,
                f"-I{probes.OBJECTS}", "-DINTERPOSE_GETAFFINITY", "-DDO_FORK",
                "-w"))
            guest.add_program(probes.with_internals(
                probes.SOURCES / "locality.c", scratch, "-fopenmp",
                "-Wl,--as-needed"))
            cls.results = guest.run({name: script for name, (script, _)
                                     in CASES.items()})


guest_cases.add_tests(Kernel, CASES)
