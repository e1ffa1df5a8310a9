"""Graphs. Whatever form one comes in, it reaches the library's own reader as node-link JSON."""

import ctypes
import json
import numbers
import os
import re
from functools import cached_property
from typing import Any, Hashable, Mapping, NamedTuple, Optional, Sequence, Union

from . import _library as library
from ._errors import Error, InputError, optional

Node = Hashable
Document = dict[str, Any]

MOST_ID_BYTES = 200
NUMBERS: Any = int, numbers.Real  # the first is only quicker to test for
GRAPH_FIELDS = ("pcctp_graph", "simulated", "epsg", "causes", "forecast")
EDGE_FIELDS = frozenset(["weight", "p", "kind", "cause", "p_given", "forecast"])


class Edge(NamedTuple):
    """An undirected edge. Everywhere else an edge is its number: its place in `edges`."""

    u: Node
    v: Node
    key: Hashable  # its key, if it came from a MultiGraph; else None
    length_m: float
    p_blocked: float  # before anything is known; 0 is safe, and 1 no edge at all
    cause: Optional[str]
    p_given: tuple[float, ...]  # its chance of being blocked in each state of the cause


def _plain(value: Any) -> Any:
    """For JSON, which knows nothing of NumPy's numbers and arrays."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return float(value) if isinstance(value, numbers.Real) else repr(value)


def _dump(value: object) -> str:
    return json.dumps(value, default=_plain, skipkeys=True)


def _id_of(label: Any) -> Union[int, float, str]:
    if isinstance(label, str):
        return str(label)
    if isinstance(label, NUMBERS) and abs(label) < 2**53:
        number = float(label)
        return int(number) if number.is_integer() else number
    return _dump(label) if isinstance(label, tuple) else repr(label)


def _ids_of(labels: Sequence[Node]) -> Sequence[object]:
    """The labels themselves where a file can hold them, so that messages and policies show them."""
    ids = [_id_of(label) for label in labels]
    fit = all(it.isprintable() and len(it.encode()) <= MOST_ID_BYTES
              for it in ids if isinstance(it, str))
    return ids if fit and len(set(ids)) == len(ids) else range(len(ids))


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


def label_of(node_id: Any) -> Any:
    """The library keeps a tuple as its JSON text."""
    if isinstance(node_id, str) and node_id.startswith("["):
        try:
            return _as_tuples(json.loads(node_id))
        except ValueError:
            pass
    return node_id


def to_multigraph(document: Document, labels: Sequence[Node]) -> Any:
    graph = optional("networkx", "a NetworkX graph").MultiGraph()
    label = {node["id"]: labels[i] for i, node in enumerate(document["nodes"])}
    attributes = document["graph"]
    graph.graph.update(attributes, start=label[attributes["start"]],
                       targets=[label[target] for target in attributes["targets"]])
    for node in document["nodes"]:
        graph.add_node(label[node.pop("id")], **node)
    for edge in document["links"]:
        graph.add_edge(label[edge.pop("source")], label[edge.pop("target")], **edge)
    return graph


def _parse(text: str) -> library.Handle:
    return library.Handle(library.graph_parse, library.graph_free, text.encode())


class Graph:
    """A stochastic graph, read once and never changed. Every function that takes a Graph also takes
    what it is made from, which is one of:

    - the path of a node-link JSON file, or such a document as a dict;
    - an undirected NetworkX Graph or MultiGraph, with any labels for its nodes.

    Each has the graph attributes `start` and `targets`. An edge has a `weight` in metres and, if it
    may be blocked, that chance as `p`. Common causes are the graph's `causes`, a dict of weights,
    and an edge's `cause` and `p_given`.
    """

    def __init__(self, source: Any) -> None:
        self._labels: Optional[tuple[Node, ...]] = None
        self._keys: Sequence[Hashable] = ()
        self._paths: Sequence[object] = ()
        if isinstance(source, (str, os.PathLike)):
            self._handle = library.Handle(library.graph_read, library.graph_free,
                                          library.c_string(source))
        elif isinstance(source, Mapping):
            self._handle = _parse(_dump(source))
        elif hasattr(source, "is_multigraph"):
            self._take_networkx(source)
        else:
            raise TypeError("a graph must be a path, a node-link dict or a NetworkX graph, "
                            f"not {type(source).__name__}")

    def _take_networkx(self, source: Any) -> None:
        self._labels = labels = tuple(source)
        id_of = dict(zip(labels, _ids_of(labels)))

        def site(label: Node, role: str) -> object:
            if label not in source:
                raise InputError(f"{role} is {label!r}, an unknown node")
            return id_of[label]

        if "start" not in source.graph or "targets" not in source.graph:
            raise InputError("the graph needs a start and targets: "
                             "graph.graph.update(start=NODE, targets=[NODE, ...])")
        targets = source.graph["targets"]
        if isinstance(targets, str) or not hasattr(targets, "__iter__"):
            raise InputError(f"the targets must be a list of nodes, not {targets!r}")
        attributes = {name: source.graph[name] for name in GRAPH_FIELDS if name in source.graph}
        attributes["start"] = site(source.graph["start"], "the start")
        attributes["targets"] = [site(target, "a target") for target in targets]

        multigraph = source.is_multigraph()
        edges = list(source.edges(data=True, keys=True) if multigraph else source.edges(data=True))
        links = []
        for edge in edges:
            data = edge[-1]
            if not EDGE_FIELDS.issuperset(data):
                # Of other fields only the names go, for the reader to catch a misnamed chance.
                data = {name: data[name] if name in EDGE_FIELDS else None for name in data}
            links.append({**data, "source": id_of[edge[0]], "target": id_of[edge[1]]})
        nodes = [{"id": id_of[label], "name": data.get("name"), "pos": data.get("pos")}
                 for label, data in source.nodes(data=True)]
        self._keys = [edge[2] for edge in edges] if multigraph else ()
        # Paths are most of a lake's graph, and no planner looks at them.
        self._paths = [edge[-1].get("path") for edge in edges]
        try:
            self._handle = _parse(_dump({"directed": source.is_directed(), "graph": attributes,
                                         "nodes": nodes, "links": links}))
        except Error as error:
            raise type(error)(re.sub(r"^links\[(\d+)\]",
                                     lambda found: f"edge {edges[int(found[1])][:-1]!r}",
                                     str(error))) from None

    def _document(self) -> Document:
        text = library.Handle(library.graph_format, library.free, self._handle)
        document: Document = json.loads(ctypes.string_at(text))
        for link, path in zip(document["links"], self._paths):
            if path is not None:
                link["path"] = path
        return document

    def _with_paths(self) -> library.Handle:
        if all(path is None for path in self._paths):
            return self._handle
        return _parse(_dump(self._document()))

    def _key(self, edge: int) -> Hashable:
        return self._keys[edge] if self._keys else None

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The labels, as they were given."""
        if self._labels is None:
            self._labels = tuple(label_of(node["id"]) for node in self._document()["nodes"])
        return self._labels

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """In the order of the file, or of NetworkX's `edges`."""
        document = self._document()
        label = {node["id"]: it for node, it in zip(document["nodes"], self.nodes)}
        return tuple(Edge(label[link["source"]], label[link["target"]], self._key(number),
                          float(link["weight"]), float(link.get("p", 0)), link.get("cause"),
                          tuple(map(float, link.get("p_given", ()))))
                     for number, link in enumerate(document["links"]))

    def to_networkx(self) -> Any:
        """A new networkx.MultiGraph with the fields that pcctp knows. NetworkX orders edges its own
        way, so their numbers, and the worlds that are sampled, may not be this graph's."""
        return to_multigraph(self._document(), self.nodes)


def as_graph(graph: Any) -> Graph:
    return graph if isinstance(graph, Graph) else Graph(graph)
