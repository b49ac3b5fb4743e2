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

    def test_cross_build_has_no_toolchain(self):
        self.call(CONFIGURE, "--host=other-linux-gnu", "CC=gcc", GIVEN)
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
