"""The certificate checker and the optimiser stay apart, so that a mistake in one cannot certify itself."""

import re
import unittest

from program import ROOT

OPTIMISER = ("bound", "cuts", "design", "engine", "graph", "model", "what_if")
DERIVED = r"\b(usable_\w+|scaled_(demand|capacity)|load_(scale|step)\(|cost_(step|ceiling)\(|round_up\()"


def sources(*folders):
    return {file: file.read_text() for folder in folders for file in (ROOT / "src" / folder).glob("*.[ch]pp")}


class Layering(unittest.TestCase):
    def test_the_optimiser_does_not_call_the_checker(self):
        files = sources(*OPTIMISER)
        self.assertGreater(len(files), 50)
        self.assertEqual([file for file, text in files.items() if re.search(r'"certificate/|check_certif', text)], [])

    def test_the_checker_takes_nothing_that_is_derived_for_the_optimiser(self):
        files = sources("certificate")
        included = {name for text in files.values() for name in re.findall(r'#include "(\w+)/', text)}
        self.assertEqual(included, {"certificate", "model", "ndcl"})
        # Comparing a solution's own statements needs the step; proving a bound does not.
        self.assertEqual(
            [file.name for file, text in files.items() if re.search(DERIVED, text)], ["check_solution.cpp"]
        )


if __name__ == "__main__":
    unittest.main()
