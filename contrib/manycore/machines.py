"""The machines that can be simulated, and what their kernel says of them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from toolchain.settings import BuildError

# simulator/simulator.h has the same limit.
MAX_CPUS = 512
FORM = "SOCKETSxNODESxCACHESxCORES:CACHE,NODE,SOCKET,FAR"
# docs/manycore.md gives the basis of the times.
CHIPLET_NS = "25,95,110,220"
NAMED = {"here-2": "1x1x2x1:120,120,120,120",
         "desktop-16": "1x1x2x8:25,80,80,80",
         "mesh-64": "2x1x1x32:55,55,55,135",
         "chiplet-16": f"1x1x2x8:{CHIPLET_NS}",
         "chiplet-32": f"1x2x2x8:{CHIPLET_NS}",
         "chiplet-64": f"1x4x2x8:{CHIPLET_NS}",
         "chiplet-128": f"2x4x2x8:{CHIPLET_NS}",
         "chiplet-256": f"2x4x4x8:{CHIPLET_NS}"}
# The distances that the firmware of a two-socket EPYC gives.
OWN_NODE, SAME_SOCKET, OTHER_SOCKET = 10, 12, 32


class Model(NamedTuple):
    """A machine.  Its parts are counted in CPUs."""

    cpus: int
    per_socket: int
    per_node: int
    per_cache: int
    # A line's transfer within a cache, a node, a socket, and between sockets.
    transfer_ns: tuple[float, ...]
    line_bytes: int = 64
    # The size of a core's cache.  With 0 it has no limit, and memory is free.
    cache_kib: int = 0


def parse(text: str) -> Model:
    """The machine that TEXT names, or describes in FORM."""
    match = re.fullmatch("x".join(["([1-9][0-9]{0,8})"] * 4) + ":"
                         + ",".join([r"([0-9]{1,9}(?:\.[0-9]+)?)"] * 4),
                         NAMED.get(text, text))
    if not match:
        raise BuildError(f"no machine is called '{text}'.  Name one of "
                         f"{', '.join(NAMED)}, or give {FORM}")
    sockets, nodes, caches, cores = map(int, match.groups()[:4])
    model = Model(sockets * nodes * caches * cores, nodes * caches * cores,
                  caches * cores, cores, tuple(map(float, match.groups()[4:])))
    if model.cpus > MAX_CPUS:
        raise BuildError(f"{text} has {model.cpus} CPUs, and at most "
                         f"{MAX_CPUS} can be simulated")
    if list(model.transfer_ns) != sorted(model.transfer_ns):
        raise BuildError(f"in {text}, a transfer gets quicker with distance")
    return model


def around(cpu: int, size: int) -> str:
    """The list of the SIZE CPUs that include CPU."""
    first = cpu - cpu % size
    return f"{first}-{first + size - 1}"


def sysfs(model: Model) -> Iterator[tuple[str, object]]:
    """The files of MODEL under /sys/devices/system, and their contents."""
    starts = range(0, model.cpus, model.per_node)
    for name in "online", "possible", "present":
        yield f"cpu/{name}", around(0, model.cpus)
    for name in "online", "possible", "has_cpu", "has_memory":
        yield f"node/{name}", around(0, len(starts))
    for node, start in enumerate(starts):
        yield f"node/node{node}/cpulist", around(start, model.per_node)
        yield f"node/node{node}/distance", " ".join(str(
            OWN_NODE if other == start else SAME_SOCKET
            if other // model.per_socket == start // model.per_socket
            else OTHER_SOCKET) for other in starts)
    for cpu in range(model.cpus):
        socket, core = divmod(cpu, model.per_socket)
        for name, value in {
                "topology/thread_siblings_list": cpu,
                "topology/core_cpus_list": cpu,
                "topology/core_siblings_list": around(cpu, model.per_socket),
                "topology/package_cpus_list": around(cpu, model.per_socket),
                "topology/physical_package_id": socket,
                "topology/core_id": core,
                "cache/index0/level": 3,
                "cache/index0/type": "Unified",
                "cache/index0/shared_cpu_list": around(cpu, model.per_cache),
        }.items():
            yield f"cpu/cpu{cpu}/{name}", value


def files(model: Model) -> dict[str, str]:
    """The text of each file in the sysfs and procfs of MODEL."""
    cpuinfo = "".join(
        f"processor\t: {cpu}\nphysical id\t: {cpu // model.per_socket}\n"
        f"core id\t\t: {cpu % model.per_socket}\n\n"
        for cpu in range(model.cpus))
    return {"proc/cpuinfo": cpuinfo} | {
        f"sys/devices/system/{name}": f"{value}\n"
        for name, value in sysfs(model)}
