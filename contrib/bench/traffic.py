"""Count what the real code sends between the nodes of simulated machines."""

import os
import subprocess
import tempfile
from pathlib import Path

from toolchain.settings import BuildError
from toolchain.variant import Variant, run

from .race import TIME_LIMIT, Options, RaceError, heading, target

HERE = Path(__file__).parent
# Nodes, and threads on each.
MACHINES = ((2, 4), (2, 128), (3, 5), (4, 16), (8, 8), (8, 32), (16, 4),
            (16, 16))
TRANSFERS_PER_NODE = 4
HAND_OVERS_PER_DEPARTURE = 16


def write_machine(root: Path, nodes: int, cpus: int) -> None:
    """Describe under ROOT a machine with NODES of CPUS each."""
    files = {"cpu/online": f"0-{nodes * cpus - 1}"} | {
        f"node/node{node}/cpulist": f"{node * cpus}-{(node + 1) * cpus - 1}"
        for node in range(nodes)}
    for name, text in files.items():
        path = root / "sys/devices/system" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{text}\n")


class Counter:
    """The library of BUILD under line_model.c, as a program in SCRATCH."""

    def __init__(self, build: Path, scratch: Path) -> None:
        self.scratch = scratch
        library = Variant(build, instrumented=True)
        model = scratch / "line_model.o"
        run(*library.cc, "-O2", "-c", HERE / "line_model.c", "-o", model)
        self.program = library.link(HERE / "traffic.c", scratch, model)

    def count(self, case: str, nodes: int, threads: int,
              **variables: str) -> float:
        """The figure for CASE on NODES with THREADS each, under VARIABLES: the
        transfers a node for each barrier, or the share of a lock's hand-overs
        that leave their node."""
        root = self.scratch / f"machine-{nodes}-{threads}"
        write_machine(root, nodes, threads)
        env = {name: value for name, value in os.environ.items()
               if not name.startswith(("OMP_", "GOMP_"))}
        env |= {"GOMP_SYSFS_ROOT": str(root), "OMP_PLACES": "numa_domains",
                "OMP_PROC_BIND": "close",
                "OMP_NUM_THREADS": str(nodes * threads), **variables}
        return float(subprocess.run([self.program, case], env=env, check=True,
                                    stdout=subprocess.PIPE,
                                    timeout=TIME_LIMIT).stdout)


def report(counter: Counter, options: Options) -> None:
    machines = [(name, machine) for machine in MACHINES if options.only in (
        name := "{} nodes of {} threads".format(*machine))]
    heading("transfers between nodes, a node for each barrier", simulated=True)
    for name, machine in machines:
        flat = counter.count("barrier", *machine, GOMP_BARRIER_TYPE="flat")
        target(name, counter.count("barrier", *machine), TRANSFERS_PER_NODE,
               f"flat: {flat:.2f}")
    heading("percentage of a cohort lock's hand-overs that leave the node",
            simulated=True)
    for name, machine in machines:
        ticket = counter.count("lock", *machine, GOMP_LOCK_TYPE="ticket")
        target(name, 100 * counter.count("lock", *machine),
               100 / HAND_OVERS_PER_DEPARTURE, f"ticket: {100 * ticket:.1f}")


def count_traffic(options: Options) -> None:
    try:
        with tempfile.TemporaryDirectory() as scratch:
            report(Counter(Path.cwd(), Path(scratch)), options)
    except (BuildError, subprocess.SubprocessError) as error:
        raise RaceError(str(error)) from error
