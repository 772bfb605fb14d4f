"""Users' own files on the command line."""

import csv
import unittest
from importlib.util import find_spec

from program import ROOT, InFolder, run, run_json

FREIGHT = ROOT / "instances" / "freight"
COUNTED = ("--iterations", 300, "--time-limit", "inf", "--quiet")


class Files(InFolder):
    def test_a_design_keeps_the_users_ids_through_every_format(self):
        solution = self.folder / "solution.json"
        self.assertEqual(
            run("solve", FREIGHT, *COUNTED, "-o", solution, "--tables", self.folder / "design").returncode, 0
        )
        with (self.folder / "design" / "routes.csv").open(encoding="utf-8") as routes:
            self.assertIn("München", {row["to"] for row in csv.DictReader(routes)})
        source = FREIGHT
        for name in ("a.json", "b.graphml", "c"):
            self.assertEqual(run("convert", source, "-o", self.folder / name).returncode, 0)
            source = self.folder / name
            self.assertEqual(run("check", source, solution).returncode, 0)
        tables = (source / "arcs.csv", "--commodities", source / "commodities.csv")
        self.assertEqual(run("check", *tables, solution).returncode, 0)
        self.assertEqual(run("check", *tables, "--capacity", 1, solution).returncode, 1)
        for arguments, message in (
            (("convert", source, "-o", self.folder / "d.dow"), "cannot hold"),
            (("convert", source, "-o", source), "would destroy"),
            (("solve", source, "-o", source / "nodes.csv"), "would destroy"),
            (("solve", tables[0]), "--commodities"),
        ):
            done = run(*arguments)
            self.assertEqual(done.returncode, 2)
            self.assertIn(message, done.stderr)

    @unittest.skipUnless(find_spec("networkx"), "networkx is not installed")
    def test_graphml_goes_through_networkx(self):
        import networkx

        file = self.folder / "network.graphml"
        run("convert", FREIGHT, "-o", file)
        graph = networkx.read_graphml(file)
        self.assertGreater(graph.edges["Hamburg", "Berlin"]["fixed_cost"], 0)
        networkx.write_graphml(graph, file)
        first_bounds = [run_json("bound", source, "--iterations", 1)[1]["lower_bound"] for source in (file, FREIGHT)]
        self.assertEqual(*first_bounds)

        graph = networkx.MultiDiGraph()
        graph.add_edge("a", "b", fixed_cost=5, unit_cost=1, capacity=float("inf"))
        graph.add_edge("a", "b", fixed_cost=2.5, unit_cost=1)
        graph.add_edge("b", "c", fixed_cost=1, unit_cost=0)
        networkx.write_graphml(graph, file)
        trips = self.write("trips.csv", "origin,destination\na,c\n")
        self.assertEqual(run_json("solve", file, "--commodities", trips, *COUNTED)[1]["cost"], 4.5)

    def test_with_no_design_and_no_proof_the_overloaded_arcs_are_shown(self):
        # The demand of 4 on the way back rounds the capacities of 11 to 10, which hold three times 6 if it splits.
        instance = self.write("split.dow", "2 3 4\n1 2 1 11 1\n1 2 1 11 1\n2 1 1 4 1\n1 2 6\n1 2 6\n1 2 6\n2 1 4\n")
        done = run("solve", instance, "--cuts", "strong", *COUNTED, "-o", self.folder / "solution.json")
        self.assertEqual(done.returncode, 4)
        self.assertRegex(done.stdout, r"arc [12] \(from 1 to 2\) by 1\n")
        self.assertIn('"excess": 1', (self.folder / "solution.json").read_text())


if __name__ == "__main__":
    unittest.main(verbosity=2)
