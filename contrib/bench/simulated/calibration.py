"""Compare the simulator with two real cores, on the same binaries."""

from pathlib import Path

from manycore import machines

from ..race import Contender, Options, RaceError, Results, duration, heading
from .guests import Run, host_cores

MACHINE = "here-2"
CASES = ("region", "barrier", "single", "critical", "lock")
THREADS = 2
# Enough operations to hide the start of their region.
OPERATIONS = 2000


def simulate(model: machines.Model, contender: Contender) -> float:
    """CONTENDER's time on MODEL."""
    runtime = Path("runtime") if contender.library == "ours" else None
    return Run(model, contender.path.absolute(),
               [*contender.arguments, str(OPERATIONS)], {},
               runtime).figures()["seconds"]


def compare_case(case: str, options: Options) -> None:
    """Print the times of CASE on each library.  The cores' distance changes
    within minutes, so a line's hand-over is timed in the same rounds."""
    contenders = {library: Contender(library, "sync", [case])
                  for library in ("ours", "stock", "libomp")}
    contenders["transfer"] = Contender("ours", "sync", ["transfer"])
    results = Results(contenders, options.rounds, THREADS)
    named = machines.parse(MACHINE)
    scale = results.median("transfer") / simulate(named,
                                                  contenders["transfer"])
    scaled = named._replace(
        transfer_ns=tuple(scale * ns for ns in named.transfer_ns))
    with host_cores() as pool:
        futures = {name: [pool.submit(simulate, model, contenders[name])
                          for model in (named, scaled)]
                   for name in results.runs}
        for name, simulated in futures.items():
            times = [results.median(name),
                     *(future.result() for future in simulated)]
            print(f"  {case:<10}{name:<10}"
                  + "".join(f"{duration(time):>10}" for time in times)
                  + f"{times[-1] / times[0]:10.2f}", flush=True)


def calibrate(options: Options) -> None:
    cases = [case for case in CASES if options.only in case]
    if not cases:
        raise RaceError(f"no case of calibration has '{options.only}' in its "
                        "name")
    if len(options.machine.cpus) < THREADS:
        raise RaceError(f"calibration needs {THREADS} CPUs")
    heading(f"Two real cores; the simulated {MACHINE}; the same with its "
            "transfers scaled to\nthose measured; and that over the real time")
    for case in cases:
        compare_case(case, options)
