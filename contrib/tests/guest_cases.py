"""What the tests that boot a NUMA guest share."""

import contextlib
import sys
import tempfile
from pathlib import Path

from common import CHECKOUT, RUNTIME

sys.path.append(str(CHECKOUT / "contrib" / "numa-guest"))
from guest import Guest, output  # noqa: E402


@contextlib.contextmanager
def with_runtime(*host_libraries):
    """Give a guest that has our library and HOST_LIBRARIES, and a folder."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        guest = Guest(scratch)
        guest.add_library(RUNTIME / "libgomp.so.1")
        for library in host_libraries:
            guest.add_library(Path(output(
                "gcc", f"-print-file-name={library}").decode().strip()))
        yield guest, scratch


def add_tests(test_class, cases):
    """Give TEST_CLASS a test of its results for each of CASES, which maps a
    name to a script and what it must print."""
    def check(self, name):
        status, stdout, stderr = self.results[name]
        self.assertEqual((" ".join(stdout.split()), stderr, status),
                         (cases[name][1], "", 0))

    for case in cases:
        setattr(test_class, f"test_{case}",
                lambda self, name=case: check(self, name))
