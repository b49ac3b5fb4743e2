"""Race the hierarchical schedule against the peers' schedules."""

from .race import (Contender, Options, Results, duration, heading, race,
                   target)

SHAPES = ("even", "ramp", "heavy-start", "heavy-end", "spikes", "few-heavy",
          "triad", "short")
SETTINGS = ("static", "static,1", "guided", "dynamic,1", "dynamic,64",
            "dynamic,1024")
PEERS = (*SETTINGS, "libomp", "oneTBB")
# Two runs of one binary differ by up to this much.
NOISE = 1.03


def ours(shape: str, schedule: str) -> Contender:
    return Contender("ours", "loops", [shape, "runtime"],
                     {"OMP_SCHEDULE": schedule})


def setting(library: str, shape: str, name: str) -> Contender:
    return Contender(library, "loops", [shape, *name.split(",")])


def race_shapes(options: Options) -> None:
    heading("schedule(hierarchical), over the best peer setting")
    table = {}
    for shape in (shape for shape in SHAPES if options.only in shape):
        results = race(
            options,
            {"hierarchical": ours(shape, "hierarchical"),
             **{name: setting("stock", shape, name) for name in SETTINGS},
             "libomp": setting("libomp", shape, "dynamic,1"),
             "oneTBB": Contender("tbb", "loops", [shape])})
        best = results.best(PEERS)
        target(shape, results.ratio("hierarchical", best), 1.10,
               f"{best}: {duration(results.median(best))}")
        table[shape] = {name: results.ratio(name, best)
                        for name in results.runs}

    print("\nEach setting, over the best peer setting")
    print(" " * 14 + "".join(f"{shape:>12}" for shape in table))
    for name in next(iter(table.values()), {}):
        print(f"  {name:<12}"
              + "".join(f"{row[name]:12.2f}" for row in table.values()))


def race_even_loop(options: Options) -> None:
    heading("The even loop")
    results = race(
        options,
        {"hierarchical,1": ours("even", "hierarchical,1"),
         **{f"{library} {name}": setting(library, "even", name)
            for library in ("ours", "stock") for name in SETTINGS}})
    target("hierarchical,1 over static",
           results.ratio("hierarchical,1", "stock static"), 2)
    for name in SETTINGS:
        target(f"our {name} over stock's",
               results.ratio(f"ours {name}", f"stock {name}"), NOISE)


def race_sleeping(options: Options) -> None:
    heading("32 threads in groups of 8, with iterations that sleep",
            simulated=True)
    for shape, least_home in (("ramp", 0.78), ("even", 0.98)):
        results = Results(
            {library: Contender(library, "sleeping_loop", [shape],
                                {"OMP_SCHEDULE": schedule,
                                 "OMP_MAX_THREAD_GROUP_SIZE": "8"})
             for library, schedule in (("ours", "hierarchical"),
                                       ("stock", "dynamic"),
                                       ("libomp", "nonmonotonic:dynamic"))},
            min(options.rounds, 3), options.threads)
        for label, figure, limit in (("time over perfect", "balance", 1.03),
                                     ("share at home", "home", least_home)):
            peers = ", ".join(f"{name} {results.median(name, figure):.2f}"
                              for name in results.runs if name != "ours")
            target(f"{shape}: {label}", results.median("ours", figure), limit,
                   peers, at_least=figure == "home")
