"""One mission at a time, stepped by the caller."""

from typing import Any, Mapping, NamedTuple, Optional, SupportsIndex

from . import _library as library
from ._errors import InputError
from ._graph import Graph, Node, as_graph
from ._view import Problem, View

Info = dict[str, Any]


class State(NamedTuple):
    """An observation, which may be kept: these fields of a View."""

    node: Node
    remaining: tuple[Node, ...]
    open: frozenset[int]
    blocked: frozenset[int]
    posterior: dict[str, tuple[float, ...]]


class Mission:
    """A graph as an environment for learned planners, with Gymnasium's `reset` and `step`.

    An action is the number of an edge, and its reward is minus that edge's length in metres. `info`
    holds the legal actions as `moves`, `driven_m`, whether the last attempt was `blocked`, and the
    `seed` and number of the `world`. World N of a seed is the one that the referee samples under
    that number, so train on another seed than you are judged on.
    """

    def __init__(self, graph: Any) -> None:
        self._graph = as_graph(graph)
        self._handle = library.Handle(library.mission_create, library.mission_free,
                                      self._graph._handle)
        self._progress = library.mission_progress(self._handle).contents
        self._problem = Problem(self._progress.problem, self._graph, owner=self._handle)
        self._seed, self._world, self._next_world = 1, 0, 0
        self._view: Optional[View] = None

    @property
    def graph(self) -> Graph:
        return self._graph

    @property
    def finished(self) -> bool:
        """Home, with every target visited or given up. With none in reach, that is at once."""
        return bool(self._progress.finished)

    @property
    def view(self) -> View:
        """What a planner is shown, until the next step: `mission.step(planner(mission.view))`."""
        if self._view is None:
            self._view = self._new_view()
        return self._view

    def _new_view(self) -> View:
        return View(self._problem, self._progress.state, self._progress.memory)

    def _observe(self) -> tuple[State, Info]:
        if self._view:
            self._view._expire()
        self._view, view = None, self._new_view()
        return (State(view.node, view.remaining, view.open, view.blocked, view.posterior),
                {"moves": () if self.finished else view.moves, "driven_m": self._progress.driven_m,
                 "blocked": self._progress.blocked, "seed": self._seed, "world": self._world})

    def reset(self, *, seed: Optional[int] = None,
              options: Optional[Mapping[str, int]] = None) -> tuple[State, Info]:
        """Starts again and returns (observation, info): in world 0 of a seed that is given, else in
        the next world of the seed, which is 1 at first; or in `options={"world": N}`."""
        others = dict(options or {})
        world = others.pop("world", self._next_world if seed is None else 0)
        if others:
            raise InputError(f"the only option is 'world', not {next(iter(others))!r}")
        seed = self._seed if seed is None else library.checked_seed(seed)
        world = library.whole_number(world, "the world")
        library.call(library.mission_reset, self._handle, seed, world)
        self._seed, self._world, self._next_world = seed, world, world + 1
        return self._observe()

    def step(self, action: Optional[SupportsIndex]) -> tuple[State, float, bool, bool, Info]:
        """Drives or attempts an edge, and returns (observation, reward, terminated, truncated,
        info). It is truncated where the referee would fail a planner for going in circles.
        An illegal move raises PlannerError, and changes nothing."""
        edge = library.NO_EDGE if action is None else library.whole_number(action, "an edge")
        if self._view:
            self._view._store_memory()
        library.call(library.mission_step, self._handle, edge)
        state, info = self._observe()
        return (state, -self._problem.edges[edge].length_m, self.finished, self._progress.looping,
                info)
