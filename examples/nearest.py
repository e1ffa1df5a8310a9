#!/usr/bin/env python3
"""The `greedy` rule over the JSON-lines protocol: make for the nearest remaining target.

    pcctp solve examples/figure-2.json --planners greedy,examples/nearest.py
"""

import heapq
import json
import sys
from typing import Any

Message = dict[str, Any]


def edges_at(graph: Message) -> list[list[tuple[int, int, Message]]]:
    """For each node: the number, far end and fields of its edges. Worked out once a graph."""
    if "edges_at" not in graph:
        graph["edges_at"] = [[] for _ in range(graph["nodes"])]
        for index, edge in enumerate(graph["edges"]):
            if edge["p"] < 1:
                graph["edges_at"][edge["u"]].append((index, edge["v"], edge))
                graph["edges_at"][edge["v"]].append((index, edge["u"], edge))
    return list(graph["edges_at"])


def decide(graph: Message, move: Message) -> int:
    """Dijkstra's search, with every edge open that is not known to be blocked."""
    goals = set(move["remaining"] or [graph["start"]])
    blocked = set(move["blocked"])
    edges = edges_at(graph)
    reached = set()
    frontier = [(0.0, move["at"], -1)]
    while True:
        distance, node, first = heapq.heappop(frontier)
        if node in goals:
            return first
        if node in reached:
            continue
        reached.add(node)
        for index, other, edge in edges[node]:
            if other not in reached and index not in blocked:
                step = (distance + edge["length"], other, index if first < 0 else first)
                heapq.heappush(frontier, step)


def main() -> None:
    graph: Message = {}
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "graph":
            graph = message
        elif message["type"] == "move":
            print(json.dumps({"edge": decide(graph, message)}), flush=True)


if __name__ == "__main__":
    main()
