"""Every tuning constant has its sentence, and the benchmarks can set it without recompiling."""

import json
import re
import subprocess
import sys
import unittest
from pathlib import Path

from program import NDCL, ROOT

TUNE = Path(NDCL).with_name("ndcl_tune")
FIELD = r"^  (?:double|int) (\w+) = "


def tune(*arguments):
    return subprocess.run([TUNE, *arguments], capture_output=True, text=True)


class Tuning(unittest.TestCase):
    instance = ROOT / "instances" / "freight"
    headers = "".join(
        file.read_text()
        for files in ("*/parameters.hpp", "rules/*/*/*_parameters.hpp", "design/heuristics/*")
        for file in (ROOT / "src").glob(files)
    )

    def test_each_field_has_a_sentence_and_a_name(self):
        fields = re.findall(FIELD, self.headers, re.M)
        self.assertEqual(re.findall(r"^  /// .*\.\n" + FIELD[1:], self.headers, re.M), fields)
        names = [line.partition("=")[0] for line in tune("list").stdout.split()]
        self.assertIn("design.moves.kinds.swap.weight", names)
        self.assertCountEqual([name.split(".")[-1] for name in names if ".kinds." not in name], fields)

    def test_a_setting_reaches_the_engine(self):
        def moves(*settings):
            return json.loads(tune("solve", self.instance, "iterations=40", *settings).stdout)["moves"]

        self.assertGreater(moves("schedule.moves_per_iteration=300"), 2 * moves())

    def test_a_wrong_setting_is_refused(self):
        for setting in ("search.no_such=1", "search.elite_size=1.5", "heuristics.dive.cost_noise"):
            result = tune("solve", self.instance, setting)
            self.assertEqual(result.returncode, 2)
            self.assertIn(setting, result.stderr)

    def test_the_ablation_shows_what_a_setting_costs(self):
        command = [sys.executable, "-B", ROOT / "benchmarks" / "ablate.py", TUNE, self.instance, "--seeds", "2"]
        settings = [
            "--try",
            "heuristics.dive.cost_noise=0.11",
            "bound.step.base_step=1e-6",
            "--common",
            "iterations=40",
        ]
        same, worse = subprocess.check_output([*command, *settings], text=True).splitlines()[-2:]
        self.assertEqual(float(same.split("|")[3].split()[0]), 0)
        self.assertGreater(float(worse.split("|")[3].split()[0]), 0.1)


if __name__ == "__main__":
    unittest.main()
