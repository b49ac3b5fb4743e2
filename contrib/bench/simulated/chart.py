"""Draw simulated time against cores."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..charts import HEADER, MARGIN, SERIES, WIDTH, draw_legend, start
from ..ledger import Simulation
from ..svg import FAINT, Picture
from .scaling import CASES, CHARTED

LEGENDS = {"ours": "ours, no tuning", "stock": "stock libgomp, best setting",
           "libomp": "libomp, best setting"}
# Each library has the colour of its first series among the applications.
COLOURS = {library: colour for _, library, _, colour in reversed(SERIES)}
ACROSS = 4
PANEL_HEIGHT = 170
PLOT_HEIGHT = 110
# The room for the labels of the upright axis.
AXIS = 28


def ceiling(value: float) -> float:
    """A round number that is not below VALUE, and whose half is round too."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(power * step for step in (1, 2, 3, 4, 6, 8, 10)
                if power * step >= value)


def best_times(rows: Sequence[Simulation], library: str) -> dict[int, float]:
    """The least time of LIBRARY among ROWS, for each number of cores."""
    times: dict[int, float] = {}
    for row in sorted(rows, key=lambda row: (row.cores, row.microseconds)):
        if row.library == library:
            times.setdefault(row.cores, row.microseconds)
    return times


def draw_case(picture: Picture, left: float, top: float, width: float,
              rows: Sequence[Simulation]) -> None:
    """Plot the ROWS of one case, at LEFT and TOP."""
    # Ours is drawn last, to lie on top.
    lines = {library: times for library in reversed(LEGENDS)
             if (times := best_times(rows, library))}
    highest = ceiling(max(max(times.values()) for times in lines.values()))
    bottom = top + 22 + PLOT_HEIGHT
    counts = sorted({row.cores for row in rows})
    xs = {cores: left + AXIS + (width - AXIS) * (index + 0.5) / len(counts)
          for index, cores in enumerate(counts)}

    def height(time: float) -> float:
        return bottom - PLOT_HEIGHT * time / highest

    picture.text(left + AXIS, top + 12, rows[0].case, size=13)
    for time in (0, highest / 2, highest):
        y = height(time)
        picture.line([(left + AXIS, y), (left + width, y)])
        picture.text(left + AXIS - 4, y + 3, f"{time:g}", 10, FAINT, "end")
    for cores, x in xs.items():
        picture.text(x, bottom + 13, str(cores), 10, FAINT, "middle")
    for library, times in lines.items():
        points = [(xs[cores], height(time)) for cores, time in times.items()]
        picture.line(points, COLOURS[library])
        for x, y in points:
            picture.box(x - 2.5, y - 2.5, 5, 5, COLOURS[library])


def time_against_cores(simulations: Sequence[Simulation]) -> str | None:
    """A small plot for each case among SIMULATIONS, or None if none of them is
    on a charted machine."""
    untuned = [case.name for case in CASES if case.name == case.work]
    rows = [row for row in simulations
            if row.machine in CHARTED and row.case in untuned]
    if not rows:
        return None
    cases = list(dict.fromkeys(row.case for row in rows))
    picture = start("Simulated: time against cores (lower is better)",
                    "Across: cores of a chiplet machine.  Up: simulated "
                    "microseconds.  The work grows with the cores, so the "
                    "ideal is flat.",
                    PANEL_HEIGHT * math.ceil(len(cases) / ACROSS))
    draw_legend(picture, [(legend, COLOURS[library])
                          for library, legend in LEGENDS.items()
                          if any(row.library == library for row in rows)])
    step = (WIDTH - MARGIN) / ACROSS
    for index, case in enumerate(cases):
        down, across = divmod(index, ACROSS)
        draw_case(picture, MARGIN + across * step,
                  HEADER + down * PANEL_HEIGHT, step - MARGIN,
                  [row for row in rows if row.case == case])
    return picture.finish()
