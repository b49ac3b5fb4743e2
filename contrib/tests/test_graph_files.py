"""The graph programs read files as people save them, under ASan and UBSan."""

import gzip
import tempfile
from pathlib import Path

from bench_programs import build, figures
from common import Case

PLAIN = "1 2\n1 30\n30 400\n5 1\n"
# Reversing or losing any edge would change this.
SEARCH = {"vertices": "5", "edges": "4", "root": "1", "reached": "4",
          "depth": "2", "check": "passed"}
BANNER = "%%MatrixMarket matrix coordinate "
PATTERN = BANNER + "pattern general\n"


def rows(form, header=""):
    """The edges of PLAIN, each written in FORM, below HEADER."""
    return header + "".join(
        form.format(*map(int, line.split()), index) + "\n"
        for index, line in enumerate(PLAIN.splitlines()))


SAME_GRAPH = (
    PLAIN, PLAIN.rstrip(), PLAIN + "\x1a", "\ufeff" + PLAIN,
    *(PLAIN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n \n")),
    *(("\ufeff" + PLAIN).encode(code)
      for code in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")),
    ("# caf\xe9\n" + PLAIN).encode("latin-1"),
    "# a\n% b\n  // c\n\n" + PLAIN + ",,\n# end",
    *map(rows, ("{}\t{}", "{},{}", "{} ; {}", "{}|{}", '"{}","{}"', "{}\xa0{}",
                "  {}   {}  ", "{} {} # why", "{},{},", "{} {} 0,5",
                "{}\t{}\t", "{:04} {:04}", "{:.1f},{:.1f}", "{:.18e} {:.18e}",
                "{};{};1,5", "{} {} {{'weight': 3}}", '{},{},"a, ""b"""')),
    "1\t2\tgood friend\n1\t30\t\n30\t400\tx\n5\t1\ty\n",
    rows("{},{}", "From Node,To Node\n"), rows("{} {}", "u v\n"),
    rows("{};{}", "sep=;\nMy graph\n\nSource;Target\n"),
    rows("{1},{0}", "target,source\n"),
    rows("{2},{0},{1}", ",source,target\n"),
    *(rows("{},{},10{}", f"{header}\n") for header in (
        "u,v,timestamp", "a,b,foo", "gene1,gene2,foo", "who,whom,weight",
        "V1,V2,V3", "source,other,foo")),
    rows("{} {} {}"), rows("10{2},{0},{1}", "timestamp,source,target\n"),
    rows("e {2}\t{0}\t{1}", "Id\tFromNodeId\tToNodeId\n"))

BAD_LINES = (
    ("1 2\n\n# c\n3 x\n", 4, "the target is 'x'"),
    ("1 2\r\n\r\n3\r\n", 3, "the target is missing"),
    ("1 2\r-3 4\r", 2, "the source is '-3'"),
    ("l 2\n3 4\n", 1, "the source is 'l'"),
    ("ann bob\nbob cy\n", 2, "the source is 'bob'"),
    ("1,2\n,4\n", 2, "the source is missing"),
    ("1,2\n#N/A,4\n", 2, "'#N/A'"),
    ("1 2.5\n", 1, "not a whole number"),
    ("1 0x10\n", 1, "not a whole number"),
    ("1,000 2,000\n", 1, "'000 2'"),
    ("1.000;2\n", 1, "thousands"),
    ("1,1.23457E+11\n", 1, "rounded"),
    ("1 1e999\n", 1, "rounded"),
    (f"1 {2 ** 64}\n", 1, "64 bits"),
    ("1 2\n2 3 4 5\n", 2, "4 columns, but line 1 has 2"),
    ("1 2 0.5\n2 3", 2, "2 columns, but line 1 has 3"),
    ("1 2\n" + "3 " * 100, 2, "100 columns"),
    ('1,2\n"3,4\n', 2, "not closed"),
    ("timestamp,u,v\n1001,5,6\n1002,6,7\n", 1, "'timestamp' and 'u'"),
    ("when,u,v\n1001,5,6\n", 1, "call them 'source' and 'target'"),
    ("p;Year;q\n1;2001;6\n", 1, "which columns"),
    (PLAIN + "37 433\n# end\n", 5, "row of totals"),
    ("source,target\n37,433\n" + PLAIN.replace(" ", ","), 2, "row of totals"),
    (PLAIN + "Total 433\n", 5, "row of totals"),
    ("n,from,to\nx,1,2\nGrand Total,9,9\n", 3, "row of totals"),
    ("1 1 30 5\n2 30 400 1\n", 1, "2 by 4 numbers may be a transposed"),
    ("# c\n1 1 3\n2 3 4\n", 2, "transposed"),
    ("1 1 30 5\n2 30 400 1\n.5 .5 1 2\n", 1, "transposed"),
    ("V1,V2,V3,V4\n1,1,30,5\n2,30,400,1\n", 2, "transposed"),
    (("1.0e+00 " * 99 + "\n") * 2, 1, "transposed"),
    ("source,1,1,30\ntarget,2,30,400\n", 1, "transposed"),
    ("1 2 1 30 30 400\n", 1, "one edge on each line"),
    (",a,b\n0,1,2\n", 1, "which columns"),
    ('"a" "b"\n"1" 5 6\n', 2, "the header on line 1 has 2"),
    (PLAIN.encode("utf-16-le"), 1, "UTF-16"),
    (PATTERN + "3 3 3\n1 2\n2 3\n", 4, "ends after 2 of the 3 entries"),
    (PATTERN + "3 3 1\n1 2\n2 3\n", 4, "more entries than the 1"),
    (PATTERN + "3 3 1\n0 2\n", 3, "the row is 0, outside 1 to 3"),
    (PATTERN + "3 3 1\n1 4\n", 3, "the column is 4"),
    (PATTERN + "3 4 1\n1 2\n", 2, "3 by 4"),
    (PATTERN + f"{2 ** 32} {2 ** 32} 1\n1 2\n", 2, "too many"),
    (PATTERN, 1, "expected the numbers"),
    (BANNER + "real general\n3 3 1\n1 2\n", 3, "3 numbers in an entry, not 2"),
    (BANNER + "real general\n3 3 1\n1 2 x\n", 3, "the value is 'x'"),
    (BANNER + "real\n", 1, "symmetric"),
    ("%%MatrixMarket matrix array real general\n", 1, "'array'"))


class GraphFiles(Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.programs = build(
            "bfs", "pagerank", folder=Path(folder.name),
            compiler="gcc -fsanitize=address,undefined "
            "-fno-sanitize-recover=all")

    def read(self, text, program="bfs", status=0):
        (self.scratch / "graph").write_bytes(
            text if isinstance(text, bytes) else text.encode())
        return self.call(self.programs[program], "--check", "--graph=graph",
                         status=status, OMP_NUM_THREADS=1,
                         ASAN_OPTIONS="detect_leaks=0")

    def test_one_graph_saved_in_many_ways(self):
        for text in SAME_GRAPH:
            with self.subTest(text):
                result = self.read(text)
                self.assertEqual(figures(result), SEARCH)
                self.assertEqual(result.stderr, "")

    def test_large_sparse_numbers(self):
        top = 2 ** 64 - 1
        found = figures(self.read(
            "".join(f"{top} {n << 40}\n" for n in range(5000))))
        self.assertEqual((found["root"], found["reached"]), (str(top), "5001"))

    def test_matrix_market(self):
        for form, value, edges, reached in (
                ("pattern general", "", "3", "2"),
                ("Real Symmetric", " -1.5D+00", "5", "3"),
                ("integer skew-symmetric", " 7", "5", "3"),
                ("complex hermitian", " 1 2e-3", "5", "3")):
            with self.subTest(form):
                found = figures(self.read(
                    f"\ufeff{BANNER}{form}\r\n% c\r\n\r\n6 6 3\r\n2 1{value}"
                    f"\r\n3\t2{value}\r\n4 4{value}"))
                self.assertEqual(found, found | {
                    "vertices": "6", "edges": edges, "root": "2",
                    "reached": reached})

    def test_ranks(self):
        # The limit for one edge is 1.85 / 2.85.
        found = figures(self.read("7 9\n", "pagerank"))
        self.assertEqual(found["top"], "9")
        self.assertAlmostEqual(float(found["rank"]), 1.85 / 2.85, delta=1e-4)

    def test_bad_line_is_named_with_its_cause(self):
        for text, line, cause in BAD_LINES:
            with self.subTest(text):
                message = self.read(text, status=2).stderr
                self.assertIn(f"graph: line {line}: ", message)
                self.assertIn(cause, message)

    def test_bad_files(self):
        for text, cause in (("", "no edges"), ("source,target\n", "no edges"),
                            (PATTERN + "0 0 0\n", "no edges"),
                            (gzip.compress(PLAIN.encode()), "gunzip"),
                            (PLAIN.encode("utf-16")[:-1], "middle of a char")):
            with self.subTest(text):
                self.assertIn(cause, self.read(text, status=2).stderr)

    def test_adjacency_matrix_gets_a_warning(self):
        self.assertIn("adjacency matrix",
                      self.read("0 1 0\n0 0 1\n1 0 0\n").stderr)

    def test_what_may_be_meant_otherwise_gets_a_warning(self):
        for text, warning in (
                (rows("{},{},{}", "foo,bar,baz\n"), "first two of 3 columns"),
                ("1001 5 6\n1002 6 7\n1003 7 8\n", "if it holds times"),
                ("1700000000 5 6\n" * 3, "if it holds times"),
                ("1 2\n2 3\n3 5\n", "line 3: .* row of totals"),
                (rows("{} {} 7 8 9"), "transposed")):
            with self.subTest(text):
                self.assertRegex(self.read(text).stderr, warning)

    def test_doubts_that_the_file_settles(self):
        for text, edges in (("source target w\n1 1 3\n2 3 4\n", "2"),
                            ("u v w\n1 1 3\n2 3 4\n", "2"),
                            ("1 2 0.5\n2 3 0.5\n", "2"), ("7 9 1\n", "1"),
                            ("0 1\n0 2\n0 3\n0 6\n", "4"),
                            ("1 2\n37 433\n" + PLAIN[4:], "5")):
            with self.subTest(text):
                result = self.read(text)
                self.assertEqual((figures(result)["edges"], result.stderr),
                                 (edges, ""))

    def test_row_names_are_refused_until_they_have_a_heading(self):
        table = '"from" "to"\n"1" 10 20\n"2" 20 30\n'
        self.assertIn("give it a heading", self.read(table, status=2).stderr)
        self.assertEqual(figures(self.read('"row" ' + table))["vertices"], "3")

    def test_first_line_that_may_be_sizes_gets_a_warning(self):
        self.assertIn("line 1: read as an edge",
                      self.read("400 4\n" + PLAIN).stderr)
