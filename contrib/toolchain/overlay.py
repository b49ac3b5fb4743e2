"""Lay our patches and files over a copy of GCC's tree."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .settings import CHECKOUT, BuildError

# Upstream's sources are not all UTF-8, and Latin-1 passes any byte through.
ENCODING = "latin-1"


def series(part: str) -> list[Path]:
    """The patches to PART, which is gcc or libgomp."""
    return sorted((CHECKOUT / part / "patches").glob("*.patch"))


def touched(patch: Path) -> list[str]:
    """The upstream files that PATCH changes."""
    return re.findall(r"^\+\+\+ b/(\S+)", patch.read_text(ENCODING), re.M)


def own_files(part: str) -> list[Path]:
    """Our files under PART, which take the same place in GCC's tree."""
    top = CHECKOUT / part
    return sorted(path for path in top.rglob("*")
                  if path.is_file() and path.parent != top / "patches"
                  and not path.name.startswith(".")
                  and "__pycache__" not in path.parts)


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
            result = subprocess.run(
                ["patch", "-p1", "--batch", "--forward", "--fuzz=0", "-i",
                 patch], cwd=scratch, capture_output=True, text=True)
            if result.returncode != 0:
                raise BuildError(f"{patch} does not apply:\n"
                                 f"{result.stdout}{result.stderr}")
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
