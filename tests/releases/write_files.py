"""Has a release write one small file of each stored kind, which compatibility_test.py then opens with every commit.

usage: write_files.py BUILD_FOLDER TARGET_FOLDER
The build is that of the release, with NDCL_PYTHON. The files that it writes are never edited. Those of plain instances
go into TARGET_FOLDER, and those with link fields and service rules into its subfolder rules/.
"""

import os
import sys
from pathlib import Path

import rule_files
from writing import COUNTED, Program, write_pickled

STUDY = ("what-if", "generated.dow", "--sweep", "L=3:6", "--iterations", "3000")
RECIPES = {
    "generated.dow": "--nodes 7 --commodities 12 --capacity 3 --seed 2",
    "unequal.dow": "--nodes 6 --commodities 9 --capacity 7 --max-demand 5",
}
NODES = [("Köln", 6.96, 50.94), ("Basel", 7.59, 47.56), ("=Lyon", 4.84, 45.76), ('Port "A", east', 8.9, 44.4)]
KOLN, BASEL, LYON, PORT = (node[0] for node in NODES)
ARCS = [
    (KOLN, BASEL, 0.1, 0.7, 1.5, 1, "river"),
    (KOLN, BASEL, 25.2, 0.2, 0.9, 3, "rail"),
    (BASEL, LYON, 12, 1.1, None, 1, "road"),
    (KOLN, LYON, 40, 2, 2, 1, "air"),
    (LYON, PORT, 7.5, 0.5, 0.6, float("inf"), "van"),
    (BASEL, PORT, 30, 0.4, 3, 1, "tunnel"),
]
COMMODITIES = [(KOLN, PORT, 0.3, 4, "parcels"), (KOLN, LYON, 1.2, 1, "steel"), (BASEL, PORT, 0.1, 1, "mail")]
SCENARIOS = {"flood": [("close_arc", "river")], "growth": [("scale_demand", "*", 1.5)], "cut": [("close_node", PORT)]}


def write_pickles(ndcl):
    instance = ndcl.Instance(ARCS, COMMODITIES, NODES)
    instance.write("instance.json")
    study = ndcl.WhatIf(instance, iterations=300)
    comparison = study.run(SCENARIOS, iterations=300).rank_by_harm()
    # Its optimum of 0.1 + 0.2 is written with the round-off of that sum.
    decimals = ndcl.Instance([("A", "B", 0.1, 0.2), ("A", "B", 5, 1)], [("A", "B")])
    decimals.write("decimals.json")
    objects = {
        "decimals-study": ndcl.WhatIf(decimals, iterations=300),
        "instance": instance,
        "labelled-instance": ndcl.Instance([(1, (2, 3), 4, 1, 2, 1, 7)], [(1, (2, 3))]),
        "result": ndcl.solve(instance, float("inf"), iterations=300),
        "scenario": ndcl.Scenario("flood", SCENARIOS["flood"]),
        "study": study,
        "comparison": comparison,
        "outcome": comparison["growth"],
    }
    write_pickled(objects)


def write_files(program):
    run, solve = program.run, program.solve
    for target in ("instance.graphml", "instance-tables"):
        run("convert", "instance.json", "-o", target)
    for name, recipe in RECIPES.items():
        run("generate", "random", "--degree", 3, *recipe.split(), "-o", name)
    solve("instance", "instance.json", *COUNTED, 300, "--tables", "design-tables")
    solve("decimals", "decimals.json", *COUNTED, 300)
    solve("infeasible", "instance.json", *COUNTED, 300, "--capacity", 0.2)
    solve("tree", "generated.dow", *COUNTED, 4000)
    solve("cutsets", "generated.dow", *COUNTED, 900, "--cuts", "strong,cover,flow-cover")
    solve("three-partition", "generated.dow", *COUNTED, 900, "--cuts", "strong,three-partition")
    solve("incompatible", "unequal.dow", *COUNTED, 900, "--cuts", "strong,incompatible")
    solve("knapsack", "unequal.dow", *COUNTED, 900, "--cuts", "knapsack")

    proof = ("--certificate", "instance.certificate.json")
    run("check", "instance.json", "instance.solution.json", *proof, "-o", "verdict.json")
    hand_over = ("-o", "model.lp", "--solution", "instance.solution.json", "--start-for", "highs", "--json")
    run("export", "instance.json", *proof, *hand_over, to="export.json")
    Path("scenarios.json").write_text(
        '{"format": "ndcl-scenarios", "version": 1, "scenarios": [\n'
        ' {"name": "flood", "changes": [{"change": "close_arc", "target": "river"}]},\n'
        ' {"scenario": "growth", "change": "scale_demand", "target": "*", "value": 1.5}]}\n'
    )
    for target in ("comparison.json", "comparison.csv"):
        run("what-if", "instance.json", "--scenarios", "scenarios.json", *COUNTED, 300, "-o", target)

    program.interrupt(*STUDY)


if __name__ == "__main__":
    build = Path(sys.argv[1]).resolve()
    sys.path.insert(0, str(build / "python"))
    Path(sys.argv[2]).mkdir(exist_ok=True)
    os.chdir(sys.argv[2])
    write_pickles(__import__("ndcl"))
    write_files(Program(build / "ndcl"))
    Path("rules").mkdir(exist_ok=True)
    os.chdir("rules")
    rule_files.write_pickles(__import__("ndcl"))
    rule_files.write_files(Program(build / "ndcl"))
