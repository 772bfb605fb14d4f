"""Runs the ndcl program that the NDCL environment variable names."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NDCL = os.environ.get("NDCL", str(ROOT / "build" / "ndcl"))


def run(*arguments):
    return subprocess.run([NDCL, *map(str, arguments)], capture_output=True, text=True, check=False, timeout=300)


def run_json(*arguments):
    done = run(*arguments, "--json")
    return done.returncode, json.loads(done.stdout)
