"""gomp-timeline draws what a trace holds, and explains what it cannot."""

import gzip
import json
from xml.etree import ElementTree

from common import CHECKOUT, RUNTIME
from observed import SOURCES, Observed

TOOL = RUNTIME / "bin" / "gomp-timeline"
SVG = "{http://www.w3.org/2000/svg}"


def event(category, ts, dur, name="f", tid=1, **arguments):
    return {"cat": category, "name": name, "ph": "X", "pid": 1, "tid": tid,
            "ts": ts, "dur": dur, "args": arguments}


def trace(*events, **other):
    return json.dumps({"traceEvents": events, "otherData": other})


NESTED = trace(
    event("region", 1000, 4000, "main._omp_fn.0"),
    event("chunk", 1000, 1000, start=0, end=9, iterations=9, at_home=9),
    event("chunk", 2000, 2000, start=9, end=12, iterations=3, at_home=0),
    event("wait", 3000, 500, "lock"))


class Timeline(Observed):
    def draw(self, *traces, options=()):
        names = [f"{index}.json" for index in range(len(traces))]
        for name, data in zip(names, traces):
            (self.scratch / name).write_bytes(
                data if isinstance(data, bytes) else data.encode())
        self.assertEqual(self.call(TOOL, *names, *options).stdout,
                         "Wrote 0.svg\n")
        return ElementTree.parse(self.scratch / "0.svg").getroot()

    def boxes(self, picture):
        """Each box's tip, and where it starts as a percentage of them all."""
        found = [(box[0].text, float(box.get("x")), float(box.get("width")))
                 for box in picture.iter(f"{SVG}rect") if len(box)]
        left = min(x for _, x, _ in found)
        span = max(x + width for _, x, width in found) - left
        return [(tip, round(100 * (x - left) / span - 0.1))
                for tip, x, _ in found]

    def words(self, picture):
        return [text.text for text in picture.iter(f"{SVG}text")]

    def test_innermost_activity_is_drawn(self):
        picture = self.draw(NESTED)
        self.assertEqual(self.boxes(picture), [
            ("chunk at home: from 0 to 9, 1 ms", 0),
            ("chunk from elsewhere: from 9 to 12, 1 ms", 25),
            ("waiting at a lock: lock, 500 µs", 50),
            ("chunk from elsewhere: from 9 to 12, 500 µs", 62),
            ("other work: main._omp_fn.0, 1 ms", 75)])
        self.assertIn("main", self.words(picture))
        self.assertNotIn("task", self.words(picture))

    def test_labels_of_a_stripped_library_keep_the_function(self):
        file = "libsolver-a34b3233.cpython-311-x86_64-linux-gnu.so"
        words = self.words(self.draw(trace(
            event("region", 0, 600, f"{file}+0x1166 (under solve)"),
            event("region", 600, 100, f"{file}+0x2277 (under factorise)"),
            event("region", 700, 100, f"{file}+0x3388 (under {'long' * 9})"),
            event("region", 800, 200, f"{file}+0x4499"))))
        self.assertEqual(words[1:5], ["solve (0x1166)", "factorise",
                                      "longlonglong…", "0x4499"])

    def test_stored_trace_of_format_1(self):
        picture = self.draw((SOURCES / "format-1.json").read_bytes(),
                            options=["--width=9000"])
        self.assertLessEqual(
            {"with_static", "with_dynamic", "with_hierarchical", "thread 1",
             "chunk at home"}, set(self.words(picture)))

    def test_window(self):
        picture = self.draw(NESTED, options=["--from", "3.25", "--to=3.75"])
        self.assertEqual([x for _, x in self.boxes(picture)], [0, 50])

    def test_processes_share_an_axis(self):
        picture = self.draw(*(
            trace(event("task", 0, 100), monotonic_origin=origin)
            for origin in (5300, 5000)))
        self.assertEqual([x for _, x in self.boxes(picture)], [0, 75])

    def test_other_encodings_give_the_same_picture(self):
        expected = self.boxes(self.draw(NESTED))
        for data in (NESTED.encode("utf-8-sig"), NESTED.encode("utf-16"),
                     gzip.compress(NESTED.encode())):
            self.assertEqual(self.boxes(self.draw(data)), expected)

    def test_names_are_escaped(self):
        picture = self.draw(trace(event("region", 0, 9, '<a>&"\x01\udc80')),
                            options=["--title", "x < y"])
        self.assertLessEqual({'<a>&"\ufffd\ufffd', "x < y"},
                             set(self.words(picture)))

    def test_real_trace_of_many_events_stays_small(self):
        self.play("nest", "flood", GOMP_TRACE="t.json", OMP_NUM_THREADS=2,
                  GOMP_TRACE_EVENTS=50000)
        drawn = self.call(TOOL, "t.json", "-o", "-").stdout
        self.assertLess(len(drawn), 1000000)
        words = self.words(ElementTree.fromstring(drawn))
        self.assertEqual([word for word in words if word.startswith("thread")],
                         ["thread 0", "thread 0.1", "thread 1", "thread 1.1"])
        self.assertIn("chunk at home", words)
        self.assertRegex(" ".join(words), r"\d+ later events were dropped")

    def test_the_readmes_example_from_a_folder_with_a_percent_sign(self):
        folder = self.scratch / "100%p"
        folder.mkdir()
        program = self.compile(
            (CHECKOUT / "contrib/examples/ramp.c").read_text(), compiler="gcc")
        result = self.call(TOOL.with_name("gomp-run"), "--threads=2",
                           "--schedule=hierarchical", "--trace=t", program,
                           cwd=folder)
        self.assertEqual((result.stdout, result.stderr),
                         ("The results agree.\n", ""))
        drawn = self.call(TOOL, folder / "t", "-o", "-", "--width=9000").stdout
        self.assertLessEqual(
            {"with_static", "with_dynamic", "with_hierarchical"},
            set(self.words(ElementTree.fromstring(drawn))))

    def test_bad_input_names_its_cause_and_spares_the_picture(self):
        (self.scratch / "t.svg").write_text("old")
        for text, options, cause in (
                ("", [], "t.json: the file is empty"),
                (NESTED[:-30], [], "cut short.*line 1"),
                ("[1]", [], "no .traceEvents"),
                (trace(), [], "no region, loop or task ran"),
                (trace(3), [], "event 1: it should be an object"),
                (trace(event("task", 0, 1), event("task", "x", 1)), [],
                 'event 2: "ts" is "x"'),
                (trace(event("task", 0, float("nan"))), [], '"dur" is NaN'),
                (trace(format_version=2), [], "newer"),
                (NESTED, ["missing.json"], "missing.json: No such file"),
                (NESTED, ["--from", "6"], "events are from 1 to 5 ms"),
                (NESTED, ["--from", "3", "--to", "2"], "must come after"),
                (NESTED, ["--width", "3"], "--width must be"),
                (NESTED, ["-o", "t.json"], "is a trace"),
                (NESTED, ["-o", "t.png"], "is SVG"),
                (NESTED, ["-o", "no/such"], "No such file")):
            (self.scratch / "t.json").write_text(text)
            result = self.call(TOOL, "t.json", *options, status=None)
            self.assertNotEqual(result.returncode, 0)
            self.assertRegex(result.stderr, f"gomp-timeline: .*{cause}")
            self.assertEqual((self.scratch / "t.json").read_text(), text)
        self.assertEqual((self.scratch / "t.svg").read_text(), "old")
