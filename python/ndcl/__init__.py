"""Fixed-charge network design: a checked design and a proven gap."""

try:
    from . import _core
except ImportError as error:
    if "shared object" not in str(error):
        raise
    raise ImportError(
        f"ndcl needs a system library: {error}. On Debian or Ubuntu:\n"
        "  sudo apt-get install libtbb-dev libfmt-dev liblemon-dev libutf8proc-dev libzip-dev"
        " libxlsxwriter-dev coinor-libclp-dev libexpat1 zlib1g"
    ) from error

from .comparison import Comparison, LostLoad, MovedLoad, Outcome
from .errors import Error, InputError, InputWarning, InternalError, Interrupted, OutputError
from .groups import Group
from .hand_over import Model, export
from .instance import Instance, read
from .jobs import Progress
from .links import Size
from .names import VariableNames
from .result import Activity, BuiltSize, OpenArc, OpenHub, Overload, Result, Route, Unserved, read_solution
from .rows import Arc, Commodity, Node
from .scenario import Change, Scenario, read_scenarios, sweep
from .solving import Verdict, bound, check, solve
from .study import WhatIf, report, what_if

__version__: str = _core.version
__all__ = [
    "Activity", "Group", "LostLoad", "MovedLoad",
    "Arc", "BuiltSize", "Change", "Commodity", "Comparison", "Error", "InputError", "InputWarning", "Instance",
    "InternalError", "Interrupted", "Model", "Node", "OpenArc", "OpenHub", "Outcome", "OutputError", "Overload",
    "Progress", "Result", "Route", "Scenario", "Size", "Unserved", "VariableNames", "Verdict", "WhatIf", "bound",
    "check", "export", "read", "read_scenarios", "read_solution", "report", "solve", "sweep", "what_if",
]  # fmt: skip
