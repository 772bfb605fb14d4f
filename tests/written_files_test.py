"""Workbooks, GeoJSON and marked CSV, as other programs read them."""

import codecs
import csv
import importlib.util
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from program import NDCL, ROOT, InFolder, run

RULES = ROOT / "instances" / "freight-rules"
NAMES = ["Köln", "=1+1", "-5", "@x", "'=y", "007", "1e3", "2024-03-01", "TRUE", "http://example.org", "<r>a&b</r>"]
NAMES += ["_x000D_", "_x9_", "a\x01b", 'two\n"lines", 🚆']
TEXT_COLUMNS = {"id", "arc", "from", "to", "node", "commodity", "origin", "destination", "sizes", "direction"}
TEXT_COLUMNS |= {"one_size", "figure", "size", "next_stop"}
HAS_PANDAS = all(importlib.util.find_spec(name) for name in ("pandas", "openpyxl"))


def awkward_instance():
    """A line through all the names. It has every table, and numbers of 17 digits."""
    nodes = [{"id": name, "x": -0.1 - 0.2, "y": at / 7, "hub_cost": at % 2} for at, name in enumerate(NAMES)]
    arcs = [
        {"id": head, "from": tail, "to": head, "fixed_cost": 0.1 + 0.2, "unit_cost": 1, "max_units": "unlimited"}
        for tail, head in zip(NAMES, NAMES[1:], strict=False)
    ]
    sizes = [{"id": "=van", "capacity": 1, "fixed_cost": 900}]
    arcs.append({"from": NAMES[0], "to": NAMES[1], "unit_cost": 1, "sizes": sizes, "one_size": True})
    commodities = [
        {"id": "+k", "origin": NAMES[0], "destination": NAMES[-1], "demand": 2.5, "max_hops": 20},
        {"origin": NAMES[1], "destination": NAMES[0], "unserved_cost": 1e15},
    ]
    return json.dumps(
        {"format": "ndcl-instance", "version": 2, "nodes": nodes, "arcs": arcs, "commodities": commodities}
    )


def csv_rows(file):
    with open(file, encoding="utf-8", newline="") as stream:
        return list(csv.reader(stream))


def typed_rows(file):
    """A written CSV table with its numbers as numbers, and its text without the guard against formulas."""
    header, *rows = csv_rows(file)

    def value(heading, cell):
        if heading in TEXT_COLUMNS or cell in ("", "inf"):
            return re.sub(r"^'(?='*[-=+@])", "", cell)
        return float(cell)

    return [header, *([value(*pair) for pair in zip(header, row, strict=True)] for row in rows)]


class Workbooks(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="ndcl test ")
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.instance, solution = cls.folder / "awkward.json", cls.folder / "solution.json"
        cls.instance.write_text(awkward_instance())
        for done in (
            run("solve", cls.instance, "--iterations", 20, "-o", solution),
            run("check", cls.instance, solution, "--tables", cls.folder / "design.xlsx"),
            run("check", cls.instance, solution, "--tables", cls.folder / "design"),
            run("convert", cls.instance, "-o", cls.folder / "instance.xlsx"),
            run("convert", cls.instance, "-o", cls.folder / "instance"),
        ):
            assert done.returncode == 0, done.stderr
        cls.written_at = time.time()

    SHEETS = (
        ("instance", ["nodes", "arcs", "commodities", "sizes"]),
        ("design", ["open_arcs", "routes", "open_hubs", "unserved", "summary", "units", "next_stops", "cost_shares"]),
    )

    @unittest.skipUnless(HAS_PANDAS, "needs pandas and openpyxl")
    def test_pandas_reads_exactly_the_values_and_types_of_the_tables(self):
        import pandas

        def decoded(cell):  # openpyxl leaves the escape of a control character as it is.
            return "a\x01b" if cell == "a_x0001_b" else cell

        for book, names in self.SHEETS:
            sheets = pandas.read_excel(self.folder / f"{book}.xlsx", None, header=None, dtype=object, na_filter=False)
            self.assertEqual(list(sheets), names)
            for name, sheet in sheets.items():
                rows = [list(map(decoded, row)) for row in sheet.to_numpy().tolist()]
                self.assertEqual(rows, typed_rows(self.folder / book / f"{name}.csv"), name)

    @unittest.skipUnless(HAS_PANDAS, "needs pandas and openpyxl")
    def test_the_header_is_bold_and_frozen_and_no_cell_is_a_formula_or_a_link(self):
        import openpyxl

        sheet = openpyxl.load_workbook(self.folder / "instance.xlsx")["nodes"]
        self.assertEqual((sheet.freeze_panes, sheet["A1"].font.b, sheet["A2"].font.b), ("A2", True, False))
        self.assertEqual({(cell.data_type, cell.hyperlink) for cell in sheet["A"]}, {("s", None)})
        self.assertGreater(sheet.column_dimensions["A"].width, len("http://example.org"))

    @unittest.skipUnless(shutil.which("soffice"), "needs LibreOffice")
    def test_libreoffice_reads_the_values_and_types_of_the_tables(self):
        # Commas, UTF-8, all text quoted, values rather than what is shown, and every sheet.
        as_csv = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,true,true,false,false,false,-1"
        profile = f"-env:UserInstallation={(self.folder / 'profile').as_uri()}"
        books = [self.folder / f"{book}.xlsx" for book, _ in self.SHEETS]
        command = ["soffice", profile, "--headless", "--convert-to", as_csv, "--outdir", self.folder / "out", *books]
        subprocess.run(command, capture_output=True, check=True, timeout=300)

        def shown(rows):  # LibreOffice prints 15 digits.
            return [[cell if isinstance(cell, str) else float(f"{cell:.12g}") for cell in row] for row in rows]

        for book, names in self.SHEETS:
            for name in names:
                with open(self.folder / "out" / f"{book}-{name}.csv", encoding="utf-8", newline="") as stream:
                    rows = list(csv.reader(stream, quoting=csv.QUOTE_NONNUMERIC))
                self.assertEqual(shown(rows), shown(typed_rows(self.folder / book / f"{name}.csv")), name)

    def test_an_instance_comes_back_exactly(self):
        for source, target in ((self.instance, "direct.json"), (self.folder / "instance.xlsx", "back.json")):
            done = run("convert", source, "-q", "-o", self.folder / target)
            self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertEqual((self.folder / "back.json").read_bytes(), (self.folder / "direct.json").read_bytes())

    def test_the_bytes_are_the_same_later_elsewhere_and_on_a_stream_and_no_temporary_file_is_left(self):
        (self.folder / "stream.xlsx").symlink_to("/dev/stdout")
        (self.folder / "tmp").mkdir()
        time.sleep(max(0, self.written_at + 1 - time.time()))
        done = subprocess.run(
            [NDCL, "convert", self.instance, "-q", "-o", self.folder / "stream.xlsx"],
            capture_output=True,
            check=True,
            env={**os.environ, "TZ": "XXX-9", "TMPDIR": str(self.folder / "tmp")},
        )
        self.assertEqual((done.stdout, done.stderr), ((self.folder / "instance.xlsx").read_bytes(), b""))
        self.assertEqual(list((self.folder / "tmp").iterdir()), [])


class Commands(InFolder):
    def test_a_design_that_no_sheet_can_hold_is_saved_as_csv(self):
        sizes = [{"id": letter * 9000, "capacity": 1, "fixed_cost": 1} for letter in "abcd"]
        arcs = [{"from": "A", "to": "B", "unit_cost": 0, "sizes": sizes}]
        fields = {"arcs": arcs, "commodities": [{"origin": "A", "destination": "B", "demand": 4}]}
        instance = self.write("long.json", json.dumps({"format": "ndcl-instance", "version": 2, **fields}))
        done = run("solve", instance, "--tables", self.folder / "design.xlsx")
        saved = re.search(r"design.xlsx: a cell holds 32767 characters.*; it is saved as (.*)", done.stderr)
        self.assertTrue(saved, done.stderr)
        self.addCleanup(shutil.rmtree, Path(saved[1]).parent)
        self.assertEqual((done.returncode, os.listdir(self.folder)), (2, ["long.json"]))
        self.assertIn("d" * 9000, (Path(saved[1]) / "open_arcs.csv").read_text())

    def test_generate_writes_a_workbook(self):
        self.assertEqual(run("generate", "grid", "-o", self.folder / "grid.xlsx").returncode, 0)
        self.assertEqual((self.folder / "grid.xlsx").read_bytes()[:2], b"PK")

    def test_the_mark_is_written_only_on_request_and_a_note_names_it_where_it_is_needed(self):
        instance = self.write("awkward.json", awkward_instance())
        scenarios = self.write("scenarios.csv", "scenario,change,target,value\nZürich,scale_demand,*,2\n")
        for target, file, command in (
            ("instance", "instance/commodities.csv", ["convert", instance, "-o"]),
            ("design", "design/unserved.csv", ["solve", instance, "--iterations", 20, "--tables"]),
            ("c.csv", "c.csv", ["what-if", instance, "--iterations", 20, "--scenarios", scenarios, "--csv", "-o"]),
        ):
            with self.subTest(command[0]):
                self.assertEqual(run(*command, self.folder / target).stderr.count("--bom, or as .xlsx"), 1)
                self.assertNotIn("--bom", run(*command, self.folder / target, "--quiet").stderr)
                plain = (self.folder / file).read_bytes()
                self.assertNotIn("--bom", run(*command, self.folder / target, "--bom").stderr)
                self.assertEqual((self.folder / file).read_bytes(), codecs.BOM_UTF8 + plain)
        self.assertEqual(run("convert", self.folder / "instance", "-o", self.folder / "back.json").returncode, 0)
        self.assertEqual([node["id"] for node in json.loads((self.folder / "back.json").read_text())["nodes"]], NAMES)
        self.assertNotIn("--bom", run("generate", "grid", "-o", self.folder / "grid.json").stderr)
        self.assertNotIn("--bom", run("convert", self.folder / "grid.json", "-o", self.folder / "grid").stderr)

    @unittest.skipUnless(HAS_PANDAS, "needs pandas and openpyxl")
    def test_a_comparison_is_a_sheet_with_the_values_of_its_csv(self):
        import pandas

        command = ["what-if", self.write("awkward.json", awkward_instance()), "--sweep", "scale_demand=2"]
        for name in ("c.csv", "c.xlsx"):
            self.assertEqual(run(*command, "--iterations", 20, "-o", self.folder / name).returncode, 0)
        sheet = pandas.read_excel(self.folder / "c.xlsx", "comparison")
        pandas.testing.assert_frame_equal(sheet, pandas.read_csv(self.folder / "c.csv"), check_dtype=False)

    def test_geojson_has_the_tables_rows_at_the_nodes_positions(self):
        solution, design = self.folder / "solution.json", self.folder / "design"
        run("solve", RULES, "--iterations", 5, "-o", solution, "--tables", design, "--geojson", self.folder / "a")
        self.assertEqual(run("check", RULES, solution, "--geojson", self.folder / "b").returncode, 0)
        self.assertEqual((self.folder / "a").read_text(), (self.folder / "b").read_text())
        features = json.loads((self.folder / "a").read_text(), parse_constant=self.fail)["features"]
        places = {one["properties"].get("node"): one["geometry"]["coordinates"] for one in features}
        arcs = [one for one in features if one["properties"]["kind"] == "arc"]
        hubs = [one for one in features if one["properties"].get("hub") == "open"]
        for name, found in (("open_arcs", arcs), ("open_hubs", hubs)):
            header, *rows = typed_rows(design / f"{name}.csv")
            expected = [[None if cell in ("", "inf") else cell for cell in row] for row in rows]
            self.assertEqual([[one["properties"][key] for key in header] for one in found], expected)
            self.assertGreater(len(found), 0)
        for arc in arcs:
            self.assertEqual(arc["geometry"]["coordinates"], [places[arc["properties"][end]] for end in ("from", "to")])

    def test_geojson_without_coordinates_is_refused_before_solving(self):
        instance = self.write("plain.dow", "2 1 1\n1 2 1 1 1\n1 2 1\n")
        done = run("solve", instance, "-o", self.folder / "solution.json", "--geojson", self.folder / "map.geojson")
        self.assertIn("plain.dow: GeoJSON needs coordinates", done.stderr)
        self.assertEqual((done.returncode, os.listdir(self.folder)), (2, ["plain.dow"]))

    def test_geojson_does_not_replace_the_start(self):
        start = self.write("start.json", "{}")
        self.assertIn("would destroy", run("solve", RULES, "--start", start, "--geojson", start).stderr)


if __name__ == "__main__":
    unittest.main()
