"""Race loops, synchronisation and tasks on simulated machines."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import NamedTuple

from manycore import machines

from ..ledger import LEDGER, Simulation
from ..race import Contender, Options, heading, target
from .guests import Figures, Run, build, host_cores

REPORTED = ("desktop-16", "mesh-64", "chiplet-128", "chiplet-256")
# The chart shows one design of machine at each size.
CHARTED = tuple(name for name in machines.NAMED if name.startswith("chiplet"))
JUDGED, DOUBLED = "chiplet-128", "chiplet-256"
# What twice the cores may add to a case that has a target.
DOUBLING_US = 1.5
BINDING = {"OMP_PROC_BIND": "close", "OMP_PLACES": "cores"}
# Far smaller than a real cache, so that the array can be small too.
SWEEP_CACHE_KIB = 32
# A setting whose trial round takes this many times as long as its library's
# best so far runs no further.
HOPELESS = 2


class Case(NamedTuple):
    # The argument of cases.c, or else "sweep".
    work: str
    is_loop: bool = False
    # Our target on JUDGED.
    limit_us: float | None = None
    by_node: bool = False
    unbound: bool = False

    @property
    def peers_name(self) -> str:
        """Our groups make no difference to the peers."""
        return f"{self.work}_unbound" if self.unbound else self.work

    @property
    def name(self) -> str:
        return f"{self.work}_by_node" if self.by_node else self.peers_name


CASES = (Case("brief", True, 5), Case("even", True, 23),
         Case("ramp", True, 25), Case("front", True, 25),
         Case("spikes", True, 27), Case("moving", True, 31),
         Case("seesaw", True, 30), Case("even", True, 25, by_node=True),
         Case("ramp", True, 28, by_node=True), Case("sweep", True),
         Case("region", False, 2.65), Case("barrier", False, 1.95),
         Case("single"), Case("reduction", False, 5),
         Case("critical", False, 100),
         Case("producer", False, 40), Case("tree", False, 60),
         Case("taskloop", False, 40),
         Case("region", False, 3.5, unbound=True),
         Case("barrier", False, 2.6, unbound=True),
         Case("even", True, 24, unbound=True),
         Case("ramp", True, 27, unbound=True))
# The schedules of each peer, for each choice of --peers.  The first serves for
# the cases that are no loops.  It always runs in full, so it is the one that
# is never far out of balance: waiting threads are the slowest to simulate.
PEERS: dict[str, dict[str, tuple[str, ...]]] = {
    "all": {"stock": ("static,1", "static", "guided", "dynamic,16"),
            "libomp": ("static,1", "static", "nonmonotonic:dynamic,8")},
    "quick": {"libomp": ("static,1", "static")},
    "none": {}}

# The figures of one library under each schedule.
Settings = dict[str, Figures]


def prepare(machine: str, case: Case, library: str, schedule: str) -> Run:
    """The run of CASE on MACHINE, with LIBRARY and SCHEDULE."""
    model, program, argument = machines.parse(machine), "cases", case.work
    if case.work == "sweep":
        model = model._replace(cache_kib=SWEEP_CACHE_KIB)
        program, argument = "sweep", str(SWEEP_CACHE_KIB)
    binding = {} if case.unbound else BINDING
    if library != "ours":
        return Run(model, build(program, library, schedule), [argument],
                   binding)
    if case.work == "reduction":
        library = "toolchain"
    variables = binding | {"OMP_SCHEDULE": schedule}
    if case.by_node:
        variables["OMP_MAX_THREAD_GROUP_SIZE"] = "numa_domains"
    return Run(model, build(program, library), [argument], variables,
               Path("runtime"))


def time_ours(machine: str, case: Case) -> Settings:
    schedule = "hierarchical"
    return {schedule: prepare(machine, case, "ours", schedule).figures()}


def time_peer(machine: str, case: Case, library: str,
              schedules: Sequence[str]) -> Settings:
    """The figures of LIBRARY for CASE on MACHINE, under SCHEDULES."""
    settings: Settings = {}
    for schedule in schedules if case.is_loop else schedules[:1]:
        best = min((each["seconds"] for each in settings.values()),
                   default=math.inf)
        settings[schedule] = prepare(machine, case, library, schedule
                                     ).kept_figures(f"{HOPELESS * best:g}")
    return settings


def simulate(pool: Executor, chosen: Sequence[tuple[str, Case]],
             peers: dict[str, tuple[str, ...]]
             ) -> Iterator[tuple[str, Case, list[Simulation]]]:
    """Each CHOSEN machine and case in turn, with its figures for us and then
    the PEERS.  POOL works ahead."""
    futures: dict[tuple[str, str, str], Future[Settings]] = {}
    for machine, case in chosen:
        futures[machine, case.name, "ours"] = pool.submit(time_ours, machine,
                                                          case)
        for library, schedules in peers.items():
            if (machine, case.peers_name, library) not in futures:
                futures[machine, case.peers_name, library] = pool.submit(
                    time_peer, machine, case, library, schedules)
    for machine, case in chosen:
        yield machine, case, [
            Simulation("simulated", machine, machines.parse(machine).cpus,
                       case.name, library, schedule if case.is_loop else "",
                       int(figures["rounds"]), figures["seconds"] * 1e6,
                       figures.get("local"))
            for library in ("ours", *peers)
            for schedule, figures in futures[
                machine, case.name if library == "ours" else case.peers_name,
                library].result().items()]


def setting(row: Simulation) -> str:
    return f"{row.library} {row.schedule}".strip()


def show(case: Case, rows: Sequence[Simulation]) -> None:
    """Print the ROWS of CASE on one machine, of which ours is the first."""
    ours, *peers = rows
    peers.sort(key=lambda row: row.microseconds)
    best = [next(row for row in peers if row.library == library)
            for library in dict.fromkeys(row.library for row in peers)]
    note = ", ".join(f"{setting(row)} {row.microseconds:.1f}" for row in best)
    if peers:
        note = (f"{ours.microseconds / peers[0].microseconds:.2f} of the best "
                f"peer; {note}")
    if ours.machine == JUDGED and case.limit_us:
        target(case.name, ours.microseconds, case.limit_us, note)
    else:
        print(f"  {case.name:<30}{ours.microseconds:7.2f}  {note}".rstrip(),
              flush=True)
    for row in ours, *peers:
        if row.percent_local is not None:
            print(f"    {setting(row):<30}{row.microseconds:5.1f}  "
                  f"{row.percent_local:3.0f}% from local memory", flush=True)


def judge_doubling(rows: Sequence[Simulation]) -> None:
    """Judge the cases that ROWS have for both JUDGED and DOUBLED."""
    ours = {(row.machine, row.case): row.microseconds for row in rows
            if row.library == "ours"}
    names = [case.name for case in CASES
             if case.limit_us and case.is_loop and not case.unbound
             and {(JUDGED, case.name), (DOUBLED, case.name)} <= ours.keys()]
    if names:
        heading(f"microseconds more on {DOUBLED} than on {JUDGED}",
                simulated=True)
    for name in names:
        target(name, ours[DOUBLED, name] - ours[JUDGED, name], DOUBLING_US)


def race_many_cores(options: Options) -> None:
    chosen = [(machine, case) for machine in options.simulated
              for case in CASES if options.only in f"{machine} {case.name}"
              and case.name in (options.cases or [case.name])]
    peers = {name: schedules
             for name, schedules in PEERS[options.peers].items()
             if name == "stock" or Contender(name, "loops").path.exists()}
    with host_cores() as pool:
        for machine, case, rows in simulate(pool, chosen, peers):
            if LEDGER.section != (section := f"microseconds on {machine}"):
                heading(section, simulated=True)
            LEDGER.simulations += rows
            show(case, rows)
    judge_doubling(LEDGER.simulations)
