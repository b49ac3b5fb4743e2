"""The benchmarks' choice of teams and CPUs, and their report."""

import contextlib
import csv
import io
import itertools
import json
import sys
from unittest import mock
from xml.etree import ElementTree

import machines
from bench import application_races, description, race
from bench.ledger import Ledger
from bench.machine import Cpu, Machine
from bench_programs import build
from common import BUILD, CHECKOUT, RUNTIME, TOOLCHAIN, Base, Case


def server(sockets, nodes, cores, siblings, cache_bytes=0):
    """A machine with NODES a socket, CORES a node and a cache a node, whose
    cores' second threads are numbered last."""
    total = sockets * nodes * cores
    return Machine(tuple(
        Cpu(core // cores // nodes, core // cores, core // cores, core,
            sibling * total + core)
        for sibling, core in itertools.product(range(siblings), range(total))),
        cache_bytes)


class Teams(Case):
    def test_thread_counts(self):
        for shape, most, counts in (
                ((1, 1, 1, 1), 1, [1]),
                ((1, 1, 2, 1), 2, [1, 2]),
                ((1, 1, 2, 1), 5, [1, 2, 5]),
                ((1, 1, 6, 2), 12, [1, 2, 4, 6, 12]),
                ((2, 4, 24, 2), 384, [1, 2, 4, 8, 16, 24, 96, 192, 384]),
                ((2, 4, 24, 2), 100, [1, 2, 4, 8, 16, 24, 96, 100]),
                ((16, 1, 16, 8), 2048, [1, 2, 4, 8, 16, 256, 2048])):
            self.assertEqual(server(*shape).thread_counts(most), counts)

    def test_binding_fills_nodes_and_shares_cores_last(self):
        machine = server(2, 1, 2, 2)
        for threads, places in ((2, "{0},{1}"), (4, "{0},{1},{2},{3}"),
                                (8, "{0},{4},{1},{5},{2},{6},{3},{7}")):
            self.assertEqual(machine.binding(threads),
                             {"OMP_PLACES": places, "OMP_PROC_BIND": "close"})
        self.assertEqual(machine.binding(9), {})
        self.assertEqual(server(1, 1, 8, 2).binding(4), {})

    def test_machine_from_gomp_topology(self):
        machines.generate(self.scratch, 1, shape=(4, 2, 2, 4, 2))
        layout = json.loads(self.call(RUNTIME / "bin/gomp-topology", "--json",
                                      GOMP_SYSFS_ROOT=self.scratch).stdout)
        machine = Machine(description.allowed_cpus(layout))
        self.assertEqual(machine.count("socket"), 4)
        cores = machine.count("core")
        self.assertIn(cores, machine.thread_counts(len(machine.cpus)))
        self.assertEqual(len({cpu.core for cpu in machine.chosen(cores)}),
                         cores)

    def test_cache_sizes(self):
        for name, text in (("level", 3), ("type", "Unified"),
                           ("size", "32768K")):
            machines.write(self.scratch / "cache/index3" / name, text)
        self.assertEqual(description.caches(self.scratch),
                         {"L3 Unified": 32 << 20})

    def test_stream_outgrows_the_caches(self):
        machine = server(2, 1, 32, 1, cache_bytes=256 << 20)
        self.assertEqual([application_races.stream_scale(machine, threads)
                          for threads in (1, 8, 64)], [32, 4, 1])


class Verdicts(Base):
    """Races whose times are made up."""

    def setUp(self):
        self.ledger = Ledger()
        self.variables = []
        self.enterContext(contextlib.redirect_stdout(io.StringIO()))
        self.enterContext(mock.patch("pathlib.Path.exists", lambda _: True))
        for module in (race, application_races):
            self.enterContext(mock.patch.object(module, "LEDGER", self.ledger))

    def race(self, name):
        def run(contender, threads):
            self.variables.append(contender.variables)
            words = f"{contender.library} {contender.arguments[:1]}"
            return {"seconds": "1.02" if contender.library == "ours"
                    else "1" if words == "libomp ['--schedule=guided']"
                    else "9" if "static,1" in words else "1.5"}

        with mock.patch.object(race.Contender, "run", run):
            application_races.race_application(
                name, race.Options(3, 2, "", server(2, 1, 2, 1)))

    def test_irregular_programs_must_lead(self):
        self.race("lu")
        self.race("stencil")
        self.assertEqual(
            [(row.value, row.met, row.note) for row in self.ledger.targets],
            [(1.02, met, "libomp guided: 1 s") for met in (True, False)])

    def test_hopeless_settings_run_once_but_are_kept(self):
        self.race("lu")
        self.assertEqual([(row.schedule, row.over_best_peer)
                          for row in self.ledger.timings if row.rounds == 1],
                         [("static,1", 9)] * 2)

    def test_all_contenders_are_bound_alike(self):
        self.race("lu")
        self.assertEqual({each["OMP_PLACES"] for each in self.variables},
                         {"{0},{1}"})

    def test_simulated_figures_are_marked(self):
        for simulated in (True, False):
            race.heading("section", simulated)
            race.target("case", 1, 2)
        self.assertEqual([row.kind for row in self.ledger.targets],
                         ["simulated", "measured"])


class Command(Case):
    def bench(self, *flags, status=0):
        build("bfs")
        # A build folder with no peer but stock libgomp.
        (self.scratch / "bench").mkdir()
        for name in ("runtime", "bench/bfs-gomp"):
            (self.scratch / name).symlink_to(BUILD / name)
        return self.call(sys.executable, "-B", "-m", "bench", *flags,
                         status=status, PYTHONPATH=CHECKOUT / "contrib")

    def test_report_on_a_users_graph(self):
        graph = self.scratch / "a <b> & c.csv"
        graph.write_text("".join(f"{n // 2},{n}\n" for n in range(1, 999)))
        self.bench("--graph", graph, "--only=bfs", "--rounds=1", "--threads=2",
                   "--report=out/new")
        folder = self.scratch / "out/new"
        with (folder / "applications.csv").open() as file:
            best = [(row["threads"], row["input"], row["over_best_peer"])
                    for row in csv.DictReader(file)
                    if row["is_best_peer"] == "yes"]
        self.assertEqual(best, [(n, graph.name, "1") for n in "12"])
        with (folder / "targets.csv").open() as file:
            self.assertEqual([(row["case"], row["limit"], row["kind"])
                              for row in csv.DictReader(file)],
                             [("bfs", limit, "measured")
                              for limit in ("1.05", "1")])
        for chart in ("applications.svg", "applications-by-threads.svg"):
            self.assertIn("bfs", ElementTree.parse(folder / chart)
                          .getroot().itertext())
        record = json.loads((folder / "machine.json").read_text())
        self.assertEqual(record["cpus"], sum(
            cpu["allowed"] for cpu in record["topology"]["cpus"]))
        for path in folder.iterdir():
            for private in (self.scratch, CHECKOUT, BUILD):
                self.assertNotIn(str(private), path.read_text())

    def test_bad_graph_stops_the_run_at_once(self):
        (self.scratch / "bad").write_text("1 2\n3\n")
        result = self.bench("--graph=bad", status=1)
        self.assertIn("bad: line 2: the target is missing", result.stderr)
        self.assertEqual(result.stdout, "")

    def test_only_that_matches_nothing_is_an_error(self):
        self.assertIn("no case of applications has 'bsf'", self.bench(
            "applications", "--only=bsf", status=1).stderr)

    def test_flag_is_left_out_without_a_compiler(self):
        self.assertIn("left out, as this folder has no compiler",
                      self.bench("flag").stdout)

    def test_flag_races_builds_whose_loops_differ(self):
        (self.scratch / "toolchain").symlink_to(TOOLCHAIN)
        (self.scratch / "tree").write_text("1 2\n1 3\n2 4\n")
        printed = self.bench("flag", "--only=bfs", "--graph=tree",
                             "--rounds=1", "--threads=2").stdout
        self.assertRegex(printed, r"bfs +\S+ +<= 1.03 .*over clause")
        for kind, changed in (("plain", False), ("flag-waits", True),
                              ("clause", True)):
            calls = self.call("nm", "-u", f"bench/{kind}/bench/bfs-omp.o")
            self.assertEqual("hierarchical" in calls.stdout, changed, kind)
            self.assertNotIn("guided", calls.stdout)

    def test_missing_graph_is_named_in_full(self):
        self.assertIn(f"{self.scratch}/none is not a file",
                      self.bench("--graph=none", status=2).stderr)
