"""Ranks that each have whole nodes keep their threads there.  taskset stands
in for mpirun, which the guest lacks."""

import subprocess
import unittest

import guest_cases
import programs_mpi

CPUS = 8
# CPU N is on node N mod 4.
LAYOUTS = {"a node each": ("11", "22", "44", "88"),
           "two nodes each": ("33", "cc")}


class Ranks(unittest.TestCase):
    def test_threads_stay_inside_the_mask(self):
        jobs = {}
        for variables in programs_mpi.settings(CPUS):
            words = " ".join(f"{name}='{value}'"
                             for name, value in variables.items())
            for layout, masks in LAYOUTS.items():
                jobs[f"{layout}: {words}"] = len(masks), "".join(
                    f"{words} taskset {mask} probe\n" for mask in masks)

        with guest_cases.with_runtime("libnuma.so.1") as (guest, scratch):
            subprocess.run(["gcc", "-O2", "-fopenmp", "-x", "c", "-", "-o",
                            scratch / "probe"], input=programs_mpi.PROBE,
                           text=True, check=True)
            guest.add_program(scratch / "probe")
            results = guest.run({name: script
                                 for name, (_, script) in jobs.items()})
        for name, (ranks, _) in jobs.items():
            with self.subTest(name):
                programs_mpi.check_ranks(self, results[name].stdout, ranks)
