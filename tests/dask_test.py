"""Scenarios on a Dask cluster of two worker processes, on loopback."""

import os
import pickle
import signal
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from distributed import Client, LocalCluster
from program import ROOT

import ndcl

LIMITS = {"iterations": 60, "seed": 3}


def essence(comparison):
    return comparison.base.cost, [(one.name, one.cost, one.lower_bound, one.change, one.routes) for one in comparison]


def task_keys(dask_scheduler, state):
    return [str(key) for key, _, reached, *_ in dask_scheduler.transition_log if reached == state]


class OnDask(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        study = ndcl.WhatIf(ndcl.read(ROOT / "instances" / "geometric-60.dow"), **LIMITS)
        cls.saved, cls.scenarios = pickle.dumps(study), study.outages()[:30]
        cls.expected = essence(study.run(cls.scenarios, **LIMITS))

    def setUp(self):
        cluster = LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0",
        )
        self.addCleanup(cluster.close)
        self.client = Client(cluster)
        self.addCleanup(self.client.close)
        self.study = pickle.loads(self.saved)

    def count(self, name, state):
        return sum(name in key for key in self.client.run_on_scheduler(task_keys, state=state))

    def test_the_results_are_the_local_ones_and_the_base_is_sent_once(self):
        comparison = self.study.run(self.scenarios, executor=self.client.get_executor(), **LIMITS)
        self.assertEqual(essence(comparison), self.expected)
        self.assertEqual((self.count("loads", "memory"), self.count("solve_batch", "memory")), (1, 30))

    def test_killing_a_worker_loses_no_scenario(self):
        victim = next(iter(self.client.run(os.getpid).values()))
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(self.study.run, self.scenarios, executor=self.client, **LIMITS)
            while not running.done() and self.count("solve_batch", "memory") < 2:
                time.sleep(0.005)
            os.kill(victim, signal.SIGKILL)
            self.assertEqual(essence(running.result()), self.expected)
        self.assertGreater(self.count("solve_batch", "processing"), 30, "no scenario was running on that worker")


if __name__ == "__main__":
    unittest.main()
