"""Runs the ndcl program that the NDCL environment variable names."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NDCL = os.environ.get("NDCL", str(ROOT / "build" / "ndcl"))


def run(*arguments):
    return subprocess.run([NDCL, *map(str, arguments)], capture_output=True, text=True, check=False, timeout=300)


def run_json(*arguments):
    done = run(*arguments, "--json")
    return done.returncode, json.loads(done.stdout)


class InFolder(unittest.TestCase):
    """A test with a temporary folder, whose name has a space."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="ndcl test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name


class Solving(InFolder):
    """Judges the runs of `solve --json`."""

    def assert_costs(self, cost, done, *warned):
        """It warns of these, or of nothing."""
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertAlmostEqual(json.loads(done.stdout)["cost"], cost, 2)
        for text in warned:
            self.assertIn(text, done.stderr)
        self.assertEqual(bool(done.stderr), bool(warned), done.stderr)

    def assert_refused(self, done, *causes):
        self.assertEqual(done.returncode, 2, done.stdout)
        for text in causes:
            self.assertIn(text, done.stderr)
