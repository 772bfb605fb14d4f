"""SNDlib's native files, against the independent reader and check in ../shared. Skipped where that folder is absent."""

import importlib
import json
import sys
import unittest
from pathlib import Path

from program import ROOT, InFolder, run, run_json

SHARED = ROOT.parent / "shared"
DATA = SHARED / "data" / "sndlib"
COUNTED = ("--iterations", 5, "--time-limit", "inf", "--threads", 1, "--quiet")


def networks() -> list[Path]:
    return sorted(file for file in DATA.iterdir() if file.name[0].islower())


class Sndlib(InFolder):
    def setUp(self) -> None:
        super().setUp()
        self.network = importlib.import_module("network")
        self.public_instances = importlib.import_module("public_instances")

    def as_json(self, file: Path, letters: str) -> Path:
        self.network.write(self.public_instances.sndlib(file, letters), self.folder / "independent.json")
        return self.folder / "independent.json"

    def converted(self, *arguments: object) -> tuple[object, object]:
        done = run("convert", *arguments, "-o", self.folder / "converted.json")
        self.assertEqual(done.returncode, 0, done.stderr)
        instance = json.loads((self.folder / "converted.json").read_text())
        return instance["arcs"], instance["commodities"]

    def test_every_network_is_read_as_the_independent_reader_reads_it(self) -> None:
        self.assertGreaterEqual(len(networks()), 17)
        models = {"UUM": (), "DBMY": ("--model", DATA / "D-B-M-Y-S-A-N-N.txt"), "DDE": ("--model", "D-D-E-N-S-A-N-N")}
        for file in networks():
            for letters, option in models.items():
                with self.subTest(file=file.name, model=letters):
                    self.assertEqual(self.converted(file, *option), self.converted(self.as_json(file, letters)))

    def test_every_design_passes_the_independent_check(self) -> None:
        for file in networks():
            with self.subTest(file.name):
                code, solution = run_json("solve", file, *COUNTED)
                self.assertEqual(code, 0)
                instance = self.network.read(self.as_json(file, "UUM"))
                self.assertAlmostEqual(self.network.verified_cost(instance, solution) / solution["cost"], 1)

    def test_what_differs_from_sndlib_is_said(self) -> None:
        target = ("-o", self.folder / "x.json", "--quiet")
        self.assertIn("35,572,004.97", run("convert", DATA / "ta2.txt.gz", *target).stderr)
        self.assertEqual(run("convert", DATA / "atlanta.txt", *target).stderr, "")
        self.assertIn("larger", run("convert", DATA / "atlanta.txt", "--model", "D-B-M-N-S-A-N-N", *target).stderr)
        done = run("convert", DATA / "polska.txt", "--model", DATA / "U-U-M-N-C-A-N-N.txt", *target)
        self.assertEqual(done.returncode, 2)
        self.assertIn("N.txt:8: ROUTING_MODEL is 'CONTINUOUS'", done.stderr)


if __name__ == "__main__":
    if not DATA.is_dir():
        print("skipped: ../shared is absent")
        sys.exit(77)
    sys.path.append(str(SHARED / "tools"))
    unittest.main()
