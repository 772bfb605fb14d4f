"""ndcl what-if, as a planner meets it."""

import csv
import io
import json
import signal
import subprocess
import unittest

from program import NDCL, ROOT, InFolder, run, run_json

EXAMPLE = ROOT / "instances" / "geometric-60.dow"
COUNTED = ("--iterations", 300, "--time-limit", "inf")


class WhatIf(InFolder):
    def setUp(self):
        super().setUp()
        self.write(
            "arcs.csv",
            "id,from,to,fixed_cost,unit_cost,capacity\nferry,A,B,10,1,2\nbridge,A,B,25,1,2\nroad,B,C,5,1,2\n",
        )
        self.write("commodities.csv", "id,origin,destination\nmilk,A,C\nmail,A,B\n")

    def ask(self, rows, *options):
        scenarios = self.write("scenarios.csv", "scenario,change,target,value\n" + rows)
        return run("what-if", self.folder, "--scenarios", scenarios, *COUNTED, *options)

    def test_the_table_counts_resized_arcs_where_there_are_any(self):
        self.assertNotIn("resized", self.ask("storm,close_arc,ferry,\n").stdout)
        table = self.ask("narrow,set_capacity,ferry,1\nnarrow,set_max_units,ferry,2\n").stdout
        self.assertRegex(table, r"(?s)rerouted +resized\n.*narrow +optimal +28 .* higher +0 +0 +0 +1\n")

    def test_each_scenario_says_what_changed_and_an_infeasible_one_why(self):
        rows = "cut off,close_node,C,\n=storm,close_arc,ferry,\nsubsidy,force_open,bridge,\n"
        cut_off, storm, subsidy = json.loads(self.ask(rows, "--json").stdout)["scenarios"]
        self.assertEqual(cut_off["reason"], "commodity milk has no path from node A to node C")
        self.assertEqual(
            [storm[key] for key in ("cost", "change", "change_range", "opened_arcs", "closed_arcs", "effect")],
            [33, 15, [15, 15], ["bridge"], ["ferry"], "higher"],
        )
        self.assertEqual((storm["rerouted_commodities"], subsidy["cost"]), (["milk", "mail"], 33))
        table = list(csv.DictReader(io.StringIO(self.ask(rows, "--csv").stdout)))
        self.assertEqual([row["scenario"] for row in table], ["(base)", "cut off", "'=storm", "subsidy"])
        self.assertRegex(self.ask(rows).stdout, r"=storm +optimal +33 +33 +\+15 +\+83.33% +\+15 to \+15 +higher")

    def test_a_scenario_explains_its_cost_and_its_moved_loads(self):
        self.assertIn(
            "storm\n  change     +15: building +15, routing 0\n"
            "  moved      1 of milk (A to C): was A > B (arc ferry) ..., now A > B (arc bridge) ...\n",
            self.ask("storm,close_arc,ferry,\n").stdout,
        )
        (storm,) = json.loads(self.ask("storm,close_arc,ferry,\n", "--json").stdout)["scenarios"]
        self.assertEqual(storm["change_parts"], {"fixed": 15, "routing": 0, "hubs": 0, "unserved": 0})
        mail = {"commodity": "mail", "count": 1, "amount": 1, "from": ["ferry"], "to": ["bridge"]}
        self.assertEqual(storm["moved"][1], mail)
        many = "".join(f"{name},close_arc,ferry,\n" for name in "abcd")
        self.assertEqual([self.ask(many, *flag).stdout.count("  moved") for flag in ((), ("--explain",))], [0, 4])

    def test_todays_plan_is_kept_or_said_to_be_replaced_and_a_change_cost_holds_on_to_it(self):
        routes = [{"commodity": "milk", "arcs": ["bridge", "road"]}, {"commodity": "mail", "arcs": ["bridge"]}]
        design = {"open_arcs": [{"arc": "bridge"}, {"arc": "road"}], "routes": routes}
        plan = self.write("today.json", json.dumps({"format": "ndcl-solution", "version": 1, **design}))
        row = "toll,set_unit_cost,road,2\n"
        self.assertIn(
            "The given design costs 33. The base replaces it and saves 15", self.ask(row, "--base", plan).stdout
        )
        for options, costs in (
            ((), (18, 19)),
            (("--keep-base",), (33, 19)),
            (("--keep-base", "--change-cost", 8), (33, 34)),
        ):
            result = json.loads(self.ask(row, "--base", plan, "--json", *options).stdout)
            self.assertEqual((result["base"]["cost"], result["scenarios"][0]["cost"]), costs)
            self.assertEqual((result["given_cost"], result["scenarios"][0]["lower_bound"]), (33, 19))
        self.assertRegex(
            run("solve", self.folder, "--start", plan).stdout, r"saving +15 \(45.45%\) on the start, which costs 33"
        )
        self.assertEqual(
            [self.ask(row, *bad).returncode for bad in (("--keep-base",), ("--change-cost", "nan"))], [2, 2]
        )

    def test_frozen_outages_are_ranked_by_their_loss_and_check_accepts_each_folder(self):
        tables = self.folder / "out"
        _, result = run_json("what-if", self.folder, "--outages", "--frozen", "--tables", tables, *COUNTED)
        losses = [(one["name"], one["effect"], one["lost_demand"], one["cost"]) for one in result["scenarios"]]
        self.assertEqual(losses, [("lose ferry", "loss", 2, 0), ("lose road", "loss", 1, 1)])
        self.assertEqual(result["scenarios"][1]["lost"], [{"commodity": "milk", "count": 1, "amount": 1}])
        folders = [row["folder"] for row in csv.DictReader(io.StringIO((tables / "scenarios.csv").read_text()))]
        self.assertEqual(folders, ["base", "lose-ferry", "lose-road"])
        for name in folders:
            done = run("check", tables / name / "instance.json", tables / name / "solution.json")
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn('lose road,milk,1,1,"A; B; C",,"ferry; road",', (tables / "lose-road" / "moved.csv").read_text())

    def test_no_name_of_a_scenario_leads_out_of_the_tables_or_into_anothers(self):
        names = ("../up", "UP", "base", "/", "scenarios.csv")
        done = self.ask("".join(f"{name},close_arc,ferry,\n" for name in names), "--tables", self.folder / "out")
        self.assertEqual(done.returncode, 0, done.stderr)
        written = {path.name for path in (self.folder / "out").iterdir()}
        self.assertEqual(written, {"base", "base-2", "up", "up-2", "scenario", "scenarios-csv", "scenarios.csv"})

    def test_outages_are_ranked_and_what_is_built_is_not_paid_again(self):
        _, result = run_json("what-if", self.folder, "--outages", "--as-built", *COUNTED)
        self.assertEqual((result["base"]["cost"], result["paid_cost"]), (3, 15))
        ranked = [(entry["name"], entry["change"]) for entry in result["scenarios"]]
        self.assertEqual(ranked, [("lose road", None), ("lose ferry", 25)])

    def test_a_sweep_starts_from_a_given_base_and_certificate(self):
        base, proof = self.folder / "base.json", self.folder / "proof.json"
        run("solve", self.folder, *COUNTED, "-o", base, "--certificate", proof)
        _, result = run_json("what-if", self.folder, "--base", base, "--certificate", proof, "--sweep", "L=1:3")
        self.assertEqual([entry["change"] for entry in result["scenarios"]], [25, 0, 0])

    def test_bad_input_is_refused_before_any_work(self):
        for done, message in (
            (self.ask("a,close_arc,fery,\n"), "scenarios.csv:2: scenario 'a': the instance has no arc 'fery'"),
            (self.ask("a,none,,\n", "-o", self.folder / "scenarios.csv"), "would destroy"),
            (run("what-if", self.folder), "needs --scenarios"),
        ):
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(message, done.stderr)

    def with_times(self, ferry):
        self.write("nodes.csv", "id,hub_cost\nA,\nB,4\nC,\n")
        self.write("commodities.csv", "id,origin,destination,unserved_cost\nmilk,A,C,60\n")
        arcs = f"ferry,A,B,10,1,{ferry}\nbridge,A,B,25,1,1\nroad,B,C,5,1,2\n"
        self.write("arcs.csv", "id,from,to,fixed_cost,unit_cost,time\n" + arcs)

    def test_the_table_counts_hubs_and_unserved_demand_where_they_change(self):
        self.with_times(ferry=5)
        self.assertRegex(self.ask("soon,set_max_time,*,3\n").stdout, r"rerouted\n")
        table = self.ask("now,set_max_time,*,2\n").stdout
        self.assertRegex(table, r"(?s)rerouted +hubs +unserved\n.*now +optimal +60 .* higher +0 +2 +0 +-1 +\+1\n")

    def test_a_rerun_starts_afresh_after_a_change_of_times_that_only_a_scenario_limits(self):
        output = self.folder / "result.json"
        arguments = ("what-if", self.folder, "--sweep", "max_time=3", *COUNTED, "-o", output)
        self.with_times(ferry=5)
        run(*arguments, "--report", "/dev/full")  # An output that fails keeps the progress.
        self.assertTrue(list(self.folder.glob("*.progress/*")))
        self.with_times(ferry=1)
        self.assertNotIn("Resuming", run(*arguments).stderr)
        self.assertEqual(json.loads(output.read_text())["scenarios"][0]["cost"], 21)

    def test_a_rerun_resumes_after_ctrl_c_or_a_kill(self):
        output = self.folder / "result.json"
        arguments = ["what-if", EXAMPLE, "--sweep", "L=5:12", "--iterations", "60"]
        _, whole = run_json(*arguments)
        for stop in (signal.SIGINT, signal.SIGKILL):
            command = [NDCL, *arguments, "--threads", "1", "-o", output]
            with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
                next(line for line in process.stderr if "1 of 8" in line)
                process.send_signal(stop)
                process.communicate()
            if stop == signal.SIGINT:
                partial = json.loads(output.read_text())
                self.assertTrue(partial["scenarios"] and partial["pending"])
                self.assertNotIn("Resuming", run(*arguments, "--seed", 2, "-o", output).stderr)
            self.assertIn("Resuming", run(*arguments, "-o", output).stderr)
            for key in ("name", "cost", "lower_bound", "routes"):
                resumed = json.loads(output.read_text())["scenarios"]
                self.assertEqual([entry[key] for entry in resumed], [entry[key] for entry in whole["scenarios"]])
            self.assertEqual(list(self.folder.glob("*.progress")), [])


if __name__ == "__main__":
    unittest.main()
