"""Run the long steps of a build: progress, a log, and safe interruption."""

from __future__ import annotations

import contextlib
import fcntl
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

from .settings import BuildError

# Seconds between reports on a terminal, and in a file or a pipe.
TERMINAL_PERIOD = 2
PLAIN_PERIOD = 60
# How many lines of the log a failure shows.
LOG_EXCERPT = 15
# What the calling make exports, and must not reach GCC's own makefiles.
CALLER_VARIABLES = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES",
                    "DESTDIR", "prefix", "CC", "CXX", "CFLAGS", "CXXFLAGS")


def environment(extra: Mapping[str, str] | None = None) -> dict[str, str]:
    """The environment for a child, with EXTRA added."""
    kept = {name: value for name, value in os.environ.items()
            if name not in CALLER_VARIABLES}
    return kept | dict(extra or {})


def output(*command: str | Path, folder: Path | None = None,
           variables: Mapping[str, str] | None = None) -> str:
    """What the brief COMMAND prints, in FOLDER and with VARIABLES added."""
    result = subprocess.run(command, cwd=folder, env=environment(variables),
                            capture_output=True, text=True)
    if result.returncode != 0:
        raise BuildError(f"{shlex.join(map(str, command))[:240]} failed:\n"
                         f"{result.stderr.strip()}")
    return result.stdout.strip()


def excerpt(log: Path, offset: int) -> str:
    """The lines of LOG after OFFSET that best explain a failure."""
    with log.open(errors="replace") as text:
        text.seek(offset)
        lines = text.read().splitlines()
    errors = [line for line in lines
              if re.search(r"\berror:|\*\*\*|undefined reference", line)]
    return "\n".join("  " + line[:240]
                     for line in (errors or lines)[-LOG_EXCERPT:])


def watch(title: str, children: Sequence["subprocess.Popen[bytes]"],
          progress: Callable[[], str] | None) -> None:
    """Wait for CHILDREN, showing TITLE, the time taken and PROGRESS."""
    terminal = sys.stdout.isatty()
    period = TERMINAL_PERIOD if terminal else PLAIN_PERIOD
    start = time.monotonic()

    def report(state: str) -> None:
        minutes, seconds = divmod(int(time.monotonic() - start), 60)
        line = f"{title}: {state} ({minutes}:{seconds:02})"
        print(f"\r{line}\033[K" if terminal else line,
              end="" if terminal else "\n", flush=True)

    print(title, end="" if terminal else "\n", flush=True)
    try:
        for child in children:
            while child.poll() is None:
                try:
                    child.wait(period)
                except subprocess.TimeoutExpired:
                    report(progress() if progress else "running")
    finally:
        for child in children:
            child.terminate()
            child.wait()
        if terminal:
            print()


def run(title: str, command: Sequence[str | Path], folder: Path, log: Path,
        progress: Callable[[], str] | None = None) -> None:
    """Run COMMAND in FOLDER as the stage TITLE, adding its output to LOG."""
    words = [str(word) for word in command]
    with log.open("a") as output:
        output.write(f"\n=== {title}\n=== in {folder}: {shlex.join(words)}\n")
        output.flush()
        offset = output.tell()
        child = subprocess.Popen(words, cwd=folder, env=environment(),
                                 stdin=subprocess.DEVNULL, stdout=output,
                                 stderr=output)
        watch(title, [child], progress)
    if child.returncode != 0:
        raise BuildError(f"stage failed: {title}\n{excerpt(log, offset)}\n"
                         f"The whole log is {log}")


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other builds out of FOLDER, which need not exist yet."""
    with folder.with_name(folder.name + ".lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print(f"Waiting for another build that uses {folder}", flush=True)
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextlib.contextmanager
def whole(folder: Path) -> Iterator[Path]:
    """Give a new folder to fill, which becomes FOLDER once it is whole."""
    partial = folder.with_name(folder.name + ".partial")
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    yield partial
    shutil.rmtree(folder, ignore_errors=True)
    partial.rename(folder)


def stamped(folder: Path, key: str) -> bool:
    """Whether FOLDER was last made from the inputs that KEY stands for."""
    stamp = folder / ".stamp"
    return stamp.exists() and stamp.read_text() == key


def stamp(folder: Path, key: str) -> None:
    """Record that FOLDER is made from the inputs that KEY stands for."""
    (folder / ".stamp").write_text(key)


def clone(source: Path, target: Path) -> None:
    """Copy the contents of SOURCE to TARGET, as hard links where possible."""
    command = ["cp", "--remove-destination", "-a", f"{source}/.", str(target)]
    if subprocess.run(command + ["-l"], capture_output=True).returncode != 0:
        subprocess.run(command, check=True)
