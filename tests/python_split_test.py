"""Split flow in the Python package."""

import pickle
import unittest

import networkx
from program import ROOT, InFolder

import ndcl

ROADS = [("A", "B", 10, 1, 2), ("A", "B", 10, 2, 2)]
LOAD = [ndcl.Commodity("A", "B", 3, id=("load", 1))]


class Split(InFolder):
    def test_each_way_of_making_an_instance_splits(self):
        instance = ndcl.Instance(ROADS, LOAD, split=0.1)
        self.assertEqual(instance.commodities, (LOAD[0]._replace(demand=0.1, count=30),))
        self.assertEqual(ndcl.Instance(ROADS, LOAD).split(0.1), instance)
        graph = networkx.DiGraph([("A", "B", {"fixed_cost": 1, "unit_cost": 1})])
        self.assertEqual(ndcl.Instance.from_networkx(graph, LOAD, split=0.1).commodities, instance.commodities)
        self.assertEqual(ndcl.read(ROOT / "instances" / "warehouses", split=5).commodities[0].count, 8)

    def test_the_frame_of_routes_ends_with_exact_amounts(self):
        result = ndcl.solve(ndcl.Instance(ROADS, [("A", "B", 2.3)], split=0.1), iterations=200)
        routes = result.to_pandas()[1]
        self.assertEqual((result.cost, routes.columns[-1], sorted(routes["amount"])), (22.6, "amount", [0.3, 2]))

    def test_an_error_names_a_unit_in_pythons_words(self):
        for make in (lambda: ndcl.Instance(ROADS, LOAD, split=2), lambda: ndcl.Instance(ROADS, LOAD).split(2)):
            self.assertRaisesRegex(ndcl.InputError, "no multiple of 2; split=3 would do", make)
        for unit in (0, -1, float("nan"), "pallet"):
            self.assertRaises(ndcl.InputError, ndcl.Instance(ROADS, LOAD).split, unit)

    def test_a_result_of_whole_demands_is_a_start_and_check_explains_it(self):
        whole = ndcl.read(ROOT / "instances" / "warehouses")
        first = ndcl.solve(whole, iterations=200)
        self.assertLessEqual(ndcl.solve(whole.split(5), start=first, time_limit=0).cost, first.cost)
        with self.assertWarnsRegex(ndcl.InputWarning, "made without split="):
            self.assertFalse(ndcl.check(whole.split(5), first))

    def test_a_pickled_study_still_grows_by_copies(self):
        study = pickle.loads(pickle.dumps(ndcl.WhatIf(ndcl.Instance(ROADS, LOAD, split=0.5), iterations=200)))
        changes = {"set": [("set_count", LOAD[0].id, 8)], "scaled": [("scale_demand", "*", 0.5)]}
        table = study.run(changes, iterations=200)
        self.assertEqual([(one.instance.commodities[0].count, one.cost) for one in table], [(8, 26), (3, 11.5)])
        self.assertEqual(table["scaled"].to_pandas()[1]["amount"].sum(), 1.5)

    def test_the_most_copies_are_solved_and_pickled(self):
        instance = ndcl.Instance([("A", "B", 10, 1)], [("A", "B", 1, 10**12)])
        result = pickle.loads(pickle.dumps(ndcl.solve(instance, iterations=100)))
        self.assertEqual([route.count for route in result.routes], [10**12])
        self.assertTrue(ndcl.check(instance, result))


if __name__ == "__main__":
    unittest.main(verbosity=2)
