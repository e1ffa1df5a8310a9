"""Boat routes over uncertain lakes: the solver, and a referee for planners of your own.

    policy = pcctp.solve(graph)                     # the least expected distance
    outcomes = pcctp.evaluate(graph, ["tsp", mine]) # `mine` takes a View and returns an edge
    print(pcctp.Suite("paper-size").leaderboard([mine]))

All the planning is done by the C library. Nothing here needs another package, except to hand you
that package's objects.
"""

from ._errors import Error, FileError, InputError, LimitError, PlannerError
from ._graph import Edge, Graph
from ._library import version as _version
from ._mission import Mission, State
from ._referee import Outcome, evaluate, serve
from ._run import Run
from ._solver import Navigator, Policy, solve
from ._suite import Leaderboard, Row, Suite
from ._view import View

__version__ = _version()

__all__ = [
    "solve", "evaluate", "serve",
    "Graph", "Edge", "Policy", "Navigator", "View", "Outcome", "Mission", "State",
    "Suite", "Leaderboard", "Row", "Run",
    "Error", "InputError", "FileError", "LimitError", "PlannerError",
]

for _name in __all__:
    globals()[_name].__module__ = __name__  # so that tracebacks, help and pickles use these names
