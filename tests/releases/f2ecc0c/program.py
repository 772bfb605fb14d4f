"""Written against the Python API of release f2ecc0c, and never edited.

It takes the folder of that release's files and a folder to write in, and prints program.py.out.
"""

import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ndcl

files, folder = map(Path, sys.argv[1:])
arcs = [ndcl.Arc("A", "B", 10, 1, 2, 1, "ferry"), {"from": "A", "to": "B", "fixed_cost": 25, "unit_cost": 1}]
instance = ndcl.Instance(arcs, [ndcl.Commodity("A", "B", 1, 2, "milk")], [ndcl.Node("A", 0, 0), ("B", 1, 0)])
tail, head, fixed_cost, unit_cost, capacity, max_units, name = instance.arcs[0]
origin, destination, demand, count, _ = instance.commodities[0]
node, x, y = instance.nodes[1]
print("rows", tail, head, fixed_cost, unit_cost, capacity, max_units, name, end=" ")
print(origin, destination, demand, count, node, x, y)

result = ndcl.solve(instance, 10, gap=0, iterations=500, threads=1, seed=7, certificate=True, branch=True)
arc, tail, head, units, load = result.open_arcs[0]
commodity, count, route_arcs, route_nodes = result.routes[0]
print("solve", result.status, result.cost, result.gap, arc, units, load, commodity, count, route_arcs, route_nodes)
print("bound", ndcl.bound(instance, iterations=500, cuts=["strong", "cover"]).lower_bound)
result.write(folder / "solution.json", certificate=folder / "proof.json")
print("check", ndcl.check(instance, folder / "solution.json"), pickle.loads(pickle.dumps(result)).cost)

model = ndcl.export(instance, folder / "model.lp", result, formulation="strong", start_for="highs")
path, start_file, result_file, command, variables, rows, nonzeros, linking_rows, dropped, closed, forced = model
print(
    "export", path.name, start_file.name, result_file.name, variables, ndcl.read_solution(start_file, instance).routes
)

study = ndcl.WhatIf(instance, result, iterations=500)
scenarios = [*study.outages(), *ndcl.sweep("scale_unit_cost", [3]), ndcl.Scenario("same", [ndcl.Change("none")])]
with ThreadPoolExecutor(1) as executor:
    comparison = study.run(scenarios, iterations=500, executor=executor).rank_by_harm()
for outcome in comparison:
    print(outcome.name, outcome.change, outcome.change_range, outcome.effect, outcome.opened_arcs)
ndcl.report(comparison, folder / "page.html", title="title")

stored = ndcl.read(files / "instance-tables")
print("files", [scenario.name for scenario in ndcl.read_scenarios(files / "scenarios.json", stored)])
try:
    ndcl.read(files / "absent.dow")
except ndcl.InputError as error:
    print("refused", isinstance(error, ValueError))
