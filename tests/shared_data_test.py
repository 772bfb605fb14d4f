"""Cases with known answers and public files, read from ../shared. Skipped where that folder is absent."""

import sys
import unittest

from program import ROOT, run, run_json

SHARED = ROOT.parent / "shared"
COUNTED = ("--iterations", 2000, "--time-limit", "inf")


class SharedData(unittest.TestCase):
    def test_each_case_gives_its_stated_answer(self):
        rows = [line.split("|") for line in (SHARED / "cases" / "README.md").read_text().splitlines()]
        answers = {row[1].strip(" `"): row[2].strip() for row in rows if len(row) > 2 and ".dow" in row[1]}
        self.assertEqual(set(answers), {file.name for file in (SHARED / "cases").glob("*.dow")})
        for name, answer in answers.items():
            with self.subTest(name):
                code, result = run_json("solve", SHARED / "cases" / name, *COUNTED)
                if answer == "infeasible":
                    self.assertEqual((code, result["status"], bool(result["reason"])), (3, "infeasible", True))
                else:
                    self.assertEqual((code, result["status"], result["cost"]), (0, "optimal", float(answer)))

    def test_infeasible_cases_give_their_own_reasons(self):
        for name, reason in (
            ("unreachable", "commodity 2 has no path from node"),
            ("too-wide", "has the demand 6, but every path"),
            ("cut-too-small", r"a demand of 3 must .* capacity of 2: a shortfall of 1\. Arcs: \d \(from 3 to 4\)"),
        ):
            for command in ("solve", "bound"):
                self.assertRegex(run(command, SHARED / "cases" / f"{name}.dow", *COUNTED).stdout, reason)

    def test_no_truck_passes_through_a_zone(self):
        network, trips = (SHARED / "data" / "tntp" / f"Anaheim_{part}.tntp" for part in ("net", "trips"))
        arguments = ("solve", network, "--commodities", trips, "--trucks", 300, "--capacity", 5, "--iterations", 20)
        code, result = run_json(*arguments, "--time-limit", "inf")
        tails = [int(line.split()[0]) for line in network.read_text().splitlines() if line.strip()[:1].isdigit()]
        self.assertEqual((code, sum(route["count"] for route in result["routes"])), (0, 300))
        self.assertGreaterEqual(min(tails[int(arc) - 1] for route in result["routes"] for arc in route["arcs"][1:]), 39)
        self.assertLess(result["cost"], result["cost_alone"])
        self.assertRegex(run(*arguments).stdout, r"\nmost saving +[\d,.]+ \(\d\.\d\d%\)")

    def test_other_groups_dow_files(self):
        for name, code, message in (
            ("shibasaki_c32", 3, ""),  # It reads, but its one commodity is wider than every path.
            ("rahmaniani_r29.5", 0, ""),
            ("determ_oneSrcOneSnk_10oct2025-18h10", 0, ""),
            ("timed_c33", 0, "extra columns"),
            ("timed_tiny_instance", 2, "says 2 commodities, but the file holds 3"),
            ("rahmaniani_r30.5", 2, "says 400 commodities, but the file holds 300"),
        ):
            with self.subTest(name):
                done = run("bound", SHARED / "data" / "dow-variants" / f"{name}.dow", "--iterations", 1, "--quiet")
                self.assertEqual((done.returncode, bool(done.stderr)), (code, bool(message)))
                self.assertIn(message, done.stderr)


if __name__ == "__main__":
    if not SHARED.is_dir():
        print("skipped: ../shared is absent")
        sys.exit(77)
    unittest.main()
