"""Boot Linux in QEMU with several NUMA nodes, and run shell scripts there.

    guest = Guest(scratch)
    guest.add_library(runtime / "libgomp.so.1")
    guest.add_program(program)
    results = guest.run({"name": "OMP_PROC_BIND=close program"})

The scripts run as root, one after another in one boot, with BusyBox's commands
and with cgroup2 at /sys/fs/cgroup.  The guest has no network and no disk.
"""

from __future__ import annotations

import os
import platform
import re
import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from toolchain import stage
from toolchain.settings import BuildError, cache

KERNEL_PACKAGE = "linux-image-cloud-amd64"
NODE_MEGABYTES = 256
TIME_LIMIT = 900


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


def output(*command: str | Path, folder: Path | None = None,
           feed: bytes = b"") -> bytes:
    """What COMMAND prints when it is run in FOLDER with the input FEED."""
    result = subprocess.run(command, cwd=folder, input=feed,
                            capture_output=True, timeout=TIME_LIMIT,
                            env=os.environ | {"LC_ALL": "C"})
    if result.returncode != 0:
        raise BuildError(f"{command[0]} failed:\n"
                         + result.stderr.decode(errors="replace"))
    return result.stdout


def download_kernel(image: Path) -> None:
    """Make IMAGE Debian's cloud kernel, without installing its package."""
    depends = output("apt-cache", "depends", KERNEL_PACKAGE).decode()
    package = re.search(r"Depends: (linux-image-\S+)", depends)
    if not package:
        raise BuildError(f"apt does not know {KERNEL_PACKAGE}.  Run 'apt-get "
                         "update', or name a kernel with NUMA_GCC_KERNEL.")
    with tempfile.TemporaryDirectory(dir=image.parent) as name:
        scratch = Path(name)
        output("apt-get", "download", package[1], folder=scratch)
        output("dpkg-deb", "-x", next(scratch.glob("*.deb")), scratch)
        next(scratch.glob("boot/vmlinuz-*")).rename(image)


def kernel() -> Path:
    """The kernel that NUMA_GCC_KERNEL names, or else the cached one."""
    if chosen := os.environ.get("NUMA_GCC_KERNEL"):
        return Path(chosen)
    image = cache() / "guest-kernel"
    with stage.locked(image):
        if not image.exists():
            download_kernel(image)
    return image


class Guest:
    """A machine of NODES nodes with CORES CPUs each.  CPU N is on node N mod
    NODES, and is a socket of its own, as QEMU numbers a socket's CPUs in a
    row.  Nodes whose numbers are further apart are more distant."""

    def __init__(self, scratch: Path, nodes: int = 4, cores: int = 2) -> None:
        if platform.machine() != "x86_64":
            raise BuildError("the guest runs this machine's programs, so it "
                             "needs an x86-64 host")
        self.scratch, self.nodes, self.cores = scratch, nodes, cores
        self.root = scratch / "root"
        for folder in ("proc", "sys", "dev", "tmp", "jobs", "results"):
            (self.root / folder).mkdir(parents=True)
        self.add_file(Path(__file__).with_name("init"), "/init")
        self.add_program(Path(shutil.which("busybox") or "busybox"), "/bin")

    def add_file(self, source: Path, name: str) -> None:
        """Give the guest a copy of SOURCE with the absolute NAME."""
        target = self.root / name.lstrip("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, target)

    def add_program(self, program: Path, folder: str = "/opt/bin") -> None:
        """Put PROGRAM in FOLDER, and the libraries that it needs where they
        are here.  libgomp is left for add_library to choose."""
        self.add_file(program, f"{folder}/{program.name}")
        needs = subprocess.run(["ldd", program], capture_output=True,
                               text=True).stdout
        for name in re.findall(r"(/\S+) \(0x", needs):
            if "libgomp" not in Path(name).name:
                self.add_file(Path(name), name)

    def add_library(self, library: Path) -> None:
        """Put LIBRARY where the guest's programs look first."""
        self.add_program(library, "/opt/lib")

    def machine_options(self) -> list[str]:
        """QEMU's options for the CPUs, the memory and the nodes."""
        cpus = self.nodes * self.cores
        options = ["-m", f"{self.nodes * NODE_MEGABYTES}M",
                   "-smp", f"{cpus},sockets={cpus},cores=1,threads=1"]
        for node in range(self.nodes):
            members = "".join(f",cpus={cpu}"
                              for cpu in range(node, cpus, self.nodes))
            options += ["-object", f"memory-backend-ram,id=m{node},"
                        f"size={NODE_MEGABYTES}M",
                        "-numa", f"node,nodeid={node},memdev=m{node}{members}"]
            for other in range(node):
                options += ["-numa", f"dist,src={other},dst={node},"
                            f"val={16 + 4 * (node - other)}"]
        return options

    def run(self, scripts: Mapping[str, str]) -> dict[str, Result]:
        """Boot, and return the result of each of the named SCRIPTS."""
        jobs = {f"{number:04}": name for number, name in enumerate(scripts)}
        for job, name in jobs.items():
            (self.root / "jobs" / job).write_text(scripts[name] + "\n")
        initrd, console, results = (self.scratch / name for name in (
            "initrd", "console", "results.tar.gz"))
        initrd.write_bytes(output(
            "cpio", "-o0", "-H", "newc", "-R", "0:0", folder=self.root,
            feed=output("find", ".", "-print0", folder=self.root)))

        # With a host thread for each CPU, QEMU can go on running the
        # breakpoint with which the kernel patches its code, and never end.
        output("qemu-system-x86_64", "-accel", "tcg,thread=single",
               "-nodefaults", "-display", "none", "-no-reboot",
               *self.machine_options(),
               "-kernel", kernel(), "-initrd", initrd, "-append",
               "console=ttyS0 quiet panic=-1 numa_balancing=disable "
               "transparent_hugepage=never",
               "-serial", f"file:{console}", "-serial", f"file:{results}")
        try:
            with tarfile.open(results) as archive:
                texts = {Path(member.name).name:
                         file.read().decode(errors="replace")
                         for member in archive
                         if (file := archive.extractfile(member))}
        except (tarfile.TarError, EOFError) as error:
            raise BuildError("the guest gave no results.  Its console said:\n"
                             + console.read_text(errors="replace")) from error
        return {name: Result(int(texts[f"{job}.status"]), texts[f"{job}.out"],
                             texts[f"{job}.err"])
                for job, name in jobs.items()}
