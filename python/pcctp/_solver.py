"""The solver and its policies."""

import os
from typing import Any, Mapping, Optional, Union

from . import _library as library
from ._graph import Graph, as_graph
from ._guard import Guard


def make_solver(settings: Mapping[str, float], guard: Guard) -> library.Handle:
    solver = library.Handle(library.solver_create, library.solver_free)
    for name, value in settings.items():
        if not hasattr(value, "__float__"):
            raise TypeError(f"{name} must be a number, not {value!r}")
        library.call(library.solver_set, solver, library.c_string(name), float(value))
    library.solver_set_stop(solver, guard.stop, None)
    return solver


class Navigator:
    """Follows a policy through one mission. Policy.navigator makes one.

        while navigator.edge is not None:
            navigator.move(blocked=not drive(policy.graph.edges[navigator.edge]))
    """

    def __init__(self, policy: "Policy") -> None:
        self._handle = library.Handle(library.navigator_create, library.navigator_free,
                                      policy.graph._handle, policy._handle)

    @property
    def edge(self) -> Optional[int]:
        """The edge to drive or attempt next, or None once the mission is over."""
        edge: int = library.navigator_edge(self._handle)
        return None if edge == library.NO_EDGE else edge

    def move(self, blocked: bool = False) -> None:
        """Says how that edge turned out. A blocked one leaves the boat where it was."""
        library.call(library.navigator_move, self._handle, bool(blocked))


class Policy:
    """A plan for every world, as `solve` returns it.

    expected_cost_m    exact, or an estimate from sampled worlds if the next is above 0
    standard_error_m
    lower_bound_m      what no policy can beat
    gap                the cost over the bound, less 1
    optimal            whether it is proven to be the best
    graph              the Graph that was solved
    """

    def __init__(self, graph: Graph, handle: library.Handle) -> None:
        self._graph, self._handle = graph, handle
        self.expected_cost_m: float = library.policy_expected_cost_m(handle)
        self.standard_error_m: float = library.policy_standard_error_m(handle)
        self.lower_bound_m: float = library.policy_lower_bound_m(handle)
        self.gap: float = library.policy_gap(handle)
        self.optimal = bool(library.policy_is_optimal(handle))

    @property
    def graph(self) -> Graph:
        return self._graph

    def navigator(self) -> Navigator:
        """Begins a mission, to be told the outcome of each move."""
        return Navigator(self)

    def write(self, path: Union[str, "os.PathLike[str]"]) -> None:
        """Writes the policy's JSON file, replacing `path`. To drive a boat, the executor needs the
        graph to have positions."""
        library.call(library.policy_write, self._graph._with_paths(), self._handle,
                     library.c_string(path))

    def __repr__(self) -> str:
        error = self.standard_error_m
        sampled = f" (sampled, standard error {error:.2g} m)" if error else ""
        proof = "optimal" if self.optimal else f"the optimum is at least {self.lower_bound_m:.1f} m"
        return f"<Policy: {self.expected_cost_m:.1f} m{sampled}, {proof}>"


def solve(graph: Any, **settings: float) -> Policy:
    """Searches a Graph, or what one is made from, for the policy of least expected distance.

    At a limit it returns its best policy so far, with a lower bound. The settings are
    `time_limit_s` (60), `memory_limit_mib` (3072) and `work_limit`, in millions of steps of about a
    nanosecond. With that and `time_limit_s=0`, every machine gets the same policy.

    Other threads run meanwhile, and Ctrl-C stops the search.
    """
    parsed = as_graph(graph)
    with Guard() as guard:
        return Policy(parsed, library.Handle(library.solver_solve, library.policy_free,
                                             make_solver(settings, guard), parsed._handle))
