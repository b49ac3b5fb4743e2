"""The default team size under the control groups of a real kernel."""

import unittest

import guest_cases
import probes


def in_group(name, outer, inner, command="team-size"):
    """A script that runs COMMAND two groups deep, under these quotas."""
    return (f"cd /sys/fs/cgroup; mkdir -p {name}/job; cd {name}\n"
            "echo +cpu > cgroup.subtree_control\n"
            f"echo {outer} 100000 > cpu.max; echo {inner} 100000 > job/cpu.max"
            f"\necho $$ > job/cgroup.procs; {command}")


# A controller serves one version at a time, so this has a boot of its own.
VERSION_1 = """echo -cpu > /sys/fs/cgroup/cgroup.subtree_control
mkdir /tmp/v1; mount -t cgroup -o cpu,cpuacct cgroup /tmp/v1
mkdir -p /tmp/v1/outer/job; echo 250000 > /tmp/v1/outer/cpu.cfs_quota_us
echo $$ > /tmp/v1/outer/job/cgroup.procs; team-size
OMP_NUM_THREADS=5 team-size"""
# For each boot, each script and what it must print.
BOOTS = [{
    "no_quota": (in_group("a", "max", "max"), "8 8"),
    "rounded_up": (in_group("b", "max", 250000), "3 3"),
    "parent_is_tighter": (in_group("c", 200000, 600000), "2 2"),
    "mask_is_tighter": (in_group("d", "max", 600000, "taskset 7 team-size"),
                        "3 3"),
    "request_wins": (in_group("e", "max", 100000, "OMP_NUM_THREADS=5 team-size"
                              "; team-size clause 4"), "5 5 1 4"),
    "refused_threads": (in_group(
        "f", "max", "max", "echo 3 > pids.max; exec team-size 2>&1"),
        "libgomp: Thread creation failed: Resource temporarily unavailable; "
        "running with 3 threads instead of 8 8 3"),
}, {"version_1": (VERSION_1, "3 3 5 5")}]
CASES = {name: case for boot in BOOTS for name, case in boot.items()}


class Kernel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.results = {}
        for boot in BOOTS:
            with guest_cases.with_runtime() as (guest, scratch):
                guest.add_program(probes.with_library(
                    probes.SYNC_SOURCES / "team-size.c", scratch))
                cls.results |= guest.run({name: script for name, (script, _)
                                          in boot.items()})


guest_cases.add_tests(Kernel, CASES)
