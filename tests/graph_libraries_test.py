"""GraphML as networkx and igraph write it gives the result of the same data as tables."""

import json
import math
import random
import unittest
from importlib.util import find_spec

from program import InFolder, run

COUNTED = ("--iterations", 5000, "--time-limit", "inf", "--quiet")
NAMES = ["Köln", "n3", "St. Gallen", "a<b", "7", "n0"]


class GraphLibraries(InFolder):
    def setUp(self):
        super().setUp()
        draw = random.Random(5)
        pairs = [(one, (one + step) % len(NAMES)) for one in range(len(NAMES)) for step in (1, 2)]
        # Whole and fractional values make networkx declare two keys of one name.
        self.edges = [(*pair, draw.choice([12, 20.5, 31]), draw.choice([6, 9, math.inf])) for pair in pairs]
        rows = [f"{NAMES[tail]},{NAMES[head]},{km * 10},1,{width}" for tail, head, km, width in self.edges]
        self.arcs = self.write("arcs.csv", "\n".join(["from,to,fixed_cost,unit_cost,capacity", *rows]))
        self.trips = self.write("trips.csv", "origin,destination,demand\nKöln,7,5\nn3,n0,4\nKöln,a<b,6\nn0,n3,5\n")
        self.file = self.folder / "network.graphml"
        self.costs = ("--column", "fixed_cost=km*10", "--column", "unit_cost=1")

    def optimum(self, network, *options):
        done = run("solve", network, "--commodities", self.trips, *options, *COUNTED, "--json")
        self.assertEqual(done.returncode, 0, done.stderr)
        result = json.loads(done.stdout)
        self.assertEqual(result["status"], "optimal")
        return result["cost"]

    @unittest.skipUnless(find_spec("networkx"), "networkx is not installed")
    def test_networkx(self):
        import networkx

        for kind, direction in ((networkx.DiGraph, ()), (networkx.MultiGraph, ("--direction", "shared"))):
            graph = kind()
            graph.add_nodes_from(NAMES, capacity=1, x=math.nan, y=math.nan)
            for tail, head, km, width in self.edges:
                graph.add_edge(NAMES[tail], NAMES[head], km=km, capacity=width)
            for style in ({}, {"named_key_ids": True}, {"infer_numeric_types": True, "encoding": "latin-1"}):
                with self.subTest(kind=kind.__name__, **style):
                    networkx.write_graphml_xml(graph, self.file, **style)
                    found = self.optimum(self.file, *self.costs, *direction)
                    self.assertEqual(found, self.optimum(self.arcs, *direction))
        self.assertNotEqual(self.optimum(self.arcs), self.optimum(self.arcs, "--capacity", "inf"))

    @unittest.skipUnless(find_spec("igraph"), "igraph is not installed")
    def test_igraph(self):
        import igraph

        graph = igraph.Graph([edge[:2] for edge in self.edges], directed=True)
        graph.vs["name"] = NAMES
        graph.vs[0]["x"] = graph.vs[0]["y"] = 1.5
        graph.es["km"] = [edge[2] for edge in self.edges]
        graph.es["bandwidth"] = [edge[3] if edge[3] < math.inf else math.nan for edge in self.edges]
        graph.write_graphml(str(self.file))
        refused = run("solve", self.file, "--commodities", self.trips, *self.costs)
        self.assertEqual(refused.returncode, 2)
        self.assertIn("unless you give --column capacity=bandwidth", refused.stderr)
        self.assertIn("trips.csv:3: 'n3' is ambiguous", refused.stderr)
        named = ("--column", "capacity=bandwidth", "--column", "nodes.id=name")
        self.assertEqual(self.optimum(self.file, *self.costs, *named), self.optimum(self.arcs))

        run("convert", self.arcs, "--commodities", self.trips, "-o", self.file)
        igraph.Graph.Read_GraphML(str(self.file)).write_graphml(str(self.file))
        self.assertEqual(self.optimum(self.file, "--column", "nodes.id=id"), self.optimum(self.arcs))


if __name__ == "__main__":
    unittest.main(verbosity=2)
