"""Draw the figures of a run."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .ledger import Target, Timing
from .race import duration
from .svg import FAINT, INK, Picture

WIDTH = 800
MARGIN = 20
HEADER = 84
OUR_COLOUR = "#0969da"
# A legend, a library, its schedule without any chunk size, and a colour.
SERIES = (("ours, no tuning", "ours", "hierarchical", OUR_COLOUR),
          ("stock static", "stock", "static", "#e69f00"),
          ("stock dynamic, best chunk", "stock", "dynamic", "#8c959f"),
          ("stock guided", "stock", "guided", "#009e73"),
          ("libomp, best setting", "libomp", None, "#cc79a7"))
BAR = 11
BARS_LEFT = 210
BARS_WIDTH = 530
# Bars for higher ratios are cut short.
HIGHEST_RATIO = 2.0
PANELS_ACROSS = 3
PANEL_HEIGHT = 160
PLOT_HEIGHT = 96


def start(title: str, caption: str, height: int) -> Picture:
    """A picture with HEIGHT to draw in below its HEADER."""
    picture = Picture(WIDTH, HEADER + height, title)
    picture.text(MARGIN, 28, title, size=16)
    picture.text(MARGIN, 47, caption, colour=FAINT)
    return picture


def draw_legend(picture: Picture, entries: Sequence[tuple[str, str]]) -> None:
    """Draw in the header the ENTRIES, each a legend and its colour."""
    x = MARGIN
    for legend, colour in entries:
        picture.box(x, 60, 10, 10, colour)
        picture.text(x + 14, 69, legend)
        x += 36 + 6 * len(legend)


def series_ratio(timings: Sequence[Timing], library: str,
                 schedule: str | None) -> float | None:
    """The best of TIMINGS on LIBRARY under SCHEDULE, or under any.  Only
    dynamic may have its choice of chunk size."""
    return min((row.over_best_peer for row in timings if row.library == library
                and (schedule in (None, row.schedule) or schedule == "dynamic"
                     and row.schedule.startswith("dynamic,"))), default=None)


def bar_length(ratio: float) -> float:
    return BARS_WIDTH * min(ratio, HIGHEST_RATIO) / HIGHEST_RATIO


def draw_application(picture: Picture, top: float,
                     timings: Sequence[Timing]) -> None:
    """Draw at TOP the bars for the TIMINGS of one application."""
    best = next(row for row in timings if row.is_best_peer)
    picture.text(MARGIN, top + 16, best.application.replace("_", " "), size=14)
    picture.text(MARGIN, top + 32, f"{best.library} {best.schedule}: "
                 f"{duration(best.seconds)}", size=11, colour=FAINT)
    if best.input != "generated":
        picture.text(MARGIN, top + 46, best.input[:28], size=11, colour=FAINT)
    for index, (_, library, schedule, colour) in enumerate(SERIES):
        ratio = series_ratio(timings, library, schedule)
        if ratio is not None:
            y = top + index * BAR
            picture.box(BARS_LEFT, y, bar_length(ratio), BAR - 1, colour)
            # Labels keep clear of the line at 1.
            picture.text(BARS_LEFT + bar_length(max(ratio, 1)) + 5,
                         y + BAR - 2, f"{ratio:.2f}", size=10,
                         colour=colour if library == "ours" else FAINT)


def applications(timings: Sequence[Timing], caption: str) -> str:
    """Bars for TIMINGS, which are all with one number of threads."""
    names = list(dict.fromkeys(row.application for row in timings))
    step = BAR * (len(SERIES) + 1)
    picture = start("Time over that of the best peer setting (shorter is "
                    "better)", caption, step * len(names) + MARGIN)
    draw_legend(picture, [(legend, colour)
                          for legend, library, _, colour in SERIES
                          if any(row.library == library for row in timings)])
    for index, name in enumerate(names):
        draw_application(picture, HEADER + index * step,
                         [row for row in timings if row.application == name])
    x, bottom = BARS_LEFT + bar_length(1), HEADER + step * len(names) - 6
    picture.line([(x, HEADER - 4), (x, bottom)], INK, dashed=True)
    picture.text(x, bottom + 14, "the best peer setting, named on the left",
                 size=11, colour=FAINT, anchor="middle")
    return picture.finish()


def draw_case(picture: Picture, left: float, top: float, width: float,
              rows: Sequence[Target]) -> None:
    """Plot the ROWS of one case against their threads, at LEFT and TOP."""
    highest = 1.25 * max(max(row.value, row.limit) for row in rows)
    bottom = top + 20 + PLOT_HEIGHT
    xs = [left + width * (index + 0.5) / len(rows)
          for index in range(len(rows))]

    def height(value: float) -> float:
        return bottom - PLOT_HEIGHT * value / highest

    picture.text(left, top + 10, rows[0].case.replace("_", " "), size=13)
    picture.line([(left, top + 20), (left, bottom), (left + width, bottom)])
    reach = width / len(rows) / 2
    picture.line([(x + side, height(row.limit)) for x, row in zip(xs, rows)
                  for side in (-reach, reach)], FAINT, dashed=True)
    picture.line([(x, height(row.value)) for x, row in zip(xs, rows)],
                 OUR_COLOUR)
    for x, row in zip(xs, rows):
        colour = OUR_COLOUR if row.met else "#cf222e"
        picture.box(x - 3, height(row.value) - 3, 6, 6, colour)
        picture.text(x, height(row.value) + (
            15 if row.value > highest / 4 else -7), f"{row.value:.2f}", 9,
            colour, "middle")
        picture.text(x, bottom + 13, str(row.threads), 10, FAINT, "middle")


def scaling(targets: Sequence[Target], caption: str) -> str:
    """A small plot for each case among TARGETS, which are of one suite."""
    cases = list(dict.fromkeys(row.case for row in targets))
    picture = start(targets[0].section, caption,
                    PANEL_HEIGHT * math.ceil(len(cases) / PANELS_ACROSS))
    picture.text(MARGIN, 66, "Across: threads.  Up, from 0: our figure; lower "
                 "is better.  Dashed: the target.  Red: missed.", colour=FAINT)
    step = (WIDTH - MARGIN) / PANELS_ACROSS
    for index, case in enumerate(cases):
        down, across = divmod(index, PANELS_ACROSS)
        draw_case(picture, MARGIN + across * step,
                  HEADER + down * PANEL_HEIGHT, step - MARGIN,
                  [row for row in targets if row.case == case])
    return picture.finish()
