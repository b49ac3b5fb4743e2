"""gomp-run puts our library under a program, or says why it cannot."""

import os
import random
import select
import signal
import struct
import subprocess
import sys
from pathlib import Path

from common import RUNTIME, TOOLCHAIN, VERSION
from running import MAIN, OURS, PLAIN, RUN, WORK, RunCase

NOBODY = 65534


class Options(RunCase):
    def variables(self, *options, **given):
        result = self.call(RUN, *options, "env", "-0", **given)
        self.assertEqual(result.stderr, "")
        return dict(item.split("=", 1)
                    for item in result.stdout.split("\0")[:-1])

    def test_each_sets_its_variable(self):
        found = self.variables(
            "-t4,2", "--groups=sockets", "--bind", "close:spread", "-p",
            "cores", "-s", "hierarchical,3", "--dynamic=hierarchical",
            "--stats", "--trace", "t-%p.json", "--", OMP_NUM_THREADS=9,
            OMP_STACKSIZE="1M")
        self.assertEqual(
            {name: found[name] for name in found if "OMP_" in name[:5]},
            {"OMP_NUM_THREADS": "4,2", "OMP_MAX_THREAD_GROUP_SIZE": "sockets",
             "OMP_PROC_BIND": "close:spread", "OMP_PLACES": "cores",
             "OMP_SCHEDULE": "hierarchical,3", "OMP_STACKSIZE": "1M",
             "GOMP_DYNAMIC_SCHEDULE": "hierarchical", "GOMP_STATS": "1",
             "GOMP_TRACE": f"{self.scratch.resolve()}/t-%p.json"})
        self.assertEqual(list(self.scratch.iterdir()), [])

    def test_statistics_and_trace(self):
        folder = self.scratch / "100%p %"
        folder.mkdir()
        result = self.call(RUN, "--stats", "--trace=t-%p.json", "sh", "-c",
                           f"echo $$; cd /; exec {self.build()}", cwd=folder)
        self.assertEqual(result.stderr.count("statistics for"), 1)
        self.assertEqual([path.name for path in folder.iterdir()],
                         [f"t-{result.stdout.split()[0]}.json"])

    def test_library_path_is_kept(self):
        for given, rest in (("/a b:/c", ":/a b:/c"), ("", "")):
            found = self.variables(LD_LIBRARY_PATH=given)
            self.assertEqual(found["LD_LIBRARY_PATH"],
                             f"{RUNTIME.resolve()}{rest}")
            self.assertNotIn("LD_PRELOAD", found)

    def test_they_end_at_the_program(self):
        result = self.call(RUN, self.script('#!/bin/sh\nprintf "[%s]" "$@"'),
                           "--threads", "", "a b", "--", "-h")
        self.assertEqual(result.stdout, "[--threads][][a b][--][-h]")

    def test_bad_values_run_nothing(self):
        for option, values, reason in (
                ("threads", ("0", "-1", "2x", "2,", "9" * 30), "1 to 1000000"),
                ("groups", ("0", "nodes"), "numa_domains"),
                ("bind", ("near", "close:"), "at position .* spread"),
                ("places", ("{0", "core"), "at position"),
                ("places", ("{65000}",), "None of the places"),
                ("schedule", ("fast", "static,x"), "guided"),
                ("dynamic", ("guided",), "dynamic or hierarchical"),
                ("trace", ("", " "), "empty")):
            for value in values:
                with self.subTest(option=option, value=value):
                    result = self.call(RUN, f"--{option}={value}", "echo",
                                       "ran", status=125)
                    self.assertEqual(result.stdout, "")
                    self.assertIn(f"'{value}' for --{option}", result.stderr)
                    self.assertRegex(result.stderr, reason)

    def test_trace_without_a_name_spares_the_next_word(self):
        wrapper = self.script("#!/bin/sh\n")
        for word in ("--stats", wrapper):
            self.assertIn("not an option or a program", self.call(
                RUN, "--trace", word, "true", status=125).stderr)

    def test_trace_in_the_home_folder(self):
        result = self.call(RUN, "--trace=~/t", "printenv", "GOMP_TRACE",
                           HOME="/home/100%")
        self.assertEqual(result.stdout, "/home/100%%/t\n")

    def test_inherited_mistakes_are_left_to_the_library(self):
        result = self.call(RUN, "-t3", self.build(), OMP_SCHEDULE="fast")
        self.assertEqual(result.stderr.count("OMP_SCHEDULE"), 1)

    def test_usage(self):
        for words in ((), ("--",), ("--fast", "true"), ("--threads",)):
            self.assertIn("--help", self.call(RUN, *words, status=125).stderr)
        self.assertIn("'true' is the value of --dynamic",
                      self.call(RUN, "--dynamic", "true", status=125).stderr)
        self.assertIn("--trace", self.call(RUN, "--help").stdout)
        self.assertIn(f"(numa-gcc) {VERSION}",
                      self.call(RUN, "--version").stdout)


class Starting(RunCase):
    def test_program_gets_our_library(self):
        program = self.build()
        self.assertFalse(OURS.samefile(self.call(program).stdout.split()[0]))
        for tool, library in ((RUN, OURS),
                              (TOOLCHAIN / "bin" / "gomp-run",
                               TOOLCHAIN / "lib" / "gomp" / OURS.name)):
            result = self.call(tool, "--threads", "5", program)
            self.assert_ours(result, library)
            self.assertEqual((result.stdout.split()[-1], result.stderr),
                             ("5", ""))

    def test_moved_and_linked(self):
        tool = self.moved("a b")
        (self.scratch / "link").symlink_to(tool)
        self.assert_ours(self.call("./link", self.build()),
                         tool.parents[1] / OURS.name)

    def test_unusable_trees(self):
        def refusal(tool):
            return self.call(tool, "true", status=125).stderr

        self.assertIn("':'", refusal(self.moved("a:b")))
        tool = self.moved("top")
        library = tool.parents[1] / OURS.name
        library.write_text("damaged")
        self.assertIn("cannot load", refusal(tool))
        library.unlink()
        self.assertIn("cannot find", refusal(tool))

    def test_status_and_signals(self):
        self.call(RUN, "sh", "-c", "exit 42", status=42)
        self.call(RUN, "sh", "-c", "kill -USR1 $$", status=-signal.SIGUSR1)
        with subprocess.Popen([RUN, "sh", "-c", "echo $$; read x"], text=True,
                              stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as child:
            self.assertEqual(int(child.stdout.readline()), child.pid)
            child.terminate()
            self.assertEqual(child.wait(), -signal.SIGTERM)

    def test_program_inherits_nothing_of_ours(self):
        show = ("import os; print(os.listdir('/proc/self/fd'), flush=True)\n"
                "os.wait()")
        for closing in ("", "<&-"):
            plain, run = (self.call("sh", "-c", f'exec "$@" {closing}', "sh",
                                    *tool, sys.executable, "-c", show,
                                    status=1)
                          for tool in ((), (RUN,)))
            self.assertEqual(run.stdout, plain.stdout)
            self.assertIn("ChildProcessError", run.stderr)

    def test_our_own_signals_do_not_reach_the_program(self):
        read, write = os.pipe()
        os.close(read)
        result = subprocess.run(
            [RUN, "cat", "/proc/self/status"], stdout=subprocess.PIPE,
            stderr=write, text=True, preexec_fn=lambda: signal.pthread_sigmask(
                signal.SIG_BLOCK, [signal.SIGCHLD]))
        os.close(write)
        self.assertRegex(result.stdout, r"SigPnd:\s0+\nShdPnd:\s0+\n"
                         rf"SigBlk:\s0*{1 << signal.SIGCHLD - 1:x}\n")

    def test_output_ends_when_the_program_closes_it(self):
        with subprocess.Popen(
                [RUN, "sh", "-c", "exec >&- 2>&-; read line"],
                stdin=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            self.assertTrue(select.select([child.stderr], [], [], 30)[0])
            self.assertEqual(child.stderr.read(), b"")

    def test_statuses_of_a_shell(self):
        self.script("").chmod(0o644)
        self.script("", "model.py").chmod(0o644)
        self.script("#!/nowhere\n", "orphan")
        self.script("exit $1\n", "bare")
        for word, status, text in (
                ("./none", 127, "No such file"), ("none", 127, "not in PATH"),
                ("", 127, "not in PATH"), ("bare", 127, "'./bare'"),
                ("./orphan", 127, "interpreter"), ("./script", 126, "denied"),
                ("model.py", 127, "name its interpreter"),
                ("/", 126, "directory"), ("./bare", 7, "")):
            with self.subTest(word=word):
                self.assertIn(text, self.call(RUN, word, 7,
                                              status=status).stderr)
        self.call(RUN, "script", PATH=self.scratch, status=126)
        self.call(RUN, "bare", 7, PATH="/nowhere:", status=7)

    def test_program_runs_once(self):
        text = PLAIN + """
            __attribute__ ((constructor)) static void note (void)
            { fputs ("x", fopen ("log", "a")); }"""
        for flags in ((), ("-static",), ("-static-pie",)):
            self.call(RUN, self.build(*flags, text=text))
        self.assertEqual((self.scratch / "log").read_text(), "xxx")


class Warnings(RunCase):
    def warned(self, program, cause, tool=RUN, status=0):
        result = self.call(tool, program, status=status)
        self.assertRegex(result.stderr,
                         f"^gomp-run: warning: .* will not use .*{cause}")
        self.assertEqual(result.stderr.count("gomp-run: warning"), 1)
        return result

    def test_static(self):
        for flag in ("-static", "-static-pie"):
            self.warned(self.build(flag), "linked statically")

    def test_stripped_archive_in_a_dynamic_program(self):
        self.warned(self.build("-s", self.stock_file("libgomp.a")),
                    r"libgomp\.a")

    def test_our_own_archive_is_welcome(self):
        for program in (self.compile(WORK + MAIN, "-static"),
                        RUN.with_name("gomp-topology")):
            self.assertEqual(self.call(RUN, program).stderr, "")

    def test_run_path_under_a_sanitizer(self):
        program = self.build("-fsanitize=address", *self.private_copy())
        self.warned(program, "own copy.*AddressSanitizer", self.moved("top"))
        self.assert_ours(self.call(RUN, program))

    def test_run_path_is_overridden(self):
        flags = self.private_copy()
        (self.scratch / "far").mkdir()
        link = self.scratch / "far" / "link"
        link.symlink_to(self.scratch / "program")
        bare = self.moved("top")
        for build in (self.build, self.through_library):
            self.assert_ours(self.call(build(*flags), LD_LIBRARY_PATH=RUNTIME),
                             flags[0])
            for tool in (RUN, bare):
                result = self.call(tool, link)
                self.assert_ours(result, tool.parents[1] / OURS.name)
                self.assertRegex(result.stderr,
                                 "^gomp-run: note: .*own/libgomp")

    def test_run_path_that_cannot_be_overridden(self):
        flags = self.private_copy()
        self.assert_ours(self.warned(self.build(*flags), "own copy.*space",
                                     self.moved("a b")), flags[0])

    def test_renamed_copy_without_the_auditor(self):
        flags = self.private_copy("libgomp-a.so")
        program = self.through_library(*flags)
        self.assert_ours(self.warned(program, "own copy.*libgomp-a",
                                     self.moved("top")), flags[0])
        flags[0].unlink()
        flags[0].symlink_to(OURS)
        result = self.call(RUN, program)
        self.assert_ours(result)
        self.assertEqual(result.stderr, "")

    def later_warning(self, library, *launcher):
        """The first message about a Python that loads LIBRARY, and then waits
        for us."""
        with subprocess.Popen(
                [RUN, *launcher, sys.executable, "-c",
                 f"import ctypes, select; ctypes.CDLL('{library}')\n"
                 "select.select([0], [], [], 60)"], stdin=subprocess.PIPE,
                stderr=subprocess.PIPE, text=True) as child:
            return child.stderr.readline()

    def test_copy_that_is_loaded_later_without_the_auditor(self):
        copy, _ = self.private_copy("libgomp-a.so")
        self.assertRegex(self.later_warning(copy, "env", "-u", "LD_AUDIT"),
                         "warning: .*libgomp-a")

    def test_launcher_that_drops_both_variables(self):
        self.assertRegex(
            self.later_warning(OURS.name, "env", "-u", "LD_LIBRARY_PATH",
                               "-u", "LD_AUDIT"),
            "warning: .*set LD_PRELOAD=")

    def test_preloaded_copy(self):
        result = self.call(RUN, self.build(),
                           LD_PRELOAD=self.stock_file(OURS.name))
        self.assertRegex(result.stderr, "warning: .*LD_PRELOAD names another")

    def test_llvm(self):
        found = sorted(Path("/usr/lib").glob("llvm-*/lib/libomp.so"))
        if not found:
            self.skipTest("libomp is not installed")
        self.warned(self.build(found[-1], f"-Wl,-rpath,{found[-1].parent}"),
                    "LLVM.*libomp")

    def test_newer_symbol_version(self):
        (self.scratch / "map").write_text("GOMP_99.0 { work; };")
        newer = self.build("-shared", "-fPIC", "-Wl,--version-script=map",
                           "-Wl,-soname,libgomp.so.1", name="newer",
                           text=PLAIN.replace("main", "work"))
        (self.scratch / OURS.name).symlink_to(newer)
        for tags in ("enable", "disable"):
            program = self.build(
                newer, f"-Wl,--{tags}-new-dtags,-rpath,$ORIGIN", text=MAIN)
            self.assertEqual(self.warned(program, "GOMP_99.0",
                                         status=None).stdout, "ran\n")

    def test_privileged(self):
        if os.getuid() != 0:
            self.skipTest("only root can give a file away")
        program = self.build()
        os.chown(program, NOBODY, NOBODY)
        for mode, cause in ((0o4755, "set-uid"), (0o2755, "set-gid")):
            program.chmod(mode)
            loaded = self.warned(program, cause).stdout.split()[0]
            self.assertFalse(OURS.samefile(loaded))

        # One's own set-uid program gains nothing.
        os.chown(program, 0, 0)
        program.chmod(0o6755)
        result = self.call(RUN, program)
        self.assert_ours(result)
        self.assertEqual(result.stderr, "")

    def test_file_capabilities(self):
        if os.getuid() != 0:
            self.skipTest("only root can set capabilities")
        program = self.build()
        # Revision 2, permitting CAP_NET_BIND_SERVICE.
        os.setxattr(program, "security.capability",
                    struct.pack("<5I", 2 << 24, 1 << 10, 0, 0, 0))
        self.scratch.chmod(0o755)
        result = self.call("setpriv", f"--reuid={NOBODY}", self.moved("top"),
                           program)
        self.assertIn("has file capabilities", result.stderr)
        self.assertNotIn("/top/", result.stdout)

    def test_another_architecture(self):
        program = self.build()
        image = bytearray(program.read_bytes())
        image[18:20] = b"\xff\x7f"
        program.write_bytes(image)
        self.warned(program, "another architecture", status=126)

    def test_no_openmp(self):
        self.warned(self.build(text=PLAIN), "does not use OpenMP")
        self.warned(self.compile("print *, 1\nend\n", compiler="gfortran",
                                 name="plain.f90"), "does not use OpenMP")

    def test_no_false_alarms(self):
        program = self.build()
        library = self.build("-shared", "-fPIC", text=WORK, name="lib")
        for command in (("sh", "-c", program), ("env", program),
                        (self.script(f"#!/bin/sh\n{program}"),),
                        (sys.executable, "-c", "import ctypes, time\n"
                         f"ctypes.CDLL('{library}', ctypes.RTLD_GLOBAL).work()"
                         "\ntime.sleep(0.1)")):
            with self.subTest(command=command):
                result = self.call(RUN, *command)
                self.assert_ours(result)
                self.assertEqual(result.stderr, "")

    def test_missing_library_is_left_to_the_loader(self):
        program = self.through_library()
        (self.scratch / "lib").unlink()
        result = self.call(RUN, program, status=127)
        self.assertNotIn("gomp-run:", result.stderr)

    def test_damaged_files(self):
        """The file is open for writing, so the kernel will not run it, and
        any crash is the tool's."""
        seed = int(os.environ.get("TEST_SEED", 1))
        print("seed", seed)
        chance = random.Random(seed)
        program = self.build()
        whole = program.read_bytes()
        images = [whole[:size] for size in (0, 3, 4, 20, 63, 64, 100, 800,
                                            5000, len(whole) - 1)]
        for _ in range(300):
            image = bytearray(whole)
            for _ in range(12):
                # The tables lie at the two ends.
                at = chance.randrange(-2048, 1536) & ~3
                image[at:at + 4 or None] = chance.choice(
                    (b"\xff" * 4, bytes(4), chance.randbytes(4)))
            images.append(image)
        with program.open("r+b", buffering=0) as file:
            for image in images:
                file.seek(0)
                file.write(image)
                file.truncate()
                result = subprocess.run([RUN, program], capture_output=True)
                self.assertEqual(result.returncode, 126, result.stderr)
        program.write_bytes(whole[:100])
        self.assertIn("format", self.call(RUN, program, status=126).stderr)
