"""Returning fleets and the second measure, from Python."""

import math
import pickle
import unittest

import ndcl

SIZES = [ndcl.Size(33, 10, math.inf, "semi", second_capacity=24000), ndcl.Size(18, 7, math.inf, "rigid", 5500)]
LANES = [ndcl.Arc(tail, head, unit_cost=0, sizes=SIZES, id=tail + head) for tail, head in ("AB", "BA")]
FREIGHT = [ndcl.Commodity("A", "B", 10, id="k", second_demand=9000)]


def carrier():
    return ndcl.Instance(LANES, FREIGHT, returning=True)


class Vehicles(unittest.TestCase):
    def test_rows_and_pickles_keep_the_fields_and_the_tuples_their_length(self):
        instance = carrier()
        for copy in (pickle.loads(pickle.dumps(instance)), ndcl.Instance(instance.arcs, instance.commodities)):
            self.assertEqual(copy.arcs[1].sizes[1], ndcl.Size(18, 7, math.inf, "rigid", 5500, "rigid"))
            self.assertEqual(copy.commodities, tuple(FREIGHT))
        self.assertEqual(tuple(instance.arcs[0].sizes[0]), (33, 10, math.inf, "semi"))
        plain = ndcl.Instance([ndcl.Arc("A", "A", 1, 0, second_capacity=5, returning_fleet="vans")], [])
        arc = pickle.loads(pickle.dumps(plain)).arcs[0]
        self.assertEqual((arc.second_capacity, arc.returning_fleet), (5, "vans"))

    def test_open_arcs_show_the_empty_units_and_the_filling_measure(self):
        result = ndcl.solve(carrier(), iterations=500)
        there, back = result.open_arcs
        self.assertEqual((result.cost, there.second_load, there.filled_by_second), (20, 9000, True))
        self.assertEqual((back.load, back.empty_units, back.empty_cost), (0, 1, 10))

    def test_scenarios_change_the_second_measure(self):
        scenarios = {
            "lighter": [ndcl.Change("set_second_demand", "k", 5000)],
            "vans": [ndcl.Change("add_size", "*", size="van", capacity=10, fixed_cost=2, second_capacity=4500)],
        }
        outcomes = ndcl.WhatIf(carrier(), iterations=500).run(scenarios, iterations=300)
        self.assertEqual([outcome.cost for outcome in outcomes], [14, 8])


if __name__ == "__main__":
    unittest.main()
