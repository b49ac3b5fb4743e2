"""Check that the library's includes and calls point only down."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from . import stage

# From the bottom up.  Folders of one layer must not use each other.
# Upstream's files stand apart: any layer may call them, and they may call any.
LAYERS = (("support",), ("events",), ("topology",), ("sync",), ("team",),
          ("context",), ("hierarchical_schedule", "task_schedule"),
          ("observe", "tooling"), ("region",), ("light_threads",), ("tools",))
HEIGHTS = {folder: height for height, layer in enumerate(LAYERS)
           for folder in layer}
NOT_CODE = ("patches", "testsuite")
# This stands in for the C library, and only in gomp-run's auditor.
OWN_LIBC = Path("tools/run/audit/libc")


def sources(top: Path) -> list[Path]:
    """Our C files under TOP, the library's folder, relative to it."""
    found = (path.relative_to(top) for path in top.glob("*/**/*.[ch]"))
    return sorted(path for path in found if path.parts[0] not in NOT_CODE)


def may_use(user: Path, used: Path) -> bool:
    """Whether the file USER may depend on the file USED."""
    ours, theirs = user.parts[0], used.parts[0]
    return ours == theirs or HEIGHTS[ours] > HEIGHTS[theirs]


def bad_includes(top: Path, files: list[Path]) -> Iterator[str]:
    for path in files:
        text = (top / path).read_text()
        for name in re.findall(r'^\s*#\s*include\s*["<](.+)[">]', text, re.M):
            for folder in (top, (top / path).parent):
                used = (folder / name).resolve()
                if (used.is_relative_to(top) and used.relative_to(top) in files
                        and not may_use(path, used.relative_to(top))):
                    yield f"{path} includes {used.relative_to(top)}"


def bad_calls(objects: Path, files: list[Path]) -> Iterator[str]:
    """What the code of FILES, built in OBJECTS, takes from above."""
    homes: dict[str, Path] = {}
    needs: list[tuple[Path, str]] = []
    for path in (path for path in files
                 if path.suffix == ".c" and path.parent != OWN_LIBC):
        built = objects / path.parent / ".libs" / f"{path.stem}.o"
        for line in stage.output("nm", "-gP", built).splitlines():
            symbol, kind, *_ = line.split()
            if kind in "Uwv":
                needs.append((path, symbol))
            else:
                homes[symbol] = path
    for path, symbol in needs:
        if symbol in homes and not may_use(path, homes[symbol]):
            yield f"{path} uses {symbol} of {homes[symbol]}"


def faults(top: Path, objects: Path) -> list[str]:
    """All that breaks the layers of the library in TOP, built in OBJECTS."""
    files = sources(top)
    unknown = {path.parts[0] for path in files} - set(HEIGHTS)
    if unknown:
        return [f"{name}/ is in no layer" for name in sorted(unknown)]
    return [f"{fault}, which is not in a lower layer" for fault in (
        *bad_includes(top, files), *bad_calls(objects, files))]


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]).resolve(),
                              Path(sys.argv[2]))) or None)
