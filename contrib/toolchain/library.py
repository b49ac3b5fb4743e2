"""Build libgomp, for the toolchain or as a drop-in, in the build folder."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from . import (compiler, driver, layout, overlay, prerequisites, releases,
               source, stage)
from .settings import Settings, jobs

# What libgomp's build and the OpenMP tests need of GCC's tree, beside the
# files at its top.
TREE_PARTS = ("config", "include", "libgomp", "gcc/BASE-VER",
              "gcc/testsuite/lib", "gcc/testsuite/config",
              "gcc/testsuite/gfortran.fortran-torture/execute",
              *(f"gcc/testsuite/{suite}/{kind}" for kind in ("gomp", "goacc")
                for suite in ("c-c++-common", "gcc.dg", "g++.dg",
                              "gfortran.dg")))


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
    overlay.apply(upstream, tree,
                  overlay.series("libgomp", releases.of_tree(upstream)),
                  overlay.own_files("libgomp") + overlay.own_files("gcc"),
                  link=True)
    return tree


def tree_key(tree: Path) -> str:
    """What tells TREE, a build's own or the cached upstream, from another."""
    stamp = tree / ".stamp"
    return stamp.read_text() if stamp.exists() else tree.name


def make_library(title: str, tree: Path, objects: Path, options: list[str],
                 identity: str) -> None:
    """Configure TREE's libgomp in OBJECTS with OPTIONS, and make it.  Start
    afresh if these, or the IDENTITY of the compiler, have changed."""
    key = source.digest([tree_key(tree), identity, *options])
    log = objects.with_name(objects.name + ".log")
    if not stage.stamped(objects, key):
        shutil.rmtree(objects, ignore_errors=True)
        objects.mkdir(parents=True)
        log.unlink(missing_ok=True)
        stage.run(f"Configuring {title}",
                  [tree / "libgomp" / "configure", "--disable-multilib",
                   "--disable-werror", "MAKEINFO=true", *options],
                  objects, log)
        stage.stamp(objects, key)

    compiler.drop_unfinished_objects(objects)
    stage.run(f"Building {title}", ["make", f"-j{jobs()}"], objects, log)


def make_shared(title: str, settings: Settings, tree: Path,
                objects: Path) -> None:
    """Make TREE's shared library in OBJECTS, with the compilers of
    SETTINGS."""
    prerequisites.require(prerequisites.for_runtime(settings))
    # Configure takes the Fortran compiler only by its whole path.
    fortran, *flags = settings.fc.split()
    fortran = " ".join([shutil.which(fortran) or fortran, *flags])
    options = [f"CC={settings.cc}", f"CFLAGS={settings.cflags}",
               f"GFORTRAN={fortran}", "--disable-static"]
    if settings.host:
        options += [f"--build={stage.output('sh', tree / 'config.guess')}",
                    f"--host={settings.host}"]
    make_library(title, tree, objects, options, "")


def build_stock(settings: Settings, build: Path) -> Path:
    """Build the release's own library as the drop-in is built, to compare
    them.  Return its folder."""
    objects, stock = build / "stock-obj", build / "stock"
    make_shared("stock libgomp", settings,
                source.upstream(settings.gcc_source), objects)
    layout.copy(objects / ".libs/libgomp.so.1", stock / "libgomp.so.1")
    return stock


def build_runtime(settings: Settings, build: Path) -> Path:
    """Build the drop-in library with the system's compiler."""
    tree = prepare_tree(settings, build)
    objects = build / "runtime-obj"
    make_shared("the drop-in library", settings, tree, objects)

    runtime = build / "runtime"
    layout.copy(objects / ".libs/libgomp.so.1", runtime / "libgomp.so.1")
    if not (runtime / "libgomp.so").is_symlink():
        (runtime / "libgomp.so").symlink_to("libgomp.so.1")
    layout.add_tools(objects, runtime / "bin")
    layout.add_auditor(objects, runtime)
    layout.add_headers(objects, tree, runtime / "include")
    return runtime


def stage_runtime(settings: Settings, build: Path) -> Path:
    """Lay the drop-in library out in BUILD, as installed."""
    build_runtime(settings, build)
    tree, objects = build / "src", build / "runtime-obj"
    staged = build / "runtime-tree"
    with stage.whole(staged) as top:
        # These are the folders that the compiler would have.
        libraries = top / ("lib64" if sys.maxsize > 2**32 else "lib")
        private = (top / "lib" / "gcc"
                   / (settings.host
                      or stage.output("sh", tree / "config.guess"))
                   / releases.tree_version(tree))
        built = (objects / ".libs" / "libgomp.so.1").resolve()
        layout.copy(built, libraries / built.name)
        layout.link(libraries / "libgomp.so.1", libraries / built.name)
        layout.add_tools(objects, top / "bin")
        layout.add_runtime(top, libraries, private, objects, tree)
    return staged


def triplet(toolchain: Path) -> str:
    """The name of the machine that TOOLCHAIN compiles for."""
    return stage.output(toolchain / "bin" / "gcc", "-dumpmachine")


def library_folder(toolchain: Path) -> Path:
    """Where TOOLCHAIN keeps its shared libraries."""
    return Path(os.path.normpath(toolchain / "lib" / stage.output(
        toolchain / "bin" / "gcc", "-print-multi-os-directory")))


def build_toolchain(settings: Settings, build: Path) -> Path:
    """Put the compiler and our libgomp together in BUILD, as installed."""
    tree = prepare_tree(settings, build)
    cached = compiler.build(settings)
    toolchain = build / "toolchain"
    if not stage.stamped(toolchain, cached.name):
        with stage.whole(toolchain) as partial:
            stage.clone(cached, partial)
            stage.stamp(partial, cached.name)

    driver.add_specs(toolchain)
    target = triplet(toolchain)
    objects = build / target / "libgomp"
    tools = toolchain / "bin"
    fortran = tools / "gfortran" if "fortran" in settings.languages else "no"
    libraries = library_folder(toolchain)
    make_library("libgomp", tree, objects,
                 [f"--prefix={toolchain}", f"--build={target}",
                  f"--host={target}", f"--target={target}",
                  f"CC={tools / 'gcc'} {driver.NO_RUN_PATH}",
                  # Libtool keeps -fPIE for libgomp.a, as -static-pie needs.
                  f"CFLAGS={settings.cflags} -fPIE",
                  f"GFORTRAN={fortran}"], cached.name)
    stage.run("Adding libgomp to the toolchain", ["make", "install"], objects,
              objects.with_name("libgomp.log"))
    (libraries / "libgomp.la").unlink()

    layout.add_runtime(toolchain, libraries, driver.private_folder(toolchain),
                       objects, tree)
    layout.add_compiler_names(toolchain, tree)
    layout.forget_prefix(toolchain)
    return toolchain
