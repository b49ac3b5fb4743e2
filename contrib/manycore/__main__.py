"""Run a dynamically linked x86-64 program on a simulated machine.  Its clocks
show virtual time."""

import argparse
import os
import shutil
import signal
import struct
import sys
from pathlib import Path

from toolchain.settings import BuildError

from . import machines, simulation

# As in simulator/simulator.h, to stand apart from the program's own statuses.
EXIT_TROUBLE = 125
# Larger than the share of any core in a last-level cache.
MAX_CACHE_KIB = 1 << 20
# Of an ELF file: the magic number with its class and byte order, the machine,
# and the offset, size and number of its segments' headers.
ELF_HEADER = struct.Struct("<6s12xH12xQ14xHH")
ELF_X86_64 = (b"\x7fELF\2\1", 62)
PT_INTERP = (3).to_bytes(4, "little")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="contrib/manycore/run", description=__doc__,
        usage="%(prog)s [OPTION]... MACHINE PROGRAM [ARGUMENT]...",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog=f"MACHINE is {machines.FORM}, with a line's\ntransfer times in "
        "ns, or one of these:\n" + "".join(
            f"\n  {name:13}{text}" for name, text in machines.NAMED.items()))
    parser.add_argument("--library", type=Path, metavar="DIR",
                        help="take libraries from DIR first, as for the "
                        "drop-in library in a build's runtime/")
    parser.add_argument("--memory", type=int, metavar="KIB",
                        help="give each core a cache of only KIB, each page a "
                        "node, and memory a latency")
    parser.add_argument("--line-bytes", type=int, choices=(64, 128),
                        default=64, help="the size of a cache line")
    parser.add_argument("--seed", type=int, default=0, metavar="N",
                        help="stall threads at random, in the same way for "
                        "the same N; 0 stalls none")
    parser.add_argument("machine", metavar="MACHINE", help=argparse.SUPPRESS)
    parser.add_argument("command", nargs=argparse.REMAINDER,
                        help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if not arguments.command:
        parser.error("no program is given")
    if arguments.command[0].startswith("-"):
        parser.error("options go before the machine")
    if arguments.memory is not None and not (
            1 <= arguments.memory <= MAX_CACHE_KIB):
        parser.error(f"--memory must be from 1 to {MAX_CACHE_KIB}")
    if not 0 <= arguments.seed < 1 << 64:
        parser.error("--seed must be from 0 to 2^64 - 1")
    if arguments.library and not arguments.library.is_dir():
        parser.error(f"{arguments.library} is not a folder")
    if arguments.library and not any(arguments.library.glob("*.so*")):
        parser.error(f"{arguments.library} has no shared library")
    return arguments


def is_dynamic_x86_64(path: str) -> bool:
    """Whether the file at PATH is a program that names a dynamic loader."""
    with open(path, "rb") as file:
        magic, machine, offset, size, count = ELF_HEADER.unpack(
            file.read(ELF_HEADER.size).ljust(ELF_HEADER.size))
        if (magic, machine) != ELF_X86_64:
            return False
        file.seek(offset)
        return any(file.read(size).startswith(PT_INTERP) for _ in range(count))


def find_program(name: str) -> str:
    """The path of the program that a shell would run for NAME."""
    path = shutil.which(name)
    if path is None:
        raise BuildError(f"{name}: no such program")
    if not is_dynamic_x86_64(path):
        raise BuildError(f"{path} is not a dynamically linked x86-64 program")
    return path


def main() -> int:
    arguments = parse_arguments()
    try:
        model = machines.parse(arguments.machine)._replace(
            line_bytes=arguments.line_bytes, cache_kib=arguments.memory or 0)
        # A host that cannot simulate is the first thing to report.
        simulation.simulator()
        name, *rest = arguments.command
        command = simulation.command(model, [find_program(name), *rest],
                                     arguments.library, arguments.seed)
        # Python ignores this signal, and the program would inherit that.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        os.execve(command[0], ["manycore", *command[1:]],
                  simulation.VARIABLES | dict(os.environ))
    except (BuildError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return EXIT_TROUBLE


sys.exit(main())
