"""Race our library against its peers.  Run as 'make bench', which passes on
BENCHFLAGS."""

from __future__ import annotations

import argparse
import os
import re
import signal
import sys
from pathlib import Path

from manycore import machines, simulation
from toolchain.settings import BuildError

from . import advice, application_races, description, observing, programs
from . import releases, schedule_flag, schedules, synchronisation, tasking
from . import waiting
from .ledger import LEDGER
from .race import PACKAGES, Contender, Options, RaceError
from .report import Report
from .simulated import between_nodes, calibration, scaling

SUITES = {"shapes": schedules.race_shapes,
          "even": schedules.race_even_loop,
          "sleeping": schedules.race_sleeping,
          "sync": synchronisation.race_overheads,
          "crowded": synchronisation.race_crowded,
          "busy": synchronisation.race_beside_busy_process,
          "traffic": between_nodes.count_traffic,
          "tasks": tasking.race_tasks,
          "affinity": tasking.race_affinity,
          "light": waiting.race_light_threads,
          "light-scaling": waiting.scale_light_threads,
          "observing": observing.race_observing,
          "advice": advice.race_advice,
          "applications": application_races.race_applications,
          "flag": schedule_flag.race_flag,
          "programs": programs.race_programs,
          "bases": releases.race_bases,
          "manycore": scaling.race_many_cores,
          "calibration": calibration.calibrate}
ON_SIMULATOR = ("traffic", "light-scaling", "manycore", "calibration")
# These run only when they are named.
UNUSUAL = ("bases", "calibration", "light-scaling")
# The suites that race further peers too.
WITH_MORE_PEERS = ("sync", "crowded", "tasks", "affinity")
# A report runs these with each size of team from this one up.
SWEPT = {"shapes": 2, "sync": 2, "tasks": 2, "applications": 1}


def user_path(text: str) -> Path:
    """The shell does not expand a tilde that follows an equals sign."""
    return Path(os.path.expanduser(text))


def comma_list(text: str) -> list[str]:
    return text.split(",")


def named_folder(text: str) -> tuple[str, Path]:
    match = re.fullmatch(r"(\w[\w.-]*)=(.+)", text)
    if not match or match[1] in ("ours", "stock", "libomp"):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a new name, '=' and a folder")
    return match[1], user_path(match[2])


def usual_suites() -> list[str]:
    """The suites to run if none is named."""
    try:
        simulation.simulator()
    except BuildError as error:
        print(f"traffic and manycore are left out: {error}")
        return [suite for suite in SUITES
                if suite not in ON_SIMULATOR + UNUSUAL]
    return [suite for suite in SUITES if suite not in UNUSUAL]


def add_manycore_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the suite manycore")
    group.add_argument("--machine", action="append", default=[],
                       help=f"one of {', '.join(machines.NAMED)}, or "
                       f"{machines.FORM}; may be repeated")
    group.add_argument("--cases", type=comma_list, default=[], metavar="LIST",
                       help="some of " + ", ".join(
                           case.name for case in scaling.CASES))
    group.add_argument("--peers", choices=scaling.PEERS, default="all",
                       help="quick is libomp's static and static,1 alone")


def simulated_machines(arguments: argparse.Namespace) -> list[str]:
    """The machines for manycore, the smallest first.  A report adds those of
    its chart."""
    names = arguments.machine or [
        *scaling.REPORTED, *(scaling.CHARTED if arguments.report else ())]
    return sorted(dict.fromkeys(names),
                  key=lambda name: machines.parse(name).cpus)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="make bench BENCHFLAGS=", description=__doc__,
        epilog="Relative paths start from the build folder.")
    parser.add_argument("suites", nargs="*", metavar="SUITE",
                        help=f"some of {', '.join(SUITES)}; by default all "
                        "but bases, calibration and light-scaling, or with "
                        "--graph only applications")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--threads", type=int,
                        default=len(os.sched_getaffinity(0)))
    parser.add_argument("--only", default="", metavar="TEXT",
                        help="run only the cases whose names contain TEXT; "
                        "the suite programs takes a list, with commas")
    parser.add_argument("--graph", type=user_path, metavar="FILE",
                        help="run the graph programs, in place of all the "
                        "applications, on an edge list or Matrix Market file")
    parser.add_argument("--report", type=user_path, metavar="DIR",
                        help="race teams of several sizes up to THREADS, and "
                        "write CSV, charts and a record of the machine in DIR")
    parser.add_argument("--peer", type=named_folder, action="append",
                        default=[], metavar="NAME=FOLDER",
                        help="race the libgomp or libomp in FOLDER too, in "
                        + ", ".join(WITH_MORE_PEERS))
    parser.add_argument("--other-build", type=user_path, metavar="DIR",
                        help="for the suite bases: a build folder on another "
                        "release of GCC, after 'make runtime'")
    add_manycore_options(parser)
    arguments = parser.parse_intermixed_args()
    for suite in arguments.suites:
        if suite not in SUITES:
            parser.error(f"no suite is called {suite}")
    for name in arguments.cases:
        if all(case.name != name for case in scaling.CASES):
            parser.error(f"manycore has no case called '{name}'")
    if arguments.rounds < 1 or arguments.threads < 1:
        parser.error("--rounds and --threads must be positive")
    if arguments.graph and not arguments.graph.is_file():
        parser.error(f"{arguments.graph.absolute()} is not a file")
    if not arguments.suites:
        arguments.suites = (["applications"] if arguments.graph
                            else usual_suites())
    if ("bases" in arguments.suites) != bool(arguments.other_build):
        parser.error("the suite 'bases' and --other-build need each other")
    if arguments.graph and not {"applications", "flag"} & {*arguments.suites}:
        parser.error("only the suites 'applications' and 'flag' read --graph")
    if "manycore" not in arguments.suites and (
            arguments.machine or arguments.cases or arguments.peers != "all"):
        parser.error("only the suite 'manycore' reads --machine, --cases and "
                     "--peers")
    return arguments


def run_suite(suite: str, options: Options, report: Report | None) -> None:
    counts = [options.threads]
    if report and suite in SWEPT:
        counts = [count for count in options.machine.thread_counts(counts[0])
                  if count >= SWEPT[suite]] or counts
    for threads in counts:
        if len(counts) > 1:
            print(f"\nThreads: {threads}")
        LEDGER.begin(suite, threads)
        try:
            SUITES[suite](options._replace(threads=threads))
        finally:
            # A long run that fails or is interrupted keeps its figures.
            if report:
                report.write(LEDGER)


def run(arguments: argparse.Namespace) -> None:
    options = Options(arguments.rounds, arguments.threads, arguments.only,
                      description.read_machine(), arguments.graph,
                      simulated_machines(arguments), arguments.peers,
                      arguments.cases)
    if set(arguments.suites) & set(WITH_MORE_PEERS):
        options = options._replace(others=releases.peers(arguments.peer))
    if arguments.other_build:
        options = options._replace(twin=releases.library_in(
            arguments.other_build / "runtime", "other-build"))
    if options.graph:
        application_races.try_graph(options.graph)
    report = None
    if arguments.report:
        report = Report(arguments.report,
                        {"rounds": options.rounds,
                         **description.describe(options.machine)}, SWEPT)

    for peer, packages in PACKAGES.items():
        if not Contender(peer, "loops").path.exists():
            print(f"{peer} is left out; to race it, install {packages}")
    print(f"{options.threads} threads, {options.rounds} rounds.  Debian "
          "builds libomp with assertions on, which slows it.")
    for suite in arguments.suites:
        run_suite(suite, options, report)
    if options.only and not (LEDGER.targets or LEDGER.simulations
                             or "calibration" in arguments.suites):
        raise RaceError(f"no case of {', '.join(arguments.suites)} has "
                        f"'{options.only}' in its name")
    if report:
        print(f"\nThe report is in {report.folder.absolute()}")


def main() -> int:
    try:
        run(parse_arguments())
    except (BuildError, RaceError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    return 0


sys.exit(main())
