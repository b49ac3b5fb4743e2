"""Run contenders in turn, and compare them.

The time that a cache line takes between cores can change several-fold within
minutes.  So each round runs every contender once, in a new order, and a
comparison is the median of the rounds' ratios."""

from __future__ import annotations

import dataclasses
import os
import random
import statistics
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .ledger import LEDGER
from .machine import Machine

PACKAGES = {"libomp": "clang-19 libomp-19-dev", "tbb": "libtbb-dev"}
# A contender that takes this many seconds is taken to have hung.
TIME_LIMIT = 300


class RaceError(Exception):
    """A contender failed, or gave a wrong result."""


class Library(NamedTuple):
    """The library in FOLDER, which stands in for KIND: stock or libomp."""

    kind: str
    folder: Path

    def running(self, other: Contender) -> Contender:
        """A contender that runs on this library what OTHER runs."""
        return dataclasses.replace(other, library=self.kind, variables={
            **other.variables, "LD_LIBRARY_PATH": str(self.folder)})


class Options(NamedTuple):
    rounds: int
    threads: int
    # Run only the cases whose names contain this.
    only: str
    machine: Machine = Machine()
    # The user's file for the graph programs.
    graph: Path | None = None
    # For the suite manycore: its machines, and which peers to run there.
    simulated: Sequence[str] = ()
    peers: str = "all"
    # If there are any, it runs only the cases with just these names.
    cases: Sequence[str] = ()
    # Peers beyond the system's, by name, and our library on another release.
    others: Mapping[str, Library] = {}
    twin: Library | None = None


def environment() -> dict[str, str]:
    """Our environment, without what would steer or choose a library."""
    return {name: value for name, value in os.environ.items()
            if not name.startswith(("OMP_", "GOMP_", "KMP_"))
            and name != "LD_LIBRARY_PATH"}


@dataclasses.dataclass
class Contender:
    """PROGRAM with ARGUMENTS on LIBRARY: ours, stock, libomp or tbb."""

    library: str
    program: str
    arguments: Sequence[str] = ()
    variables: Mapping[str, str] = dataclasses.field(default_factory=dict)
    # Whether its standard error is to be the figure "messages".
    keeps_messages: bool = False

    @property
    def path(self) -> Path:
        build = self.library if self.library in PACKAGES else "gomp"
        return Path("bench", f"{self.program}-{build}")

    def run(self, threads: int) -> dict[str, str]:
        """Run once with THREADS, and return the figures that it prints."""
        env = environment()
        env |= {"OMP_NUM_THREADS": str(threads), **self.variables}
        if self.library == "ours":
            env["LD_LIBRARY_PATH"] = os.path.abspath("runtime")
        try:
            result = subprocess.run(
                [self.path, *self.arguments], env=env, stdout=subprocess.PIPE,
                stderr=subprocess.PIPE if self.keeps_messages else None,
                text=True, check=True, timeout=TIME_LIMIT)
        except subprocess.SubprocessError as error:
            raise RaceError(f"on {self.library}: {error}") from error
        figures = dict(word.split("=") for word in result.stdout.split())
        if self.keeps_messages:
            figures["messages"] = result.stderr
        return figures


class Results:
    """The figures of each contender in each round."""

    def __init__(self, contenders: Mapping[str, Contender], rounds: int,
                 threads: int) -> None:
        names = [name for name, contender in contenders.items()
                 if contender.path.exists()]
        self.runs: dict[str, list[dict[str, str]]] = {n: [] for n in names}
        for _ in range(rounds):
            for name in random.sample(names, len(names)):
                self.runs[name].append(contenders[name].run(threads))
        answers = {name: {run["result"] for run in runs if "result" in run}
                   for name, runs in self.runs.items()}
        if len(set().union(*answers.values())) > 1:
            raise RaceError(f"the results disagree: {answers}")

    def values(self, name: str, figure: str = "seconds") -> list[float]:
        return [float(run[figure]) for run in self.runs[name]]

    def median(self, name: str, figure: str = "seconds") -> float:
        return statistics.median(self.values(name, figure))

    def ratio(self, name: str, other: str) -> float:
        """NAME's time over OTHER's."""
        return statistics.median(
            a / b for a, b in zip(self.values(name), self.values(other)))

    def best(self, names: Iterable[str]) -> str:
        """The fastest of those NAMES that ran."""
        return min((name for name in names if name in self.runs),
                   key=self.median)


def race(options: Options, contenders: Mapping[str, Contender]) -> Results:
    """Race CONTENDERS as OPTIONS say, all bound alike."""
    binding = options.machine.binding(options.threads)
    return Results(
        {name: dataclasses.replace(each, variables={**binding,
                                                    **each.variables})
         for name, each in contenders.items()},
        options.rounds, options.threads)


def duration(seconds: float) -> str:
    """SECONDS in a unit that suits them."""
    for unit, scale in (("s", 1.0), ("ms", 1e-3), ("us", 1e-6)):
        if seconds >= scale:
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds / 1e-9:.3g} ns"


def heading(text: str, simulated: bool = False) -> None:
    """Start a section of targets, which are SIMULATED or else measured."""
    LEDGER.section, LEDGER.simulated = text, simulated
    print(f"\n{'Simulated: ' if simulated else ''}{text}", flush=True)


def target(label: str, value: float, limit: float, note: str = "",
           at_least: bool = False) -> None:
    """Print VALUE against its LIMIT, and keep it for the report."""
    met = value >= limit if at_least else value <= limit
    comparison = ">=" if at_least else "<="
    LEDGER.add_target(label, value, comparison, limit, met, note)
    print(f"  {label:<30}{value:7.2f}  {comparison} "
          f"{limit:<5.2f} {'met   ' if met else 'MISSED'}  {note}", flush=True)


def race_libraries(options: Options, program: str, case: str,
                   limit: float) -> Results:
    """Print our time for CASE of PROGRAM over the best peer's, against its
    LIMIT."""
    ours = Contender("ours", program, [case])
    peers = {**{library: Contender(library, program, [case])
                for library in ("stock", "libomp")},
             **{name: library.running(ours)
                for name, library in options.others.items()}}
    results = race(options, {"ours": ours, **peers})
    target(case, results.ratio("ours", results.best(peers)),
           limit, ", ".join(f"{name} {duration(results.median(name))}"
                            for name in results.runs))
    return results
