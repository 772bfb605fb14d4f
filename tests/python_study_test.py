"""A study in the Python package: quick answers, its terms, and explanations."""

import pickle
import unittest
from concurrent.futures import ThreadPoolExecutor

from program import InFolder

import ndcl

ARCS = [ndcl.Arc("A", "B", 10, 1, 2, id=1), ndcl.Arc("A", "B", 25, 1, 2, id=2), ndcl.Arc("B", "C", 5, 1, 2, id=3)]
NETWORK = ndcl.Instance(ARCS, [ndcl.Commodity("A", "C", id=("milk", 1)), ndcl.Commodity("A", "B", id="mail")])
STORM = ndcl.Scenario("storm", [("close_arc", 1)])


class Study(InFolder):
    def test_an_answer_explains_itself_in_the_users_ids(self):
        seen = []
        answer = ndcl.WhatIf(NETWORK).answer(ndcl.Change("close_arc", 1), 1, on_progress=seen.append)
        self.assertEqual((answer.change, answer.change_parts["fixed"], answer.opened_arcs), (15, 15, [2]))
        self.assertEqual(answer.moved[0], ndcl.MovedLoad(("milk", 1), 1, 1, (1, 3), (2, 3)))
        self.assertEqual([point.cost for point in seen], [answer.first_answer.cost])
        self.assertEqual(pickle.loads(pickle.dumps(answer)).moved, answer.moved)

    def test_a_frozen_study_stays_so_on_an_executor(self):
        with ThreadPoolExecutor(1) as pool:
            comparison = ndcl.WhatIf(NETWORK, frozen=True).run([STORM], executor=pool)
        self.assertEqual([load.commodity for load in comparison["storm"].lost], [("milk", 1), "mail"])
        self.assertEqual(list(pickle.loads(pickle.dumps(comparison)).to_pandas()["lost_demand"]), [2])
        self.assertEqual(comparison.write_tables(self.folder / "out"), ["base", "storm"])

    def test_todays_plan_is_kept_or_said_to_be_replaced(self):
        today = ndcl.what_if(NETWORK, [STORM])["storm"]
        toll = [ndcl.Scenario("toll", [("set_unit_cost", 3, 2)])]
        replaced = ndcl.what_if(NETWORK, toll, base=today)
        self.assertEqual((replaced.given_cost, replaced.base.cost, replaced.replacement["change"]), (33, 18, -15))
        kept = ndcl.what_if(NETWORK, toll, base=today, keep_base=True, change_cost=8)
        self.assertEqual((kept.base.cost, kept["toll"].change, kept.replacement), (33, 1, None))
        self.assertEqual(ndcl.solve(NETWORK, start=today).start_cost, 33)


if __name__ == "__main__":
    unittest.main(verbosity=2)
