"""Find, check and unpack the pinned GCC."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from . import stage
from .settings import PIN, BuildError, cache

SOURCE = PIN["source"]
REMEDY = (f"Install it with 'apt-get install {SOURCE['package']}', or name "
          "a copy with --with-gcc-source.")


def digest(parts: Iterable[str | Path]) -> str:
    """A short key for PARTS.  A path stands for its name and contents."""
    total = hashlib.sha256()
    for part in parts:
        data = (part.name.encode() + part.read_bytes()
                if isinstance(part, Path) else part.encode())
        total.update(hashlib.sha256(data).digest())
    return total.hexdigest()[:12]


def find_tarball(location: str) -> Path:
    """The tarball at LOCATION, which names it or its folder."""
    path = Path(location)
    tarball = path / SOURCE["tarball"] if path.is_dir() else path
    if not tarball.is_file():
        raise BuildError(f"GCC's source, {tarball}, is missing.\n{REMEDY}")
    return tarball


def check_tarball(tarball: Path) -> None:
    """Fail unless TARBALL is the pinned one."""
    found = hashlib.sha256(tarball.read_bytes()).hexdigest()
    if found != SOURCE["sha256"]:
        raise BuildError(
            f"wrong checksum for {tarball}\n"
            f"  expected sha256 {SOURCE['sha256']}\n"
            f"  found    sha256 {found}\n"
            f"Get {SOURCE['tarball']} again with 'apt-get install "
            f"--reinstall {SOURCE['package']}', or name a good copy with "
            "--with-gcc-source.")


def find_debian_patches(tarball: Path) -> list[Path]:
    """Debian's patches for TARBALL: beside it, or where they install."""
    names = SOURCE["patches"].split()
    for home in (tarball.parent, Path(SOURCE["folder"])):
        patches = [home / "debian" / "patches" / name for name in names]
        if all(patch.is_file() for patch in patches):
            return patches
    raise BuildError(f"{tarball.parent}/debian/patches, with "
                     f"{', '.join(names)}, is missing.\n{REMEDY}")


def upstream(location: str) -> Path:
    """The cached tree of GCC without our changes.  Nothing may write to it."""
    tarball = find_tarball(location)
    patches = find_debian_patches(tarball)
    tree = cache() / f"source-{digest([SOURCE['sha256'], *patches])}"
    log = cache() / "source.log"
    with stage.locked(tree):
        if not tree.exists():
            check_tarball(tarball)
            with stage.whole(tree) as partial:
                stage.run("Unpacking GCC",
                          ["tar", "-xf", tarball, "--no-same-owner",
                           "--strip-components=1"], partial, log)
                for patch in patches:
                    stage.run(f"Applying Debian's {patch.name}",
                              ["patch", "-p2", "--batch",
                               "--no-backup-if-mismatch", "-i", patch],
                              partial, log)
    return tree
