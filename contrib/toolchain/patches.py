"""Edit the patches by editing a patched tree."""

import argparse
import difflib
import filecmp
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import overlay, source, stage
from .overlay import ENCODING
from .settings import CHECKOUT, BuildError, Settings

PARTS = ("gcc", "libgomp")


def all_patches() -> list[Path]:
    """Both series, in the order in which they apply."""
    return [patch for part in PARTS for patch in overlay.series(part)]


def unpack(upstream: Path, tree: Path) -> None:
    """Make TREE a patched copy of UPSTREAM, safe to edit."""
    if tree.exists() and any(tree.iterdir()):
        raise BuildError(f"{tree} is not empty; name a new folder")
    if tree.is_relative_to(CHECKOUT):
        raise BuildError("GCC's source stays outside the checkout; name "
                         "another folder")
    with stage.whole(tree) as partial:
        subprocess.run(["cp", "-a", f"{upstream}/.", partial], check=True)
        overlay.apply(upstream, partial, all_patches(),
                      [path for part in PARTS
                       for path in overlay.own_files(part)], link=True)


def differing(upstream: Path, tree: Path) -> Iterator[str]:
    """The files of UPSTREAM whose copies in TREE are not the same."""
    for part in (*PARTS, "include"):
        for path in (tree / part).rglob("*"):
            original = upstream / path.relative_to(tree)
            if (original.is_file() and not path.is_symlink()
                    and not filecmp.cmp(original, path)):
                yield str(path.relative_to(tree))


def carry_back(name: str, earlier: bytes, final: bytes,
               edited: bytes) -> bytes:
    """EARLIER, a version of the file NAME, with the edit that turned FINAL
    into EDITED."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(scratch, str(number)) for number in range(3)]
        for path, data in zip(paths, (earlier, final, edited)):
            path.write_bytes(data)
        merge = subprocess.run(["diff3", "-m", "-E", *paths],
                               capture_output=True)
    if merge.returncode != 0:
        raise BuildError(f"the edit to {name} touches lines of a later patch; "
                         "put it --into that one.  No patch was changed.")
    return merge.stdout


def take_edit(name: str, original: bytes, edited: bytes,
              versions: dict[Path, bytes], into: Path | None) -> None:
    """Change VERSIONS, the states of the file NAME after each of its patches,
    so that they end in EDITED.  The edit goes INTO a patch, by default the
    file's only one."""
    final = [original, *versions.values()][-1]
    if edited == final:
        return
    if into is None and len(versions) != 1:
        owners = ", ".join(patch.name for patch in versions) or "no patch"
        raise BuildError(f"{name} belongs to {owners}; choose a patch with "
                         "--into.  No patch was changed.")
    into = into or next(iter(versions))
    order = all_patches()
    if into not in versions:
        versions[into] = [original, *(
            data for patch, data in versions.items()
            if order.index(patch) < order.index(into))][-1]
    for patch in order[order.index(into):]:
        if patch in versions:
            versions[patch] = carry_back(name, versions[patch], final, edited)


def difference(name: str, old: bytes, new: bytes) -> str:
    """The hunks that turn OLD into NEW in the file NAME."""
    # Not splitlines, which also breaks at the form feeds in GNU sources.
    before, after = (re.findall(r".*\n|.+", data.decode(ENCODING))
                     for data in (old, new))
    return "".join(
        line if line.endswith("\n")
        else f"{line}\n\\ No newline at end of file\n"
        for line in difflib.unified_diff(before, after, f"a/{name}",
                                         f"b/{name}"))


def refresh(upstream: Path, tree: Path, into: Path | None) -> None:
    """Rewrite the patches so that they turn UPSTREAM into TREE."""
    if not (tree / ".overlay").exists():
        raise BuildError(f"{tree} was not made by 'contrib/patches unpack'")
    patches = all_patches()
    history = overlay.history(upstream, patches)
    hunks = {patch: "" for patch in patches}
    for name in sorted({*history, *differing(upstream, tree)}):
        state = (upstream / name).read_bytes()
        versions = history.get(name, {})
        if (tree / name).exists():
            take_edit(name, state, (tree / name).read_bytes(), versions, into)
        for patch in patches:
            if patch in versions:
                hunks[patch] += difference(name, state, versions[patch])
                state = versions[patch]

    for patch in patches:
        old = patch.read_text(ENCODING)
        purpose = re.split(r"(?m)^--- a/", old)[0].strip()
        new = f"{purpose}\n\n{hunks[patch]}"
        if new != old:
            patch.write_text(new, ENCODING)
            print(f"Refreshed {patch.relative_to(CHECKOUT)}")


def main(arguments: list[str]) -> None:
    """Run contrib/patches with ARGUMENTS."""
    parser = argparse.ArgumentParser(prog="contrib/patches",
                                     description=__doc__)
    parser.add_argument("action", choices=("unpack", "refresh"),
                        help="make TREE, or rewrite the patches from it")
    parser.add_argument("tree", metavar="TREE", type=Path)
    parser.add_argument("--into", metavar="PATCH", type=Path,
                        help="the patch that takes the edits, where a file "
                        "has none or several; start a new one as a file that "
                        "holds just its purpose")
    parser.add_argument("--with-gcc-source", metavar="PATH",
                        default=Settings.gcc_source, help="as for configure")
    options = parser.parse_args(arguments)

    into = options.into and options.into.resolve()
    if into and into not in all_patches():
        raise BuildError(f"{options.into} is not a .patch file in gcc/patches "
                         "or libgomp/patches")
    upstream = source.upstream(options.with_gcc_source)
    if options.action == "unpack":
        unpack(upstream, options.tree.resolve())
    else:
        refresh(upstream, options.tree.resolve(), into)
