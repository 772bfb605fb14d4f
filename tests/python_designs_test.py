"""Designs from tables in Python, and a result in a notebook."""

import html
import pickle
import unittest

from program import ROOT, InFolder

import ndcl


class Designs(InFolder):
    def setUp(self):
        super().setUp()
        self.instance = ndcl.read(ROOT / "instances/parcels")
        self.today = self.write("today.csv", "nodes\nNorth > City\nSouth > City\n")

    def test_a_table_of_routes_is_a_result_a_start_and_a_design_to_compare_with(self):
        today = ndcl.read_solution(self.today, self.instance)
        self.assertEqual((today.status, today.cost, [arc.units for arc in today.open_arcs]), ("feasible", 1460, [2, 1]))
        result = ndcl.solve(self.instance, start=self.today)
        self.assertEqual((result.start_cost, ndcl.check(self.instance, self.today).valid), (1460, True))
        for against, name in ((self.today, "today.csv"), (today, "other design")):
            ndcl.report(result, self.folder / "both.html", against=against)
            self.assertIn(f'"before":"{name}"', (self.folder / "both.html").read_text(encoding="utf-8"))

    def test_an_unknown_node_is_an_error_with_its_line(self):
        with self.assertRaisesRegex(ndcl.InputError, "typo.csv:2: the instance has no node 'Nord'"):
            ndcl.read_solution(self.write("typo.csv", "nodes\nNord > City\n"), self.instance)

    def test_lengths_outlive_pickles_and_frames(self):
        instance = pickle.loads(pickle.dumps(ndcl.read(ROOT / "instances/backbone")))
        ndcl.solve(instance).write_tables(self.folder)
        self.assertIn("\nlength,95\n", (self.folder / "summary.csv").read_text())

    def test_a_notebook_gets_the_summary_and_the_map_with_names_as_text(self):
        result = ndcl.solve(ndcl.Instance([('"><b>', "B", 1500, 0)], [('"><b>', "B")]))
        table, frame = result._repr_html_().split("<iframe ")
        self.assertIn("<td>optimal</td><td>1,500</td>", table)
        self.assertEqual(frame.count("<"), 1)
        self.assertIn('<body class="map-only">', html.unescape(frame))


if __name__ == "__main__":
    unittest.main()
