"""Fetch Debian's or Ubuntu's package of GCC's source, without installing it.

This needs no root, and changes nothing of the system's package state."""

from __future__ import annotations

import argparse
import shutil
import subprocess
import tempfile
from pathlib import Path

from . import prerequisites, releases, stage
from .settings import BuildError, cache

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def package(release: int) -> str:
    """The name of the package with the source of RELEASE."""
    return f"gcc-{release}-source"


def is_offered(release: int) -> bool:
    """Whether the system's package lists have the source of RELEASE."""
    return bool(shutil.which("apt-cache")) and "Filename:" in subprocess.run(
        ["apt-cache", "show", package(release)], capture_output=True,
        text=True).stdout


def private_state(folder: Path, suite: str) -> list[str]:
    """Give FOLDER the package lists of SUITE, from the system's own mirror of
    Debian.  Return the options that make apt use them."""
    mirrors = stage.output("apt-get", "indextargets", "--format",
                           "$(REPO_URI)", "Label: Debian").split()
    if not mirrors:
        raise BuildError("apt knows no mirror of Debian.  On Debian, run "
                         "'apt-get update' first.")
    (folder / "lists" / "partial").mkdir(parents=True)
    (folder / "parts").mkdir()
    (folder / "status").touch()
    (folder / "sources.list").write_text(
        f"deb [signed-by={KEYRING}] {mirrors[0]} {suite} main\n")
    options = [f"-o{name}={folder / value}" for name, value in (
        ("Dir::State::lists", "lists"), ("Dir::State::status", "status"),
        ("Dir::Cache", "."), ("Dir::Etc::sourcelist", "sources.list"),
        ("Dir::Etc::sourceparts", "parts"))]
    stage.output("apt-get", *options, "--error-on=any", "update")
    return options


def fetch(release: int, suite: str | None = None) -> Path:
    """The folder in the cache with the tarball and the patches of RELEASE,
    from SUITE or else from the system's own."""
    home = cache() / "-".join(filter(None, (package(release), suite)))
    with stage.locked(home):
        if not home.exists():
            with tempfile.TemporaryDirectory() as name:
                scratch = Path(name)
                options = private_state(scratch, suite) if suite else []
                stage.output("apt-get", *options, "download", package(release),
                             folder=scratch)
                with stage.whole(home) as partial:
                    stage.output("dpkg-deb", "-x", *scratch.glob("*.deb"),
                                 partial)
    return home / "usr" / "src" / f"gcc-{release}"


def main(arguments: list[str]) -> None:
    """Run contrib/debian-source with ARGUMENTS."""
    parser = argparse.ArgumentParser(
        prog="contrib/debian-source",
        description="Fetch GCC's source from any suite of Debian, without "
        "installing it.  Print the folder to give to --with-gcc-source.")
    parser.add_argument("release", metavar="RELEASE", help="such as 16")
    parser.add_argument("suite", metavar="SUITE", help="such as forky")
    options = parser.parse_args(arguments)
    release = releases.require(options.release, "RELEASE names")
    if not options.suite.replace("-", "").isalnum():
        parser.error(f"'{options.suite}' is not the name of a suite")
    prerequisites.require([prerequisites.program("apt", "apt-get", "apt")])
    print(fetch(release, options.suite))
