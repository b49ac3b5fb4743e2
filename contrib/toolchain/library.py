"""Build libgomp, for the toolchain or as a drop-in, in the build folder."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from . import compiler, overlay, prerequisites, source, stage
from .settings import Settings, jobs

# What libgomp's build and the OpenMP tests need of GCC's tree, beside the
# files at its top.
TREE_PARTS = ("config", "include", "libgomp", "gcc/BASE-VER",
              "gcc/testsuite/lib", "gcc/testsuite/config",
              *(f"gcc/testsuite/{suite}/{kind}" for kind in ("gomp", "goacc")
                for suite in ("c-c++-common", "gcc.dg", "g++.dg",
                              "gfortran.dg")))


def output(*command: str | Path) -> str:
    """The line that COMMAND prints."""
    return subprocess.run(command, check=True, capture_output=True,
                          text=True).stdout.strip()


def prepare_tree(settings: Settings, build: Path) -> Path:
    """Bring BUILD's patched copy of the library's source up to date."""
    upstream = source.upstream(settings.gcc_source)
    tree = build / "src"
    key = source.digest([upstream.name, *TREE_PARTS])
    if not stage.stamped(tree, key):
        with stage.whole(tree) as partial:
            top = [path.name for path in upstream.iterdir() if path.is_file()]
            subprocess.run(["cp", "-a", "--parents", *top, *TREE_PARTS,
                            partial], cwd=upstream, check=True)
            stage.stamp(partial, key)
    overlay.apply(upstream, tree, overlay.series("libgomp"),
                  overlay.own_files("libgomp") + overlay.own_files("gcc"),
                  link=True)
    return tree


def make_library(title: str, tree: Path, objects: Path, options: list[str],
                 identity: str) -> None:
    """Configure TREE's libgomp in OBJECTS with OPTIONS, and make it.  Start
    afresh if these, or the IDENTITY of the compiler, have changed."""
    key = source.digest([(tree / ".stamp").read_text(), identity, *options])
    log = objects.with_name(objects.name + ".log")
    if not stage.stamped(objects, key):
        shutil.rmtree(objects, ignore_errors=True)
        objects.mkdir(parents=True)
        log.unlink(missing_ok=True)
        stage.run(f"Configuring {title}",
                  [tree / "libgomp" / "configure", "--disable-multilib",
                   "MAKEINFO=true", *options], objects, log)
        stage.stamp(objects, key)

    compiler.drop_unfinished_objects(objects)
    stage.run(f"Building {title}", ["make", f"-j{jobs()}"], objects, log)


def build_runtime(settings: Settings, build: Path) -> Path:
    """Build the drop-in library with the system's compiler."""
    prerequisites.require(prerequisites.for_runtime(settings))
    tree = prepare_tree(settings, build)
    objects = build / "runtime-obj"
    # Configure takes the Fortran compiler only by its whole path.
    fortran, *flags = settings.fc.split()
    fortran = " ".join([shutil.which(fortran) or fortran, *flags])
    make_library("the drop-in library", tree, objects,
                 [f"CC={settings.cc}", f"CFLAGS={settings.cflags}",
                  f"GFORTRAN={fortran}", "--disable-static"], "")

    runtime = build / "runtime"
    overlay.write_if_changed(runtime / "libgomp.so.1",
                             (objects / ".libs/libgomp.so.1").read_bytes())
    (runtime / "libgomp.so.1").chmod(0o755)
    if not (runtime / "libgomp.so").is_symlink():
        (runtime / "libgomp.so").symlink_to("libgomp.so.1")
    for built in objects.glob("bin/gomp-*"):
        tool = runtime / "bin" / built.name
        overlay.write_if_changed(tool, built.read_bytes())
        tool.chmod(0o755)
    # This header is for compilers that do not know the clause.
    header = re.sub(rb"(?m)^#define GOMP_HIERARCHICAL_SCHEDULE .*\n", b"",
                    (objects / "omp.h").read_bytes())
    overlay.write_if_changed(runtime / "include" / "omp.h", header)
    for path in (objects / "omp_lib.mod", objects / "omp_lib_kinds.mod",
                 objects / "omp_lib.h", tree / "libgomp" / "omp_lib_numa.inc"):
        overlay.write_if_changed(runtime / "include" / path.name,
                                 path.read_bytes())
    return runtime


def triplet(toolchain: Path) -> str:
    """The name of the machine that TOOLCHAIN compiles for."""
    return output(toolchain / "bin" / "gcc", "-dumpmachine")


def library_folder(toolchain: Path) -> Path:
    """Where TOOLCHAIN keeps its shared libraries."""
    return Path(os.path.normpath(toolchain / "lib" / output(
        toolchain / "bin" / "gcc", "-print-multi-os-directory")))


def link_relatively(link: Path, target: Path) -> None:
    """Make LINK lead to TARGET, wherever their tree is moved."""
    link.parent.mkdir(exist_ok=True)
    if not link.is_symlink():
        link.symlink_to(os.path.relpath(target.resolve(),
                                        link.parent.resolve()))


def build_toolchain(settings: Settings, build: Path) -> Path:
    """Put the compiler and our libgomp together in BUILD, as installed."""
    tree = prepare_tree(settings, build)
    cached = compiler.build(settings)
    toolchain = build / "toolchain"
    if not stage.stamped(toolchain, cached.name):
        with stage.whole(toolchain) as partial:
            stage.clone(cached, partial)
            stage.stamp(partial, cached.name)

    target = triplet(toolchain)
    objects = build / target / "libgomp"
    tools = toolchain / "bin"
    fortran = tools / "gfortran" if "fortran" in settings.languages else "no"
    libraries = library_folder(toolchain)
    make_library("libgomp", tree, objects,
                 [f"--prefix={toolchain}", f"--build={target}",
                  f"--host={target}", f"--target={target}",
                  f"CC={tools / 'gcc'}", f"CFLAGS={settings.cflags}",
                  f"GFORTRAN={fortran}"], cached.name)
    stage.run("Adding libgomp to the toolchain", ["make", "install"], objects,
              objects.with_name("libgomp.log"))
    (libraries / "libgomp.la").unlink()

    # libgomp.spec gives programs this link as their run path, because a spec
    # can ask where a file is but not for the folder of one.
    private = Path(output(tools / "gcc", "-print-libgcc-file-name")).parent
    link_relatively(private / "gomp-libraries", libraries)
    # A folder for LD_LIBRARY_PATH that replaces no other library.
    link_relatively(toolchain / "lib" / "gomp" / "libgomp.so.1",
                    libraries / "libgomp.so.1")
    return toolchain


def clean(build: Path) -> None:
    """Remove what was made in BUILD.  The cache stays."""
    made = [stamp.parent for stamp in build.glob("*/.stamp")]
    made += [stamp.parents[1] for stamp in build.glob("*/libgomp/.stamp")]
    for folder in (*made, *(build / name for name in (
            "runtime", "bench", "gcc/testsuite"))):
        shutil.rmtree(folder, ignore_errors=True)
    for name in ("runtime-obj.log", "contrib-tests.log"):
        (build / name).unlink(missing_ok=True)
