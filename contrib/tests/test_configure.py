"""configure names what is wrong, with its remedy."""

import os
import shutil

from common import CHECKOUT, Case

CONFIGURE = CHECKOUT / "configure"


class Configure(Case):
    def refused(self, *arguments, **keywords):
        result = self.call(CONFIGURE, *arguments, status=1, **keywords)
        self.assertNotIn("Traceback", result.stderr)
        self.assertFalse((self.scratch / "Makefile").exists())
        return result.stderr

    def compiler_without(self, header):
        """A C compiler for which HEADER cannot be included."""
        (self.scratch / header).write_text("#error missing\n")
        return f"CC=gcc -I{self.scratch}"

    def test_choices_are_recorded(self):
        self.call(CONFIGURE, "--prefix=here", "--enable-languages=Fortran")
        self.assertIn(f"prefix = {self.scratch.resolve()}/here\n",
                      (self.scratch / "Makefile").read_text())
        self.assertRegex((self.scratch / "config.json").read_text(),
                         r'"languages": \[\s*"c",\s*"fortran"\s*\]')

    def test_unknown_language(self):
        self.assertRegex(self.refused("--enable-languages=c,ada"),
                         "'ada'.*fortran")

    def test_build_in_the_checkout(self):
        self.assertIn("separate folder", self.refused(cwd=CHECKOUT))

    def test_missing_source(self):
        self.assertIn("apt-get install gcc-12-source",
                      self.refused("--with-gcc-source=nowhere"))

    def test_wrong_checksum(self):
        (self.scratch / "gcc.tar.xz").write_text("not GCC")
        self.assertRegex(self.refused("--with-gcc-source=gcc.tar.xz"),
                         "(?s)wrong checksum.*--reinstall gcc-12-source")

    def test_missing_libnuma(self):
        self.assertRegex(self.refused(self.compiler_without("numa.h")),
                         "(?s)missing libnuma.*install libnuma-dev")

    def test_missing_libraries_of_the_compiler(self):
        result = self.call(CONFIGURE, self.compiler_without("gmp.h"))
        self.assertRegex(result.stderr, "(?s)GMP.*MPFR.*MPC.*apt-get install "
                         "libgmp-dev libmpfr-dev libmpc-dev")

    def test_missing_dejagnu(self):
        path = self.scratch / "bin"
        path.mkdir()
        for name in ("python3", "dirname", "gcc", "g++", "gfortran", "as",
                     "ld", "make", "patch", "xz", "flex"):
            (path / name).symlink_to(shutil.which(name, path=os.defpath))
        self.call(CONFIGURE, PATH=path)
        result = self.call(path / "make", "check", status=2, PATH=path)
        self.assertRegex(result.stderr, "(?s)missing DejaGnu.*install dejagnu")
