"""Written against the Python API of release 8c95dac, and never edited.

It takes the folder of that release's files and a folder to write in, and prints program.py.out.
"""

import json
import pickle
import sys
from pathlib import Path

import ndcl

files, folder = Path(sys.argv[1]) / "rules", Path(sys.argv[2])
cables = [ndcl.Size(2, 10, 3, "thin"), {"capacity": 10, "fixed_cost": 25, "id": "thick"}]
arcs = [
    ndcl.Arc("A", "H", None, 1, None, 1, "duct", "shared", cables, True, 0, 5, 3),
    ndcl.Arc("H", "B", 12, 0, 4, 2, "rail", direction="duplex", existing_capacity=1, time=2),
    {"id": "air", "from": "A", "to": "B", "fixed_cost": 90, "unit_cost": 0, "time": 1},
]
commodities = [
    ndcl.Commodity("A", "B", 2, 2, "milk", max_time=6),
    ndcl.Commodity("B", "A", 3, 1, "wine", 2),
    ndcl.Commodity("A", "B", 9, id="sand", unserved_cost=4),
]
instance = ndcl.Instance(arcs, commodities, [("A", 0, 0), ndcl.Node("H", 1, 0, 7, 40, 2, 1), ("B", 2, 1)])
duct, hub = instance.arcs[0], instance.nodes[1]
print("rows", len(duct), duct.direction, duct.sizes[1].id, duct.one_size, duct.activation_cost, hub.handling_time)

result = ndcl.solve(instance, 60, iterations=3000)
print("solve", result.cost, result.hub_cost, result.unserved_cost, result.open_arcs[0].sizes, result.overloaded_hubs)
print("rules", result.open_hubs, result.unserved)
wine = result.routes[1]
print("route", wine.nodes, wine.hops, wine.max_hops, wine.time, bool(ndcl.check(instance, result)))
result.write_tables(folder / "tables", bom=True)
result.write_tables(folder / "design.xlsx")
instance.write(folder / "plan.xlsx")
print("written", ndcl.read(folder / "plan.xlsx") == instance, len(json.loads(result.to_geojson())["features"]))

priced = ndcl.Instance(
    [{"from": 1, "to": 2, "km": 3, "length": 3}],
    [{"origin": 2, "destination": 1, "Tonnes": 5}],
    sizes=[{"arc": "*", "id": "van", "capacity": 2, "cost_per_length": 10, "max_units": 4}],
    direction="duplex",
    columns={"demand": "Tonnes", "unit_cost": "km*2"},
)
print("columns", ndcl.solve(priced, 60, iterations=300).cost)

study = pickle.loads(pickle.dumps(ndcl.WhatIf(instance, result, as_built=True, iterations=3000)))
scenarios = [
    *ndcl.sweep("shift_max_time", [-1]),
    ndcl.Scenario("no thin cable", [ndcl.Change("remove_size", "duct", size="thin")]),
    ndcl.Scenario("sand pays", [("set_unserved_cost", "sand", 500)]),
]
comparison = study.run(scenarios, iterations=3000)
for outcome in comparison:
    print(outcome.name, outcome.change, outcome.opened_arcs, outcome.closed_hubs, outcome.newly_served)
comparison.write(folder / "comparison.xlsx")
print("as built", comparison.paid_hubs)

stored = ndcl.read(files / "instance.xlsx")
scenario = ndcl.read_scenarios(files / "scenarios.json", stored)[1]
print("files", ndcl.check(stored, files / "instance.solution.json").cost, scenario.changes[0].size)
