"""Run the unittest modules of contrib/tests, reporting as DejaGnu does."""

import sys
import textwrap
import unittest
from collections.abc import Iterator


def cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    """Every test in SUITE."""
    for item in suite:
        if isinstance(item, unittest.TestSuite):
            yield from cases(item)
        else:
            yield item


def main(pattern: str) -> None:
    """Run the modules whose names match PATTERN."""
    suite = unittest.defaultTestLoader.discover("tests", pattern)
    names = [case.id() for case in cases(suite)]
    result = unittest.TestResult()
    suite.run(result)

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


if __name__ == "__main__":
    main(sys.argv[1])
