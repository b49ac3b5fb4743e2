"""Record the user's choices, check for what they need, and write Makefile."""

import argparse
import os
import re
import sys
from pathlib import Path

from . import prerequisites, source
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


def parse(arguments: list[str]) -> Settings:
    """The settings that ARGUMENTS and the environment ask for."""
    settings = Settings()
    parser = argparse.ArgumentParser(
        prog="configure", allow_abbrev=False,
        description="Prepare the current folder for building numa-gcc.")
    parser.add_argument("--prefix", metavar="DIR", default=settings.prefix,
                        help="install in DIR [%(default)s]")
    parser.add_argument("--enable-languages", metavar="LIST",
                        default=",".join(LANGUAGES),
                        help="the compilers to build [%(default)s]")
    parser.add_argument("--with-gcc-source", metavar="PATH",
                        default=settings.gcc_source,
                        help="Debian's GCC tarball, or the folder that holds "
                        "it [%(default)s]")
    parser.add_argument("variables", nargs="*", metavar="NAME=VALUE",
                        help="CC, CXX and FC: the compilers to build with; "
                        "CFLAGS: the flags for libgomp")
    options = parser.parse_intermixed_args(arguments)

    settings.prefix = os.path.abspath(os.path.expanduser(options.prefix))
    settings.gcc_source = os.path.abspath(
        os.path.expanduser(options.with_gcc_source))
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


def configure(arguments: list[str], build: Path) -> None:
    """Prepare BUILD as ARGUMENTS ask."""
    settings = parse(arguments)
    check_folders(build)
    prerequisites.require(prerequisites.for_library(settings))
    source.check_tarball(source.find_tarball(settings.gcc_source))

    # Only one target needs each of these, so their lack is not yet fatal.
    for purpose, needs in (("make", prerequisites.for_compiler(settings)),
                           ("make runtime",
                            prerequisites.for_runtime(settings)),
                           ("make check", prerequisites.for_tests())):
        try:
            prerequisites.require(needs)
        except BuildError as error:
            print(f"configure: warning: '{purpose}' will fail: {error}",
                  file=sys.stderr)

    settings.save(build)
    makefile = (CHECKOUT / "Makefile.in").read_text()
    for name, value in (("srcdir", str(CHECKOUT)), ("prefix", settings.prefix),
                        ("CC", settings.cc), ("CXX", settings.cxx)):
        makefile = makefile.replace(f"@{name}@", value)
    (build / "Makefile").write_text(makefile)
    print(f"Configured {', '.join(settings.languages)} for {settings.prefix}."
          "\nRun 'make' for the toolchain, or 'make runtime' for the drop-in "
          "library alone.")
