"""The command line, as a user meets it."""

import json
import os
import signal
import subprocess
import unittest

from program import NDCL, ROOT, InFolder, run, run_json

EXAMPLE = ROOT / "instances" / "geometric-60.dow"
COVER = ROOT / "instances" / "cover.dow"


class CommandLine(InFolder):
    def setUp(self):
        super().setUp()
        self.solution = self.folder / "solution.json"

    def test_a_solution_and_its_certificate_pass_the_check_until_changed(self):
        proof = self.folder / "proof.json"
        done = run(
            "solve", EXAMPLE, "--iterations", 400, "--time-limit", "inf", "-o", self.solution, "--certificate", proof
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        for word in ("fixed", "routing", "open arcs", "utilisation", "flow-cover", "iteration limit"):
            self.assertIn(word, done.stdout)
        self.assertRegex(done.stderr, r"time +cost +bound +gap")
        self.assertEqual(run("check", EXAMPLE, self.solution, "--certificate", proof).returncode, 0)
        self.assertEqual(run("check", COVER, "--certificate", proof).returncode, 1)

        solution = json.loads(self.solution.read_text())
        solution["routes"][0]["arcs"][0] = "nowhere"
        self.solution.write_text(json.dumps(solution))
        code, verdict = run_json("check", EXAMPLE, self.solution)
        self.assertEqual((code, verdict["violations"][0]), (1, "the instance has no arc 'nowhere'"))
        repaired = run("solve", EXAMPLE, "--iterations", 1, "--start", self.solution, "-o", self.solution)
        self.assertIn("needs repair", repaired.stderr)
        self.assertEqual(run("check", EXAMPLE, self.solution).returncode, 0)

    def test_bound_writes_no_design_and_quiet_is_quiet(self):
        done = run("bound", COVER, "--json", "--quiet")
        result = json.loads(done.stdout)
        self.assertEqual((done.returncode, done.stderr, result["lower_bound"], result["routes"]), (0, "", 2, None))

    def test_statistics_are_shown_on_request_and_change_nothing(self):
        command = ("solve", EXAMPLE, "--iterations", 400, "--time-limit", "inf")
        plain, counted = run_json(*command)[1], run_json(*command, "--stats")[1]
        self.assertNotIn("statistics", plain)
        self.assertEqual((counted["routes"], counted["lower_bound"]), (plain["routes"], plain["lower_bound"]))
        moves = sum(row["tries"] for row in counted["statistics"] if row["kind"] == "move")
        self.assertAlmostEqual(moves / counted["moves"], 1, delta=0.05)
        self.assertRegex(run(*command, "--stats", "-o", self.solution).stdout, r"heuristic +dive +[\d.]+ +[1-9]")
        self.assertEqual(run("check", EXAMPLE, self.solution).returncode, 0)

    def test_bad_usage_gets_exit_code_2(self):
        bad = self.folder / "bad.dow"
        bad.write_text("title\n2 1 1\n1 2 x 1 1\n1 2 1\n")
        for arguments, message in (
            (("solve", bad), "bad.dow:3: the unit cost 'x'"),
            (("solve", self.folder / "absent.dow"), "absent.dow: cannot be read"),
            (("solve", bad, "-o", self.folder / "no" / "file"), "cannot be written"),
            (("solve", bad, "-o", bad), "would destroy"),
            (("solve", COVER, "--cuts", "gomory"), "not a cut family"),
            (("solve", COVER, "--time-limit", "nan"), "time limit"),
            (("solve", COVER, "--frobnicate"), "frobnicate"),
            (("check", COVER, COVER), "cover.dow: is neither an ndcl solution"),
        ):
            with self.subTest(arguments):
                done = run(*arguments)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(message, done.stderr)

    def test_a_failed_run_leaves_the_old_output(self):
        self.solution.write_text("precious")
        self.assertEqual(run("solve", self.folder / "absent.dow", "-o", self.solution).returncode, 2)
        self.assertEqual([file.read_text() for file in self.folder.iterdir()], ["precious"])

    def test_a_start_file_never_gives_way_to_an_empty_result(self):
        run("solve", COVER, "-o", self.solution)
        start = self.solution.read_text()
        self.assertEqual(run("bound", COVER, "--start", self.solution, "-o", self.solution).returncode, 0)
        self.assertEqual(self.solution.read_text(), start)

    def test_the_time_limit_covers_reading(self):
        never = self.folder / "pipe.dow"
        os.mkfifo(never)
        code, result = run_json("solve", never, "--time-limit", 0.1)
        self.assertEqual((code, result["status"], result["stopped"]), (4, "unknown", "time-limit"))

    def test_ctrl_c_writes_the_best_design(self):
        command = [NDCL, "solve", EXAMPLE, "--time-limit", "200", "-o", self.solution]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            next(line for line in process.stderr if "%" in line)
            process.send_signal(signal.SIGINT)
            process.communicate()
        self.assertEqual((process.returncode, json.loads(self.solution.read_text())["stopped"]), (0, "interrupted"))
        self.assertEqual(run("check", EXAMPLE, self.solution).returncode, 0)

    def test_a_leading_zero_does_not_make_a_number_octal(self):
        for name, nodes, seed in (("plain.dow", "100", "8"), ("padded.dow", "0100", "08")):
            self.assertEqual(
                run("generate", "grid", "--nodes", nodes, f"--seed={seed}", "-o", self.folder / name).returncode, 0
            )
        self.assertEqual((self.folder / "padded.dow").read_text(), (self.folder / "plain.dow").read_text())
        self.assertEqual(run_json("bound", EXAMPLE, "--iterations", "010", "--threads", "09")[1]["iterations"], 10)

    def test_generate_builds_the_matching_instance_of_given_triples(self):
        triples, instance = self.folder / "triples", self.folder / "matching.dow"
        triples.write_text("1 1 2\n2 1 1\n1 2 1\n2 2 2\n")
        self.assertEqual(run("generate", "matching", "--triples", triples, "-o", instance).returncode, 0)
        self.assertEqual(run_json("solve", instance, "--iterations", 500)[1]["cost"], 12)


if __name__ == "__main__":
    unittest.main()
