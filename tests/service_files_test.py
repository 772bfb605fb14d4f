"""Deadlines, hop limits, hubs and unserved demand on the command line."""

import csv
import importlib
import json
import sys
import unittest
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from program import ROOT, InFolder, run, run_json

EXAMPLE = ROOT / "instances" / "freight-rules"
TOOLS = ROOT.parent / "shared" / "tools"
COUNTED = ("--iterations", 50, "--time-limit", "inf", "--threads", 1, "--quiet")
PARTS = ("fixed_cost", "routing_cost", "hub_cost", "unserved_cost")


def rows_of(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8") as table:
        return list(csv.DictReader(table))


class ServiceFiles(InFolder):
    def as_json(self, source: Path) -> Any:
        self.assertEqual(run("convert", source, "-o", self.folder / "x.json", "--quiet").stderr, "")
        return json.loads((self.folder / "x.json").read_text())

    def through_a_hub(self, *commodities: dict[str, object]) -> Path:
        """From A to C through H, which lets a load of 4 pass."""
        instance = {
            "format": "ndcl-instance",
            "version": 2,
            "nodes": ["A", {"id": "H", "hub_cost": 7, "hub_capacity": 4, "handling_cost": 0.5}, "C"],
            "arcs": [
                {"id": ends, "from": ends[0], "to": ends[1], "fixed_cost": 1, "unit_cost": 1} for ends in ("AH", "HC")
            ],
            "commodities": [{"origin": "A", "destination": "C", **fields} for fields in commodities],
        }
        return self.write("hub.json", json.dumps(instance))

    def test_the_example_keeps_its_design_through_every_format(self) -> None:
        file, tables = self.folder / "solution.json", self.folder / "design"
        done = run("solve", EXAMPLE, *COUNTED, "-o", file, "--tables", tables)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        solution = json.loads(file.read_text())
        self.assertEqual(sum(solution[part] for part in PARTS), solution["cost"])
        self.assertTrue(all(solution[part] for part in PARTS))
        rows = [row for name in ("open_arcs", "open_hubs", "unserved") for row in rows_of(tables / f"{name}.csv")]
        self.assertEqual(sum(float(row[key]) for row in rows for key in row if key.endswith("_cost")), solution["cost"])
        source = EXAMPLE
        for name in ("a.json", "b.graphml", "c"):
            self.assertEqual(run("convert", source, "-o", self.folder / name).returncode, 0)
            source = self.folder / name
            self.assertEqual(run("check", source, file).returncode, 0)
        self.assertEqual(self.as_json(source), self.as_json(EXAMPLE))

    def test_the_examples_limits_bind_and_leave_room_for_a_day_less(self) -> None:
        instance = self.as_json(EXAMPLE)
        for commodity in instance["commodities"]:
            if "max_time" in commodity:
                commodity["max_time"] -= 24
        code, faster = run_json("solve", self.write("faster.json", json.dumps(instance)), *COUNTED)
        self.assertEqual(code, 0)
        self.assertGreater(faster["cost"], run_json("solve", EXAMPLE, *COUNTED)[1]["cost"])
        for commodity in instance["commodities"]:
            commodity.update(max_hops=None, max_time=None)
        run("solve", self.write("free.json", json.dumps(instance)), *COUNTED, "-o", self.folder / "design.json")
        violations = run("check", EXAMPLE, self.folder / "design.json").stdout
        self.assertIn("hops, above its limit", violations)
        self.assertIn("takes the time", violations)

    @unittest.skipUnless(TOOLS.is_dir(), "../shared is absent")
    def test_the_examples_design_passes_the_independent_check(self) -> None:
        sys.path.append(str(TOOLS))
        network = importlib.import_module("network")
        self.as_json(EXAMPLE)
        _, solution = run_json("solve", EXAMPLE, *COUNTED)
        self.assertEqual(network.verified_cost(network.read(self.folder / "x.json"), solution), solution["cost"])

    def test_solve_and_check_split_the_cost_alike(self) -> None:
        instance = self.through_a_hub({"id": "k", "demand": 2, "count": 3, "unserved_cost": 100})
        file = self.folder / "solution.json"
        for done in (run("solve", instance, *COUNTED, "-o", file), run("check", instance, file)):
            self.assertIn("119 = building 2 + routing 8 + hubs 9 + unserved 100\n", done.stdout)
            self.assertRegex(done.stdout, r"open hubs +1 of 1\n +H: load 4 of 4, cost 9\n")
            self.assertRegex(done.stdout, r"unserved +1 of 1 optional.*\n +k \(from A to C\): 1 of 3 copies, cost 100")
        solution, verdict = json.loads(file.read_text()), run_json("check", instance, file)[1]
        for key in ("version", "open_hubs", "unserved", *PARTS):
            self.assertEqual(verdict[key], solution[key])
        solution["routes"][0]["arcs"][0] = "unknown"
        code, verdict = run_json("check", instance, self.write("bad.json", json.dumps(solution)))
        self.assertEqual((code, verdict["violations"][0]), (1, "the instance has no arc 'unknown'"))

    def test_a_start_may_leave_everything_unserved_and_a_long_list_is_shortened(self) -> None:
        instance = self.through_a_hub(*({"unserved_cost": number / 8} for number in range(1, 14)))
        start = self.write("start.json", '{"format": "ndcl-solution", "version": 1, "open_arcs": [], "routes": []}')
        done = run("solve", instance, "--start", start, "--time-limit", 1e-6, "--quiet")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertRegex(done.stdout, r"13 of 13 optional commodities\n +13 \(from A to C\): cost 1.625\n")
        self.assertRegex(done.stdout, r" 4 \(from A to C\): cost 0.5\n +and 3 more\n")

    def test_with_no_design_and_no_proof_the_overloaded_hubs_are_shown(self) -> None:
        # Two hubs of 11 hold three loads of 6 only if one splits. The load of 1 keeps that from being rounded away.
        arcs = self.write("a.csv", "from,to,fixed_cost,unit_cost\nA,G,1,1\nG,C,1,1\nA,H,1,1\nH,C,1,1\nC,A,1,1\n")
        commodities = self.write("k.csv", "origin,destination,demand\nA,C,6\nA,C,6\nA,C,6\nC,A,1\n")
        nodes = self.write("n.csv", "id,hub_capacity\nA,\nG,11\nH,11\nC,\n")
        file = self.folder / "solution.json"
        done = run(
            "solve", arcs, "--commodities", commodities, "--nodes", nodes, "--cuts", "strong", *COUNTED, "-o", file
        )
        self.assertEqual(done.returncode, 4)
        self.assertRegex(done.stdout, r"hub [GH] by 1\n")
        self.assertIn(json.loads(file.read_text())["overloaded_hubs"], [[{"node": hub, "excess": 1}] for hub in "GH"])

    def test_an_instance_without_rules_hears_nothing_of_them(self) -> None:
        plain, file = ROOT / "instances" / "cover.dow", self.folder / "solution.json"
        text = run("solve", plain, *COUNTED, "-o", file, "--tables", self.folder / "design").stdout + file.read_text()
        self.assertNotRegex(text + run("check", plain, file, "--json").stdout, 'hub|unserved|"version": 2')
        written = {table.stem for table in (self.folder / "design").iterdir()}
        self.assertEqual(written, {"open_arcs", "routes", "summary", "units", "next_stops", "cost_shares"})

    @unittest.skipUnless(find_spec("networkx"), "networkx is not installed")
    def test_the_rules_go_through_networkx(self) -> None:
        import networkx

        file = self.folder / "network.graphml"
        run("convert", EXAMPLE, "-o", file)
        networkx.write_graphml(networkx.read_graphml(file), file)
        before, after = self.as_json(EXAMPLE), self.as_json(file)
        for table in ("nodes", "arcs", "commodities"):
            self.assertCountEqual(before[table], after[table])


if __name__ == "__main__":
    unittest.main(verbosity=2)
