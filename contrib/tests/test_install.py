"""The installed toolchain uses our library, wherever it is put."""

import subprocess
import tempfile
from pathlib import Path

from common import BUILD, CHECKOUT, TOOLCHAIN, Case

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
        cls.prefix = Path(root.name, "moved")
        Path(root.name, "stage", "some prefix").rename(cls.prefix)

    def runs(self, driver, name, text, *flags):
        if not (TOOLCHAIN / "bin" / driver).exists():
            self.skipTest(f"{driver} is not configured")
        program = self.compile(text, *flags, name=name,
                               compiler=self.prefix / "bin" / driver)
        self.assertEqual(self.call(program).stdout, "4950\n")
        if "-static" not in flags:
            self.assertIn(f"libgomp.so.1 => {self.prefix.resolve()}/",
                          self.call("ldd", program).stdout)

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

    def test_example(self):
        program = self.compile(
            (CHECKOUT / "contrib/examples/pagerank.c").read_text(),
            compiler=self.prefix / "bin" / "gcc")
        self.assertRegex(self.call(program).stdout,
                         "(?s)static.*dynamic.*hierarchical.*results agree")

    def test_distclean_leaves_nothing(self):
        self.assertEqual(self.left_behind, [])
