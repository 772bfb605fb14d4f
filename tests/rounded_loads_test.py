"""Loads of more digits than 64 bits hold, against enumeration in fractions. SEEDS=N asks for a longer run."""

import json
import math
import os
import random
import unittest
from collections import Counter
from fractions import Fraction

import brute_force
from program import InFolder, run, run_json
from solvers import runner

SEEDS = int(os.environ.get("SEEDS", "30"))
COUNTED = ("--quiet", "--threads", 1, "--iterations", 150)
THOROUGH = ("--quiet", "--threads", 1, "--iterations", 1000)  # Enough for a tree.
TIMED = ("--quiet", "--threads", 2, "--time-limit", 0.1)
TOLERANCE = Fraction(1, 10**9)


def exact(text):
    return json.loads(text, parse_float=Fraction)


def document(arcs, commodities, **more):
    return {"format": "ndcl-instance", "version": 2, "arcs": arcs, "commodities": commodities, **more}


def with_bulk(instance, demand):
    """A large demand on an arc of its own, which leaves the others too few decimals."""
    instance["arcs"].append(
        {"from": "mine", "to": "port", "fixed_cost": 1, "unit_cost": 0, "capacity": 1e15, "max_units": 1}
    )
    instance["commodities"].append({"origin": "mine", "destination": "port", "demand": demand, "count": 1})
    instance.get("nodes", []).extend([{"id": "mine"}, {"id": "port"}])
    return instance


def computed(seed):
    """Whole loads tie often. Here each has been divided, and written with 15 or 17 digits, so its last one decides."""
    draw = random.Random(f"loads {seed}")
    instance = (brute_force.service_rules if seed % 2 else brute_force.real_links)(seed)
    parts, digits = draw.choice((3, 7, 33, 365)), draw.choice((15, 17))

    def divide(row, field):
        if field in row:
            row[field] = float(f"{row[field] / parts:.{digits}g}")

    for arc in instance["arcs"]:
        arc["unit_cost"] *= parts
        divide(arc, "existing_capacity")
        for size in arc.get("sizes", [arc]):
            divide(size, "capacity")
    for node in instance.get("nodes", []):
        divide(node, "hub_capacity")
    for item in instance["commodities"]:
        divide(item, "demand")
    if draw.random() < 0.3:
        draw.choice(instance["commodities"])["demand"] = draw.choice((0.1 + 0.2 - 0.3, 5.55e-17, 1e-300))
    return with_bulk(instance, draw.choice((12000, 12000, 1e6, 1e9, 1e15)))


def trucks(demands, capacity, max_units, bulk=12000):
    arcs = [{"from": "A", "to": "B", "fixed_cost": 10, "unit_cost": 0, "capacity": capacity, "max_units": max_units}]
    commodities = [{"origin": "A", "destination": "B", "demand": demand, "count": 1} for demand in demands]
    return with_bulk(document(arcs, commodities), bulk)


class RoundedLoads(InFolder):
    def save(self, instance):
        return self.write("instance.json", json.dumps(instance))

    def cost_of(self, instance, solution):
        """The exact cost of a design, whose loads must fit."""
        loads, through, cost = Counter(), Counter(), 0
        left = [item["count"] for item in instance["commodities"]]
        for route in solution["routes"]:
            item = instance["commodities"][int(route["commodity"]) - 1]
            left[int(route["commodity"]) - 1] -= route["count"]
            node, load = item["origin"], item["demand"] * route["count"]
            for step, name in enumerate(route["arcs"]):
                arc = instance["arcs"][int(name) - 1]
                through[node] += load if step else 0
                loads[name, node != arc["from"]] += load
                node = arc["to"] if node == arc["from"] else arc["from"]
                cost += arc["unit_cost"] * load
            self.assertEqual(node, item["destination"])
        built = {entry["arc"]: entry for entry in solution["open_arcs"]}
        for name, arc in ((str(row), arc) for row, arc in enumerate(instance["arcs"], 1)):
            entry, capacity = built.get(name, {"units": 0}), arc.get("existing_capacity", 0)
            for part in entry.get("sizes", [{"size": 1, "units": entry["units"]}]) if entry["units"] else ():
                size = arc.get("sizes", [arc])[int(part["size"]) - 1]
                self.assertLessEqual(part["units"], size["max_units"])
                capacity += part["units"] * size["capacity"]
                cost += part["units"] * size["fixed_cost"]
            cost += arc.get("activation_cost", 0) if entry["units"] else 0
            peak = max if arc.get("direction") == "duplex" else sum
            self.assertLessEqual(peak([loads[name, False], loads[name, True]]), capacity)
        cost += sum(brute_force.hub_cost(node, through[node["id"]]) for node in instance.get("nodes", []))
        cost += sum(n * item["unserved_cost"] for n, item in zip(left, instance["commodities"], strict=True) if n)
        self.assertLess(cost, math.inf)
        return cost

    def judge(self, instance, solution):
        """Holds a result against the optimum, and says how near it came."""
        optimum = brute_force.optimum(instance)
        if optimum is None:
            self.assertIn(solution["status"], ("infeasible", "unknown"))
            return "no design"
        self.assertNotEqual(solution["status"], "infeasible")
        self.assertLessEqual(solution["lower_bound"] or 0, optimum)
        if solution["status"] == "unknown":
            return "missed"
        cost = self.cost_of(instance, solution)
        self.assertEqual(float(solution["cost"]), float(cost))
        if solution["status"] == "optimal":
            self.assertLessEqual(cost - optimum, cost * TOLERANCE)
            return "proved"
        return "best" if cost - optimum <= cost * TOLERANCE else "dearer"

    def solve(self, path, *options):
        """The solution, which has passed the check with its certificate."""
        solution, proof = self.folder / "solution.json", self.folder / "proof.json"
        done = run("solve", path, "-o", solution, "--certificate", proof, *options)
        self.assertIn(done.returncode, (0, 3, 4), done.stderr)
        result = exact(solution.read_text())
        if result["lower_bound"] is not None or result["status"] == "infeasible":
            done = run("check", path, solution, "--certificate", proof)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return result

    def test_bounds_designs_and_verdicts_are_true_as_stated(self):
        outcomes = Counter()
        for seed in range(SEEDS):
            with self.subTest(seed):
                path = self.save(computed(seed))
                solution = self.solve(path, *(TIMED, COUNTED, THOROUGH)[seed % 3])
                outcomes[self.judge(exact(path.read_text()), solution)] += 1
        self.assertGreater(outcomes["proved"], 0, outcomes)
        self.assertGreater(outcomes["best"], 0, outcomes)
        self.assertLess(outcomes["missed"] + outcomes["dearer"], SEEDS / 8, outcomes)

    def test_scenarios_are_true_as_stated(self):
        rows = "scenario,change,target,value\nlost,close_arc,1\nmore,set_demand,1,0.0191780821917808\n"
        scenarios = self.write("scenarios.csv", rows)
        for seed in range(SEEDS // 5):
            with self.subTest(seed):
                path = self.save(computed(seed))
                base, lost, more = (exact(path.read_text()) for _ in range(3))
                lost["arcs"][0] |= {"sizes": [], "existing_capacity": 0}
                more["commodities"][0]["demand"] = Fraction("0.0191780821917808")
                done = run("what-if", path, "--scenarios", scenarios, "--json", *COUNTED)
                self.assertEqual(done.returncode, 0, done.stderr)
                result = exact(done.stdout)
                self.judge(base, result["base"])
                for instance, outcome in zip((lost, more), result["scenarios"], strict=True):
                    self.judge(instance, outcome)
                done = run("what-if", path, "--outages", "--as-built", "--report", self.folder / "page.html", *COUNTED)
                self.assertIn(done.returncode, (0, 3, 4), done.stderr)

    def test_the_last_digit_decides_how_many_trucks_go(self):
        for demands, capacity, most, status, cost in (
            ([0.333333333333333] * 3, 1, 1, "optimal", 11),
            ([0.666666666666667] * 3, 2, 2, "feasible", 21),
            ([0.666666666666667] * 3, 2, 1, "unknown", None),
            ([0.666666666666667] * 4, 2, 1, "infeasible", None),
            ([1, 5.55e-17], 1, 2, "feasible", 21),
            ([5.55e-17], 1, 1, "optimal", 11),
            ([5.55e-17], 0, 1, "infeasible", None),
            ([10 / 3], 10 / 3, 1, "optimal", 11),
        ):
            with self.subTest(demands=demands, capacity=capacity, most=most):
                solution = self.solve(self.save(trucks(demands, capacity, most)), *COUNTED)
                self.assertEqual((solution["status"], solution["cost"]), (status, cost))
                if status == "unknown":
                    self.assertEqual(solution["overloaded_arcs"], [{"arc": "1", "excess": Fraction("1e-15")}])

    def test_a_tie_that_fits_and_one_that_does_not_are_told_apart(self):
        """Rounded down, the second arc is overloaded. Rounded up, the first one is."""
        instance = trucks([0.333333333333333] * 3, 1, 1)
        instance["arcs"] += [{"from": "C", "to": "D", "fixed_cost": f, "unit_cost": 0, "capacity": 2} for f in (1, 5)]
        instance["commodities"].append({"origin": "C", "destination": "D", "demand": 0.666666666666667, "count": 3})
        self.assertEqual(self.solve(self.save(instance), *COUNTED)["cost"], 17)

    def test_a_design_is_found_where_magnified_digits_mislead(self):
        """The first demand is too far from a third to be magnified, so the other two seem to make up for it."""
        instance = trucks([0.33333333333335, 0.333333333333333, 0.333333333333333], 1, 1, bulk=1e5)
        instance["arcs"].append({"from": "A", "to": "B", "fixed_cost": 50, "unit_cost": 0, "capacity": 0.5})
        self.assertEqual(self.solve(self.save(instance), *COUNTED)["cost"], 61)

    def test_a_raised_residue_does_not_raise_the_bound(self):
        instance = trucks([5.55e-17], 1, 1, bulk=1e15)
        instance["arcs"][0]["unit_cost"] = 1000
        path = self.save(instance)
        self.assertEqual(self.solve(path, *COUNTED)["lower_bound"], 11)
        proof = self.folder / "proof.json"
        self.write(proof.name, json.dumps(json.loads(proof.read_text()) | {"lower_bound": 11.5}))
        self.assertIn("proves only 11", run("check", path, "--certificate", proof).stdout)
        self.assertLessEqual(run_json("bound", path, *COUNTED)[1]["lower_bound"], 11)

    def test_a_file_warns_and_is_written_back_unchanged(self):
        path = self.write("days.dow", "2 1 2\n1 2 1 100000 10\n1 2 0.0191780821917808\n1 2 1200\n")
        done = run("solve", path, "--json")
        self.assertRegex(done.stderr, "days.dow: loads are rounded to 14 decimals.* 1 demand. The bound")
        solution = exact(done.stdout)
        self.assertEqual((solution["status"], float(solution["cost"])), ("optimal", 1210.0191780821917808))
        run("convert", path, "-o", self.folder / "days.json")
        written = exact((self.folder / "days.json").read_text())["commodities"][0]["demand"]
        self.assertEqual(written, Fraction("0.0191780821917808"))

    def test_an_exported_model_holds_the_optimum_and_warns(self):
        solve = runner(self, "highs")
        for seed in range(SEEDS // 5):
            path = self.save(computed(seed))
            optimum = brute_force.optimum(exact(path.read_text()))
            if optimum is None:
                continue
            with self.subTest(seed):
                options = ("-o", self.folder / "model.lp", "--start-for", "highs", "--reduce", "--json")
                done = run("export", path, *options, "--threads", 1, "--iterations", 3)
                self.assertIn("the model has demands rounded down", done.stderr)
                report = json.loads(done.stdout)
                solve(report["command"])
                with open(report["result_file"], encoding="utf-8") as lines:
                    value = next(float(line.split()[1]) for line in lines if line.startswith("Objective"))
                self.assertLessEqual(value, optimum * 1.0001)  # The gap at which HiGHS stops.


if __name__ == "__main__":
    unittest.main(verbosity=2)
