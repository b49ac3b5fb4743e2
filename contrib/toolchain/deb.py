"""Split the toolchain into two Debian packages, without being root."""

import email.utils
import gzip
import hashlib
import math
import os
import shutil
import tempfile
from pathlib import Path

from . import dist, install, layout, overlay, prerequisites, stage
from .settings import CHECKOUT, PACKAGING, PIN, VERSION

RUNTIME, COMPILER = "numa-gcc-runtime", "numa-gcc"
PREFIX = Path(PIN["compiler"]["prefix"])
TEMPLATES = PACKAGING / "debian"
RELEASE = f"{VERSION}-1"
# The format asks for an address, and the project has none.
MAINTAINER = "The numa-gcc authors <root@localhost>"
# What include-fixed holds of GCC's own.  The rest are edited copies of this
# machine's headers, which would hide those of the machine that installs them.
OWN_FIXED_HEADERS = ("limits.h", "syslimits.h", "README")


def require_tools() -> None:
    """Fail unless packages can be made here."""
    prerequisites.require(
        prerequisites.program(name, name, package) for name, package in (
            ("dpkg-deb", "dpkg"), ("dpkg-shlibdeps", "dpkg-dev"),
            ("strip", "binutils")))


def inside(root: Path) -> Path:
    """The prefix of the package whose files are in ROOT."""
    return root / PREFIX.relative_to("/")


def files(root: Path) -> list[Path]:
    """The regular files in ROOT."""
    return sorted(path for path in root.rglob("*")
                  if path.is_file() and not path.is_symlink())


def binaries(root: Path) -> list[Path]:
    """The programs and shared libraries in ROOT."""
    def is_binary(path: Path) -> bool:
        with path.open("rb") as data:
            return data.read(4) == b"\x7fELF" and path.suffix != ".o"
    return list(filter(is_binary, files(root)))


def split(toolchain: Path, runtime: Path, compiler: Path) -> None:
    """Share TOOLCHAIN's files between the prefixes RUNTIME and COMPILER."""
    install.copy_tree(toolchain, compiler)
    for pattern in layout.RUNTIME_FILES:
        for path in list(compiler.glob(pattern)):
            if path.is_symlink() or not path.is_dir():
                os.renames(path, runtime / path.relative_to(compiler))
    for path in list(compiler.glob("lib/gcc/*/*/include-fixed/*")):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        elif path.name not in OWN_FIXED_HEADERS:
            path.unlink()
    # GCC's own programs are stripped already.
    stage.output("strip", "--strip-unneeded", *binaries(runtime))
    stage.output("strip", "-D", "--strip-debug",
                 *compiler.glob("lib*/libgomp.a"))


def write_compressed(path: Path, data: bytes) -> None:
    """Write DATA as PATH with .gz added."""
    overlay.write_if_changed(path.with_name(f"{path.name}.gz"),
                             gzip.compress(data, mtime=0))


def expose(root: Path) -> None:
    """Put ROOT's commands, pages and module where the system looks for them.
    Only names that no package of GCC has are used."""
    top, usr = inside(root), root / "usr"
    links = {usr / "bin" / path.name: path for pattern in ("gomp-*", "numa-*")
             for path in top.glob(f"bin/{pattern}")}
    links |= {usr / "share/modules/modulefiles" / path.name: path
              for path in top.glob("share/modulefiles/*")}
    for path, target in links.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.symlink_to("/" / target.relative_to(root))
    for pattern in ("*gomp*", "numa-*"):
        for page in top.glob(f"share/man/man?/{pattern}"):
            write_compressed(usr / page.relative_to(top), page.read_bytes())


def add_documents(root: Path, time: int) -> None:
    """Give ROOT the documents that every package has."""
    folder = root / "usr" / "share" / "doc" / root.name
    layout.copy(TEMPLATES / "copyright", folder / "copyright")
    with (folder / "copyright").open("a") as text:
        text.write((CHECKOUT / "COPYING.RUNTIME").read_text())
    write_compressed(folder / "changelog",
                     (CHECKOUT / "ChangeLog").read_bytes())
    write_compressed(folder / "changelog.Debian", (
        f"{COMPILER} ({RELEASE}) unstable; urgency=medium\n\n"
        f"  * Package numa-gcc {VERSION}.  changelog.gz lists its changes.\n\n"
        f" -- {MAINTAINER}  "
        f"{email.utils.formatdate(time).replace('-0000', '+0000')}\n"
    ).encode())


def shared_library_needs(root: Path) -> str:
    """The packages whose libraries ROOT's binaries are linked to."""
    # dpkg-shlibdeps wants a source package around it, and passes over the
    # libraries of a package that it knows by its DEBIAN folder.
    overlay.write_if_changed(root.parent / "debian" / "control", b"")
    (root / "DEBIAN").mkdir()
    own = [f"-l{folder}" for folder in inside(root).glob("lib*")]
    return stage.output("dpkg-shlibdeps", "-O", *own, *binaries(root),
                        folder=root.parent).partition("=")[2]


def add_control(root: Path, architecture: str) -> None:
    """Describe ROOT's files to dpkg."""
    contents = files(root)
    sums = "".join(f"{hashlib.md5(path.read_bytes()).hexdigest()}  "
                   f"{path.relative_to(root)}\n" for path in contents)
    sizes = {info.st_ino: info.st_size for info in map(Path.stat, contents)}
    layout.fill_in(
        TEMPLATES / f"{root.name}.control", root / "DEBIAN" / "control",
        SHLIBS=shared_library_needs(root), RELEASE=RELEASE,
        ARCHITECTURE=architecture, MAINTAINER=MAINTAINER, PREFIX=str(PREFIX),
        SIZE=str(sum(math.ceil(size / 1024) for size in sizes.values())))
    (root / "DEBIAN" / "md5sums").write_text(sums)


def settle(root: Path, time: int) -> None:
    """Give ROOT's files the date TIME, and modes that no umask has touched."""
    for path in (root, *root.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)
        os.utime(path, (time, time), follow_symlinks=False)


def write_packages(toolchain: Path, folder: Path) -> list[Path]:
    """Write the packages of TOOLCHAIN in FOLDER, and return their paths."""
    time = dist.date()
    architecture = stage.output("dpkg", "--print-architecture")
    packages = []
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        roots = [Path(scratch, name) for name in (RUNTIME, COMPILER)]
        split(toolchain, *map(inside, roots))
        for root in roots:
            print(f"Packing {root.name}", flush=True)
            expose(root)
            add_documents(root, time)
            add_control(root, architecture)
            settle(root, time)
            name = f"{root.name}_{RELEASE}_{architecture}.deb"
            stage.output("dpkg-deb", "--root-owner-group", "--build", root,
                         Path(scratch, name),
                         variables={"SOURCE_DATE_EPOCH": str(time)})
            packages.append(Path(scratch, name).replace(folder / name))
    return packages
