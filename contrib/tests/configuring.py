"""What the tests of configure share."""

import io
import os
import shutil
import sys
import tarfile

from common import CHECKOUT, Case

CONFIGURE = CHECKOUT / "configure"


def tarball_of(top, files):
    """The bytes of a tarball with FILES, by name, in the folder TOP."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:xz") as archive:
        for name, text in files.items():
            entry = tarfile.TarInfo(f"{top}/{name}")
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))
    return packed.getvalue()


def small_gcc(version):
    """The bytes of a tarball that passes for GCC VERSION."""
    return tarball_of(f"gcc-{version}", {"gcc/BASE-VER": f"{version}\n"})


class ConfigureCase(Case):
    def refused(self, *arguments, command=CONFIGURE, **keywords):
        result = self.call(command, *arguments, status=1, **keywords)
        self.assertNotIn("Traceback", result.stderr)
        self.assertFalse((self.scratch / "Makefile").exists())
        return result.stderr

    def scripts(self):
        """A checkout of our own, with just what configures and patches."""
        copy = self.scratch / "checkout"
        for name in ("config", "contrib/toolchain"):
            shutil.copytree(CHECKOUT / name, copy / name)
        for name in ("configure", "Makefile.in", "VERSION", "contrib/patches",
                     "contrib/run-package"):
            shutil.copy(CHECKOUT / name, copy / name)
        return copy

    def tools(self, *names):
        """A folder for PATH with what configure itself needs, and NAMES."""
        path = self.scratch / "bin"
        path.mkdir()
        (path / "python3").symlink_to(sys.executable)
        for name in ("dirname", "make", "patch", "tar", "xz", "cmp", "find",
                     *names):
            (path / name).symlink_to(shutil.which(name, path=os.defpath)
                                     or shutil.which(name))
        return path

    def script(self, path, text):
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
