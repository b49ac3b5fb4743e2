"""The series have a folder for what differs, and a command edits them."""

from common import CHECKOUT, SOURCE, VERSION
from configuring import ConfigureCase

LINES = "".join(f"line {number}\n" for number in range(1, 21))


def patch(old, new, after):
    return ("Purpose.\n\n--- a/gcc/file\n+++ b/gcc/file\n@@ -5,2 +5,2 @@\n"
            f"-{old}\n+{new}\n {after}\n")


class Patches(ConfigureCase):
    def setUp(self):
        super().setUp()
        self.copy = self.scripts()
        (self.copy / "libgomp" / "patches").mkdir(parents=True)
        self.patches = {"1.patch": patch("line 5", "all", "line 6"),
                        "12/1.patch": patch("line 10", "twelve", "line 11"),
                        "13-14/1.patch": patch("line 10", "mid", "line 11"),
                        "14+/1.patch": patch("all", "late", "line 6")}
        for name, text in self.patches.items():
            self.path(name).parent.mkdir(parents=True, exist_ok=True)
            self.path(name).write_text(text)

    def path(self, name):
        return self.copy / "gcc" / "patches" / name

    def gcc(self, release, text=LINES):
        tree = self.scratch / f"gcc-{release}"
        (tree / "gcc").mkdir(parents=True, exist_ok=True)
        (tree / "gcc" / "BASE-VER").write_text(f"{release}.1.0\n")
        (tree / "gcc" / "file").write_text(text)
        return tree

    def command(self, *arguments, status=0):
        return self.call(self.copy / "contrib" / "patches", *arguments,
                         status=status, NUMA_GCC_CACHE=self.scratch / "cache")

    def unpacked(self, release, text=LINES):
        self.command("unpack", f"tree-{release}",
                     f"--with-gcc-source={self.gcc(release, text)}")
        return self.scratch / f"tree-{release}" / "gcc" / "file"

    def test_each_release_gets_its_folders(self):
        for release, changed in ((12, "all twelve"), (13, "all mid"),
                                 (14, "late mid"), (16, "late")):
            lines = self.unpacked(release).read_text().splitlines()
            self.assertEqual([line for line in lines if "line" not in line],
                             changed.split())

    def test_only_a_backport_that_upstream_has_is_passed_over(self):
        fixed = LINES.replace("line 10", "twelve")
        self.assertIn("12/1.patch does not apply", self.command(
            "check", self.gcc(12, fixed), status=1).stdout)
        self.path("12/1.patch").rename(self.path("12/2-backport.patch"))
        self.assertEqual(self.unpacked(12, fixed).read_text(),
                         fixed.replace("line 5\n", "all\n"))

    def test_check_names_what_fails_and_what_it_lacks(self):
        result = self.command(
            "check", self.gcc(13, LINES.replace("line 11", "moved")),
            self.gcc(16), status=1)
        self.assertRegex(result.stdout,
                         "(?s)GCC 13.1.0: .*13-14/1.patch does not apply.*"
                         "GCC 16.1.0: every patch applies.*"
                         "GCC 12: not checked")

    def test_refresh_changes_only_what_was_edited(self):
        edited = self.unpacked(13)
        self.assertEqual(self.command("refresh", "tree-13").stdout, "")
        edited.write_text(edited.read_text().replace("line 18", "new"))
        self.assertIn("--into",
                      self.command("refresh", "tree-13", status=1).stderr)
        self.command("refresh", "tree-13", "--into", self.path("1.patch"))
        for name, text in self.patches.items():
            self.assertEqual(self.path(name).read_text() == text,
                             name != "1.patch")
            self.assertIn(text, self.path(name).read_text())
        self.assertIn("new\n", self.unpacked(12).read_text())

    def test_refresh_undoes_no_later_change(self):
        self.unpacked(13)
        later = patch("line 5", "pulled", "line 6")
        self.path("1.patch").write_text(later)
        self.assertIn("have changed since",
                      self.command("refresh", "tree-13", status=1).stderr)
        self.assertEqual(self.path("1.patch").read_text(), later)

    def test_refresh_names_a_file_that_it_leaves_out(self):
        self.unpacked(13).with_name("new.c").touch()
        self.assertIn("new.c is not GCC's",
                      self.command("refresh", "tree-13").stderr)

    def test_our_series_apply_to_this_build(self):
        self.assertIn(f"GCC {VERSION}: every patch applies", self.call(
            CHECKOUT / "contrib" / "patches", "check", SOURCE).stdout)
