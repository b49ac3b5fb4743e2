"""Find out what machine this is, and what software races on it.

A report is made to be published, so nothing here names the host or a path."""

from __future__ import annotations

import datetime
import json
import os
import platform
import shlex
import subprocess
from pathlib import Path
from typing import Any

from .machine import Cpu, Machine
from .race import RaceError, environment

CHECKOUT = Path(__file__).resolve().parents[2]
TOPOLOGY_TOOL = "runtime/bin/gomp-topology"
SYSFS_CPUS = Path("/sys/devices/system/cpu")
PEER_PACKAGES = ("libgomp1", "libomp5-19", "libtbb12")


def output(*command: str | Path) -> str | None:
    """What COMMAND prints, or None if it is missing or fails."""
    try:
        return subprocess.run(command, env=environment() | {"LC_ALL": "C"},
                              capture_output=True, text=True,
                              check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def contents(path: Path) -> str | None:
    try:
        return path.read_text().strip()
    except OSError:
        return None


def topology() -> Any:
    text = output(TOPOLOGY_TOOL, "--json")
    if text is None:
        raise RaceError(f"{TOPOLOGY_TOOL} does not run; use 'make bench' in a "
                        "build folder")
    return json.loads(text)


def allowed_cpus(layout: Any) -> tuple[Cpu, ...]:
    """The CPUs that may be used, in LAYOUT from gomp-topology."""
    return tuple(Cpu(*(cpu[field] for field in Cpu._fields))
                 for cpu in layout["cpus"] if cpu["allowed"])


def caches(cpu: Path) -> dict[str, int]:
    """The bytes in each cache of the CPU with that folder in sysfs."""
    return {f"L{contents(index / 'level')} {contents(index / 'type')}":
            int(size.removesuffix("K")) << 10
            for index in sorted(cpu.glob("cache/index*"))
            if (size := contents(index / "size"))}


def read_machine() -> Machine:
    cpus = allowed_cpus(topology())
    return Machine(cpus, max(caches(SYSFS_CPUS / f"cpu{cpus[0].cpu}").values(),
                             default=0))


def processor() -> str:
    """The model of the CPUs, which only lscpu can name on Arm."""
    for line in (output("lscpu") or "").splitlines():
        name, _, value = line.partition(":")
        if name.strip() == "Model name":
            return value.strip()
    return platform.machine()


def compiler_version(variable: str, default: str) -> str | None:
    """The version of the compiler that the VARIABLE of bench.mk names."""
    text = output(*shlex.split(os.environ.get(variable, default)), "--version")
    return text and text.splitlines()[0]


def commit() -> str | None:
    """The checkout's commit.  A tarball has none, even inside another
    repository."""
    if not (CHECKOUT / ".git").exists():
        return None
    return output("git", "-C", CHECKOUT, "describe", "--always", "--dirty",
                  "--abbrev=12")


def describe(machine: Machine) -> dict[str, Any]:
    """All that a reader needs to judge figures from MACHINE."""
    cpu = SYSFS_CPUS / f"cpu{machine.cpus[0].cpu}"
    now = datetime.datetime.now(datetime.timezone.utc)
    return {
        "date": now.isoformat(timespec="seconds"),
        "commit": commit(),
        "processor": processor(),
        "architecture": platform.machine(),
        **{f"{domain}s": machine.count(domain) for domain in Cpu._fields},
        "cache_bytes": caches(cpu) or None,
        "memory_bytes": (os.sysconf("SC_PHYS_PAGES")
                         * os.sysconf("SC_PAGE_SIZE")),
        "threads_are_bound": machine.is_numa,
        "load_at_start": round(os.getloadavg()[0], 2),
        "kernel": platform.release(),
        "governor": contents(cpu / "cpufreq/scaling_governor"),
        "huge_pages": contents(
            Path("/sys/kernel/mm/transparent_hugepage/enabled")),
        "numa_balancing": contents(Path("/proc/sys/kernel/numa_balancing")),
        "libc": " ".join(platform.libc_ver()),
        "gcc": compiler_version("CC", "gcc"),
        "clang": compiler_version("CLANG", "clang-19"),
        "peers": {package: output("dpkg-query", "--show",
                                  "--showformat=${Version}", package) or None
                  for package in PEER_PACKAGES},
        "topology": topology()}
