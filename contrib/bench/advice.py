"""What the advice of GOMP_STATS promises, against what following it gains."""

import re
import statistics
from typing import NamedTuple

from .race import Contender, Options, duration, heading, race, target

SECONDS = {"us": 1e-6, "ms": 1e-3, "s": 1.0}
HIERARCHICAL = {"OMP_SCHEDULE": "hierarchical"}
# How far off a promise may be, as a factor either way.
TOLERANCE = 2.0
# A promise or a gain below this share of the time counts as this.
NOISE = 0.01


class Case(NamedTuple):
    """A case of advised.c: words from the advice that it deserves, and its
    variables before and after it takes that."""

    words: str
    before: dict[str, str] = {}
    after: dict[str, str] = HIERARCHICAL


CASES = {
    "ramp": Case("-fopenmp-schedule=hierarchical"),
    "seesaw": Case("-fopenmp-schedule=hierarchical"),
    "runtime": Case("gomp-run --schedule hierarchical",
                    {"OMP_SCHEDULE": "static"}),
    "coarse": Case("clause to schedule(hierarchical)"),
    "chunks": Case("gomp-run --dynamic hierarchical",
                   after={"GOMP_DYNAMIC_SCHEDULE": "hierarchical"}),
    "lock": Case("wait for a lock"),
    "tasks": Case("tasks are too small"),
    "tree": Case("tasks are too small"),
    "single": Case("One thread works"),
    "alone": Case("runs with one thread"),
    "outside": Case("outside any parallel region")}


class Advice(NamedTuple):
    seconds: float
    percent: int
    place: str
    text: str


def read_advice(report: str) -> list[Advice]:
    """The advice in the REPORT of GOMP_STATS, in its order."""
    return [Advice(float(number) * SECONDS[unit], int(percent), place,
                   " ".join(text.split()))
            for number, unit, percent, place, text in re.findall(
                r"^  Save (?:about|up to) ([\d.]+) (\w+), (\d+)%, (.*)\n"
                r"((?:    .*\n)+)", report, re.M)]


def race_advice(options: Options) -> None:
    heading("Advice: the greater of its promise and its gain, over the lesser")
    crowded = Case("more threads than CPUs",
                   {"OMP_NUM_THREADS": str(8 * options.threads)})
    for name, case in {**CASES, "barriers": crowded}.items():
        if options.only not in name or options.threads == 1:
            continue
        results = race(options, {
            "before": Contender("ours", "advised", [name, "before"],
                                case.before),
            "after": Contender("ours", "advised", [name, "after"], case.after),
            "advised": Contender("ours", "advised", [name, "before"],
                                 {**case.before, "GOMP_STATS": "1"},
                                 keeps_messages=True)})
        promise = statistics.median(
            sum(advice.seconds for advice in read_advice(run["messages"])
                if case.words in advice.text)
            for run in results.runs["advised"])
        before = results.median("before")
        gain = before * max(1 - results.ratio("after", "before"), 0)
        lesser, greater = sorted(max(time, NOISE * before)
                                 for time in (promise, gain))
        target(name, greater / lesser, TOLERANCE,
               f"promised {duration(promise)}, gained {duration(gain)} of "
               f"{duration(before)}")
