"""How to install a package on this system, given its name in Debian."""

from __future__ import annotations

import shutil
from collections.abc import Sequence

from .settings import CHECKOUT

# In the order of the columns of config/packages.txt.
MANAGERS = ("apt-get", "dnf", "zypper")


def table() -> list[list[str]]:
    """The rows of config/packages.txt: the purposes, and a name for each
    manager."""
    lines = (CHECKOUT / "config" / "packages.txt").read_text().splitlines()
    return [line.split() for line in lines
            if line.strip() and not line.startswith("#")]


def advice(wanted: Sequence[str]) -> str:
    """What to tell a user who lacks the packages that Debian calls WANTED."""
    manager = next(filter(shutil.which, MANAGERS), None)
    if manager is None:
        return f"Debian has that in: {' '.join(wanted)}"
    column = 1 + MANAGERS.index(manager)
    names = {row[1]: row[column] for row in table()}
    here = {name: names.get(name, name if column == 1 else "-")
            for name in wanted}
    known = [name for name in here.values() if name != "-"]
    others = [name for name in wanted if here[name] == "-"]
    return "  ".join(
        ([f"As root, run: {manager} install {' '.join(known)}"] if known
         else [])
        + ([f"Debian has {'the rest' if known else 'that'} in: "
            f"{' '.join(others)}"] if others else []))
