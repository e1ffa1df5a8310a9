#!/usr/bin/env python3
"""The `greedy` rule over the JSON-lines protocol: make for the nearest remaining target.

    pcctp solve examples/figure-2.json --planners greedy,examples/nearest.py
"""

import heapq
import json
import sys
from typing import Any

Message = dict[str, Any]


def optimistic_paths(graph: Message, move: Message) -> dict[int, tuple[float, int]]:
    """For each node that may be reachable: its distance, and the first edge of the way there."""
    paths: dict[int, tuple[float, int]] = {}
    frontier = [(0.0, move["at"], -1)]
    while frontier:
        distance, node, first = heapq.heappop(frontier)
        if node in paths:
            continue
        paths[node] = (distance, first)
        for index, edge in enumerate(graph["edges"]):
            if node in (edge["u"], edge["v"]) and edge["p"] < 1 and index not in move["blocked"]:
                other = edge["v"] if node == edge["u"] else edge["u"]
                step = (distance + edge["length"], other, index if first < 0 else first)
                heapq.heappush(frontier, step)
    return paths


def decide(graph: Message, move: Message) -> int:
    paths = optimistic_paths(graph, move)
    goal = min(move["remaining"], key=lambda node: paths[node][0], default=graph["start"])
    return paths[goal][1]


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
