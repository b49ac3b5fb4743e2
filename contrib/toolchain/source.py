"""Check GCC's source, and keep an unpacked copy of it in the cache."""

from __future__ import annotations

import functools
import hashlib
from collections.abc import Iterable
from pathlib import Path

from . import download, releases, stage
from .settings import PIN, BuildError, cache

# The one of Debian's patches that its tarballs need to build the compiler.
WITHOUT_MANUALS = "gcc-gfdl-build.diff"


def digest(parts: Iterable[str | Path]) -> str:
    """A short key for PARTS.  A path stands for its name and contents."""
    total = hashlib.sha256()
    for part in parts:
        data = (part.name.encode() + part.read_bytes()
                if isinstance(part, Path) else part.encode())
        total.update(hashlib.sha256(data).digest())
    return total.hexdigest()[:12]


def is_tree(path: Path) -> bool:
    """Whether PATH is an unpacked GCC."""
    return (path / "gcc" / "BASE-VER").is_file()


def check_tarball(tarball: Path) -> bool:
    """Return whether TARBALL is a known one.  Fail if only its name is."""
    expected = releases.checksums().get(tarball.name)
    if expected is None:
        return False
    found = download.checksum(tarball)
    debians = releases.is_debians(tarball.name)
    # Ubuntu's packages may repack a tarball under its official name.
    if found == expected or (not debians
                             and (tarball.parent / "debian").is_dir()):
        return found == expected
    release = releases.number(releases.name_version(tarball.name))
    how = f" with 'apt-get install --reinstall gcc-{release}-source'"
    raise BuildError(
        f"wrong checksum for {tarball}\n"
        f"  expected sha256 {expected}\n"
        f"  found    sha256 {found}\n"
        f"Get {tarball.name} again{how if debians else ''}, or name a good "
        "copy with --with-gcc-source.")


def debian_patches(tarball: Path) -> list[Path]:
    """Debian's patches for TARBALL, if it is Debian's: those beside it, or
    else those of an installed package with the same tarball."""
    if not releases.is_debians(tarball.name):
        return []
    release = releases.number(releases.name_version(tarball.name))
    for home in (tarball.parent, Path(f"/usr/src/gcc-{release}")):
        folder = home / "debian" / "patches"
        if (home / tarball.name).exists() and folder.is_dir():
            return [folder / name
                    for name in PIN["source"]["debian_patches"].split()
                    if (folder / name).is_file()]
    return []


def require_manuals_or_patch(tree: Path) -> None:
    """Fail if the compiler in TREE would check a manual that is not there."""
    manual = tree / "gcc" / "doc" / "tm.texi"
    makefile = (tree / "gcc" / "Makefile.in").read_bytes()
    if (b"cmp -s $(srcdir)/doc/tm.texi" in makefile and not (
            manual.is_file() and b"@deftypefn" in manual.read_bytes())):
        raise BuildError(
            "this source lacks GCC's manuals, as Debian's does, so the "
            f"compiler needs Debian's {WITHOUT_MANUALS}.\nPut the package's "
            "debian/patches beside the tarball, or apply that patch to the "
            "tree.  'make runtime' works without it.")


def unpack(tarball: Path, patches: list[Path], tree: Path, log: Path) -> None:
    """Fill the empty TREE from TARBALL, with Debian's PATCHES."""
    check_tarball(tarball)
    stage.run("Unpacking GCC", ["tar", "-xf", tarball, "--no-same-owner",
                                "--strip-components=1"], tree, log)
    for patch in patches:
        stage.run(f"Applying Debian's {patch.name}",
                  ["patch", "-p2", "--batch", "--no-backup-if-mismatch", "-i",
                   patch], tree, log)


def copy(original: Path, tree: Path, log: Path) -> None:
    """Fill the empty TREE from the user's ORIGINAL, which may be read-only."""
    parts = [path for path in original.iterdir() if path.name != ".git"]
    stage.run("Copying GCC", ["cp", "-RP", "--preserve=timestamps",
                              "--reflink=auto", *parts, "."], tree, log)
    stage.output("chmod", "-R", "u+w", tree)


def listing(tree: Path) -> str:
    """A text that changes whenever a file in TREE does."""
    return "".join(sorted(stage.output(
        "find", ".", "-name", ".git", "-prune", "-o", "!", "-type", "d",
        "-printf", "%p %s %T@\\n", folder=tree).splitlines()))


@functools.cache
def upstream(location: str) -> Path:
    """The cached tree of GCC without our changes, from the tarball or the tree
    at LOCATION.  Nothing may write to it."""
    path = Path(location)
    if not path.is_file() and not is_tree(path):
        raise BuildError(f"GCC's source, {path}, is missing; run configure "
                         "again")
    patches = debian_patches(path)
    identity = (listing(path) if path.is_dir() else download.checksum(path))
    tree = cache() / f"source-{digest([identity, *patches])}"
    log = cache() / "source.log"
    with stage.locked(tree):
        if not tree.exists():
            with stage.whole(tree) as partial:
                if path.is_dir():
                    copy(path, partial, log)
                else:
                    unpack(path, patches, partial, log)
    return tree
