"""The default team size under the CPU quotas of generated control groups."""

import probes
from common import Case
from machines import write

CPUS = 16
V2_MOUNT = "30 24 0:26 {} {} rw shared:4 - cgroup2 cgroup2 rw,nsdelegate"
V1_MOUNT = "35 25 0:31 {} {} rw - cgroup cgroup rw,{}"


class Quota(Case):
    def setUp(self):
        super().setUp()
        self.program = probes.with_library(probes.SYNC_SOURCES / "team-size.c",
                                           self.scratch)
        self.root = self.scratch / "machine"
        write(self.root / "sys/devices/system/cpu/online", f"0-{CPUS - 1}")

    def join(self, groups, *mounts):
        write(self.root / "proc/self/cgroup", groups)
        if mounts:
            write(self.root / "proc/self/mountinfo", "\n".join(
                ["24 1 8:1 / / rw - ext4 /dev/sda1 rw", *mounts]))

    def limit_v2(self, folder, text):
        write(self.root / folder / "cpu.max", text)

    def limit_v1(self, folder, quota, period=100000):
        write(self.root / folder / "cpu.cfs_quota_us", quota)
        write(self.root / folder / "cpu.cfs_period_us", period)

    def check(self, threads, *arguments, maximum=None, **variables):
        result = self.call(self.program, *arguments,
                           GOMP_SYSFS_ROOT=self.root, **variables)
        self.assertEqual((result.stdout, result.stderr),
                         (f"{maximum or threads} {threads}\n", ""))

    def test_v2_is_rounded_up(self):
        self.join("0::/job", V2_MOUNT.format("/", "/cg"))
        for text, threads in (("max 100000", CPUS), ("1000 100000", 1),
                              ("200000 100000", 2), ("200001 100000", 3),
                              ("25000 10000", 3), ("9900000 100000", CPUS),
                              ("17592186044415 1000", CPUS)):
            self.limit_v2("cg/job", text)
            self.check(threads)

    def test_v1_is_rounded_up(self):
        self.join("5:cpuset:/other\n4:cpu,cpuacct:/job\n0::/",
                  V1_MOUNT.format("/", "/sets", "cpuset"),
                  V1_MOUNT.format("/", "/cg", "cpu,cpuacct"),
                  V2_MOUNT.format("/", "/unified"))
        self.limit_v1("sets/job", 100000)
        self.limit_v1("cg/other", 100000)
        for quota, period, threads in ((-1, 100000, CPUS), (250000, 100000, 3),
                                       (200000, 50000, 4)):
            self.limit_v1("cg/job", quota, period)
            self.check(threads)

    def test_tightest_on_the_path_counts(self):
        path = ["cg", "cg/a", "cg/a/b", "cg/a/b/c"]
        for groups, mount in (
                ("0::/a/b/c", V2_MOUNT.format("/", "/cg")),
                ("3:cpu:/a/b/c", V1_MOUNT.format("/", "/cg", "cpu"))):
            self.join(groups, mount)
            for tightest in path:
                for folder, cpus in [*((f, 7) for f in path), (tightest, 3),
                                     ("cg/a/sibling", 1), ("cg/a/b/c/d", 1)]:
                    self.limit_v2(folder, f"{cpus}00000 100000")
                    self.limit_v1(folder, cpus * 100000)
                self.check(3)

    def test_container_sees_part_of_the_hierarchy(self):
        self.limit_v2("my cg", "500000 100000")
        self.limit_v2("my cg/job", "400000 100000")
        for group, threads in (("/pod", 5), ("/pod/job", 4), ("/pods", CPUS)):
            self.join(f"0::{group}", V2_MOUNT.format("/pod", r"/my\040cg"))
            self.check(threads)

    def test_usual_folders_serve_without_mountinfo(self):
        self.join("0::/job")
        self.limit_v2("sys/fs/cgroup/job", "300000 100000")
        self.check(3)
        self.join("2:cpu,cpuacct:/job")
        self.limit_v1("sys/fs/cgroup/cpu,cpuacct/job", 500000)
        self.check(5)

    def test_nonsense_is_no_limit(self):
        self.check(CPUS)
        self.join("\n:\n0::/job\nx", "-", " - ", "1 - cgroup2 ",
                  V2_MOUNT.format("/", "/cg"))
        for text in ("", "100000", "100000 0", "-5 100000", "0 100000"):
            self.limit_v2("cg/job", text)
            self.check(CPUS)

    def test_explicit_request_wins(self):
        self.join("0::/", V2_MOUNT.format("/", "/cg"))
        self.limit_v2("cg", "200000 100000")
        self.check(2)
        self.check(5, OMP_NUM_THREADS=5)
        self.check(6, "set", 6)
        self.check(7, "clause", 7, maximum=2)

    def test_dynamic_team_goes_by_the_present_load(self):
        for load, threads in (("15.00 15.00 15.00 1/900 77", CPUS),
                              ("0.00 0.00 0.00 14/900 77", 3),
                              ("0.00 0.00 0.00 99/900 77", 1), ("busy", CPUS)):
            write(self.root / "proc/loadavg", load)
            self.check(threads, maximum=CPUS, OMP_DYNAMIC="true")
