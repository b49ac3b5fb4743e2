"""The installed toolchain uses our library, wherever it is put."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from common import BUILD, CHECKOUT, TOOLCHAIN, VERSION, Case, need

C_PROGRAM = """
#include <omp.h>
#include <stdio.h>
int main (void)
{
  int sum = 0;
#pragma omp parallel for schedule(hierarchical) reduction(+: sum)
  for (int i = 0; i < 100; i++)
    sum += i * omp_get_thread_group_size ();
  printf ("%d\\n", sum);
}
"""
FORTRAN_PROGRAM = """
use omp_lib
n = 0
!$omp parallel do schedule(hierarchical) reduction(+: n)
do i = 0, 99
  n = n + i * omp_get_thread_group_size ()
end do
print '(i0)', n
end
"""
# A program, and a shared library under a program that has no OpenMP.
CMAKE_PROJECT = """
cmake_minimum_required(VERSION 3.14)
project(user {language})
find_package(OpenMP REQUIRED)
add_executable(direct {name})
target_link_libraries(direct OpenMP::OpenMP_{language})
add_library(work SHARED {name})
target_link_libraries(work PRIVATE OpenMP::OpenMP_{language})
add_executable(indirect empty-{name})
target_link_libraries(indirect work)
install(TARGETS direct work LIBRARY DESTINATION lib)
"""
# Under /usr, those of Environment Modules and Lmod.  Debian allows only one.
MODULE_COMMANDS = ("bin/modulecmd", "lib*/*/modulecmd.tcl",
                   "share/lmod/lmod/libexec/lmod")


class Installed(Case):
    @classmethod
    def setUpClass(cls):
        root = tempfile.TemporaryDirectory()
        cls.addClassCleanup(root.cleanup)
        # A build folder of its own, as this one is locked by 'make check'.
        build = Path(root.name, "build")
        build.mkdir()
        for name in ("Makefile", "config.json"):
            (build / name).write_bytes((BUILD / name).read_bytes())
        subprocess.run(["make", "install", f"DESTDIR={root.name}/stage",
                        "prefix=/some prefix"], cwd=build, check=True,
                       stdout=subprocess.DEVNULL)
        subprocess.run(["make", "distclean"], cwd=build, check=True)
        cls.left_behind = list(build.iterdir())
        cls.prefix = Path(root.name, "moved").resolve()
        Path(root.name, "stage", "some prefix").rename(cls.prefix)

    def driver(self, name):
        if not (TOOLCHAIN / "bin" / name).exists():
            self.skipTest(f"{name} is not configured")
        return self.prefix / "bin" / name

    def assert_loads_ours(self, binary):
        """Check that each of GCC's libraries in BINARY is from the prefix."""
        found = dict(re.findall(r"lib(gomp|stdc\+\+|gfortran|gcc_s)\.so\S* => "
                                r"(.*)", self.call("ldd", binary).stdout))
        self.assertIn("gomp", found)
        for path in found.values():
            self.assertTrue(path.startswith(f"{self.prefix}/"), path)

    def run_path(self, binary):
        found = re.search(r"PATH.*\[(.*)\]",
                          self.call("readelf", "-d", binary).stdout)
        return found[1].split(":") if found else []

    def runs(self, driver, name, text, *flags):
        program = self.compile(text, *flags, name=name,
                               compiler=self.driver(driver))
        self.assertEqual(self.call(program).stdout, "4950\n")
        if {"-static", "-static-pie"} & set(flags):
            self.assertEqual(self.run_path(program), [])
        else:
            self.assert_loads_ours(program)

    def link_by_hand(self, driver, name, text, *flags):
        """Return TEXT as a program that is linked without -fopenmp."""
        compiler = self.driver(driver)
        part = self.compile(text, "-c", name=name, compiler=compiler)
        self.call(compiler, "-r", part, "-o", "whole.o")
        self.call(compiler, "whole.o", "-lgomp", "-o", "linked", *flags)
        return self.scratch / "linked"

    def builds_with_cmake(self, language, driver, name, text, empty):
        (self.scratch / name).write_text(text)
        (self.scratch / f"empty-{name}").write_text(empty)
        (self.scratch / "CMakeLists.txt").write_text(
            CMAKE_PROJECT.format(language=language, name=name))
        # Installing edits a run path of the project's own, beside ours.
        self.call("cmake", "-B", "made", "-DCMAKE_INSTALL_RPATH=/elsewhere",
                  f"-DCMAKE_{language}_COMPILER={self.driver(driver)}")
        self.call("cmake", "--build", "made")
        self.call("cmake", "--install", "made", "--prefix", "put")
        for program in ("made/direct", "put/bin/direct"):
            self.assertEqual(self.call(f"./{program}").stdout, "4950\n")
        for binary in ("made/direct", "made/indirect", "put/bin/direct",
                       "put/lib/libwork.so"):
            self.assert_loads_ours(binary)
        self.assertEqual(self.run_path("put/bin/direct")[1:], ["/elsewhere"])

    def page(self, name):
        """The text of the man page NAME, which must format cleanly."""
        shown = self.call("man", "--warnings=w", "--no-hyphenation", "-M",
                          self.prefix / "share" / "man", name, LC_ALL="C",
                          MANWIDTH=80)
        self.assertEqual(shown.stderr, "")
        self.assertNotIn("@VERSION@", shown.stdout)
        return set(re.findall(r"[-\w]+", shown.stdout))

    def test_c(self):
        self.runs("gcc", "program.c", C_PROGRAM)

    def test_cxx(self):
        self.runs("g++", "program.cc", C_PROGRAM)

    def test_fortran(self):
        self.runs("gfortran", "program.f90", FORTRAN_PROGRAM)

    def test_static(self):
        self.runs("gcc", "program.c", C_PROGRAM, "-static")

    def test_static_fortran(self):
        self.runs("gfortran", "program.f90", FORTRAN_PROGRAM, "-static")

    def test_link_time_optimisation(self):
        self.runs("gcc", "program.c", C_PROGRAM, "-flto")

    def test_static_position_independent(self):
        self.runs("gcc", "program.c", C_PROGRAM, "-fPIE", "-static-pie")

    def test_prefixed_name(self):
        self.runs("numa-gcc", "program.c", C_PROGRAM, "-flto")

    def test_link_without_the_flag(self):
        program = self.link_by_hand("gcc", "program.c", C_PROGRAM)
        self.assertEqual(self.call(program).stdout, "4950\n")

    def test_static_fortran_link_without_the_flag(self):
        program = self.link_by_hand("gfortran", "program.f90", FORTRAN_PROGRAM,
                                    "-static")
        self.assertEqual(self.call(program).stdout, "4950\n")

    def test_run_path_can_be_left_out(self):
        program = self.link_by_hand("gcc", "program.c", C_PROGRAM,
                                    "-specs=no-run-path.specs")
        self.assertEqual(self.run_path(program), [])

    def test_exceptions_still_unwind(self):
        self.call(self.compile("int main () { try { throw 0; } "
                               "catch (int status) { return status; } }",
                               name="program.cc", compiler=self.driver("g++")))

    def test_cmake_c(self):
        self.builds_with_cmake("C", "gcc", "program.c", C_PROGRAM,
                               "int main (void) {}")

    def test_cmake_cxx(self):
        self.builds_with_cmake("CXX", "g++", "program.cc", C_PROGRAM,
                               "int main () {}")

    def test_cmake_fortran(self):
        self.builds_with_cmake("Fortran", "gfortran", "program.f90",
                               FORTRAN_PROGRAM, "end")

    def test_version_names_the_fork(self):
        for name in ("gcc", "g++", "gfortran"):
            self.assertRegex(self.call(self.driver(name), "--version").stdout,
                             rf"\A.* \(numa-gcc\) {re.escape(VERSION)}")

    def test_nothing_leads_out_of_the_tree(self):
        for path in self.prefix.rglob("*"):
            self.assertTrue(path.resolve(True).is_relative_to(self.prefix),
                            path)
        for pattern in ("bin/*", "lib*/*.so.*"):
            for path in self.prefix.glob(pattern):
                if path.read_bytes().startswith(b"\x7fELF"):
                    self.assertIn(self.run_path(path), ([], ["$ORIGIN"]), path)

    def test_mkheaders_works_on_its_own_tree(self):
        script, = self.prefix.glob("libexec/gcc/*/*/install-tools/mkheaders")
        fixed, = self.prefix.glob("lib/gcc/*/*/include-fixed")
        header = fixed / "limits.h"
        self.assertNotIn("/opt/", script.read_text())
        header.unlink(missing_ok=True)
        (self.scratch / "usr" / "include").mkdir(parents=True)
        # With no prefix, and an empty system so that it is quick.
        self.call(script, "", self.scratch)
        self.assertTrue(header.exists())

    def test_module_finds_its_prefix(self):
        modules = self.prefix / "share" / "modulefiles"
        (self.scratch / "site").mkdir()
        (self.scratch / "site" / "numa-gcc").symlink_to(modules / "numa-gcc")
        script = """eval "$("$0" sh load numa-gcc)"
                    command -v gcc; echo "$CC"; man -w numa-gcc; manpath -q
                    eval "$("$0" sh unload numa-gcc)"; echo "$PATH$CC" """
        commands = [path for pattern in MODULE_COMMANDS
                    for path in Path("/usr").glob(pattern)]
        need(commands, "environment-modules")
        for folder in (modules, self.scratch / "site"):
            lines = self.call("env", "-i", f"PATH={os.defpath}",
                              f"HOME={self.scratch}", f"MODULEPATH={folder}",
                              "sh", "-c", script,
                              commands[0]).stdout.splitlines()
            self.assertEqual(lines[:3], [
                f"{self.prefix}/bin/gcc", f"{self.prefix}/bin/gcc",
                f"{self.prefix}/share/man/man1/numa-gcc.1"])
            self.assertIn("/usr/share/man", lines[3].split(":"))
            self.assertEqual(lines[4], os.defpath)

    def test_each_tool_has_a_page_with_its_options(self):
        tools = list(self.prefix.glob("bin/gomp-*"))
        self.assertTrue(tools)
        for tool in tools:
            options = set(re.findall(r"(?<![-\w])--?[a-zA-Z][-\w]*",
                                     self.call(tool, "--help").stdout))
            self.assertIn("--help", options)
            self.assertEqual(options - self.page(tool.name), set(), tool)

    def test_each_variable_and_routine_is_in_the_page(self):
        library = BUILD / "src" / "libgomp"
        names = {name for pattern in ("*.c", "*/*.c")
                 for path in library.glob(pattern)
                 if path.parent.name not in ("plugin", "testsuite")
                 for name in re.findall(r'"((?:G?OMP|ACC)_[A-Z_]*[A-Z])"',
                                        path.read_text("latin-1"))}
        # From GCC 13 on, a table has most of them without their prefix.
        names |= {f"OMP_{name}" for name in re.findall(
            r'ENTRY \("(\w+)"\)', (library / "env.c").read_text("latin-1"))}
        names |= set(re.findall(r"\b(omp_\w*[a-z]);",
                                (library / "numa.map").read_text()))
        self.assertLess({"OMP_STACKSIZE", "GOMP_LOCK_TYPE",
                         "omp_set_task_placement"}, names)
        self.assertEqual(names - self.page("numa-libgomp"), set())

    def test_no_page_is_empty(self):
        self.assertIn("hierarchical", self.page("numa-cpp"))
        for path in self.prefix.glob("share/man/man?/*"):
            self.assertIn(".TH ", path.read_text(), path)

    def test_example(self):
        program = self.compile(
            (CHECKOUT / "contrib/examples/pagerank.c").read_text(),
            compiler=self.prefix / "bin" / "gcc")
        self.assertRegex(self.call(program).stdout,
                         "(?s)static.*dynamic.*hierarchical.*results agree")

    def test_distclean_leaves_nothing(self):
        self.assertEqual(self.left_behind, [])
