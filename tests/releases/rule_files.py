"""The files of a release that hold link fields and service rules, for write_files.py."""

import json
import math
from pathlib import Path
from random import Random

from writing import COUNTED, write_pickled

STUDY = ("what-if", "hubs.json", "--sweep", "scale_demand=2:5", "--as-built", "--iterations", "3000")
SCENARIOS = {
    "sooner": [("shift_max_time", "*", -4)],
    "no thick cable": [{"change": "remove_size", "target": "duct", "size": "thick"}],
    "dear hub": [("scale_hub_cost", "Basel", 20)],
}


def every_field(ndcl):
    cables = [ndcl.Size(2, 10, 3, "thin"), ndcl.Size(10, 25.5, id="thick")]
    arcs = [
        ndcl.Arc("Köln", "Basel", unit_cost=0.5, id="duct", direction="shared", sizes=cables, one_size=True, time=3),
        ndcl.Arc("Basel", "=Lyon", 12, 1, 4, math.inf, "rail", "duplex", existing_capacity=1, time=2.5),
        ndcl.Arc("Köln", "=Lyon", 60, 2, 8, 1, "air", activation_cost=7, time=1),
        ndcl.Arc("=Lyon", "007", 90, 1, id="ship", time=9),
    ]
    commodities = [
        ndcl.Commodity("Köln", "=Lyon", 1.5, 3, "milk", max_time=8),
        ndcl.Commodity("=Lyon", "Köln", 2, 1, "wine", max_hops=2),
        ndcl.Commodity("Köln", "007", 1, 2, "sand", unserved_cost=20),
    ]
    hub = ndcl.Node("Basel", 7.59, 47.56, hub_cost=6, hub_capacity=9, handling_cost=0.25, handling_time=1)
    return ndcl.Instance(arcs, commodities, [("Köln", 6.96, 50.94), hub, ("=Lyon", 4.84, 45.76), ("007", 8.9, 44.4)])


def ring(ndcl, seed, nodes=()):
    """Six nodes with three chords, on two-way links in two sizes."""
    random = Random(seed)
    arcs = []
    for tail, head in [(node, (node + 1) % 6) for node in range(6)] + [(0, 3), (1, 4), (2, 5)]:
        unit_cost, price = random.randint(0, 1), random.randint(10, 30)
        sizes = [ndcl.Size(4, price, 2), ndcl.Size(10, 2 * price)]
        arcs.append(ndcl.Arc(tail, head, unit_cost=unit_cost, direction="shared", sizes=sizes))
    commodities = [(*random.sample(range(6), 2), random.randint(1, 5)) for _ in range(random.randint(3, 7))]
    return ndcl.Instance(arcs, commodities, nodes)


def complete_network(ndcl):
    random = Random(0)
    arcs = [(tail, head, random.randint(10, 30), 0, 4, 3) for tail in range(4) for head in range(4) if tail != head]
    return ndcl.Instance(arcs, [(*random.sample(range(4), 2), random.randint(1, 3)) for _ in range(7)])


def steiner_tree(ndcl):
    """On a grid of six by six."""
    random = Random(1)
    ends = [(node, node + 1) for node in range(36) if node % 6 < 5] + [(node, node + 6) for node in range(30)]
    arcs = [ndcl.Arc(tail, head, random.randint(10, 30), 0, direction="shared") for tail, head in ends]
    return ndcl.Instance(arcs, [(0, terminal) for terminal in random.sample(range(1, 36), 10)])


def write_pickles(ndcl):
    instance = every_field(ndcl)
    instance.write("instance.json")
    ring(ndcl, 11).write("ring.json")
    ring(ndcl, 11, [ndcl.Node(node, hub_cost=3) for node in range(6)]).write("hubs.json")
    steiner_tree(ndcl).write("steiner.json")
    study = ndcl.WhatIf(instance, iterations=300)
    comparison = study.run(SCENARIOS, iterations=300)
    # A partition cut in its certificate makes the saved base version 2.
    plain = ndcl.WhatIf(complete_network(ndcl), iterations=900, cuts="strong,cover,partition")
    objects = {
        "instance": instance,
        "result": ndcl.solve(instance, math.inf, iterations=300),
        "scenario": ndcl.Scenario("no thick cable", SCENARIOS["no thick cable"]),
        "study-2": plain,
        "study-3": study,
        "study-4": ndcl.WhatIf(instance, as_built=True, iterations=300),
        "comparison": comparison,
        "outcome": comparison["sooner"],
    }
    write_pickled(objects)


def write_files(program):
    run, solve = program.run, program.solve
    for target in ("instance.graphml", "instance-tables", "instance.xlsx"):
        run("convert", "instance.json", "-o", target, "--quiet")
    solve("instance", "instance.json", *COUNTED, 300, "--tables", "design-tables", "--geojson", "design.geojson")
    solve("ring", "ring.json", *COUNTED, 3000)
    solve("steiner", "steiner.json", *COUNTED, 300)

    solved = ("instance.solution.json", "--certificate", "instance.certificate.json")
    run("check", "instance.json", *solved, "-o", "verdict.json", "--tables", "design.xlsx")
    run("export", "instance.json", "--solution", *solved, "-o", "model.lp", "--start-for", "highs", "--quiet")
    changes = [
        {"scenario": "sooner", "change": "shift_max_time", "target": "*", "value": -4},
        {"scenario": "no thick cable", "change": "remove_size", "target": "duct", "size": "thick"},
    ]
    scenarios = {"format": "ndcl-scenarios", "version": 2, "scenarios": changes}
    Path("scenarios.json").write_text(json.dumps(scenarios) + "\n")
    for target in ("comparison.json", "comparison.csv", "comparison.xlsx"):
        run("what-if", "instance.json", "--scenarios", "scenarios.json", *COUNTED, 300, "-o", target)
    program.interrupt(*STUDY)
