"""Other releases in the races: the newest peers, and our library on another
base."""

from __future__ import annotations

import dataclasses
import shutil
from pathlib import Path

from toolchain import library, locate, releases
from toolchain.settings import Settings

from . import schedules, synchronisation, tasking
from .race import (Contender, Library, Options, RaceError, duration, heading,
                   race, target)

NEWEST_LIBOMP = 22
# Where the distributions put a libomp of that release.
LIBOMP_FOLDERS = (f"/usr/lib/llvm-{NEWEST_LIBOMP}/lib",
                  f"/usr/lib64/llvm{NEWEST_LIBOMP}/lib64")
# The time of one library over its own in another run is within this.
NOISE = 1.05


def library_in(folder: Path, name: str) -> Library:
    """The OpenMP library in FOLDER, which is to race as NAME."""
    # It gets a folder of its own, as its neighbours might replace others.
    own = Path("bench", "peers", name).absolute()
    for kind, found, sonames in (
            ("libomp", "libomp.so*", ("libomp.so", "libomp.so.5")),
            ("stock", "libgomp.so.1", ("libgomp.so.1",))):
        for path in folder.glob(found):
            shutil.rmtree(own, ignore_errors=True)
            own.mkdir(parents=True)
            for soname in sonames:
                (own / soname).symlink_to(path.resolve())
            return Library(kind, own)
    raise RaceError(f"{folder} has neither libgomp.so.1 nor libomp.so")


def newest_libgomp() -> Path | None:
    """The folder of the newest stock libgomp, if it is not the system's and
    its source is at hand."""
    settings, newest = Settings.load(Path.cwd()), releases.SUPPORTED[-1]
    if releases.of_compiler("gcc") == newest:
        return None
    if releases.of_tree(Path("src")) == newest:
        return library.build_stock(settings, Path.cwd())
    for tarball in locate.at_hand(newest)[-1:]:
        folder = Path("bench", f"libgomp-{newest}").absolute()
        folder.mkdir(exist_ok=True)
        return library.build_stock(
            dataclasses.replace(settings, gcc_source=str(tarball)), folder)
    return None


def peers(named: list[tuple[str, Path]]) -> dict[str, Library]:
    """The newest peers that can be had, and those that the user has NAMED."""
    folders = dict(named)
    gomp, omp = (f"libgomp-{releases.SUPPORTED[-1]}",
                 f"libomp-{NEWEST_LIBOMP}")
    for name, find in ((gomp, newest_libgomp), (omp, lambda: next(
            (Path(folder) for folder in LIBOMP_FOLDERS
             if Path(folder, "libomp.so").exists()), None))):
        folder = folders.get(name) or find()
        if folder:
            folders[name] = folder
        else:
            print(f"{name} is left out, unless it is the system's; to race "
                  f"it, add --peer {name}=FOLDER")
    return {name: library_in(folder, name) for name, folder in folders.items()}


def race_bases(options: Options) -> None:
    assert options.twin
    heading("Our library here, over ours in the other build")
    cases = [*(Contender("ours", "sync", [case])
               for case in synchronisation.TARGETS),
             *(Contender("ours", program, [case])
               for program, case, _ in tasking.TARGETS),
             *(schedules.ours(shape, "hierarchical")
               for shape in schedules.SHAPES)]
    for here in (case for case in cases if options.only in case.arguments[0]):
        results = race(options,
                       {"here": here, "other": options.twin.running(here)})
        target(here.arguments[0], results.ratio("here", "other"), NOISE,
               f"here {duration(results.median('here'))}")
