"""Copy a finished tree to its prefix."""

import subprocess
from pathlib import Path

from .settings import BuildError


def copy_tree(tree: Path, target: Path) -> None:
    """Copy TREE into TARGET, beside whatever is there."""
    parts = [path for path in tree.iterdir() if not path.name.startswith(".")]
    remedy = "Install as a user who may write there, or choose another prefix."
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BuildError(f"cannot install: {error}\n{remedy}") from error
    # Files are replaced and not written over, as programs may be using them.
    result = subprocess.run(
        ["cp", "-R", "--no-dereference", "--preserve=links",
         "--remove-destination", *parts, target],
        capture_output=True, text=True)
    if result.returncode != 0:
        cause = result.stderr.partition("\n")[0]
        raise BuildError(f"cannot install: {cause}\n{remedy}")


def install(tree: Path, target: Path) -> None:
    """Install TREE in TARGET, and say so."""
    copy_tree(tree, target)
    print(f"Installed in {target}")
