"""How many threads to race on a machine, and where to put them."""

import collections
import itertools
from typing import NamedTuple


class Cpu(NamedTuple):
    """A hardware thread, as gomp-topology numbers it and its domains."""

    socket: int
    node: int
    ll_cache: int
    core: int
    cpu: int


class Machine(NamedTuple):
    # Those that this process may use.
    cpus: tuple[Cpu, ...] = ()
    # The size of one last-level cache, or 0 if the kernel does not say.
    cache_bytes: int = 0

    def count(self, domain: str) -> int:
        """How many there are of DOMAIN, which is a field of Cpu."""
        return len({getattr(cpu, domain) for cpu in self.cpus})

    @property
    def is_numa(self) -> bool:
        return self.count("node") > 1 or self.count("socket") > 1

    def chosen(self, threads: int) -> list[Cpu]:
        """The CPUs for THREADS, in topological order.  They fill one node
        before the next, and share no core while another is free."""
        taken: collections.Counter[int] = collections.Counter()
        ranked = []
        for cpu in sorted(self.cpus):
            ranked.append((taken[cpu.core], cpu))
            taken[cpu.core] += 1
        return sorted(cpu for _, cpu in sorted(ranked)[:threads])

    def thread_counts(self, most: int) -> list[int]:
        """The sizes of team worth racing, up to and with MOST: powers of two
        within a node, then a node, a socket, all cores and all threads."""
        cores = self.chosen(self.count("core"))
        node = sum(cpu.node == cores[0].node for cpu in cores)
        socket = sum(cpu.socket == cores[0].socket for cpu in cores)
        powers = itertools.takewhile(lambda count: count < node,
                                     (2 ** n for n in itertools.count()))
        counts = {*powers, node, socket, len(cores), len(self.cpus), most}
        return sorted(count for count in counts if count <= most)

    def binding(self, threads: int) -> dict[str, str]:
        """The variables that give THREADS the same CPUs on every library.
        Named places would not, as each library has its own order.  With one
        node no page can be far away, so placing is left to the kernel."""
        if not self.is_numa or threads > len(self.cpus):
            return {}
        places = ",".join(f"{{{cpu.cpu}}}" for cpu in self.chosen(threads))
        return {"OMP_PLACES": places, "OMP_PROC_BIND": "close"}

    def cache_within_reach(self, threads: int) -> int:
        """The most bytes of last-level cache that THREADS can fill."""
        if self.binding(threads):
            caches = len({cpu.ll_cache for cpu in self.chosen(threads)})
        else:
            caches = min(threads, self.count("ll_cache"))
        return caches * self.cache_bytes
