"""Networks from sites and from GeoDataFrames, with their lengths checked by Shapely."""

import json
import pickle
import unittest
import warnings

import geopandas
import pandas
from program import InFolder
from shapely import LineString, MultiLineString, Point, from_wkt

import ndcl

UTM = "EPSG:25832"
EAST, NORTH = 500_000, 5_500_000


def placed(*points):
    return [(EAST + x, NORTH + y) for x, y in points]


SITES = geopandas.GeoDataFrame(
    {"name": ["Well", "Farm"]}, geometry=[Point(point) for point in placed((0, 0), (900, 0))], crs=UTM
)
STREETS = geopandas.GeoDataFrame(
    {"id": ["bend", "rest", "loop"]},
    geometry=[
        LineString(placed((0, 0), (200, 150), (400, 0))),
        MultiLineString([placed((900, 0), (700, 0)), placed((400, 0), (700, 0))]),
        LineString(placed((0, 0), (0, -700), (900, -700), (900, 0))),
    ],
    crs=UTM,
)
PIPES = pandas.DataFrame({"arc": ["*"], "capacity": 5, "price (€/m)": 2})
PRICED = {"sizes": PIPES, "direction": "shared", "columns": {"unit_cost": 0}}


class Gis(InFolder):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", ndcl.InputWarning)

    def test_lines_find_their_nodes_and_are_priced_by_their_length(self):
        instance = ndcl.Instance(STREETS, [("Well", "Farm")], SITES, **PRICED)
        self.assertEqual([arc.sizes[0].fixed_cost for arc in instance.arcs], (2 * STREETS.length).tolist())
        result = ndcl.solve(instance, iterations=100)
        self.assertEqual((result.cost, result.routes[0].nodes), (2000, ("Well", "500400 5500000", "Farm")))

    def test_degrees_give_the_same_lengths_and_sites_follow_the_lines_system(self):
        instance = ndcl.Instance(STREETS.to_crs(4326), [("Well", "Farm")], SITES, **PRICED)
        self.assertAlmostEqual(ndcl.solve(instance, iterations=100).cost / 2000, 1, 2)

    def test_the_files_of_a_gis_give_what_its_frames_give(self):
        STREETS.to_file(self.folder / "streets.geojson")
        SITES.to_file(self.folder / "sites.geojson")
        STREETS.to_csv(self.folder / "streets.csv", index=False)
        PIPES.to_csv(self.folder / "pipes.csv", index=False)
        files = {"nodes": self.folder / "sites.geojson", "sizes": self.folder / "pipes.csv"}
        files["commodities"] = self.write("trips.csv", "from,to\nWell,Farm\n")
        given = ndcl.Instance(STREETS, [("Well", "Farm")], SITES, **PRICED)
        for name in ("streets.geojson", "streets.csv"):
            stored = ndcl.read(self.folder / name, **{**PRICED, **files})
            self.assertEqual((stored, stored.lines), (given, given.lines))

    def test_each_arc_gets_its_own_line_back(self):
        streets = STREETS.to_crs(4326)
        instance = pickle.loads(pickle.dumps(ndcl.Instance(streets, [("Well", "Farm")], SITES, **PRICED)))
        bend = list(streets.geometry[0].coords)
        result = ndcl.solve(instance, iterations=100)
        self.assertEqual(json.loads(result.to_geojson())["features"][0]["geometry"]["coordinates"], [*map(list, bend)])
        self.assertEqual(list(from_wkt(instance.to_pandas()[0].geometry[0]).coords), bend)
        self.assertEqual(ndcl.Instance(*instance.to_pandas()).lines, instance.lines)
        self.assertEqual(
            list(ndcl.Instance.from_networkx(instance.to_networkx(), []).lines[instance.arcs[0][:2]]), bend
        )
        self.assertEqual(ndcl.Scenario("out", [("close_arc", "bend")]).apply(instance).lines, instance.lines)

    def test_sites_alone_give_a_network(self):
        instance = ndcl.Instance(None, [("Well", "Farm")], SITES, connect="all", sizes=PIPES.drop(columns="arc"))
        self.assertEqual([arc.id for arc in instance.arcs], ["Well-Farm", "Farm-Well"])
        self.assertEqual(ndcl.solve(instance, iterations=100).cost, 1800)
        with self.assertRaisesRegex(ndcl.InputError, r"connect=2: the arcs need a price; give columns=\{'fixed_cost'"):
            ndcl.Instance(None, [], SITES, connect=2)


if __name__ == "__main__":
    unittest.main(verbosity=2)
