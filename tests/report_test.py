"""The report, in headless Chromium."""

import json
import shutil
import sys
import unittest
from importlib.util import find_spec
from xml.etree import ElementTree

from program import ROOT, InFolder, run, run_json

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
HOSTILE = "</script><b>"
COUNTED = ("--iterations", 100, "--time-limit", "inf")


class Report(InFolder):
    @classmethod
    def setUpClass(cls):
        from playwright.sync_api import sync_playwright

        playwright = sync_playwright().start()
        cls.addClassCleanup(playwright.stop)
        cls.browser = playwright.chromium.launch(executable_path=CHROMIUM)
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        self.report = self.folder / "report.html"
        ends = ((HOSTILE, "B"), ("B", "C"), (HOSTILE, "<!--"), ("<!--", "C"))
        arcs = [{"from": u, "to": v, "fixed_cost": 10 + at, "unit_cost": 1} for at, (u, v) in enumerate(ends)]
        commodities = [{"id": "<i>milk", "origin": HOSTILE, "destination": "C"}, {"origin": "B", "destination": "C"}]
        instance = {"format": "ndcl-instance", "version": 1, "capacity": 2, "arcs": arcs, "commodities": commodities}
        self.instance = self.write("<u>net.json", json.dumps(instance))

    def open(self):
        page = self.browser.new_page(offline=True)
        problems = []
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda request: request.url.startswith("http") and problems.append(request.url))
        self.addCleanup(lambda: self.assertEqual(problems, []))
        self.addCleanup(page.close)
        page.goto(self.report.as_uri())
        return page

    def drawn(self, page, kind):
        return sum(int(path.get_attribute("data-arcs")) for path in page.locator(f"#map path.{kind}").all())

    def test_a_selected_route_is_highlighted_and_names_stay_text(self):
        run("solve", self.instance, *COUNTED, "--report", self.report)
        page = self.open()
        self.assertEqual((self.drawn(page, "open"), self.drawn(page, "route")), (2, 0))
        page.select_option("#commodity", label=f"<i>milk: {HOSTILE} → C")
        self.assertEqual(self.drawn(page, "route"), 2)
        self.assertTrue(page.locator("#map path.route").is_visible())
        self.assertIn(f"{HOSTILE} → B", page.inner_text("#route"))
        self.assertIn(HOSTILE, page.locator("#map .labels text").all_text_contents())
        self.assertEqual((page.inner_text("h1"), page.locator("b, u, #routes i").count()), ("<u>net.json", 0))
        self.assertEqual(page.inner_text("#bottlenecks"), "")  # B → C is full, but no load is kept from it.
        self.assertEqual(page.locator("#history path.cost, #history path.bound").count(), 2)

        with page.expect_download() as saved:
            page.click("#save")
        self.assertIn(HOSTILE, [element.text for element in ElementTree.parse(saved.value.path()).iter()])

    def test_a_node_that_bars_transit_is_no_possible_hub(self):
        run("solve", ROOT / "tests/files/meant/hub-count", *COUNTED, "--report", self.report)
        self.assertRegex(self.open().inner_text("#figures"), r"(?i)open hubs\s+1 of 1")

    def test_an_arc_is_drawn_along_its_own_line(self):
        self.write("arcs.csv", 'from,to,fixed_cost,unit_cost,wkt\nA,B,1,0,"LINESTRING (0 0, 0 500, 900 500, 900 0)"\n')
        self.write("commodities.csv", "origin,destination\nA,B\n")
        run("solve", self.folder, *COUNTED, "--report", self.report)
        page = self.open()
        line, frame = page.locator("#map path.open").first.bounding_box(), page.locator("#map").bounding_box()
        self.assertAlmostEqual(line["height"] / line["width"], 5 / 9, delta=0.05)
        self.assertGreater(line["y"], frame["y"])

    def test_a_scenario_shows_its_changed_arcs_or_its_reason(self):
        scenarios = self.write("scenarios.csv", f"scenario,change,target\n{HOSTILE},close_arc,1\ncut,close_node,C\n")
        run("what-if", self.instance, "--scenarios", scenarios, *COUNTED, "--report", self.report)
        page = self.open()
        page.locator("#scenarios tr", has_text=HOSTILE).click()
        self.assertEqual((self.drawn(page, "opened"), self.drawn(page, "closed")), (2, 1))
        page.locator("#scenarios tr", has_text="infeasible").click()
        self.assertIn("has no path", page.inner_text("#reason"))

    def test_two_way_arcs_are_walked_in_their_true_direction_and_show_their_sizes(self):
        cable = {"sizes": [{"id": "<b>thin", "capacity": 2, "fixed_cost": 1, "max_units": 5}], "existing_capacity": 1}
        arcs = [
            {"from": "B", "to": "A", "unit_cost": 1, "direction": "duplex", **cable},
            {"from": "B", "to": "C", "unit_cost": 1, "direction": "shared", "sizes": [], "existing_capacity": 20},
        ]
        trips = [{"origin": "A", "destination": "C", "demand": 5}, {"origin": "B", "destination": "A", "demand": 4}]
        instance = {"format": "ndcl-instance", "version": 2, "arcs": arcs, "commodities": trips}
        scenarios = self.write("scenarios.csv", "scenario,change,target,value\npipe,set_direction,1,shared\n")
        network = self.write("links.json", json.dumps(instance))
        run("what-if", network, "--scenarios", scenarios, *COUNTED, "--report", self.report)
        page = self.open()
        page.select_option("#commodity", label="1: A → C")
        self.assertEqual(
            page.locator("#route li").all_text_contents(),
            ["A → B 5 of 5 in the fuller direction, 1 existing + 2 × <b>thin", "B → C 5 of 20, 20 existing"],
        )
        self.assertEqual((self.drawn(page, "existing"), page.locator("b").count()), (2, 0))
        self.assertIn("B ↔ A", page.inner_text("#arcs"))
        self.assertIn("4 to A, 5 to B", page.evaluate("describeArc(view, 0)"))
        page.locator("#scenarios tr", has_text="pipe").click()
        self.assertEqual(self.drawn(page, "resized"), 1)
        self.assertIn("9 of 9, 1 existing + 4 × <b>thin", page.inner_text("#route"))

    def with_rules(self, **commodity):
        ends = (("A", HOSTILE, 10, 20), (HOSTILE, "C", 10, 20.1), ("A", "C", 50, 30))
        arcs = [{"from": u, "to": v, "fixed_cost": cost, "unit_cost": 0, "time": time} for u, v, cost, time in ends]
        nodes = [{"id": HOSTILE, "hub_cost": 7, "hub_capacity": 3, "handling_cost": 2, "handling_time": 0.1}]
        milk = {"id": "milk", "origin": "A", "destination": "C", "max_hops": 3, "max_time": 40.2, **commodity}
        back = {"id": "<i>back", "origin": "C", "destination": "A", "count": 2, "unserved_cost": 3}
        instance = {"format": "ndcl-instance", "version": 2, "nodes": nodes, "arcs": arcs, "commodities": [milk, back]}
        return self.write("rules.json", json.dumps(instance))

    def hubs(self, page, kind):
        return sum(int(path.get_attribute("data-nodes")) for path in page.locator(f"#map path.{kind}-hub").all())

    def test_hubs_unserved_demand_and_a_route_s_limits_are_shown(self):
        run("solve", self.with_rules(), *COUNTED, "--report", self.report)
        page = self.open()
        self.assertEqual(
            page.locator("#split span").all_text_contents(),
            ["building 20 (57%)", "routing 0 (0%)", "hubs 9 (26%)", "unserved demand 6 (17%)"],
        )
        self.assertEqual(page.locator("#hubs td").all_text_contents(), [HOSTILE, "1 of 3", "9"])
        self.assertEqual(page.locator("#unserved td").all_text_contents(), ["<i>back: C → A", "2 of 2", "6"])
        self.assertEqual((self.hubs(page, "open"), page.locator("b, #unserved i").count()), (1, 0))
        page.select_option("#commodity", label="milk: A → C")
        self.assertIn("2 arcs (at most 3), time 40.2 (at most 40.2)", page.inner_text("#route"))
        page.select_option("#commodity", label="✕ <i>back: C → A")
        self.assertEqual(page.inner_text("#route"), "2 of 2 copies unserved, at a cost of 6.")

    def test_a_sweep_is_plotted_and_its_points_select_their_scenarios(self):
        sweep = ("--sweep", "shift_max_time=0,-10.2,-24,5")
        run("what-if", self.with_rules(), *sweep, *COUNTED, "--as-built", "--report", self.report)
        page = self.open()
        self.assertEqual(page.locator("#hubs td").last.inner_text(), "2")
        self.assertEqual(page.inner_text("#sweeps h2"), "Cost against shift_max_time")
        self.assertEqual(page.locator("#sweeps path.cost, #sweeps path.bound, #sweeps .infeasible").count(), 3)
        dots = page.locator("#sweeps circle").all()
        xs, ys = ([float(dot.get_attribute(axis)) for dot in dots] for axis in ("cx", "cy"))
        self.assertAlmostEqual((xs[1] - xs[0]) / (xs[2] - xs[1]), 10.2 / 5)
        self.assertTrue(ys[0] < ys[1] == ys[2], ys)
        dots[0].click()
        self.assertEqual((page.inner_text("#map-title"), self.hubs(page, "closed")), ("max_time -10.2", 1))
        self.assertEqual(page.locator("#hubs td").all_text_contents(), [HOSTILE, "not open", "–", "closed"])
        page.select_option("#commodity", label="● milk: A → C")
        self.assertIn("time 30 (at most 30)", page.inner_text("#route"))

    def test_an_overloaded_hub_is_on_the_map(self):
        # The demands fit the two hubs in their sum but in no partition, and one iteration does not prove it.
        ends = (("A", "G"), ("A", "H"), ("G", "C"), ("H", "C"))
        instance = {
            "format": "ndcl-instance",
            "version": 2,
            "nodes": [{"id": hub, "hub_capacity": 41} for hub in "GH"],
            "arcs": [{"from": u, "to": v, "fixed_cost": 1, "unit_cost": 1} for u, v in ends],
            "commodities": [{"origin": "A", "destination": "C", "demand": size} for size in (25, 23, 21, 13)],
        }
        limits = ("--iterations", 1, "--time-limit", "inf", "--cuts", "none")
        run("solve", self.write("tight.json", json.dumps(instance)), *limits, "--report", self.report)
        page = self.open()
        self.assertIn("the hubs that stayed overloaded", page.inner_text("#reason"))
        self.assertEqual((self.hubs(page, "overloaded"), self.drawn(page, "overloaded")), (1, 0))
        self.assertIn("above its capacity of 41", page.inner_text("#hubs"))

    def test_a_selected_route_shows_its_backup(self):
        instance = json.loads(self.instance.read_text())
        instance["version"], instance["commodities"][0]["protection"] = 3, "node"
        run("solve", self.write("safe.json", json.dumps(instance)), *COUNTED, "--report", self.report)
        page = self.open()
        page.select_option("#commodity", label=f"<i>milk: {HOSTILE} → C")
        self.assertEqual((self.drawn(page, "route"), self.drawn(page, "backup")), (2, 2))
        self.assertIn("Backup: 2 arcs", page.inner_text("#route"))
        self.assertIn("<!-- → C", page.inner_text("#route"))

    def column(self, page, table, heading):
        """Its total, and its cells."""
        headings = page.locator(f"#{table} thead tr").first.locator("th").all_text_contents()
        total, *cells = page.locator(
            f"#{table} tr:not(thead tr:first-child) > :nth-child({headings.index(heading) + 1})"
        ).all_text_contents()
        return total, cells

    def test_filters_colours_and_tables_follow_each_other(self):
        rules = ("--returning", "--trees", "destination")
        run("solve", ROOT / "instances/trucks", *rules, *COUNTED, "--report", self.report)
        page = self.open()
        self.assertEqual((self.drawn(page, "open"), self.drawn(page, "empty-runs")), (5, 1))
        self.assertEqual(page.locator("#sizes td").all_text_contents(), ["semi", "5", "7", "1", "800", "1,900"])
        self.assertEqual(self.column(page, "arcs", "load"), ("140", ["56", "56", "18", "10", "0"]))
        page.click("#arcs button:text-is('load')")
        self.assertEqual(self.column(page, "arcs", "load")[1], ["0", "10", "18", "56", "56"])
        for choose, arcs in (
            (lambda: page.fill("#by-node", "Town"), ["Town → Port", "City → Town"]),
            (lambda: page.fill("#least-load", "20"), ["Port → Mill", "Mill → City"]),
            (lambda: page.select_option("#by-fullness", "with empty units"), ["City → Port"]),
            (lambda: page.select_option("#by-tree", "City"), ["Port → Mill", "Mill → City"]),
        ):
            choose()
            self.assertEqual(self.column(page, "arcs", "arc"), (f"total of {len(arcs)}", arcs))
            self.assertEqual((self.drawn(page, "open"), self.drawn(page, "passed-over")), (len(arcs), 5 - len(arcs)))
            page.click("#reset")
        page.select_option("#colour", "size")
        self.assertIn("semi", page.locator("#map text").all_text_contents())
        page.locator("#arcs tbody tr").first.click()
        self.assertEqual(self.drawn(page, "route"), 1)

    def test_a_click_on_the_map_finds_an_arc_s_row_or_a_node_s_arcs(self):
        run("solve", ROOT / "instances/tutorial", *COUNTED, "--report", self.report)
        page = self.open()
        (x1, y1), (x2, y2) = page.evaluate("['Cedar', 'Dune'].map((name) => map.points[view.nodes.indexOf(name)])")
        page.click("#map", position={"x": (x1 + x2) / 2, "y": (y1 + y2) / 2})
        self.assertIn("Cedar → Dune", page.inner_text("#arcs tr[aria-selected=true]"))
        page.click("#map", position={"x": x1, "y": y1})
        self.assertEqual((page.input_value("#by-node"), page.inner_text("#shown")), ("Cedar", "3 of 5 open arcs"))

    def test_sizes_and_backups_can_be_picked_out(self):
        backbone = (ROOT / "instances/backbone", *COUNTED, "--report", self.report)
        run("solve", *backbone)
        page = self.open()
        page.locator("#sizes tr", has_text="100G").click()
        self.assertEqual((self.drawn(page, "open"), self.column(page, "arcs", "arc")[1]), (1, ["Core ↔ West"]))
        run("solve", *backbone, "--protection", "arc")
        page = self.open()
        page.check("#show-backups")
        self.assertEqual(self.drawn(page, "backups"), 4)

    def test_two_designs_are_compared_and_one_that_is_not_valid_is_drawn(self):
        today = self.write("<b>today.csv", "nodes\nNorth > City\nSouth > City\n")
        run("solve", ROOT / "instances/parcels", *COUNTED, "--against", today, "--report", self.report)
        page = self.open()
        self.assertIn("−148 (−10.14%)", page.inner_text("#scenarios .totals"))
        for change, arcs in (("opened", 3), ("closed", 1), ("resized", 1), ("changed", 5), ("unchanged", 0)):
            page.select_option("#by-change", change)
            self.assertEqual(page.locator("#arcs tbody tr").count(), arcs, change)
        page.click("#reset")
        page.locator("#hubs tbody tr").click()
        self.assertCountEqual(self.column(page, "arcs", "arc")[1], ["North → Hub", "South → Hub", "Hub → City"])
        page.locator("#scenarios tr", has_text="<b>today.csv").click()
        self.assertEqual((self.drawn(page, "open"), page.locator("b").count()), (2, 0))

        crowded = self.write("crowded.csv", "nodes\nSupply > South > Shop 2\nSupply > South > Shop 3\n<b> -> Shop 1\n")
        self.assertEqual(run("check", ROOT / "instances/warehouses", crowded, "--report", self.report).returncode, 1)
        page = self.open()
        self.assertEqual((self.drawn(page, "open"), self.drawn(page, "overloaded")), (3, 1))
        self.assertIn("crowded.csv:4: the instance has no node '<b>'", page.inner_text("#reason"))

    def test_a_bottleneck_names_the_load_that_it_keeps_out(self):
        run("solve", ROOT / "instances/warehouses", *COUNTED, "--report", self.report)
        cells = self.open().locator("#bottlenecks td").all_text_contents()
        self.assertEqual(cells, ["Supply → South", "30 of 50", "2: Supply → Shop 2", "50"])

    def test_an_empty_or_an_infeasible_instance_has_a_page_too(self):
        for text, status in (("1 0 0\n", "optimal"), ("3 1 1\n1 2 1 1 1\n1 3 1\n", "infeasible")):
            run("solve", self.write("odd.dow", text), "--report", self.report)
            self.assertIn(status, self.open().inner_text("#figures"))

    def test_20000_arcs_make_few_elements_and_can_be_panned_and_zoomed(self):
        large = self.folder / "large.dow"
        run("generate", "grid", "--nodes", 5100, "--commodities", 2500, "--reach", 8, "-o", large)
        _, result = run_json("solve", large, "--iterations", 1, "--time-limit", "inf", "--report", self.report)
        page = self.open()
        page.check("#show-unbuilt")
        self.assertEqual(self.drawn(page, "open"), len(result["open_arcs"]))
        self.assertGreaterEqual(self.drawn(page, "open") + self.drawn(page, "unbuilt"), 20000)
        self.assertLess(page.locator("#map *").count(), 200)
        self.assertLessEqual(page.locator("#arcs tbody tr").count(), 200)
        page.fill("#least-load", "3")
        busy = [entry for entry in result["open_arcs"] if entry["load"] >= 3]
        self.assertEqual((self.drawn(page, "open"), len(busy) > 0), (len(busy), True))
        self.assertEqual(self.column(page, "arcs", "load")[0], f"{sum(entry['load'] for entry in busy):,}")
        page.click("#reset")
        page.hover("#map")
        for gesture in (lambda: page.mouse.wheel(0, -300), lambda: (page.mouse.down(), page.mouse.move(200, 300))):
            before = page.get_attribute("#map path.unbuilt", "d")
            gesture()
            page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
            self.assertTrue(page.get_attribute("#map path.unbuilt", "d") != before, "the map did not move")


if __name__ == "__main__":
    if not CHROMIUM or not find_spec("playwright"):
        print("skipped: Chromium or playwright is absent")
        sys.exit(77)
    unittest.main()
