"""GMP, MPFR and MPC, which GCC builds itself if they are in its tree."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from . import download, stage
from .settings import BuildError

NAMES = ("gmp", "mpfr", "mpc")


def wanted(tree: Path, name: str) -> tuple[str, str]:
    """The tarball of NAME that the GCC in TREE asks for, and its SHA-512."""
    sums = tree / "contrib" / "prerequisites.sha512"
    line = re.search(rf"(?m)^(\w+) +({name}-[\w.]+)$", sums.read_text())
    if not line:
        raise BuildError(f"{sums} names no tarball of {name}")
    return line[2], line[1]


def add(tree: Path, mirrors: Sequence[str]) -> None:
    """Put those that TREE lacks there, from one of the GNU MIRRORS."""
    for name in NAMES:
        if (tree / name).exists():
            continue
        tarball, checksum = wanted(tree, name)
        path = download.fetch(mirrors, f"{name}/{tarball}", "sha512", checksum)
        with stage.whole(tree / name) as partial:
            stage.output("tar", "-xf", path, "--no-same-owner",
                         "--strip-components=1", folder=partial)
