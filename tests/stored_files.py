"""What the tests of the releases' files share."""

import csv
import json
import pickle
import shutil
import subprocess
import unittest
from importlib.util import find_spec

from program import ROOT, InFolder, run

RELEASES = ROOT / "tests" / "releases"
needs_python = unittest.skipUnless(find_spec("ndcl"), "the Python package is not built")


def table(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


class Stored(InFolder):
    """A subclass names its folder of files in `files`."""

    @property
    def instance(self):
        return self.files / "instance.json"

    def stored(self, name):
        return json.loads((self.files / name).read_text(encoding="utf-8"))

    def load(self, name):
        return pickle.loads((self.files / f"{name}.pickle").read_bytes())

    def assert_holds(self, new, old, where=""):
        """All that the old value holds is in the new one, but for round-off."""
        if isinstance(old, dict):
            for key, value in old.items():
                self.assert_holds(new[key], value, f"{where}/{key}")
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old), where)
            for index, value in enumerate(old):
                self.assert_holds(new[index], value, f"{where}/{index}")
        elif isinstance(old, float):
            self.assertAlmostEqual(new, old, 10, where)
        else:
            self.assertEqual(new, old, where)

    def assert_prints(self, name, *command):
        done = subprocess.run([*command, self.files, self.folder], capture_output=True, text=True, check=False)
        self.assertEqual((done.stdout, done.stderr), ((self.files.parent / f"{name}.out").read_text(), ""))

    def assert_resumes(self, *study):
        output = self.folder / "interrupted.json"
        shutil.copytree(self.files / "interrupted.json.progress", self.folder / "interrupted.json.progress")
        done = run("what-if", *study, "--iterations", 3000, "-o", output)
        self.assertIn("Resuming: 2 of 4 scenarios are finished", done.stderr)
        self.assertNotIn("warning", done.stderr)
        old, new = self.stored("interrupted.json"), json.loads(output.read_text())
        self.assertEqual(([entry["name"] for entry in new["scenarios"][2:]], new["pending"]), (old["pending"], []))
        for before, after in zip([old["base"], *old["scenarios"]], [new["base"], *new["scenarios"]], strict=False):
            self.assert_holds(after, {key: before[key] for key in ("cost", "seconds", "moves", "routes")})
        self.assertEqual(list(self.folder.iterdir()), [output])
