"""ThreadSanitizer, OMPT tools and Valgrind on programs with our library."""

import collections
import glob
import json
from pathlib import Path

from common import BUILD, CHECKOUT, RUNTIME, Case, need

SOURCES = CHECKOUT / "contrib" / "tests" / "tooling"
CC = json.loads((BUILD / "config.json").read_text())["cc"].split()
RACE = 66


def llvm_library(name):
    found = sorted(glob.glob(f"/usr/lib/llvm-*/lib/{name}"))
    need(found, f"LLVM's {name}")
    return Path(found[-1])


class Scenes(Case):
    def build(self, name, *flags):
        program = self.scratch / name
        self.call(*CC, "-O1", "-g", "-fopenmp", f"-I{RUNTIME / 'include'}",
                  SOURCES / f"{name}.c", f"-L{RUNTIME}", *flags, "-o", program)
        return program

    def start(self, *command, **variables):
        return self.call(*command, **{
            "LD_LIBRARY_PATH": RUNTIME, "TSAN_OPTIONS": "atexit_sleep_ms=0",
            **variables})

    def scenes(self, program):
        names = self.start(program).stdout.split()
        self.assertGreater(len(names), 20)
        return names


class Sanitizer(Scenes):
    def build(self, name):
        """The program NAME, instrumented."""
        probe = self.scratch / "probe.c"
        probe.write_text("int main (void) { return 0; }")
        built = self.call(*CC, "-fsanitize=thread", probe, "-o", "probe",
                          status=None)
        need(built.returncode == 0, "ThreadSanitizer")
        return super().build(name, "-fsanitize=thread")

    def check_race(self, *command, **variables):
        result = self.start(*command, status=RACE, **variables)
        self.assertIn("data race", result.stderr)

    def test_only_races_are_reported(self):
        program = self.build("scenes")
        for scene in self.scenes(program):
            with self.subTest(scene):
                self.assertEqual(self.start(program, scene).stderr, "")
                self.check_race(program, scene, "race")

    def test_light_threads(self):
        program = self.build("light")
        self.assertEqual(self.start(program).stderr, "")
        for means in "mutex", "sema", "barrier":
            with self.subTest(means):
                self.check_race(program, means)

    def test_archer_does_the_same_through_ompt(self):
        program = self.build("scenes")
        self.check_race(program, "barrier", GOMP_TSAN="false")
        archer = {"OMP_TOOL_LIBRARIES": llvm_library("libarcher.so"),
                  "GOMP_TSAN": "false"}
        # Archer knows no doacross loops, and its own mutex hides that race.
        for scene in set(self.scenes(program)) - {"doacross"}:
            with self.subTest(scene):
                self.start(program, scene, **archer)
                if scene != "lock":
                    self.check_race(program, scene, "race", **archer)


class Ompt(Scenes):
    # LLVM's library runs these otherwise for a program from GCC, follows
    # OpenMP 5.1 in them, or cannot run them.
    UNLIKE = {"sections": "work begin 2 2", "single": "work end 3 0",
              "depend": "create 0x8000004 1", "detach": "schedule 6",
              "taskwait_depend": "create 0x48000004 1",
              "target": "create 0x8 0"}

    def setUp(self):
        super().setUp()
        self.tracer = self.build("tracer", "-shared", "-fPIC", "-fno-openmp")
        self.program = self.build("scenes")

    def trace(self, program, scene, **variables):
        """The events of each thread."""
        threads = collections.defaultdict(list)
        variables.setdefault("OMP_TOOL_LIBRARIES", self.tracer)
        for line in self.start(program, scene,
                               **variables).stdout.splitlines():
            thread, event = line.split(" ", 1)
            threads[thread].append(event)
        return threads

    def test_events_nest(self):
        for scene in self.scenes(self.program):
            threads = self.trace(self.program, scene)
            self.assertEqual(threads["1"][-1], "finalize 7")
            for events in threads.values():
                stack = []
                for name, step, *_ in map(str.split, events):
                    if step == "begin":
                        stack.append(name)
                    elif step == "end":
                        self.assertEqual(stack.pop(), name, scene)
                self.assertEqual(stack, [], scene)

    def test_events_are_those_of_libomp(self):
        libomp = llvm_library("libomp.so.5")
        self.call(*CC, "-O1", "-fopenmp", "-c", SOURCES / "scenes.c")
        self.call(*CC, "scenes.o", libomp, f"-Wl,-rpath,{libomp.parent}",
                  "-Wl,--defsym=GOMP_target_ext=abort", "-o", "theirs")

        def count(threads):
            """Leave out what each library may choose: how many threads it
            makes, and whether a task that yields makes way."""
            return collections.Counter(
                event for events in threads.values() for event in events
                if not event.startswith(("set ", "thread ", "schedule 2")))

        for scene in self.scenes(self.program):
            with self.subTest(scene):
                ours = count(self.trace(self.program, scene))
                if scene in self.UNLIKE:
                    self.assertIn(self.UNLIKE[scene], ours)
                    continue
                theirs = count(self.trace("./theirs", scene, TRACER_TRUSTS=1))
                if scene == "parked":
                    del ours["schedule 7"], theirs["schedule 7"]
                self.assertEqual(ours, theirs)

    def test_the_first_library_with_a_tool_is_taken(self):
        result = self.start(
            self.program, "region",
            OMP_TOOL_LIBRARIES=f"absent.so::libm.so.6: {self.tracer}\r")
        self.assertIn("finalize", result.stdout)
        self.assertRegex(result.stderr, "OMP_TOOL_LIBRARIES: absent.so")
        self.assertIn("libm.so.6 has no function ompt_start", result.stderr)

    def test_the_team_of_light_threads_is_hidden(self):
        self.assertNotIn("parallel begin", self.start(
            self.build("light"), OMP_TOOL_LIBRARIES=self.tracer).stdout)

    def test_light_threads_that_wait_for_tasks_take_turns(self):
        self.assertEqual(self.start(
            self.build("light_tasks"), OMP_TOOL_LIBRARIES=self.tracer
        ).stdout.count(" create "), 2)

    def test_a_preloaded_tool_is_found(self):
        self.assertIn("finalize 7", self.trace(
            self.program, "region", LD_PRELOAD=self.tracer,
            OMP_TOOL_LIBRARIES="")["1"])

    def test_a_tool_that_is_off_hears_nothing(self):
        self.assertFalse(self.trace(self.program, "task", OMP_TOOL="Disabled"))
        refused = self.trace(self.program, "task", TRACER_REFUSES=1)
        self.assertEqual(list(refused), ["0"])
        self.assertTrue(all(event.startswith("set") for event in refused["0"]))


class Valgrind(Scenes):
    def check(self, program, scene, kinds, **variables):
        self.start("valgrind", "--fair-sched=yes", "--leak-check=full",
                   "--error-exitcode=9", f"--errors-for-leak-kinds={kinds}",
                   "--show-leak-kinds=all", program, scene, **variables)

    def test_nothing_is_left_at_exit(self):
        program = self.build("scenes")
        for scene in "nested", "ordered", "taskloop", "depend", "parked":
            with self.subTest(scene):
                self.check(program, scene, "all")

    def test_nothing_is_lost_with_settings(self):
        program = self.build("scenes")
        tracer = self.build("tracer", "-shared", "-fPIC", "-fno-openmp")
        for variables in ({"OMP_PLACES": "threads", "GOMP_LOCK_TYPE": "mcs"},
                          {"GOMP_STATS": 1}, {"OMP_TOOL_LIBRARIES": tracer}):
            for scene in "critical", "taskwait_depend":
                with self.subTest(scene, **variables):
                    self.check(program, scene, "definite,indirect,possible",
                               **variables)
