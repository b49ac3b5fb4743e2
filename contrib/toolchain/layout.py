"""What an installed tree holds beside GCC's own files, and where.

Nothing here may depend on where the tree is, and nothing may be written in
place: the compiler's files are hard links into the cache."""

import os
import re
import shutil
from pathlib import Path

from . import overlay, releases
from .settings import CHECKOUT, PACKAGING, PIN, VERSION

# The commands that also get a name with "numa-" before it.
COMMANDS = ("gcc", "g++", "gfortran", "cpp", "gcov", "gcc-ar", "gcc-nm",
            "gcc-ranlib")
# The files of the library and its tools.  The rest are the compiler's.
RUNTIME_FILES = ("bin/gomp-*", "lib*/libgomp.so.1*", "lib/gomp/**/*",
                 "lib/gcc/*/*/gomp-libraries", "include/gomp/*",
                 "share/man/man?/*gomp*", "share/modulefiles/*/*",
                 "share/doc/numa-gcc/**/*")
# Debian's source has no manuals, and installs pages of at most a word for
# them.  A real page is longer than this many bytes.
EMPTY_PAGE = 100


def copy(source: Path, target: Path) -> None:
    """Make TARGET a copy of SOURCE, which can be run if that can."""
    overlay.write_if_changed(target, source.read_bytes())
    if os.access(source, os.X_OK):
        target.chmod(0o755)


def link(path: Path, target: Path) -> None:
    """Make PATH lead to TARGET, wherever their tree is moved."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.is_symlink():
        path.symlink_to(os.path.relpath(target.resolve(),
                                        path.parent.resolve()))


def fill_in(template: Path, target: Path, **values: str) -> None:
    """Write TEMPLATE as TARGET, with the version and VALUES for @NAME@."""
    text = template.read_text()
    for name, value in {"VERSION": VERSION, **values}.items():
        text = text.replace(f"@{name}@", value)
    overlay.write_if_changed(target, text.encode())


def add_tools(objects: Path, folder: Path) -> None:
    """Put the tools that were built in OBJECTS in FOLDER."""
    for built in objects.glob("bin/gomp-*"):
        copy(built, folder / built.name)


def add_auditor(objects: Path, folder: Path) -> None:
    """Put gomp-run's auditor, built in OBJECTS, with the library in FOLDER."""
    for built in objects.glob("audit/*.so"):
        target = folder / "audit" / built.name
        if built.is_symlink():
            link(target, target.with_name(os.readlink(built)))
        else:
            copy(built, target)


def add_headers(objects: Path, tree: Path, folder: Path) -> None:
    """Put in FOLDER the headers for compilers that do not know the clause,
    from the library that was built from TREE in OBJECTS."""
    header = re.sub(rb"(?m)^#define GOMP_HIERARCHICAL_SCHEDULE .*\n", b"",
                    (objects / "omp.h").read_bytes())
    # The compiler may be older than the library.  Then its C++ library keeps
    # these functions elsewhere, and its own Fortran module lacks some kinds.
    overlay.write_if_changed(folder / "omp.h", header.replace(
        b"#include <bits/new_throw.h>\n",
        b"#if __has_include(<bits/new_throw.h>)\n#include <bits/new_throw.h>\n"
        b"#else\n#include <bits/functexcept.h>\n#endif\n"))
    overlay.write_if_changed(
        folder / "omp_lib.h", (objects / "omp_lib.h").read_bytes().replace(
            b"use, intrinsic :: omp_lib_kinds", b"use omp_lib_kinds"))
    for path in (*objects.glob("omp_lib*.mod"),
                 tree / "libgomp" / "mthreads.h",
                 tree / "libgomp" / "omp-tools.h",
                 tree / "libgomp" / "omp_lib_numa.inc"):
        copy(path, folder / path.name)


def add_pages(top: Path, pattern: str, tree: Path) -> None:
    """Give TOP, built from TREE, the man pages whose names match PATTERN."""
    for page in (PACKAGING / "man").glob(pattern):
        fill_in(page, top / "share" / "man" / f"man{page.suffix[1:]}"
                / page.name, GCC=releases.tree_version(tree))


def add_runtime(top: Path, libraries: Path, private: Path, objects: Path,
                tree: Path) -> None:
    """Give TOP what goes with the library in LIBRARIES, which was built from
    TREE in OBJECTS.  PRIVATE is the folder of the compiler's own files."""
    # The run path of the toolchain's programs, which so need no compiler.
    link(private / "gomp-libraries", libraries)
    # A folder for LD_LIBRARY_PATH and -L that replaces no other library.
    for name in ("libgomp.so.1", "libgomp.so"):
        link(top / "lib" / "gomp" / name, libraries / "libgomp.so.1")
    add_auditor(objects, top / "lib" / "gomp")
    add_headers(objects, tree, top / "include" / "gomp")
    add_pages(top, "*gomp*", tree)

    modules = top / "share" / "modulefiles" / "numa-gcc"
    manual = top / "share" / "doc" / "numa-gcc"
    for folder in (modules, manual):
        shutil.rmtree(folder, ignore_errors=True)
    fill_in(PACKAGING / "modulefile", modules / VERSION,
            GCC=releases.tree_version(tree))
    for name in ("docs", "contrib/examples"):
        shutil.copytree(CHECKOUT / name, manual / name)
    for name in ("README.md", "MAINTAINERS", "COPYING", "COPYING.RUNTIME"):
        copy(CHECKOUT / name, manual / name)


def add_compiler_names(top: Path, tree: Path) -> None:
    """Give the compiler in TOP, from TREE, its other names and man page."""
    pages = top / "share" / "man"
    # These would hide the real pages of the system's GCC.
    for page in pages.glob("man?/*"):
        if page.stat().st_size < EMPTY_PAGE:
            page.unlink()
    add_pages(top, "numa-gcc.1", tree)
    for name in COMMANDS:
        if (top / "bin" / name).exists():
            link(top / "bin" / f"numa-{name}", top / "bin" / name)
            if name != "gcc":
                link(pages / "man1" / f"numa-{name}.1",
                     pages / "man1" / "numa-gcc.1")


def forget_prefix(top: Path) -> None:
    """Change the files in TOP that would use the prefix for which GCC was
    configured.  The others find the tree from where they are."""
    prefix = PIN["compiler"]["prefix"]
    for script in top.glob("libexec/gcc/*/*/install-tools/mkheaders"):
        up = os.path.relpath(top, script.parent)
        overlay.write_if_changed(script, script.read_text().replace(
            f"prefix={prefix}\n",
            f'prefix=$(cd "$(dirname "$0")/{up}" && pwd)\n').encode())
    # Libtool gave this a run path to libquadmath, which is beside it.  Only
    # the start of that string is written over, so that nothing moves.
    old = f"\0{prefix}/lib".encode()
    new = b"\0$ORIGIN".ljust(len(old), b"\0")
    for library in top.glob("lib*/libgfortran.so.*.*"):
        overlay.write_if_changed(library,
                                 library.read_bytes().replace(old, new))
