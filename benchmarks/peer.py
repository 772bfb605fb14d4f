"""Run one MIP solver on an MPS file and print a JSON line for each design or bound it finds.

usage: peer.py highs|highs-lp|scip|cp-sat MODEL.mps SECONDS THREADS [START, for highs]
The clock starts once the model is loaded. Each solver is imported on its own, because their
wheels bundle libraries that clash.
"""

from __future__ import annotations

import json
import sys
import time
from typing import Any


class Trace:
    """Prints each event at once, so that a solver killed for overrunning keeps its results."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.add(None, None)

    def add(self, cost: float | None, bound: float | None) -> None:
        cost, bound = (v if v is not None and abs(v) < 1e19 else None for v in (cost, bound))
        print(json.dumps({"seconds": time.monotonic() - self.start, "cost": cost, "bound": bound}), flush=True)


def load_highs(model: str, seconds: float, threads: int) -> Any:
    import highspy

    solver = highspy.Highs()
    options = {"log_to_console": False, "time_limit": seconds, "threads": threads, "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.readModel(model)
    return solver


def run_highs_lp(model: str, seconds: float, threads: int) -> None:
    solver = load_highs(model, seconds, threads)
    solver.setOptionValue("solve_relaxation", True)
    trace = Trace()
    solver.run()
    trace.add(None, solver.getObjectiveValue() if solver.getModelStatus().name == "kOptimal" else None)


def run_highs(model: str, seconds: float, threads: int, start: str | None = None) -> None:
    solver = load_highs(model, seconds, threads)
    if start is not None and solver.readSolution(start, 0).name != "kOk":
        sys.exit(f"HiGHS cannot read {start}")
    trace = Trace()

    def report(event: Any) -> None:
        trace.add(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)

    solver.cbMipImprovingSolution.subscribe(report)
    solver.cbMipLogging.subscribe(report)
    solver.run()
    info = solver.getInfo()
    trace.add(info.objective_function_value if info.primal_solution_status == 2 else None, info.mip_dual_bound)


def run_scip(model: str, seconds: float, _threads: int) -> None:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(model)
    solver.setParam("limits/time", seconds)
    trace = Trace()

    def report(*_: Any) -> None:
        cost = solver.getSolObjVal(solver.getBestSol()) if solver.getNSols() else None
        trace.add(cost, solver.getDualbound())

    events = pyscipopt.SCIP_EVENTTYPE
    solver.attachEventHandlerCallback(report, [events.BESTSOLFOUND, events.DUALBOUNDIMPROVED])
    solver.optimize()
    report()


def run_cp_sat(model: str, seconds: float, threads: int) -> None:
    from ortools.linear_solver.python import model_builder

    problem = model_builder.Model()
    problem.import_from_mps_file(model)
    solver = model_builder.Solver("sat")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters(f"num_workers:{threads}")
    solver.enable_output(True)  # Its log is the trace: this interface has no working callback.
    trace = Trace()
    if solver.solve(problem) in (model_builder.SolveStatus.OPTIMAL, model_builder.SolveStatus.FEASIBLE):
        trace.add(solver.objective_value, solver.best_objective_bound)


if __name__ == "__main__":
    if len(sys.argv) not in (5, 6):
        sys.exit(__doc__)
    runners: dict[str, Any] = {"highs": run_highs, "highs-lp": run_highs_lp, "scip": run_scip, "cp-sat": run_cp_sat}
    runners[sys.argv[1]](sys.argv[2], float(sys.argv[3]), int(sys.argv[4]), *sys.argv[5:])
