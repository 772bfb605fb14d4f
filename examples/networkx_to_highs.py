"""From a networkx graph to a design, and on to HiGHS with that design as its start."""

import highspy
import networkx

import ndcl

graph = networkx.grid_2d_graph(4, 4).to_directed()
networkx.set_edge_attributes(graph, 10, "fixed_cost")
networkx.set_edge_attributes(graph, 1, "unit_cost")
trips = [((0, row), (3, 3 - row)) for row in range(4)] + [((column, 0), (3 - column, 3)) for column in range(4)]
instance = ndcl.Instance.from_networkx(graph, trips, capacity=2)

result = ndcl.solve(instance, time_limit=1)
print(f"ndcl: cost {result.cost}, bound {result.lower_bound}, {result.to_networkx()}")

model = ndcl.export(instance, "model.mps", result, start_for="highs")
solver = highspy.Highs()
solver.setOptionValue("time_limit", 30.0)
solver.readModel(str(model.path))
solver.readSolution(str(model.start_file), 0)
solver.run()
solver.writeSolution(str(model.result_file), 0)

exact = ndcl.read_solution(model.result_file, instance)
print(f"HiGHS: cost {ndcl.check(instance, exact).cost}; the first trip goes by {exact.routes[0].nodes}")
