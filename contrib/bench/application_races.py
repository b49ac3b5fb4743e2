"""Race whole programs, with no tuning, against every peer setting."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from .ledger import LEDGER, Timing
from .machine import Machine
from .race import (Contender, Options, RaceError, Results, duration, heading,
                   race, target)

OURS = "ours hierarchical"
# The most that ours may take of the best peer's time.
LIMIT = 1.05
IRREGULAR_LIMIT = 1.0
# A setting that takes this many times the best one's in a first round runs no
# more, as the worst would take most of the time.  Noise is far less.
HOPELESS = 2.0
# In that round, a setting whose warm-up takes this many times static's time is
# timed by that alone.
PATIENCE = 5
# As in stream.c; and STREAM's own rule, that each of the three arrays be four
# times the size of the caches.
STREAM_BYTES_PER_THREAD = 96 << 20
STREAM_BYTES_PER_CACHE_BYTE = 12


class Application(NamedTuple):
    # The chunk sizes that a user might try.
    chunks: tuple[int, ...]
    # Whether the iterations of its main loop differ widely in cost.
    irregular: bool = False
    reads_graph: bool = False
    more_schedules: tuple[str, ...] = ()


ROWS = (1, 4, 16)
ELEMENTS = (1, 64, 1024, 8192)
APPLICATIONS = {
    # With chunks of one element, a single round would take minutes.
    "stream": Application((1024, 16384, 262144)),
    "stencil": Application(ROWS, irregular=True),
    "lu": Application(ROWS),
    "needleman_wunsch": Application(ROWS),
    "particle_filter": Application(ELEMENTS),
    "bfs": Application((1, 16, 64, 1024), irregular=True, reads_graph=True),
    "pagerank": Application(ELEMENTS, irregular=True, reads_graph=True),
    "pagerank_partitioned": Application(ELEMENTS, irregular=True,
                                        reads_graph=True,
                                        more_schedules=("by-hand",)),
    "conjugate_gradient": Application(ELEMENTS)}


def stream_scale(machine: Machine, threads: int) -> float:
    """The factor that keeps STREAM's arrays out of MACHINE's caches."""
    return max(1, STREAM_BYTES_PER_CACHE_BYTE
               * machine.cache_within_reach(threads)
               / (STREAM_BYTES_PER_THREAD * threads))


def chosen(options: Options) -> list[str]:
    """The applications that OPTIONS ask for."""
    return [name for name, application in APPLICATIONS.items()
            if options.only in name
            and (application.reads_graph or not options.graph)]


def problem(name: str, options: Options) -> list[str]:
    """The arguments that give the program NAME its input."""
    arguments = [f"--graph={options.graph}"] if options.graph else []
    if name == "stream":
        arguments.append(
            f"--scale={stream_scale(options.machine, options.threads)}")
    return arguments


def peer(library: str, name: str, schedule: str,
         arguments: list[str]) -> Contender:
    if library == "libomp" and schedule.startswith("dynamic"):
        # Only so does GCC's code get the stealing that clang's would.
        return Contender(library, name, arguments,
                         {"OMP_SCHEDULE": f"nonmonotonic:{schedule}"})
    return Contender(library, name, [f"--schedule={schedule}", *arguments])


def contenders(name: str, options: Options,
               *flags: str) -> dict[str, Contender]:
    """Ours and the peers on the program NAME with FLAGS, by library and
    schedule."""
    application = APPLICATIONS[name]
    arguments = [*flags, *problem(name, options)]
    variables = {"OMP_SCHEDULE": "hierarchical"}
    field = {OURS: Contender("ours", name, arguments, variables)}
    if options.machine.is_numa:
        field[f"{OURS} by node"] = Contender(
            "ours", name, arguments,
            variables | {"OMP_MAX_THREAD_GROUP_SIZE": "numa_domains"})
    schedules = ("static", f"static,{application.chunks[0]}", "guided",
                 *(f"dynamic,{chunk}" for chunk in application.chunks),
                 *application.more_schedules)
    return field | {
        f"{library} {schedule}": peer(library, name, schedule, arguments)
        for library in ("stock", "libomp") for schedule in schedules}


def peers(field: Mapping[str, Contender]) -> list[str]:
    return [name for name in field if field[name].library != "ours"]


def finalists(field: Mapping[str, Contender],
              heat: Results) -> dict[str, Contender]:
    """Those of FIELD that are ours, or were not hopeless in HEAT beside their
    own library's best."""
    def best_of(library: str) -> str:
        return heat.best(n for n in field if field[n].library == library)

    return {name: field[name] for name in heat.runs
            if field[name].library == "ours"
            or heat.ratio(name, best_of(field[name].library)) < HOPELESS}


def race_application(name: str, options: Options) -> None:
    application = APPLICATIONS[name]
    field = contenders(name, options)
    once = options._replace(rounds=1)
    pace = race(once, {"pace": field["stock static"]}).median("pace")
    heat = race(once,
                contenders(name, options, f"--patience={PATIENCE * pace}"))
    final = race(options, finalists(field, heat))
    best = final.best(peers(field))

    source = options.graph.name if options.graph else "generated"
    for entrant in heat.runs:
        results = final if entrant in final.runs else heat
        times = results.values(entrant)
        library, schedule = entrant.split(" ", 1)
        LEDGER.timings.append(Timing(
            name, source, options.threads, library, schedule, len(times),
            results.median(entrant), min(times), max(times),
            results.ratio(entrant, best), entrant == best))

    # One thread has nothing to balance.
    must_lead = application.irregular and options.threads > 1
    target(name, final.ratio(OURS, best),
           IRREGULAR_LIMIT if must_lead else LIMIT,
           f"{best}: {duration(final.median(best))}")


def race_applications(options: Options) -> None:
    heading("Applications with no tuning, over the best peer setting")
    for name in chosen(options):
        race_application(name, options)


def try_graph(graph: Path) -> None:
    """Print what the programs find in GRAPH, before any time is spent."""
    try:
        found = Contender("stock", "bfs",
                          ["--check", f"--graph={graph}"]).run(1)
    except RaceError as error:
        raise RaceError(f"cannot use {graph}") from error
    print(f"{graph}: {found['vertices']} vertices and {found['edges']} edges; "
          f"the search from {found['root']} reaches {found['reached']}.")
