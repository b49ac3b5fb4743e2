"""Build the simulator, and make the command that runs a program on it."""

from __future__ import annotations

import os
import platform
import shlex
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from toolchain import prerequisites, source, stage
from toolchain.settings import BuildError, cache

from . import machines
from .machines import Model

HERE = Path(__file__).resolve().parent
GUEST_HEADER = HERE / "guest.h"
LOADER = "/lib64/ld-linux-x86-64.so.2"
# libomp would otherwise ask the processor, which knows nothing of the machine.
VARIABLES = {"KMP_TOPOLOGY_METHOD": "cpuinfo"}


def compiler() -> str:
    return os.environ.get("CC") or "gcc"


def kept(kind: str, inputs: Iterable[str | Path],
         make: Callable[[Path], object]) -> Path:
    """The cache's file or folder of KIND for INPUTS.  If there is none, MAKE
    writes it at the path that it is given.  Callers may race."""
    path = cache() / "manycore" / kind / source.digest(inputs)
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            make(Path(scratch, "new"))
            try:
                Path(scratch, "new").rename(path)
            except OSError:
                if not path.exists():
                    raise
    return path


def simulator() -> Path:
    """The simulator's executable."""
    if (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        raise BuildError("the simulator needs Linux on x86-64, and this is "
                         f"{platform.system()} on {platform.machine()}")
    cc = compiler()
    sources = sorted(HERE.glob("simulator/*.[ch]"))
    # Without PIE, it would lie where the guest's memory must.
    flags = ["-O2", "-flto", "-fPIE", "-pie", "-lunicorn"]

    def build(target: Path) -> None:
        prerequisites.require([
            prerequisites.program(f"a C compiler ({cc})", cc, "gcc")])
        prerequisites.require(prerequisites.for_simulator(cc))
        stage.output(*shlex.split(cc), "-o", target,
                     *(path for path in sources if path.suffix == ".c"),
                     *flags)

    return kept("simulator", [cc, *flags, GUEST_HEADER, *sources], build)


def root(model: Model) -> Path:
    """The folder that holds the sysfs and procfs of MODEL."""
    files = machines.files(model)

    def write(folder: Path) -> None:
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)

    return kept("machines", [repr(files)], write)


def command(model: Model, program: Sequence[str | Path],
            library: Path | None = None, seed: int = 0) -> list[str]:
    """The command that runs PROGRAM, with its arguments, on MODEL.  It takes
    the libraries in the folder LIBRARY before any others.  A SEED other than
    zero disturbs its timing.  It needs VARIABLES in its environment."""
    search = ["--inhibit-rpath", "", "--library-path", library]
    return [str(word) for word in (
        simulator(), root(model), model.cpus, model.per_cache, model.per_node,
        model.per_socket, model.line_bytes,
        model.cache_kib * 1024 // model.line_bytes, seed, *model.transfer_ns,
        LOADER, *(search if library else ()), *program)]
