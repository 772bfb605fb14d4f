"""The pages that teach show what the program really prints and writes.

In a `console` block, a line that starts with `$ ` is a command, and the lines up to the next are its output, where
`...` stands for any lines. A table under "Sheet `NAME` of `FILE`:" is that sheet, whole. The three jobs end by the
clock, so there the numbers may differ, and the tests judge the files.
"""

import json
import os
import re
import shutil
import subprocess
import unittest
from importlib.util import find_spec

from program import NDCL, ROOT, InFolder
from solvers import ENVIRONMENT
from stored_files import table

SHOWN = re.compile(
    r"^```console\n(?P<commands>.*?)^```$"
    r"|^Sheet `(?P<sheet>\w+)` of `(?P<book>[\w.]+)`:\n\n(?P<table>(?:\|[^\n]*\n)+)",
    re.MULTILINE | re.DOTALL,
)
# Seconds, and the size of a model whose cuts depend on the run.
VARYING = re.compile(r"(?<=after )[\d.]+(?= s$)|\b[\d,]+(?= (?:variables|rows|nonzeros|linking|knapsack|cuts)\b)")
NUMBER = re.compile(r"\d+(?:,\d{3}(?!\d))*(?:\.\d+)?")


def steady(text):
    return "".join(VARYING.sub("#", line.rstrip()) + "\n" for line in text.splitlines())


def matches(shown, printed):
    parts = (r"(?:.*\n)*" if line == "...\n" else re.escape(line) for line in steady(shown).splitlines(keepends=True))
    return re.fullmatch("".join(parts), steady(printed)) is not None


def numbers(text):
    return {float(number.replace(",", "")) for number in NUMBER.findall(text)}


class Manual(InFolder):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "instances", self.folder / "instances")
        programs = self.folder / "bin"
        programs.mkdir()
        (programs / "ndcl").symlink_to(os.path.abspath(NDCL))
        self.environment = ENVIRONMENT | {"PATH": f"{programs}{os.pathsep}{ENVIRONMENT['PATH']}"}

    def check_command(self, command, shown, mask):
        if command.startswith("highs ") and not shutil.which("highs", path=self.environment["PATH"]):
            self.skipTest("highs is not installed; the page holds up to its command")
        options = {"cwd": self.folder, "env": self.environment, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        done = subprocess.run(command, shell=True, check=False, text=True, timeout=300, **options)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}")
        complaint = f"{command}\nThe page has:\n{shown}It printed:\n{done.stdout}"
        self.assertTrue(matches(mask(shown), mask(done.stdout)), complaint)
        self.printed.append(done.stdout)

    def check_sheet(self, book, sheet, shown):
        if not find_spec("openpyxl"):
            self.skipTest("openpyxl is absent")
        import openpyxl

        header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in shown.splitlines())
        written = openpyxl.load_workbook(self.folder / book)[sheet].values
        self.assertEqual([header, *rows], [list(map(str, row)) for row in written])

    def follow(self, name, section="", mask=str):
        page = (ROOT / "docs" / name).read_text(encoding="utf-8")
        if section:
            page = page.split(f"\n## {section}")[1].split("\n## ")[0]
        self.printed = []
        blocks = list(SHOWN.finditer(page))
        commands = [re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block["commands"] or "", re.M) for block in blocks]
        self.assertGreater(len(blocks), 0)
        self.assertEqual(sum(map(len, commands)), page.count("\n$ "), "a command is outside a console block")
        self.assertEqual(sum(bool(block["sheet"]) for block in blocks), page.count("\nSheet "), "a sheet has no table")

        # In the prose, every number as large as a cost must be one that the checked parts show.
        quoted = {number for number in numbers(SHOWN.sub("", page)) if number >= 100}
        self.assertEqual(quoted - numbers("\n".join(block[0] for block in blocks)), set())

        for block, steps in zip(blocks, commands, strict=True):
            if block["sheet"]:
                with self.subTest(sheet=block["sheet"]):
                    self.check_sheet(block["book"], block["sheet"], block["table"])
            for command, shown in steps:
                self.check_command(command, shown, mask)

    def test_the_tutorial(self):
        self.follow("tutorial.md")

    def test_the_modelling_examples(self):
        self.follow("modelling.md")

    def do_job(self, section):
        self.follow("jobs.md", section, lambda text: NUMBER.sub("#", text))

    def test_a_carrier_beats_todays_plan_with_tables_that_can_be_run(self):
        self.do_job("A carrier")
        costs = (re.match(r"valid design: cost (\S+)", text) for text in self.printed)
        today, planned = (float(found[1].replace(",", "")) for found in costs if found)
        self.assertLess(planned, today)
        self.assertEqual({row["share"] for row in table(self.folder / "plan/next_stops.csv")}, {"1"})
        self.assertAlmostEqual(
            sum(float(row["cost"]) for row in table(self.folder / "plan/cost_shares.csv")), planned, 2
        )
        self.assertIn('"before":"today.csv"', (self.folder / "carrier.html").read_text(encoding="utf-8"))

    def test_a_wind_farm_gets_its_bill_of_cables(self):
        self.do_job("A wind farm")
        features = json.loads((self.folder / "cables.geojson").read_text(encoding="utf-8"))["features"]
        cables = [feature["properties"] for feature in features if feature["properties"]["kind"] == "arc"]
        self.assertEqual(len(cables), 30)
        for row in table(self.folder / "farm/units.csv"):
            laid = sum(cable["length"] * cable[f"units_{row['size']}"] for cable in cables)
            self.assertAlmostEqual(float(row["unit_length"]), laid)

    def test_a_protected_backbone_survives_every_cut(self):
        self.do_job("A protected backbone")
        _, *cuts = table(self.folder / "cuts.csv")
        self.assertGreater(len(cuts), 29)
        self.assertEqual({cut["lost_demand"] for cut in cuts}, {"0"})


class Links(unittest.TestCase):
    def test_every_link_leads_to_a_file_and_its_heading(self):
        def anchors(page):
            headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
            return {"", *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)}

        for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
            for name, anchor in re.findall(r"\]\((?!http)([^)# ]*)#?([^) ]*)\)", page.read_text(encoding="utf-8")):
                target = page.parent / name if name else page
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    self.assertTrue(target.exists() and (not anchor or anchor in anchors(target)))


class Comparison(unittest.TestCase):
    def test_seconds_and_model_sizes_may_differ(self):
        self.assertTrue(matches("55 rows\n...\nafter 0.01 s\n", "1,054 rows\ncuts\ncuts\nafter 2.50 s\n"))

    def test_a_wrong_cost_and_an_unmarked_omission_are_seen(self):
        for printed in ("cost 1,863\ngap 0\n", "cost 1,862.5\ngap 0\n", "warning\ncost 1,862\ngap 0\n", "cost 1,862\n"):
            with self.subTest(printed):
                self.assertFalse(matches("cost 1,862\n...\ngap 0\n", printed))


if __name__ == "__main__":
    unittest.main(verbosity=2)
