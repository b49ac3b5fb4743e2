"""install-packages drives each package manager, here a stand-in for it."""

from common import CHECKOUT
from configuring import ConfigureCase

COMMAND = CHECKOUT / "contrib" / "install-packages"


class InstallPackages(ConfigureCase):
    def system(self, manager, user=0, gcc="14"):
        """A PATH for USER with MANAGER, on which only make is installed."""
        path = self.tools("cut", "env", "grep", "sort", "tr", "true", "cat")
        self.log = self.scratch / "log"
        self.log.touch()
        self.script(path / manager, f'echo "$*" >>{self.log}')
        self.script(path / "id", f"echo {user}")
        self.script(path / "gcc", f"echo {gcc}")
        self.script(path / "rpm", '[ "$3" = make ]')
        self.script(path / "dpkg-query",
                    '[ "$4" = make ] && echo install ok installed')
        self.script(path / "apt-cache", '[ "$2" = flex ] || echo Filename: x')
        return path

    def installed(self, manager, **keywords):
        self.call(COMMAND, "build", PATH=self.system(manager, **keywords))
        words = set(self.log.read_text().split())
        self.assertIn("install", words)
        self.assertFalse(words & {"make", "-", "dejagnu"})
        return words

    def test_apt(self):
        words = self.installed("apt-get")
        self.assertLessEqual({"g++", "libmpc-dev", "gcc-14-source"}, words)
        self.assertNotIn("flex", words)

    def test_source_of_an_old_gcc_is_not_asked_for(self):
        self.assertEqual([word for word in self.installed("apt-get", gcc="11")
                          if "source" in word], [])

    def test_dnf(self):
        self.assertLessEqual({"gcc-c++", "gcc-gfortran", "libmpc-devel"},
                             self.installed("dnf"))

    def test_zypper(self):
        self.assertLessEqual({"gcc-c++", "gcc-fortran", "mpc-devel"},
                             self.installed("zypper"))

    def test_without_root(self):
        result = self.call(COMMAND, "build", status=3,
                           PATH=self.system("dnf", user=1000))
        self.assertRegex(result.stderr, "As root, run: dnf install .*gcc-c")
        self.assertEqual(self.log.read_text(), "")

    def test_failure_of_the_manager_is_ours(self):
        path = self.system("zypper")
        self.script(path / "zypper", "exit 8")
        self.call(COMMAND, "build", status=8, PATH=path)

    def test_usage(self):
        self.assertIn("usage", self.call(COMMAND, status=2).stderr)
        self.assertIn("'toys'", self.call(COMMAND, "toys", status=2,
                                          PATH=self.system("dnf")).stderr)
