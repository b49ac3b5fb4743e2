"""The tarball and a clone each give a working toolchain, on their own."""

import os
import shutil
import tarfile

from common import BUILD, CHECKOUT, Case, need
from toolchain import dist
from toolchain.settings import VERSION, Settings

NAME = f"numa-gcc-{VERSION}"


class Release(Case):
    def setUp(self):
        super().setUp()
        self.tarball = dist.write_tarball(self.scratch)
        self.call("tar", "-xf", self.tarball)
        self.source = self.scratch / NAME
        self.build = self.scratch / "build"

    def stand_in(self, name, script):
        """Return a PATH on which the command NAME is SCRIPT."""
        command = self.scratch / "stand-ins" / name
        command.parent.mkdir(exist_ok=True)
        command.write_text(f"#!/bin/sh\n{script}\n")
        command.chmod(0o755)
        return f"{command.parent}:{os.environ['PATH']}"

    def configure(self, source):
        """Configure SOURCE for the compiler that is in the cache."""
        settings = Settings.load(BUILD)
        self.build.mkdir(exist_ok=True)
        # Optimising the library would double the time.
        self.call(source / "configure", f"CC={settings.cc}",
                  f"CXX={settings.cxx}", "CFLAGS=-O0",
                  f"--enable-languages={','.join(settings.languages)}",
                  f"--with-gcc-source={settings.gcc_source}", cwd=self.build)

    def quickstart(self, source):
        self.configure(source)
        self.stand_in("git", "echo git was run >&2; exit 1")
        # A test must install no package.
        self.stand_in("rpm", "exit 0")
        path = self.stand_in("dpkg-query", 'case $2 in -f) echo ok installed;;'
                             f' *) exec {shutil.which("dpkg-query")} "$@";; '
                             'esac')
        shown = self.call(source / "contrib" / "quickstart", PATH=path,
                          BUILD=self.build, PREFIX="prefix", timeout=1800)
        self.assertRegex(shown.stdout, "(?s)hierarchical.*results agree")
        self.assertIn(f"{self.scratch.resolve()}/prefix/",
                      self.call("ldd", self.build / "pagerank").stdout)
        return path

    def commit(self):
        """Make the source a git repository, as it is before 'make dist'."""
        (self.source / dist.MANIFEST).unlink()
        for command in ("init", "add .", "commit -m Import"):
            self.call("git", "-c", "user.name=test", "-c", "user.email=test",
                      *command.split(), cwd=self.source,
                      GIT_CONFIG_GLOBAL=os.devnull)

    def make_dist(self, **keywords):
        self.configure(self.source)
        return self.call("make", "dist", cwd=self.build, **keywords)

    def test_tarball_runs_the_example_and_makes_packages(self):
        path = self.quickstart(self.source)
        need(shutil.which("dpkg-shlibdeps"), "dpkg-dev")
        self.call("make", "deb", cwd=self.build, PATH=path,
                  DPKG_DEB_COMPRESSOR_TYPE="none")
        self.assertEqual(len(list(self.build.glob("*.deb"))), 2)
        self.call("make", "dist", "distclean", cwd=self.build, PATH=path)
        self.assertEqual(os.listdir(self.build), ["pagerank"])

    def test_clone_runs_the_example(self):
        self.commit()
        self.call("git", "-c", "core.autocrlf=true", "clone",
                  self.source.as_uri(), "clone")
        shutil.rmtree(self.source)
        self.quickstart(self.scratch / "clone")

    def test_tarball_makes_itself(self):
        (self.source / "libgomp" / "stray.c").touch()
        (self.source / "README.md").touch()
        (self.source / "configure").chmod(0o700)
        self.make_dist()
        self.assertTrue((self.build / self.tarball.name).read_bytes()
                        == self.tarball.read_bytes())

    def test_checkout_gives_only_its_tracked_files(self):
        self.commit()
        (self.source / "libgomp" / "stray.c").touch()
        self.make_dist(SOURCE_DATE_EPOCH=86400)
        with tarfile.open(self.build / self.tarball.name) as archive:
            self.assertEqual(archive.getnames(), [
                f"{NAME}/{name}" for name in ("MANIFEST", *dist.file_names())])
            self.assertEqual({(entry.mtime, entry.uid, entry.uname)
                              for entry in archive}, {(86400, 0, "")})

    def test_change_log_has_the_version(self):
        self.assertIn(f"numa-gcc {VERSION} ",
                      (CHECKOUT / "ChangeLog").read_text())

    def test_each_failure_names_its_cause(self):
        self.assertIn("SOURCE_DATE_EPOCH must be a number", self.make_dist(
            status=2, SOURCE_DATE_EPOCH="today").stderr)
        for name, cause in (("README.md", "README.md belongs in the tarball"),
                            ("MANIFEST", "neither .git nor a whole MANIFEST")):
            (self.source / name).unlink()
            self.assertIn(cause, self.make_dist(status=2).stderr)
