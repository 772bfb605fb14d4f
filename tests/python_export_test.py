"""An exported model can be extended by the user's own ids, and the solver's design comes back whole."""

import json
import unittest

import brute_force
import highspy
from program import InFolder

import ndcl

FORMULATIONS = ("weak", "strong", "tight")


class Export(InFolder):
    def loaded(self, instance, formulation, name="model.mps"):
        model = ndcl.export(instance, self.folder / name, ndcl.solve(instance, iterations=100), formulation=formulation)
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(model.path))
        return model.names, highs

    def design_with(self, instance, highs, variable, least):
        highs.addRow(least, highspy.kHighsInf, 1, [highs.getColByName(variable)[1]], [1])
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        highs.writeSolution(str(self.folder / "model.sol"), 0)
        result = ndcl.read_solution(self.folder / "model.sol", instance)
        self.assertTrue(ndcl.check(instance, result).valid)
        return result

    def test_a_rule_may_ask_for_more_units_than_the_demand_does(self):
        for formulation in FORMULATIONS:
            for name, most in (("model.mps", 5), ("model.mps", float("inf")), ("model.lp", float("inf"))):
                instance = ndcl.Instance([ndcl.Arc("A", "B", 10, 0, 33, most, ("A", 1))], [("A", "B", 20)])
                names, highs = self.loaded(instance, formulation, name)
                self.assertEqual(highs.getLp().col_upper_[highs.getColByName(names.arcs["A", 1])[1]], most)
                result = self.design_with(instance, highs, names.arcs["A", 1], 2)
                self.assertEqual((result.cost, result.open_arcs[0].units, result.open_arcs[0].load), (20, 2, 20))
        ndcl.report(result, self.folder / "report.html")
        self.assertIn('"cost":20', (self.folder / "report.html").read_text())

    def test_all_formulations_agree_on_the_cost_of_every_unit_that_a_size_may_have(self):
        compared = 0
        for seed in range(12):
            instance = ndcl.read(self.write("instance.json", json.dumps(brute_force.real_links(seed))))
            for arc in [arc for arc in instance.arcs if arc.sizes][:2]:
                size, costs = arc.sizes[-1], set()
                for formulation in FORMULATIONS if 0 < size.max_units < 10 else ():
                    names, highs = self.loaded(instance, formulation)
                    result = self.design_with(instance, highs, names.sizes[arc.id, size.id], size.max_units)
                    costs.add(result and result.cost)
                self.assertLessEqual(len(costs), 1, (seed, arc.id))
                compared += any(costs)
        self.assertGreater(compared, 6)

    def test_names_follow_the_ids(self):
        arcs = [ndcl.Arc("B", "A", 1, 0, id="in", direction="shared"), ndcl.Arc("B", "C", 1, 0, id="out")]
        milk = ndcl.Commodity("A", "C", id="milk", unserved_cost=80)
        instance = ndcl.Instance(arcs, [milk], [ndcl.Node("B", hub_cost=7)])
        names, highs = self.loaded(instance, "strong")
        self.assertEqual((names.arcs, names.sizes), ({"in": "z_1", "out": "z_2"}, {("in", "1"): "y_1_1"}))
        self.assertEqual((names.flows["milk", "out"], names.backward_flows), ("x_1_2", {("milk", "in"): "b_1_1"}))
        self.assertEqual(self.design_with(instance, highs, names.hubs["B"], 1).cost, 9)
        self.assertEqual(highs.getLp().col_cost_[highs.getColByName(names.unserved["milk"])[1]], 80)


if __name__ == "__main__":
    unittest.main(verbosity=2)
