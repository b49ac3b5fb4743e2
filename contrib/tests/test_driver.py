"""The parts of the build that must hold when something goes wrong."""

import contextlib
import io
import shutil
from unittest import mock

from common import BUILD, CHECKOUT, Case
from toolchain import overlay, patches, results, source, stage
from toolchain.settings import BuildError, Settings


class Quiet(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(contextlib.redirect_stdout(io.StringIO()))


class Verdicts(Quiet):
    def test_each_bad_result_fails_the_run(self):
        self.assertTrue(results.judge(["PASS: a", "XFAIL: b"]))
        for verdict in ("FAIL", "XPASS", "UNRESOLVED", "ERROR"):
            self.assertFalse(results.judge(["PASS: a", f"{verdict}: b"]))

    def test_a_run_of_no_test_fails(self):
        self.assertFalse(results.judge(["UNSUPPORTED: a"]))


class Stages(Quiet):
    def test_failure_names_the_cause_and_the_log(self):
        log = self.scratch / "log"
        with self.assertRaisesRegex(BuildError, f"(?s)error: why.*{log}"):
            stage.run("Failing", ["sh", "-c", "echo error: why; exit 1"],
                      self.scratch, log)

    def test_interrupted_folder_is_not_taken_for_whole(self):
        folder = self.scratch / "tree"
        with self.assertRaises(KeyboardInterrupt):
            with stage.whole(folder) as partial:
                (partial / "half").touch()
                raise KeyboardInterrupt
        self.assertFalse(folder.exists())
        with stage.whole(folder) as partial:
            (partial / "all").touch()
        self.assertEqual([path.name for path in folder.iterdir()], ["all"])


class Patches(Quiet):
    """Refresh a copy of the patches, from a tree of the files they touch."""

    def setUp(self):
        super().setUp()
        self.upstream = source.upstream(Settings.load(BUILD).gcc_source)
        copy = self.scratch / "checkout"
        for part in patches.PARTS:
            shutil.copytree(CHECKOUT / part / "patches",
                            copy / part / "patches")
        for module in (overlay, patches):
            self.enterContext(mock.patch.object(module, "CHECKOUT", copy))
        self.patches = patches.all_patches(self.upstream)
        self.tree = self.scratch / "tree"
        self.tree.mkdir()
        overlay.apply(self.upstream, self.tree, self.patches, [], link=False)

    def refresh(self, into=None):
        """Refresh, and return the patches that changed."""
        before = {path: path.read_bytes() for path in self.patches}
        patches.refresh(self.upstream, self.tree, into)
        return [path for path in before if path.read_bytes() != before[path]]

    def edit(self, name):
        path = self.tree / name
        path.write_bytes(path.read_bytes() + b"/* An edit.  */\n")
        return path.read_bytes()

    def test_unedited_tree_changes_nothing(self):
        self.assertEqual(self.refresh(), [])

    def test_each_patch_opens_with_its_purpose(self):
        for patch in self.patches:
            self.assertRegex(patch.read_text(overlay.ENCODING),
                             r"\A[A-Z](.+\n)+\n--- a/\S+\n\+\+\+ b/\S+\n")

    def test_edit_goes_to_the_patch_of_its_file(self):
        self.edit("gcc/params.opt")
        self.assertEqual([path.name for path in self.refresh()],
                         ["0050-parloops-schedule.patch"])

    def test_file_of_several_patches_needs_a_choice(self):
        name = "gcc/omp-expand.cc"
        edited = self.edit(name)
        with self.assertRaisesRegex(BuildError, "--into"):
            self.refresh()
        first = self.patches[0]
        self.assertEqual(self.refresh(first), [first])
        versions = overlay.history(self.upstream, self.patches)[name]
        self.assertEqual(list(versions.values())[-1], edited)
