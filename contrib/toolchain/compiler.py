"""Build the compiler, with every library but libgomp, in the cache.

The result is keyed by the source, the options and our changes to the compiler.
The folder in which it is built is keyed without our changes, so that editing
a patch rebuilds only what depends on it."""

import os
import platform
import shutil
from collections.abc import Callable
from pathlib import Path

from . import in_tree, overlay, prerequisites, releases, source, stage
from .settings import PIN, Settings, cache, jobs

COMPILER = PIN["compiler"]
# The object files that each stage leaves on x86-64 with all three languages,
# counted with find.  They only scale the percentage shown.
COMPILER_OBJECTS = 1000
LIBRARY_OBJECTS = 2750


def percentage(folder: Path, expected: int,
               already: int = 0) -> Callable[[], str]:
    """A progress report for a stage that adds EXPECTED object files to the
    ALREADY in FOLDER."""
    def report() -> str:
        made = sum(name.endswith(".o")
                   for _, _, names in os.walk(folder) for name in names)
        return f"about {max(0, min(99, 100 * (made - already) // expected))}%"
    return report


def drop_unfinished_objects(folder: Path) -> None:
    """Remove the empty files that a killed assembler left in FOLDER, which
    make would take for finished."""
    for path in folder.rglob("*.o"):
        if path.is_file() and path.stat().st_size == 0:
            path.unlink()


def install(objects: Path, result: Path, log: Path) -> None:
    """Install the build in OBJECTS as RESULT, less upstream's libgomp."""
    with stage.whole(result) as partial:
        root = partial / ".root"
        stage.run("[4/4] Storing the compiler in the cache",
                  ["make", "install-strip", f"DESTDIR={root}"], objects, log)
        for entry in Path(f"{root}{COMPILER['prefix']}").iterdir():
            entry.rename(partial / entry.name)
        shutil.rmtree(root)
        # Libtool's archives hold absolute paths, which moving would break.
        for path in [*partial.rglob("libgomp*"), *partial.rglob("*.la")]:
            path.unlink(missing_ok=True)


def build(settings: Settings) -> Path:
    """The installed compiler for SETTINGS, built now unless it is cached."""
    upstream = source.upstream(settings.gcc_source)
    patches = overlay.series("gcc", releases.of_tree(upstream))
    files = [path for path in overlay.own_files("gcc")
             if "testsuite" not in path.parts[-4:]]
    zlib = "--with-system-zlib" if prerequisites.has_zlib(settings) else ""
    options = [f"--prefix={COMPILER['prefix']}",
               f"--enable-languages={','.join(settings.languages)}",
               *COMPILER["options"].format(zlib=zlib).split(),
               f"CC={settings.cc}", f"CXX={settings.cxx}",
               *(f"{name}={COMPILER['flags']}" for name in (
                   "CFLAGS", "CXXFLAGS", "CFLAGS_FOR_TARGET",
                   "CXXFLAGS_FOR_TARGET"))]
    key = source.digest([upstream.name, platform.machine(), *options])
    work = cache() / f"work-{key}"
    result = cache() / f"compiler-{source.digest([key, *patches, *files])}"

    with stage.locked(work):
        if result.exists():
            return result
        prerequisites.require(prerequisites.for_compiler(settings)
                              + prerequisites.for_generated_files(upstream))
        source.require_manuals_or_patch(upstream)
        tree, objects, log = work / "src", work / "obj", work / "build.log"
        objects.mkdir(parents=True, exist_ok=True)
        print(f"Building the compiler, once.  The log is {log}", flush=True)
        if not tree.exists():
            with stage.whole(tree) as partial:
                stage.clone(upstream, partial)
        overlay.apply(upstream, tree, patches, files, link=False)

        if not stage.stamped(objects, key):
            if prerequisites.lack(prerequisites.for_arithmetic(settings)):
                in_tree.add(tree, settings.mirrors)
            stage.run("[1/4] Configuring GCC", [tree / "configure", *options],
                      objects, log)
            stage.stamp(objects, key)
        drop_unfinished_objects(objects)
        make = ["make", f"-j{jobs()}", "MAKEINFO=true"]
        stage.run("[2/4] Building the compiler", [*make, "all-gcc"], objects,
                  log, percentage(objects, COMPILER_OBJECTS))
        stage.run("[3/4] Building the language libraries", make, objects, log,
                  percentage(objects, LIBRARY_OBJECTS, COMPILER_OBJECTS))
        install(objects, result, log)
    return result
