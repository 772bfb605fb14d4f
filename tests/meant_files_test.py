"""Ordinary inputs that are easy to misread: each gives what its author meant, or says why it cannot be sure."""

import json
import re
import shlex
import unittest
from datetime import time, timedelta
from importlib.util import find_spec

from program import ROOT, Solving, run

MEANT = ROOT / "tests" / "files" / "meant"
ARCS = ["from", "to", "fixed_cost", "unit_cost"]


def solve(instance, *options):
    return run("solve", MEANT / instance, *options, "--iterations", 300, "--quiet", "--json")


def advised(done):
    """The first --column that a warning offers."""
    return shlex.split(re.search(r"--column (?:'[^']*'|\S+)", done.stderr)[0])


class Workbooks(Solving):
    def test_an_error_cell_is_an_error_at_that_cell(self):
        self.assert_refused(solve("error_names.xlsx"), "[Arcs]:3: cell B3 holds the error '#N/A'")

    def test_a_result_has_15_digits(self):
        self.assert_costs(1000, solve("noise.xlsx"))

    def test_results_that_may_be_stale_get_a_warning(self):
        for name, cost in (("poi_sxssf.xlsx", 3), ("stale.xlsx", 100), ("epplus_zero.xlsx", 100)):
            with self.subTest(name):
                self.assert_costs(cost, solve(name), "formula in cell C2", "may be out of date", "recalculate it")

    def test_a_merged_value_holds_for_its_whole_range(self):
        self.assert_costs(60, solve("merged_deadline.xlsx"))
        self.assert_costs(20, solve("pandas_groupby.xlsx"))

    def test_a_declared_totals_row_is_skipped_with_its_formulas(self):
        for name in ("table_total_count.xlsx", "table_total.xlsx"):
            done = solve(name)
            self.assert_costs(20, done, "skipped as a total")
            self.assertNotIn("out of date", done.stderr)

    def test_a_matrix_may_have_two_levels_of_headings(self):
        self.assert_costs(10, solve("pandas_unstack.xlsx"))


@unittest.skipUnless(find_spec("openpyxl"), "openpyxl is absent")
class WrittenWorkbooks(Solving):
    def solve_sheets(self, sheets, *options, merged=()):
        import openpyxl

        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        for name, cells in merged:
            book[name].merge_cells(cells)
        book.save(self.folder / "plan.xlsx")
        return solve(self.folder / "plan.xlsx", *options)

    def test_an_error_matters_only_where_it_is_read(self):
        arcs = [[*ARCS, "capacity", "note"], ["A", "B", 5, 0, 9, "#REF!"]]
        self.assert_costs(5, self.solve_sheets({"Arcs": arcs, "Demand": [["from", "to"], ["A", "B"]]}), "'note'")
        for demand in ([["from", "to", "max_hops"], ["A", "B", "#N/A"]], [["", "A", "B"], ["A", 0, "#N/A"]]):
            self.assert_refused(self.solve_sheets({"Arcs": arcs, "Demand": demand}), "cell C2 holds the error '#N/A'")

    def test_a_range_may_span_columns_and_a_title_stays_a_title(self):
        arcs = [["Lanes of 2027"], ARCS, ["A", "B", 4], [None, "C", 7, 0]]
        demand = [["from", "to"], ["A", "B"], ["A", "C"]]
        merged = [("Arcs", cells) for cells in ("A1:D1", "A3:A4", "C3:D3")]
        self.assert_costs(15, self.solve_sheets({"Arcs": arcs, "Demand": demand}, merged=merged))

    def test_durations_may_pass_a_day_and_meet_a_deadline_exactly(self):
        for deadline, cost in ((timedelta(hours=26, minutes=10), 20), (timedelta(hours=26, minutes=9), 50)):
            steps = [
                ("A", "B", 10, timedelta(hours=25, minutes=20)),
                ("B", "C", 10, time(0, 50)),
                ("A", "C", 50, time(6)),
            ]
            arcs = [[*ARCS, "time"], *([tail, head, price, 0, took] for tail, head, price, took in steps)]
            self.assert_costs(
                cost, self.solve_sheets({"Arcs": arcs, "Demand": [["from", "to", "max_time"], ["A", "C", deadline]]})
            )

    def test_sites_demands_and_sizes_need_no_arcs(self):
        sheets = {
            "Depots": [["name", "x", "y"], ["A", 0, 0], ["B", 300, 400], ["C", 600, 800]],
            "Pallets": [["from/to", "B", "C"], ["A", 3, 4]],
            "Trucks": [["name", "capacity", "price", "price per km"], ["van", 4, 10, 1], ["truck", 8, 20, 1.5]],
        }
        done = self.solve_sheets(sheets, "--connect", "all", "--crs", "metres")
        self.assertEqual(json.loads(done.stdout)["cost"], 10.5 + 11)
        self.assert_refused(self.solve_sheets(sheets), "--connect makes the arcs from the nodes")


class Tables(Solving):
    def test_durations_are_hours(self):
        self.assert_costs(50, solve("durations"))
        self.assert_costs(50, solve("durations.xlsx"))

    def test_deadlines_that_no_route_nears_get_a_warning(self):
        done = solve("days-in-cells/plan.xlsx")
        self.assert_costs(20, done, "no route comes near its limit")
        self.assert_costs(50, solve("days-in-cells/plan.xlsx", *advised(done)))

    def test_a_price_per_length_is_charged_by_length(self):
        self.assert_costs(400, solve("price-per-unit"))
        self.assert_costs(111_195.08, solve("distance-unit", "--column", "length=distance"))

    def test_the_advised_conversion_is_exact(self):
        self.assert_costs(20, solve("advised-factor", *advised(solve("advised-factor"))))

    def test_doubtful_tables_get_a_warning_with_its_remedy(self):
        self.assert_costs(200, solve("size-case"), "sizes.csv:3: 'Truck' and 'truck'", "spell them alike")
        self.assert_costs(20, solve("blank-hubs"), "nodes.csv:3: routes may pass through 'Depot'", "hub_capacity of 0")
        self.assert_costs(20, solve("both-ways", "--direction", "shared"), "built twice", "--direction one-way")
        self.assert_costs(60, solve("both-ways", "--direction", "one-way"))

    def test_one_bad_value_is_an_error_at_its_cell(self):
        self.assert_refused(solve("negative-cost"), "nodes.csv:3: the handling_cost '-2'")

    def test_an_infinite_cost_closes_its_arc(self):
        self.assert_costs(50, solve("infinite-cost"), "arcs.csv:2: arc 1 has an infinite cost")

    def test_a_matrix_names_its_unknown_node(self):
        self.assert_refused(solve("matrix-case"), "no node 'BAY'; the nearest name is 'Bay'")

    def test_two_spellings_of_a_number_get_a_warning(self):
        self.write("commodities.csv", "origin,destination\nA,B\n")
        for one, other in (("1.5", "1.50"), ("1000", "1e3"), ("7", "+7")):
            self.write("arcs.csv", f"{','.join(ARCS)}\nA,{one},1,0\n{other},B,1,0\nA,B,9,0\n")
            self.assert_costs(9, solve(self.folder), f"arcs.csv:3: '{other}' and '{one}' are read as two nodes")


class OtherFormats(Solving):
    def test_lines_from_a_gis(self):
        self.assert_costs(15, solve("gis-lines/lines.geojson", "--commodities", MEANT / "gis-lines/commodities.csv"))

    def test_all_that_sndlib_allows(self):
        for name, cost in (("snd_node.txt", 100), ("snd_comment.txt", 100), ("snd_unit.txt", 200)):
            self.assert_costs(cost, solve(name))

    def test_sndlib_has_longitude_and_latitude_unless_they_are_pixels(self):
        for x, crs in (("13.4", "EPSG:4326"), ("583", None)):
            network = self.write("network.txt", (MEANT / "snd_unit.txt").read_text().replace("13.4", x))
            run("convert", network, "-o", self.folder / "network.json")
            self.assertEqual(json.loads((self.folder / "network.json").read_text()).get("crs"), crs)

    def test_an_arrowhead_at_the_source_gets_a_warning(self):
        done = solve("yed_reversed.graphml", "--commodities", self.write("none.csv", "origin,destination\n"))
        self.assert_costs(0, done, "has an arrowhead at its source", "--direction shared")


if __name__ == "__main__":
    unittest.main(verbosity=2)
