"""The application benchmarks get right results, and notice wrong ones."""

from bench.application_races import APPLICATIONS
from bench_programs import build, figures
from common import CHECKOUT, RUNTIME, Case


class Applications(Case):
    @classmethod
    def setUpClass(cls):
        cls.programs = build(*APPLICATIONS)

    def check(self, name, *flags, status=0, **variables):
        return self.call(self.programs[name], "--check", "--scale=0.02",
                         *flags, status=status, LD_LIBRARY_PATH=RUNTIME,
                         **{"OMP_SCHEDULE": "hierarchical", **variables})

    def test_every_program_is_raced(self):
        folder = CHECKOUT / "contrib/bench/applications"
        self.assertEqual({path.stem for path in folder.glob("*.c")},
                         set(APPLICATIONS))

    def test_any_team_and_groups(self):
        for name in APPLICATIONS:
            for threads, group in ((1, 1), (2, 1), (3, 2), (7, 3), (17, 4)):
                with self.subTest(name, threads=threads, group=group):
                    self.check(name, OMP_NUM_THREADS=threads,
                               OMP_MAX_THREAD_GROUP_SIZE=group)

    def test_every_clause(self):
        for name, application in APPLICATIONS.items():
            for schedule in ("static", "static,3", "dynamic,16", "guided",
                             *application.more_schedules):
                with self.subTest(name, schedule=schedule):
                    self.check(name, f"--schedule={schedule}",
                               OMP_NUM_THREADS=3)

    def test_one_lost_iteration_fails_the_check(self):
        shim = self.scratch / "lose.so"
        self.call("gcc", "-shared", "-fPIC", "-o", shim,
                  CHECKOUT / "contrib/tests/bench_support/lose_iteration.c")
        variables = {"LD_PRELOAD": shim, "OMP_NUM_THREADS": 1,
                     "OMP_SCHEDULE": "dynamic,1"}
        for name in APPLICATIONS:
            # Other vertices may make up for one of a later frontier, and a
            # late loop of the ranks has had the least time to heal.
            loop = 1 if name == "bfs" else 20 if "pagerank" in name else 2
            with self.subTest(name):
                self.check(name, **variables)
                result = self.check(name, status=1, LOSE_IN_LOOP=loop,
                                    **variables)
                self.assertIn("wrong result", result.stderr)
                self.assertNotIn("passed", result.stdout)

    def test_each_group_holds_a_part_and_hears_of_steals(self):
        def run(stealing):
            return figures(self.check(
                "pagerank_partitioned", OMP_NUM_THREADS=17,
                OMP_MAX_THREAD_GROUP_SIZE=4,
                OMP_HIERARCHICAL_STEALING=stealing))

        alone = run("false")
        self.assertEqual((alone["parts"], alone["stolen_edges"]), ("5", "0"))
        self.assertGreater(float(run("true")["stolen_edges"]), 0)

    def test_more_groups_than_vertices(self):
        (self.scratch / "pair").write_text("1 2\n")
        found = figures(self.check("pagerank_partitioned", "--graph=pair",
                                   OMP_NUM_THREADS=7))
        self.assertEqual((found["parts"], found["top"]), ("7", "2"))

    def test_bad_options(self):
        for flag in ("--schedule=fast", "--schedule=dynamic,0", "--scale=0",
                     "--schedule=by-hand", "--scale=1e9", "--graph=x", "x"):
            with self.subTest(flag):
                self.assertTrue(self.check("lu", flag, status=2).stderr)
