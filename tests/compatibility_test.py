"""The two promises: the files of each release open whole, and programs written against it still run.

releases/ has a folder for each release, with the files that releases/write_files.py had it write, and two programs
with what they printed under it.
"""

import csv
import json
import os
import pickle
import shutil
import subprocess
import sys
import unittest
from importlib.util import find_spec
from pathlib import Path

from program import NDCL, ROOT, InFolder, run, run_json

RELEASE = ROOT / "tests" / "releases" / "f2ecc0c"
FILES = RELEASE / "files"
INSTANCE = FILES / "instance.json"
PROOFS = {
    "instance": (INSTANCE,),
    "infeasible": (INSTANCE, "--capacity", 0.2),
    "decimals": (FILES / "decimals.json",),
    **dict.fromkeys(("tree", "cutsets", "three-partition"), (FILES / "generated.dow",)),
    **dict.fromkeys(("incompatible", "knapsack"), (FILES / "unequal.dow",)),
}


def stored(name):
    return json.loads((FILES / name).read_text(encoding="utf-8"))


def table(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


class Release(InFolder):
    def assert_holds(self, new, old, where=""):
        """All that the old value holds is in the new one, but for round-off."""
        if isinstance(old, dict):
            for key, value in old.items():
                self.assert_holds(new[key], value, f"{where}/{key}")
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old), where)
            for index, value in enumerate(old):
                self.assert_holds(new[index], value, f"{where}/{index}")
        elif isinstance(old, float):
            self.assertAlmostEqual(new, old, 10, where)
        else:
            self.assertEqual(new, old, where)

    def assert_prints(self, name, *command):
        done = subprocess.run([*command, FILES, self.folder], capture_output=True, text=True, check=False)
        self.assertEqual((done.stdout, done.stderr), ((RELEASE / f"{name}.out").read_text(), ""))


class Files(Release):
    def test_an_instance_opens_whole_in_each_format(self):
        copy = self.folder / "copy.json"
        for name in ("instance.json", "instance.graphml", "instance-tables"):
            with self.subTest(name):
                done = run("convert", FILES / name, "-o", copy, "--quiet")
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                self.assertEqual(json.loads(copy.read_text(encoding="utf-8")), stored("instance.json"))
        run("convert", FILES / "generated.dow", "-o", self.folder / "copy.dow")
        self.assertEqual((self.folder / "copy.dow").read_text(), (FILES / "generated.dow").read_text())

    def test_each_solution_and_certificate_still_holds(self):
        for name, instance in PROOFS.items():
            with self.subTest(name):
                files = (FILES / f"{name}.solution.json", "--certificate", FILES / f"{name}.certificate.json")
                code, verdict = run_json("check", instance[0], *files, *instance[1:])
                solution = stored(f"{name}.solution.json")
                self.assertEqual((code, verdict["certified_infeasible"]), (0, name == "infeasible"), verdict)
                self.assert_holds(verdict, {"cost": solution["cost"], "certified_bound": solution["lower_bound"]})
        self.assertGreater(len(stored("tree.certificate.json")["tree"]["nodes"]), 1)

    def test_verdicts_tables_and_exports_keep_their_fields(self):
        solution, proof = FILES / "instance.solution.json", ("--certificate", FILES / "instance.certificate.json")
        verdict = run_json("check", INSTANCE, solution, *proof, "--tables", self.folder)[1]
        self.assert_holds(verdict, stored("verdict.json"))
        for name in ("open_arcs.csv", "routes.csv"):
            self.assert_holds(table(self.folder / name), table(FILES / "design-tables" / name))
        self.assert_holds(run_json("check", INSTANCE, FILES / "model.start.sol")[1], {"valid": True, "cost": 64.43})
        report = run_json("export", INSTANCE, *proof, "--solution", solution, "-o", self.folder / "model.lp")[1]
        self.assertLessEqual(set(stored("export.json")), set(report))
        self.assert_holds(report, {key: stored("export.json")[key] for key in ("version", "cost", "lower_bound")})

    def test_the_designs_of_a_comparison_open_and_its_scenarios_run(self):
        old = stored("comparison.json")
        base = self.write("base.json", json.dumps(old["base"]))
        self.assert_holds(run_json("check", INSTANCE, base)[1], {"valid": True, "cost": old["base"]["cost"]})
        asked = ("--scenarios", FILES / "scenarios.json", "--base", base, "--iterations", 300)
        new = run_json("what-if", INSTANCE, *asked, "-o", self.folder / "new.csv")[1]
        self.assertEqual((new["version"], set(old) - set(new)), (1, set()))
        for before, after in zip(old["scenarios"], new["scenarios"], strict=True):
            self.assertEqual((after["name"], set(before) - set(after)), (before["name"], set()))
            self.assertLessEqual(before["lower_bound"], after["cost"])
        headings = list(table(FILES / "comparison.csv")[0])
        self.assertEqual(list(table(self.folder / "new.csv")[0])[: len(headings)], headings)

    def test_an_interrupted_study_resumes(self):
        output = self.folder / "interrupted.json"
        shutil.copytree(FILES / "interrupted.json.progress", self.folder / "interrupted.json.progress")
        done = run("what-if", FILES / "generated.dow", "--sweep", "L=3:6", "--iterations", 3000, "-o", output)
        self.assertIn("Resuming: 2 of 4 scenarios are finished", done.stderr)
        self.assertNotIn("warning", done.stderr)
        old, new = stored("interrupted.json"), json.loads(output.read_text())
        self.assertEqual(([entry["name"] for entry in new["scenarios"][2:]], new["pending"]), (old["pending"], []))
        for before, after in zip([old["base"], *old["scenarios"]], [new["base"], *new["scenarios"]], strict=False):
            self.assert_holds(after, {key: before[key] for key in ("cost", "seconds", "moves", "routes")})
        self.assertEqual(list(self.folder.iterdir()), [output])

    def test_the_cpp_program_runs(self):
        self.assert_prints("program.cpp", Path(NDCL).parent / "tests" / f"program_{RELEASE.name}")


@unittest.skipUnless(find_spec("ndcl"), "the Python package is not built")
class Python(Release):
    def load(self, name):
        return pickle.loads((FILES / f"{name}.pickle").read_bytes())

    def test_the_python_program_runs(self):
        self.assert_prints("program.py", sys.executable, "-B", RELEASE / "program.py")

    def test_pickled_instances_results_and_scenarios_open(self):
        import ndcl

        instance, result = self.load("instance"), self.load("result")
        self.assertEqual(instance, ndcl.read(INSTANCE))
        self.assertEqual(self.load("labelled-instance").arcs, (ndcl.Arc(1, (2, 3), 4, 1, 2, 1, 7),))
        self.assertEqual(self.load("scenario"), ndcl.Scenario("flood", [("close_arc", "river")]))
        self.assertEqual((ndcl.check(instance, result).violations, result.instance), ([], instance))
        self.assertTrue(result.history)
        result.write(os.devnull, certificate=self.folder / "proof.json")
        self.assertEqual(run("check", INSTANCE, "--certificate", self.folder / "proof.json").returncode, 0)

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


if __name__ == "__main__":
    unittest.main()
