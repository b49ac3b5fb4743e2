"""configure names what is wrong, with its remedy."""

import shutil

from common import CHECKOUT, SOURCE
from configuring import CONFIGURE, ConfigureCase

GIVEN = f"--with-gcc-source={SOURCE}"


class Configure(ConfigureCase):
    def compiler_without(self, header):
        """A C compiler for which HEADER cannot be included."""
        (self.scratch / header).write_text("#error missing\n")
        return f"CC=gcc -I{self.scratch}"

    def test_choices_are_recorded(self):
        self.call(CONFIGURE, GIVEN, "--prefix=here",
                  "--enable-languages=Fortran")
        self.assertIn(f"prefix = {self.scratch.resolve()}/here\n",
                      (self.scratch / "Makefile").read_text())
        self.assertRegex((self.scratch / "config.json").read_text(),
                         r'"languages": \[\s*"c",\s*"fortran"\s*\]')

    def test_unknown_language(self):
        self.assertRegex(self.refused("--enable-languages=c,ada"),
                         "'ada'.*fortran")

    def test_build_in_the_checkout(self):
        self.assertIn("separate folder", self.refused(cwd=CHECKOUT))

    def test_libnuma_is_not_needed(self):
        result = self.call(CONFIGURE, GIVEN, self.compiler_without("numa.h"))
        self.assertNotIn("missing", result.stderr)

    def test_missing_libraries_of_the_compiler(self):
        result = self.call(CONFIGURE, GIVEN, self.compiler_without("gmp.h"))
        self.assertRegex(result.stderr, "(?s)will download GMP, MPFR and MPC.*"
                         "install (libgmp-dev libmpfr-dev|gmp-devel mpfr-)")

    def test_missing_cross_compiler(self):
        self.assertRegex(self.refused("--host=pdp11-linux-gnu"),
                         r"missing a C compiler \(pdp11-linux-gnu-gcc\)")

    def test_compiler_for_another_host(self):
        self.assertIn("but gcc compiles for",
                      self.refused("--host=pdp11-linux-gnu", CC="gcc"))

    def test_compiler_that_does_not_work(self):
        self.assertIn("a C library for false", self.refused("CC=false"))
        self.assertIn("No closing quotation", self.refused('CC=gcc "'))

    def test_prefix_that_make_would_cut(self):
        for prefix in ("", "a#b", "a$b"):
            self.assertIn("cannot install", self.refused(f"--prefix={prefix}"))

    def test_users_files_are_not_replaced(self):
        for name in ("src", "stock-obj", "gcc/testsuite"):
            (self.scratch / name).mkdir(parents=True)
            self.assertIn(f"would replace {self.scratch / name};",
                          self.refused(GIVEN))
            (self.scratch / name).rmdir()

    def test_cross_build_has_no_toolchain(self):
        host = self.call("gcc", "-dumpmachine").stdout.strip()
        self.call(CONFIGURE, f"--host={host}", "CC=gcc", GIVEN)
        self.assertIn("--host builds only the library",
                      self.call("make", "check-gcc", status=2).stderr)

    def test_missing_dejagnu(self):
        path = self.tools("gcc", "g++", "gfortran", "as", "ld")
        self.call(CONFIGURE, GIVEN, PATH=path)
        result = self.call(path / "make", "check", status=2, PATH=path)
        self.assertRegex(result.stderr, "(?s)missing DejaGnu.*: dejagnu")

    def test_advice_names_the_systems_packages(self):
        path = self.tools("gcc", "as", "ld")
        for manager, names in (("zypper", "gcc-fortran"),
                               ("dnf", "gcc-gfortran"),
                               ("apt-get", "gfortran")):
            (path / manager).symlink_to(shutil.which("false"))
            result = self.call(CONFIGURE, GIVEN, PATH=path)
            self.assertIn(f"{manager} install {names}\n", result.stderr)
