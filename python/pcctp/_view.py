"""What a planner is shown: plug-in ABI 2's problem and state, with the user's labels."""

import ctypes
import pickle
from ctypes import string_at
from functools import cached_property
from itertools import compress
from threading import get_ident
from typing import Any, Iterable, Optional, Sequence

from . import _library as library
from ._errors import Error, InputError, LimitError
from ._graph import Edge, Graph, Node

Edges = Optional[Iterable[int]]
Nodes = Optional[Iterable[Node]]

UNREAD = object()


class Problem:
    """All that stays the same from one decision to the next. A served planner has no Graph."""

    def __init__(self, address: int, graph: Optional[Graph], owner: object = None) -> None:
        self.address, self.graph, self.owner = address, graph, owner
        self.c = c = library.CProblem.from_address(address)
        self.nodes: Sequence[Node] = graph.nodes if graph else tuple(range(c.node_count))
        self.number_of = {label: number for number, label in enumerate(self.nodes)}
        self.targets = tuple(self.nodes[node] for node in c.targets[:c.target_count])
        self.causes = {cause.name.decode(): tuple(cause.weights[:cause.state_count])
                       for cause in c.causes[:c.cause_count]}
        self.edge_numbers = range(c.edge_count)
        self.distance_m, self.next_edge = c.distance_m, c.next_edge
        self._packed: tuple[object, bytes] = None, b""

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        causes = [*self.causes.items(), (None, ())]  # the last is number -1, for no cause
        return tuple(Edge(self.nodes[edge.u], self.nodes[edge.v],
                          self.graph._key(number) if self.graph else None, edge.length_m,
                          edge.p_blocked, causes[edge.cause][0],
                          tuple(edge.p_given[:len(causes[edge.cause][1])]))
                     for number, edge in enumerate(self.c.edges[:len(self.edge_numbers)]))

    @cached_property
    def edges_at(self) -> dict[Node, list[int]]:
        edges_at: dict[Node, list[int]] = {node: [] for node in self.nodes}
        for number, edge in enumerate(self.edges):
            for node in {edge.u, edge.v}:
                edges_at[node].append(number)
        return edges_at

    def node_number(self, node: Node) -> int:
        try:
            return self.number_of[node]
        except KeyError:
            raise InputError(f"there is no node {node!r}") from None

    def edge_number(self, edge: int) -> int:
        return library.whole_number(edge, "an edge", self.edge_numbers)

    def pack_edges(self, edges: Iterable[int]) -> bytes:
        if edges is not self._packed[0]:
            flags = bytearray(len(self.edge_numbers))
            for edge in edges:
                flags[self.edge_number(edge)] = True
            self._packed = edges if isinstance(edges, frozenset) else None, bytes(flags)
        return self._packed[1]

    def pack_targets(self, nodes: Iterable[Node]) -> bytes:
        wanted = set(nodes)
        for node in wanted.difference(self.targets):
            raise InputError(f"{node!r} is not a target")
        return bytes(target in wanted for target in self.targets)


class View:
    """All that the boat knows at one decision, and never the world. A planner is a function that
    takes a View and returns the number of the edge to drive or attempt from `view.node`.

    The answer must depend on nothing but the view, `memory` included. The referee drives missions
    as a tree, in which those that have gone alike so far share one call. A variable of your own
    thus sees other missions' moves, and a random draw counts for every world on its branch, so the
    cost is that of one lucky or unlucky set of draws, with no error to show it. Keep a seed in
    `memory`, and average over seeds. Caches of what the view determines are safe.

    Questions of distance are asked of the graph without the `closed` edges. By default those are
    `view.blocked`, which takes each ambiguous edge to be open; `view.not_open` leaves only the ways
    known to be passable. A safe edge cannot be closed. Answers are cached for the latest `closed`,
    which is quickest as a frozenset. `source` is the boat's node by default.

    A view raises Error once its decision is made, and in any other thread. What it gave stays good.
    """

    __slots__ = ("_problem", "_state", "_memory_address", "_memory", "_thread")

    def __init__(self, problem: Problem, state: int, memory: int) -> None:
        self._problem, self._memory_address = problem, memory
        self._state = library.CState.from_address(state)
        self._memory: Any = UNREAD
        self._thread: Optional[int] = get_ident()

    def _live(self) -> Problem:
        if self._thread != get_ident():
            raise Error("a view lasts for one decision, in one thread; keep its values instead")
        return self._problem

    def _expire(self) -> None:
        self._thread = None

    def __reduce__(self) -> Any:
        raise TypeError("a view cannot be copied or pickled; keep its values instead")

    @property
    def nodes(self) -> Sequence[Node]:
        """The labels. The protocol has none, so under `serve` they are 0, 1, 2 and so on."""
        return self._live().nodes

    @property
    def edges(self) -> Sequence[Edge]:
        """Every Edge, by its number."""
        return self._live().edges

    @property
    def start(self) -> Node:
        """Where the mission begins and ends."""
        problem = self._live()
        start: Node = problem.nodes[problem.c.start]
        return start

    @property
    def targets(self) -> tuple[Node, ...]:
        """Without the start. Numbers come lowest first, and other labels in the nodes' order."""
        return self._live().targets

    @property
    def causes(self) -> dict[str, tuple[float, ...]]:
        """The weights of each common cause's states, before anything is known."""
        return dict(self._live().causes)

    @property
    def exact_tours(self) -> bool:
        """Whether tours are the shortest, as up to 20 targets; or else from local search."""
        return bool(self._live().c.exact_tours)

    @property
    def node(self) -> Node:
        """Where the boat is."""
        node: Node = self._live().nodes[self._state.node]
        return node

    @property
    def remaining(self) -> tuple[Node, ...]:
        """The targets neither visited nor known to be cut off. With none, go to the start."""
        targets = self._live().targets
        return tuple(compress(targets, string_at(self._state.remaining, len(targets))))

    def _edge_set(self, name: str) -> frozenset[int]:
        numbers = self._live().edge_numbers
        return frozenset(compress(numbers, string_at(getattr(self._state, name), len(numbers))))

    @property
    def open(self) -> frozenset[int]:
        """The edges known to be passable: safe, crossed or inferred."""
        return self._edge_set("open")

    @property
    def blocked(self) -> frozenset[int]:
        """The edges known to be blocked."""
        return self._edge_set("blocked")

    @property
    def not_open(self) -> frozenset[int]:
        """The edges that are, or may be, blocked."""
        return self._edge_set("not_open")

    @property
    def posterior(self) -> dict[str, tuple[float, ...]]:
        """The weights of each cause's states, given what is known."""
        return {name: tuple(self._state.posterior[number][:len(weights)])
                for number, (name, weights) in enumerate(self._live().causes.items())}

    @property
    def moves(self) -> tuple[int, ...]:
        """The edges that may be taken from here."""
        problem = self._live()
        blocked = string_at(self._state.blocked, len(problem.edge_numbers))
        return tuple(edge for edge in problem.edges_at[self.node] if not blocked[edge])

    @property
    def memory(self) -> Any:
        """Yours for one mission: None at first, then any value that pickles into 256 bytes. It is
        copied where the mission branches."""
        self._live()
        if self._memory is UNREAD:
            stored = string_at(self._memory_address, library.MEMORY_BYTES)
            self._memory = pickle.loads(stored) if stored[0] else None
        return self._memory

    @memory.setter
    def memory(self, value: Any) -> None:
        self._live()
        self._memory = value

    def _store_memory(self) -> None:
        if self._memory is UNREAD:
            return
        stored = pickle.dumps(self._memory)
        if len(stored) > library.MEMORY_BYTES:
            raise LimitError(f"view.memory pickles into {len(stored)} bytes; "
                             f"the limit is {library.MEMORY_BYTES}")
        ctypes.memmove(self._memory_address, stored, len(stored))

    def p_blocked(self, edge: int) -> float:
        """The chance that an edge is blocked, given what is known."""
        problem = self._live()
        chance: float = problem.c.p_blocked(problem.address, problem.edge_number(edge))
        return chance

    def _question(self, source: Node, closed: Edges) -> tuple[int, object, int]:
        """The first three arguments of a helper."""
        problem = self._live()
        return (problem.address,
                self._state.blocked if closed is None else problem.pack_edges(closed),
                self._state.node if source is None else problem.node_number(source))

    def distance_m(self, to: Node, *, source: Node = None, closed: Edges = None) -> float:
        """The length of a shortest path, which is infinite if there is none."""
        problem = self._problem
        length_m: float = problem.distance_m(*self._question(source, closed),
                                             problem.node_number(to))
        return length_m

    def next_edge(self, to: Node, *, source: Node = None, closed: Edges = None) -> Optional[int]:
        """The first edge of that path, or None."""
        problem = self._problem
        edge: int = problem.next_edge(*self._question(source, closed), problem.node_number(to))
        return None if edge == library.NO_EDGE else edge

    def reachable(self, *, closed: Edges = None) -> tuple[Node, ...]:
        """The targets that can be reached from the start."""
        problem = self._problem
        flags = ctypes.create_string_buffer(len(problem.targets))
        address, packed, _ = self._question(None, closed)
        problem.c.reachable(address, packed, flags)
        return tuple(compress(problem.targets, flags.raw))

    def _tour_question(self, targets: Nodes, source: Node, closed: Edges) -> tuple[object, ...]:
        return (*self._question(source, closed),
                self._state.remaining if targets is None else self._problem.pack_targets(targets))

    def tour_m(self, targets: Nodes = None, *, source: Node = None, closed: Edges = None) -> float:
        """The length of a walk through the targets, by default those remaining, to the start."""
        question = self._tour_question(targets, source, closed)
        length_m: float = self._problem.c.tour_m(*question)
        return length_m

    def tour_goal(self, targets: Nodes = None, *, source: Node = None,
                  closed: Edges = None) -> Node:
        """The node to make for on that walk, as `tsp` would."""
        question = self._tour_question(targets, source, closed)
        goal: Node = self._problem.nodes[self._problem.c.tour_goal(*question)]
        return goal
