"""Loading and unloading the library, and the variables that it then reads."""

import re

import probes
from common import RUNTIME, Case

TYPES = {"GOMP_LOCK_TYPE": "auto futex spin ticket mcs cohort".split(),
         "GOMP_BARRIER_TYPE": "auto flat tree".split()}


class Loading(Case):
    def test_plugin_comes_and_goes_and_threads_do_not_pile_up(self):
        plugin = probes.with_library(probes.SYNC_SOURCES / "plugin.c",
                                     self.scratch, "-shared", "-fPIC")
        loader = probes.run_compiler(probes.SYNC_SOURCES / "load-plugin.c",
                                     self.scratch, "-ldl")
        self.assertIn(str(RUNTIME), self.call("ldd", plugin).stdout)
        for kind in ("auto", "mcs"):
            self.assertEqual(
                self.call(loader, plugin, GOMP_LOCK_TYPE=kind).stdout, "3\n")


class Variables(Case):
    def setUp(self):
        super().setUp()
        self.program = probes.with_library(probes.SYNC_SOURCES / "team-size.c",
                                           self.scratch)

    def display(self, name, value):
        """The value that NAME shows when set to VALUE, and any warnings."""
        result = self.call(self.program, OMP_DISPLAY_ENV="true",
                           OMP_NUM_THREADS=3, **{name: value})
        self.assertEqual(result.stdout, "3 3\n")
        return (re.search(rf"^  (?:\[host\] )?{name} = '(.*)'$",
                          result.stderr, re.M)[1].lower(),
                re.findall("^libgomp: .*", result.stderr, re.M))

    def test_each_value_is_shown(self):
        for name, values in TYPES.items():
            for value in values:
                for text in (value, f" {value.upper()} "):
                    self.assertEqual(self.display(name, text), (value, []))

    def test_bad_value_warns_once_and_leaves_the_default(self):
        for name, values in TYPES.items():
            for text in ("best", "1", f"{values[1]}x", values[1][:-1],
                         ",".join(values[1:3]), "x" * 5000):
                shown, warnings = self.display(name, text)
                self.assertEqual((shown, len(warnings)), ("auto", 1))
                for word in (name, *values):
                    self.assertIn(word, warnings[0])
