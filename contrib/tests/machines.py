"""Make up machines from a seed, as folders for GOMP_SYSFS_ROOT."""

import random
from collections import defaultdict


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{text}\n")


def as_list(numbers):
    """NUMBERS as sysfs lists them."""
    runs = []
    for number in sorted(numbers):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return ",".join(f"{a}" if a == b else f"{a}-{b}" for a, b in runs)


def as_mask(numbers):
    """NUMBERS as a mask of sysfs."""
    mask = sum(1 << number for number in numbers)
    return ",".join(f"{mask >> shift & 0xffffffff:08x}" for shift
                    in reversed(range(0, mask.bit_length() + 1, 32)))


def write_machine(root, nodes, cpus):
    """Describe under ROOT a machine with NODES of CPUS each, and no more."""
    system = root / "sys/devices/system"
    write(system / "cpu/online", f"0-{nodes * cpus - 1}")
    for node in range(nodes):
        write(system / f"node/node{node}/cpulist",
              f"{node * cpus}-{(node + 1) * cpus - 1}")


def number_cpus(rng, paths):
    """Map CPU numbers to PATHS, in one of the orders that firmware uses or in
    none, with gaps and offline CPUs."""
    order = rng.choice(["compact", "round-robin", "siblings-last", "shuffled"])
    if order == "round-robin":
        paths.sort(key=lambda path: path[::-1])
    elif order == "siblings-last":
        paths.sort(key=lambda path: path[-1])
    elif order == "shuffled":
        rng.shuffle(paths)
    gap_at, gap = rng.randrange(len(paths)) + 1, rng.choice([0, 0, 7, 1100])
    offline = rng.choice([0, 0.1])
    return {index + gap * (index >= gap_at): path
            for index, path in enumerate(paths)
            if index == 0 or rng.random() >= offline}


def write_nodes(rng, folder, nodes):
    """Describe NODES, a list of lists of CPUs, and perhaps one without any."""
    nodes = nodes + [[]] * rng.randrange(2)
    numbers = sorted(rng.sample(range(4 * len(nodes)), len(nodes)))
    with_memory = [n for n in numbers if n == numbers[0] or rng.random() < 0.8]
    write(folder / "online", as_list(numbers))
    write(folder / "has_memory", as_list(with_memory))
    for number, cpus in zip(numbers, nodes):
        node = folder / f"node{number}"
        write(node / "cpulist", as_list(cpus))
        write(node / "cpumap", as_mask(cpus))
        write(node / "meminfo", f"Node {number} MemTotal: "
              f"{1048576 * (number in with_memory)} kB")
        write(node / "distance", " ".join(
            "10" if other == number else str(20 + (other + number) % 3)
            for other in numbers))


def generate(root, seed, shape=None):
    """Write the machine for SEED under ROOT.  SHAPE gives the sockets, and how
    many parts, pieces, cores and threads each level has below them.  Nodes and
    caches are each sockets, parts or pieces, so either may hold the other."""
    rng = random.Random(seed)
    paths = [()]
    for count in shape or [rng.randint(1, most) for most in (4, 2, 2, 4, 4)]:
        paths = [(*path, index) for path in paths for index in range(count)]
    cpus = number_cpus(rng, paths)
    node_depth, cache_depth = rng.randint(0, 3), rng.randint(1, 3)
    sharing = defaultdict(list)
    for number, path in cpus.items():
        for depth in range(5):
            sharing[path[:depth]].append(number)
    forms = {key: (as_list(members), as_mask(members))
             for key, members in sharing.items()}

    system = root / "sys/devices/system"
    (root / "proc").mkdir(parents=True)
    write(system / "cpu/online", as_list(cpus))
    with_lists = rng.random() < 0.7
    cores = {core: index for index, core in enumerate(sharing)}
    for number, path in cpus.items():
        cpu = system / f"cpu/cpu{number}"
        write(cpu / "topology/physical_package_id", path[0])
        write(cpu / "topology/core_id", cores[path[:4]])
        write(cpu / "cache/index0/level", 3)
        write(cpu / "cache/index0/type", "Unified")
        write(cpu / "cache/index0/size", "1024K")
        for mask, listing, depth in (
                ("topology/thread_siblings", "thread_siblings_list", 4),
                ("topology/core_siblings", "core_siblings_list", 1),
                ("cache/index0/shared_cpu_map", "shared_cpu_list",
                 cache_depth)):
            write(cpu / mask, forms[path[:depth]][1])
            if with_lists:
                write((cpu / mask).with_name(listing), forms[path[:depth]][0])
    write_nodes(rng, system / "node", [members for key, members
                                       in sharing.items()
                                       if len(key) == node_depth])
