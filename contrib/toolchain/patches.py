"""Edit the patches by editing a patched tree."""

from __future__ import annotations

import argparse
import difflib
import filecmp
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import locate, overlay, releases, source, stage
from .overlay import ENCODING
from .settings import CHECKOUT, BuildError

PARTS = ("gcc", "libgomp")
# Lines of context in a new hunk.  Fewer fit more releases.
CONTEXT = 2
# The file in which an unpacked tree names the source that it came from.
ORIGIN = ".origin"


def all_patches(upstream: Path) -> list[Path]:
    """Both series for UPSTREAM, in the order in which they apply."""
    release = releases.of_tree(upstream)
    return [patch for part in PARTS for patch in overlay.series(part, release)]


def series_key(upstream: Path) -> str:
    """A key for what the patches now do to UPSTREAM."""
    return source.digest(patch for patch in all_patches(upstream)
                         if overlay.touched(patch))


def unpack(location: str, tree: Path) -> None:
    """Make TREE a patched copy of the source at LOCATION, safe to edit."""
    if tree.exists() and any(tree.iterdir()):
        raise BuildError(f"{tree} is not empty; name a new folder")
    if tree.is_relative_to(CHECKOUT):
        raise BuildError("GCC's source stays outside the checkout; name "
                         "another folder")
    upstream = source.upstream(location)
    tree.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=tree.parent) as scratch:
        partial = Path(scratch, "tree")
        partial.mkdir()
        (partial / ORIGIN).write_text(location)
        stage.stamp(partial, series_key(upstream))
        subprocess.run(["cp", "-a", f"{upstream}/.", partial], check=True)
        overlay.apply(upstream, partial, all_patches(upstream),
                      [path for part in PARTS
                       for path in overlay.own_files(part)], link=True)
        partial.replace(tree)


def differing(upstream: Path, tree: Path) -> Iterator[str]:
    """The files of UPSTREAM whose copies in TREE are not the same.  Warn of
    TREE's other files, which no patch can hold."""
    for path in tree.rglob("[!.]*"):
        if path.is_symlink() or not path.is_file():
            continue
        name = path.relative_to(tree)
        if not (upstream / name).is_file():
            print(f"warning: {path} is not GCC's or a link to ours, so it is "
                  f"left out; copy it to {CHECKOUT / name}", file=sys.stderr)
        elif not filecmp.cmp(upstream / name, path):
            yield str(name)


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
              versions: dict[Path, bytes], into: Path | None,
              order: list[Path]) -> None:
    """Change VERSIONS, the states of the file NAME after each of its patches,
    so that they end in EDITED.  The edit goes INTO a patch of ORDER, by
    default the file's only one."""
    final = [original, *versions.values()][-1]
    if edited == final:
        return
    if into is None and len(versions) != 1:
        owners = ", ".join(str(patch.relative_to(CHECKOUT))
                           for patch in versions) or "no patch"
        raise BuildError(f"{name} belongs to {owners}; choose a patch with "
                         "--into.  No patch was changed.")
    into = into or next(iter(versions))
    if into not in versions:
        versions[into] = [original, *(
            data for patch, data in versions.items()
            if order.index(patch) < order.index(into))][-1]
    for patch in order[order.index(into):]:
        if patch in versions:
            versions[patch] = carry_back(name, versions[patch], final, edited)


def difference(old: bytes, new: bytes) -> list[str]:
    """The hunks that turn OLD into NEW."""
    # Not splitlines, which also breaks at the form feeds in GNU sources.
    before, after = (re.findall(r".*\n|.+", data.decode(ENCODING))
                     for data in (old, new))
    return hunks_in("".join(
        line if line.endswith("\n")
        else f"{line}\n\\ No newline at end of file\n"
        for line in difflib.unified_diff(before, after, n=CONTEXT)))


def hunks_in(text: str) -> list[str]:
    """The hunks in TEXT, the part of a patch for one file."""
    return re.split(r"(?m)^(?=@@ )", text)[1:]


def changes(hunk: str) -> tuple[str, ...]:
    """The lines that HUNK removes and adds."""
    return tuple(re.findall(r"(?m)^[-+].*", hunk))


def rewrite(patch: Path, edits: dict[str, list[str]]) -> None:
    """Give PATCH the hunks that EDITS has for some files.  A hunk that makes
    the same change as before keeps its context, which fits other releases."""
    purpose, *sections = re.split(r"(?m)^--- a/", patch.read_text(ENCODING))
    files = {text.partition("\n")[0]: hunks_in(text) for text in sections}
    for name, hunks in edits.items():
        unused = files.get(name, [])
        files[name] = []
        for hunk in hunks:
            same = [old for old in unused if changes(old) == changes(hunk)]
            files[name].append(same[0] if same else hunk)
            unused = [old for old in unused if old is not files[name][-1]]
    patch.write_text(purpose.strip() + "\n\n" + "".join(
        f"--- a/{name}\n+++ b/{name}\n{''.join(hunks)}"
        for name, hunks in sorted(files.items()) if hunks), ENCODING)


def refresh(upstream: Path, tree: Path, into: Path | None) -> None:
    """Rewrite the patches so that they turn UPSTREAM into TREE."""
    patches = all_patches(upstream)
    if into and into not in patches:
        raise BuildError(f"{into} is not a .patch file of this release in "
                         "gcc/patches or libgomp/patches")
    history = overlay.history(upstream, patches)
    edits: dict[Path, dict[str, list[str]]] = {}
    for name in sorted({*history, *differing(upstream, tree)}):
        state = old_state = (upstream / name).read_bytes()
        old = history.get(name, {})
        new = dict(old)
        if (tree / name).exists():
            take_edit(name, state, (tree / name).read_bytes(), new, into,
                      patches)
        for patch in (patch for patch in patches if patch in new):
            hunks = difference(state, new[patch])
            before = difference(old_state, old.get(patch, old_state))
            if list(map(changes, hunks)) != list(map(changes, before)):
                edits.setdefault(patch, {})[name] = hunks
            state, old_state = new[patch], old.get(patch, old_state)

    for patch, files in edits.items():
        rewrite(patch, files)
        print(f"Refreshed {patch.relative_to(CHECKOUT)}")


def check(paths: list[Path]) -> None:
    """Say whether the series apply to each source in PATHS, and fail unless
    they all do."""
    unchecked, failed = set(releases.SUPPORTED), 0
    for path in paths:
        found = locate.named(path, None, releases.SUPPORTED[-1])
        upstream = source.upstream(str(found.path))
        unchecked.discard(releases.of_tree(upstream))
        try:
            overlay.history(upstream, all_patches(upstream))
            print(f"GCC {found.version}: every patch applies ({found.path})")
        except BuildError as error:
            print(f"GCC {found.version}: {error}")
            failed += 1
    for release in sorted(unchecked):
        print(f"GCC {release}: not checked")
    if failed or not paths:
        raise BuildError(f"the patches fail on {failed} of {len(paths)} "
                         "sources" if paths else "there is no source to check")


def main(arguments: list[str]) -> None:
    """Run contrib/patches with ARGUMENTS."""
    parser = argparse.ArgumentParser(prog="contrib/patches",
                                     description=__doc__)
    actions = parser.add_subparsers(dest="action", required=True)
    maker = actions.add_parser("unpack", help="make TREE, a patched GCC")
    taker = actions.add_parser("refresh", help="rewrite the patches from TREE")
    for action in (maker, taker):
        action.add_argument("tree", metavar="TREE", type=Path)
    locate.add_options(maker)
    taker.add_argument("--with-gcc-source", metavar="PATH",
                       help="where the tree's source is, if it has moved")
    taker.add_argument("--into", metavar="PATCH", type=Path,
                       help="the patch that takes the edits, where a file has "
                       "none or several; start a new one as a file that holds "
                       "just its purpose")
    actions.add_parser(
        "check", help="show whether the patches apply to each release"
    ).add_argument("sources", metavar="SOURCE", type=Path, nargs="*",
                   help="as for --with-gcc-source [all that are installed or "
                   "in the cache]")
    options = parser.parse_args(arguments)

    if options.action == "check":
        check([path.resolve() for path in options.sources]
              or [path for release in releases.SUPPORTED
                  for path in locate.at_hand(release)])
        return
    tree = options.tree.resolve()
    if options.action == "unpack":
        unpack(str(locate.choose(options).path), tree)
        return
    if not (tree / ORIGIN).exists():
        raise BuildError(f"{tree} was not made by 'contrib/patches unpack'")
    upstream = source.upstream(options.with_gcc_source
                               or (tree / ORIGIN).read_text())
    if not stage.stamped(tree, series_key(upstream)):
        raise BuildError(f"the patches have changed since {tree} was made, "
                         "and refreshing would undo that.\nUnpack a new tree, "
                         "and make your edits there.  No patch was changed.")
    refresh(upstream, tree, options.into and options.into.resolve())
    stage.stamp(tree, series_key(upstream))
