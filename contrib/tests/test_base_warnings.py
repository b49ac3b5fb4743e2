"""gomp-run warns of a program or a system that is newer than the library."""

import unittest

from common import RELEASE, RUNTIME, Case

RUN = RUNTIME / "bin" / "gomp-run"
PROGRAM = """
__asm__ (".ident \\"" COMMENT "\\"");
int work (void)
{
  int threads = 0;
#pragma omp parallel reduction(+:threads)
  threads++;
  return threads == 0;
}
"""
MAIN = "int work (void);\nint main (void) { return work (); }\n"
needs_later_release = unittest.skipIf(RELEASE == 16, "no release is later")


class Newer(Case):
    def setUp(self):
        super().setUp()
        # The system's libgomp is the one beside the C library.
        self.system = self.scratch / "system"
        self.system.mkdir()
        (self.system / "libc.so.6").symlink_to(self.call(
            "gcc", "-print-file-name=libc.so.6").stdout.strip())

    def build(self, comment, *flags, text=PROGRAM + MAIN, name="program.c"):
        return self.compile(text, f'-DCOMMENT="{comment}"', *flags,
                            compiler="gcc", name=name)

    def stripped(self, *flags):
        program = self.build("", *flags)
        self.call("strip", "-R", ".comment", program)
        return program

    def system_library(self, version, two=False):
        """Give the system a libgomp whose work has the symbol VERSION.  With
        TWO, another function has one of GCC 13."""
        (self.scratch / "map").write_text(
            f"OMP_5.1.1 {{ early; }}; {version} {{ work; }};" if two
            else f"{version} {{ work; }};")
        built = self.compile("int work (void) { return 0; }"
                             "int early (void) { return 0; }", "-shared",
                             "-Wl,--version-script=map,-soname,libgomp.so.1",
                             "-fno-openmp", compiler="gcc", name="stock.c")
        return built.rename(self.system / "libgomp.so.1")

    def messages(self, *command):
        return self.call(RUN, *command, LD_LIBRARY_PATH=self.system).stderr

    def test_same_release_is_quiet(self):
        self.system_library("GOMP_5.1")
        self.assertEqual(self.messages(self.stripped()), "")

    @needs_later_release
    def test_program(self):
        for comment in ("GCC: (GNU) 16.1.1 20260501 (Red Hat 16.1.1-1)",
                        "GCC: (Debian 16.2.0-3) 16.2.0"):
            self.assertRegex(
                self.messages(self.build(comment)),
                f"^[^\\n]*program was compiled by GCC 16, .*on GCC {RELEASE} "
                ".*--with-gcc-release=16.*\\n$")

    def test_library_of_the_program_from_an_unknown_release(self):
        library = self.build("GCC: (GNU) 30.1.0", "-shared", "-fPIC",
                             text=PROGRAM, name="library.c")
        self.assertRegex(self.messages(self.build("", library, text=MAIN)),
                         "library was compiled by GCC 30, .*a later numa-gcc")

    def test_other_comments_do_not_count(self):
        self.system_library("GOMP_5.1")
        for comment in ("clang version (x) 30.1.0", "GCC: (30", "GCC: (x) "):
            self.assertNotIn("GCC 30", self.messages(self.build(comment)))

    @needs_later_release
    def test_system(self):
        self.system_library("GOMP_6.0.1")
        script = self.scratch / "script"
        script.write_text("#!/bin/sh\n")
        script.chmod(0o755)
        for program in (self.stripped(), script):
            self.assertRegex(self.messages(program), "system's libgomp is "
                             "from GCC 16, .*--with-gcc-release=16")

    @needs_later_release
    def test_missing_version_names_the_latest_release(self):
        program = self.build(
            "", self.system_library("GOMP_6.0.1", two=True),
            text="int early (void);" + MAIN.replace("n w", "n early () + w"))
        self.assertRegex(self.messages(program),
                         "will not use .*GOMP_6.0.1.*--with-gcc-release=16")
