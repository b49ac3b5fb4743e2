#!/usr/bin/env python3
# Copyright (C) 2026 The numa-gcc authors.
# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw the traces that GOMP_TRACE wrote as an SVG timeline."""

import argparse
import collections
import dataclasses
import gzip
import html
import itertools
import json
import math
import re
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

FORMAT_VERSION = 1
# What a thread can be doing, and its colour.  These stay apart for readers
# who are colour-blind.
COLOURS = {"chunk at home": "#0072b2", "chunk from elsewhere": "#e69f00",
           "task": "#009e73", "other work": "#8ecae6",
           "waiting at a lock": "#cc79a7", "waiting": "#d9d9d9"}
# Sizes in pixels.  CHARACTER is enough for the average letter.
MARGIN, ROW, GAP, LINE, CHARACTER = 12, 22, 8, 20, 7
# Anything narrower is added up with its neighbours, which bounds the picture.
NARROWEST = 2
# A name that is cut to fewer characters tells nothing.
SHORTEST_LABEL = 6


class TraceError(Exception):
    """A fault whose text tells the user the cause."""


class Span(NamedTuple):
    """Times are microseconds.  KIND is a key of COLOURS."""

    begin: float
    end: float
    kind: str
    label: str


@dataclasses.dataclass
class Track:
    name: str = ""
    spans: list[Span] = dataclasses.field(default_factory=list)
    regions: list[Span] = dataclasses.field(default_factory=list)
    steals: list[float] = dataclasses.field(default_factory=list)


@dataclasses.dataclass
class Process:
    name: str
    # When it began on the machine's clock.
    origin: float
    dropped: int
    tracks: list[Track]


def number(record: dict[str, Any], key: str, default: Any = None) -> float:
    """RECORD's value for KEY, which must be a number that is not negative."""
    value = record.get(key, default)
    if type(value) not in (int, float) or not 0 <= value < 1e20:
        raise TraceError(f'"{key}" is {json.dumps(value)[:40]}, and should '
                         "be a number from 0 up")
    return float(value)


def mapping(value: Any, what: str) -> dict[str, Any]:
    """VALUE, which is WHAT and must be a JSON object."""
    if not isinstance(value, dict):
        raise TraceError(f"{what} should be an object")
    return value


def add_event(track: Track, event: dict[str, Any]) -> None:
    """Add EVENT to its TRACK."""
    name, category = str(event.get("name", "")), event.get("cat")
    arguments = mapping(event.get("args", {}), '"args"')
    if event.get("ph") == "M" and name == "thread_name":
        track.name = str(arguments.get("name", ""))
    elif category == "steal":
        track.steals.append(number(event, "ts"))
    elif event.get("ph") == "X":
        kind = "task" if category == "task" else "other work"
        if category == "wait":
            kind = "waiting at a lock" if name == "lock" else "waiting"
        elif category == "chunk":
            home = (2 * number(arguments, "at_home")
                    >= number(arguments, "iterations"))
            kind = "chunk at home" if home else "chunk from elsewhere"
            name = f"from {arguments.get('start')} to {arguments.get('end')}"
        begin = number(event, "ts")
        span = Span(begin, round(begin + number(event, "dur"), 3), kind, name)
        track.spans.append(span)
        if category == "region":
            track.regions.append(span)


def parse(path: Path) -> dict[str, Any]:
    """The JSON object in the file at PATH, which may be compressed."""
    data = path.read_bytes()
    if not data:
        raise TraceError("the file is empty")
    try:
        trace = json.loads(gzip.decompress(data) if data[:2] == b"\x1f\x8b"
                           else data)
    except json.JSONDecodeError as error:
        raise TraceError(f"not JSON, or cut short: {error}") from error
    except (ValueError, EOFError, RecursionError, zlib.error) as error:
        raise TraceError(f"not a trace: {error}") from error
    if not (isinstance(trace, dict)
            and isinstance(trace.get("traceEvents"), list)):
        raise TraceError('not a trace from GOMP_TRACE: no "traceEvents" list')
    return trace


def in_natural_order(track: Track) -> list[int]:
    return [int(digits) for digits in re.findall("[0-9]{1,9}", track.name)]


def read(path: Path) -> Process:
    """The process whose trace is at PATH."""
    trace = parse(path)
    other = mapping(trace.get("otherData", {}), '"otherData"')
    if number(other, "format_version", 1) > FORMAT_VERSION:
        raise TraceError(f"its format, {other['format_version']}, is newer "
                         "than this gomp-timeline")

    name = path.name
    tracks: dict[str, Track] = collections.defaultdict(Track)
    for index, event in enumerate(trace["traceEvents"], 1):
        try:
            thread = f"{mapping(event, 'it').get('pid')} {event.get('tid')}"
            add_event(tracks[thread], event)
        except TraceError as error:
            raise TraceError(f"event {index}: {error}") from error
        if event.get("name") == "process_name":
            name = (f"{event.get('args', {}).get('name')}, "
                    f"process {event.get('pid')}")
    return Process(name, number(other, "monotonic_origin", 0),
                   int(number(other, "dropped_events", 0)),
                   sorted((track for track in tracks.values() if track.spans),
                          key=in_natural_order))


def innermost(spans: list[Span]) -> Iterator[Span]:
    """The parts of the nested SPANS that have no other within them."""
    stack: list[Span] = []
    now = 0.0
    last = Span(math.inf, math.inf, "", "")
    for span in [*sorted(spans, key=lambda s: (s.begin, -s.end)), last]:
        while stack:
            until = min(stack[-1].end, span.begin)
            if until > now:
                yield stack[-1]._replace(begin=now, end=until)
                now = until
            if stack[-1].end > span.begin:
                break
            stack.pop()
        stack.append(span)
        now = span.begin


def duration(microseconds: float) -> str:
    """MICROSECONDS in a unit that suits them."""
    for unit, size in (("s", 1e6), ("ms", 1e3)):
        if microseconds >= size:
            return f"{microseconds / size:.3g} {unit}"
    return f"{microseconds:.3g} µs"


def escape(text: str) -> str:
    """TEXT for XML, which cannot hold some characters even as references."""
    return html.escape(re.sub("[\0-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd",
                              text))


def fit(site: str, room: int) -> str:
    """What best tells SITE from others in ROOM characters, or nothing if too
    little of it would show."""
    names = [re.sub(r"( \[clone )?\._omp_fn\.\d+\]?", "", site)]
    # The sites of a stripped file all begin with its name.
    stripped = re.fullmatch(r".*\+(0x[0-9a-f]+)(?: \(under (.+)\))?", site)
    if stripped:
        address, function = stripped.groups()
        names = ([f"{function} ({address})", function] if function
                 else [site, address])
    for name in names:
        if len(name) <= room:
            return name
    return names[-1][:room - 1] + "…" if room >= SHORTEST_LABEL else ""


class Picture:
    """The time from BEGIN to END, drawn from the top down.  Names take the
    first LEFT of its WIDTH."""

    def __init__(self, begin: float, end: float, left: int,
                 width: int) -> None:
        self.begin, self.end, self.left, self.width = begin, end, left, width
        self.scale = (width - left - MARGIN) / (end - begin)
        self.top = MARGIN
        self.parts: list[str] = []
        self.kinds: set[str] = set()

    def x(self, time: float) -> float:
        clamped = min(max(time, self.begin), self.end)
        return self.left + (clamped - self.begin) * self.scale

    def text(self, x: float, words: str, style: str = "") -> None:
        self.parts.append(f'<text x="{x:.1f}" y="{self.top + 15}"{style}>'
                          f"{escape(words)}</text>")

    def box(self, x: float, width: float, kind: str, down: int = 0,
            height: int = ROW, tip: str = "") -> None:
        self.kinds.add(kind)
        self.parts.append(
            f'<rect x="{x:.1f}" y="{self.top + down}" width="{width:.1f}" '
            f'height="{height}" fill="{COLOURS[kind]}"'
            + (f"><title>{escape(tip)}</title></rect>" if tip else "/>"))

    def steal(self, x: float, down: int = 0) -> None:
        self.kinds.add("steal")
        self.parts.append(f'<path d="M{x:.1f} {self.top + down}l-3 -6h6z"/>')

    def line(self, words: str, style: str = "") -> None:
        self.text(MARGIN, words, style)
        self.top += LINE + GAP

    def columns(self, times: dict[int, dict[str, float]]) -> None:
        """Draw each column of pixels as a stack of its TIMES."""
        def shape(x: int) -> list[tuple[str, int]]:
            kinds = [kind for kind in COLOURS if kind in times.get(x, {})]
            sums = list(itertools.accumulate(times[x][kind] for kind in kinds))
            return [(kind, round(ROW * part / sums[-1]))
                    for kind, part in zip(kinds, sums)]

        for stack, run in itertools.groupby(range(self.width), shape):
            xs, floor = list(run), 0
            for kind, level in stack:
                if level > floor:
                    self.box(xs[0], len(xs), kind, ROW - level, level - floor)
                floor = level

    def track(self, track: Track, shift: float) -> None:
        """Draw TRACK, whose times are to be later by SHIFT."""
        self.text(MARGIN, track.name)
        times: dict[int, dict[str, float]] = collections.defaultdict(
            lambda: collections.defaultdict(float))
        for span in innermost(track.spans):
            left, right = self.x(span.begin + shift), self.x(span.end + shift)
            if right - left >= NARROWEST:
                # Leave a hairline, so that neighbours can be told apart.
                gap = 0.5 if right - left >= 4 * NARROWEST else 0
                self.box(left, right - left - gap, span.kind,
                         tip=f"{span.kind}: {span.label}, "
                         f"{duration(span.end - span.begin)}")
            elif right > left:
                for x in range(math.floor(left), math.ceil(right)):
                    times[x][span.kind] += min(right, x + 1) - max(left, x)
        self.columns(times)
        for x in sorted({round(self.x(time + shift)) for time in track.steals
                         if self.begin <= time + shift <= self.end}):
            self.steal(x)
        self.top += ROW + GAP

    def regions(self, regions: list[Span], shift: float) -> None:
        """Name those of the outermost REGIONS that have room."""
        done = 0.0
        for region in sorted(regions, key=lambda s: (s.begin, -s.end)):
            left = self.x(region.begin + shift)
            room = int((self.x(region.end + shift) - left) / CHARACTER)
            name = fit(region.label, room)
            if region.begin >= done and name:
                self.parts.append(
                    f'<path d="M{left:.1f} {self.top + 4}v{LINE + 2}" '
                    'stroke="#888"/>')
                self.text(left + 3, name)
            done = max(done, region.end)
        self.top += LINE + GAP

    def axis(self) -> None:
        """Mark round times, about a hundred pixels apart."""
        wanted = 100 / self.scale
        power = 10 ** math.floor(math.log10(wanted))
        step = next(n * power for n in (1, 2, 5, 10) if n * power >= wanted)
        digits = max(0, 3 - math.floor(math.log10(step)))
        for count in range(math.ceil(self.begin / step),
                           math.floor(self.end / step) + 1):
            x = self.x(count * step)
            label = f"{count * step / 1000:.{digits}f} ms"
            self.parts.append(f'<path d="M{x:.1f} {self.top - 4}v5" '
                              'stroke="#888"/>')
            if x + len(label) * CHARACTER / 2 <= self.width:
                self.text(x, label, ' text-anchor="middle"')
        self.top += LINE + GAP

    def legend(self) -> None:
        x = self.left
        for kind in (kind for kind in (*COLOURS, "steal")
                     if kind in self.kinds):
            needed = 28 + CHARACTER * len(kind)
            if x > self.left and x + needed > self.width:
                x, self.top = self.left, self.top + LINE
            if kind == "steal":
                self.steal(x + 6, 14)
            else:
                self.box(x, 12, kind, 5, 12)
            self.text(x + 16, kind)
            x += needed
        self.top += LINE

    def svg(self) -> str:
        height = self.top + MARGIN
        return "\n".join([
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}" '
            f'height="{height}" viewBox="0 0 {self.width} {height}" '
            'font-family="sans-serif" font-size="12" fill="#222">',
            '<rect width="100%" height="100%" fill="#fff"/>',
            *self.parts, "</svg>\n"])


def draw(processes: list[Process], options: argparse.Namespace) -> str:
    """The SVG of PROCESSES, on one axis."""
    origin = min(process.origin for process in processes)
    times = [time + process.origin - origin
             for process in processes for track in process.tracks
             for time in (min(span.begin for span in track.spans),
                          max(span.end for span in track.spans))]
    if not times:
        raise TraceError("nothing to draw: no region, loop or task ran")
    begin = min(times) if options.start is None else 1000 * options.start
    end = max(times) if options.end is None else 1000 * options.end
    if begin > max(times) or end < min(times):
        raise TraceError("nothing to draw: the events are from "
                         f"{min(times) / 1000:g} to {max(times) / 1000:g} ms")

    longest = max(len(track.name) for process in processes
                  for track in process.tracks)
    picture = Picture(begin, max(end, begin + 0.001, begin * (1 + 1e-12)),
                      min(2 * MARGIN + CHARACTER * longest,
                          options.width // 2), options.width)
    bold = ' font-weight="bold"'
    if options.title:
        picture.line(options.title, bold)
    for process in sorted(processes, key=lambda process: process.origin):
        if len(processes) > 1 or not options.title:
            picture.line(process.name, bold)
        if process.dropped:
            picture.line(f"The trace is full: {process.dropped} later events "
                         "were dropped.")
        if process.tracks:
            picture.regions(process.tracks[0].regions, process.origin - origin)
        for track in process.tracks:
            picture.track(track, process.origin - origin)
    picture.axis()
    picture.legend()
    return picture.svg()


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="gomp-timeline", description=__doc__)
    parser.add_argument("traces", nargs="+", type=Path, metavar="TRACE",
                        help="a trace; give one for each process of a run")
    parser.add_argument("-o", "--output", metavar="FILE",
                        help="write FILE, or standard output for - [the first "
                        "trace's name, with .svg]")
    parser.add_argument("--from", dest="start", type=float, metavar="MS",
                        help="begin at this many milliseconds")
    parser.add_argument("--to", dest="end", type=float, metavar="MS",
                        help="end there")
    parser.add_argument("--width", type=int, default=1000, metavar="PIXELS",
                        help="the picture's width [%(default)s]")
    parser.add_argument("--title", metavar="TEXT", help="a heading")
    options = parser.parse_args()
    if re.search(r"\.(png|jpe?g|pdf)$", options.output or "", re.I):
        parser.error("the picture is SVG; rsvg-convert turns it into others")
    if not 200 <= options.width <= 100000:
        parser.error("--width must be from 200 to 100000")
    window = [time for time in (options.start, options.end)
              if time is not None]
    if not all(0 <= time < 1e15 for time in window):
        parser.error("--from and --to must be times from 0 up")
    if options.end is not None and options.end <= (options.start or 0):
        parser.error("--to must come after --from")
    return options


def run(options: argparse.Namespace) -> None:
    processes = []
    for path in options.traces:
        try:
            processes.append(read(path))
        except (TraceError, OSError) as error:
            cause = getattr(error, "strerror", None) or error
            raise TraceError(f"{path}: {cause}") from error
    picture = draw(processes, options).encode()
    if options.output == "-":
        sys.stdout.buffer.write(picture)
        return
    output = Path(options.output or options.traces[0].with_suffix(".svg"))
    if output.exists() and any(map(output.samefile, options.traces)):
        raise TraceError(f"{output} is a trace; name another file with -o")
    output.write_bytes(picture)
    print(f"Wrote {output}")


def main() -> int:
    try:
        run(read_options())
    except (TraceError, OSError) as error:
        print(f"gomp-timeline: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
