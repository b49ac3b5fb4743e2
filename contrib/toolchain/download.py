"""Download a file whose checksum is known into the cache."""

from __future__ import annotations

import hashlib
import http.client
import shutil
import urllib.request
from collections.abc import Sequence
from pathlib import Path

from . import stage
from .settings import BuildError, cache

# Seconds for which a server may say nothing.
PATIENCE = 60


def checksum(path: Path, method: str = "sha256") -> str:
    """The checksum of the file at PATH."""
    total = hashlib.new(method)
    with path.open("rb") as data:
        while block := data.read(1 << 20):
            total.update(block)
    return total.hexdigest()


def folder() -> Path:
    """Where downloads are kept."""
    path = cache() / "downloads"
    path.mkdir(exist_ok=True)
    return path


def transfer(url: str, target: Path) -> str | None:
    """Copy URL to TARGET.  Return what went wrong, if anything did."""
    with target.open("wb") as output:
        try:
            with urllib.request.urlopen(url, timeout=PATIENCE) as response:
                shutil.copyfileobj(response, output)
                promised = response.headers.get("Content-Length", "")
        except (OSError, ValueError, http.client.HTTPException) as error:
            return str(getattr(error, "msg", None) or
                       getattr(error, "reason", None) or error)
        if promised.isdecimal() and output.tell() < int(promised):
            return (f"the transfer broke off after {output.tell()} of "
                    f"{promised} bytes")
    return None


def fetch(mirrors: Sequence[str], place: str, method: str,
          expected: str) -> Path:
    """The file at PLACE under one of the GNU MIRRORS, whose checksum by METHOD
    is EXPECTED.  The cache never holds a part of it, or a wrong one."""
    target = folder() / Path(place).name
    partial = target.with_name(target.name + ".partial")
    problems = []
    with stage.locked(target):
        if target.is_file():
            if checksum(target, method) == expected:
                return target
            problems.append(f"  {target}: wrong checksum")
        for mirror in mirrors:
            url = f"{mirror.rstrip('/')}/{place}"
            print(f"Downloading {url}", flush=True)
            try:
                problem = transfer(url, partial)
                found = problem or checksum(partial, method)
                if found == expected:
                    return partial.replace(target)
            finally:
                partial.unlink(missing_ok=True)
            problems.append(f"  {url}: " + (
                problem or f"wrong checksum\n    expected {method} {expected}"
                           f"\n    found    {method} {found}"))
    raise BuildError("\n".join([
        f"cannot download {target.name}", *problems,
        "Try again, name another mirror with --with-gnu-mirror, or put the "
        f"file in {target.parent}."]))
