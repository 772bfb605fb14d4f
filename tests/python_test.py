"""The Python package."""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from unittest import mock

import networkx
import pandas
from program import ROOT, InFolder, run, run_json

import ndcl

EXAMPLE = ROOT / "instances" / "geometric-60.dow"
COUNTED = {"iterations": 200, "time_limit": math.inf}
ARCS = [("A", "B", 10, 1, 2, 1, "ferry"), ("A", "B", 25, 1, 2, 1, "bridge"), ("B", "C", 5, 1, 2, 1, "road")]
TRIPS = [("A", "C", 1, 1, "milk"), ("A", "B", 1, 1, "mail")]


class Instances(InFolder):
    def test_lists_frames_graphs_files_and_pickles_give_one_instance(self):
        instance = ndcl.Instance(ARCS, TRIPS)
        arcs = pandas.DataFrame(ARCS, columns=["Source", "Target", "Fixed cost", "unit_cost", "cap", "max_units", "id"])
        instance.write(self.folder / "net.json")
        for twin in (
            ndcl.Instance(arcs.set_index("id"), [commodity._asdict() for commodity in instance.commodities]),
            ndcl.Instance(*instance.to_pandas()),
            ndcl.read(self.folder / "net.json"),
            pickle.loads(pickle.dumps(instance)),
        ):
            self.assertEqual(twin, instance)
        self.assertEqual(ndcl.solve(ndcl.Instance.from_networkx(instance.to_networkx(), TRIPS)).cost, 18)

    def test_results_come_back_in_a_multigraphs_own_nodes_and_edges(self):
        graph = networkx.MultiDiGraph()
        graph.add_edge(1, (2, 2), "dear", fixed_cost=9, weight=1)
        graph.add_edge(1, (2, 2), "cheap", fixed_cost=4, weight=1)
        instance = ndcl.Instance.from_networkx(graph, [(1, (2, 2), 2)], attributes={"unit_cost": "weight"})
        result = ndcl.solve(instance)
        self.assertEqual((result.status, result.cost, result.lower_bound, result.gap), ("optimal", 6, 6, 0))
        self.assertEqual(result.routes, [ndcl.Route("1", 1, ((1, (2, 2), "cheap"),), (1, (2, 2)))])
        self.assertEqual(list(result.to_networkx().edges(keys=True, data="load")), [(1, (2, 2), "cheap", 2)])
        self.assertEqual(result.to_pandas()[0]["load"].tolist(), [2])
        loss = ndcl.what_if(instance, {"loss": [("close_arc", result.open_arcs[0].arc)]})["loss"]
        self.assertEqual((loss.change, loss.opened_arcs), (5, [(1, (2, 2), "dear")]))

    def test_errors_have_types_and_name_their_cause(self):
        instance = ndcl.Instance(ARCS, TRIPS)
        for kind, message, action in (
            (ndcl.InputError, "absent.dow", lambda: ndcl.read(self.folder / "absent.dow")),
            (ndcl.InputError, "no node 'Cc'; the nearest name is 'C'", lambda: ndcl.Instance(ARCS, [("A", "Cc")])),
            (ndcl.InputError, "row 1 of the arcs: .* no 'unit_cost'", lambda: ndcl.Instance([(1, 2, 3, None)], [])),
            (ValueError, "fixed cost -1 is negative", lambda: ndcl.Instance([(1, 2, -1, 0)], [])),
            (ndcl.InputError, "undirected", lambda: ndcl.Instance.from_networkx(networkx.Graph(), [])),
            (ndcl.InputError, "time limit", lambda: ndcl.solve(instance, -1)),
            (ndcl.InputError, "no arc 'fery'", lambda: ndcl.what_if(instance, [("a", "close_arc", "fery")])),
            (ndcl.OutputError, "cannot be written", lambda: ndcl.export(instance, self.folder / "no" / "m.lp")),
        ):
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                action()


class Solving(InFolder):
    def setUp(self):
        super().setUp()
        self.instance = ndcl.read(EXAMPLE)

    def test_statistics_are_the_command_lines_and_come_only_on_request(self):
        self.assertEqual(ndcl.solve(self.instance, **COUNTED).statistics, [])
        result = pickle.loads(pickle.dumps(ndcl.solve(self.instance, stats=True, **COUNTED)))
        _, stated = run_json("solve", EXAMPLE, "--iterations", 200, "--time-limit", "inf", "--stats")
        tries = {row.name: row.tries for row in result.statistics}
        self.assertEqual(tries, {row["name"]: row["tries"] for row in stated["statistics"]})
        self.assertGreater(tries["steps"], 0)

    def test_a_result_is_the_command_lines_and_survives_a_pickle(self):
        result = pickle.loads(pickle.dumps(ndcl.solve(self.instance, **COUNTED)))
        _, stated = run_json("solve", EXAMPLE, "--iterations", 200, "--time-limit", "inf")
        self.assertEqual(result.to_dict()["routes"], stated["routes"])
        self.assertEqual((result.cost, result.history[-1].lower_bound), (stated["cost"], stated["lower_bound"]))
        solution, proof = self.folder / "solution.json", self.folder / "proof.json"
        result.write(solution, certificate=proof)
        self.assertEqual(run("check", EXAMPLE, solution, "--certificate", proof).returncode, 0)
        self.assertTrue(ndcl.check(self.instance, result))
        self.assertIn("above its capacity", ndcl.check(ndcl.read(EXAMPLE, capacity=1), result).violations[0])
        self.assertLessEqual(ndcl.solve(self.instance, 0, start=solution).cost, result.cost)
        self.assertEqual(ndcl.bound(self.instance, **COUNTED).routes, [])
        ndcl.report(result, self.folder / "report.html", title="Plan 7")
        self.assertIn('"title":"Plan 7"', (self.folder / "report.html").read_text())

    def test_the_callback_runs_on_the_calling_thread_and_can_stop_the_run(self):
        threads = set()

        def watch(progress):
            threads.add(threading.current_thread())
            return progress.cost is not None

        result = ndcl.solve(self.instance, 200, on_progress=watch)
        self.assertEqual(
            (result.status, result.stopped, threads), ("feasible", "interrupted", {threading.main_thread()})
        )
        with self.assertRaises(ZeroDivisionError):
            ndcl.solve(self.instance, 200, on_progress=lambda progress: 1 / 0)

    def test_another_thread_runs_meanwhile_and_its_ctrl_c_keeps_the_best_design(self):
        designed = threading.Event()
        threading.Thread(target=lambda: designed.wait() and os.kill(os.getpid(), signal.SIGINT), daemon=True).start()
        with self.assertRaises(KeyboardInterrupt) as caught:
            ndcl.solve(self.instance, 200, on_progress=lambda progress: progress.cost and designed.set())
        self.assertTrue(ndcl.check(self.instance, caught.exception.result))

    def test_an_error_holds_the_best_design_so_far(self):
        instance, solve = ndcl.Instance(ARCS, TRIPS), ndcl._core.solve
        for kind in (ndcl.InternalError, MemoryError):

            def fail_at_the_end(*arguments, kind=kind):
                solve(*arguments)
                raise kind

            with mock.patch.object(ndcl._core, "solve", fail_at_the_end), self.assertRaises(kind) as raised:
                ndcl.solve(instance, **COUNTED)
            result = raised.exception.result
            self.assertEqual((result.cost, result.lower_bound, ndcl.check(instance, result).valid), (18, None, True))

    def test_the_example_hands_its_design_to_highs(self):
        example = ROOT / "examples" / "networkx_to_highs.py"
        done = subprocess.run([sys.executable, example], cwd=self.folder, capture_output=True, text=True, check=True)
        self.assertRegex(done.stdout, r"(?s)ndcl: cost \d+.*MIP (start )?solution .*\bfeasible.*HiGHS: cost \d+")
        self.assertLess(len(example.read_text().splitlines()), 30)


class CountingPool(ProcessPoolExecutor):
    submitted = 0

    def submit(self, *task):
        self.submitted += 1
        return super().submit(*task)


class WhatIf(InFolder):
    def test_scenarios_come_from_a_file_a_frame_or_objects(self):
        instance = ndcl.Instance(ARCS, TRIPS)
        table = self.write("s.csv", "scenario,change,target,value\nstorm,close_arc,ferry,\nwide,set_capacity,*,3\n")
        listed = ndcl.read_scenarios(table, instance)
        self.assertEqual(listed[0], ndcl.Scenario("storm", [ndcl.Change("close_arc", "ferry")]))
        for scenarios in (table, pandas.read_csv(table), pickle.loads(pickle.dumps(listed))):
            comparison = pickle.loads(pickle.dumps(ndcl.what_if(instance, scenarios)))
            self.assertEqual(comparison.to_pandas()["change"].tolist(), [15, 0])
        storm = pickle.loads(pickle.dumps(comparison["storm"]))
        self.assertTrue(ndcl.check(storm.instance, storm))
        self.assertEqual((storm.closed_arcs, storm.routes[0].arcs), (["ferry"], ("bridge", "road")))

    def test_the_study_keeps_a_better_base_and_ranks_outages(self):
        study = ndcl.WhatIf(ndcl.read(EXAMPLE), iterations=1, time_limit=math.inf)
        poor = study.base.cost
        comparison = study.run(study.outages()[:3], **COUNTED).rank_by_harm()
        self.assertLess(study.base.cost, poor)
        costs = [one.cost or math.inf for one in comparison]
        self.assertEqual(costs, sorted(costs, reverse=True))

    def test_a_process_pool_gives_the_local_results_in_few_batches(self):
        instance, scenarios = ndcl.read(EXAMPLE), ndcl.sweep("capacity", range(5, 17))
        limits = {"iterations": 30, "time_limit": math.inf}
        with CountingPool(2, get_context("spawn")) as pool:
            remote = ndcl.what_if(instance, scenarios, executor=pool, **limits)
        local = ndcl.what_if(instance, scenarios, **limits)
        self.assertEqual([(one.routes, one.lower_bound) for one in remote], [(o.routes, o.lower_bound) for o in local])
        self.assertEqual(pool.submitted, 4)


if __name__ == "__main__":
    unittest.main()
