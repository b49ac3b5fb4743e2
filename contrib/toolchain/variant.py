"""Link programs with the library's code, instrumented or with a planted fault.

The drop-in library must have been built.  Nothing here changes it."""

from __future__ import annotations

import concurrent.futures
import json
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from . import source, stage
from .settings import BuildError, jobs

INSTRUMENT = ("-fsanitize=thread", "-Wno-tsan")


class Fault(NamedTuple):
    """In the file at PATH, OLD becomes NEW.  USERS are the sources that must
    be compiled again."""

    path: str
    old: str
    new: str
    users: Sequence[str]


def run(*command: str | Path, folder: Path | None = None) -> str:
    """What COMMAND prints when it is run in FOLDER."""
    result = subprocess.run(command, cwd=folder, capture_output=True,
                            text=True, env=stage.environment())
    if result.returncode != 0:
        raise BuildError(f"{command[0]} failed:\n{result.stderr}")
    return result.stdout


class Variant:
    """The library in BUILD.  If INSTRUMENTED, each of its accesses to memory
    calls ThreadSanitizer's interface."""

    def __init__(self, build: Path, instrumented: bool) -> None:
        self.build = build
        self.tree = build / "src" / "libgomp"
        self.configured = build / "runtime-obj"
        self.cc = json.loads((build / "config.json").read_text())["cc"].split()
        self.flags = ["-O1", "-g", "-pthread",
                      *(INSTRUMENT if instrumented else ())]
        names = [Path(name) for name in self.setting("libgomp_la_OBJECTS")]
        self.folders = [Path("config", name)
                        for name in self.setting("config_path")] + [Path()]
        # OpenACC's Fortran routines are left out.
        self.objects = {
            path: self.configured / name.parent / ".libs" / f"{name.stem}.o"
            for name in names if (path := self.find_source(name))}
        if instrumented:
            self.instrument()

    def setting(self, name: str) -> list[str]:
        """The words of the variable NAME in the library's makefile."""
        return run("make", "-s", "--no-print-directory", "--eval",
                   f"setting: ; @echo $({name})", "setting",
                   folder=self.configured).split()

    def find_source(self, name: Path) -> Path | None:
        """The C file, within the tree, from which the object NAME is made."""
        paths = (folder / name.with_suffix(".c") for folder in self.folders)
        return next((path for path in paths if (self.tree / path).exists()),
                    None)

    def includes(self, tree: Path) -> list[str]:
        """The flags that find the library's own headers in TREE."""
        folders = [self.configured, *(tree / name for name in self.folders),
                   self.tree.parent / "include"]
        return ["-DUSING_INITIAL_EXEC_TLS", "-ftls-model=initial-exec",
                *(f"-I{folder}" for folder in folders)]

    def compile(self, tree: Path, path: Path, target: Path) -> Path:
        """Make TARGET of the source at PATH in TREE."""
        run(*self.cc, *self.flags, *self.includes(tree), "-c", tree / path,
            "-o", target)
        return target

    def instrument(self) -> None:
        """Use instrumented objects, making those that are out of date."""
        folder = self.build / "instrumented"

        def update(path: Path) -> Path:
            # The ordinary object changes whenever any of its inputs does.
            key = source.digest([self.objects[path], *self.flags])
            target = folder / f"{'-'.join(path.parts)}-{key}.o"
            if not target.exists():
                self.compile(self.tree, path,
                             target.with_suffix(".new")).rename(target)
            return target

        with stage.locked(folder):
            folder.mkdir(exist_ok=True)
            stage.stamp(folder, "")
            with concurrent.futures.ThreadPoolExecutor(jobs()) as pool:
                made = list(pool.map(update, self.objects))
            for stale in set(folder.glob("*.o")) - set(made):
                stale.unlink()
        self.objects = dict(zip(self.objects, made))

    def plant(self, fault: Fault, scratch: Path) -> dict[Path, Path]:
        """The objects that FAULT changes, made from a copy in SCRATCH."""
        tree = scratch / "faulty"
        shutil.copytree(self.tree, tree, dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns("testsuite"))
        pattern = r"\s+".join(map(re.escape, fault.old.split()))
        text, count = re.subn(pattern, lambda _: fault.new,
                              (tree / fault.path).read_text())
        if count != 1:
            raise BuildError(f"{fault.path} has '{fault.old}' {count} times")
        (tree / fault.path).write_text(text)
        return {path: self.compile(tree, path, tree / path.with_suffix(".o"))
                for path in map(Path, fault.users)}

    def link(self, program: Path, scratch: Path, *inputs: str | Path,
             fault: Fault | None = None) -> Path:
        """Make an executable in SCRATCH of the OpenMP source PROGRAM, the
        library with FAULT, and the linker's further INPUTS."""
        objects = self.objects | (self.plant(fault, scratch) if fault else {})
        target = scratch / program.stem
        run(*self.cc, *self.flags, "-fopenmp",
            f"-I{self.build / 'runtime' / 'include'}", "-c", program,
            "-o", target.with_suffix(".o"))
        run(*self.cc, "-pthread", target.with_suffix(".o"), *objects.values(),
            *inputs, "-ldl", "-lm", "-o", target)
        return target
