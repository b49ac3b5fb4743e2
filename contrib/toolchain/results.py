"""Judge a test run from results in DejaGnu's form."""

import collections
import re
from collections.abc import Iterable

from .settings import CHECKOUT

GOOD = ("PASS", "XFAIL", "KFAIL")
BAD = ("FAIL", "XPASS", "KPASS", "UNRESOLVED", "ERROR")
SKIPPED = ("UNSUPPORTED", "UNTESTED")
RESULT = re.compile(rf"({'|'.join(GOOD + BAD + SKIPPED)}): (\S*)")


def known_failures() -> set[str]:
    """The tests that unpatched GCC fails too."""
    text = (CHECKOUT / "config" / "known-failures.txt").read_text()
    return {line.split()[0] for line in text.splitlines()
            if line.strip() and not line.startswith(("#", " "))}


def judge(lines: Iterable[str]) -> bool:
    """Print the failures among LINES and the totals.  Return whether some
    test passed and none failed."""
    known = known_failures()
    counts: collections.Counter[str] = collections.Counter()
    for line in lines:
        result = RESULT.match(line)
        if not result:
            continue
        if result[1] in GOOD:
            counts["passed"] += 1
        elif result[1] in SKIPPED:
            counts["skipped"] += 1
        elif result[2] in known:
            counts["skipped"] += 1
            print(f"known to fail on unpatched GCC: {line}")
        else:
            counts["failed"] += 1
            print(line)
    if not counts["passed"] and not counts["failed"]:
        print("No test ran.")
    print(f"{counts['passed']} passed, {counts['failed']} failed, "
          f"{counts['skipped']} skipped")
    return counts["passed"] > 0 and counts["failed"] == 0
