"""The figures of a run, kept for the report."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple


class Target(NamedTuple):
    """A row of targets.csv."""

    suite: str
    section: str
    threads: int | None
    kind: str
    case: str
    value: float
    comparison: str
    limit: float
    met: bool
    note: str


class Timing(NamedTuple):
    """A row of applications.csv."""

    application: str
    input: str
    threads: int
    library: str
    schedule: str
    rounds: int
    seconds: float
    fastest: float
    slowest: float
    over_best_peer: float
    is_best_peer: bool


class Simulation(NamedTuple):
    """A row of manycore.csv."""

    kind: str
    machine: str
    cores: int
    case: str
    library: str
    schedule: str
    rounds: int
    microseconds: float
    # Of the lines that came from memory, if that was modelled.
    percent_local: float | None


@dataclasses.dataclass
class Ledger:
    targets: list[Target] = dataclasses.field(default_factory=list)
    timings: list[Timing] = dataclasses.field(default_factory=list)
    simulations: list[Simulation] = dataclasses.field(default_factory=list)
    # What is running now.
    suite: str = ""
    threads: int = 0
    section: str = ""
    simulated: bool = False

    def begin(self, suite: str, threads: int) -> None:
        self.suite, self.threads = suite, threads
        self.section, self.simulated = "", False

    def add_target(self, case: str, value: float, comparison: str,
                   limit: float, met: bool, note: str) -> None:
        # A simulation has its own number of threads, which its section gives.
        self.targets.append(Target(
            self.suite, self.section, None if self.simulated else self.threads,
            "simulated" if self.simulated else "measured", case, value,
            comparison, limit, met, note))


LEDGER = Ledger()
