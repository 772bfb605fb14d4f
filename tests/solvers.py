"""Runs the commands that `ndcl export` prints, with the solvers' programs or their Python packages."""

import os
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from program import ROOT

ENVIRONMENT = dict(os.environ)
if highsbox := find_spec("highsbox"):
    for variable, folder in (("PATH", "bin"), ("LD_LIBRARY_PATH", "lib")):
        packaged = str(Path(highsbox.origin).parent / "highs_dist" / folder)
        ENVIRONMENT[variable] = os.pathsep.join(filter(None, (os.environ.get(variable), packaged)))

PACKAGES = {"scip": "pyscipopt", "gurobi": "gurobipy", "cplex": "cplex"}


def runner(test, solver):
    """A function from a command to the solver's log. It skips the test if the solver is not installed."""
    prefix = ""
    if not shutil.which("gurobi_cl" if solver == "gurobi" else solver, path=ENVIRONMENT["PATH"]):
        if solver not in PACKAGES or not find_spec(PACKAGES[solver]):
            test.skipTest(f"{solver} is not installed")
        prefix = shlex.join((sys.executable, str(ROOT / "tests" / "stand_in.py"))) + " "
    options = {"shell": True, "capture_output": True, "text": True, "cwd": test.folder, "env": ENVIRONMENT}
    return lambda command: subprocess.run(prefix + command, check=True, **options).stdout
