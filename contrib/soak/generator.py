"""Write a whole OpenMP program from a seed.

A program is a tree of constructs.  Each gets a budget of work, and divides it
among the constructs within it, so that any program takes a fraction of a
second.  Its result is a sum that the order of execution cannot change.  It
prints that, its microseconds and its peak of memory in KiB."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple

# A unit of work is about a nanosecond, and a construct costs about this many.
BUDGET = 60_000_000
TASK, BARRIER, REGION = 150, 1500, 6000
PRELUDE = """\
#include <omp.h>
#include <stdio.h>
typedef unsigned long word;
static struct { _Alignas (128) word sum; } sums[4096];
static int threads_seen;
static __thread word *own_sum;

static __attribute__ ((noinline)) word
mix (word key, long steps)
{
  for (long i = 0; i <= steps; i++)
    {
      key = key * 0x9e3779b97f4a7c15 + 1;
      __asm__ volatile ("" : "+r" (key));
    }
  return key ^ key >> 29;
}

static __attribute__ ((noinline)) void
add (word value)
{
  if (own_sum == NULL)
    own_sum = &sums[__atomic_fetch_add (&threads_seen, 1, 0) % 4096].sum;
  __atomic_fetch_add (own_sum, value, 0);
}
"""
MAIN = """
int
main (void)
{
  word sum = 0;
  double start = omp_get_wtime ();
  %s (1);
  for (int i = 0; i < 4096; i++)
    sum += sums[i].sum;
  printf ("%%lx %%.0f ", sum, (omp_get_wtime () - start) * 1e6);
  /* The peak of getrusage would be that of whatever started the program.  */
  FILE *status = fopen ("/proc/self/status", "r");
  for (char line[256]; fgets (line, sizeof line, status);)
    if (sscanf (line, "VmHWM: %%lu", &sum) == 1)
      printf ("%%lu\\n", sum);
  return 0;
}
"""
SCHEDULES = ("static", "static, 1", "dynamic", "dynamic, 16", "guided",
             "runtime")
# The cost of iteration I of N, whose mean is COST.
SHAPES = ("{cost}", "2L * {cost} * i / {n}", "i < {n} / 16 ? 16L * {cost} : 0",
          "mix (key + i, 0) % 32 ? {cost} / 2 : 16L * {cost}")


class Program(NamedTuple):
    source: str
    variables: dict[str, str]


class Writer:
    """Writes the functions of one program.  Each takes a key."""

    def __init__(self, seed: int, cpus: int) -> None:
        self.chance = random.Random(seed)
        self.cpus = cpus
        self.functions: list[str] = []

    def define(self, *lines: str) -> str:
        """Add a function of LINES, in which SELF is its name, and name it."""
        name = f"part{len(self.functions)}"
        body = "".join(f"{'' if line[0] == '#' else '  '}{line}\n"
                       for line in lines).replace("SELF", name)
        self.functions.append(
            f"\nstatic void\n{name} (word key)\n{{\n{body}}}\n")
        return name

    def count(self, budget: int, overhead: int, most: int = 200_000) -> int:
        """How many parts of at least OVERHEAD to cut BUDGET into."""
        most = max(min(budget // overhead, most), 1)
        return round(math.exp(self.chance.uniform(0, math.log(most))))

    def perhaps(self, *lines: str) -> tuple[str, ...]:
        return lines if self.chance.random() < 0.5 else ()

    def pick(self, budget: int, depth: int,
             *kinds: Callable[[int, int], str]) -> str:
        return self.chance.choice(kinds)(budget, depth + 1)

    def work(self, budget: int, depth: int) -> str:
        return self.define(f"add (mix (key, {budget}));")

    def locked(self, budget: int, depth: int) -> str:
        inside = budget // self.chance.choice((2, 10, 1000))
        return self.define("#pragma omp critical",
                           f"add (mix (key, {inside}));",
                           f"add (mix (key, {budget - inside}));")

    def in_task(self, budget: int, depth: int) -> str:
        """Something that one thread may do anywhere."""
        if depth > 4 or budget < 4 * TASK:
            return self.pick(budget, depth, *[self.work] * 5, self.locked)
        return self.pick(budget, depth, self.work, self.work, self.tasks,
                         self.tree, self.graph, self.taskloop)

    def clauses(self) -> str:
        return self.chance.choice((
            "", "", "", "untied", "if (i % 4)", "final (i % 8 == 0)",
            "priority (i % 5)", "firstprivate (bulk)"))

    def tasks(self, budget: int, depth: int) -> str:
        n = self.count(budget, TASK)
        clauses = self.clauses()
        use = " + bulk[i % 2]" if "bulk" in clauses else ""
        return self.define(
            *([f"word bulk[{self.chance.choice((8, 100))}] = {{ key }};"]
              if use else []),
            *self.perhaps("#pragma omp taskgroup"),
            f"for (long i = 0; i < {n}; i++)", f"#pragma omp task {clauses}",
            f"  {self.in_task(budget // n, depth)} (key * 3 + i{use});",
            *self.perhaps("#pragma omp taskwait"))

    def tree(self, budget: int, depth: int) -> str:
        """A recursion, whose key's low bits are the leaves below it."""
        n = self.count(budget, 2 * TASK)
        part = self.chance.choice((2, 2, 3, 10))
        inner = self.define(
            f"word n = key & 0xfffff, few = (n + {part - 1}) / {part};",
            "if (n == 1)",
            f"  return {self.in_task(budget // n, depth + 1)} (key);",
            "#pragma omp task", "SELF ((key >> 20) * 3 << 20 | few);",
            *self.perhaps("#pragma omp task"),
            "SELF (((key >> 20) * 5 + 1) << 20 | (n - few));",
            *self.perhaps("#pragma omp taskwait"))
        return self.define(f"{inner} (key << 20 | {n});")

    def graph(self, budget: int, depth: int) -> str:
        n = self.count(budget, 4 * TASK, 50_000)
        width = self.chance.choice((1, 2, 8, 100))
        cell = self.chance.choice((f"i % {width}", f"i * {width} / {n}"))
        read = self.chance.choice(("at", f"(at + 1) % {width}"))
        wait = self.perhaps("    if (i % 16 == 15) {",
                            "#pragma omp taskwait depend (in: cells[at])",
                            "    }")
        return self.define(
            f"word cells[{width}] = {{ key }};",
            f"for (long i = 0; i < {n}; i++)", "  {",
            f"    long at = {cell}, from = {read};",
            "#pragma omp task shared (cells) depend (in: cells[from]) "
            "depend (inout: cells[at])",
            f"    {self.in_task(budget // n, depth + 1)} "
            "(cells[at] = cells[at] * 3 + cells[from] + i);", *wait, "  }",
            "#pragma omp taskwait")

    def taskloop(self, budget: int, depth: int) -> str:
        n = self.count(budget, TASK)
        clause = self.chance.choice((
            "", "grainsize (1)", "grainsize (16)", "num_tasks (64)",
            "nogroup"))
        return self.define(
            f"#pragma omp taskloop {clause}",
            f"for (long i = 0; i < {n}; i++)",
            f"  {self.in_task(budget // n, depth + 1)} (key * 7 + i);")

    def loop(self, budget: int, depth: int) -> str:
        n = self.count(budget, 30)
        cost = self.chance.choice(SHAPES).format(cost=budget // n, n=n)
        return self.define(
            f"#pragma omp for schedule ({self.chance.choice(SCHEDULES)}) "
            f"{self.chance.choice(('', '', 'nowait'))}",
            f"for (long i = 0; i < {n}; i++)",
            f"  add (mix (key + i, {cost}));")

    def ordered(self, budget: int, depth: int) -> str:
        n = self.count(budget, 2 * BARRIER)
        return self.define(
            "#pragma omp for ordered schedule (dynamic)",
            f"for (long i = 0; i < {n}; i++)", "  {",
            f"    word value = mix (key + i, {budget // n});",
            "#pragma omp ordered", "    add (value);", "  }")

    def loop_of_parts(self, budget: int, depth: int) -> str:
        nests = depth < 4 and budget > 4 * REGION and (
            self.chance.random() < 0.3)
        n = self.count(budget, 4 * REGION if nests else TASK)
        part = (self.region if nests else self.in_task)(budget // n, depth + 1)
        return self.define(
            f"#pragma omp for schedule ({self.chance.choice(SCHEDULES)})",
            f"for (long i = 0; i < {n}; i++)", f"  {part} (key * 11 + i);")

    def single(self, budget: int, depth: int) -> str:
        part = self.pick(budget, depth, self.tasks, self.tree, self.graph,
                         self.taskloop)
        return self.define(
            f"#pragma omp {self.chance.choice(('single', 'masked'))}",
            f"{part} (key);")

    def sections(self, budget: int, depth: int) -> str:
        return self.define(
            "#pragma omp sections", "{",
            f"  {self.in_task(budget // 3, depth)} (key);",
            "#pragma omp section",
            f"  {self.in_task(budget * 2 // 3, depth)} (key + 1);", "}")

    def region(self, budget: int, depth: int) -> str:
        n = self.count(budget, 4 * BARRIER, 2000)
        parts = [self.pick(budget // n // 2, depth, self.loop, self.loop,
                           self.single, self.single, self.loop_of_parts,
                           self.loop_of_parts, self.sections, self.ordered)
                 for _ in range(2)]
        sizes = (1, 2, 3) if depth else (
            *[self.cpus] * 5, 1, self.cpus + 1, 4 * self.cpus)
        return self.define(
            f"#pragma omp parallel num_threads ({self.chance.choice(sizes)})",
            f"for (long i = 0; i < {n}; i++)", "  {",
            *(f"    {part} (key * 13 + i);" for part in parts), "  }")

    def regions(self, budget: int) -> str:
        n = self.count(budget, 8 * REGION, 1000)
        serial = self.chance.choice((0, 0, budget // n // 4))
        return self.define(
            f"for (long i = 0; i < {n}; i++)",
            f"  {self.region(budget // n, 0)} (mix (key + i, {serial}));")


def generate(seed: int, cpus: int) -> Program:
    """The program of SEED, for a machine with CPUS."""
    writer = Writer(seed, cpus)
    first = writer.regions(BUDGET)
    settings = {"OMP_WAIT_POLICY": (None, None, None, "passive", "active"),
                "OMP_PROC_BIND": (None, None, "close", "spread"),
                "OMP_MAX_ACTIVE_LEVELS": (None, "2"),
                "OMP_MAX_TASK_PRIORITY": (None, None, "4"),
                "OMP_THREAD_LIMIT": (None, None, None, str(2 * cpus)),
                "OMP_SCHEDULE": (None, "guided", "static")}
    return Program(PRELUDE + "".join(writer.functions) + MAIN % first,
                   {name: value for name, values in settings.items()
                    if (value := writer.chance.choice(values))})
