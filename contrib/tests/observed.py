"""Run programs under GOMP_STATS and GOMP_TRACE, and read what they report."""

import collections
import decimal
import json
import re
import tempfile
from pathlib import Path

import probes
from common import Case

SOURCES = Path(__file__).with_name("observe")
# What scenes.c exits with.
STATUS = 7
NANOSECONDS = {"us": 1e3, "ms": 1e6, "s": 1e9}
COLUMNS = {
    "Parallel regions": ("calls", "time", "imbalance", "threads", "site"),
    "Loops": ("calls", "time", "imbalance", "near", "far", "home", "schedule",
              "site"),
    "Tasks": ("calls", "time", "near", "far", "site"),
    "Waiting, summed over threads": ("calls", "time", "site")}


def read_cell(text):
    time = re.fullmatch(r"([\d.]+)_(us|ms|s)", text)
    if time:
        return float(time[1]) * NANOSECONDS[time[2]]
    return int(text.rstrip("%")) if re.fullmatch(r"\d+%?", text) else text


def read_stats(text):
    """For the first word of each title in TEXT, its rows by site."""
    tables = collections.defaultdict(dict)
    title = None
    for line in text.splitlines():
        if line in COLUMNS:
            title = line
        elif title and re.match(r" +\d", line):
            cells = re.sub(r"(\.\d\d) (us|ms|s) ", r"\1_\2 ", line).split(
                None, len(COLUMNS[title]) - 1)
            row = dict(zip(COLUMNS[title], map(read_cell, cells)))
            tables[re.match(r"\w+", title)[0]][row["site"]] = row
    return tables


class Trace:
    """The file at PATH, which must be strict JSON with well-nested events."""

    def __init__(self, path):
        whole = json.loads(path.read_bytes().decode("utf-8"),
                           parse_float=decimal.Decimal)
        self.dropped = whole["otherData"]["dropped_events"]
        self.labels = [e for e in whole["traceEvents"] if e["ph"] == "M"]
        self.names = {e["tid"]: e["args"]["name"] for e in self.labels
                      if e["name"] == "thread_name"}
        self.events = [e for e in whole["traceEvents"] if e["ph"] != "M"]
        stacks = collections.defaultdict(list)
        for event in self.events:
            event["inside"] = []
            event["end"] = event["ts"] + event.get("dur", 0)
            stack = stacks[event["tid"]]
            while stack and stack[-1]["end"] < event["end"]:
                assert stack.pop()["end"] <= event["ts"], event
            for outer in stack:
                assert outer["ts"] <= event["ts"] or event["ph"] == "i", event
                outer["inside"].append(event)
            if event["ph"] == "X":
                assert event["tid"] in self.names and event["dur"] >= 0, event
                stack.append(event)

    def of(self, category):
        return [event for event in self.events if event["cat"] == category]


class Observed(Case):
    """A test that can play the scenes of scenes.c."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.scenes = probes.with_library(SOURCES / "scenes.c", cls.folder)

    def play(self, *scenes, **variables):
        return self.call(self.scenes, *scenes, status=STATUS, **variables)

    def observe(self, *command, status=STATUS, **variables):
        """The result, the tables and the trace of COMMAND."""
        result = self.call(*command, status=status, GOMP_STATS=1,
                           GOMP_TRACE="trace.json", **variables)
        return (result, read_stats(result.stderr),
                Trace(self.scratch / "trace.json"))
