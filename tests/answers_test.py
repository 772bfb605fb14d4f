"""Inputs on which a wrong answer is easy to give: prices that cancel, and costs of very different sizes."""

import json
import unittest

from program import ROOT, InFolder, run, run_json

ANSWERS = ROOT / "tests" / "answers"
TWO_ARCS = ANSWERS / "two-arcs.dow"


class Answers(InFolder):
    def solve_and_check(self, instance, *options):
        """The summary and the solution, once that has passed the check with its certificate."""
        solution, proof = self.folder / "solution.json", self.folder / "proof.json"
        done = run("solve", instance, *options, "-o", solution, "--certificate", proof)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(run_json("check", instance, solution, "--certificate", proof)[1]["violations"], [])
        return done.stdout, json.loads(solution.read_text())

    def test_cuts_that_cancel_certify_no_false_bound(self):
        code, verdict = run_json("check", TWO_ARCS, "--certificate", ANSWERS / "false-bound.json")
        self.assertEqual((code, verdict["certified_bound"]), (1, None))
        self.assertIn("claims the bound 1000000, but proves only", verdict["violations"][0])

    def test_a_valid_design_is_never_certified_infeasible(self):
        self.assertEqual(self.solve_and_check(TWO_ARCS)[1]["cost"], 4)
        proof = ANSWERS / "false-infeasible.json"
        code, verdict = run_json("check", TWO_ARCS, self.folder / "solution.json", "--certificate", proof)
        self.assertEqual((code, verdict["certified_infeasible"]), (1, False))
        self.assertIn("claims infeasibility, but does not prove it", verdict["violations"][0])

    def test_one_dear_arc_hides_no_cheaper_design(self):
        for limit in (("--iterations", 300), ("--time-limit", "inf")):
            summary, solution = self.solve_and_check(ANSWERS / "one-dear-arc.dow", *limit)
            self.assertEqual(solution["cost"], 10_000_000_005_317)
            self.assertIn("10,000,000,005,317", summary)

    def test_the_only_design_is_optimal_to_the_cent(self):
        summary, solution = self.solve_and_check(ANSWERS / "one-path.dow", "--iterations", 300)
        fields = [solution[key] for key in ("status", "cost", "lower_bound", "iterations")]
        self.assertEqual(fields, ["optimal", 600_000_000.01, 600_000_000.01, 1])
        self.assertIn("lower bound  600,000,000.01\n", summary)
        self.assertNotIn("tolerance", summary)

    def test_the_summary_states_the_tolerance_where_costs_have_no_step(self):
        instance = self.write("computed.dow", f"2 2 1\n1 2 {2**0.5} 1 7\n1 2 1 1 9\n1 2 1\n")
        summary, solution = self.solve_and_check(instance, "--iterations", 300)
        self.assertEqual(solution["status"], "optimal")
        self.assertIn("tolerance    1e-09 of the cost", summary)
        table = run("what-if", instance, "--sweep", "L=2", "--iterations", 300).stdout
        self.assertIn("tolerance of 1e-09 of the cost", table)


if __name__ == "__main__":
    unittest.main()
