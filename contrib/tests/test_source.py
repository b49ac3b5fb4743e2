"""configure finds GCC's source, checks it, or downloads it."""

import hashlib
import http.server
import json
import threading
from unittest import mock

from configuring import CONFIGURE, ConfigureCase, small_gcc, tarball_of
from toolchain import in_tree, source
from toolchain.settings import BuildError

SUPPORTED = "12, 13, 14, 15, 16"


class Given(ConfigureCase):
    def tarball(self, name, version):
        path = self.scratch / "sources" / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(small_gcc(version))
        return path

    def chosen(self, *arguments):
        return self.call(CONFIGURE, *arguments).stdout.splitlines()[0]

    def test_unknown_tarball_is_taken_with_a_note(self):
        path = self.tarball("gcc-14.2.1-20250110.tar.xz", "14.2.1")
        result = self.call(CONFIGURE, f"--with-gcc-source={path}")
        self.assertIn("GCC 14.2.1", result.stdout)
        self.assertIn("no checksum", result.stderr)

    def test_tree(self):
        (self.scratch / "tree" / "gcc").mkdir(parents=True)
        (self.scratch / "tree" / "gcc" / "BASE-VER").write_text("15.1.0\n")
        self.assertIn("GCC 15.1.0", self.chosen("--with-gcc-source=tree"))

    def test_folder_gives_the_latest_of_the_release(self):
        for version in ("13.9.1", "13.10.1", "15.1.1"):
            self.tarball(f"gcc-{version}.tar.xz", version)
        self.tarball("gcc-17.1.0.tar.xz", "17.1.0")
        self.assertNotIn("GCC 17", self.chosen("--with-gcc-source=sources"))
        self.assertIn("GCC 13.10.1", self.chosen("--with-gcc-source=sources",
                                                 "--with-gcc-release=13"))

    def test_missing(self):
        self.assertIn("nowhere, is missing",
                      self.refused("--with-gcc-source=nowhere"))
        self.assertIn("holds no tarball", self.refused("--with-gcc-source=."))

    def test_not_gcc(self):
        for data in (b"", b"text", small_gcc("14.1.0")[:60],
                     tarball_of("other", {"README": "text"})):
            (self.scratch / "gcc.tar.xz").write_bytes(data)
            self.assertIn("not a whole tarball of GCC",
                          self.refused("--with-gcc-source=gcc.tar.xz"))

    def test_wrong_checksum(self):
        for name, remedy in (("gcc-14.2.0.tar.xz", "again, or"),
                             ("gcc-12.2.0-dfsg.tar.xz", "gcc-12-source")):
            path = self.tarball(name, "14.2.0")
            self.assertRegex(self.refused(f"--with-gcc-source={path}"),
                             f"(?s)wrong checksum.*{remedy}")

    def test_unsupported_versions(self):
        for version in ("11.4.0", "17.1.0"):
            path = self.tarball(f"gcc-{version}.tar.xz", version)
            self.assertRegex(self.refused(f"--with-gcc-source={path}"),
                             f"GCC {version}, .*{SUPPORTED}")
        for release in ("11", "17", "newest", ""):
            self.assertIn(SUPPORTED,
                          self.refused(f"--with-gcc-release={release}"))

    def test_release_and_source_disagree(self):
        path = self.tarball("gcc-14.9.0.tar.xz", "14.9.0")
        self.assertRegex(
            self.refused(f"--with-gcc-source={path}", "--with-gcc-release=16"),
            "asks for GCC 16, but .* holds GCC 14.9.0")

    def test_edited_tree_is_copied_again(self):
        tree = self.scratch / "tree"
        (tree / "gcc").mkdir(parents=True)
        with mock.patch.dict("os.environ", NUMA_GCC_CACHE=f"{tree}-cache"):
            for version in ("15.1.0", "15.10.0"):
                (tree / "gcc" / "BASE-VER").write_text(version)
                source.upstream.cache_clear()
                copy = source.upstream(str(tree)) / "gcc" / "BASE-VER"
                self.assertEqual(copy.read_text(), version)
                self.assertFalse(copy.samefile(tree / "gcc" / "BASE-VER"))


class Mirror(http.server.BaseHTTPRequestHandler):
    """Serves its server's FILES, and stops after CUT bytes of each."""

    def do_GET(self):
        self.server.asked.append(self.path)
        data = self.server.files.get(self.path)
        if data is None:
            return self.send_error(404)
        self.send_response(200)
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data[:self.server.cut])

    def log_message(self, *arguments):
        pass


class Downloads(ConfigureCase):
    """These run a copy of the scripts that knows small tarballs, has no
    installed source and has only mirrors on the loopback address."""

    def setUp(self):
        super().setUp()
        self.server = http.server.HTTPServer(("127.0.0.1", 0), Mirror)
        self.server.files, self.server.asked, self.server.cut = {}, [], None
        threading.Thread(target=self.server.serve_forever, args=[0.01]).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)
        self.url = f"http://127.0.0.1:{self.server.server_port}"

        self.copy = self.scripts()
        pin = self.copy / "config" / "gcc.ini"
        pin.write_text("".join(
            f"mirrors = {self.url}/empty {self.url}/gnu\n"
            if line.startswith("mirrors") else
            f"folders = {self.scratch}/installed-{{release}}\n"
            if line.startswith("folders") else line
            for line in pin.read_text().splitlines(True)))
        self.tarballs = {version: small_gcc(version)
                         for version in ("14.1.0", "14.2.0", "16.1.0")}
        (self.copy / "config" / "tarballs.txt").write_text("".join(
            f"{hashlib.sha256(data).hexdigest()}  gcc-{version}.tar.xz\n"
            for version, data in self.tarballs.items()))
        for version, data in self.tarballs.items():
            self.server.files[self.place(version)] = data

        self.downloads = self.scratch / "cache" / "downloads"
        self.variables = {"PATH": self.tools(), "no_proxy": "*",
                          "NUMA_GCC_CACHE": self.downloads.parent}
        self.system_gcc("14")

    def place(self, version):
        return f"/gnu/gcc/gcc-{version}/gcc-{version}.tar.xz"

    def system_gcc(self, version):
        self.script(self.scratch / "bin" / "gcc", f"echo {version}")

    def chosen(self, *arguments):
        self.call(self.copy / "configure", *arguments, **self.variables)
        settings = json.loads((self.scratch / "config.json").read_text())
        return settings["gcc_source"].rpartition("/")[2]

    def failed(self, *arguments):
        message = self.refused(*arguments, command=self.copy / "configure",
                               **self.variables)
        self.assertEqual([path.name for path in self.downloads.iterdir()
                          if path.suffix != ".lock"], [])
        return message

    def test_default_follows_the_system(self):
        for gcc, version in (("14.1.1", "14.2.0"), ("11", "16.1.0"),
                             ("4.8.5", "16.1.0"), ("17", "16.1.0")):
            self.system_gcc(gcc)
            self.assertEqual(self.chosen(), f"gcc-{version}.tar.xz")
        self.assertEqual(self.chosen("--with-gcc-release=14"),
                         "gcc-14.2.0.tar.xz")

    def test_second_mirror_is_tried_and_the_file_is_kept(self):
        for _ in range(2):
            self.chosen()
        self.assertEqual([path.split("/")[1] for path in self.server.asked],
                         ["empty", "gnu"])
        self.assertEqual((self.downloads / "gcc-14.2.0.tar.xz").read_bytes(),
                         self.tarballs["14.2.0"])

    def test_installed_source_comes_first(self):
        (self.scratch / "installed-14").mkdir()
        (self.scratch / "installed-14" / "gcc-14.1.0.tar.xz").write_bytes(
            self.tarballs["14.1.0"])
        self.assertEqual(self.chosen(), "gcc-14.1.0.tar.xz")
        self.assertEqual(self.server.asked, [])

    def test_broken_transfer_leaves_nothing(self):
        self.server.cut = 50
        self.assertRegex(self.failed(), "(?s)broke off after 50 .*Try again")
        self.server.cut = None
        self.assertEqual(self.chosen(), "gcc-14.2.0.tar.xz")

    def test_wrong_checksum_leaves_nothing(self):
        self.server.files[self.place("14.2.0")] = self.tarballs["14.1.0"]
        self.assertRegex(self.failed(), "(?s)wrong checksum.*--with-gcc-sour")

    def test_damaged_copy_is_fetched_again(self):
        self.downloads.mkdir(parents=True)
        (self.downloads / "gcc-14.2.0.tar.xz").write_text("damaged")
        self.assertEqual(self.chosen(), "gcc-14.2.0.tar.xz")

    def test_file_put_in_the_cache_is_used(self):
        self.downloads.mkdir(parents=True)
        (self.downloads / "gcc-14.1.0.tar.xz").write_bytes(
            self.tarballs["14.1.0"])
        self.assertEqual(self.chosen(), "gcc-14.1.0.tar.xz")
        self.assertEqual(self.server.asked, [])

    def test_chosen_mirror_is_the_only_one(self):
        self.assertIn("/own/gcc/gcc-14.2.0/gcc-14.2.0.tar.xz: Not Found",
                      self.failed(f"--with-gnu-mirror={self.url}/own/"))
        self.assertEqual(len(self.server.asked), 1)

    def test_arithmetic_libraries_go_into_the_tree(self):
        tree, sums = self.scratch / "tree", ""
        for name in in_tree.NAMES:
            data = tarball_of(f"{name}-1.0", {"configure": name})
            self.server.files[f"/gnu/{name}/{name}-1.0.tar.xz"] = data
            sums += f"{hashlib.sha512(data).hexdigest()}  {name}-1.0.tar.xz\n"
        (tree / "contrib").mkdir(parents=True)
        (tree / "contrib" / "prerequisites.sha512").write_text(sums)
        with mock.patch.dict("os.environ", no_proxy="*",
                             NUMA_GCC_CACHE=str(self.downloads.parent)):
            self.server.cut = 50
            with self.assertRaisesRegex(BuildError, "cannot download gmp"):
                in_tree.add(tree, [f"{self.url}/gnu"])
            self.server.cut = None
            in_tree.add(tree, [f"{self.url}/gnu"])
        for name in in_tree.NAMES:
            self.assertEqual((tree / name / "configure").read_text(), name)
