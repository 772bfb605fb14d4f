"""The rules of docs/architecture.md on what may use what."""

import graphlib
import re
import unittest
from collections import Counter

from program import ROOT

SOURCE = ROOT / "src"
OPTIMISER = ("bound", "cuts", "design", "engine", "graph", "model", "what_if")
DERIVED = r"\b(usable_\w+|scaled_(demand|capacity)|load_(scale|step)\(|cost_(step|ceiling)\(|round_up\()"


def sources(*folders):
    """With the rules' parts that belong to those folders."""
    roots = [root for folder in folders for root in (SOURCE / folder, *SOURCE.glob(f"rules/*/{folder}"))]
    return {file: file.read_text() for root in roots for file in root.rglob("*.[ch]pp")}


def included_by(folder):
    return {name for text in sources(folder).values() for name in re.findall(r'#include "(?:rules/\w+/)?(\w+)/', text)}


def folder_order():
    """The folders of src/ as the table of docs/architecture.md lists them."""
    return re.findall(r"^\| `src/(\w+)`", (ROOT / "docs" / "architecture.md").read_text(), re.M)


class Layering(unittest.TestCase):
    def test_a_folder_includes_only_those_above_it_in_the_table(self):
        order = folder_order()
        self.assertCountEqual([*order, "rules"], [folder.name for folder in SOURCE.iterdir()])
        self.assertEqual({part.name for part in SOURCE.glob("rules/*/*")} - set(order), set())
        for place, folder in enumerate(order):
            self.assertEqual(included_by(folder) - {"ndcl", *order[: place + 1]}, set(), folder)

    def test_no_folder_holds_more_than_thirty_files(self):
        sizes = Counter(file.parent for file in SOURCE.rglob("*") if file.is_file())
        self.assertEqual({folder: size for folder, size in sizes.items() if size > 30}, {})

    def test_no_python_modules_import_each_other(self):
        imports = {
            file.stem: re.findall(r"^\s*from \.(\w+) import", file.read_text(), re.M)
            for file in (ROOT / "python" / "ndcl").glob("*.py")
        }
        order = list(graphlib.TopologicalSorter(imports).static_order())
        self.assertLess(order.index("executors"), order.index("study"))

    def test_only_the_runtime_uses_tbb_and_the_library_never_prints_or_exits(self):
        files = sources(*folder_order())
        self.assertEqual([file.name for file, text in files.items() if "<tbb/" in text], ["parallel.cpp"])
        speaks = r"std::(cout|cerr|clog|puts|exit|abort)\b|\bf?printf\(|fmt::print"
        self.assertEqual([file.name for file, text in files.items() if re.search(speaks, text)], [])

    def test_the_optimiser_does_not_call_the_checker(self):
        files = sources(*OPTIMISER)
        self.assertGreater(len(files), 50)
        callers = [file.name for file, text in files.items() if re.search(r'["/]certificate/|check_certif', text)]
        self.assertEqual(callers, ["what_if.cpp"])  # It checks the certificate that a user gives, never one of its own.

    def test_only_the_solver_starts_the_optimiser(self):
        files = sources(*(folder for folder in folder_order() if folder != "engine"))
        self.assertEqual([file.name for file, text in files.items() if '"engine/run.hpp"' in text], ["solver.cpp"])

    def test_the_checker_takes_nothing_that_is_derived_for_the_optimiser(self):
        files = sources("certificate")
        self.assertEqual(included_by("certificate"), {"certificate", "model", "ndcl"})
        # Comparing a solution's own statements needs the step; proving a bound does not.
        self.assertEqual(
            [file.name for file, text in files.items() if re.search(DERIVED, text)], ["check_solution.cpp"]
        )


if __name__ == "__main__":
    unittest.main()
