"""Two-way arcs, sizes and existing capacity on the command line."""

import csv
import json
import unittest
from importlib.util import find_spec

from program import ROOT, InFolder, run, run_json

FIBRE = ROOT / "instances" / "fibre"
COUNTED = ("--iterations", 50, "--time-limit", "inf", "--threads", 1, "--quiet")


class LinkFiles(InFolder):
    def test_the_example_keeps_its_design_through_every_format(self) -> None:
        solution = self.folder / "solution.json"
        done = run("solve", FIBRE, *COUNTED, "-o", solution, "--tables", self.folder / "design")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertRegex(done.stdout, r"on existing capacity alone: \d+\nunits +\d+ of size \d+G")
        with (self.folder / "design" / "open_arcs.csv").open(encoding="utf-8") as table:
            paid = sum(float(row["fixed_cost"]) + float(row["routing_cost"]) for row in csv.DictReader(table))
        self.assertAlmostEqual(paid, json.loads(solution.read_text())["cost"], places=4)
        source = FIBRE
        for name in ("a.json", "b.graphml", "c"):
            self.assertEqual(run("convert", source, "-o", self.folder / name).returncode, 0)
            source = self.folder / name
            self.assertEqual(run("check", source, solution).returncode, 0)
        tables = (source / "arcs.csv", "--commodities", source / "commodities.csv", "--sizes", source / "sizes.csv")
        self.assertEqual(run("check", *tables, solution).returncode, 0)
        self.assertEqual(run("check", *tables, "--direction", "one-way", solution).returncode, 1)

    def test_the_examples_scenarios_all_have_a_design(self) -> None:
        code, result = run_json("what-if", FIBRE, "--scenarios", FIBRE / "scenarios.csv", *COUNTED)
        self.assertEqual((code, [bool(scenario["routes"]) for scenario in result["scenarios"]]), (0, [True] * 4))

    def test_bad_usage_is_named(self) -> None:
        copy = self.folder / "copy"
        run("convert", FIBRE, "-o", copy)
        for arguments, message in (
            (("convert", copy, "-o", self.folder / "d.dow", "--drop-names"), "cannot hold a direction"),
            (("solve", copy, "-o", copy / "sizes.csv"), "would destroy"),
            (("solve", copy, "--direction", "both"), "use one-way, shared or duplex"),
            (("solve", ROOT / "instances" / "cover.dow", "--sizes", copy / "sizes.csv"), "takes no --sizes"),
        ):
            done = run(*arguments)
            self.assertEqual(done.returncode, 2)
            self.assertIn(message, done.stderr)

    @unittest.skipUnless(find_spec("networkx"), "networkx is not installed")
    def test_sizes_go_through_networkx(self) -> None:
        import networkx

        file = self.folder / "network.graphml"
        run("convert", FIBRE, "-o", file)
        networkx.write_graphml(networkx.read_graphml(file), file)
        arcs = []
        for source in (FIBRE, file):
            run("convert", source, "-o", self.folder / "x.json")
            arcs.append({arc["id"]: arc for arc in json.loads((self.folder / "x.json").read_text())["arcs"]})
        self.assertEqual(*arcs)


if __name__ == "__main__":
    unittest.main(verbosity=2)
