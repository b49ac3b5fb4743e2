"""Search for faults in a drop-in library, seed after seed.

  timings   runs torture tests on simulated machines, with disturbed timing
  programs  races generated programs against stock, on an idle machine"""

from __future__ import annotations

import argparse
import concurrent.futures
import functools
import itertools
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from manycore import simulation
from toolchain.settings import BuildError, jobs

from . import programs, timings


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="contrib/soak/run", description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("search", choices=("timings", "programs"))
    parser.add_argument("library", type=Path,
                        help="the folder with libgomp.so.1")
    parser.add_argument("--seed", type=int, default=1,
                        help="the first seed (default: 1)")
    parser.add_argument("--count", type=int,
                        help="how many seeds to try (default: 1)")
    parser.add_argument("--minutes", type=float,
                        help="try seeds for this long instead")
    parser.add_argument("--scene", choices=timings.SCENES,
                        help="for timings: run only this scene")
    parser.add_argument("--print", action="store_true",
                        help="for programs: only print the seed's source")
    arguments = parser.parse_args()
    library = arguments.library / "libgomp.so.1"
    if not library.is_file():
        parser.error(f"{arguments.library} has no libgomp.so.1")
    # Stock raced against itself would pass every seed.
    if b"GOMP_TASK_AFFINITY" not in library.read_bytes():
        parser.error(f"{library} is not our library")
    if arguments.count is not None and arguments.minutes is not None:
        parser.error("give --count or --minutes, not both")
    if arguments.print and (arguments.search != "programs" or arguments.count
                            or arguments.minutes):
        parser.error("--print is for one seed of programs")
    if arguments.scene and arguments.search != "timings":
        parser.error("--scene is only for timings")
    for name in ("seed", "count", "minutes"):
        value = getattr(arguments, name)
        if value is not None and not 0 < value < 1 << 60:
            parser.error(f"--{name} must be above 0, and below 2^60")
    return arguments


def seeds(arguments: argparse.Namespace) -> Iterator[int]:
    if arguments.minutes is None:
        return iter(range(arguments.seed,
                          arguments.seed + (arguments.count or 1)))
    end = time.monotonic() + 60 * arguments.minutes
    return itertools.takewhile(lambda _: time.monotonic() < end,
                               itertools.count(arguments.seed))


def search(attempt: Callable[[int], str | None], chosen: Iterator[int],
           workers: int, replay: str) -> bool:
    """Have WORKERS make an ATTEMPT with each CHOSEN seed, and report."""
    failures: list[bool] = []
    stop = threading.Event()

    def work() -> None:
        for seed in chosen:
            problem = attempt(seed)
            if stop.is_set():
                return
            failures.append(problem is not None)
            if problem:
                print(f"FAIL: {problem}\n  Replay: {replay} --seed {seed}",
                      flush=True)

    with concurrent.futures.ThreadPoolExecutor(workers) as pool:
        try:
            for worker in [pool.submit(work) for _ in range(workers)]:
                worker.result()
        finally:
            stop.set()
    print(f"{len(failures) - sum(failures)} passed, {sum(failures)} failed")
    return not any(failures)


def main() -> int:
    arguments = parse_arguments()
    library = arguments.library.resolve()
    compiler = simulation.compiler()
    replay = f"contrib/soak/run {arguments.search} {library}"
    try:
        if arguments.print:
            print(programs.generate(arguments.seed).source, end="")
            return 0
        if arguments.search == "programs":
            programs.require_stock(compiler)
            return not search(
                functools.partial(programs.try_seed, compiler, library),
                seeds(arguments), 1, replay)
        simulation.simulator()
        if arguments.scene:
            replay += f" --scene {arguments.scene}"
        return not search(
            functools.partial(timings.try_seed,
                              timings.program(compiler, library),
                              library, scene=arguments.scene),
            seeds(arguments), jobs(), replay)
    except (BuildError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


sys.exit(main())
