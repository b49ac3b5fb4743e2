"""Chrome DevTools' own importer keeps every slice of a trace, in its place."""

import collections

import probes
from browser import Browser
from observed import SOURCES, Observed

DEVTOOLS = "devtools://devtools/bundled/devtools_app.html"
# For each thread, each slice that the Performance panel would draw, and how
# many lie within it.
IMPORT = """async text => {
  const Trace = await import("./models/trace/trace.js");
  const model = Trace.TraceModel.Model.createWithAllHandlers();
  await model.parse(JSON.parse(text).traceEvents);
  const slices = {};
  for (const thread of
       Trace.Handlers.Threads.threadsInTrace(model.parsedTrace().data)) {
    const list = slices[thread.name] = [];
    const visit = node => {
      const place = list.length;
      if (node.entry.ph == "X") list.push([node.entry.name]);
      node.children.forEach(visit);
      if (node.entry.ph == "X") list[place].push(list.length - place - 1);
    };
    thread.tree.roots.forEach(visit);
  }
  return slices;
}"""


class Viewer(Observed):
    def test_devtools_shows_every_slice(self):
        loops = probes.with_library(SOURCES / "loops.c", self.scratch)
        browser = self.enterContext(Browser(self.scratch / "profile"))
        page = browser.open(DEVTOOLS)
        for command in ([loops], [self.scenes, "fibonacci", "contend"]):
            trace = self.observe(*command, status=None, OMP_NUM_THREADS=3,
                                 OMP_SCHEDULE="hierarchical")[2]
            expected = collections.defaultdict(list)
            for event in trace.events:
                if event["ph"] == "X":
                    expected[trace.names[event["tid"]]].append(
                        [event["name"],
                         sum(e["ph"] == "X" for e in event["inside"])])
            self.assertGreater(sum(map(len, expected.values())), 500)
            self.assertEqual(browser.run(
                page, IMPORT, (self.scratch / "trace.json").read_text()),
                expected)
