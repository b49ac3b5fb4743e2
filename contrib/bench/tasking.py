"""Race the task scheduler against stock libgomp and libomp."""

import tempfile
from pathlib import Path

from .race import (Contender, Options, Results, heading, race, race_libraries,
                   target)

TARGETS = (("tasks", "fibonacci", 0.1), ("tasks", "tree", 1.05),
           ("tasks", "producer", 0.6), ("tasks", "wavefront", 0.6),
           ("task_programs", "lu", 1), ("task_programs", "queens", 1),
           ("task_programs", "sort", 1))
MODELS = ("none", "vtime", "footprint")
NODES = 4
CPUS_PER_NODE = 16


def race_tasks(options: Options) -> None:
    heading("Tasks, over the best peer")
    for program, case, limit in TARGETS:
        if options.only in case:
            race_libraries(options, program, case, limit)
    if options.only in "chain":
        results = Results({library: Contender(library, "tasks", ["chain"])
                           for library in ("ours", "stock")}, 1,
                          options.threads)
        target("chain: peak MiB", results.median("ours", "mebibytes"), 64,
               f"stock {results.median('stock', 'mebibytes'):.0f}")


def make_machine(root: Path) -> None:
    """Describe a machine of NODES nodes under ROOT."""
    system = root / "sys" / "devices" / "system"
    (system / "cpu").mkdir(parents=True)
    (system / "cpu" / "online").write_text(f"0-{NODES * CPUS_PER_NODE - 1}\n")
    for node in range(NODES):
        folder = system / "node" / f"node{node}"
        folder.mkdir(parents=True)
        first = node * CPUS_PER_NODE
        (folder / "cpulist").write_text(
            f"{first}-{first + CPUS_PER_NODE - 1}\n")


def race_affinity(options: Options) -> None:
    heading("Sweeps with affinity")
    results = race_libraries(options, "task_sweeps", "cached", 0.8)
    target("share on the last thread", results.median("ours", "home"), 0.9,
           f"stock {results.median('stock', 'home'):.2f}", at_least=True)

    results = race(options,
                   {model: Contender("ours", "task_sweeps", ["cached"],
                                     {"GOMP_TASK_AFFINITY": model})
                    for model in MODELS})
    for model in MODELS:
        print(f"  GOMP_TASK_AFFINITY={model:<10} time over none's "
              f"{results.ratio(model, 'none'):.2f}, share "
              f"{results.median(model, 'home'):.2f}")

    heading(f"{NODES * CPUS_PER_NODE} threads on {NODES} nodes, with tasks "
            "that sleep", simulated=True)
    with tempfile.TemporaryDirectory() as root:
        make_machine(Path(root))
        results = Results(
            {"ours": Contender("ours", "task_sweeps", ["sleeping"],
                               {"GOMP_SYSFS_ROOT": root,
                                "OMP_PLACES": "numa_domains"})},
            min(options.rounds, 3), NODES * CPUS_PER_NODE)
    target("time over perfect", results.median("ours", "balance"), 1.05)
    target("share on the data's node", results.median("ours", "home"), 0.8,
           at_least=True)
