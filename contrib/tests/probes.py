"""Build the C programs that the tests run."""

import json
import re
import subprocess
from pathlib import Path

from common import BUILD, RUNTIME

SOURCES = Path(__file__).with_name("topology")
SYNC_SOURCES = Path(__file__).with_name("sync")
SCHEDULE_SOURCES = Path(__file__).with_name("schedule")
OBJECTS = BUILD / "runtime-obj"
TREE = BUILD / "src" / "libgomp"


def run_compiler(source, folder, *flags):
    """Return the program that FLAGS make of SOURCE in FOLDER."""
    program = folder / source.stem
    compiler = json.loads((BUILD / "config.json").read_text())["cc"].split()
    subprocess.run([*compiler, "-O1", "-g", "-Wall", "-Werror", "-pthread",
                    source, "-o", program, *flags], check=True)
    return program


def with_library(source, folder, *flags):
    """Return SOURCE as a program that uses the drop-in library."""
    return run_compiler(source, folder, "-fopenmp", f"-I{RUNTIME}/include",
                        f"-L{RUNTIME}", f"-Wl,-rpath,{RUNTIME}", *flags)


def with_internals(source, folder, *flags, rebuild=()):
    """Return SOURCE as a program that holds the library's objects, and so may
    use its hidden functions.  The sources in REBUILD get FLAGS too."""
    config = re.search(r"^config_path =(.*)",
                       (OBJECTS / "Makefile").read_text(), re.M)[1].split()
    includes = [OBJECTS, *(TREE / "config" / name for name in config), TREE,
                TREE.parent / "include"]
    linked = re.findall(r"\S+\.lo\b", subprocess.run(
        ["make", "-s", "--eval", "objects: ; @echo $(libgomp_la_OBJECTS)",
         "objects"], cwd=OBJECTS, check=True, capture_output=True,
        text=True).stdout)
    parts = [TREE / path.with_suffix(".c")
             if str(path.with_suffix(".c")) in rebuild
             else OBJECTS / path.parent / ".libs" / f"{path.stem}.o"
             for path in map(Path, linked)]
    return run_compiler(source, folder, *(f"-I{path}" for path in includes),
                        "-DUSING_INITIAL_EXEC_TLS", *flags, *parts, "-ldl")
