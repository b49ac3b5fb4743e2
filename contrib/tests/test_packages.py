"""The Debian packages, and the library installed alone, in scratch folders."""

import contextlib
import dataclasses
import io
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from unittest import mock

from common import BUILD, TOOLCHAIN, Case, need
from toolchain import deb
from toolchain.settings import Settings

PROGRAM = """
#include <omp.h>
int main (void)
{
  int sum = 0;
#pragma omp parallel for schedule(KIND) reduction(+: sum)
  for (int i = 0; i < 100; i++)
    sum += i;
  return sum != 4950 || omp_get_max_thread_group_size () != 1;
}
"""


def names(root):
    """The files and links in ROOT."""
    return {str(path.relative_to(root)) for path in root.rglob("*")
            if path.is_symlink() or path.is_file()}


class Packages(Case):
    @classmethod
    def setUpClass(cls):
        need(shutil.which("dpkg-shlibdeps"), "dpkg-dev")
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        folder = Path(scratch.name)
        mask = os.umask(0o077)
        try:
            with (mock.patch.dict(os.environ, DPKG_DEB_COMPRESSOR_TYPE="none"),
                  contextlib.redirect_stdout(io.StringIO())):
                cls.packages = deb.write_packages(TOOLCHAIN, folder)
        finally:
            os.umask(mask)
        cls.roots = [folder / "runtime", folder / "compiler"]
        for package, root in zip(cls.packages, cls.roots):
            subprocess.run(["dpkg-deb", "-x", package, root], check=True)
        cls.runtime = deb.inside(cls.roots[0])

    def field(self, package, name):
        return self.call("dpkg-deb", "-f", package, name).stdout.strip()

    def assert_serves_stock_gcc(self, prefix):
        libraries = prefix / "lib" / "gomp"
        program = self.compile(PROGRAM, "-DKIND=runtime", f"-L{libraries}",
                               f"-I{prefix}/include/gomp", "-Wall", "-Werror",
                               compiler="gcc")
        self.call(program, LD_LIBRARY_PATH=libraries)
        for tool in prefix.glob("bin/*"):
            self.call(tool, "--help")
        self.assertIn(f"{prefix.resolve()}/", self.call(
            prefix / "bin" / "gomp-run", "env", "-u", "LD_LIBRARY_PATH", "ldd",
            program).stdout)

    def test_dependencies(self):
        runtime, compiler = (self.field(package, "Depends").split(", ")
                             for package in self.packages)
        version = self.field(self.packages[0], "Version")
        self.assertIn(f"numa-gcc-runtime (= {version})", compiler)
        self.assertLess({"binutils", "libc6-dev", "libc6", "libgmp10",
                         "libmpfr6", "libmpc3", "zlib1g"},
                        {need.split()[0] for need in compiler})
        self.assertEqual({need.split()[0] for need in runtime},
                         {"libc6", "libnuma1", "python3"})

    def test_owners_and_modes(self):
        for package in self.packages:
            listing = self.call("dpkg-deb", "-c", package).stdout
            for line in listing.splitlines():
                self.assertRegex(line, r"^(.rw(xr-xr-x|-r--r--)|lrwxrwxrwx) "
                                 "root/root ")

    def test_checksums_and_documents(self):
        for package, root in zip(self.packages, self.roots):
            sums = self.call("dpkg-deb", "-I", package, "md5sums").stdout
            self.assertEqual(len(sums.splitlines()), len(deb.files(root)))
            (self.scratch / "sums").write_text(sums)
            self.call("md5sum", "-c", self.scratch / "sums", cwd=root)
            folder = root / "usr/share/doc" / self.field(package, "Package")
            self.assertEqual(names(folder), {"copyright", "changelog.gz",
                                             "changelog.Debian.gz"})
            self.assertEqual(self.call(
                "dpkg-parsechangelog", "-l", folder / "changelog.Debian.gz"
            ).stderr, "")

    def test_no_file_is_shared_or_takes_a_name_of_the_system(self):
        runtime, compiler = map(names, self.roots)
        self.assertEqual(runtime & compiler, set())
        for name in runtime | compiler:
            self.assertRegex(name, r"^(opt/numa-gcc/|usr/(bin|share/(doc|man/"
                             r"man.|modules/modulefiles))/(gomp|numa)-)")

    def test_no_copy_of_a_system_header(self):
        fixed, = self.roots[1].rglob("include-fixed")
        self.assertLessEqual(names(fixed), set(deb.OWN_FIXED_HEADERS))
        # From GCC 13 on, these two are among the ordinary headers.
        for name in ("limits.h", "syslimits.h"):
            self.assertTrue(list(fixed.parent.glob(f"include*/{name}")), name)

    def test_library_needs_nothing_of_the_build_or_the_compiler(self):
        for path in deb.binaries(self.runtime):
            self.assertFalse(bytes(BUILD / "toolchain") in path.read_bytes(),
                             path)
        for name in names(self.runtime):
            self.assertTrue((self.runtime / name).exists(), name)
        self.assert_serves_stock_gcc(self.runtime)

    def test_programs_outlive_the_compiler_package(self):
        root = self.scratch.resolve() / "root"
        for name in ("updates", "info"):
            (root / "var/lib/dpkg" / name).mkdir(parents=True)
        (root / "var/lib/dpkg/status").touch()
        dpkg = ("dpkg", f"--root={root}", f"--log={self.scratch}/log",
                "--force-not-root,depends,bad-path")
        self.call(*dpkg, "-i", *self.packages)

        driver = root / (root / "usr/bin/numa-gcc").readlink().relative_to("/")
        program = self.compile(PROGRAM, "-DKIND=hierarchical", compiler=driver)
        self.call(*dpkg, "--purge", "numa-gcc")
        self.assertFalse(driver.exists())
        self.call(program)
        self.call(*dpkg, "--purge", "numa-gcc-runtime")
        self.assertFalse((root / "opt" / "numa-gcc").exists())

    def test_install_runtime_gives_the_library_package_with_no_compiler(self):
        build = self.scratch / "build"
        build.mkdir()
        (build / "Makefile").write_bytes((BUILD / "Makefile").read_bytes())
        settings = Settings.load(BUILD)
        dataclasses.replace(settings, cflags="-O0").save(build)
        self.call("make", "install-runtime", f"DESTDIR={self.scratch}",
                  "prefix=/first", cwd=build)
        self.assertFalse((build / "toolchain").exists())
        self.call("make", "distclean", cwd=build)
        self.assertEqual(os.listdir(build), [])

        prefix = (self.scratch / "first").rename(self.scratch / "moved")
        self.assert_serves_stock_gcc(prefix)
        if "fortran" in settings.languages:
            self.assertEqual(names(prefix), names(self.runtime))
