"""Run the torture program on simulated machines whose timing a seed disturbs.
The seed also chooses the scene, the machine, the team and the variables."""

from __future__ import annotations

import random
import shlex
import subprocess
from pathlib import Path
from typing import NamedTuple

from manycore import machines, simulation
from toolchain import stage

SOURCES = Path(__file__).resolve().with_name("torture")
SCENES = ("barriers", "locks", "loops", "meetings", "tasks", "teams",
          "parking", "light")
# Small enough to simulate quickly, with every level of the library's trees.
MACHINES = ("here-2", "1x1x1x8:25,25,25,25", "desktop-16",
            "2x2x2x3:25,95,110,220", "2x1x3x6:25,95,110,220")
VARIABLES = {
    "OMP_WAIT_POLICY": ("passive", "passive", None),
    "OMP_PROC_BIND": ("close", "spread", None),
    "OMP_SCHEDULE": ("hierarchical", "hierarchical", "hierarchical,3"),
    "OMP_MAX_THREAD_GROUP_SIZE": (None, None, "4", "numa_domains"),
    "OMP_MAX_TASK_PRIORITY": (None, "2"),
    "GOMP_BARRIER_TYPE": (None, None, "flat", "tree"),
    "GOMP_LOCK_TYPE": (None, None, None, "spin", "ticket", "mcs", "cohort")}
# A run takes about a second.  One that spins for ever is stopped after this.
HOST_SECONDS = 300


class Trial(NamedTuple):
    scene: str
    machine: str
    threads: int
    variables: dict[str, str]


def trial_of(seed: int, scene: str | None = None) -> Trial:
    """What SEED runs, in SCENE if one is given."""
    chance = random.Random(seed)
    machine = chance.choice(MACHINES)
    cpus = machines.parse(machine).cpus
    variables = {name: value for name, values in VARIABLES.items()
                 if (value := chance.choice(values))}
    scene = scene or SCENES[seed % len(SCENES)]
    if scene == "teams" and chance.random() < 0.5:
        variables["OMP_THREAD_LIMIT"] = str(chance.randint(2, 9))
    threads = chance.choice((cpus, chance.randint(2, cpus + 2)))
    return Trial(scene, machine, threads, variables)


def program(compiler: str, library: Path) -> Path:
    """The torture program, as COMPILER makes it for the folder LIBRARY."""
    sources = sorted(SOURCES.glob("*.[ch]"))
    command = [*shlex.split(compiler), "-O2", "-fopenmp"]
    return simulation.kept(
        "torture", [*command, simulation.GUEST_HEADER, *sources],
        lambda target: stage.output(
            *command, "-o", target,
            *(path for path in sources if path.suffix == ".c"),
            library / "libgomp.so.1"))


def try_seed(torture: Path, library: Path, seed: int,
             scene: str | None = None) -> str | None:
    """Run TORTURE on LIBRARY with SEED, and return what went wrong, if any."""
    trial = trial_of(seed, scene)
    command = simulation.command(
        machines.parse(trial.machine),
        [torture, trial.scene, str(trial.threads), str(seed)], library, seed)
    try:
        # Any other variable would move the program's stack, and its timing.
        result = subprocess.run(command, env=trial.variables, text=True,
                                capture_output=True, timeout=HOST_SECONDS)
    except subprocess.TimeoutExpired:
        problem = f"it had not ended after {HOST_SECONDS} s"
    else:
        if result.returncode == 0:
            return None
        problem = " ".join(result.stderr.split()) or (
            f"status {result.returncode}")
    settings = " ".join(map("=".join, trial.variables.items()))
    return (f"{trial.scene} with {trial.threads} threads on {trial.machine}, "
            f"{settings}: {problem}")
