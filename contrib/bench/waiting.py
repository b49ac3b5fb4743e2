"""Race parked tasks and light threads against Boost.Fiber and pthreads."""

from pathlib import Path

from manycore import machines

from .race import Contender, Options, Results, duration, heading, race, target
from .simulated.guests import Run, host_cores

# Each case of ours, with its peer's program and case, and its target.
SWITCHES = (("thread_yield", "fibers", "yield", 0.5),
            ("task_yield", "fibers", "yield", 0.5),
            ("create", "fibers", "create", 0.2),
            ("pairs", "switches", "posix_pairs", 0.1))
SIMULATED = "chiplet-128"
CORES = (16, 128)
TURNS = 500


def times(results: Results) -> str:
    return ", ".join(f"{name} {duration(results.median(name))}"
                     for name in results.runs)


def race_switches(options: Options) -> None:
    heading("Switches, over Boost.Fiber or pthreads")
    for case, program, theirs, limit in SWITCHES:
        peer = Contender("ours", program, [theirs])
        if options.only not in case:
            continue
        if not peer.path.exists():
            print(f"  {case} is left out; to race it, install "
                  "libboost-fiber-dev")
            continue
        results = race(options, {"ours": Contender("ours", "switches", [case]),
                                 "peer": peer})
        target(case, results.ratio("ours", "peer"), limit, times(results))
    if options.only in "unstarted":
        results = Results(
            {"ours": Contender("ours", "switches", ["unstarted"])}, 1, 1)
        target("unstarted: bytes each", results.median("ours", "bytes"), 256)


def race_light_threads(options: Options) -> None:
    race_switches(options)
    heading("Programs with light threads")
    if options.only in "jacobi":
        results = race(options, {
            name: Contender("ours", "light_programs", [name])
            for name in ("jacobi", "jacobi_static")})
        target("jacobi, over static", results.ratio("jacobi", "jacobi_static"),
               1.1, times(results))
        target("share on the last CPU", results.median("jacobi", "home"), 0.95,
               at_least=True)
    if options.only in "lu":
        results = race(options, {
            name: Contender("ours", "light_programs",
                            ["lu", f"--mthr-affinity={name}"])
            for name in ("vtime", "none")})
        print(f"  lu, over one central queue  "
              f"{results.ratio('vtime', 'none'):9.2f}  {times(results)}")


def simulated_rate(cores: int) -> float:
    """The hand-overs in a second of pairs on CORES of the machine."""
    return Run(machines.parse(SIMULATED),
               Path("bench/light_pairs-gomp").absolute(), [str(TURNS)],
               {"OMP_NUM_THREADS": str(cores), "OMP_PLACES": "cores",
                "OMP_PROC_BIND": "close"}, Path("runtime")).figures()["rate"]


def scale_light_threads(options: Options) -> None:
    heading(f"Pairs on {SIMULATED}: hand-overs for each core, over those of "
            "one", simulated=True)
    if options.only not in "pairs":
        return
    with host_cores() as pool:
        alone, *rates = pool.map(simulated_rate, (1, *CORES))
    for cores, rate in zip(CORES, rates):
        target(f"{cores} cores", rate / cores / alone, 0.8,
               f"{rate / 1e6:.0f} million a second", at_least=True)
