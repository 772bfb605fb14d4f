"""The ways in which a release is made to write its files, into the current folder."""

import pickle
import signal
import subprocess
from pathlib import Path

COUNTED = ("--time-limit", "inf", "--quiet", "--iterations")


def write_pickled(objects):
    for name, value in objects.items():
        Path(f"{name}.pickle").write_bytes(pickle.dumps(value, protocol=4))


class Program:
    def __init__(self, path):
        self.path = path

    def run(self, *arguments, to=None):
        done = subprocess.run([self.path, *map(str, arguments)], stdout=subprocess.PIPE, check=False)
        assert done.returncode in (0, 3), arguments
        if to:
            Path(to).write_bytes(done.stdout)

    def solve(self, name, instance, *options):
        files = ("-o", f"{name}.solution.json", "--certificate", f"{name}.certificate.json")
        self.run("solve", instance, *files, *options)

    def interrupt(self, *study):
        """Stops a study of four scenarios after the second."""
        command = [self.path, *study, "--threads", "1", "-o", "interrupted.json"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            next(line for line in process.stderr if "2 of 4" in line)
            process.send_signal(signal.SIGINT)
            process.communicate()
