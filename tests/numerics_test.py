"""Exported models whose loads have many digits, in the open solvers. Each one that is not installed is skipped."""

import json
import random
import unittest

from program import ROOT, InFolder, run, run_json
from solvers import runner

ANSWERS = ROOT / "tests" / "answers"
COUNTED = ("--time-limit", "inf", "--quiet", "--threads", 1, "--iterations")
DEMANDS = (
    lambda draw: draw.randint(3, 27) / 3,
    lambda draw: draw.uniform(1, 9),
    lambda draw: draw.choice((10, 20, 5)) / 3,  # Many sums miss a capacity by their last digit.
    lambda draw: draw.randint(10, 60) / 7 if draw.random() < 0.7 else draw.uniform(1, 9),
    lambda draw: draw.randint(1, 8) * 1.1,
)


def full_precision(seed):
    draw, nodes = random.Random(seed), 6
    ring = [(node, (node + step) % nodes) for step in (1, -1) for node in range(nodes)]
    arcs = [
        {
            "from": str(tail),
            "to": str(head),
            "fixed_cost": draw.randint(300, 900),
            "unit_cost": draw.uniform(1, 9),
            "capacity": draw.choice((10, 11, 20, 22)),
            "max_units": 7 if index < nodes else draw.choice((1, 1, 2)),  # One way round the ring carries everything.
        }
        for index, (tail, head) in enumerate(ring + [draw.sample(range(nodes), 2) for _ in range(3)])
    ]
    commodities = [
        {"origin": str(origin), "destination": str(destination), "demand": DEMANDS[seed % len(DEMANDS)](draw)}
        for origin, destination in (draw.sample(range(nodes), 2) for _ in range(7))
    ]
    return json.dumps({"format": "ndcl-instance", "version": 1, "arcs": arcs, "commodities": commodities})


def with_real_links(seed):
    """The same network, whose links also have sizes and existing capacity of many digits."""
    draw, instance = random.Random(seed), json.loads(full_precision(seed))
    for arc in instance["arcs"]:
        own = {key: arc.pop(key) for key in ("capacity", "fixed_cost", "max_units")}
        arc["sizes"] = [own, {"capacity": draw.choice((5, 20 / 3)), "fixed_cost": draw.uniform(200, 400)}]
        arc["direction"] = draw.choice(("one-way", "shared", "duplex"))
        arc["one_size"] = draw.random() < 0.3
        arc["existing_capacity"] = draw.choice((0, 0, 0, 5, 10 / 3))
        arc["activation_cost"] = draw.choice((0, 150))
    return json.dumps({**instance, "version": 2})


class Numerics(InFolder):
    def hand_over(self, solver, instance, *options):
        """The costs of the start and of the solver's design, which must be valid."""
        solve = runner(self, solver)
        code, report = run_json("export", instance, "-o", self.folder / "model.mps", "--start-for", solver, *options)
        self.assertEqual(code, 0)
        solve(report["command"])
        done = run("check", instance, report["result_file"], "--json")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return report["cost"], json.loads(done.stdout)["cost"]

    def test_each_solver_returns_a_valid_design_no_dearer_than_its_start(self):
        for solver in ("cbc", "highs", "scip"):
            with self.subTest(solver):
                runner(self, solver)
                for seed in range(65):
                    instance = self.write("instance.json", (full_precision if seed < 50 else with_real_links)(seed))
                    formulation = ("tight", "weak", "tight", "strong")[seed % 4]
                    with self.subTest(seed=seed):
                        start, cost = self.hand_over(solver, instance, "--formulation", formulation, *COUNTED, 600)
                        self.assertLessEqual(cost, start * (1 + 1e-12))

    def test_cbc_solves_thirds_and_floats(self):
        for name, most in (("thirds", 3780.29), ("floats", 3691.36)):
            self.assertLessEqual(round(self.hand_over("cbc", ANSWERS / f"{name}.json", *COUNTED, 2000)[1], 2), most)

    def test_weak_warns_of_wide_demands_and_names_tight_which_holds_them(self):
        instance = ANSWERS / "wide-demands.json"
        warnings = run("export", instance, "-o", self.folder / "weak.mps", "--formulation", "weak").stderr
        self.assertRegex(warnings, "warning: .* integrality tolerance .* closed; --formulation tight")
        start, cost = self.hand_over("highs", instance, *COUNTED, 1)
        self.assertLessEqual(cost, start)

    def test_a_solvers_infeasible_is_reported_as_that(self):
        instance = self.write("split.dow", "2 2 3\n1 2 1 4 1\n1 2 1 4 1\n1 2 3\n1 2 3\n1 2 2\n")
        for solver in ("cbc", "highs", "scip"):
            with self.subTest(solver):
                options = ("-o", self.folder / "model.mps.gz", "--start-for", solver, "--formulation", "weak")
                report = run_json("export", instance, *options, *COUNTED, 1)[1]
                runner(self, solver)(report["command"])
                done = run("check", instance, report["result_file"])
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertRegex(done.stderr, r"result.sol:\d: the solver reports that the model is infeasible")

    def test_gurobis_json_is_read(self):
        instance, solve = ANSWERS / "thirds.json", runner(self, "gurobi")
        report = run_json("export", instance, "-o", self.folder / "model.lp", "--start-for", "gurobi", *COUNTED, 600)[1]
        solve(report["command"].replace(".result.sol", ".json"))
        code, verdict = run_json("check", instance, self.folder / "model.json")
        self.assertEqual(code, 0)
        self.assertLessEqual(verdict["cost"], report["cost"])


if __name__ == "__main__":
    unittest.main(verbosity=2)
