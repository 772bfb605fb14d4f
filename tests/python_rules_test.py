"""Routing trees and the limits of the layout in the Python package."""

import math
import pickle
import unittest

import pandas
from program import InFolder

import ndcl

NODES = [ndcl.Node(1, 0, 0, max_arcs=2), ndcl.Node(2, 1, 0, hub_cost=1), ndcl.Node(3, 1, 1), ndcl.Node(4, 0, 1)]
ARCS = [ndcl.Arc(u, v, cost, 0, id=(u, v)) for u, v, cost in ((1, 3, 1), (2, 4, 1), (1, 2, 5), (2, 3, 5))]
TRIPS = [ndcl.Commodity(1, 3), ndcl.Commodity(2, 4)]
FEW = ndcl.Group(1, ((1, 3),), (2,), "few")


class Rules(InFolder):
    def test_each_rule_changes_the_design(self):
        def cost(**rules):
            return ndcl.solve(ndcl.Instance(ARCS, TRIPS, NODES, **rules)).cost

        self.assertEqual((cost(), cost(no_crossings=True), cost(groups=[(1, [(1, 3), (2, 4)])])), (2, 12, 12))
        self.assertIsNone(cost(no_crossings=True, max_hubs=0))
        pair = [ndcl.Arc(1, 2, 1, 0, 1), ndcl.Arc(1, 2, 1, 0, 1), ndcl.Arc(1, 2, 3, 0, 2)]
        costs = [ndcl.solve(ndcl.Instance(pair, [(1, 2), (1, 2)], trees=end)).cost for end in (None, "origin")]
        self.assertEqual(costs, [2, 3])

    def test_tables_pickles_and_files_keep_the_rules(self):
        instance = ndcl.Instance(ARCS, TRIPS, NODES, trees="destination", groups=[FEW], no_crossings=True)
        self.assertEqual((instance.groups, instance.nodes[0].max_arcs), ((FEW,), 2))
        table = pandas.DataFrame(
            [{"group": "few", "max_open": 1, "arc": (1, 3)}, {"group": "few", "hub": 2}], dtype=object
        )
        for groups in (instance.groups, table):
            self.assertEqual(ndcl.Instance(*instance.to_pandas(), groups=groups, no_crossings=True), instance)
        self.assertEqual(pickle.loads(pickle.dumps(instance)), instance)
        self.assertNotEqual(ndcl.Instance(*instance.to_pandas()), instance)
        instance.write(self.folder / "net.json")
        stored = ndcl.read(self.folder / "net.json")
        self.assertEqual((stored.no_crossings, stored.groups[0].hubs), (True, ("2",)))
        self.assertEqual([row.routing_tree for row in stored.commodities], ["3", "4"])

    def test_bad_rules_are_refused_in_the_words_of_python(self):
        for message, rules in (
            ("group 1: the network has no node '9'", {"groups": [{"max_open": 1, "hubs": [9]}]}),
            ("where a list of ids belongs", {"groups": [{"max_open": 1, "hubs": 2}]}),
            ("use destination or origin", {"trees": "root"}),
            ("no hubs for max_hubs=", {"max_hubs": 1}),
            ("it has no x and y", {"no_crossings": True}),
        ):
            with self.subTest(message), self.assertRaisesRegex(ndcl.InputError, message):
                ndcl.Instance(ARCS, TRIPS, **rules)

    def test_a_result_without_a_design_names_the_broken_rule(self):
        instance = ndcl.Instance(ARCS[:2], TRIPS, NODES, no_crossings=True)
        result = ndcl.solve(instance, math.inf, iterations=1, cuts="none")
        self.assertEqual(result.broken_rules, ["no crossing of arcs (1, 3) and (2, 4)"])

    def test_a_sweep_of_the_hubs_allowed(self):
        study = ndcl.WhatIf(ndcl.Instance(ARCS, TRIPS, NODES, no_crossings=True, max_hubs=1), iterations=200)
        table = pickle.loads(pickle.dumps(study)).run(ndcl.sweep("max_open", [0, 2]), iterations=200)
        self.assertEqual([one.cost for one in table], [None, 12])


if __name__ == "__main__":
    unittest.main()
