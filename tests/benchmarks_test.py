"""The benchmarks, run from a copy of their folder that has nothing beside it. No peer solver is needed."""

import gzip
import json
import os
import shutil
import subprocess
import sys
import unittest

from program import NDCL, ROOT, InFolder

SHARED = ROOT.parent / "shared"
needs_shared = unittest.skipUnless(SHARED.is_dir(), "../shared is absent")
# ndcl proves it optimal at once, at a cost of 120.
EASY = "match-20"
# Counts its runs, and lets `change` alter each solution `s` and the exit code.
WRAPPER = """#!{python}
import json, pathlib, subprocess, sys
code = subprocess.run([{ndcl!r}, *sys.argv[1:]]).returncode
with open({log!r}, "a") as log:
    log.write("run\\n")
file = pathlib.Path(sys.argv[sys.argv.index("-o") + 1])
s = json.loads(file.read_text())
{change}
file.write_text(json.dumps(s))
sys.exit(code)
"""


def rows(output, first_cell):
    table = [[cell.strip() for cell in line.split("|")[1:-1]] for line in output.splitlines() if line.startswith("|")]
    return [row[1:] for row in table if row[0] == first_cell]


class InClone(InFolder):
    def setUp(self):
        super().setUp()
        self.benchmarks = shutil.copytree(ROOT / "benchmarks", self.folder / "clone" / "benchmarks")
        self.cache = self.folder / "clone" / "build" / "benchmark-instances"
        self.log = self.write("log", "")

    def call(self, *words):
        line = [str(word) for word in words]
        return subprocess.run(line, capture_output=True, text=True, check=False, timeout=300, cwd=self.folder)

    def score(self, *words, ndcl=NDCL):
        return self.call(self.benchmarks / "run", "score", "--ndcl", ndcl, "--threads", 1, *words)

    def wrapper(self, change=""):
        file = self.write("ndcl", WRAPPER.format(python=sys.executable, ndcl=NDCL, log=str(self.log), change=change))
        file.chmod(0o755)
        return file

    def runs(self):
        return len(self.log.read_text().splitlines())

    def assert_error(self, done, message):
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertRegex(done.stderr, message)
        self.assertNotIn("Traceback", done.stderr)


class Scoring(InClone):
    def test_a_clone_scores_the_generated_instances_of_a_set_and_names_the_missing_files(self):
        done = self.score("small", "--time-limit", 2)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertEqual(rows(done.stdout, EASY)[0][:6], ["2 s", "optimal", "120", "+0.00%", "120", "0.00%"])
        self.assertRegex(rows(done.stdout, "`small`")[0][5], "[1-4] of 4")
        self.assertRegex(done.stderr, r"skipping 54 of 58 .* r01\.1\.dow, .*docs/benchmark-sets\.md")

    def test_the_summary_follows_from_the_records(self):
        self.score(EASY, "--seeds", 2)
        (record,) = self.folder.rglob("*seed2*.json")
        run = json.loads(record.read_text()) | {"status": "feasible", "cost": 150, "megabytes": 9000}
        record.write_text(json.dumps(run))
        (summary,) = rows(self.score(EASY, "--seeds", 2).stdout, "`small`")
        self.assertEqual(summary[1:], ["+12.50%", "+12.50%", "10.00%", "10.00%", "0.5 of 1", "0.5 of 1", "", "9,000"])

    def test_each_false_result_is_a_fault(self):
        for change, fault in (
            ("s['open_arcs'].pop()", "closed or overloaded"),
            ("s['routes'].pop()", "is routed 0 times"),
            ("s['routes'][0]['arcs'].pop()", "ends at node"),
            ("s['routes'][0]['arcs'][0] = 'x'", "there is no arc x"),
            ("s['open_arcs'][0]['units'] = 2", "cannot have 2"),
            ("s['cost'] -= 1", "is not the true cost"),
            ("s['lower_bound'] += 1", "exceeds the cost of its own design"),
            ("s['lower_bound'] -= 1", "called optimal without a matching bound"),
            ("s.update(status='unknown', cost=None, lower_bound=121); code = 4", "exceeds the cost of a known design"),
            ("s.update(status='infeasible', cost=None); code = 3", "called infeasible"),
            ("s.update(status='unknown', cost=None); code = 4", "no design"),
            ("code = 70", "exit code 70"),
        ):
            with self.subTest(change):
                done = self.score(EASY, ndcl=self.wrapper(change))
                self.assertEqual(done.returncode, 1, done.stderr)
                self.assertRegex(done.stdout, f"Faults: 1\n- {EASY}, 10 s, seed 1: .*{fault}")

    def test_vehicles_that_do_not_return_or_are_too_heavy_are_faults(self):
        rigids = "[z.update(size='rigid', units=2 * z['units']) for a in s['open_arcs'] for z in a['sizes']]"
        for instance, change, fault in (
            ("linehaul-7:fleet", "s['open_arcs'][0]['sizes'][0]['units'] += 1", "does not balance"),
            ("linehaul-7:weight", rigids, "closed or overloaded"),
        ):
            with self.subTest(instance):
                self.assertEqual(self.score(instance, "--time-limit", 0.3).returncode, 0)
                self.assertIn(fault, self.score(instance, "--time-limit", 0.3, ndcl=self.wrapper(change)).stdout)

    def test_a_record_serves_only_the_same_program_and_settings(self):
        for change, words, runs in (
            ("", (), 1),
            ("", (), 1),
            ("", ("--seeds", 2), 2),
            ("", ("--time-limit", 9), 3),
            ("", ("--threads", 2), 4),
            ("# Another program at the same path.", (), 5),
            ("", (), 5),
        ):
            self.assertEqual(self.score(EASY, *words, ndcl=self.wrapper(change)).returncode, 0)
            self.assertEqual(self.runs(), runs, (change, words))

    def test_a_damaged_instance_in_the_cache_is_made_again(self):
        self.score(EASY)
        file = self.cache / f"{EASY}.dow"
        whole = file.read_bytes()
        file.write_bytes(whole[:100])
        self.score(EASY)
        self.assertEqual(file.read_bytes(), whole)

    def test_a_file_is_scored_without_a_reference_and_again_once_it_changes(self):
        for fixed_cost in (5, 7):
            file = self.write("own.dow", f"title\n2 1 1\n1 2 0 1 {fixed_cost}\n1 2 1\n")
            self.assertEqual(rows(self.score(file).stdout, "own")[0][2:4], [str(fixed_cost), ""])


class Downloads(InClone):
    def test_a_missing_download_is_named(self):
        self.assert_error(self.score("steiner"), r"need --data FOLDER, with Track1/instance011\.gr, .*benchmark-sets")
        self.assert_error(self.score("location-orlib-1", "--data", "."), r"lacks Lib_3/p25\. docs/benchmark-sets")
        self.assert_error(self.score("c33", "--data", "nowhere"), "nowhere is not a folder")
        self.assert_error(self.score("stainer"), "stainer is no set, instance or file. The sets are small, ")

    def test_a_broken_download_is_named(self):
        for instance, name, content, message in (
            ("c33", "c33.dow", b"<html>Not found</html>", "in another format"),
            ("c35", "c35.dow", b"title\n2 1 1\n1 2 0 1 5\n1 2 1\n", "holds another instance"),
            ("c36:split", "c36.dow", b"title\n2 1 1\n1 2 0 1 5\n1 2 1.5\n", "in another format"),
            ("pdh:UUE", "pdh.txt.gz", gzip.compress(b"NODES (\n")[:-9], "cannot be read"),
        ):
            with self.subTest(name):
                (self.folder / name).write_bytes(content)
                self.assert_error(
                    self.score(instance, "--data", "."), f"no download holds {instance}: .*{name} .*{message}"
                )

    @needs_shared
    def test_files_are_found_as_they_are_published(self):
        published = {
            "steiner-1-011": ("steiner/steiner-1-011.gr.gz", "pace/Track1/instance011.gr"),
            "location-delmaire-7": ("location/location-delmaire-7.txt.gz", "SSCFLP/formatted/Lib_1/p7"),
            "pdh:UUE": ("sndlib/pdh.txt", "sndlib-networks-native/pdh.txt"),
            "c33": ("canad/c33.dow", "C/c33.dow.gz"),
            "c35:split": ("canad/c35.dow", "C/c35.dow"),
        }
        for source, target in published.values():
            content = (SHARED / "data" / source).read_bytes()
            content = gzip.decompress(content) if source.endswith(".gz") else content
            file = self.folder / "data" / target
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(gzip.compress(content) if target.endswith(".gz") else content)
        self.write("data/c33.dow", "a namesake")
        done = self.score(*published, "--data", "data", "--time-limit", 0.3)
        self.assertEqual([len(rows(done.stdout, name)) for name in published], [1] * 5, done.stdout + done.stderr)

    @needs_shared
    def test_generated_instances_are_those_of_the_reference_folder(self):
        """One of each generator. The digests in reference.csv hold the others to the same."""
        names = ["geo-25-40-L4", "uni-20-80-L4", EASY, "dear-100-60-L30", "sink-80-L8", "freight-15-120", "rules-8-30"]
        self.score(*names, "--time-limit", 0.01)
        code = f"import score; print(*map(score.instance_path, {names}), sep='\\n')"
        environment = os.environ | {"PYTHONPATH": str(SHARED / "tools"), "TMPDIR": str(self.folder)}
        files = subprocess.check_output([sys.executable, "-B", "-c", code], env=environment, text=True).splitlines()
        for name, theirs in zip(names, files, strict=True):
            (ours,) = self.cache.glob(f"{name}.*")
            self.assertEqual(ours.read_bytes(), (self.folder / theirs).read_bytes(), name)


class Comparing(InClone):
    def compare(self, *words):
        settings = ("--ndcl", self.wrapper(), "--threads", 1, "--seconds", 10, "--recorded", "--peer-records", ".")
        return self.call(sys.executable, "-B", self.benchmarks / "compare.py", EASY, *settings, *words)

    def record(self, peer, formulation, *events):
        lines = (json.dumps(dict(zip(("seconds", "cost", "bound"), event, strict=True))) + "\n" for event in events)
        self.write(f"{EASY}.{peer}.{formulation}.120s.jsonl", "".join(lines))

    def test_a_peer_counts_with_its_better_formulation_and_missing_records_are_marked(self):
        self.record("highs", "weak", (1, 140, 90), (100, 130, 100))
        self.record("highs", "strong", (2, 150, 110))
        self.record("scip", "weak")
        self.score(EASY, ndcl=self.wrapper())
        done = self.compare()
        others = ["none (weak only)", "not run"]
        self.assertEqual(rows(done.stdout, EASY), [["120", "130", *others, "120", "110", *others]], done.stderr)
        self.assertEqual((done.returncode, self.runs()), (0, 1))
        self.assertEqual(rows(self.compare("--read-at", 50).stdout, EASY)[0][1], "140")

    def test_wins_shows_only_what_a_peer_does_better(self):
        for cost, listed, counts in ((119.9999999, [], ["0", "0"]), (119, ["**119** (weak only)"], ["1", "0"])):
            self.record("highs", "weak", (1, cost, 100))
            done = self.compare("--wins", "--peers", "highs")
            self.assertEqual([row[1] for row in rows(done.stdout, EASY)], listed)
            self.assertEqual((rows(done.stdout, "`small`"), done.returncode), ([["1", "1", *counts]], len(listed)))


if __name__ == "__main__":
    unittest.main(verbosity=2)
