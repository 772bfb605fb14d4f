"""A design's tables for operations, and the way back from them and from a planner's own."""

import csv
import itertools
import json
import shutil
import unittest
from collections import Counter

from program import ROOT, InFolder, run, run_json
from stored_files import RELEASES, table

EXAMPLES = ROOT / "instances"
COUNTED = ("--iterations", 60, "--time-limit", "inf", "-q")
FARM = ("--commodities", EXAMPLES / "offshore/power.csv", "--sizes", EXAMPLES / "offshore/cables.csv", "--connect", 8)
NEEDS = {
    "carrier": (EXAMPLES / "carrier", "--connect", "all"),
    "offshore": (EXAMPLES / "offshore/sites.geojson", *FARM, "--direction", "shared", "--trees", "destination"),
    "platoons": (EXAMPLES / "platoons/net.tntp", "--commodities", EXAMPLES / "platoons/trips.tntp", "--capacity", 5),
}
WITH_RULES = (
    ("freight", "--split", 1),
    ("freight-rules", "--trees", "destination", "--max-hubs", 15),
    ("trucks", "--trees", "destination", "--returning"),
    ("fibre", "--protection", "arc"),
    ("backbone", "--protection", "node"),
    ("wind-farm", "--trees", "destination", "--no-crossings"),
    ("warehouses", "--groups", EXAMPLES / "warehouses/one-site.csv"),
)


def total(rows, column):
    return sum(float(row[column]) for row in rows)


class Examples(InFolder):
    def type_lists(self, routes):
        """One row for each route, with its backup."""
        with (self.folder / "typed.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(("commodity", "count", "nodes", "backup"))
            for (commodity, _, count), rows in itertools.groupby(
                routes, lambda row: (row["commodity"], row["route"], row["count"])
            ):
                walks = (list(steps) for _, steps in itertools.groupby(rows, lambda row: row.get("role")))
                lists = (" > ".join([steps[0]["from"], *(step["to"] for step in steps)]) for steps in walks)
                writer.writerow((commodity, count, *lists))
        return self.folder / "typed.csv"

    def test_every_example_comes_back_with_its_cost_and_its_tables_add_up(self):
        plain = (NEEDS.get(path.name, (path,)) for path in sorted(EXAMPLES.iterdir()))
        folder, book = self.folder / "tables", self.folder / "tables.xlsx"
        designs = 0
        for instance in (*plain, *((EXAMPLES / name, *rules) for name, *rules in WITH_RULES)):
            with self.subTest(instance):
                solved = run_json("solve", *instance, *COUNTED, "--tables", folder)[1]
                if solved["status"] == "infeasible":
                    continue
                designs += 1
                run("check", *instance, folder, "--tables", book)
                for design in (folder, book, folder / "routes.csv", self.type_lists(table(folder / "routes.csv"))):
                    verdict = run_json("check", *instance, design)[1]
                    self.assertEqual((verdict["violations"], verdict["cost"]), ([], solved["cost"]), design.name)
                self.assert_adds_up(folder, solved)
        self.assertGreater(designs, 20)

    def assert_adds_up(self, folder, solved):
        summary = {row["figure"]: float(row["value"]) for row in table(folder / "summary.csv")}
        arcs, units, shares = (table(folder / f"{name}.csv") for name in ("open_arcs", "units", "cost_shares"))
        self.assertEqual((summary["cost"], summary["lower_bound"]), (solved["cost"], solved["lower_bound"]))
        self.assertAlmostEqual(total(shares, "cost"), solved["cost"], 4)
        self.assertAlmostEqual(total(shares, "routing_cost"), solved["routing_cost"], 4)
        self.assertEqual((total(units, "units"), total(arcs, "units")), (summary["units"],) * 2)
        for row in units:
            if (column := f"units_{row['size']}") in arcs[0]:
                self.assertEqual(total(arcs, column), float(row["units"]))
        leaving = Counter()
        for step in table(folder / "routes.csv"):
            if step.get("role") != "backup":
                leaving[step["from"], step["destination"], step["to"]] += float(step["amount"])
        for row in table(folder / "next_stops.csv"):
            leaving[row["node"], row["destination"], row["next_stop"]] -= float(row["amount"])
        self.assertLess(max(map(abs, leaving.values())), 1e-6)

    def test_empty_runs_and_their_cost_are_shared_out(self):
        run("solve", EXAMPLES / "trucks", "--returning", *COUNTED, "--tables", self.folder)
        semis = {"size": "semi", "arcs": "5", "units": "7", "fixed_cost": "1900", "unit_length": "800"}
        self.assertEqual(table(self.folder / "units.csv"), [semis | {"empty_units": "1", "empty_length": "150"}])
        shares = {row["commodity"]: row for row in table(self.folder / "cost_shares.csv")}
        self.assertAlmostEqual(float(shares["steel"]["fixed_cost"]), 560 * 38000 / 43500)  # Weight fills its trucks.
        self.assertAlmostEqual(total(shares.values(), "idle_cost"), 325)

    def test_a_length_outlives_a_conversion_and_needs_no_price(self):
        self.write("arcs.csv", "from,to,fixed_cost,unit_cost,length\nA,B,1,0,12.5\n")
        self.write("commodities.csv", "origin,destination\nA,B\n")
        for name in ("x.json", "x.graphml", "x.xlsx", "x"):
            run("convert", self.folder, "-o", self.folder / name)
            done = run("solve", self.folder / name, "-q", "--tables", self.folder / "out")
            self.assertEqual((table(self.folder / "out/open_arcs.csv")[0]["length"], done.stderr), ("12.5", ""))

    def test_a_length_that_no_price_needs_never_refuses_a_table(self):
        self.write("commodities.csv", "origin;destination\nA;B\n")
        for cell, length in (("1.25", "1.25"), ("2,5", "2.5"), ("1.250", None), ("far", None), ("-4", None)):
            self.write("arcs.csv", f"from;to;fixed_cost;unit_cost;length\nA;B;1,5;0;{cell}\n")
            done = run("solve", self.folder, "-q", "--tables", self.folder / "out")
            (row,) = table(self.folder / "out/open_arcs.csv")
            self.assertEqual((row["fixed_cost"], row.get("length")), ("1.5", length))
            self.assertEqual("'length' is ignored" in done.stderr, length is None)

    def test_any_text_can_be_the_id_of_a_size(self):
        sizes = [{"id": name, "capacity": 2, "fixed_cost": 1} for name in ('=1+1, "x"', "2 x a + b", "<b>\u0001é")]
        instance = {
            "format": "ndcl-instance",
            "version": 2,
            "nodes": [{"id": "none", "x": 0, "y": 0}, {"id": "a > b", "x": 3, "y": 4}],
            "arcs": [{"from": "none", "to": "a > b", "unit_cost": 0, "sizes": sizes}],
            "commodities": [{"id": "Total", "origin": "none", "destination": "a > b", "demand": 5}],
        }
        file = self.write("odd.json", json.dumps(instance))
        for tables in (self.folder / "out", self.folder / "out.xlsx"):
            run("solve", file, "--tables", tables, "--geojson", self.folder / "map")
            verdict = run_json("check", file, tables)[1]
            self.assertEqual((verdict["violations"], verdict["cost"]), ([], 3))
        properties = json.loads((self.folder / "map").read_text(encoding="utf-8"))["features"][0]["properties"]
        self.assertEqual([properties[f"units_{size['id']}"] for size in sizes], [1, 1, 1])

    def test_the_tables_may_lie_beside_the_instance(self):
        shutil.copytree(EXAMPLES / "parcels", self.folder, dirs_exist_ok=True)
        run("solve", self.folder, "-q", "--tables", self.folder)
        done = run("check", self.folder, self.folder)
        self.assertEqual((done.stdout.split(" =")[0], done.stderr), ("valid design: cost 1,312", ""))

    def test_the_tables_of_the_releases_are_read(self):
        found = sorted(RELEASES.rglob("design-tables"))
        self.assertGreater(len(found), 1)
        for tables in found:
            verdict = run_json("check", tables.with_name("instance.json"), tables)[1]
            stored = json.loads(tables.with_name("verdict.json").read_text())
            self.assertEqual((verdict["valid"], verdict["cost"]), (True, round(stored["cost"], 10)), tables)


class Typed(InFolder):
    """For the parcels: 4 express and 26 economy pallets from North, and 10 from South."""

    def check(self, text, *options, instance="parcels"):
        return run("check", EXAMPLES / instance, self.write("today.csv", text), *options)

    def test_the_forms_that_a_planner_may_type(self):
        for text in (
            "nodes\nNorth > City\nSouth > City\n",
            "route\nnorth -> city\nSouth → City\n",
            "Today's plan\n\nOrigin;Destination;Via\nNorth;City;direct\nSouth;City;\nTotal;;\n",
            "from,to,via\nNorth,City,-\nSouth,City,\n",
            'commodity,path\nexpress,North City\neconomy,"North, City"\nsouthern,South-City\n',
            "stop 1,stop 2,stop 3\nNorth,City,\nSouth,City\n",
            "amount,stops\n30,North,City\n10,South,City\n",
            "commodity,from,to,route\nexpress,,,North > City\neconomy,,,North > City\nsouthern,,,South > City\n",
            "commodity,arc\nexpress,4\neconomy,4\nsouthern,5\n",
            "origin,destination,from,to\nNorth,City,North,City\nSouth,City,South,City\n",
        ):
            with self.subTest(text):
                done = self.check(text)
                self.assertEqual((done.stdout.split(" =")[0], done.stderr), ("valid design: cost 1,460", ""))

    def test_amounts_divide_a_commodity_and_steps_may_be_in_any_order(self):
        lists = "commodity,amount,via\nexpress,,\neconomy,,\neconomy,6,Hub\nsouthern,,Hub\n"
        steps = (
            "commodity,route,count,step,from,to\neconomy,2,6,2,Hub,City\nsouthern,1,10,2,Hub,City\n"
            "express,1,4,1,North,City\neconomy,1,20,1,North,City\neconomy,2,6,1,North,Hub\nsouthern,1,10,1,South,Hub\n"
        )
        for text in (lists, steps):
            self.assertIn("valid design: cost 1,312", self.check(text).stdout)

    def test_what_is_wrong_is_named_with_its_line(self):
        for code, text, cause in (
            (
                1,
                "nodes\nNorth > City\nSouth > Hbu > City\n",
                ":3: the instance has no node 'Hbu'; the nearest id is 'Hub'",
            ),
            (1, "nodes\nNorth > South > City\n", ":2: the instance has no arc from 'North' to 'South'"),
            (1, "nodes\nNorth > Hub\n", ":2: the instance has no commodity from 'North' to 'Hub'"),
            (1, "nodes\nNorth > Hub > City\nSouth > City\n", "commodity express: its route takes the time 9"),
            (1, "nodes\nNorth > City\n", "commodity southern is routed 0 times"),
            (2, "nodes\nSouth > City\nSouth > Hub > City\n", ":3: commodity 'southern' has a route already"),
            (2, "commodity,amount,via\nsouthern,2.5,\n", ":2: the amount 2.5 is no multiple of 1"),
            (2, "commodity,count,via\nsouthern,ten,\n", ":2: the 'count' 'ten' is not a number"),
            (2, "role,nodes\nspare,South > City\n", ":2: the role 'spare' is neither"),
            (2, "a,b\n1,2\n", "a table of routes needs the column 'nodes'"),
        ):
            with self.subTest(text):
                done = self.check(text)
                self.assertEqual(done.returncode, code)
                self.assertIn(cause, done.stdout + done.stderr)

    def test_an_overloaded_arc_is_the_only_violation(self):
        rows = "".join(f"Supply > South > Shop {shop}\n" for shop in (2, 3))
        verdict = json.loads(
            self.check(f"nodes\nSupply > North > Shop 1\n{rows}", "--json", instance="warehouses").stdout
        )
        self.assertEqual(len(verdict["violations"]), 1)
        self.assertIn("arc 2 carries 55", verdict["violations"][0])

    def test_edited_units_count(self):
        run("solve", EXAMPLES / "backbone", "-q", "--tables", self.folder)
        self.write("open_arcs.csv", "from,to,units,units_10G,units_100G\nCore,West,1,,1\nSouth,West,2,0,1\n")
        done = run("check", EXAMPLES / "backbone", self.folder)
        self.assertIn("valid design: cost 2,825", done.stdout)
        self.assertIn("open_arcs.csv:3: 'units' is 2, but the units by size add up to 1", done.stderr)

    def test_of_parallel_arcs_each_load_takes_one_that_has_room(self):
        self.write("arcs.csv", "from,to,fixed_cost,unit_cost,capacity\nA,B,5,0,4\nA,B,9,0,4\nA,B,20,0,9\n")
        self.write("commodities.csv", "origin,destination,demand\nA,B,3\nA,B,4\n")
        done = self.check("nodes\nA > B\n", instance=self.folder)
        self.assertIn("valid design: cost 14", done.stdout)
        self.assertIn("several arcs lead from 'A' to 'B'", done.stderr)

    def test_of_parallel_arcs_a_load_takes_the_slow_one_while_its_deadline_allows(self):
        modes = "".join(f"{ends},0,1,5\n{ends},0,9,1\n" for ends in ("A,B", "B,C"))
        self.write("arcs.csv", f"from,to,fixed_cost,unit_cost,time\n{modes}")
        self.write("commodities.csv", "origin,destination,max_time\nA,C,6\n")
        self.assertIn("valid design: cost 10 ", self.check("nodes\nA > B > C\n", instance=self.folder).stdout)

    def test_a_typed_plan_is_a_start_a_base_and_a_design_to_compare_with(self):
        today = self.write("today.csv", "nodes\nNorth > City\nSouth > City\n")
        solved = run_json("solve", EXAMPLES / "parcels", "--start", today)[1]
        self.assertEqual((solved["start_cost"], solved["cost"]), (1460, 1312))
        study = run_json("what-if", EXAMPLES / "parcels", "--base", today, "--keep-base", "--sweep", "capacity=24")[1]
        self.assertEqual(study["base"]["cost"], 1460)
        self.assertIn("-148 (-10.14%)", run("solve", EXAMPLES / "parcels", "--against", today).stdout)
        refused = run("solve", EXAMPLES / "parcels", "--against", today, "--report", today)
        self.assertEqual((refused.returncode, today.read_text()[:5]), (2, "nodes"))


if __name__ == "__main__":
    unittest.main()
