"""What a build makes in its folder, and so may replace or remove."""

import shutil
from pathlib import Path

PATTERNS = ("aarch64", "bench", "gcc/testsuite", "instrumented", "runtime",
            "runtime-obj", "runtime-tree", "src", "stock", "stock-obj",
            "toolchain", "runtime-obj.log", "stock-obj.log",
            "contrib-tests.log", "numa-tests.log", "programs-tests.log",
            "numa-gcc-*.tar.gz", "numa-gcc*_*.deb")


def in_folder(build: Path) -> list[Path]:
    """Those that BUILD has, with the folder named after the machine."""
    return [*(path for pattern in PATTERNS for path in build.glob(pattern)),
            *(stamp.parents[1] for stamp in build.glob("*/libgomp/.stamp"))]


def clean(build: Path) -> None:
    """Remove them from BUILD.  The cache stays."""
    for path in in_folder(build):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
