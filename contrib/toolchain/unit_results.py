"""Run the unittest modules of contrib/tests, reporting as DejaGnu does."""

import itertools
import sys
import textwrap
import time
import unittest
from collections.abc import Iterator
from pathlib import Path


def cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    """Every test in SUITE."""
    for item in suite:
        if isinstance(item, unittest.TestSuite):
            yield from cases(item)
        else:
            yield item


def run(tests: list[unittest.TestCase]) -> None:
    """Run TESTS, and print their results."""
    names = [case.id() for case in tests]
    result = unittest.TestResult()
    unittest.TestSuite(tests).run(result)

    # A subtest's name extends its test's, and a fixture's holds its class's.
    unfinished = []
    for verdict, entries in (("FAIL", result.failures + result.errors),
                             ("UNSUPPORTED", result.skipped)):
        for case, text in entries:
            print(f"{verdict}: {case.id()}\n{textwrap.indent(text, '  ')}")
            first, _, rest = case.id().partition(" ")
            unfinished.append(rest.strip("()") if first.startswith("setUp")
                              else first)
    for name in names:
        if not any(f"{name}.".startswith(f"{other}.") for other in unfinished):
            print(f"PASS: {name}")


def main(pattern: str, claims: Path) -> None:
    """Run the classes of the modules whose names match PATTERN.  Several such
    processes share them out by making a folder for each in CLAIMS."""
    suite = unittest.defaultTestLoader.discover("tests", pattern)
    for number, (kind, tests) in enumerate(
            itertools.groupby(cases(suite), type)):
        try:
            (claims / str(number)).mkdir()
        except FileExistsError:
            continue
        began = time.monotonic()
        run(list(tests))
        print(f"{kind.__module__}.{kind.__name__} took "
              f"{time.monotonic() - began:.0f} s", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
