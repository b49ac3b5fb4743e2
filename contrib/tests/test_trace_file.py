"""Where the trace goes, how large it gets, and when nothing is written."""

import fcntl
import os
import re
import shutil
import subprocess

import probes
from observed import SOURCES, STATUS, Observed, Trace, read_stats


class TraceFile(Observed):
    def functions(self, name):
        return {event["name"].partition(".")[0]
                for event in Trace(self.scratch / name).of("region")}

    def test_silent_unless_asked(self):
        for value in ("0", "false", "", "OFF", " no ", "0\r", "\r"):
            result = self.play("region", GOMP_STATS=value, GOMP_TRACE=value)
            self.assertEqual(result.stderr, "")
        self.assertEqual(list(self.scratch.iterdir()), [])
        self.assertEqual(self.play("region", GOMP_TRACE="t").stderr, "")

    def test_white_space_is_not_part_of_the_name(self):
        for value, name in (("a.json\r", "a.json"), (" b c \r\n", "b c"),
                            ("./0", "0"), ("0.json", "0.json")):
            self.play("region", GOMP_TRACE=value)
            self.assertEqual(self.functions(name), {"region"})

    def test_true_gives_a_name_of_its_own(self):
        result = self.play("region", GOMP_TRACE="1", GOMP_STATS=1)
        pid = re.search(r"process (\d+)", result.stderr)[1]
        self.assertEqual(os.listdir(self.scratch), [f"gomp-trace-{pid}.json"])

    def test_no_two_slices_of_a_thread_touch(self):
        trace = self.observe(self.scenes, "take_turns", "fibonacci",
                             OMP_SCHEDULE="dynamic")[2]
        moments = [(event["tid"], event[edge]) for event in trace.events
                   for edge in ("ts", "end") if event["ph"] == "X"]
        self.assertGreater(len(trace.of("chunk")), 1)
        self.assertEqual(len(set(moments)), len(moments))

    def test_bad_values_warn_and_give_the_default(self):
        for name, value, default in (
                ("GOMP_STATS", "maybe", "FALSE"),
                ("GOMP_TRACE_EVENTS", "0", "500000"),
                ("GOMP_TRACE_EVENTS", "1e6", "500000"),
                ("GOMP_TRACE_EVENTS", "9" * 30, "500000")):
            shown = self.play("region", GOMP_TRACE="t", OMP_DISPLAY_ENV="true",
                              **{name: value}).stderr
            self.assertEqual(shown.count("libgomp:"), 1)
            self.assertIn(f"{name}: expected", shown)
            self.assertIn(f"{name} = '{default}'", shown)

    def test_name_is_expanded_and_taken_from_the_first_folder(self):
        folder = self.scratch / "100%p"
        folder.mkdir()
        result = self.play("region", "move_away", cwd=folder, GOMP_STATS=1,
                           GOMP_TRACE="a %p-%%p-%q-%p%")
        pid = re.search(r"process (\d+)", result.stderr)[1]
        self.assertEqual(self.functions(folder / f"a {pid}-%p-%q-{pid}%"),
                         {"region"})

    def test_a_longer_old_file_is_replaced(self):
        (self.scratch / "t").write_text("x" * 100000)
        self.play("region", GOMP_TRACE="t")
        self.assertEqual(self.functions("t"), {"region"})

    def test_a_run_without_openmp_keeps_an_older_trace(self):
        self.assertEqual(self.play(GOMP_TRACE="t").stderr, "")
        self.assertEqual(self.functions("t"), set())
        self.play("region", GOMP_TRACE="t")
        os.utime(self.scratch / "t", (1, 1))
        self.assertIn("older file is kept", self.play(GOMP_TRACE="t").stderr)
        self.assertEqual(self.functions("t"), {"region"})

    def test_trace_follows_redirected_output(self):
        (self.scratch / "log").write_text("old\n")
        self.call("sh", "-c", '"$0" fibonacci >>log', self.scenes,
                  status=STATUS, GOMP_TRACE="/dev/stdout")
        *output, trace = (self.scratch / "log").read_text().split("\n", 2)
        self.assertEqual(output, ["old", "610"])
        (self.scratch / "t").write_text(trace)
        self.assertEqual(self.functions("t"), {"fibonacci"})

    def test_unwritable_file_gets_one_warning(self):
        os.mkfifo(self.scratch / "pipe")
        with (self.scratch / "held").open("w") as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            for name, scenes, cause in (
                    ("no/such", [], "No such file"), (".", [], "directory"),
                    ("/dev/full", [], "No space"), ("pipe", [], "No such dev"),
                    ("x" * 5000, [], "too long"), ("held", [], "put %p"),
                    ("t", ["limit_files"], "too large")):
                result = self.play("fibonacci", *scenes, GOMP_TRACE=name)
                self.assertEqual(result.stdout, "610\n")
                self.assertEqual(result.stderr.count("libgomp:"), 1)
                self.assertRegex(result.stderr,
                                 f"write the trace .*{name[:99]}: .*{cause}")

    def test_closed_pipe_does_not_kill(self):
        read, write = os.pipe()
        os.close(read)
        result = subprocess.run(
            [self.scenes, "region"], cwd=self.scratch, stderr=write,
            env={"GOMP_STATS": "1", "GOMP_TRACE": "t"})
        os.close(write)
        self.assertEqual(result.returncode, STATUS)
        self.assertEqual(self.functions("t"), {"region"})

    def test_tables_go_to_the_first_stderr_or_nowhere(self):
        for redirection, tables in (("", 1), ("2>&-", 0)):
            result = self.call(
                "sh", "-c", f'"$0" region reuse_stderr {redirection}',
                self.scenes, status=STATUS, GOMP_STATS=1)
            # After a slow start, the advice names the region too.
            rows = re.findall(r"^ +\d.* region\._omp_fn\.0", result.stderr,
                              re.M)
            self.assertEqual(len(rows), tables)
            self.assertEqual((self.scratch / "data").read_text(), "")

    def test_trace_to_a_pipe(self):
        result = self.play("many_threads", GOMP_TRACE="/dev/stdout")
        (self.scratch / "t").write_text(result.stdout)
        self.assertEqual(self.functions("t"), {"region"})

    def test_dropped_events_are_counted(self):
        result, tables, trace = self.observe(self.scenes, "flood",
                                             GOMP_TRACE_EVENTS=1000)
        self.assertEqual(trace.dropped, 3000002 - 1000)
        self.assertIn(f"{trace.dropped} later events were dropped",
                      result.stderr)
        self.assertEqual([len(trace.of(category)) for category in (
            "region", "loop", "chunk", "trace")], [1, 1, 998, 1])
        self.assertEqual(len(tables["Loops"]), 1)

    def test_memory_is_bounded(self):
        without, traced = (int(self.play("flood", "peak_memory",
                                         GOMP_TRACE=name).stdout)
                           for name in ("", "/dev/null"))
        self.assertIn(traced - without, range(20 << 10, 32 << 10))

    def test_each_process_has_its_own_report(self):
        result = self.play("region", "fork_child", "fork_idle_child",
                           GOMP_TRACE="%p", GOMP_STATS=1)
        reports = re.split(r"statistics for \S+ process (\d+)", result.stderr)
        self.assertEqual(len(list(self.scratch.iterdir())), 2)
        self.assertEqual(
            [(self.functions(pid), list(read_stats(text)["Parallel"]))
             for pid, text in zip(reports[1::2], reports[2::2])],
            [({name}, [f"{name}._omp_fn.0"])
             for name in ("take_turns", "region")])

    def test_child_spares_its_parents_file(self):
        result = self.play("region", "fork_child", GOMP_TRACE="t")
        self.assertRegex(result.stderr, "child of a fork.*put %p")
        self.assertEqual(self.functions("t"), {"region"})

    def test_launcher_spares_its_childs_file(self):
        self.assertEqual(self.play("launch", GOMP_TRACE="t").stderr, "")
        self.assertEqual(self.functions("t"), {"region"})

    def test_decimal_comma_stays_out(self):
        (self.scratch / "source").write_text(
            'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\n'
            "END LC_NUMERIC\n")
        self.call("localedef", "-c", "-i", "source", "./comma", status=None)
        result, tables, trace = self.observe(
            self.scenes, "use_locale", "take_turns", LOCPATH=self.scratch,
            LC_ALL="", LANG="C", LC_NUMERIC="comma")
        self.assertEqual(result.stdout, "0,5\n")
        self.assertEqual(len(trace.of("region")), 8)
        self.assertGreater(tables["Waiting"]["barrier"]["time"], 0)

    def test_set_uid_program_ignores_both(self):
        if os.getuid() != 0 or os.statvfs(self.scratch).f_flag & os.ST_NOSUID:
            self.skipTest("cannot make a set-uid program here")
        program = probes.with_internals(SOURCES / "scenes.c", self.scratch,
                                        "-fopenmp")
        self.scratch.chmod(0o777)
        self.assertIn("region._omp_fn.0",
                      self.observe(program, "region")[1]["Parallel"])
        shutil.chown(program, "nobody")
        program.chmod(0o4755)
        result = self.call(program, "region", status=STATUS, GOMP_STATS=1,
                           GOMP_TRACE="secret")
        self.assertEqual(result.stderr, "")
        self.assertFalse((self.scratch / "secret").exists())
