"""The commands that configure, Makefile.in and contrib's scripts pass on."""

import signal
import sys
from pathlib import Path

from . import (check, configure, deb, debian, dist, install, library, lint,
               patches, products, stage)
from .settings import BuildError, Settings

# What each target does in a build for another machine.
CROSS_TARGETS = {"all": "runtime", "install": "install-runtime",
                 "check": "check-runtime",
                 **{name: name for name in (
                     "runtime", "install-runtime", "check-runtime", "stock",
                     "dist", "clean")}}


def make(target: str, arguments: list[str], build: Path) -> bool:
    """Carry out the make TARGET in BUILD, and return whether it succeeded."""
    settings = Settings.load(build)
    if settings.host:
        if target not in CROSS_TARGETS:
            raise BuildError(f"'make {target}' needs a build for this "
                             "machine; --host builds only the library")
        target = CROSS_TARGETS[target]
    if target in check.TARGETS:
        return check.check(target, settings, build)
    if target == "lint":
        return lint.lint(settings, build)
    if target == "clean":
        products.clean(build)
        return True
    if target == "runtime":
        runtime = library.build_runtime(settings, build)
        print(f"The drop-in library is {runtime}/libgomp.so.1")
        return True
    if target == "stock":
        stock = library.build_stock(settings, build)
        print(f"The release's own library is {stock}/libgomp.so.1")
        return True
    if target == "install-runtime":
        install.install(library.stage_runtime(settings, build),
                        Path(arguments[0]))
        return True
    if target == "dist":
        print(f"Wrote {dist.write_tarball(build)}")
        return True
    if target == "deb":
        deb.require_tools()
    toolchain = library.build_toolchain(settings, build)
    if target == "deb":
        for package in deb.write_packages(toolchain, build):
            print(f"Wrote {package}")
    if target == "install":
        install.install(toolchain, Path(arguments[0]))
    return True


def main(command: str, *arguments: str) -> int:
    """Run COMMAND, and return the exit status."""
    # Stop the children on termination too, as on an interrupt.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    build = Path.cwd()
    try:
        if command == "configure":
            configure.configure(list(arguments), build)
        elif command == "patches":
            patches.main(list(arguments))
        elif command == "debian-source":
            debian.main(list(arguments))
        else:
            with stage.locked(build / "build"):
                return 0 if make(command, list(arguments), build) else 1
    except (BuildError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted.  Run the same command to go on from here.",
              file=sys.stderr)
        return 128 + signal.SIGINT
    return 0


sys.exit(main(*sys.argv[1:]))
