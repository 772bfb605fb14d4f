"""Two-way arcs, sizes and existing capacity in the Python package."""

import copy
import math
import pickle
import unittest

import networkx
import pandas
from program import ROOT, InFolder

import ndcl

FIBRE = ROOT / "instances" / "fibre"
CABLES = (ndcl.Size(2, 10, 3, "thin"), ndcl.Size(10, 25, math.inf, "thick"))
ARCS = [
    ndcl.Arc("A", "B", unit_cost=1, id="duct", direction="shared", sizes=CABLES, one_size=True, activation_cost=5),
    {"id": "old", "from": "C", "to": "B", "unit_cost": 0, "direction": "duplex", "sizes": [], "existing_capacity": 4},
]
TRIPS = [("A", "C", 4), ("C", "A", 3)]


class Links(InFolder):
    def test_an_arc_unpacks_as_before_and_keeps_its_further_fields(self):
        arc = ndcl.Instance(ARCS, TRIPS).arcs[0]
        self.assertEqual((len(arc), arc.sizes, arc.one_size, arc.existing_capacity), (7, CABLES, True, 0))
        for twin in (pickle.loads(pickle.dumps(arc)), copy.deepcopy(arc), ndcl.Arc(**arc._asdict()), arc._replace()):
            self.assertEqual((twin, hash(twin)), (arc, hash(arc)))
        self.assertNotEqual(arc._replace(direction="duplex"), arc)
        self.assertIn("direction='shared'", repr(arc))
        plain = ndcl.Instance([(1, 2, 3, 4)], [])
        self.assertEqual(plain.arcs[0], (1, 2, 3, 4, math.inf, 1, "1"))
        self.assertEqual(list(plain.to_pandas()[0].columns), list(ndcl.Arc._fields))

    def test_records_frames_graphs_files_and_pickles_give_one_instance(self):
        instance = ndcl.Instance(ARCS, TRIPS)
        instance.write(self.folder / "net.json")
        for twin in (
            ndcl.Instance(instance.arcs, TRIPS),
            ndcl.Instance(*instance.to_pandas()),
            ndcl.read(self.folder / "net.json"),
            pickle.loads(pickle.dumps(instance)),
        ):
            self.assertEqual(twin, instance)
        self.assertEqual(ndcl.solve(ndcl.Instance.from_networkx(instance.to_networkx(), TRIPS)).cost, 37)

    def test_frames_of_a_catalogue_are_read_as_its_files_are(self):
        arcs, commodities, nodes, sizes = (
            pandas.read_csv(FIBRE / f"{name}.csv", dtype=str, keep_default_na=False, na_values=[""])
            for name in ("arcs", "commodities", "nodes", "sizes")
        )
        self.assertEqual(ndcl.Instance(arcs, commodities, nodes, sizes=sizes), ndcl.read(FIBRE))

    def test_read_takes_sizes_a_direction_and_a_model(self):
        sizes = self.write("cables.csv", "arc,id,capacity,fixed_cost\n*,only,7,8\n")
        arc = ndcl.read(FIBRE, sizes=sizes, direction="one-way").arcs[0]
        self.assertEqual((arc.sizes, arc.direction), ((ndcl.Size(7, 8, 1, "only"),), "one-way"))
        native = self.write(
            "net.txt",
            "?SNDlib native format; type: network; version: 1.0\nNODES (\n A ( 0 0 )\n B ( 1 1 )\n)\n"
            "LINKS (\n L ( A B ) 0 0 1 9 ( 5 6 8 7 )\n)\nDEMANDS (\n D ( A B ) 1 2 UNLIMITED\n)\n",
        )
        with self.assertWarnsRegex(ndcl.InputWarning, "bidirected"):
            arc = ndcl.read(native, model="D-B-E-Y-S-A-N-N").arcs[0]
        self.assertEqual((arc.direction, arc.one_size, arc.activation_cost), ("duplex", True, 9))

    def test_a_result_has_its_sizes_and_walks_its_routes(self):
        result = pickle.loads(pickle.dumps(ndcl.solve(ndcl.Instance(ARCS, TRIPS))))
        self.assertEqual([route.nodes for route in result.routes], [("A", "B", "C"), ("C", "B", "A")])
        duct, old = result.open_arcs
        self.assertEqual((duct.sizes, old), ((ndcl.BuiltSize("thick", 1),), ("old", "C", "B", 0, 7)))
        self.assertEqual(result.to_pandas()[0]["sizes"].tolist(), [(("thick", 1),), ()])
        self.assertEqual(result.to_networkx().edges["B", "A"]["built"], {"thick": 1})
        self.assertTrue(ndcl.check(result.instance, result))

    def test_an_undirected_graph_needs_a_direction_and_comes_back_undirected(self):
        for kind in (networkx.Graph, networkx.MultiGraph):
            graph = kind()
            graph.add_edges_from([(1, 2), (2, 3), (1, 3)], fixed_cost=10, unit_cost=0, capacity=1)
            with self.assertRaisesRegex(ndcl.InputError, 'undirected; direction="shared"'):
                ndcl.Instance.from_networkx(graph, [])
            for direction, edges in (("duplex", 1), ("shared", 3)):
                instance = ndcl.Instance.from_networkx(graph, [(1, 2), (2, 1)], direction=direction)
                design = ndcl.solve(instance).to_networkx()
                self.assertEqual((type(design), design.number_of_edges()), (kind, edges))
        mixed = ndcl.Instance([*ARCS, ("A", "C", 1, 1)], TRIPS).to_networkx()
        self.assertEqual((type(mixed), mixed.edges["C", "B"]["direction"]), (networkx.DiGraph, "duplex"))

    def test_a_column_of_another_meaning_is_ignored_but_a_slip_is_refused(self):
        def arcs(*directions):
            return [{"from": 1, "to": 2, "fixed_cost": 1, "unit_cost": 1, "direction": way} for way in directions]

        with self.assertWarnsRegex(ndcl.InputWarning, "'direction' is ignored on all arcs"):
            self.assertEqual(ndcl.Instance(arcs("north", "south"), []), ndcl.Instance(arcs(None, None), []))
        for message, rows, sizes in (
            ("row 2 of the arcs: the direction 'shred' is not", arcs("shared", "shred"), ()),
            ("the direction 'shred' is not", [ndcl.Arc(1, 2, 1, 1, direction="shred")], ()),
            ("this size has no 'capacity'", [ndcl.Arc(1, 2, 1, 1, sizes=[{"fixed_cost": 1}])], ()),
            ("row 1 of the sizes: the network has no arc '7'", arcs(None), [{"arc": 7, "capacity": 1, "cost": 1}]),
            ("no 'length'", arcs(None), [{"arc": "*", "capacity": 1, "cost_per_length": 2}]),
        ):
            with self.subTest(message), self.assertRaisesRegex(ndcl.InputError, message):
                ndcl.Instance(rows, [], sizes=sizes)

    def test_scenarios_change_the_link_fields(self):
        bypass = ndcl.Change("add_arc", "new", None, "A", "C", unit_cost=0, direction="shared", sizes=[(7, 9)])
        scenarios = {
            "duplex": [("set_direction", "duct", "duplex")],
            "no thick": [{"change": "remove_size", "target": "duct", "size": "thick"}],
            "bypass": [bypass],
        }
        study = pickle.loads(pickle.dumps(ndcl.WhatIf(ndcl.Instance(ARCS, TRIPS), iterations=200)))
        table = pickle.loads(pickle.dumps(study.run(scenarios, iterations=200)))
        self.assertEqual([one.cost for one in table], [32, None, 9])
        self.assertEqual((table["duplex"].resized_arcs, table["bypass"].closed_arcs), (["duct"], ["duct", "old"]))
        self.assertEqual(ndcl.sweep("fixed_cost:thin", [1])[0].changes[0].size, "thin")
        self.assertEqual(hash(bypass), hash(copy.copy(bypass)))


if __name__ == "__main__":
    unittest.main()
