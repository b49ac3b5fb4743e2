"""The trees that teams get on generated machines."""

import json
import random
from collections import Counter

import machines
import probes
from common import Case

NONE = -1
FAN_IN, NODES_FAN_IN = 8, 16


class Shape(Case):
    def setUp(self):
        super().setUp()
        self.program = probes.with_internals(
            probes.SYNC_SOURCES / "barrier-shape.c", self.scratch)

    def shape(self, root, size, kind="auto", bind="spread"):
        """Return the meetings and threads of a team, checked to be a tree.
        Each meeting is given the threads that it stands for."""
        shape = json.loads(self.call(
            self.program, size, GOMP_SYSFS_ROOT=root, GOMP_BARRIER_TYPE=kind,
            OMP_PROC_BIND=bind).stdout)
        meetings, threads = shape["meetings"], shape["threads"]
        comers = Counter([thread["meeting"] for thread in threads]
                         + [meeting["parent"] for meeting in meetings])
        self.assertEqual(comers, {NONE: 1} | dict(enumerate(
            meeting["fan_in"] for meeting in meetings)))
        for thread in threads:
            index = thread["meeting"]
            while index != NONE:
                meetings[index].setdefault("threads", []).append(thread)
                index = meetings[index]["parent"]
        return meetings, threads

    def check_wakes(self, threads):
        """A start wakes each worker once, and enters each node once."""
        woken, crossings = [0], 0
        for waker in woken:
            other = threads[waker]["wakes"]
            while other != NONE:
                self.assertNotIn(other, woken)
                woken.append(other)
                crossings += threads[other]["node"] != threads[waker]["node"]
                other = threads[other]["next"]
        self.assertEqual(len(woken), len(threads))
        self.assertEqual(crossings, len({t["node"] for t in threads}) - 1)

    def check_locality(self, meetings, threads):
        """A meeting that spans domains stands for the whole of each."""
        per_node = Counter(thread["node"] for thread in threads)
        per_cache = Counter((t["node"], t["cache"]) for t in threads)
        for meeting in meetings:
            nodes = Counter(t["node"] for t in meeting["threads"])
            caches = Counter((t["node"], t["cache"])
                             for t in meeting["threads"])
            if len(nodes) > 1:
                self.assertEqual(nodes, {n: per_node[n] for n in nodes})
                self.assertEqual(meeting["node"], NONE)
                self.assertLessEqual(meeting["fan_in"], NODES_FAN_IN)
                continue
            self.assertEqual([meeting["node"]], list(nodes))
            self.assertLessEqual(meeting["fan_in"], FAN_IN)
            if len(caches) > 1 and per_node[meeting["node"]] > FAN_IN:
                self.assertEqual(caches, {c: per_cache[c] for c in caches})

    def test_trees_follow_random_machines(self):
        for seed in range(25):
            root = self.scratch / str(seed)
            machines.generate(root, seed)
            rng = random.Random(seed)
            for size in (1, 2, rng.randint(3, 20), rng.randint(21, 150)):
                with self.subTest(seed=seed, size=size):
                    meetings, threads = self.shape(
                        root, size, "tree", rng.choice(["close", "spread"]))
                    self.check_wakes(threads)
                    self.check_locality(meetings, threads)

    def test_type_and_placement_choose_the_shape(self):
        for nodes, cpus, size, kind, bind, fan_ins in (
                (4, 4, 16, "auto", "spread", [4, 4, 4, 4, 4]),
                (4, 4, 16, "flat", "spread", [16]),
                (4, 4, 4, "auto", "spread", [4]),
                (20, 1, 20, "auto", "spread", [10, 10, 2]),
                (1, 32, 8, "auto", "close", [8]),
                (1, 32, 4, "tree", "close", [2, 2, 2]),
                (4, 8, 32, "auto", "false", [8, 8, 8, 8, 4]),
                (1, 4, 32, "auto", "false", [32])):
            with self.subTest(nodes=nodes, size=size, kind=kind, bind=bind):
                root = self.scratch / f"{nodes}-{cpus}"
                machines.write_machine(root, nodes, cpus)
                meetings, _ = self.shape(root, size, kind, bind)
                self.assertEqual([m["fan_in"] for m in meetings], fan_ins)
