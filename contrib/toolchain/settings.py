"""What is built, from what, and where."""

import configparser
import dataclasses
import json
import os
import re
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
PACKAGING = CHECKOUT / "contrib" / "packaging"
VERSION = (CHECKOUT / "VERSION").read_text().strip()
LANGUAGES = ("c", "c++", "fortran")

PIN = configparser.ConfigParser()
PIN.read(CHECKOUT / "config" / "gcc.ini")


class BuildError(Exception):
    """A failure whose text tells the user the cause and the remedy."""


@dataclasses.dataclass
class Settings:
    """The choices made with configure.  Paths are absolute."""

    prefix: str = "/usr/local"
    languages: tuple[str, ...] = LANGUAGES
    # A tarball, or an unpacked tree.
    gcc_source: str = ""
    mirrors: tuple[str, ...] = tuple(PIN["source"]["mirrors"].split())
    # The triplet of the machine that the library is for, if not this one.
    host: str = ""
    cc: str = "gcc"
    cxx: str = "g++"
    fc: str = "gfortran"
    cflags: str = "-O2 -g"

    def for_host(self, host: str) -> "Settings":
        """These settings, but with the cross compilers for HOST."""
        return dataclasses.replace(self, host=host, cc=f"{host}-gcc",
                                   cxx=f"{host}-g++", fc=f"{host}-gfortran")

    def save(self, build: Path) -> None:
        text = json.dumps(dataclasses.asdict(self), indent=2)
        (build / "config.json").write_text(text + "\n")

    @staticmethod
    def load(build: Path) -> "Settings":
        try:
            settings = Settings(
                **json.loads((build / "config.json").read_text()))
        except (OSError, ValueError, TypeError) as error:
            raise BuildError(f"cannot read {build}/config.json ({error}); "
                             "run configure again") from error
        # An older configure named the tarball's folder.
        folder = Path(settings.gcc_source)
        if folder.is_dir() and not (folder / "gcc" / "BASE-VER").exists():
            settings.gcc_source = str(next(folder.glob("gcc-*.tar.xz"),
                                           folder))
        return settings


def cache() -> Path:
    """The folder that keeps GCC's source and the compiler between builds."""
    base = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    folder = Path(os.environ.get("NUMA_GCC_CACHE") or Path(base, "numa-gcc"))
    folder.mkdir(parents=True, exist_ok=True)
    return folder.resolve()


def jobs() -> int:
    """How many jobs to run at once: make's -j, or one for each CPU."""
    asked = re.search(r"(?:^| )-j(\d+)", os.environ.get("MAKEFLAGS", ""))
    return int(asked[1]) if asked else len(os.sched_getaffinity(0))
