"""Choose the source of GCC that a build is to use."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from . import debian, download, releases, source
from .settings import PIN, BuildError, Settings, cache


class Found(NamedTuple):
    """A tarball or a tree, and the version of GCC in it."""

    path: Path
    version: str


def add_options(parser: argparse.ArgumentParser) -> None:
    """Give PARSER the options that choose the source."""
    parser.add_argument(
        "--with-gcc-release", metavar="N",
        help=f"build on GCC N, from {releases.SUPPORTED[0]} to "
        f"{releases.SUPPORTED[-1]} [the system's, or else the newest]")
    parser.add_argument(
        "--with-gcc-source", metavar="PATH",
        help="a tarball of GCC, the folder that holds it, or an unpacked tree "
        "[the distribution's source package, or else a download]")
    parser.add_argument(
        "--with-gnu-mirror", metavar="URL",
        help="download from URL, which holds gcc/, gmp/, mpfr/ and mpc/")


def mirrors(options: argparse.Namespace) -> tuple[str, ...]:
    """The GNU mirrors that OPTIONS allow."""
    chosen = options.with_gnu_mirror
    return (chosen,) if chosen else Settings.mirrors


def tarball_version(tarball: Path) -> str:
    """The version of GCC in TARBALL, which is checked if it is a known one."""
    if source.check_tarball(tarball):
        return releases.name_version(tarball.name)
    result = subprocess.run(
        ["tar", "-xOf", tarball, "--occurrence", "--wildcards",
         "--no-wildcards-match-slash", "*/gcc/BASE-VER"],
        capture_output=True, text=True, errors="replace")
    if result.returncode != 0:
        cause = result.stderr.strip().partition("\n")[0]
        raise BuildError(f"{tarball} is not a whole tarball of GCC: {cause}")
    print(f"note: we know no checksum for {tarball.name}, so it is not "
          "checked", file=sys.stderr)
    return result.stdout.strip()


def examine(path: Path) -> Found:
    """The tarball or the tree at PATH, if we can build on it."""
    if (path / ".overlay").exists():
        raise BuildError(f"{path} has our patches already; name GCC's own "
                         "source")
    version = (releases.tree_version(path) if path.is_dir()
               else tarball_version(path))
    releases.require(version, f"{path} holds")
    return Found(path, version)


def tarballs_in(folder: Path, release: int | None = None) -> list[Path]:
    """FOLDER's tarballs of RELEASE or of any, with the newest last."""
    versions = {path: releases.name_version(path.name)
                for path in sorted(folder.glob("gcc-*.tar*"))
                if path.suffix in (".tar", ".xz", ".gz", ".bz2", ".zst")}
    return sorted(
        (path for path, version in versions.items()
         if version and release in (None, releases.number(version))),
        key=lambda path: [int(part) for part in versions[path].split(".")])


def named(path: Path, release: int | None, default: int) -> Found:
    """The source that the user named as PATH, which must be of RELEASE if that
    is given.  In a folder with several, the DEFAULT release comes first."""
    if path.is_dir() and not source.is_tree(path):
        choices = next(filter(None, (
            tarballs_in(path, each) for each in
            (release or default, *releases.SUPPORTED[::-1], None))), None)
        if not choices:
            raise BuildError(f"{path} is not a tree of GCC, as it lacks "
                             "gcc/BASE-VER, and it holds no tarball named "
                             "gcc-VERSION.tar.*")
        path = choices[-1]
    if not path.exists():
        raise BuildError(f"GCC's source, {path}, is missing")
    found = examine(path)
    if release not in (None, releases.number(found.version)):
        raise BuildError(f"--with-gcc-release asks for GCC {release}, but "
                         f"{path} holds GCC {found.version}")
    return found


def installed(release: int) -> Path | None:
    """The tarball of RELEASE from an installed source package."""
    for folder in PIN["source"]["folders"].format(release=release).split():
        tarballs = tarballs_in(Path(os.path.expanduser(folder)), release)
        if tarballs:
            return tarballs[-1]
    return None


def at_hand(release: int) -> list[Path]:
    """The tarballs of RELEASE that are installed or in the cache."""
    folders = [download.folder(), *sorted(
        cache().glob(f"{debian.package(release)}*/usr/src/gcc-{release}"))]
    found = [installed(release), *(path for folder in folders
                                   for path in tarballs_in(folder, release))]
    return [path for path in found if path]


def packaged(release: int) -> Path | None:
    """The tarball of RELEASE from a package that apt can fetch."""
    if not debian.is_offered(release):
        return None
    print(f"Taking GCC from the package {debian.package(release)}", flush=True)
    try:
        return next(iter(tarballs_in(debian.fetch(release), release)), None)
    except BuildError as error:
        print(f"warning: {error}", file=sys.stderr)
        return None


def cached(release: int) -> Path | None:
    """A tarball of RELEASE in the cache.  The latest official one is left to
    download.fetch, which replaces it if it is damaged."""
    kept = at_hand(release)
    names = {path.name for path in kept}
    return (kept[-1] if kept
            and releases.official_tarball(release) not in names else None)


def downloaded(release: int, servers: Sequence[str]) -> Path:
    """The official tarball of RELEASE, from one of the GNU mirrors SERVERS."""
    name = releases.official_tarball(release)
    try:
        return download.fetch(
            servers, f"gcc/gcc-{releases.name_version(name)}/{name}", "sha256",
            releases.checksums()[name])
    except BuildError as error:
        raise BuildError(f"{error}\nOr name any source of GCC {release} with "
                         "--with-gcc-source.") from error


def choose(options: argparse.Namespace, gcc: str = "gcc") -> Found:
    """The source that OPTIONS ask for, where GCC is the system's compiler."""
    asked = options.with_gcc_release
    release = None
    if asked is not None:
        release = releases.require(asked, "--with-gcc-release names")
        if not asked.isdecimal():
            raise BuildError(f"--with-gcc-release takes a number such as "
                             f"{release}; choose {asked} itself with "
                             "--with-gcc-source")
    system = releases.of_compiler(gcc)
    default = system or releases.SUPPORTED[-1]
    if options.with_gcc_source:
        path = os.path.abspath(os.path.expanduser(options.with_gcc_source))
        return named(Path(path), release, default)
    if not (release or system):
        print(f"The system's {gcc} is not of a supported release, so the "
              "newest is taken.", flush=True)
    release = release or default
    return examine(installed(release) or packaged(release) or cached(release)
                   or downloaded(release, mirrors(options)))
