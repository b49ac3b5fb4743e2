"""Build the programs of this folder, and run them on the simulator."""

from __future__ import annotations

import concurrent.futures
import contextlib
import dataclasses
import functools
import json
import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from manycore import simulation
from manycore.machines import Model
from toolchain import source, stage
from toolchain.settings import jobs

from ..race import RaceError

HERE = Path(__file__).resolve().parent
# A simulation that takes this many seconds of the host is taken to have hung.
# The slowest peers take minutes on 256 cores.
TIME_LIMIT = 3600
OUR_COMPILER = Path("toolchain/bin/gcc")

Figures = dict[str, float]


def compiler(library: str) -> list[str]:
    """The command that builds programs for LIBRARY.  For "toolchain" it is our
    own compiler, if the build folder has that."""
    if library == "toolchain" and OUR_COMPILER.exists():
        return [str(OUR_COMPILER.resolve())]
    return shlex.split(os.environ.get("CLANG", "clang-19")
                       if library == "libomp" else simulation.compiler())


@functools.cache
def build(name: str, library: str, schedule: str = "runtime") -> Path:
    """The program NAME for LIBRARY, whose loops have SCHEDULE."""
    command = [*compiler(library), "-O2", "-fopenmp", f"-DSCHEDULE={schedule}"]
    text = HERE / f"{name}.c"

    def make(folder: Path) -> None:
        folder.mkdir()
        stage.output(*command, text, "-o", folder / name)

    return simulation.kept(
        "programs", [*command, stage.output(*compiler(library), "--version"),
                     text, simulation.GUEST_HEADER, *sorted(HERE.glob("*.h"))],
        make) / name


@functools.cache
def code_key(program: Path) -> str:
    """A key for the simulator, PROGRAM, and the libraries that it loads."""
    listing = subprocess.run([simulation.LOADER, "--list", program],
                             env=simulation.VARIABLES,
                             capture_output=True, text=True).stdout
    return source.digest([
        source.digest([path.read_bytes().hex()])
        for path in (simulation.simulator(), program,
                     *(Path(word) for word in listing.split()
                       if word.startswith("/")))])


@dataclasses.dataclass
class Run:
    """PROGRAM with ARGUMENTS on MODEL.  It gets our library from the folder
    RUNTIME, if that is given, and no variables of ours but VARIABLES."""

    model: Model
    program: Path
    arguments: Sequence[str]
    variables: Mapping[str, str]
    runtime: Path | None = None

    def figures(self, *more: str) -> Figures:
        """Simulate with MORE arguments, and return what the program prints."""
        # A fixed name and environment keep the guest's addresses the same.
        command = simulation.command(
            self.model, [f"./{self.program.name}", *self.arguments, *more],
            self.runtime and self.runtime.absolute())
        label = shlex.join([self.program.name, *self.arguments])
        try:
            result = subprocess.run(
                command, cwd=self.program.parent, capture_output=True,
                env={**simulation.VARIABLES, "LD_BIND_NOW": "1",
                     **self.variables}, text=True, timeout=TIME_LIMIT)
        except subprocess.TimeoutExpired as error:
            raise RaceError(f"{label} hung on {self.model.cpus} simulated "
                            "cores") from error
        if result.returncode != 0:
            raise RaceError(f"{label} failed on {self.model.cpus} simulated "
                            f"cores, with status {result.returncode}:\n"
                            f"{result.stderr.strip()}")
        return {name: float(value) for name, value
                in (word.split("=") for word in result.stdout.split())}

    def kept_figures(self, *more: str) -> Figures:
        """The same, from the cache if nothing that bears on it has changed.
        This is for the peers: the key does not cover our library."""
        path = simulation.kept(
            "figures", [code_key(self.program), repr(self.model),
                        simulation.root(self.model).name,
                        repr([simulation.VARIABLES, self.variables]),
                        *self.arguments, *more],
            lambda path: path.write_text(json.dumps(self.figures(*more))))
        return dict(json.loads(path.read_text()))


@contextlib.contextmanager
def host_cores() -> Iterator[concurrent.futures.Executor]:
    """Give a pool for simulations, which drops the rest if one fails."""
    simulation.simulator()
    pool = concurrent.futures.ThreadPoolExecutor(jobs())
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
