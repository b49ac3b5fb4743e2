"""The check of the library's layers finds what points up."""

from common import BUILD, CHECKOUT, Case
from toolchain import layers


class Layers(Case):
    def faults(self, files):
        """What is wrong with a library of FILES, each a name and a text."""
        for name, text in files.items():
            path = self.scratch / name
            (path.parent / ".libs").mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        for path in self.scratch.glob("*/*.c"):
            self.call("gcc", "-I.", "-c", path, "-o",
                      path.parent / ".libs" / f"{path.stem}.o")
        return [fault.partition(",")[0]
                for fault in layers.faults(self.scratch, self.scratch)]

    def test_the_library_has_none(self):
        self.assertEqual(
            layers.faults(CHECKOUT / "libgomp", BUILD / "runtime-obj"), [])

    def test_includes(self):
        self.assertEqual(self.faults({
            "sync/a.h": '#include "team/b.h"\n#include "../region/c.h"\n',
            "team/b.h": "", "region/c.h": '#include "team/b.h"\n'}),
            ["sync/a.h includes team/b.h", "sync/a.h includes region/c.h"])

    def test_calls_up_and_between_the_schedulers(self):
        self.assertEqual(self.faults({
            "team/a.c": "int b (void); int a (void) { return b (); }",
            "task_schedule/b.c":
            "int a (void); extern int c; int b (void) { return a () + c; }",
            "hierarchical_schedule/c.c": "int c = 1;"}),
            ["task_schedule/b.c uses c of hierarchical_schedule/c.c",
             "team/a.c uses b of task_schedule/b.c"])

    def test_new_folder_needs_a_layer(self):
        self.assertEqual(self.faults({"other/a.h": ""}),
                         ["other/ is in no layer"])
