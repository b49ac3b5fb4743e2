"""Debian's own programs give stock libgomp's results on the drop-in."""

import os
import re
import sys

from common import CHECKOUT, RUNTIME, Case

WORKLOADS = CHECKOUT / "contrib" / "bench" / "debian" / "workloads.py"
RUN = RUNTIME / "bin" / "gomp-run"
# The second is more than most test machines have CPUs.
TEAMS = (2, 7)
HIERARCHICAL = ("--schedule=hierarchical", "--dynamic=hierarchical")
SETTINGS = ((), HIERARCHICAL, (*HIERARCHICAL, "--groups=3", "--bind=spread"))
# The library lists its variables as it loads, and each new team its threads.
TELLTALES = {"OMP_DISPLAY_ENV": "true", "OMP_DISPLAY_AFFINITY": "true",
             "OMP_AFFINITY_FORMAT": "process %P has thread %n."}
OUR_VARIABLE = "GOMP_DYNAMIC_SCHEDULE"


class Programs(Case):
    def run_workload(self, name, threads, *launcher):
        """Return the digest of the workload NAME, and its messages."""
        result = self.call(*launcher, sys.executable, "-B", WORKLOADS, name,
                           OMP_NUM_THREADS=threads, **TELLTALES)
        return result.stdout.split("result=")[1], result.stderr

    def statistics(self, name):
        """What the library counts in the workload NAME."""
        return self.run_workload(name, 2, RUN, "--stats", *HIERARCHICAL)[1]

    def compare(self, name, on_stock=None, processes=1, teams=TEAMS):
        """Check the workload NAME against ON_STOCK, by default the same.  At
        least PROCESSES processes must start teams of each size in TEAMS."""
        for threads in teams:
            expected, messages = self.run_workload(on_stock or name, threads)
            self.assertNotIn(OUR_VARIABLE, messages)
            for options in SETTINGS:
                with self.subTest(threads=threads, options=options):
                    digest, messages = self.run_workload(name, threads, RUN,
                                                         *options)
                    self.assertEqual(digest, expected)
                    self.assertIn(OUR_VARIABLE, messages)
                    self.assertNotRegex(messages, "libgomp:|gomp-run:")
                    self.assertGreaterEqual(len(set(re.findall(
                        rf"process (\d+) has thread {threads - 1}\.",
                        messages))), processes, messages)

    def test_imagemagick(self):
        self.compare("imagemagick")

    def test_numpy_on_openblas(self):
        self.compare("numpy")

    def test_multiprocessing(self):
        self.compare("multiprocessing", processes=2)

    def test_multiprocessing_after_openblas_has_threads(self):
        self.compare("fork-after-use", "multiprocessing", processes=2)

    def test_fftw(self):
        self.compare("fftw")

    def test_kalign_with_tasks(self):
        self.compare("kalign")
        self.assertRegex(self.statistics("kalign"), r"Tasks\n.*\n +[1-9]")

    def test_clustalo_with_a_dynamic_loop(self):
        self.compare("clustalo")
        self.assertRegex(self.statistics("clustalo"), "hierarchical +clustalo")

    def test_scikit_learn_which_threadpoolctl_controls(self):
        self.compare("scikit-learn")
        result = self.call(
            RUN, "-t5", "env", "-u", "LD_LIBRARY_PATH", "/usr/bin/python3",
            "-Ic", """if True:
            import sklearn, threadpoolctl
            from sklearn.utils._openmp_helpers import (
                _openmp_effective_n_threads as team)
            pools = threadpoolctl.ThreadpoolController().select(
                user_api="openmp")
            with pools.limit(limits=3):
                print(*(pool["filepath"] for pool in pools.info()), team())
            print(team())""")
        self.assertEqual(result.stdout,
                         f"{(RUNTIME / 'libgomp.so.1').resolve()} 3\n5\n")

    def test_data_table_behind_the_launcher_of_r(self):
        # It takes no more threads than there are CPUs.
        cpus = len(os.sched_getaffinity(0))
        if cpus < 2:
            self.skipTest("data.table starts no team on one CPU")
        self.compare("data.table", teams={min(cpus, team) for team in TEAMS})
        self.assertRegex(self.statistics("data.table"),
                         "hierarchical +data_table")

    def test_primecount(self):
        self.compare("primecount")
