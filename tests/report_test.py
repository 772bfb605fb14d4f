"""The report, in headless Chromium."""

import json
import shutil
import sys
import unittest
from importlib.util import find_spec
from xml.etree import ElementTree

from program import InFolder, run, run_json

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
        self.assertIn("B → C", page.inner_text("#bottlenecks"))
        self.assertEqual(page.locator("#history path.cost, #history path.bound").count(), 2)

        with page.expect_download() as saved:
            page.click("#save")
        self.assertIn(HOSTILE, [element.text for element in ElementTree.parse(saved.value.path()).iter()])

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
        self.assertIn("B ↔ A", page.inner_text("#bottlenecks"))
        self.assertIn("4 to A, 5 to B", page.evaluate("describeArc(view, 0)"))
        page.locator("#scenarios tr", has_text="pipe").click()
        self.assertEqual(self.drawn(page, "resized"), 1)
        self.assertIn("9 of 9, 1 existing + 4 × <b>thin", page.inner_text("#route"))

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
