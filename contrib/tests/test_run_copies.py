"""gomp-run's auditor gives our library in place of a program's own copies,
and harms no other process."""

import platform
import shutil
import sys
from pathlib import Path

from common import RUNTIME, need
from running import MAIN, OURS, PLAIN, RUN, WORK, RunCase

# Gives the id of the worker of a team of two, and its library's file.
MODULE = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <omp.h>
#include <unistd.h>
int worker (void)
{
  int id = 0;
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    id = gettid ();
  return id;
}
const char *library (void)
{
  Dl_info found;
  return dladdr (omp_get_thread_num, &found) ? found.dli_fname : "none";
}
"""
# Loads each argument.  It prints the libraries of those that are modules, and
# how many workers they have in all.  The pause is for gomp-run's watcher.
IMPORT = """
import ctypes, sys, time
loaded = [ctypes.CDLL(name) for name in sys.argv[1:]]
modules = [each for each in loaded if hasattr(each, "worker")]
for module in modules:
    module.library.restype = ctypes.c_char_p
    print(module.library().decode())
print(len({module.worker() for module in modules}))
time.sleep(0.1)
"""
# A libgomp of another day, with just what MODULE calls, and LATER.
OTHER = """
void GOMP_barrier (void) {}
void GOMP_parallel (void (*fn) (void *), void *data) { fn (data); }
int omp_get_thread_num (void) { return 1; }
"""
OTHER_VERSIONS = """
GOMP_1.0 { GOMP_barrier; };
GOMP_4.0 { GOMP_parallel; };
OMP_1.0 { omp_get_thread_num; };
"""
LATER = "void GOMP_later (void) {}\n"
NEEDS_LATER = "void GOMP_later (void);\nvoid later (void) { GOMP_later (); }\n"
RPATH = "-Wl,--disable-new-dtags,-rpath,"
RUNPATH = "-Wl,--enable-new-dtags,-rpath,"
WHEEL = "libgomp-a34b3233.so.1"
LONG_WHEEL = "libgomp-e985bcbb.so.1.0.0"


class CopyCase(RunCase):
    def shared(self, name, text, *flags):
        """The library NAME, which has only the libgomp that FLAGS give."""
        path = self.scratch / name
        path.parent.mkdir(exist_ok=True)
        source = self.scratch / "shared.c"
        source.write_text(text)
        self.call("gcc", "-c", "-fPIC", "-fopenmp", source)
        self.call("gcc", "-shared", "shared.o", "-o", path, *flags)
        return path

    def renamed(self, name, soname=None):
        """Stock libgomp as the file NAME, renamed as a wheel's is."""
        need(shutil.which("patchelf"), "patchelf")
        path = self.scratch / name
        path.parent.mkdir(exist_ok=True)
        shutil.copy(self.stock_file(OURS.name), path)
        self.call("patchelf", "--set-soname", soname or path.name, path)
        return path

    def other(self, name, more=LATER, versions="GOMP_99.0 { GOMP_later; };"):
        """A libgomp as the file NAME, with MORE code and VERSIONS."""
        (self.scratch / "map").write_text(OTHER_VERSIONS + versions)
        return self.shared(name, OTHER + more, "-Wl,--version-script=map",
                           f"-Wl,-soname,{Path(name).name}")

    def module(self, name, copy, path=RPATH, text=MODULE):
        """The module NAME, which finds COPY by the kind of run PATH."""
        return self.shared(name, text, copy,
                           *([f"{path}{copy.parent}"] if path else []))

    def load(self, *files, tool=(RUN,), **variables):
        """The libraries that FILES get, their workers, and any messages."""
        result = self.call(*tool, sys.executable, "-c", IMPORT, *files,
                           **variables)
        *libraries, workers = result.stdout.splitlines()
        return ([Path(name).resolve() for name in libraries], int(workers),
                result.stderr)

    def assert_share_ours(self, count, *files, **more):
        self.assertEqual(self.load(*files, **more),
                         ([OURS.resolve()] * count, 1, ""))


class Replacing(CopyCase):
    def test_copies_share_one_pool_and_no_file_changes(self):
        copies = [self.renamed(name).resolve() for name in (
            f"a/{WHEEL}", f"b/{LONG_WHEEL}", f"c/{OURS.name}")]
        before = [copy.read_bytes() for copy in copies]
        for path in (RPATH, RUNPATH):
            modules = [self.module(f"{index}.so", copy, path)
                       for index, copy in enumerate(copies)]
            self.assertEqual(self.load(*modules, tool=()), (copies, 3, ""))
            self.assert_share_ours(3, *modules)
            self.assert_share_ours(3, *reversed(modules))
        self.assertEqual([copy.read_bytes() for copy in copies], before)

    def test_copy_is_opened_by_path_for_a_module_with_no_run_path(self):
        copy = self.renamed(f"a/{LONG_WHEEL}", "libgomp-e985bcbb.so.1")
        module = self.module("m.so", copy, None)
        self.assert_share_ours(1, copy, module)
        self.assert_share_ours(1, OURS.name, copy, module)

    def test_copy_that_the_program_starts_with(self):
        copy = self.renamed(f"a/{WHEEL}")
        result = self.call(RUN, self.build(copy, f"{RPATH}{copy.parent}"))
        self.assert_ours(result)
        self.assertEqual(result.stderr, "")

    def test_run_path_of_an_interpreter(self):
        copy = self.renamed(f"lib/{OURS.name}")
        module = self.shared("m.so", WORK, copy)
        program = self.build(f"{RPATH}$ORIGIN/lib", "-fno-openmp", text=f"""
            #include <dlfcn.h>
            int main (void)
            {{
              void *module = dlopen ("{module}", RTLD_NOW | RTLD_GLOBAL);
              return ((int (*) (void)) dlsym (module, "work")) ();
            }}""")
        self.assert_ours(self.call(program, LD_LIBRARY_PATH=RUNTIME), copy)
        self.assert_ours(self.call(RUN, program))

    def test_launcher_that_resets_the_library_path(self):
        program, system = self.build(), self.stock_file(OURS.name).parent
        for change in (f"LD_LIBRARY_PATH={system}:$LD_LIBRARY_PATH",
                       "LD_LIBRARY_PATH=", "env -u LD_LIBRARY_PATH"):
            result = self.call(RUN, self.script(
                f"#!/bin/sh\n{change} {program}\n"))
            self.assert_ours(result)
            self.assertEqual(result.stderr, "")

    def test_failed_import_leaves_the_next_one_sound(self):
        copy = self.renamed(f"a/{WHEEL}")
        broken = self.module("broken.so", copy, text=MODULE + NEEDS_LATER)
        result = self.call(
            RUN, sys.executable, "-c", "import contextlib, ctypes\n"
            f"with contextlib.suppress(OSError): ctypes.CDLL('{broken}')\n"
            + IMPORT, self.module("m.so", copy))
        self.assert_ours(result)

    def test_moved_tree_and_the_inner_of_two_tools(self):
        top = shutil.copytree(RUNTIME, self.scratch / "a b", symlinks=True)
        module = self.module("m.so", self.renamed(f"a/{WHEEL}"))
        self.assertEqual(self.load(module, tool=(RUN, top / "bin/gomp-run")),
                         ([(top / OURS.name).resolve()], 1, ""))


class Leaving(CopyCase):
    def assert_left(self, copy, module, cause):
        libraries, _, messages = self.load(module)
        self.assertEqual(libraries, [copy.resolve()])
        self.assertRegex(messages,
                         rf"\Agomp-run: note: leaving {copy} .*{cause}.*\n\Z")

    def test_older_copy_is_replaced(self):
        copy = self.other(f"a/{WHEEL}", "", "")
        self.assert_share_ours(1, self.module("m.so", copy))

    def test_newer_copy_serves_its_later_users(self):
        copy = self.other(f"a/{WHEEL}")
        modest = self.module("modest.so", copy)
        self.assert_left(copy, modest, "GOMP_99.0")
        needy = self.module("needy.so", copy, text=MODULE + NEEDS_LATER)
        usual = self.module("usual.so", self.renamed(f"b/{LONG_WHEEL}"))
        self.assertEqual(self.load(modest, usual, needy)[0],
                         [copy.resolve(), OURS.resolve(), copy.resolve()])

    def test_copy_with_a_routine_of_its_own(self):
        copy = self.other(f"a/{WHEEL}", versions="OMP_2.0 { GOMP_later; };")
        self.assert_left(copy, self.module("m.so", copy), "GOMP_later")

    def test_namesake_is_judged_by_its_users(self):
        copy = self.other(f"a/{OURS.name}")
        modest = self.module("modest.so", copy)
        self.assert_share_ours(1, modest)
        for path in (RPATH, RUNPATH):
            needy = self.module("needy.so", copy, path, MODULE + NEEDS_LATER)
            self.assert_left(copy, needy, "needy.so.*GOMP_99.0")
        self.assertRegex(
            self.call(RUN, sys.executable, "-c", IMPORT, modest, needy,
                      status=1).stderr, "warning: .*needy.so.*GOMP_99.0")

    def test_map_that_the_exit_cuts_short_brings_no_warning(self):
        # The watcher takes long to read from the copy on to the auditor.
        copy = self.other(f"a/{WHEEL}")
        module = self.module("m.so", copy)
        crowd = ("import mmap, os\n"
                 "pages = [mmap.mmap(-1, 1) for _ in range(20000)]\n")
        for _ in range(15):
            result = self.call(RUN, sys.executable, "-c",
                               crowd + IMPORT + "os._exit(0)", module)
            self.assertRegex(result.stderr, r"\Agomp-run: note: .*\n\Z")

    def test_llvm_under_the_name(self):
        copy = self.other(f"a/{OURS.name}", "void __kmpc_fork_call () {}", "")
        self.assert_left(copy, self.module("m.so", copy), "LLVM")

    def test_copy_that_is_linked_by_its_whole_path(self):
        name = self.scratch / "a" / WHEEL
        module = self.module("m.so", self.renamed(name, name), None)
        self.assert_share_ours(1, module)
        libraries, _, messages = self.load(OURS.name, module)
        self.assertEqual(libraries, [name.resolve()])
        self.assertIn("whole path", messages)

    def test_library_that_only_has_the_name(self):
        helper = self.shared("libgomp-extras.so", PLAIN.replace("main", "f"))
        result = self.call(RUN, sys.executable, "-c",
                           f"import ctypes; ctypes.CDLL('{helper}').f()")
        self.assertEqual((result.stdout, result.stderr), ("ran\n", ""))

    def test_preloaded_copy(self):
        copy = self.renamed(f"a/{WHEEL}")
        self.assertEqual(self.load(self.module("m.so", copy),
                                   LD_PRELOAD=copy)[0], [copy.resolve()])


class Bystanders(CopyCase):
    def child(self, *command, **variables):
        """What COMMAND prints as the child of a launcher."""
        result = self.call(RUN, "env", *command, **variables)
        self.assertEqual(result.stderr, "")
        return result.stdout

    def test_child_without_openmp_gets_no_library(self):
        maps = self.child("cat", "/proc/self/maps")
        self.assertIn("gomp-run.so", maps)
        self.assertNotIn("libgomp", maps)

    def test_static_and_sanitized_children(self):
        for flag in ("-static", "-static-pie", "-fsanitize=address",
                     "-fsanitize=thread", "-fsanitize=leak"):
            with self.subTest(flag):
                self.assertEqual(self.child(self.build(flag, text=PLAIN)),
                                 "ran\n")

    def test_32_bit_child(self):
        if platform.machine() != "x86_64":
            self.skipTest("only x86-64 has an auditor for 32 bits")
        libc = next(Path("/").glob("lib32/libc.so.6"), Path("/lib/libc.so.6"))
        need(libc.exists(), "the 32-bit C library")
        program = self.build(
            "-m32", "-fno-openmp", "-nostdlib", libc,
            text="int puts (const char *); void exit (int);\n"
            'void _start (void) { puts ("ran"); exit (0); }')
        self.assertEqual(self.child(program), "ran\n")

    def test_valgrind_and_the_c_library_as_a_command(self):
        need(shutil.which("valgrind"), "valgrind")
        self.assertEqual(self.child("valgrind", "-q", self.build(text=PLAIN)),
                         "ran\n")
        self.assertIn("C Library", self.child(self.stock_file("libc.so.6")))

    def with_tls(self, name, size, alignment=8):
        return self.shared(name, f"""
            static __thread char data[{size}] __attribute__ ((
              tls_model ("initial-exec"), aligned ({alignment})));
            char *address (void) {{ return data; }}""")

    def test_much_static_tls_at_the_start(self):
        """The program has its arguments, name and variables all the same."""
        text = """
            #include <stdio.h>
            #include <stdlib.h>
            #include <sys/prctl.h>
            int main (int argc, char **argv)
            {
              char name[16];
              prctl (PR_GET_NAME, name);
              printf ("%s [%s] [%s] %d %s\\n", name, argv[1], argv[2], argc,
                      getenv ("GLIBC_TUNABLES"));
            }"""
        usual = self.child("printenv", "GLIBC_TUNABLES")
        for sizes, alignment in (((3000,), 8), ((9000, 200000), 8),
                                 ((8,), 256)):
            program = self.build("-Wl,--no-as-needed", *(
                self.with_tls(f"{size}.so", size, alignment)
                for size in sizes), text=text)
            self.assertEqual(self.child(program, "", "a b"),
                             f"program [] [a b] 3 {usual}")
            self.assertIn("program [x] [y] 3", self.child(
                "-u", "GLIBC_TUNABLES", program, "x", "y"))

    def test_program_with_much_static_tls_still_gets_our_library(self):
        program = self.build("-Wl,--no-as-needed", self.with_tls("t.so", 9000))
        self.assert_ours(self.call(RUN, "env", "LD_LIBRARY_PATH=", program))

    def test_late_static_tls_has_the_room_that_it_had(self):
        early = self.with_tls("early.so", 1800)
        module = self.module("m.so", self.renamed(f"a/{WHEEL}"))
        for size, tunables in (
                (1200, ""), (30000, "glibc.rtld.optional_static_tls=0x8000")):
            late = self.with_tls("late.so", size)
            variables = {"LD_PRELOAD": early, "GLIBC_TUNABLES": tunables}
            self.assertEqual(self.load(late, module, tool=(), **variables)[1:],
                             (1, ""))
            self.assert_share_ours(1, late, module, **variables)

    def test_users_own_variables_survive(self):
        auditor = self.shared("auditor.so", """
            #include <stdio.h>
            #include <string.h>
            unsigned la_version (unsigned version) { return version; }
            const char *la_objsearch (const char *name)
            {
              if (strstr (name, "/libgomp-"))
                fprintf (stderr, "%s\\n", name);
              return name;
            }""")
        copy = self.renamed(f"a/{WHEEL}")
        given = {"LD_AUDIT": auditor, "GLIBC_TUNABLES": "glibc.malloc.check=0",
                 "LD_PRELOAD": self.shared("own.so", "int own;")}
        libraries, _, messages = self.load(self.module("m.so", copy), **given)
        self.assertEqual(libraries, [OURS.resolve()])
        self.assertIn(str(copy), messages)
        for name, value in given.items():
            once = self.child("printenv", name, **given)
            self.assertEqual(once.strip().split(":")[0], str(value))
            self.assertEqual(self.child(RUN, "env", "printenv", name, **given),
                             once)

    def test_program_that_can_load_nothing_gets_no_auditor(self):
        self.assertNotIn("LD_AUDIT", self.call(RUN, self.build(
            text=WORK + "extern char **environ;\n" + MAIN.replace(
                "return", "while (*environ) puts (*environ++); return"))
            ).stdout)
