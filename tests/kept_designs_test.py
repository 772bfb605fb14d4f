"""A design that has passed the check is not lost, however the run ends, and no temporary file stays behind."""

import json
import os
import pty
import re
import signal
import subprocess
import time
import unittest
from pathlib import Path

from program import NDCL, ROOT, InFolder, run, run_json

EXAMPLE = ROOT / "instances" / "geometric-60.dow"
FAILING = Path(NDCL).parent / "tests" / "ndcl_failing"
FAILURES = {signal.SIGUSR1: "error: out of memory", signal.SIGUSR2: "internal error: as requested"}
LONG = ("--time-limit", 200)


def wait_for_line(process, text):
    next(line for line in process.stderr if text in line)


def wait_until(process, condition):
    while not condition():
        assert process.poll() is None, "the run ended first"
        time.sleep(0.01)


class KeptDesigns(InFolder):
    def setUp(self):
        super().setUp()
        self.output = self.folder / "out.json"

    def start(self, *arguments, program=NDCL, **options):
        options = {"stdout": subprocess.PIPE, "env": {**os.environ, "TMPDIR": str(self.folder)}, **options}
        process = subprocess.Popen([program, *map(str, arguments)], stderr=subprocess.PIPE, text=True, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def fail_at(self, line, failure, *arguments):
        """What the command prints on both outputs, if it fails once it has shown that line."""
        process = self.start(*arguments, program=FAILING)
        wait_for_line(process, line)
        process.send_signal(failure)
        printed, told = process.communicate()
        self.assertEqual(process.returncode, 70, told)
        self.assertIn(FAILURES[failure], told)
        return printed, told

    def valid_solution(self, path):
        self.assertEqual(run_json("check", EXAMPLE, path)[1]["violations"], [])
        return json.loads(Path(path).read_text())

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_a_failed_solve_writes_its_design_without_a_bound(self):
        for failure in FAILURES:
            with self.subTest(failure):
                self.output.write_text("old")
                outputs = ("-o", self.output, "--tables", self.folder / "tables", "--json")
                printed, _ = self.fail_at("%", failure, "solve", EXAMPLE, *LONG, *outputs)
                solution = self.valid_solution(self.output)
                self.assertEqual((solution["status"], solution["lower_bound"]), ("feasible", None))
                self.assertEqual((json.loads(printed), self.names()), (solution, ["out.json", "tables"]))

    def test_a_failed_export_or_base_leaves_its_design_and_says_where(self):
        _, told = self.fail_at("%", signal.SIGUSR1, "export", EXAMPLE, *LONG, "-o", self.folder / "model.lp")
        self.assertIn(f"saved as {self.folder}/model.lp.best.json", told)
        self.valid_solution(self.folder / "model.lp.best.json")
        study = ("what-if", EXAMPLE, "--sweep", "L=5", *LONG)
        self.fail_at("%", signal.SIGUSR2, *study, "-o", self.output)
        self.valid_solution(self.folder / "out.json.best.json")
        self.assertEqual(self.names(), ["model.lp.best.json", "out.json.best.json"])
        _, told = self.fail_at("%", signal.SIGUSR2, *study)
        self.valid_solution(re.search("saved as (.*)", told)[1])

    def test_a_failed_scenario_leaves_the_comparison_of_the_finished_ones(self):
        study = ("what-if", EXAMPLE, "--sweep", "L=20:119", "--iterations", 200, "--threads", 1, "-o", self.output)
        self.fail_at("1 of 100", signal.SIGUSR2, *study)
        comparison = json.loads(self.output.read_text())
        self.assertEqual(
            (comparison["scenarios"][0]["name"], comparison["pending"][-1]), ("capacity = 20", "capacity = 119")
        )
        self.valid_solution(self.write("base.json", json.dumps(comparison["base"])))

    def test_a_terminal_that_hangs_up_ends_the_run_with_its_design(self):
        controller, terminal = pty.openpty()
        process = self.start("solve", EXAMPLE, *LONG, "-o", self.output, stdout=terminal)
        wait_for_line(process, "%")
        os.close(terminal)
        os.close(controller)
        process.send_signal(signal.SIGHUP)
        self.assertEqual(process.wait(), 0)
        self.assertEqual((self.valid_solution(self.output)["stopped"], self.names()), ("interrupted", ["out.json"]))

    def test_under_nohup_the_run_goes_on(self):
        command = ("solve", EXAMPLE, "--time-limit", "inf", "--iterations", 1000, "--json")
        process = self.start(*command, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        wait_for_line(process, "%")
        process.send_signal(signal.SIGHUP)
        self.assertEqual(json.loads(process.communicate()[0])["stopped"], "iteration-limit")

    def test_a_run_that_is_killed_leaves_its_last_save(self):
        spare = self.folder / "model.lp.best.json"
        for command, output, saved in (
            ("solve", self.output, self.output),
            ("export", self.folder / "model.lp", spare),
        ):
            process = self.start(command, EXAMPLE, *LONG, "-o", output, "--save-every", 0.05)
            wait_until(process, saved.exists)
            process.kill()
            process.wait()
            self.assertEqual(self.valid_solution(saved)["status"], "feasible")

    def test_a_run_that_ends_well_leaves_no_save(self):
        for command, *more in (("export",), ("what-if", "--sweep", "L=5")):
            process = self.start(command, EXAMPLE, *more, *LONG, "-o", self.folder / "out.lp", "--save-every", 0.05)
            wait_until(process, (self.folder / "out.lp.best.json").exists)
            process.send_signal(signal.SIGHUP)
            process.communicate()
            self.assertEqual((process.returncode, self.names()), (0, ["out.lp"]))

    def test_a_kill_in_the_middle_of_writing_leaves_no_draft(self):
        try:
            os.close(os.open(self.folder, os.O_TMPFILE | os.O_RDWR))
        except OSError:
            self.skipTest("this file system has no files without a name")

        def is_writing():
            try:
                files = [(path.readlink(), path.stat()) for path in Path(f"/proc/{process.pid}/fd").iterdir()]
            except FileNotFoundError:
                return False
            return any(name.parent == self.folder and name != instance and stat.st_size > 0 for name, stat in files)

        instance = self.folder / "grid.dow"
        run("generate", "grid", "--nodes", 900, "--commodities", 500, "-o", instance)
        process = self.start("export", instance, "--formulation", "weak", "-o", self.folder / "model.lp.gz")
        wait_until(process, is_writing)
        process.kill()
        process.wait()
        self.assertEqual(self.names(), ["grid.dow"])

    def test_where_all_demand_is_optional_there_is_a_design_before_any_bound(self):
        self.write("arcs.csv", "from,to,fixed_cost,unit_cost\nA,B,1,1\n")
        self.write("commodities.csv", "origin,destination,count,unserved_cost\nA,B,10,7\n")
        first_line = run("solve", self.folder).stderr.splitlines()[1]
        self.assertEqual(first_line.split()[1:], ["70", "-", "-"])


if __name__ == "__main__":
    unittest.main()
