"""The benchmarks that run on the many-core simulator."""

import contextlib
import csv
import io
import os
import sys
from unittest import mock
from xml.etree import ElementTree

from bench import race
from bench.ledger import Ledger
from bench.machine import Cpu, Machine
from bench.simulated import calibration, chart, guests, scaling
from bench_programs import build
from common import BUILD, CHECKOUT
from manycore import machines
from simulated import SimulatedCase

FOUR_NODES = f"2x2x1x2:{machines.CHIPLET_NS}"


class InBuildFolder(SimulatedCase):
    """The scratch folder is a build folder with no peer but stock libgomp."""

    def setUp(self):
        super().setUp()
        (self.scratch / "runtime").symlink_to(BUILD / "runtime")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.scratch)
        self.output = self.enterContext(
            contextlib.redirect_stdout(io.StringIO()))


class Command(InBuildFolder):
    def bench(self, *flags, status=0):
        return self.call(sys.executable, "-B", "-m", "bench", *flags,
                         status=status, PYTHONPATH=CHECKOUT / "contrib")

    def rows(self):
        with (self.scratch / "out/manycore.csv").open() as file:
            return list(csv.DictReader(file))

    def test_report(self):
        text = self.bench("manycore", "--machine=chiplet-16",
                          "--cases=ramp,barrier", "--report=out").stdout
        self.assertIn("Simulated: microseconds on chiplet-16", text)
        rows = self.rows()
        self.assertEqual({(row["kind"], row["cores"]) for row in rows},
                         {("simulated", "16")})
        ramp = {row["schedule"]: float(row["microseconds"])
                for row in rows if row["case"] == "ramp"}
        # The last thread's block takes nearly twice the ideal 20 us.
        self.assertAlmostEqual(ramp["static"], 39.5, delta=1)
        self.assertAlmostEqual(ramp["static,1"], 21, delta=1)
        self.assertTrue(20 < ramp["hierarchical"] < ramp["static"])
        words = set(ElementTree.parse("out/manycore.svg").getroot().itertext())
        self.assertLessEqual({"ramp", "barrier", "16", "ours, no tuning"},
                             words)
        self.assertTrue(any(word.startswith("Simulated") for word in words))

    def test_sweep_shows_locality(self):
        self.bench("manycore", "--machine", FOUR_NODES, "--only=sweep",
                   "--report=out")
        rows = {row["schedule"]: row for row in self.rows()}
        local = {name: float(row["percent_local"])
                 for name, row in rows.items()}
        self.assertGreater(min(local["static"], local["hierarchical"]), 95)
        self.assertAlmostEqual(local["static,1"], 100 / 4, delta=3)
        self.assertGreater(float(rows["static,1"]["microseconds"]),
                           1.2 * float(rows["static"]["microseconds"]))

    def test_sweep_favours_no_division_on_one_node(self):
        self.bench("manycore", "--machine=chiplet-16", "--only=sweep",
                   "--report=out")
        times = {row["schedule"]: float(row["microseconds"])
                 for row in self.rows()}
        self.assertAlmostEqual(times["static,1"] / times["static"], 1,
                               delta=0.05)

    def test_every_case_runs(self):
        self.bench("manycore", "--machine=here-2", "--peers=none",
                   "--report=out")
        self.assertEqual(
            [(row["case"], row["library"]) for row in self.rows()],
            [(case.name, "ours") for case in scaling.CASES])

    def test_mistakes(self):
        for flags, status, message in (
                (["manycore", "--machine=big"], 1, "no machine is called"),
                (["manycore", "--only=evne"], 1, "no case of manycore has"),
                (["manycore", "--cases=even,evne"], 2, "called 'evne'"),
                (["sync", "--peers=none"], 2, "only the suite 'manycore'")):
            self.assertIn(message, self.bench(*flags, status=status).stderr)


class MadeUpTimes(InBuildFolder):
    def setUp(self):
        super().setUp()
        self.ledger = Ledger()
        self.runs = []
        self.enterContext(mock.patch.object(
            guests.Run, "figures", lambda run, *_: self.figures(run)))
        for module in (race, scaling):
            self.enterContext(mock.patch.object(module, "LEDGER", self.ledger))

    def figures(self, run):
        self.runs.append(run)
        grouped = run.variables.get("OMP_MAX_THREAD_GROUP_SIZE")
        step = 2e-6 if grouped == "numa_domains" else 1e-6
        return {"seconds": 22.5e-6 + step * run.model.cpus / 128, "rounds": 6}

    def test_targets(self):
        scaling.race_many_cores(race.Options(
            1, 2, "even", simulated=scaling.REPORTED, peers="none"))
        self.assertEqual(
            [(row.kind, row.case, round(row.value, 3), row.limit, row.met)
             for row in self.ledger.targets],
            [("simulated", "even", 23.5, 23, False),
             ("simulated", "even_by_node", 24.5, 25, True),
             ("simulated", "even_unbound", 23.5, 24, True),
             ("simulated", "even", 1, 1.5, True),
             ("simulated", "even_by_node", 2, 1.5, False)])
        self.assertEqual(
            chart.best_times(self.ledger.simulations, "ours").keys(),
            {16, 64, 128, 256})

    def test_only_the_peers_times_are_kept(self):
        # The cache is everybody's, so these times must not get into it.
        simulator = guests.simulation.simulator()
        self.enterContext(mock.patch.dict(os.environ,
                                          NUMA_GCC_CACHE=str(self.scratch)))
        self.enterContext(mock.patch("manycore.simulation.simulator",
                                     lambda: simulator))
        self.addCleanup(guests.build.cache_clear)
        for machine, expected in (("1x1x1x2:1,1,1,1", [False, True]),
                                  ("1x1x1x2:1,1,1,1", [False]),
                                  ("1x1x1x2:1,1,1,2", [False, True])):
            self.runs.clear()
            scaling.race_many_cores(race.Options(1, 2, "single",
                                                 simulated=[machine]))
            self.assertEqual(sorted(run.runtime is None for run in self.runs),
                             expected)


class Calibration(InBuildFolder):
    def test_model_is_scaled_to_the_real_transfer(self):
        (self.scratch / "bench").symlink_to(build("sync")["sync"].parent)
        two = Machine(tuple(Cpu(0, 0, 0, cpu, cpu) for cpu in range(2)))
        with mock.patch.object(race.Contender, "run",
                               lambda *_: {"seconds": "1e-6"}):
            calibration.calibrate(race.Options(1, 2, "barrier", two))
        row = next(line.split() for line in self.output.getvalue().splitlines()
                   if line.split()[:2] == ["barrier", "transfer"])
        self.assertEqual(row[2:4], ["1", "us"])
        self.assertLess(float(row[4]), 300)
        self.assertAlmostEqual(float(row[-1]), 1, delta=0.2)
