"""The releases of GCC that we support, and the tarballs that we know."""

from __future__ import annotations

import re
import subprocess
from pathlib import Path

from .settings import CHECKOUT, PIN, BuildError

SUPPORTED = tuple(int(word) for word in PIN["source"]["releases"].split())


def number(version: str) -> int | None:
    """The release of VERSION, such as 14 for 14.2.0."""
    digits = re.match(r"(\d+)(\.|$)", version)
    return int(digits[1]) if digits else None


def require(version: str, subject: str) -> int:
    """The release of VERSION.  Fail, naming SUBJECT, unless we support it."""
    release = number(version)
    if release is None or release not in SUPPORTED:
        raise BuildError(
            f"{subject} GCC {version}, which is not supported.  The supported "
            f"releases are {', '.join(map(str, SUPPORTED))}.")
    return release


def tree_version(tree: Path) -> str:
    """The version of the unpacked GCC in TREE."""
    return (tree / "gcc" / "BASE-VER").read_text().strip()


def of_tree(tree: Path) -> int:
    """The release of the unpacked GCC in TREE."""
    return require(tree_version(tree), f"{tree} holds")


def of_compiler(gcc: str) -> int | None:
    """The release of the command GCC, if we support it."""
    try:
        shown = subprocess.run([gcc, "-dumpversion"], capture_output=True,
                               text=True).stdout
    except OSError:
        shown = ""
    release = number(shown.strip())
    return release if release in SUPPORTED else None


def checksums() -> dict[str, str]:
    """The SHA-256 checksum for the name of each known tarball."""
    lines = (CHECKOUT / "config" / "tarballs.txt").read_text().splitlines()
    return {line.split()[1]: line.split()[0] for line in lines
            if line.strip() and not line.startswith("#")}


def name_version(name: str) -> str:
    """The version in the NAME of a tarball, or nothing."""
    version = re.fullmatch(r"gcc-(\d+(\.\d+)*)([-+].*)?\.tar(\.\w+)?", name)
    return version[1] if version else ""


def is_debians(name: str) -> bool:
    """Whether NAME is that of a tarball from which Debian took the manuals."""
    return "-dfsg." in name


def official_tarball(release: int) -> str:
    """The name of the latest official tarball of RELEASE that we know."""
    return [name for name in checksums() if not is_debians(name)
            and number(name_version(name)) == release][-1]
