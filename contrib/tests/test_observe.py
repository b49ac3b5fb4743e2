"""GOMP_STATS and GOMP_TRACE report what really happened."""

import collections
import re

import probes
from common import RUNTIME, TOOLCHAIN
from observed import SOURCES, Observed, Trace

COUNT = 300
CXX_PROGRAM = """
#include <string>
namespace space {
__attribute__ ((noinline)) int work (std::string text)
{
  int sum = 0;
#pragma omp parallel num_threads(2)
#pragma omp single
#pragma omp taskloop firstprivate(text) num_tasks(9) reduction(+: sum)
  for (int i = 0; i < 90; i++)
    sum += text.size ();
  return sum;
}}
int main () { return space::work ("a") - 90; }
"""
# A worker is the first to meet a name that takes much stack to demangle.
LONG_NAME_PROGRAM = """
#include <omp.h>
#include <utility>
volatile int ran;
template <typename T> __attribute__ ((noinline)) void work (T)
{
#pragma omp task if (0)
  ran = 1;
}
int main ()
{
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num ())
    work (std::make_index_sequence<170> ());
}
"""
CLAUSE_PROGRAM = """
#include <omp.h>
static void all (long start, long end, long *from, long *to)
{ *from = start; *to = end; }
int main (void)
{
  int sum = 0;
  omp_set_loop_partitioner (all);
  omp_set_hierarchical_stealing (0);
#pragma omp parallel for schedule(hierarchical) reduction(+: sum)
  for (int i = 0; i < 1000; i++)
    sum++;
  return sum != 1000 * omp_get_max_threads ();
}
"""


def function_of(site):
    return site.partition(".")[0]


class Loops(Observed):
    def check_loop(self, name, runners, row, trace, threads, group):
        """The loop in the function NAME agrees with the program's RUNNERS."""
        first, step = {"long": (-7, 3), "ull": (2**64 - 1, -1)}.get(
            name.rpartition("_")[2], (0, 1))
        loops = [e for e in trace.of("loop") if e["name"] == row["site"]]
        self.assertEqual(len(loops), threads)
        seen, at_home = [], 0
        for loop in loops:
            self.assertEqual(loop["args"]["schedule"], row["schedule"])
            thread = int(trace.names[loop["tid"]].split()[1])
            for chunk in (e["args"] for e in loop["inside"]
                          if e["cat"] == "chunk"):
                values = range(chunk["start"], chunk["end"], step)
                self.assertEqual(len(values), chunk["iterations"])
                seen += [((value - first) // step, thread) for value in values]
                at_home += chunk["at_home"]
        self.assertEqual(sorted(seen), list(enumerate(runners)))

        home = sum(index * threads // COUNT // group == thread // group
                   for index, thread in seen)
        self.assertEqual(at_home, home)
        self.assertEqual((row["calls"], row["home"]),
                         (1, int(100 * home / COUNT + 0.5)))
        self.assertEqual(row["near"], sum(
            e["cat"] == "steal" for loop in loops for e in loop["inside"]))

    def test_chunks_are_those_that_ran(self):
        program = probes.with_library(SOURCES / "loops.c", self.scratch)
        fixed = {"dynamic": "dynamic", "monotonic": "dynamic",
                 "doacross": "dynamic", "guided": "guided",
                 "combined_guided": "guided", "ordered": "static"}
        for threads, group, schedule in (
                (1, 1, "hierarchical"), (2, 1, "hierarchical"),
                (6, 3, "hierarchical"), (5, 2, "hierarchical,4"),
                (3, 1, "static,2"), (4, 2, "dynamic")):
            result, tables, trace = self.observe(
                program, status=0, OMP_NUM_THREADS=threads,
                OMP_MAX_THREAD_GROUP_SIZE=group, OMP_SCHEDULE=schedule)
            rows = {function_of(site): row
                    for site, row in tables["Loops"].items()}
            lines = [line.split() for line in result.stdout.splitlines()]
            self.assertCountEqual(map(function_of, tables["Loops"]),
                                  (line[0] for line in lines))
            self.assertCountEqual(map(function_of, tables["Parallel"]), rows)
            self.assertEqual("ordered" in tables["Waiting"], threads > 1)
            for name, *runners in lines:
                with self.subTest(name, threads=threads, schedule=schedule):
                    self.assertEqual(
                        rows[name]["schedule"],
                        fixed.get(re.sub("_long|_ull", "", name),
                                  schedule.partition(",")[0]))
                    self.check_loop(name, list(map(int, runners)), rows[name],
                                    trace, threads, group)

    def test_every_start_of_a_loop_is_observed(self):
        names = self.call("nm", RUNTIME / "libgomp.so.1").stdout.split()
        starts = [name for name in names
                  if re.fullmatch(r"GOMP_loop_\w*start", name)]
        self.assertGreaterEqual(len(starts), 40)
        self.assertEqual([name for name in starts
                          if f"gomp_inner_{name}" not in names], [])

    def test_imbalance_is_counted_call_by_call(self):
        _, tables, trace = self.observe(self.scenes, "take_turns",
                                        OMP_SCHEDULE="static")
        for title, category in (("Loops", "loop"), ("Parallel", "region")):
            busy = collections.defaultdict(list)
            for event in trace.of(category):
                busy[event["tid"]].append(float(event["dur"] - sum(
                    e["dur"] for e in event["inside"] if e["cat"] == "wait")))
            calls = list(zip(*busy.values()))
            most, mean = sum(map(max, calls)), sum(map(sum, calls)) / 2
            (row,) = tables[title].values()
            self.assertEqual((row["calls"], len(calls)), (4, 4))
            self.assertAlmostEqual(row["imbalance"], 100 * (1 - mean / most),
                                   delta=0.51)
            self.assertGreaterEqual(row["time"], 4 * 20e6)
            if category == "loop":
                self.assertAlmostEqual(row["time"] / most / 1000, 1,
                                       delta=0.01)

    def test_calls_far_apart_are_not_taken_for_one(self):
        tables = self.observe(self.scenes, "seldom_loop", OMP_NUM_THREADS=2)[1]
        (row,) = tables["Loops"].values()
        self.assertGreaterEqual(row["time"], 2 * 20e6)

    def test_cancelled_loop_counts_what_ran(self):
        result, tables, trace = self.observe(
            self.scenes, "cancel", OMP_SCHEDULE="hierarchical,1",
            OMP_CANCELLATION="true", OMP_NUM_THREADS=3)
        self.assertEqual([row["calls"] for row in tables["Loops"].values()],
                         [1])
        self.assertLess(int(result.stdout), 1000000)
        self.assertEqual(
            sum(e["args"]["iterations"] for e in trace.of("chunk")),
            int(result.stdout))

    def test_clause_and_partitioner_in_a_static_program(self):
        program = self.compile(CLAUSE_PROGRAM, "-static")
        _, tables, trace = self.observe(program, status=0, OMP_NUM_THREADS=3)
        ((site, row),) = tables["Loops"].items()
        self.assertRegex(site, r"^main\._omp_fn\.0\+0x[0-9a-f]+$")
        self.assertEqual((row["schedule"], row["home"]), ("hierarchical", 100))
        self.assertEqual(
            sum(e["args"]["iterations"] for e in trace.of("chunk")), 3000)


class Steals(Observed):
    def on_two_nodes(self, scene, threads):
        system = self.scratch / "sys" / "devices" / "system"
        for path, text in (("cpu/online", "0-3"),
                           ("node/node0/cpulist", "0-1"),
                           ("node/node1/cpulist", "2-3")):
            (system / path).parent.mkdir(parents=True, exist_ok=True)
            (system / path).write_text(text + "\n")
        return self.observe(self.scenes, scene, GOMP_SYSFS_ROOT=self.scratch,
                            OMP_PROC_BIND="close", OMP_NUM_THREADS=threads,
                            OMP_SCHEDULE="hierarchical")[1:]

    def test_loop_steals_near_and_far(self):
        tables, trace = self.on_two_nodes("rob_all", 4)
        (row,) = tables["Loops"].values()
        steals = [event["args"] for event in trace.of("steal")]
        self.assertEqual({(steal["from"], steal["far"]) for steal in steals},
                         {(1, False), (2, True), (3, True)})
        self.assertEqual(sum(steal["iterations"] for steal in steals), 300)
        far = sum(steal["far"] for steal in steals)
        self.assertEqual((row["near"], row["far"], row["home"]),
                         (len(steals) - far, far, 25))

    def test_task_steals_near_and_far(self):
        for threads, far in ((2, 0), (4, 1)):
            tables, trace = self.on_two_nodes("rob_task", threads)
            (row,) = tables["Tasks"].values()
            self.assertEqual((row["calls"], row["near"], row["far"]),
                             (1, 1 - far, far))
            self.assertEqual([event["args"] for event in trace.of("steal")],
                             [{"tasks": 1, "from": 0, "far": bool(far)}])


class TasksAndWaits(Observed):
    def test_every_task_is_counted_once(self):
        for threads in (1, 2, 7):
            result, tables, trace = self.observe(self.scenes, "fibonacci",
                                                 OMP_NUM_THREADS=threads)
            self.assertEqual(result.stdout, "610\n")
            rows = tables["Tasks"].values()
            self.assertEqual([row["calls"] for row in rows], [986, 986])
            self.assertEqual(len(trace.of("task")), 2 * 986)
            # Tasks within tasks are not timed twice.
            self.assertLess(sum(row["time"] for row in rows),
                            1000 * sum(e["dur"] for e in trace.of("region")))

    def test_waits_at_each_type_of_lock(self):
        for kind in ("futex", "spin", "ticket", "mcs", "cohort"):
            _, tables, trace = self.observe(self.scenes, "contend",
                                            GOMP_LOCK_TYPE=kind)
            (wait,) = (e for e in trace.of("wait") if e["name"] == "lock")
            self.assertEqual(trace.names[wait["tid"]], "thread 1")
            self.assertEqual(tables["Waiting"]["lock"]["calls"], 1)
            self.assertAlmostEqual(tables["Waiting"]["lock"]["time"],
                                   float(1000 * wait["dur"]), delta=1e7)

    def test_waits_at_barriers(self):
        _, tables, trace = self.observe(self.scenes, "take_turns")
        waits = [e["dur"] for e in trace.of("wait") if e["name"] == "barrier"]
        self.assertEqual(len(waits), 4)
        self.assertAlmostEqual(
            tables["Waiting"]["barrier"]["time"] / float(1000 * sum(waits)), 1,
            delta=0.01)

    def test_nested_threads_have_their_own_tracks(self):
        _, tables, trace = self.observe(self.scenes, "nest", OMP_NUM_THREADS=2)
        self.assertCountEqual(trace.names.values(), [
            "thread 0", "thread 1", "thread 0.1", "thread 1.1"])
        self.assertEqual({function_of(site): row["calls"]
                          for site, row in tables["Parallel"].items()},
                         {"nest": 1, "region": 2})

    def test_threads_that_have_ended_still_count(self):
        _, tables, trace = self.observe(self.scenes, "many_threads",
                                        OMP_NUM_THREADS=2)
        self.assertEqual([row["calls"] for row in tables["Parallel"].values()],
                         [300])
        self.assertEqual(len(trace.of("region")), 600)


class Exits(Observed):
    def test_every_thread_exits(self):
        for _ in range(20):
            _, tables, trace = self.observe(self.scenes, "all_exit",
                                            OMP_NUM_THREADS=8)
            self.assertEqual(len(trace.of("task")), 8 * 464)
            self.assertEqual(len(tables["Parallel"]), 1)

    def test_exit_from_a_signal_inside_malloc(self):
        for _ in range(10):
            tables = self.observe(self.scenes, "exit_in_malloc", timeout=60,
                                  OMP_NUM_THREADS=2)[1]
            self.assertEqual(list(map(function_of, tables["Loops"])),
                             ["exit_in_malloc"])

    def test_exit_while_a_thread_holds_stderr(self):
        tables = self.observe(self.scenes, "region", "keep_stderr_locked",
                              timeout=60)[1]
        self.assertEqual(list(tables["Parallel"]), ["region._omp_fn.0"])

    def test_first_thread_ends_first(self):
        tables = self.observe(self.scenes, "end_first_thread")[1]
        self.assertEqual(list(tables["Parallel"]), ["region._omp_fn.0"])

    def test_exit_while_other_threads_run(self):
        for _ in range(20):
            result, tables, trace = self.observe(
                self.scenes, "exit_inside", GOMP_TRACE_EVENTS=5000)
            self.assertNotIn("lost", result.stderr)
            self.assertEqual(len(trace.of("region")), 4)
            self.assertEqual(len(tables["Parallel"]), 1)


class Names(Observed):
    def test_cxx_names_are_demangled_and_wrappers_hidden(self):
        if not (TOOLCHAIN / "bin" / "g++").exists():
            self.skipTest("g++ is not configured")
        program = self.compile(CXX_PROGRAM, name="program.cc",
                               compiler=TOOLCHAIN / "bin" / "g++")
        ((site, row),) = self.observe(program, status=0)[1]["Tasks"].items()
        self.assertRegex(site, r"^space::work\(std::")
        self.assertEqual(row["calls"], 9)

        program = self.compile(LONG_NAME_PROGRAM, name="long.cc",
                               compiler=TOOLCHAIN / "bin" / "g++")
        tables = self.observe(program, status=0, OMP_STACKSIZE="32K")[1]
        self.assertRegex(*tables["Tasks"], "^_Z.{900}")

    def test_stripped_plugin_that_is_gone_at_exit(self):
        plugin = probes.with_library(probes.SYNC_SOURCES / "plugin.c",
                                     self.scratch, "-shared", "-fPIC")
        loader = probes.run_compiler(probes.SYNC_SOURCES / "load-plugin.c",
                                     self.scratch, "-ldl")
        outlined = re.search(r"^0*(\w+) t (\w+)\._omp_fn\.0$",
                             self.call("nm", plugin).stdout, re.M)
        self.call("strip", plugin)
        # Whether a worker outlasts the plugin is a matter of timing.
        for _ in range(20):
            tables = self.observe(loader, plugin, status=0)[1]
            self.assertEqual(list(tables["Parallel"]), [
                f"plugin+0x{outlined[1]} (under {outlined[2]})"])

    def test_names_are_escaped(self):
        name = 'a"\\\t\x1b<é\udcff\udced\udca0\udc80z'
        program = self.scratch / name
        self.call("objcopy", f"--redefine-sym=region._omp_fn.0={name}",
                  self.scenes, program)
        self.call("sh", "-c", '"$0" region 2>stats', program, status=7,
                  GOMP_STATS=1, GOMP_TRACE="trace.json")
        trace = Trace(self.scratch / "trace.json")
        clean = re.sub("[\udc80-\udcff]", "\ufffd", name)
        self.assertEqual({e["name"] for e in trace.of("region")}, {clean})
        self.assertEqual(trace.labels[0]["args"]["name"], clean)
        # After a slow start, the advice names the region too.
        tables = (self.scratch / "stats").read_bytes().partition(b"Advice")[0]
        self.assertEqual(tables.count('a"\\??<é'.encode()), 2)
