"""The reader of DWARF finds the right line, and survives any damage."""

import os
import random
import re
import subprocess

import probes
from common import CHECKOUT, Case
from observed import SOURCES

SUPPORT = CHECKOUT / "libgomp" / "support"
FILES = {
    "main.c": '#include "deep/part.h"\nint other (void);\nint main (void)\n{\n'
              + "\n" * 300 + "#pragma omp parallel\n  other ();\n"
              "  return part ();\n}\n",
    "deep/part.h": "volatile int v;\n"
                   "__attribute__ ((noinline)) int part (void) { return v; }",
    # If it is discarded, its rows lie over those of the code that stays.
    "a b/other.c": "extern volatile int v;\nvoid unused (void) {\n"
                   + "v++;\n" * 900 + "}\nint other (void) { return v; }\n"}
LINES = {"main._omp_fn.0": "main.c:305", "part": "deep/part.h:2",
         "other": "a b/other.c:904"}


class LineTable(Case):
    def setUp(self):
        super().setUp()
        self.reader = probes.run_compiler(
            SOURCES / "lines.c", self.scratch, f"-I{SUPPORT.parent}",
            "-fsanitize=address,undefined", "-fno-sanitize-recover=all",
            *(SUPPORT / f"{name}.c"
              for name in ("line_table", "dwarf_cursor", "elf_file")))
        for name, text in FILES.items():
            (self.scratch / name).parent.mkdir(exist_ok=True)
            (self.scratch / name).write_text(text)

    def build(self, *flags):
        """Build the program with FLAGS, and return the addresses of LINES."""
        self.call("gcc", "-O2", "-fopenmp", "a b/other.c", "main.c", "-o", "p",
                  *flags)
        symbols = {name: address for address, name in re.findall(
            r"^(\w+) . (.*)$", self.call("nm", "p").stdout, re.M)}
        return [symbols[name] for name in LINES]

    def lines(self, addresses):
        return self.call(self.reader, "p", *addresses).stdout.splitlines()

    def test_each_form_of_table(self):
        for flags in ("-gdwarf-2", "-gdwarf-4", "-gdwarf-5", "-g1 -no-pie",
                      "-gdwarf-5 -gdwarf64 -gno-as-loc-support",
                      "-gdwarf-4 -gno-as-loc-support", "-g -gsplit-dwarf",
                      "-g -ffunction-sections -Wl,--gc-sections"):
            with self.subTest(flags):
                self.assertEqual(self.lines([*self.build(*flags.split()), 1]),
                                 [*LINES.values(), "?"])

    def test_addresses_within_a_line_agree_with_addr2line(self):
        self.build("-g", "-O0")
        start = re.search(r"^(\w+) T unused", self.call("nm", "p").stdout,
                          re.M)[1]
        addresses = [f"{int(start, 16) + offset:x}"
                     for offset in range(1, 5000, 37)]
        self.assertEqual(self.lines(addresses), re.findall(
            r"a b/other.c:\d+",
            self.call("addr2line", "-e", "p", *addresses).stdout))

    def test_absent_or_compressed_tables_give_no_line(self):
        for flags in ([], ["-g", "-gz"], ["-g", "-gz=zlib-gnu"]):
            self.assertEqual(self.lines(self.build(*flags)), ["?"] * 3)

    def test_damage_does_no_harm(self):
        seed = int(os.environ.get("TEST_SEED", 1))
        print(f"seed {seed}")
        chance = random.Random(seed)
        for version in (4, 5):
            addresses = self.build(f"-gdwarf-{version}")
            whole = (self.scratch / "p").read_bytes()
            start, size = (int(field, 16) for field in re.search(
                r"\.debug_line +\w+ +\w+ (\w+) (\w+)",
                self.call("readelf", "-SW", "p").stdout).groups())
            # The first header, the last unit, and the table of sections.
            targets = (range(start, start + 90), range(start + size - 200,
                                                       start + size),
                       range(len(whole) - 700, len(whole)))
            answers = set()
            for _ in range(120):
                data = bytearray(whole)
                for place in chance.sample(chance.choice(targets), 3):
                    data[place] = chance.choice((0, 1, 0x80, 0xff,
                                                 chance.randrange(256)))
                (self.scratch / "p").write_bytes(data)
                answers.add(subprocess.run(
                    [self.reader, "p", *addresses], cwd=self.scratch,
                    check=True, timeout=60, stdout=subprocess.PIPE).stdout)
            self.assertGreater(len(answers), 3)
