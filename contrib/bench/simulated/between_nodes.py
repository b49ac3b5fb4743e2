"""Count what barriers and locks send between the nodes of simulated
machines."""

from collections.abc import Mapping
from pathlib import Path

from manycore import machines

from ..race import Options, heading, target
from .guests import Run, build, host_cores

# Nodes, and threads on each.
MACHINES = ((2, 4), (2, 128), (3, 5), (4, 16), (8, 8), (8, 32), (16, 4),
            (16, 16))
TRANSFERS_PER_NODE = 4
HAND_OVERS_PER_DEPARTURE = 16
# The longest line in common use, which shows the most false sharing.
LINE_BYTES = 128


def count(runtime: Path, case: str, nodes: int, threads: int,
          variables: Mapping[str, str]) -> float:
    """The figure of the library in RUNTIME for CASE on NODES with THREADS
    each, under VARIABLES: the transfers a node for each barrier, or the share
    of a lock's hand-overs that leave their node."""
    model = machines.parse(f"1x{nodes}x1x{threads}:{machines.CHIPLET_NS}")
    return Run(model._replace(line_bytes=LINE_BYTES),
               build("between_nodes", "ours"), [case],
               {"OMP_PLACES": "numa_domains", "OMP_PROC_BIND": "close",
                **variables}, runtime).figures()["figure"]


def compare(options: Options, case: str, scale: int, limit: float,
            variable: str, naive: str) -> None:
    """Print SCALE times the figure for CASE on each machine, against its
    LIMIT, and beside that with the NAIVE value of VARIABLE."""
    with host_cores() as pool:
        futures = {
            name: [pool.submit(count, Path("runtime"), case, *machine,
                               {variable: kind})
                   for kind in ("auto", naive)]
            for machine in MACHINES if options.only in (
                name := "{} nodes of {} threads".format(*machine))}
        for name, (ours, other) in futures.items():
            target(name, scale * ours.result(), limit,
                   f"{naive}: {scale * other.result():.2f}")


def count_traffic(options: Options) -> None:
    heading("transfers between nodes, a node for each barrier", simulated=True)
    compare(options, "barrier", 1, TRANSFERS_PER_NODE, "GOMP_BARRIER_TYPE",
            "flat")
    heading("percentage of a cohort lock's hand-overs that leave the node",
            simulated=True)
    compare(options, "lock", 100, 100 / HAND_OVERS_PER_DEPARTURE,
            "GOMP_LOCK_TYPE", "ticket")
