"""Output files: nothing is lost, and nothing stale passes for new."""

import gzip
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from program import NDCL, ROOT, InFolder, run, run_json

COVER = ROOT / "instances" / "cover.dow"
NOBODY, OTHER = 65534, 65533
as_root = unittest.skipUnless(os.geteuid() == 0, "only root can act as other users")


class Outputs(InFolder):
    def call(self, *arguments, program=NDCL, **options):
        options = {"stdout": subprocess.PIPE, "env": {**os.environ, "TMPDIR": str(self.folder)}, **options}
        command = [program, *map(str, arguments), "--quiet"]
        return subprocess.run(command, stderr=subprocess.PIPE, text=True, timeout=300, **options)

    def saved(self, done):
        self.assertEqual(done.returncode, 2, done.stderr)
        return [Path(name) for name in re.findall(r"cannot be written: .*; it is saved as (.*)", done.stderr)]

    def test_standard_output_is_added_to_and_never_replaced(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", self.folder / "link"):
            for mode in ("a", "w"):
                with self.subTest(name=name, mode=mode), open(self.folder / "log", mode) as log:
                    log.truncate(0)
                    print("earlier", file=log, flush=True)
                    self.assertEqual(
                        self.call("solve", COVER, "-o", name, "--certificate", name, stdout=log).stderr, ""
                    )
                    text = (self.folder / "log").read_text()
                    self.assertRegex(text, r"(?s)^earlier\n{.*ndcl-solution.*}\nstatus .*\n{.*ndcl-certificate.*}\n$")

    def test_a_study_on_standard_output_keeps_no_progress_beside_it(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        self.write("link.progress", "a file, which a progress folder could not replace")
        with open(self.write("log", "earlier\n"), "a") as log:
            done = self.call("what-if", COVER, "--sweep", "L=3", "-o", self.folder / "link", stdout=log)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex((self.folder / "log").read_text(), r'^earlier\n{\s*"format": "ndcl-what-if"')

    def test_a_descriptor_that_cannot_be_written_is_refused_before_the_run(self):
        with open(self.write("input", "precious")) as source:
            done = self.call("solve", COVER, "-o", "/dev/stdin", stdin=source)
        self.assertEqual((done.returncode, done.stdout, (self.folder / "input").read_text()), (2, "", "precious"))

    @as_root
    def test_another_users_file_in_a_sticky_folder_is_written(self):
        self.folder.chmod(0o1777)
        program, instance = (shutil.copy(file, self.folder) for file in (NDCL, COVER))
        output = self.write("shared.json", "x" * 100_000)
        os.chown(output, OTHER, OTHER)
        output.chmod(0o666)
        done = self.call("solve", instance, "-o", output, program=program, user=NOBODY, group=NOBODY, extra_groups=[])
        self.assertEqual((done.returncode, done.stderr, json.loads(output.read_text())["cost"]), (0, "", 2))
        self.assertEqual((output.stat().st_uid, list(self.folder.glob(".ndcl*"))), (OTHER, []))

    @as_root
    def test_a_replaced_file_keeps_its_owner_and_mode(self):
        output = self.write("solution.json", "old")
        os.chown(output, OTHER, NOBODY)
        output.chmod(0o2650)
        self.call("solve", COVER, "-o", output)
        after = output.stat()
        self.assertEqual((after.st_uid, after.st_gid, after.st_mode & 0o7777), (OTHER, NOBODY, 0o2650))
        self.assertEqual(json.loads(output.read_text())["cost"], 2)

    def test_a_result_that_cannot_be_written_is_saved_and_holds_up_no_other(self):
        proof = self.folder / "proof.json"
        done = self.call("solve", COVER, "-o", "/dev/full", "--certificate", proof)
        (solution,) = self.saved(done)
        self.assertEqual((solution.parent.parent, "optimal" in done.stdout), (self.folder, True))
        self.assertEqual(run("check", COVER, solution, "--certificate", proof).returncode, 0)
        with open("/dev/full", "w") as full:
            (printed,) = self.saved(self.call("solve", COVER, "--json", stdout=full))
        self.assertEqual(json.loads(printed.read_text())["cost"], 2)
        (self.folder / "model.lp").symlink_to("/dev/full")
        done = self.call("export", COVER, "-o", self.folder / "model.lp", "--json")
        self.assertEqual([Path(json.loads(done.stdout)["model"])], self.saved(done))

    def test_outputs_whose_folder_goes_during_the_run_are_saved(self):
        gone, instance = self.folder / "gone", self.folder / "pipe.dow"
        gone.mkdir()
        os.mkfifo(instance)
        command = [
            NDCL,
            "solve",
            instance,
            "--time-limit",
            "200",
            "-o",
            gone / "a.json.gz",
            "--tables",
            gone / "tables",
        ]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, env={**os.environ, "TMPDIR": str(self.folder)}, **pipes) as process:
            with open(instance, "w") as pipe:  # It opens once the outputs have been tried.
                gone.rmdir()
                pipe.write(COVER.read_text())
            texts = process.communicate()
        solution, tables = self.saved(subprocess.CompletedProcess(command, process.returncode, *texts))
        self.assertEqual(json.loads(gzip.decompress(solution.read_bytes()))["cost"], 2)
        self.assertTrue((tables / "routes.csv").exists())

    def test_a_study_outlives_its_progress_files_and_the_old_file_a_failed_write(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        output = self.write("result.json", "precious")
        done = self.call("what-if", COVER, "--sweep", "L=3", "-o", output, "--json", preexec_fn=limit_files)
        self.assertEqual((done.returncode, json.loads(done.stdout)["pending"]), (2, []))
        self.assertIn("the run goes on", done.stderr)
        self.assertEqual((output.read_text(), list(self.folder.glob("ndcl-saved*"))), ("precious", []))

    def test_a_name_in_gz_is_gzipped(self):
        def text(name):
            return gzip.decompress((self.folder / name).read_bytes()).decode()

        instance, solution, proof = (self.folder / name for name in ("a.graphml.gz", "s.json.gz", "c.json.GZ"))
        run("convert", COVER, "-o", instance)
        run("solve", instance, "-o", solution, "--certificate", proof, "--report", self.folder / "r.html.gz")
        self.assertEqual(run("check", instance, solution, "--certificate", proof).returncode, 0)
        run("what-if", COVER, "--sweep", "L=3", "-o", self.folder / "w.csv.gz")
        run("generate", "grid", "--nodes", 10_000, "-o", self.folder / "g.dow.gz")
        run("generate", "grid", "--nodes", 10_000, "-o", self.folder / "g.dow")
        self.assertEqual(text("g.dow.gz"), (self.folder / "g.dow").read_text())
        report = run_json("export", COVER, "-o", self.folder / "m.lp.gz", "--start-for", "cbc")[1]
        self.assertEqual(Path(report["start_file"]).name, "m.start.sol")
        starts = {"a.graphml": "<?xml", "s.json": "{", "r.html": "<!", "w.csv": "scenario,", "m.lp": "Minimize"}
        for name, start in starts.items():
            self.assertTrue(text(f"{name}.gz").startswith(start), name)
        self.assertIn("ndcl-certificate", text("c.json.GZ"))

    def test_a_run_without_a_design_names_the_files_of_an_earlier_one(self):
        tables, start = self.folder / "tables", self.folder / "m.start.sol"
        export = ("export", COVER, "-o", self.folder / "m.lp", "--start-for", "highs")
        for command, left in ((("solve", COVER, "--tables", tables), tables / "routes.csv"), (export, start)):
            self.assertNotIn("earlier run", self.call(*command, "--capacity", 0.5).stderr)
            self.call(*command)
            done = self.call(*command, "--capacity", 0.5)
            self.assertEqual(done.returncode, 3)
            self.assertRegex(done.stderr, f"left from an earlier run: .*{re.escape(str(left))}")


if __name__ == "__main__":
    unittest.main(verbosity=2)
