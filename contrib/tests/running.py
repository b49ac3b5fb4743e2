"""What the tests of gomp-run share."""

import shutil
from pathlib import Path

from common import RUNTIME, Case

RUN = RUNTIME / "bin" / "gomp-run"
OURS = RUNTIME / "libgomp.so.1"

# Names the file whose GOMP_barrier it has, and the size of its team.
WORK = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
int work (void)
{
  int threads = 0;
#pragma omp parallel reduction(+:threads)
  threads++;
  Dl_info found = { "none" };
  dladdr (dlsym (RTLD_DEFAULT, "GOMP_barrier"), &found);
  return printf ("%s\\n%d\\n", found.dli_fname, threads) < 0;
}
"""
MAIN = "int work (void);\nint main (void) { return work (); }\n"
PLAIN = '#include <stdio.h>\nint main (void) { puts ("ran"); }\n'


class RunCase(Case):
    def build(self, *flags, text=WORK + MAIN, name="program"):
        return self.compile(text, *flags, compiler="gcc", name=f"{name}.c")

    def stock_file(self, name):
        found = self.call("gcc", f"-print-file-name={name}")
        return Path(found.stdout.strip())

    def assert_ours(self, result, library=OURS):
        self.assertTrue(library.samefile(result.stdout.splitlines()[0]),
                        result.stdout)

    def script(self, text, name="script"):
        path = self.scratch / name
        path.write_text(text)
        path.chmod(0o755)
        return path

    def moved(self, name):
        """A copy of the tool and the library in the folder NAME.  It has no
        auditor, and so does as on a system that can have none."""
        top = self.scratch / name
        (top / "bin").mkdir(parents=True)
        shutil.copy(OURS, top)
        return Path(shutil.copy(RUN, top / "bin"))

    def private_copy(self, name="libgomp.so.1"):
        """Stock libgomp with the soname NAME, which is no longer than its
        own.  Return the flags that link it through DT_RPATH."""
        folder = self.scratch / "own"
        folder.mkdir()
        (folder / name).write_bytes(self.stock_file(OURS.name).read_bytes(
            ).replace(b"libgomp.so.1\0", name.encode().ljust(13, b"\0")))
        return folder / name, "-Wl,--disable-new-dtags,-rpath,$ORIGIN/own"

    def through_library(self, *flags):
        """A program whose OpenMP is in a library that is linked with FLAGS."""
        library = self.build("-shared", "-fPIC", *flags, text=WORK, name="lib")
        return self.build(library, "-fno-openmp", text=MAIN)
