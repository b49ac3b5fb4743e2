"""Lay our patches and files over a copy of GCC's tree."""

from __future__ import annotations

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .settings import CHECKOUT, BuildError

# Upstream's sources are not all UTF-8, and Latin-1 passes any byte through.
ENCODING = "latin-1"


def serves(folder: Path, release: int) -> bool:
    """Whether FOLDER, named N, N-M or N+, has patches for RELEASE."""
    name = re.fullmatch(r"(\d+)(?:-(\d+)|(\+))?", folder.name)
    if not name:
        raise BuildError(f"{folder} must be named after releases: N, N-M or "
                         "N+")
    last = release if name[3] else int(name[2] or name[1])
    return int(name[1]) <= release <= last


def series(part: str, release: int) -> list[Path]:
    """The patches to PART, which is gcc or libgomp, in RELEASE.  One in a
    release's folder comes after the common one of the same name."""
    top = CHECKOUT / part / "patches"
    folders = [top, *sorted(path for path in top.iterdir()
                            if path.is_dir() and serves(path, release))]
    return sorted((patch for folder in folders
                   for patch in folder.glob("*.patch")),
                  key=lambda patch: patch.name)


def touched(patch: Path) -> list[str]:
    """The upstream files that PATCH changes."""
    return re.findall(r"^\+\+\+ b/(\S+)", patch.read_text(ENCODING), re.M)


def own_files(part: str) -> list[Path]:
    """Our files under PART, which take the same place in GCC's tree."""
    top = CHECKOUT / part
    return sorted(path for path in top.rglob("*")
                  if path.is_file()
                  and not path.is_relative_to(top / "patches")
                  and not path.name.startswith(".")
                  and "__pycache__" not in path.parts)


def run_patch(patch: Path, folder: str,
              *options: str) -> subprocess.CompletedProcess[str]:
    """Run patch with OPTIONS on the files in FOLDER."""
    return subprocess.run(
        ["patch", "-p1", "--force", "--fuzz=0", *options, "-i", patch],
        cwd=folder, capture_output=True, text=True)


def apply_one(patch: Path, folder: str) -> None:
    """Apply PATCH in FOLDER, unless it is a backport that is there already."""
    if "backport" in patch.name and run_patch(
            patch, folder, "--dry-run", "--reverse").returncode == 0:
        return
    done = run_patch(patch, folder, "--reject-file=-")
    if done.returncode != 0:
        failures = [line for line in (done.stdout + done.stderr).splitlines()
                    if "succeeded" not in line]
        raise BuildError("\n  ".join([f"{patch} does not apply:", *failures]))


def history(upstream: Path,
            patches: Iterable[Path]) -> dict[str, dict[Path, bytes]]:
    """For each file of UPSTREAM that PATCHES change, its contents after each
    patch that changes it."""
    versions: dict[str, dict[Path, bytes]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for patch in patches:
            names = touched(patch)
            if not names:
                continue
            for name in set(names) - set(versions):
                copy = Path(scratch, name)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(upstream / name, copy)
                versions[name] = {}
            apply_one(patch, scratch)
            for name in names:
                versions[name][patch] = Path(scratch, name).read_bytes()
    return versions


def write_if_changed(path: Path, data: bytes) -> None:
    """Give PATH the contents DATA.  Spare its time stamp if it has them, and
    never write through a link."""
    if path.is_file() and not path.is_symlink() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    new = path.with_name(path.name + ".new")
    new.write_bytes(data)
    if path.exists():
        shutil.copymode(path, new)
    new.replace(path)


def apply(upstream: Path, tree: Path, patches: Iterable[Path],
          files: Iterable[Path], link: bool) -> None:
    """Make TREE, a copy of UPSTREAM, hold just PATCHES and our FILES.  These
    are linked in if LINK, and copied otherwise."""
    contents = {name: list(versions.values())[-1] for name, versions
                in history(upstream, patches).items()}
    ours = {str(path.relative_to(CHECKOUT)): path for path in files}
    record = tree / ".overlay"
    before = record.read_text().splitlines() if record.exists() else []
    # Recorded first, so that an interrupted run can still be undone.
    record.write_text("\n".join({*before, *contents, *ours}))

    for name in set(before) - set(contents) - set(ours):
        if (upstream / name).exists():
            contents[name] = (upstream / name).read_bytes()
        else:
            (tree / name).unlink(missing_ok=True)
    for name, data in contents.items():
        write_if_changed(tree / name, data)
    for name, path in ours.items():
        place = tree / name
        if not link:
            write_if_changed(place, path.read_bytes())
        elif place.resolve() != path.resolve():
            place.parent.mkdir(parents=True, exist_ok=True)
            place.unlink(missing_ok=True)
            place.symlink_to(path)
