"""Deadlines, hubs and unserved demand in the Python package."""

import copy
import math
import pickle
import unittest

import pandas
from program import InFolder

import ndcl

NODES = [ndcl.Node(1), ndcl.Node(2, hub_cost=7, hub_capacity=3, handling_cost=2, handling_time=0.1), ndcl.Node(3)]
ARCS = [
    ndcl.Arc(1, 2, 10, 0, time=20),
    {"from": 2, "to": 3, "fixed_cost": 10, "unit_cost": 0, "time": 20.1},
    ndcl.Arc(1, 3, 50, 0, time=30),
]
TRIPS = [
    ndcl.Commodity(1, 3, id=("milk", 1), max_hops=3, max_time=40.2, unserved_cost=80),
    {"id": "back", "origin": 3, "destination": 1, "count": 2, "unserved_cost": 3, "max_time": "unlimited"},
]
MILK = TRIPS[0].id


class Service(InFolder):
    def setUp(self):
        super().setUp()
        self.instance = ndcl.Instance(ARCS, TRIPS, NODES)

    def test_rows_unpack_as_before_and_keep_their_rules(self):
        node, commodity = self.instance.nodes[1], self.instance.commodities[0]
        self.assertEqual((len(node), len(commodity), node, commodity), (3, 5, NODES[1], TRIPS[0]))
        self.assertEqual((self.instance.arcs[1].time, self.instance.commodities[1].max_time), (20.1, None))
        for row in (node, commodity):
            for twin in (pickle.loads(pickle.dumps(row)), copy.deepcopy(row), row._replace()):
                self.assertEqual(twin, row)
        self.assertNotEqual(commodity._replace(max_hops=0), commodity._replace(max_hops=None))
        self.assertEqual(self.instance.nodes[0], (1, None, None))

    def test_rows_and_changes_have_every_declared_field(self):
        rows = {"nodes": self.instance.nodes, "arcs": self.instance.arcs, "commodities": self.instance.commodities}
        declared = ndcl._core.declared_fields()
        self.assertIn(("max_hops", "commodities", True), declared)
        for name, table, _ in declared:
            with self.subTest(name):
                tables = {**rows, table: [rows[table][0]._replace(**{name: 5}), *rows[table][1:]]}
                self.assertEqual(getattr(getattr(ndcl.Instance(**tables), table)[0], name), 5)
                self.assertEqual(getattr(ndcl.Change("add", **{name: 5}), name), 5)

    def test_records_frames_graphs_files_and_pickles_give_one_instance(self):
        instance = self.instance
        for twin in (
            ndcl.Instance(instance.arcs, instance.commodities, instance.nodes),
            ndcl.Instance(*instance.to_pandas()),
            pickle.loads(pickle.dumps(instance)),
        ):
            self.assertEqual(twin, instance)
        back = ndcl.Instance.from_networkx(instance.to_networkx(), TRIPS)
        self.assertEqual((back.nodes, sorted(arc.time for arc in back.arcs)), (instance.nodes, [20, 20.1, 30]))
        instance.write(self.folder / "net.json")
        stored = ndcl.read(self.folder / "net.json")
        self.assertEqual([vars(row) for row in stored.nodes], [vars(row) for row in NODES])
        self.assertEqual(vars(stored.commodities[0]), vars(TRIPS[0]))

    def test_a_result_has_its_four_costs_hubs_unserved_copies_and_times(self):
        result = pickle.loads(pickle.dumps(ndcl.solve(self.instance)))
        self.assertEqual((result.fixed_cost, result.routing_cost, result.hub_cost, result.unserved_cost), (20, 0, 9, 6))
        self.assertEqual((result.open_hubs, result.unserved), ([(2, 1, 9)], [("back", 2, 6)]))
        [route] = result.routes
        self.assertEqual((len(route), route.hops, route.time, route.max_hops, route.max_time), (4, 2, 40.2, 3, 40.2))
        self.assertEqual(list(result.to_pandas()[1].columns[4:]), ["hops", "time", "max_hops", "max_time", "amount"])
        self.assertEqual(result.to_networkx().nodes[2]["load"], 1)
        self.assertTrue(ndcl.check(self.instance, result))

        plain = ndcl.solve(ndcl.Instance([(1, 2, 3, 4)], [(1, 2)]))
        self.assertEqual((plain.hub_cost, plain.open_hubs, plain.routes), (None, [], [("1", 1, ("1",), (1, 2))]))
        self.assertEqual(list(plain.to_pandas()[1].columns), [*ndcl.Route._fields, "amount"])

    def test_a_result_without_a_design_names_the_hub_that_stayed_overloaded(self):
        arcs = [(u, v, 1, 1) for hub in (1, 2) for u, v in (("A", hub), (hub, "C"))]
        trips = [("A", "C", size) for size in (25, 23, 21, 13)]
        instance = ndcl.Instance(arcs, trips, [ndcl.Node(hub, hub_capacity=41) for hub in (1, 2)])
        result = ndcl.solve(instance, math.inf, iterations=1, cuts="none")
        [overload] = result.overloaded_hubs
        self.assertEqual((result.status, result.overloaded_arcs, overload.id in (1, 2)), ("unknown", [], True))

    def test_a_column_of_another_meaning_is_ignored_but_a_slip_is_refused(self):
        def arcs(*times):
            return [{"from": 1, "to": 2, "fixed_cost": 1, "unit_cost": 1, "time": time} for time in times]

        for times in (("dawn", "noon"), (pandas.Timestamp(2020, 1, 1), None)):
            with self.assertWarnsRegex(ndcl.InputWarning, "'time' is ignored on all arcs"):
                self.assertEqual(ndcl.Instance(arcs(*times), []), ndcl.Instance(arcs(None, None), []))
        with self.assertWarnsRegex(ndcl.InputWarning, "'hub_cost' is ignored on all nodes"):
            ndcl.Instance([], [], [{"id": 1, "hub_cost": "high"}])
        for message, rows, trip in (
            ("row 2 of the arcs: the time 'x'", arcs(1, "x"), ndcl.Commodity(1, 2, max_time=5)),
            ("the max_hops '1.5' is not a whole number", arcs(1), ndcl.Commodity(1, 2, max_hops=1.5)),
            ("the unserved_cost '-1' is not", arcs(1), ndcl.Commodity(1, 2, unserved_cost=-1)),
        ):
            with self.subTest(message), self.assertRaisesRegex(ndcl.InputError, message):
                ndcl.Instance(rows, [trip])

    def test_a_sweep_says_which_hubs_close_and_what_goes_unserved(self):
        study = pickle.loads(pickle.dumps(ndcl.WhatIf(self.instance, iterations=200, as_built=True)))
        table = pickle.loads(pickle.dumps(study.run(ndcl.sweep("shift_max_time", [0, -10.2, -24]), iterations=200)))
        self.assertEqual(([one.cost for one in table], table.paid_cost, table.paid_hubs), ([8, 56, 86], 27, [2]))
        self.assertEqual((table[1].closed_hubs, table[1].routes[0].max_time), ([2], 30))
        self.assertEqual((table["max_time -24"].newly_unserved, table[2].unserved[0]), ([MILK], (MILK, 1, 80)))
        self.assertEqual(table.to_pandas()["newly_unserved"].tolist(), [0, 0, 1])

    def test_scenarios_add_rules_and_lift_them(self):
        changes = [
            ndcl.Change("add_node", 4, hub_cost=1, hub_capacity=2, handling_cost=3, handling_time=4),
            ndcl.Change("add_arc", "new", None, 3, 4, 1, 1, time=5),
            {"change": "add_commodity", "from": 1, "to": 4, "max_hops": 6, "max_time": 7, "unserved_cost": 8},
            ("set_max_time", MILK, math.inf),
            ("set_unserved_cost", MILK, "unlimited"),
        ]
        changed = ndcl.Scenario("all", changes).apply(self.instance)
        self.assertEqual((changed.nodes[3], changed.arcs[3].time), (ndcl.Node(4, None, None, 1, 2, 3, 4), 5))
        self.assertEqual(changed.commodities[2], ndcl.Commodity(1, 4, 1, 1, "3", 6, 7, 8))
        self.assertEqual(vars(changed.commodities[0]), {"max_hops": 3})


if __name__ == "__main__":
    unittest.main()
