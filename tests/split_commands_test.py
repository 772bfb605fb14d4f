"""--split in every command, and counts up to the limit in every file."""

import json
import unittest

from program import ROOT, Solving, run, run_json
from stored_files import table

WAREHOUSES = ROOT / "instances" / "warehouses"
QUICK = ("--iterations", 300, "--quiet")
MOST = 10**12


class Split(Solving):
    def solved(self, name, *options):
        done = run("solve", WAREHOUSES, *QUICK, *options, "-o", self.folder / name)
        self.assertEqual(done.returncode, 0, done.stderr)
        return self.folder / name

    def test_a_shop_is_served_from_two_sites_and_the_table_gives_the_amounts(self):
        proof = ("--certificate", self.folder / "proof.json")
        design = self.solved("split.json", "--split", 5, "--tables", self.folder, *proof)
        code, verdict = run_json("check", WAREHOUSES, design, "--split", 5, *proof)
        self.assertEqual((code, verdict["cost"]), (0, 1125))
        rows = [row for row in table(self.folder / "routes.csv") if int(row["step"]) == 1]
        self.assertEqual(list(rows[0])[7], "amount")
        self.assertEqual(sorted(float(row["amount"]) for row in rows), [5, 20, 30, 40])
        self.assertLessEqual(run_json("bound", WAREHOUSES, "--split", 5, *QUICK)[1]["lower_bound"], 1125)

    def test_a_demand_that_is_no_multiple_is_named_with_a_unit_that_would_do(self):
        self.assert_refused(run("solve", WAREHOUSES, "--split", 10), "commodities.csv:3", "--split 5 would do")
        dow = self.write("a.dow", "title\n2 1 1\n1 2 0 9 5\n1 2 1.5\n")
        self.assert_refused(run("solve", dow, "--split", 1), "a.dow:4", "--split 1.5 would do")
        for unit in (0, -1, "inf", "nan", "pallet"):
            self.assert_refused(run("solve", WAREHOUSES, f"--split={unit}"), "split")

    def test_check_says_which_unit_a_design_seems_to_have(self):
        whole, split = self.solved("whole.json"), self.solved("split.json", "--split", 5)
        for words, hint in (
            ((split,), "made with --split 5?"),
            ((split, "--split", 1), "made with --split 5?"),
            ((whole, "--split", 5), "made without --split?"),
        ):
            done = run("check", WAREHOUSES, *words)
            self.assertEqual(done.returncode, 1)
            self.assertIn(hint, done.stderr)

    def test_a_design_of_whole_demands_starts_a_split_run(self):
        whole = self.solved("whole.json")
        cost = json.loads(whole.read_text())["cost"]
        split = (WAREHOUSES, "--split", 5, "--json", *QUICK)
        self.assert_costs(1125, run("solve", *split, "--start", whole))
        self.assert_costs(cost, run("export", *split, "--solution", whole, "-o", self.folder / "model.lp"))
        done = run("what-if", *split, "--base", whole, "--as-built", "--sweep", "scale_count=1")
        self.assertEqual((json.loads(done.stdout)["paid_cost"], done.stderr), (900, ""))
        other = self.solved("other.json", "--split", 1)
        self.assert_costs(1125, run("solve", *split, "--start", other), "made with --split 1?")

    def test_growth_adds_copies(self):
        changes = [{"scenario": "more", "change": "scale_count", "target": "*", "value": 1.2}]
        file = self.write("more.json", json.dumps({"format": "ndcl-scenarios", "version": 3, "scenarios": changes}))
        for asked in (("--scenarios", file), ("--sweep", "scale_demand=1.2")):
            code, comparison = run_json("what-if", WAREHOUSES, "--split", 1, *asked, *QUICK)
            (more,) = comparison["scenarios"]
            self.assertEqual((code, comparison["version"], more["effect"]), (0, 1, "higher"))
            self.assertEqual(sum(route["count"] for route in more["routes"]), 114)

    def test_convert_and_generate_write_the_copies(self):
        file = self.folder / "copies.json"
        run("convert", WAREHOUSES, "--split", 5, "-o", file)
        written = json.loads(file.read_text())
        self.assertEqual([(row["demand"], row["count"]) for row in written["commodities"]], [(5, 8), (5, 5), (5, 6)])
        self.assertEqual(written["version"], 1)
        run("generate", "grid", "--split", 0.5, "-o", file)
        self.assertEqual(
            {(row["demand"], row["count"]) for row in json.loads(file.read_text())["commodities"]}, {(0.5, 2)}
        )
        self.assert_refused(run("generate", "grid", "--split", 0.5, "-o", self.folder / "a.dow"), "cannot hold a count")


class ManyCopies(Solving):
    def setUp(self):
        super().setUp()
        self.write("arcs.csv", "from,to,fixed_cost,unit_cost,capacity\nA,B,10,1,6e11\nA,B,10,2,6e11\n")
        self.write("commodities.csv", f"origin,destination,count\nA,B,{MOST}\n")

    def test_each_format_holds_the_count(self):
        for name in ("a.json", "a.graphml", "a.xlsx", "tables/"):
            with self.subTest(name):
                run("convert", self.folder, "-o", f"{self.folder}/{name}")
                run("convert", self.folder / name, "-o", self.folder / "back.json")
                self.assertEqual(json.loads((self.folder / "back.json").read_text())["commodities"][0]["count"], MOST)

    def test_outputs_stay_small_and_are_read_back(self):
        out = self.folder / "out"
        out.mkdir()
        outputs = ("-o", out / "design.json", "--tables", out, "--report", self.folder / "page.html")
        self.assert_costs(1.4 * MOST + 20, run("solve", self.folder, *QUICK, "--json", *outputs))
        self.assertEqual(sum(float(row["amount"]) for row in table(out / "routes.csv")), MOST)
        done = run("export", self.folder, "--solution", out / "design.json", "-o", out / "model.lp", *QUICK)
        self.assertEqual(done.returncode, 0, done.stderr)
        for design in (out / "design.json", *out.glob("model.start.*")):
            self.assertEqual(run_json("check", self.folder, design)[1]["cost"], 1_400_000_000_020)
        self.assertLess(max(file.stat().st_size for file in out.iterdir()), 5000)

    def test_a_study_changes_the_count(self):
        comparison = run_json("what-if", self.folder, "--sweep", "scale_count=0.5,0.9", *QUICK)[1]
        self.assertEqual([one["cost"] for one in comparison["scenarios"]], [500_000_000_010, 1_200_000_000_020])
        self.assert_refused(run("what-if", self.folder, "--sweep", "scale_count=2", *QUICK), f"limit of {MOST}")


if __name__ == "__main__":
    unittest.main(verbosity=2)
