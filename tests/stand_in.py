"""Runs the command line of scip, gurobi_cl or cplex on that solver's Python package, which ships no such program.

usage: stand_in.py PROGRAM ARGUMENTS...
SCIP's is its own shell. For the other two, this script turns the arguments into calls.
"""

import ctypes
import shlex
import sys
from pathlib import Path


def scip(arguments):
    import pyscipopt

    library = next((Path(pyscipopt.__file__).parent.parent).glob("[pP]y[sS][cC][iI][pP][oO]pt.libs/libscip*"))
    words = (ctypes.c_char_p * (len(arguments) + 1))(b"scip", *(word.encode() for word in arguments))
    return 0 if ctypes.CDLL(str(library)).SCIPrunShell(len(words), words, None) == 1 else 1


def gurobi_cl(arguments):
    import gurobipy

    settings = dict(word.split("=", 1) for word in arguments[:-1])
    model = gurobipy.read(arguments[-1])
    model.read(settings["InputFile"])
    model.optimize()
    model.write(settings["ResultFile"])


def cplex(arguments):
    import cplex

    problem = cplex.Cplex()
    for command, *files in map(shlex.split, arguments[1:]):
        if command == "read":
            (problem.MIP_starts if files[0].endswith(".mst") else problem).read(files[0])
        elif command == "optimize":
            problem.solve()
        else:
            problem.solution.write(files[0])


if __name__ == "__main__":
    sys.exit({"scip": scip, "gurobi_cl": gurobi_cl, "cplex": cplex}[sys.argv[1]](sys.argv[2:]))
