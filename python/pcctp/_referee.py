"""Planners before the referee: in this process, or served to a run."""

import contextlib
import ctypes
import os
import re
import sys
import traceback
from dataclasses import dataclass, field, fields
from typing import Any, Callable, Iterable, Mapping, Optional, SupportsIndex, Union

from . import _library as library
from ._errors import PlannerError
from ._graph import Graph, as_graph
from ._guard import Guard
from ._solver import make_solver
from ._view import Problem, View

Function = Callable[[View], Optional[SupportsIndex]]
Planner = Union[str, "os.PathLike[str]", Function]
Planners = Union[Planner, Iterable[Planner], Mapping[str, Planner]]
NamedPlanner = tuple[Optional[str], Planner]

ENDING = re.compile(r"(?<=@)(?:independent|forecast|\w+=[^@]+)(?=@|$)")


@dataclass(frozen=True)
class Outcome:
    """One planner on one graph. A standard error is 0 where its number is exact."""

    expected_cost_m: float
    standard_error_m: float
    expected_regret_m: float  # over the cost of the privileged planner, who knows the world
    regret_standard_error_m: float
    lower_bound_m: float  # the best that this evaluation proved of any policy; or 0
    missed_targets: float  # reachable ones, on average; 0 unless it planned on a forecast
    sampled: bool  # the cost is an estimate from sampled worlds
    optimal: bool  # it proved its own policy the best
    heuristic_tours: bool  # the privileged tours are not proven shortest: regret may read low
    seconds: float = field(compare=False)
    # By each other planner, the standard error of the difference between the two.
    paired_errors_m: Mapping[str, float] = field(repr=False, compare=False)


class Callbacks:
    """A function, as the library calls a plug-in."""

    def __init__(self, function: Function, guard: Guard) -> None:
        self.graph: Optional[Graph] = None
        self._function, self._guard = function, guard
        self._problem: Optional[Problem] = None
        self.plugin = library.CPlugin(library.PLUGIN_ABI, library.Decide(self._decide),
                                      end=library.End(self._end))

    def _ask(self, problem: int, state: int, memory: int) -> int:
        if self._problem is None:
            self._problem = Problem(problem, self.graph)
        view = View(self._problem, state, memory)
        self._guard.in_planner = True
        try:
            edge = self._function(view)
        finally:
            self._guard.in_planner = False
            view._expire()
        view._store_memory()
        if edge is None:
            return library.NO_EDGE
        return library.whole_number(edge, "a planner's answer, the number of an edge,")

    def _decide(self, problem: int, state: int, memory: int) -> int:
        reason = "stopped"
        try:
            if self._guard.caught is None:
                return self._ask(problem, state, memory)
        except BaseException as exception:
            reason = traceback.format_exception_only(type(exception), exception)[-1].strip()
            self._on_exception(exception)
        give_up = library.CProblem.from_address(problem).give_up
        return int(give_up(problem, reason.encode(errors="replace")))

    def _on_exception(self, exception: BaseException) -> None:
        self._guard.keep(exception)

    def _end(self, _: int) -> None:
        self._problem = None


def named(planners: Planners) -> list[NamedPlanner]:
    if isinstance(planners, Mapping):
        return [(str(name), planner) for name, planner in planners.items()]
    if isinstance(planners, (str, os.PathLike)) or callable(planners):
        return [(None, planners)]
    return [(None, planner) for planner in planners]


def labelled(name: str, spec: str) -> str:
    """The entry NAME=SPEC. There only the spec's endings count, so it is given the name's; and a
    label cannot hold "=" or " -", so the library gets a likeness of the name."""
    endings = [ending for ending in ENDING.findall(name) if ending not in spec.split("@")[1:]]
    label = name.replace("=", ":").replace(" -", " \N{MINUS SIGN}")
    return "@".join([f"{label}={spec}", *endings])


class Referee:
    """Planners that are opened once for any number of graphs. Close it to end their programs."""

    def __init__(self, planners: list[NamedPlanner], seed: int,
                 settings: Mapping[str, float]) -> None:
        self._guard = Guard()
        self._callbacks: list[Callbacks] = []
        self._names = [name for name, _ in planners]
        entries = (library.CPlanner * len(planners))(*(self._entry(*it) for it in planners))
        self._handle = library.Handle(library.referee_create, library.referee_free,
                                      make_solver(settings, self._guard), entries, len(planners),
                                      library.checked_seed(seed))

    def _entry(self, name: Optional[str], planner: Planner) -> library.CPlanner:
        if isinstance(planner, (str, os.PathLike)):
            spec = os.fspath(planner)
            return library.CPlanner(library.c_string(spec if name is None else labelled(name, spec)))
        if not callable(planner):
            raise TypeError(f"a planner must be a name or a function, not {planner!r}")
        if name is None:
            name = getattr(planner, "__name__", type(planner).__name__)
        self._callbacks.append(Callbacks(planner, self._guard))
        return library.CPlanner(library.c_string(name), ctypes.pointer(self._callbacks[-1].plugin))

    def close(self) -> None:
        self._handle.close()

    def evaluate(self, graph: Graph) -> dict[str, Outcome]:
        for callbacks in self._callbacks:
            callbacks.graph = graph
        with self._guard:
            library.call(library.referee_evaluate, self._handle, graph._handle)
        found = [library.referee_outcome(self._handle, i).contents for i in range(len(self._names))]
        names = [name or os.fsdecode(outcome.name) for name, outcome in zip(self._names, found)]
        outcomes = {}
        for i, (name, outcome) in enumerate(zip(names, found)):
            if outcome.failure:
                raise PlannerError(f"{name} failed: {outcome.failure.decode()}")
            paired = {other: library.referee_paired_error_m(self._handle, i, j)
                      for j, other in enumerate(names) if j != i}
            outcomes[name] = Outcome(paired_errors_m=paired, **{
                it.name: getattr(outcome, it.name) for it in fields(Outcome)[:-1]})
        return outcomes


def evaluate(graph: Any, planners: Planners, *, seed: int = 1,
             **settings: float) -> dict[str, Outcome]:
    """Drives each planner through every world of a graph, or through the same sample where they are
    too many, and returns the outcomes by name.

    `planners` is one planner, a list of them, or a dict that names them. Each is a function, as
    View describes; or text, as for `pcctp solve --planners`: "pcctp", "tsp", "greedy", "cr", "hop",
    "rollout", "aostar", a plug-in such as "mine.so", or a program's command. A name or a text that
    ends in "@independent" or "@forecast" gives that planner those chances.

    The settings are those of `solve`, whose limits also size the referee's effort, so lower them
    for a slow function on a wide graph; `worlds`, the most to sample; and `timeout_s`, for one
    answer of a program.

    A planner that breaks the rules raises PlannerError, and a function's own exception comes back
    as it was. Other threads run meanwhile, and Ctrl-C stops it.
    """
    parsed = as_graph(graph)
    with contextlib.closing(Referee(named(planners), seed, settings)) as referee:
        return referee.evaluate(parsed)


class ServedCallbacks(Callbacks):
    def _on_exception(self, exception: BaseException) -> None:
        # Printed now, since the run ends this process as soon as it hears of the failure.
        traceback.print_exception(type(exception), exception, exception.__traceback__)
        self._guard.keep(SystemExit(1))


def serve(planner: Function) -> None:
    """Makes this script a planner for `pcctp run`, `evaluate` and `solve`, alone or under MPI.

    It answers the protocol on the standard streams until the input ends. What is printed from here
    on goes to standard error. An exception is printed there too, and fails the instance.
    """
    if not callable(planner):
        raise TypeError(f"only a function can be served, not {planner!r}")
    if os.isatty(0):
        print(f"Waiting for the planner protocol. Try: pcctp solve GRAPH --planners {sys.argv[0]}",
              file=sys.stderr)
    with Guard() as guard, contextlib.redirect_stdout(sys.stderr):
        callbacks = ServedCallbacks(planner, guard)
        library.call(library.serve, callbacks.plugin, None)
