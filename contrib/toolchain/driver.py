"""Make the compiler's drivers link programs to the toolchain's libraries.

This is done for every link, and not in libgomp.spec, because CMake and others
name libgomp themselves and link without -fopenmp."""

from pathlib import Path

from . import overlay, stage
from .settings import PACKAGING

# The flag for a link that is to have no run path of ours.
NO_RUN_PATH = "-specs=no-run-path.specs"


def is_ours(cc: str) -> bool:
    """Whether the command CC is a driver of numa-gcc's."""
    return "(numa-gcc)" in stage.output(*cc.split(), "--version")


def private_folder(toolchain: Path) -> Path:
    """Where TOOLCHAIN's drivers look for their own files."""
    return Path(stage.output(toolchain / "bin" / "gcc",
                             "-print-libgcc-file-name")).parent


def add_specs(toolchain: Path) -> None:
    """Give TOOLCHAIN's drivers our specs."""
    private = private_folder(toolchain)
    # A driver that finds this file skips part of its built-in specs, such as
    # those for libgcc_s and for unwinding, so the file must repeat them.
    built_in = stage.output(toolchain / "bin" / "gcc", "-dumpspecs")
    ours = (PACKAGING / "link.specs").read_text()
    overlay.write_if_changed(private / "specs",
                             f"{built_in}\n\n{ours}".encode())
    name = NO_RUN_PATH.partition("=")[2]
    overlay.write_if_changed(private / name, (PACKAGING / name).read_bytes())
