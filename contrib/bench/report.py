"""Write the figures of a run as CSV and charts, with a record of the
machine."""

import csv
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import charts
from .ledger import Ledger, Simulation, Target, Timing
from .simulated.chart import time_against_cores


def cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.5g}" if isinstance(value, float) else value


def write_csv(path: Path, columns: Sequence[str],
              rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8",
                   errors="replace") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(map(cell, row) for row in rows)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


class Report:
    """A report in FOLDER, from the machine with DESCRIPTION.  It has a chart
    against threads for each of the SWEPT suites."""

    def __init__(self, folder: Path, description: Mapping[str, Any],
                 swept: Iterable[str]) -> None:
        self.folder = folder
        self.swept = {suite: folder / f"{suite}-by-threads.svg"
                      for suite in swept}
        self.bars = folder / "applications.svg"
        self.cores = folder / "manycore.svg"
        self.machine = ", ".join([
            description["processor"],
            *(counted(description[f"{domain}s"], domain)
              for domain in ("socket", "node", "core"))])
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "machine.json").write_text(
            json.dumps(description, indent=2) + "\n")
        # An earlier run's figures must not pass for this machine's.
        for chart in (self.bars, self.cores, *self.swept.values()):
            chart.unlink(missing_ok=True)
        self.write(Ledger())

    def write(self, ledger: Ledger) -> None:
        """Write all that LEDGER has so far."""
        write_csv(self.folder / "targets.csv", Target._fields, ledger.targets)
        write_csv(self.folder / "applications.csv", Timing._fields,
                  ledger.timings)
        write_csv(self.folder / "manycore.csv", Simulation._fields,
                  ledger.simulations)
        drawn = {
            path: charts.scaling(rows, f"Measured on {self.machine}")
            for suite, path in self.swept.items()
            if (rows := [row for row in ledger.targets if row.suite == suite])}
        if ledger.timings:
            most = max(row.threads for row in ledger.timings)
            drawn[self.bars] = charts.applications(
                [row for row in ledger.timings if row.threads == most],
                f"Measured with {counted(most, 'thread')} on {self.machine}")
        if lines := time_against_cores(ledger.simulations):
            drawn[self.cores] = lines
        for path, chart in drawn.items():
            path.write_text(chart, encoding="utf-8", errors="replace")
