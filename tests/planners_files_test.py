"""The files in files/, as spreadsheets, R, graph libraries and editors write them, each with its right result."""

import json
import shlex
import unittest

from program import ROOT, Solving, run

FILES = ROOT / "tests" / "files"


def solve(network, commodities="demands.csv", *options):
    named = ("--commodities", FILES / commodities) if commodities else ()
    return run("solve", FILES / network, *named, *options, "--iterations", 300, "--quiet", "--json")


class PlannersFiles(Solving):
    def test_a_key_is_found_by_its_id_and_its_domain(self):
        done = solve("same_key.graphml", "same_key.csv")
        self.assertEqual((done.returncode, json.loads(done.stdout)["status"]), (3, "infeasible"))

    def test_an_ignored_attribute_comes_with_the_option_that_uses_it(self):
        done = solve("bandwidth.graphml")
        self.assert_costs(42, done, "'bandwidth'", "capacity is unlimited")
        self.assert_costs(74, solve("bandwidth.graphml", "demands.csv", *done.stderr.split()[-2:]))

    def test_a_name_that_could_mean_two_nodes_is_an_error(self):
        files = "name_clash.graphml", "name_clash.csv"
        self.assert_refused(solve(*files), "name_clash.csv:2: 'n1' is ambiguous", "--column nodes.id=name")
        self.assert_costs(32, solve(*files, "--column", "nodes.id=name"))
        self.assert_costs(322, solve(*files, "--column", "nodes.id=@id"), "ignored node attributes: 'name'")

    def test_commodities_call_nodes_by_name_or_label(self):
        self.assert_costs(74, solve("id_hides_name.graphml"))
        self.assert_costs(42, solve("yed.graphml"))

    def test_a_coordinate_that_is_not_a_number_is_none(self):
        self.assert_costs(74, solve("nancoord.graphml"))

    def test_postcodes_that_lost_their_zeros_get_a_warning(self):
        self.assert_costs(51, solve("zeros", None), "'2134' and '02134' are read as two nodes")

    def test_units_that_differ_get_a_warning(self):
        self.assert_costs(74, solve("units", None), "in 'kg', but the capacity of the arcs is in 't'", "'€'", "'k€'")
        converted = "--column", "demand=demand (kg)*0.001", "--column", "fixed_cost=fixed_cost*1000"
        self.assert_costs(20000.022, solve("units", None, *converted))

    def test_demand_may_be_called_trips_or_be_a_matrix(self):
        self.assert_costs(74, solve("arcs.csv", "trips_column.csv"))
        self.assert_costs(74, solve("arcs.csv", "matrix.csv"))

    def test_gephis_undirected_edges_go_both_ways(self):
        self.assert_costs(22, solve("gephi", None), "each undirected edge is read as two arcs")

    def test_cells_as_people_leave_them(self):
        self.assert_costs(42, solve("rNA", None), "arcs.csv:2: the capacity 'NA' is read as unlimited")
        self.assert_costs(6014, solve("currency", None))
        skipped = ".csv:2: this row is skipped as a row of units", ".csv:6: this row is skipped as a total"
        self.assert_costs(74, solve("units_and_total_rows.csv"), *skipped)
        self.assert_costs(13, solve("gmns", None))

    def test_demands_of_fifteen_digits_are_solved(self):
        self.assert_costs(1210.02, solve("excel15", None), "rounded")

    def test_a_workbook_is_an_instance(self):
        self.assert_costs(74, solve("plan.xlsx", None))

    def test_missing_costs_come_with_the_option_that_gives_them(self):
        done = solve("pipes.csv")
        options = "--column 'fixed_cost=length*10' --column unit_cost=1"
        self.assert_refused(done, "has no column 'fixed_cost' and no 'unit_cost'", "'from_node'", options)
        self.assertNotIn("swapped", done.stderr)
        self.assert_costs(3022, solve("pipes.csv", "demands.csv", *shlex.split(options), "--capacity", 14))

    def test_an_unknown_format_is_called_that(self):
        for commodities in (None, "demands.csv"):
            self.assert_refused(solve("std.dat", commodities), "format is not known", "GraphML", "TNTP", ".xlsx")

    def test_road_networks_as_they_are_published(self):
        self.assert_costs(10, solve("blank_time_net.tntp", "trips.tntp"), "blank_time_net.tntp:9:")
        self.assert_costs(10, solve("big_id_net.tntp", "trips.tntp"))
        self.assert_costs(10, solve("big_id_net.tntp", "comma_trips.tntp"))
        self.assert_costs(10, solve("inf_time_net.tntp", "trips.tntp"), "inf_time_net.tntp:9:")


if __name__ == "__main__":
    unittest.main(verbosity=2)
