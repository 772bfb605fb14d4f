"""The two promises: the files of each release open whole, and programs written against it still run.

releases/ has a folder for each release, with the files that releases/write_files.py had it write, and two programs
with what they printed under it. The files with link fields and service rules are in compatibility_rules_test.py.
"""

import json
import os
import sys
import unittest
from pathlib import Path

from program import NDCL, run, run_json
from stored_files import RELEASES, Stored, needs_python, table

PROOFS = {
    "instance": ("instance.json",),
    "infeasible": ("instance.json", "--capacity", 0.2),
    "decimals": ("decimals.json",),
    **dict.fromkeys(("tree", "cutsets", "three-partition"), ("generated.dow",)),
    **dict.fromkeys(("incompatible", "knapsack"), ("unequal.dow",)),
}


class Files(Stored):
    files = RELEASES / "f2ecc0c" / "files"

    def test_an_instance_opens_whole_in_each_format(self):
        copy = self.folder / "copy.json"
        for name in ("instance.json", "instance.graphml", "instance-tables"):
            with self.subTest(name):
                done = run("convert", self.files / name, "-o", copy, "--quiet")
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                self.assertEqual(json.loads(copy.read_text(encoding="utf-8")), self.stored("instance.json"))
        run("convert", self.files / "generated.dow", "-o", self.folder / "copy.dow")
        self.assertEqual((self.folder / "copy.dow").read_text(), (self.files / "generated.dow").read_text())

    def test_each_solution_and_certificate_still_holds(self):
        for name, instance in PROOFS.items():
            with self.subTest(name):
                files = (self.files / f"{name}.solution.json", "--certificate", self.files / f"{name}.certificate.json")
                code, verdict = run_json("check", self.files / instance[0], *files, *instance[1:])
                solution = self.stored(f"{name}.solution.json")
                self.assertEqual((code, verdict["certified_infeasible"]), (0, name == "infeasible"), verdict)
                self.assert_holds(verdict, {"cost": solution["cost"], "certified_bound": solution["lower_bound"]})
        self.assertGreater(len(self.stored("tree.certificate.json")["tree"]["nodes"]), 1)

    def test_verdicts_tables_and_exports_keep_their_fields(self):
        solution, proof = (
            self.files / "instance.solution.json",
            ("--certificate", self.files / "instance.certificate.json"),
        )
        verdict = run_json("check", self.instance, solution, *proof, "--tables", self.folder)[1]
        self.assert_holds(verdict, self.stored("verdict.json"))
        for name in ("open_arcs.csv", "routes.csv"):
            self.assert_holds(table(self.folder / name), table(self.files / "design-tables" / name))
        self.assert_holds(
            run_json("check", self.instance, self.files / "model.start.sol")[1], {"valid": True, "cost": 64.43}
        )
        report = run_json("export", self.instance, *proof, "--solution", solution, "-o", self.folder / "model.lp")[1]
        self.assertLessEqual(set(self.stored("export.json")), set(report))
        self.assert_holds(report, {key: self.stored("export.json")[key] for key in ("version", "cost", "lower_bound")})

    def test_the_designs_of_a_comparison_open_and_its_scenarios_run(self):
        old = self.stored("comparison.json")
        base = self.write("base.json", json.dumps(old["base"]))
        self.assert_holds(run_json("check", self.instance, base)[1], {"valid": True, "cost": old["base"]["cost"]})
        asked = ("--scenarios", self.files / "scenarios.json", "--base", base, "--iterations", 300)
        new = run_json("what-if", self.instance, *asked, "-o", self.folder / "new.csv")[1]
        self.assertEqual((new["version"], set(old) - set(new)), (1, set()))
        for before, after in zip(old["scenarios"], new["scenarios"], strict=True):
            self.assertEqual((after["name"], set(before) - set(after)), (before["name"], set()))
            self.assertLessEqual(before["lower_bound"], after["cost"])
        headings = list(table(self.files / "comparison.csv")[0])
        self.assertEqual(list(table(self.folder / "new.csv")[0])[: len(headings)], headings)

    def test_an_interrupted_study_resumes(self):
        self.assert_resumes(self.files / "generated.dow", "--sweep", "L=3:6")

    def test_the_cpp_program_runs(self):
        self.assert_prints("program.cpp", Path(NDCL).parent / "tests" / f"program_{self.files.parent.name}")


@needs_python
class Python(Stored):
    files = RELEASES / "f2ecc0c" / "files"

    def test_the_python_program_runs(self):
        self.assert_prints("program.py", sys.executable, "-B", self.files.parent / "program.py")

    def test_pickled_instances_results_and_scenarios_open(self):
        import ndcl

        instance, result = self.load("instance"), self.load("result")
        self.assertEqual(instance, ndcl.read(self.instance))
        self.assertEqual(self.load("labelled-instance").arcs, (ndcl.Arc(1, (2, 3), 4, 1, 2, 1, 7),))
        self.assertEqual(self.load("scenario"), ndcl.Scenario("flood", [("close_arc", "river")]))
        self.assertEqual((ndcl.check(instance, result).violations, result.instance), ([], instance))
        self.assertTrue(result.history)
        result.write(os.devnull, certificate=self.folder / "proof.json")
        self.assertEqual(run("check", self.instance, "--certificate", self.folder / "proof.json").returncode, 0)

    def test_pickled_studies_and_comparisons_open_and_go_on(self):
        import ndcl

        comparison, outcome = self.load("comparison"), self.load("outcome")
        self.assertEqual([one.name for one in comparison], ["cut", "flood", "growth"])
        self.assertEqual((comparison["cut"].status, comparison["growth"].routes), ("infeasible", outcome.routes))
        self.assertTrue(ndcl.check(outcome.instance, outcome))
        again = self.load("study").run([self.load("scenario")], iterations=300)
        self.assertAlmostEqual(again["flood"].cost, comparison["flood"].cost)
        decimals = self.load("decimals-study").run({"dearer": [("scale_fixed_cost", "*", 2)]}, iterations=300)
        self.assertEqual((decimals.base.status, decimals["dearer"].change), ("optimal", 0.1))


class FilesOf8c95dac(Files):
    files = RELEASES / "8c95dac" / "files"


class PythonOf8c95dac(Python):
    files = RELEASES / "8c95dac" / "files"


if __name__ == "__main__":
    unittest.main()
