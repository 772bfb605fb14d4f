"""The files with link fields and service rules that release 8c95dac wrote open whole."""

import json
import unittest

import openpyxl
from program import run, run_json
from stored_files import RELEASES, Stored, needs_python, table

RULES = RELEASES / "8c95dac" / "files" / "rules"


def sheets(path):
    """The rows of each sheet, by their headings."""
    found = {}
    for sheet in openpyxl.load_workbook(path):
        headings, *rows = sheet.values
        found[sheet.title] = [dict(zip(headings, row, strict=True)) for row in rows]
    return found


class Files(Stored):
    files = RULES

    def test_an_instance_opens_whole_in_each_format(self):
        copy = self.folder / "copy.json"
        for name in ("instance.json", "instance.graphml", "instance-tables", "instance.xlsx"):
            with self.subTest(name):
                done = run("convert", RULES / name, "-o", copy, "--quiet")
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                self.assert_holds(json.loads(copy.read_text(encoding="utf-8")), self.stored("instance.json"))

    def test_each_solution_and_certificate_still_holds(self):
        for name in ("instance", "ring", "steiner"):
            with self.subTest(name):
                files = (RULES / f"{name}.solution.json", "--certificate", RULES / f"{name}.certificate.json")
                code, verdict = run_json("check", RULES / f"{name}.json", *files)
                solution = self.stored(f"{name}.solution.json")
                self.assertEqual(code, 0, verdict)
                self.assert_holds(verdict, {"cost": solution["cost"], "certified_bound": solution["lower_bound"]})
        proofs = "".join((RULES / f"{name}.certificate.json").read_text() for name in ("ring", "steiner"))
        for part in ("partition", "forest", "arborescence", "both_ways", "commodity", "size"):
            self.assertIn(f'"{part}"', proofs)

    def test_verdicts_tables_and_maps_keep_their_fields(self):
        solved = (self.instance, RULES / "instance.solution.json", "--certificate", RULES / "instance.certificate.json")
        geojson, workbook = self.folder / "design.geojson", self.folder / "design.xlsx"
        verdict = run_json("check", *solved, "--tables", self.folder, "--geojson", geojson)[1]
        self.assert_holds(verdict, self.stored("verdict.json"))
        for name in ("open_arcs.csv", "routes.csv", "open_hubs.csv", "unserved.csv"):
            self.assert_holds(table(self.folder / name), table(RULES / "design-tables" / name))
        self.assert_holds(json.loads(geojson.read_text(encoding="utf-8")), self.stored("design.geojson"))
        run("check", *solved, "--tables", workbook)
        self.assert_holds(sheets(workbook), sheets(RULES / "design.xlsx"))
        start = run_json("check", self.instance, RULES / "model.start.sol")[1]
        self.assert_holds(start, {"valid": True, "cost": verdict["cost"]})

    def test_the_designs_of_a_comparison_open_and_its_scenarios_run(self):
        old = self.stored("comparison.json")
        base = self.write("base.json", json.dumps(old["base"]))
        self.assert_holds(run_json("check", self.instance, base)[1], {"valid": True, "cost": old["base"]["cost"]})
        asked = ("what-if", self.instance, "--scenarios", RULES / "scenarios.json", "--base", base, "--iterations", 300)
        new = run_json(*asked, "-o", self.folder / "new.csv")[1]
        self.assertEqual((new["version"], set(old) - set(new)), (2, set()))
        for before, after in zip(old["scenarios"], new["scenarios"], strict=True):
            self.assertEqual(set(before) - set(after), set())
            self.assert_holds(after, {key: before[key] for key in ("name", "cost")})
        headings = list(table(RULES / "comparison.csv")[0])
        self.assertEqual(list(table(self.folder / "new.csv")[0])[: len(headings)], headings)
        run(*asked, "-o", self.folder / "new.xlsx")
        before, after = (sheets(path)["comparison"] for path in (RULES / "comparison.xlsx", self.folder / "new.xlsx"))
        self.assertEqual(list(after[0])[: len(before[0])], list(before[0]))

    def test_an_interrupted_study_resumes(self):
        self.assert_resumes(RULES / "hubs.json", "--sweep", "scale_demand=2:5", "--as-built")


@needs_python
class Python(Stored):
    files = RULES

    def test_pickled_instances_results_and_comparisons_open(self):
        import ndcl

        instance, result = self.load("instance"), self.load("result")
        self.assertEqual((ndcl.read(self.instance), result.instance), (instance, instance))
        self.assertEqual((ndcl.check(instance, result).violations, result.unserved), ([], [("sand", 2, 40)]))
        self.assertEqual(result.open_arcs[0].sizes, (("thick", 1),))
        self.assertEqual(self.load("scenario").changes, (ndcl.Change("remove_size", "duct", size="thick"),))
        comparison, outcome = self.load("comparison"), self.load("outcome")
        self.assertEqual([one.name for one in comparison], ["sooner", "no thick cable", "dear hub"])
        self.assertEqual((comparison["sooner"].routes, outcome.resized_arcs), (outcome.routes, ["duct"]))
        self.assertTrue(ndcl.check(outcome.instance, outcome))

    def test_a_pickled_study_of_each_version_goes_on(self):
        for version, paid_hubs in ((2, []), (3, []), (4, ["Basel"])):
            with self.subTest(version):
                self.assertIn(b'state", "version": %d' % version, (RULES / f"study-{version}.pickle").read_bytes())
                study = self.load(f"study-{version}")
                free = [("scale_fixed_cost", "*", 0), ("scale_unit_cost", "*", 0)]
                comparison = study.run({"free": free}, iterations=300)
                self.assertEqual(comparison.paid_hubs, paid_hubs)
                self.assertLess(comparison["free"].cost, study.base.cost)


if __name__ == "__main__":
    unittest.main()
