"""Workbooks as other programs write them, and ones that unpack beyond the limits."""

import csv
import datetime
import os
import shutil
import subprocess
import unittest
import zipfile
from importlib.util import find_spec
from pathlib import Path

import raw_workbooks
from program import NDCL, ROOT, InFolder, run, run_json

needs_writers = unittest.skipUnless(
    find_spec("openpyxl") and find_spec("xlsxwriter"), "openpyxl or XlsxWriter is absent"
)
HEADER = ["from", "to", "fixed_cost", "unit_cost"]
DEMAND = [["origin", "destination", "demand"], ["A", "B", 3]]
SCENARIOS = [["scenario", "change", "target", "value"], ["busy", "scale_demand", "*", 2]]


def value(text):
    try:
        return float(text) if text[0].isdigit() else text
    except (ValueError, IndexError):
        return text or None


def sheets_of(example):
    tables = sorted((ROOT / "instances" / example).glob("*.csv"))
    rows = {file.stem: csv.reader(file.read_text(encoding="utf-8-sig").splitlines()) for file in tables}
    return {name: [list(map(value, row)) for row in table] for name, table in rows.items()}


class Workbooks(InFolder):
    def by_openpyxl(self, name, sheets, amend=lambda book: None):
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        amend(book)
        book.save(self.folder / name)
        return self.folder / name

    def by_xlsxwriter(self, name, sheets, amend=lambda book: None, **options):
        import xlsxwriter

        with xlsxwriter.Workbook(self.folder / name, options) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
            amend(book)
        return self.folder / name

    def content(self, *instance):
        done = run("convert", *instance, "-o", self.folder / "content.json")
        self.assertEqual(done.returncode, 0, done.stderr)
        return (self.folder / "content.json").read_text(encoding="utf-8")

    def refusal(self, *arguments):
        done = run(*arguments)
        self.assertEqual(done.returncode, 2, done.stderr)
        return done.stderr

    def formatted(self):
        """A workbook whose cells have formats, and the arguments for the CSV that stands for it."""
        ends = [(2134, "Köln"), (datetime.date(2027, 3, 1), datetime.time(8, 30)), (True, 'a "b",\nc')]

        def amend(book):
            book["Arcs"]["A2"].number_format = "00000"
            book["Arcs"]["C2"].number_format = '#,##0.00 "days"'
            book["Arcs"]["D2"].number_format = "0%"

        sheets = {
            "Arcs": [HEADER, *([*pair, 1234.5678, 0.1] for pair in ends)],
            "OD": [DEMAND[0], ["02134", "Köln", 1]],
        }
        rows = ("02134,Köln", "2027-03-01,08:30:00", 'TRUE,"a ""b"",\nc"')
        arcs = self.write("a.csv", ",".join(HEADER) + "".join(f"\n{row},1234.5678,0.1" for row in rows))
        commodities = self.write("k.csv", "origin,destination\n02134,Köln\n")
        return self.by_openpyxl("formatted.xlsx", sheets, amend), (arcs, "--commodities", commodities)

    @needs_writers
    def test_openpyxl_and_xlsxwriter_give_the_instance_of_the_same_tables(self):
        for example in ("fibre", "freight-rules"):
            sheets, expected = sheets_of(example), self.content(ROOT / "instances" / example)
            unnamed = {f"Tabelle{number}": rows for number, rows in enumerate(sheets.values())}
            for book in (
                self.by_openpyxl("openpyxl.xlsx", sheets),
                self.by_xlsxwriter("shared.xlsx", unnamed),
                self.by_xlsxwriter("inline.xlsm", sheets, constant_memory=True),
            ):
                with self.subTest(example=example, book=book.name):
                    self.assertEqual(self.content(book), expected)
        book, tables = self.formatted()
        self.assertEqual(self.content(book), self.content(*tables))

    @needs_writers
    @unittest.skipUnless(shutil.which("soffice"), "LibreOffice is not installed")
    def test_libreoffice_gives_the_same_and_stores_the_values_of_formulas(self):
        formatted, tables = self.formatted()
        books = [
            formatted,
            self.by_openpyxl("fibre.xlsx", sheets_of("fibre")),
            self.by_openpyxl("formulas.xlsx", {"Arcs": [HEADER, ['="A"', "B", "=D2*10", 2]], "Demand": DEMAND}),
            self.by_openpyxl("zero.xlsx", {"Arcs": [HEADER, ["A", "B", "=D2-2", 2]], "Demand": DEMAND}),
        ]
        profile = f"-env:UserInstallation={(self.folder / 'profile').as_uri()}"
        saved = self.folder / "saved"
        command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", saved, *books]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        self.assertEqual(self.content(saved / "fibre.xlsx"), self.content(ROOT / "instances" / "fibre"))
        self.assertEqual(self.content(saved / "formatted.xlsx"), self.content(*tables))
        self.assertEqual(run_json("solve", saved / "formulas.xlsx")[1]["cost"], 26)
        self.assertEqual(run_json("solve", saved / "zero.xlsx")[1]["cost"], 6)

    @needs_writers
    def test_a_formula_without_a_value_is_refused_only_where_it_is_used(self):
        for writer in (self.by_openpyxl, self.by_xlsxwriter):
            with self.subTest(writer.__name__):
                used = {"Arcs": [[*HEADER, "capacity"], ["A", "B", 20, 2, "=D2*10"]], "Demand": DEMAND}
                self.assertRegex(
                    self.refusal("solve", writer("used.xlsx", used)),
                    r"used.xlsx\[Arcs\]:2: .*=D2\*10' has no stored value",
                )
                unused = {"Arcs": [[*HEADER, "sum"], ["A", "B", 20, 2, "=C2+D2"]], "Demand": DEMAND, "Sums": [["=1"]]}
                self.assertEqual(run_json("solve", writer("unused.xlsx", unused))[1]["cost"], 26)

    @needs_writers
    def test_stored_values_count_and_a_chart_is_skipped(self):
        def amend(book):
            book.get_worksheet_by_name("Arcs").write_formula("C2", "=D2*10", None, 20)
            book.get_worksheet_by_name("Arcs").write_formula("A2", '="A"', None, "A")
            book.get_worksheet_by_name("Arcs").set_row(1, options={"hidden": True})
            chart = book.add_chart({"type": "bar"})
            chart.add_series({"values": "=Arcs!$C$2:$D$2"})
            book.add_chartsheet("Links").set_chart(chart)

        book = self.by_xlsxwriter("plan.xlsx", {"Arcs": [HEADER, [None, "B", None, 2]], "Demand": DEMAND}, amend)
        self.assertEqual(run_json("solve", book)[1]["cost"], 26)
        self.assertRegex(run("solve", book).stderr, r"(?s)skipped sheets: 'Links'.*\[Arcs\]:2: hidden rows")

    @needs_writers
    def test_what_if_takes_the_workbooks_own_scenarios_and_never_writes_over_them(self):
        sheets = {"Arcs": [HEADER, ["A", "B", 20, 2]], "Demand": DEMAND}
        bare = self.by_openpyxl("bare.xlsx", sheets)
        plan = self.by_openpyxl("plan.xlsx", {**sheets, "Cases #2": SCENARIOS})
        for arguments in ([plan], [bare, "--scenarios", plan], [bare, "--scenarios", f"{plan}#cases #2"]):
            done = run("what-if", *arguments, "--csv", "--quiet")
            self.assertRegex(done.stdout, r"(?m)^busy,.*\b32\b")
            self.assertEqual(done.stderr, "")
        self.assertNotIn("busy", run("what-if", plan, "--outages").stdout)
        self.assertIn("needs --scenarios", self.refusal("what-if", bare))
        self.assertIn("destroy", run("what-if", bare, "--scenarios", f"{plan}#Cases #2", "-o", plan).stderr)

    def test_a_workbook_beyond_the_limits_is_refused_in_little_memory(self):
        is_sanitized = b"__asan_init" in Path(NDCL).read_bytes()
        for bomb, words in raw_workbooks.bombs(self.folder).items():
            with self.subTest(bomb.stem), (self.folder / "errors").open("w+") as errors:
                child = subprocess.Popen([NDCL, "solve", bomb], stderr=errors)
                _, status, usage = os.wait4(child.pid, 0)
                child.returncode = os.waitstatus_to_exitcode(status)
                errors.seek(0)
                self.assertIn(words, errors.read().replace(bomb.name, ""))
                self.assertEqual(child.returncode, 2)
                if not is_sanitized:
                    self.assertLess(usage.ru_maxrss, 200_000)

    def test_a_changed_byte_is_found_by_the_checksum(self):
        self.write("arcs.csv", ",".join(HEADER) + "\nA,B,777,1\n")
        self.write("commodities.csv", "origin,destination\nA,B\n")
        stored = self.folder / "stored.xlsx"
        packed = raw_workbooks.from_tables(self.folder, self.folder / "packed.xlsx")
        with zipfile.ZipFile(packed) as source, zipfile.ZipFile(stored, "w") as target:
            for name in source.namelist():
                target.writestr(name, source.read(name))
        self.assertEqual(run_json("solve", stored)[1]["cost"], 778)
        stored.write_bytes(stored.read_bytes().replace(b">777<", b">776<"))
        self.assertIn("damaged", self.refusal("solve", stored))


if __name__ == "__main__":
    unittest.main()
