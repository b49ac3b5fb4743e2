"""Which files are the project's, and the release tarball of them.

A git checkout knows its files and its date.  A tarball carries both in a
manifest, so that unpacking it and packing it again gives the same bytes."""

import gzip
import io
import os
import tarfile
from pathlib import Path

from . import prerequisites, stage
from .settings import CHECKOUT, VERSION, BuildError

# The date, in seconds since 1970, and then a file's name on each line.
MANIFEST = "MANIFEST"


def in_git() -> bool:
    """Whether the source is a checkout, and not merely inside another's."""
    return (CHECKOUT / ".git").exists()


def git(*arguments: str) -> str:
    """What git prints for ARGUMENTS."""
    prerequisites.require([prerequisites.program("git", "git", "git")])
    return stage.output("git", *arguments, folder=CHECKOUT)


def manifest() -> list[str]:
    """The lines of the manifest that came with the source."""
    path = CHECKOUT / MANIFEST
    lines = path.read_text().splitlines() if path.is_file() else []
    if len(lines) < 2 or not lines[0].isdecimal():
        raise BuildError(f"{CHECKOUT} has neither .git nor a whole {MANIFEST} "
                         "to list its files.\nUse a git clone, or a tarball "
                         "from 'make dist'.")
    return lines


def file_names(untracked: bool = False) -> list[str]:
    """The project's files.  UNTRACKED adds those that git does not ignore."""
    if not in_git():
        return manifest()[1:]
    more = ["--others", "--exclude-standard"] if untracked else []
    names = git("ls-files", "-z", "--cached", *more).split("\0")
    return sorted(set(names) - {"", MANIFEST})


def date() -> int:
    """The time stamp for every file of a release."""
    asked = os.environ.get("SOURCE_DATE_EPOCH")
    if asked and not asked.isdecimal():
        raise BuildError("SOURCE_DATE_EPOCH must be a number of seconds, not "
                         f"'{asked}'")
    if asked:
        return int(asked)
    return int(git("log", "-1", "--no-show-signature", "--format=%ct")
               if in_git() else manifest()[0])


def add(archive: tarfile.TarFile, name: str, data: bytes, mode: int,
        time: int) -> None:
    """Add to ARCHIVE the file NAME, saying nothing of this machine."""
    entry = tarfile.TarInfo(f"numa-gcc-{VERSION}/{name}")
    entry.size, entry.mode, entry.mtime = len(data), mode, time
    archive.addfile(entry, io.BytesIO(data))


def write_tarball(folder: Path) -> Path:
    """Write the tarball in FOLDER, and return its path."""
    names, time = file_names(), date()
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w",
                      format=tarfile.GNU_FORMAT) as archive:
        listing = "".join(f"{line}\n" for line in (time, *names))
        add(archive, MANIFEST, listing.encode(), 0o644, time)
        for name in names:
            path = CHECKOUT / name
            if not path.is_file():
                raise BuildError(f"{path} belongs in the tarball, but is "
                                 "missing")
            add(archive, name, path.read_bytes(),
                0o755 if path.stat().st_mode & 0o100 else 0o644, time)
    tarball = folder / f"numa-gcc-{VERSION}.tar.gz"
    tarball.write_bytes(gzip.compress(packed.getvalue(), mtime=time))
    return tarball
