#!/usr/bin/env python3
"""A planner whose answers depend on every field of protocol 1.

It makes for the remaining targets from the highest down, but takes its first move towards the lowest.
"""

import json
import math
import sys


def first_edge(graph, move, goal):
    best = {goal: (0, None)}
    for _ in range(graph["nodes"]):
        for index, edge in enumerate(graph["edges"]):
            if edge["p"] < 1 and index not in move["blocked"]:
                length = edge["length"] / (1 if index in move["open"] else 1 - edge["p"])
                for near, far in (edge["u"], edge["v"]), (edge["v"], edge["u"]):
                    if near in best and best[near][0] + length < best.get(far, [math.inf])[0]:
                        best[far] = (best[near][0] + length, index)
    return best[move["at"]][1]


for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "graph":
        graph = message
        assert graph["protocol"] == 1
    elif message["type"] == "move":
        assert set(message["remaining"]) <= set(graph["targets"])
        choose = max if message["memory"] == {"moved": True} else min
        edge = first_edge(graph, message, choose(message["remaining"], default=graph["start"]))
        print(json.dumps({"edge": edge, "memory": {"moved": True}}), flush=True)
