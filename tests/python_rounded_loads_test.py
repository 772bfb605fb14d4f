"""The warning about rounded loads, in the Python package."""

import unittest

from program import InFolder

import ndcl


class RoundedLoads(InFolder):
    def test_records_and_files_warn_and_are_solved_as_stated(self):
        with self.assertWarnsRegex(ndcl.InputWarning, "rounded to 14 decimals"):
            instance = ndcl.Instance([("A", "B", 10, 1)], [("A", "B", 7 / 365), ("A", "B", 1200)])
        self.assertAlmostEqual(ndcl.solve(instance).cost, 1210 + 7 / 365, places=11)
        for name in ("net.json", "net.graphml", "tables"):
            instance.write(self.folder / name)
            with self.assertWarnsRegex(ndcl.InputWarning, "rounded to 14 decimals"):
                self.assertEqual(ndcl.read(self.folder / name), instance)


if __name__ == "__main__":
    unittest.main()
