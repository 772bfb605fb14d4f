"""Columns under their own names, in files, frames and graphs."""

import unittest
import warnings

import networkx
import pandas
from program import InFolder

import ndcl

LANES = pandas.DataFrame({"Start": ["A", "B"], "Ziel": ["B", "C"], "km": [0.1, 12], "Payload (t)": [24, None]})
ORDERS = pandas.DataFrame({"Von": ["A"], "Nach": ["C"], "count": [3]})
SITES = pandas.DataFrame({"Site": ["A", "B", "C"], "Longitude": [7, 8, 8], "Latitude": [50, 50, 51.5]})
COLUMNS = {
    **{"to": "Ziel", "fixed_cost": "km*3", "unit_cost": "distance*0.5", "capacity": "payload", "direction": "shared"},
    **{"origin": "Von", "destination": "Nach", "demand": "count", "max_hops": 2, "id": "Site"},
}


class Columns(InFolder):
    def test_frames_give_what_their_files_give(self):
        for name, table in (("arcs", LANES), ("commodities", ORDERS), ("nodes", SITES)):
            table.to_csv(self.folder / f"{name}.csv", index=False)
        with self.assertWarnsRegex(ndcl.InputWarning, "an empty capacity"):
            stored = ndcl.read(self.folder, columns=COLUMNS)
        with self.assertWarnsRegex(ndcl.InputWarning, "row 2 of the arcs: an empty capacity"):
            self.assertEqual(ndcl.Instance(LANES, ORDERS, SITES, columns=COLUMNS), stored)
        self.assertEqual((stored.arcs[0].fixed_cost, stored.commodities[0][2:4]), (0.3, (3, 1)))
        self.assertAlmostEqual(stored.arcs[1].unit_cost, 1.5 * 111.195 / 2, 2)

    def test_a_choice_that_cannot_be_followed_is_an_error(self):
        for field, source, cause in (
            ("demand", "Tons", "columns={'demand': 'Tons'}: the commodities have no column 'Tons'"),
            ("fixed_cost", "Ziel*2", "row 1 of the arcs: columns={'fixed_cost': 'Ziel*2'} needs a number in 'Ziel'"),
            ("sizes.capacity", 4, "has no effect"),
            ("max_hops", "Nach", "row 1 of the commodities"),
        ):
            with self.subTest(field), self.assertRaises(ndcl.InputError) as raised:
                ndcl.Instance(LANES, ORDERS, SITES, columns={**COLUMNS, field: source})
            self.assertIn(cause, str(raised.exception))

    def test_a_column_beside_a_default_gets_a_warning(self):
        graph = networkx.DiGraph()
        graph.add_edge((0, 0), (3, 4), bandwidth=1, fixed_cost=5, unit_cost=1)
        networkx.set_node_attributes(graph, {node: node for node in graph}, "pos")
        trips = [((0, 0), (3, 4), 2)]
        with self.assertWarnsRegex(ndcl.InputWarning, "unlimited, unless you give columns={'capacity': 'bandwidth'}"):
            ndcl.Instance.from_networkx(graph, trips)
        with self.assertWarnsRegex(ndcl.InputWarning, "undirected edge is read as two arcs.*direction='shared'"):
            ndcl.Instance([{"from": 1, "to": 2, "fixed_cost": 1, "unit_cost": 1, "Type": "Undirected"}], [(1, 2)])
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.filterwarnings("ignore", "the arcs: ignored columns: '(unit_cost|bandwidth)'$")
            named = ndcl.Instance.from_networkx(
                graph, trips, columns={"capacity": "bandwidth", "unit_cost": "distance"}, crs="plane"
            )
            self.assertEqual(named.arcs[0][2:5], (5, 5, 1))
            ndcl.Instance.from_networkx(graph, trips, attributes={"capacity": "bandwidth"})
            ndcl.Instance.from_networkx(graph, trips, capacity=4)


if __name__ == "__main__":
    unittest.main(verbosity=2)
