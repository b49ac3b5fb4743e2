"""Race our library against its peers.  Run as 'make bench', which passes on
BENCHFLAGS."""

import argparse
import os
import sys

from . import schedules, synchronisation, tasking, traffic
from .race import PACKAGES, Contender, Options, RaceError

SUITES = {"shapes": schedules.race_shapes,
          "even": schedules.race_even_loop,
          "sleeping": schedules.race_sleeping,
          "sync": synchronisation.race_overheads,
          "crowded": synchronisation.race_crowded,
          "busy": synchronisation.race_beside_busy_process,
          "traffic": traffic.count_traffic,
          "tasks": tasking.race_tasks,
          "affinity": tasking.race_affinity}


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench BENCHFLAGS=",
                                     description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE",
                        help=f"some of {', '.join(SUITES)}; by default all")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--threads", type=int,
                        default=len(os.sched_getaffinity(0)))
    parser.add_argument("--only", default="", metavar="TEXT",
                        help="run only the cases whose names contain TEXT")
    arguments = parser.parse_args()
    for suite in arguments.suites:
        if suite not in SUITES:
            parser.error(f"no suite is called {suite}")
    if arguments.rounds < 1 or arguments.threads < 1:
        parser.error("--rounds and --threads must be positive")

    for peer, packages in PACKAGES.items():
        if not Contender(peer, "loops").path.exists():
            print(f"{peer} is left out; to race it, install {packages}")
    print(f"{arguments.threads} threads, {arguments.rounds} rounds.  Debian "
          "builds libomp with assertions on, which slows it.\n")
    try:
        for suite in arguments.suites or SUITES:
            SUITES[suite](Options(arguments.rounds, arguments.threads,
                                  arguments.only))
    except RaceError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


sys.exit(main())
