"""Inputs on which a wrong answer is easy to give, such as prices that cancel, or links with many units."""

import json
import os
import pty
import subprocess
import unittest

from program import NDCL, ROOT, InFolder, run, run_json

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

    def test_a_million_copies_on_two_tight_arcs_are_solved_by_a_few_moves(self):
        (self.folder / "arcs.csv").write_text("from,to,fixed_cost,unit_cost,capacity\nA,B,7,3,7e5\nA,B,5,4,7e5\n")
        (self.folder / "commodities.csv").write_text("origin,destination,demand,count\nA,B,1,1000000\n")
        solution = self.solve_and_check(self.folder, "--iterations", 300)[1]
        self.assertEqual(solution["cost"], 7 + 5 + 3 * 700_000 + 4 * 300_000)
        self.assertEqual(sorted(route["count"] for route in solution["routes"]), [300_000, 700_000])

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

    def test_links_with_many_units_get_a_true_bound_and_their_optimum(self):
        optima = {"tree-inf": 508.048, "tree-bound": 1221.62, "tree-segv": 39, "solve-segv": 167.1955}
        for name, optimum in optima.items():
            instance, proof = ANSWERS / f"{name}.json", self.folder / "proof.json"
            for options in ((), ("--certificate", proof)):
                with self.subTest(name, command="bound"):
                    done = run("bound", instance, "--iterations", 8000, "--time-limit", "inf", "--json", *options)
                    self.assertEqual(done.returncode, 0, done.stderr)
                    self.assertTrue(0.99 * optimum < json.loads(done.stdout)["lower_bound"] <= optimum, done.stdout)
                    self.assertTrue(not options or run("check", instance, *options).returncode == 0)
            for limit in ((), ("--iterations", 8000, "--time-limit", "inf")):
                with self.subTest(name, command="solve"):
                    self.assertEqual(self.solve_and_check(instance, *limit)[1]["cost"], optimum)

    def test_a_base_may_name_what_the_instance_no_longer_has(self):
        stale = (ANSWERS / "stale-base" / "old.json").read_text()
        older = {
            "commodity": stale,
            "arc": stale.replace('"bc"', '"gone"'),
            "size": stale.replace('{"arc": "bc"}', '{"arc": "bc", "sizes": [{"size": "gone"}]}'),
        }
        for kind, text in older.items():
            with self.subTest(kind):
                asked = ("--base", self.write("old.json", text), "--sweep", "scale_demand=2")
                code, comparison = run_json("what-if", ANSWERS / "stale-base", *asked, "-o", self.folder / "out.csv")
                self.assertEqual((code, comparison["base"]["cost"], comparison["scenarios"][0]["cost"]), (0, 26, 32))
        asked = ("--base", ANSWERS / "stale-base" / "old.json", "--sweep", "scale_demand=2", "--as-built")
        self.assertEqual(run_json("what-if", ANSWERS / "stale-base", *asked)[1]["paid_cost"], 20)

    def test_many_sizes_take_little_memory(self):
        def megabytes(instance):
            command = [NDCL, "solve", instance, "--iterations", "1", "--time-limit", "inf", "--quiet"]
            # The address sanitizer would hold on to freed memory.
            environment = {**os.environ, "ASAN_OPTIONS": "quarantine_size_mb=0"}
            with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment) as process:
                _, status, usage = os.wait4(process.pid, 0)
            self.assertEqual(status, 0)
            return usage.ru_maxrss / 1024

        shared = ANSWERS / "sizes200-concave"
        heading, *arcs = (shared / "arcs.csv").read_text().splitlines()
        self.write("arcs.csv", "\n".join([f"{heading},length", *(f"{arc},{1000 + at}" for at, arc in enumerate(arcs))]))
        self.write("sizes.csv", (shared / "sizes.csv").read_text().replace("fixed_cost", "cost_per_length"))
        self.write("commodities.csv", (shared / "commodities.csv").read_text())
        for instance in (shared, self.folder):  # In the second, each link has prices of its own.
            self.assertLess(megabytes(instance) - megabytes(TWO_ARCS), 200)

    def test_a_network_with_next_to_no_spare_capacity_gets_a_design(self):
        first_design = ("--iterations", 700, "--time-limit", "inf", "--gap", 100)
        self.assertEqual(self.solve_and_check(ANSWERS / "planted.json.gz", *first_design)[1]["status"], "feasible")

    def test_control_characters_in_ids_reach_a_terminal_as_text(self):
        def on_terminal(*arguments):
            controller, terminal = pty.openpty()
            subprocess.run([NDCL, *map(str, arguments)], stdout=terminal, stderr=terminal, check=False)
            with open(controller, "rb", buffering=0) as screen, open(terminal, "wb", buffering=0) as end:
                end.write(b"END")
                shown = b""
                while not shown.endswith(b"END"):
                    shown += screen.read(1 << 16)
            return shown.decode()

        self.assertIn("\\u001b[2Jh: load 1", run("solve", ANSWERS / "escape.json").stdout)
        text = (ANSWERS / "escape.json").read_text().replace("[2J", "\\u009b\\u007f\\u0007")
        instance, name = self.write("odd.json", text), json.loads(text)["nodes"][1]["id"]
        barred = self.write("barred.json", text.replace('"hub_cost": 1', '"hub_capacity": 0.5'))
        scenarios = self.write(
            "scenarios.json", json.dumps([{"scenario": name, "change": "close_node", "target": name}])
        )
        run("solve", instance, "-o", self.folder / "design.json")
        for arguments in (
            ("solve", instance),
            ("solve", instance, "--json"),
            ("solve", barred, "--start", self.folder / "design.json"),
            ("check", barred, self.folder / "design.json"),
            ("what-if", instance, "--scenarios", scenarios),
            ("what-if", instance, "--scenarios", scenarios, "--csv"),
            ("solve", self.folder / name),
        ):
            with self.subTest(arguments):
                shown = on_terminal(*arguments)
                self.assertIn("\\u001b\\u009b\\u007f\\u0007h", shown)
                self.assertNotRegex(shown, "[\x1b\x9b\x7f\x07]")

    def test_an_id_comes_back_from_each_format_unless_writing_it_is_refused(self):
        refused = set()
        for code in ("fffe", "ffff", "0001", "007f", "0085", "2028", "fdd0", "fffd"):
            text = (ANSWERS / "fffe.json").read_text().replace("\\ufffe", f"a\\u{code}b")
            for name in ("x.graphml", "x.xlsx", "x.json", "x"):
                with self.subTest(code=code, name=name):
                    done = run("convert", self.write("odd.json", text), "-o", self.folder / name)
                    if done.returncode == 2 and f"U+{code.upper()}" in done.stderr:
                        refused.add((name, code))
                        continue
                    self.assertEqual(run("convert", self.folder / name, "-o", self.folder / "back.json").returncode, 0)
                    back = json.loads((self.folder / "back.json").read_text(encoding="utf-8"))
                    self.assertEqual(back["arcs"][0]["from"], json.loads(text)["arcs"][0]["from"])
        self.assertEqual(refused, {("x.xlsx", "ffff"), *(("x.graphml", code) for code in ("fffe", "ffff", "0001"))})


if __name__ == "__main__":
    unittest.main()
