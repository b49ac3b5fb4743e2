"""Record the user's choices, check for what they need, and write Makefile."""

import argparse
import os
import re
import sys
from pathlib import Path

from . import locate, prerequisites, products, stage
from .settings import CHECKOUT, LANGUAGES, BuildError, Settings, cache

VARIABLES = {"CC": "cc", "CXX": "cxx", "FC": "fc", "CFLAGS": "cflags"}


def parse_languages(text: str) -> tuple[str, ...]:
    """The languages that TEXT names, with C, in a fixed order."""
    asked = {word.strip().lower() for word in text.split(",")}
    unknown = asked - {*LANGUAGES, "all", "default", "lto"}
    if unknown:
        raise BuildError(f"unknown language '{min(unknown)}' in "
                         f"--enable-languages; choose from "
                         f"{','.join(LANGUAGES)}")
    if asked & {"all", "default"}:
        return LANGUAGES
    return tuple(name for name in LANGUAGES if name in asked | {"c"})


def parse(arguments: list[str]) -> argparse.Namespace:
    """The options among ARGUMENTS."""
    parser = argparse.ArgumentParser(
        prog="configure", allow_abbrev=False,
        description="Prepare the current folder for building numa-gcc.")
    parser.add_argument("--prefix", metavar="DIR", default=Settings.prefix,
                        help="install in DIR [%(default)s]")
    parser.add_argument("--enable-languages", metavar="LIST",
                        default=",".join(LANGUAGES),
                        help="the compilers to build [%(default)s]")
    locate.add_options(parser)
    parser.add_argument("--host", metavar="TRIPLET", default="",
                        help="build only the library, for TRIPLET, with "
                        "TRIPLET-gcc")
    parser.add_argument("variables", nargs="*", metavar="NAME=VALUE",
                        help="CC, CXX and FC: the compilers to build with; "
                        "CFLAGS: the flags for libgomp")
    return parser.parse_intermixed_args(arguments)


def settings_of(options: argparse.Namespace) -> Settings:
    """The settings that OPTIONS and the environment ask for, but for GCC's
    source."""
    settings = Settings(mirrors=locate.mirrors(options))
    if options.host:
        settings = settings.for_host(options.host)
    if not options.prefix or re.search(r"""["#$`\\\n]""", options.prefix):
        raise BuildError(f"make cannot install in '{options.prefix}'; choose "
                         'a prefix without ", #, $, ` and \\')
    settings.prefix = os.path.abspath(os.path.expanduser(options.prefix))
    settings.languages = parse_languages(options.enable_languages)
    values = {name: os.environ.get(name) for name in VARIABLES}
    for word in options.variables:
        name, equals, text = word.partition("=")
        if not equals or name not in VARIABLES:
            raise BuildError(f"cannot use '{word}'; the variables are "
                             f"{', '.join(VARIABLES)}")
        values[name] = text
    for name, value in values.items():
        if value:
            setattr(settings, VARIABLES[name], value)
    return settings


def check_folders(build: Path) -> None:
    """Fail unless BUILD and the cache suit GCC's makefiles."""
    if build == CHECKOUT or any(build.is_relative_to(CHECKOUT / part)
                                for part in ("gcc", "libgomp")):
        raise BuildError("builds go in a separate folder:\n  mkdir ../build "
                         f"&& cd ../build && {CHECKOUT}/configure")
    for folder in (build, CHECKOUT, cache()):
        unsafe = re.search(r"""[\s"#$&'`\\:;]""", str(folder))
        if unsafe:
            raise BuildError(f"GCC cannot be built with {unsafe[0]!r} in the "
                             f"path {folder}; choose another folder")


def check_nothing_is_lost(build: Path) -> None:
    """Fail if BUILD is not yet ours, and has files that a build replaces."""
    record = build / "config.json"
    if record.is_file() and b'"gcc_source"' in record.read_bytes():
        return
    for path in (build / "Makefile", record, *products.in_folder(build)):
        if path.exists():
            raise BuildError(f"a build here would replace {path}; use an "
                             "empty folder")


def check_host(settings: Settings) -> None:
    """Fail unless the C compiler of SETTINGS is for their host."""
    target = stage.output(*settings.cc.split(), "-dumpmachine")
    if target.partition("-")[0] != settings.host.partition("-")[0]:
        raise BuildError(f"--host names {settings.host}, but {settings.cc} "
                         f"compiles for {target}; unset or change CC")


def warn_of_lacks(settings: Settings) -> None:
    """Warn of what only some targets need, and is missing."""
    lacks = [("make runtime", prerequisites.for_runtime(settings)),
             ("make check", prerequisites.for_tests())]
    if not settings.host:
        lacks.insert(0, ("make", prerequisites.for_compiler(settings)))
        problem = prerequisites.lack(prerequisites.for_arithmetic(settings))
        if problem:
            print("configure: note: 'make' will download GMP, MPFR and MPC "
                  f"and build them with the compiler: {problem}",
                  file=sys.stderr)
    for purpose, needs in lacks:
        problem = prerequisites.lack(needs)
        if problem:
            print(f"configure: warning: '{purpose}' will fail: {problem}",
                  file=sys.stderr)


def configure(arguments: list[str], build: Path) -> None:
    """Prepare BUILD as ARGUMENTS ask."""
    options = parse(arguments)
    settings = settings_of(options)
    check_folders(build)
    check_nothing_is_lost(build)
    prerequisites.require(prerequisites.for_library(settings))
    if settings.host:
        check_host(settings)
    gcc = f"{settings.host}-gcc" if settings.host else "gcc"
    found = locate.choose(options, gcc)
    settings.gcc_source = str(found.path)
    warn_of_lacks(settings)

    settings.save(build)
    makefile = (CHECKOUT / "Makefile.in").read_text()
    for name, value in (("srcdir", str(CHECKOUT)), ("prefix", settings.prefix),
                        ("CC", settings.cc), ("CXX", settings.cxx)):
        makefile = makefile.replace(f"@{name}@", value)
    (build / "Makefile").write_text(makefile)
    print(f"The source is GCC {found.version}, from {found.path}.")
    if settings.host:
        print(f"Configured the library for {settings.host}.  Run 'make'.")
    else:
        print(f"Configured {', '.join(settings.languages)} for "
              f"{settings.prefix}.\nRun 'make' for the toolchain, or 'make "
              "runtime' for the drop-in library alone.")
