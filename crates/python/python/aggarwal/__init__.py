"""Minimum-cost flows: exact, with a proof for every answer, and never in exponential time.

>>> import aggarwal
>>> plan = aggarwal.solve([0, 0], [1, 1], costs=[3, 5], supplies=[10, -10], capacities=6)
>>> plan.cost, plan.flows
(38, array([6, 4]))

`solve`, `max_flow`, `assign`, `transport` and `transport_points` take arrays. A `Network` has named
nodes, and can be edited and solved again. `solve_many` uses several threads or machines.
`aggarwal.compat` has drop-ins for OR-Tools, SciPy and POT, and networkx takes
``backend="aggarwal"``.
"""

from ._arrays import solve
from ._failures import Infeasible, Stopped, Unbounded, Unsolved
from ._files import ReadOptions
from ._many import solve_many
from ._matrices import Shipments, assign, transport
from ._max_flow import MaxFlow, max_flow
from ._native import VERSION as _VERSION
from ._native import ProofError
from ._network import Network
from ._plans import Plan, Sensitivity
from ._points import transport_points
from ._settings import Progress, Settings

__version__ = _VERSION
__all__ = [
    "Infeasible",
    "MaxFlow",
    "Network",
    "Plan",
    "Progress",
    "ProofError",
    "ReadOptions",
    "Sensitivity",
    "Settings",
    "Shipments",
    "Stopped",
    "Unbounded",
    "Unsolved",
    "assign",
    "max_flow",
    "solve",
    "solve_many",
    "transport",
    "transport_points",
]

# Tracebacks and pickles name the public place of each class, not its file.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
