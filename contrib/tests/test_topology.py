"""Discovery and places, as gomp-topology reports them."""

import json
import os
import shutil
import tarfile
import xml.etree.ElementTree as ElementTree

import machines
import probes
from common import CHECKOUT, RUNTIME, TOOLCHAIN, Case

TOOL = RUNTIME / "bin" / "gomp-topology"
RECORDED = CHECKOUT.parent / "shared" / "topologies"
HWLOC_TYPES = {"threads": "PU", "cores": "Core", "ll_caches": "L3Cache",
               "numa_domains": "NUMANode", "sockets": "Package"}


class Machine(Case):
    """A test of the machine in self.root."""

    def setUp(self):
        super().setUp()
        self.root = self.scratch / "machine"
        self.root.mkdir()
        self.cpu = self.root / "sys/devices/system/cpu"

    def report(self, *arguments, **variables):
        result = self.call(TOOL, "--json", *arguments,
                           GOMP_SYSFS_ROOT=self.root, **variables)
        self.assertEqual(result.stderr, "")
        return json.loads(result.stdout)

    def places(self, name):
        return self.report(1, OMP_PLACES=name)["places"]

    def column(self, key, *arguments, **variables):
        return [thread[key]
                for thread in self.report(*arguments, **variables)["threads"]]

    def check_places(self, expected):
        """Each name gives the EXPECTED sets, and the places within any one of
        those sets are next to each other."""
        for name in HWLOC_TYPES:
            places = self.places(name)
            self.assertEqual(sorted(places), sorted(expected[name]), name)
            self.assertEqual(self.places(f"{name}(2)"), places[:2])
            index = {cpu: number for number, place in enumerate(places)
                     for cpu in place}
            for outer in HWLOC_TYPES:
                for domain in expected[outer]:
                    within = {index[cpu] for cpu in domain}
                    self.assertEqual(max(within) - min(within) + 1,
                                     len(within), f"{name} in {outer}")


class Recorded(Machine):
    def load(self, name):
        if not RECORDED.is_dir():
            self.skipTest("the recorded machines are absent")
        self.root = self.scratch / name
        with tarfile.open(RECORDED / f"{name}.tar.xz") as archive:
            archive.extractall(self.root)

    def test_names_give_the_recorded_sets_in_order(self):
        if not RECORDED.is_dir():
            self.skipTest("the recorded machines are absent")
        for answers in sorted(RECORDED.glob("*.json")):
            with self.subTest(answers.stem):
                self.load(answers.stem)
                self.check_places(json.loads(answers.read_text()))

    def test_favoured_cores_are_not_a_kind(self):
        self.load("20em64t-hybrid-1p6c2t+2ca4co1t")
        self.assertEqual([(cpu["cpu"], cpu["kind"])
                          for cpu in self.report()["cpus"]],
                         [(cpu, int(cpu >= 12)) for cpu in range(20)])

    def test_distances_of_sparse_nodes(self):
        self.load("nvidiagpunumanodes")
        nodes = self.report()["nodes"]
        self.assertEqual([node["node"] for node in nodes],
                         [0, 8, *range(250, 256)])
        self.assertEqual(nodes[1]["distances"], [40, 10] + [80] * 6)

    def test_groups_follow_uneven_nodes(self):
        self.load("16amd64-8n2c-cpusets")
        report = self.report(OMP_MAX_THREAD_GROUP_SIZE="numa_domains")
        self.assertEqual(report["proc_bind"], "spread")
        self.assertEqual([group["size"] for group in report["groups"]],
                         [2, 2, 1, 2, 2, 2, 2, 2])

    def test_spread_gives_equal_nodes_equal_teams(self):
        self.load("40intel64-2g2n4c+pcilocality")
        for each in range(1, 11):
            self.assertEqual(self.column("node", 4 * each,
                                         OMP_PROC_BIND="spread"),
                             sorted([0, 1, 2, 3] * each))

    def test_inner_policy_pins_within_sockets(self):
        self.load("32intel64-2p8co2t+8ve")
        for policy, cpus in (("close:spread", [0, 2, 4, 6, 8, 10, 12, 14]),
                             ("close:close", [0, 1, 2, 3, 8, 9, 10, 11]),
                             ("primary:spread", list(range(8))),
                             ("spread:primary", [0] * 4 + [8] * 4)):
            self.assertEqual(self.column("cpus", 8, OMP_PLACES="sockets",
                                         OMP_PROC_BIND=policy),
                             [[cpu] for cpu in cpus], policy)

    def test_pins_use_every_core_and_then_every_cpu(self):
        self.load("20em64t-hybrid-1p6c2t+2ca4co1t")
        for count in range(1, 24):
            threads = self.report(count, OMP_PLACES="sockets",
                                  OMP_PROC_BIND="close:spread")["threads"]
            self.assertEqual(len({t["core"] for t in threads}), min(count, 14))
            self.assertEqual(len({t["cpus"][0] for t in threads}),
                             min(count, 20))


class Generated(Machine):
    def compare_with_hwloc(self, seed, shape=None):
        if not shutil.which("lstopo-no-graphics"):
            self.skipTest("hwloc is not installed")
        self.root = self.scratch / str(seed)
        machines.generate(self.root, seed, shape)
        tree = ElementTree.fromstring(self.call(
            "lstopo-no-graphics", "--disallowed", "--no-io", "--of", "xml",
            HWLOC_FSROOT=self.root, HWLOC_COMPONENTS="linux,stop",
            HWLOC_USE_NUMA_DISTANCES=0).stdout)
        expected = {}
        for name, kind in HWLOC_TYPES.items():
            masks = {int("".join(word[2:].zfill(8) for word
                                 in item.get("cpuset").split(",")), 16)
                     for item in tree.iter("object")
                     if item.get("type") == kind}
            expected[name] = [[cpu for cpu, bit in enumerate(f"{mask:b}"[::-1])
                               if bit == "1"] for mask in masks if mask]
        self.check_places(expected)

    def test_seeded_machines(self):
        first = int(os.environ.get("TEST_SEED", 1))
        for seed in range(first, first + 25):
            with self.subTest(seed=seed):
                self.compare_with_hwloc(seed)

    def test_4096_cpus(self):
        self.compare_with_hwloc(4096, [16, 2, 4, 8, 4])


class Partial(Machine):
    def test_no_sysfs_is_a_flat_machine(self):
        cpus = sorted(os.sched_getaffinity(0))
        self.assertEqual(self.places("cores"), [[cpu] for cpu in cpus])
        for name in ("ll_caches", "numa_domains", "sockets"):
            self.assertEqual(self.places(name), [cpus])

    def test_cpus_without_an_online_file(self):
        machines.write(self.root / "proc/cpuinfo",
                       "processor\t: 0\nmodel\t: 1\n\nprocessor\t: 5")
        self.assertEqual(self.places("threads"), [[0], [5]])
        for cpu in range(4):
            machines.write(self.cpu / f"cpu{cpu}/online", int(cpu != 2))
            machines.write(self.cpu / f"cpu{cpu}/topology/physical_package_id",
                           cpu % 2)
        self.assertEqual(self.places("sockets"), [[0], [1, 3]])

    def test_cpu_that_no_node_lists_goes_by_its_link(self):
        machines.write_machine(self.root, 2, 2)
        machines.write(self.cpu.parent / "node/node1/cpulist", "2")
        (self.cpu / "cpu3").mkdir()
        (self.cpu / "cpu3/node1").symlink_to("../../node/node1")
        self.assertEqual(self.places("numa_domains"), [[0, 1], [2, 3]])

    def test_damaged_files_lose_no_cpu(self):
        machines.generate(self.root, 3, [2, 2, 1, 2, 2])
        cpus = sorted(self.places("threads"))
        junk = ["", "-1", "9-2", "0-99999999999", "zz", "1,3,5", "ffff,"]
        for number, path in enumerate(sorted(self.root.rglob("*"))):
            if path.is_file() and path.name != "online" and number % 3:
                machines.write(path, junk[number % len(junk)])
        for name in HWLOC_TYPES:
            self.assertEqual(sorted([cpu] for place in self.places(name)
                                    for cpu in place), cpus)

    def test_performance_cores_come_first(self):
        machines.write(self.cpu / "online", "0-3")
        for cpu, capacity in enumerate([400, 400, 800, 1024]):
            machines.write(self.cpu / f"cpu{cpu}/cpu_capacity", capacity)
        self.assertEqual(self.places("cores"), [[3], [2], [0], [1]])
        machines.write(self.root / "sys/devices/cpu_core/cpus", "1-2")
        self.assertEqual(self.places("cores"), [[1], [2], [0], [3]])


class Variables(Machine):
    def setUp(self):
        super().setUp()
        machines.write(self.cpu / "online", "0-7")

    def warning(self, **variables):
        """The one warning that VARIABLES bring."""
        lines = self.call(TOOL, GOMP_SYSFS_ROOT=self.root,
                          **variables).stderr.strip().splitlines()
        self.assertEqual(len(lines), 1, lines)
        return lines[0]

    def test_explicit_places(self):
        for text, places in (
                ("{0:2}:3:2", [[0, 1], [2, 3], [4, 5]]),
                ("{6,7}:4:-2,!{2,3}", [[6, 7], [4, 5], [0, 1]]),
                (" { !6 , 7:3:-1 } , 1:2 ", [[5, 7], [1], [2]]),
                ("{6:4}", [[6, 7]]), ("Threads ( 99 )", self.places("cores"))):
            self.assertEqual(self.places(text), places, text)
        report = self.report(GOMP_CPU_AFFINITY="3 0x1,4-7:2")
        self.assertEqual(report["places"], [[3], [1], [4], [6]])
        self.assertEqual(report["proc_bind"], "true")

    def test_a_mistake_gets_one_warning(self):
        for name, text, position, expected in (
                ("OMP_PLACES", "core", 1, "threads, cores"),
                ("OMP_PLACES", "cores(0)", 7, "a count"),
                ("OMP_PLACES", "cores(99999999999999999999)", 7, "a count"),
                ("OMP_PLACES", "{0,1", 5, "',' or '}'"),
                ("OMP_PLACES", "{0}:2000000000", 5, "a length"),
                ("OMP_PLACES", "{0:60000}:60000:0", 11, "a list that names"),
                ("OMP_PLACES", "{1}:3:-1", 5, "an interval"),
                ("OMP_PLACES", "{0},!{1}", 6, "an earlier place"),
                ("OMP_PROC_BIND", "close:true", 7, "primary, master"),
                ("OMP_PROC_BIND", "true,close", 5, "the end"),
                ("GOMP_CPU_AFFINITY", "0 5-2", 5, "a CPU number")):
            self.assertIn(f"{name}: at position {position}, expected "
                          f"{expected}", self.warning(**{name: text}))

    def test_unusable_places_are_dropped(self):
        self.assertIn("from 10 to 8", self.warning(OMP_PLACES="{0}:10"))
        self.assertIn("None of", self.warning(GOMP_CPU_AFFINITY="8-9"))

    def test_false_forbids_binding(self):
        self.assertEqual(self.column("place", 2, OMP_PROC_BIND="false",
                                     OMP_PLACES="cores",
                                     OMP_MAX_THREAD_GROUP_SIZE="sockets"),
                         [None, None])

    def test_set_uid_ignores_the_root(self):
        if os.getuid() != 0 or os.statvfs(self.scratch).f_flag & os.ST_NOSUID:
            self.skipTest("cannot make a set-uid program here")
        program = shutil.copy(TOOL, self.scratch)
        os.chown(program, 65534, -1)
        for mode, simulated in ((0o755, True), (0o4755, False)):
            os.chmod(program, mode)
            report = self.call(program, "--json", GOMP_SYSFS_ROOT="/.").stdout
            self.assertEqual(json.loads(report)["simulated"], simulated)

    def test_display(self):
        shown = self.call(TOOL, GOMP_SYSFS_ROOT=self.root,
                          OMP_DISPLAY_ENV="true",
                          OMP_PROC_BIND="spread,close:spread",
                          OMP_PLACES="{0:3,5},7",
                          OMP_MAX_THREAD_GROUP_SIZE="ll_caches").stderr
        for line in ("OMP_PROC_BIND = 'SPREAD,CLOSE:SPREAD'",
                     "OMP_PLACES = '{0:3,5},{7}'", "OMP_NUM_THREADS = '8'",
                     "OMP_MAX_THREAD_GROUP_SIZE = 'LL_CACHES'"):
            self.assertIn(line, shown)

    def test_parsers_under_the_sanitizers(self):
        fuzzer = probes.with_internals(
            probes.SOURCES / "fuzz-places.c", self.scratch,
            "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
            rebuild=["support/variable.c", *(
                f"topology/{path.name}"
                for path in (probes.TREE / "topology").glob("*.c"))])
        machines.generate(self.scratch / "fuzzed", 2)
        self.call(fuzzer, os.environ.get("TEST_SEED", 1),
                  os.environ.get("TEST_ROUNDS", 20000),
                  GOMP_SYSFS_ROOT=self.scratch / "fuzzed")


class Internals(Case):
    def test_sysfs_is_read_lazily(self):
        self.call(probes.with_internals(
            probes.SOURCES / "reads-lazily.c", self.scratch, "-fopenmp",
            "-Wl,--as-needed,--wrap=open"))

    def test_nearer_victims_score_higher(self):
        self.call(probes.with_internals(probes.SOURCES / "victim-order.c",
                                        self.scratch))


class Command(Case):
    def test_is_installed_and_draws_a_tree(self):
        text = self.call(TOOLCHAIN / "bin" / TOOL.name, 3).stdout
        self.assertRegex(text, r"(?m)^[| ]*`- core \d+.*: CPU")
        self.assertIn("3 threads in 3 groups, not bound", text)

    def test_usage(self):
        self.assertIn("--json", self.call(TOOL, "--help").stdout)
        for *arguments, cause in (("0", "THREADS"), ("-3", "THREADS"),
                                  ("--jsn", "unknown"), ("1", "2", "extra")):
            self.assertIn(cause, self.call(TOOL, *arguments, status=2).stderr)

    def test_missing_root_is_named(self):
        self.assertIn("GOMP_SYSFS_ROOT",
                      self.call(TOOL, GOMP_SYSFS_ROOT="absent").stderr)
