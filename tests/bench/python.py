"""What the Python package adds to the C library: for each decision of a planner that is a function,
and for each `pcctp.solve`. CPU time, the least of several runs, on the paper-size test graphs.

    jobs/bench.sh python
"""

import os
import statistics
import sys
import time
import unittest.mock
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PCCTP_BUILD", ROOT / "build"))
FILES = sorted((ROOT / "tests/data/graphs/paper-size").glob("*.json"))
REPEATS = 7
sys.path.insert(0, str(BUILD / "python"))
import pcctp  # noqa: E402


def least_us(function):
    spans = []
    for _ in range(REPEATS):
        began = time.process_time()
        function()
        spans.append(time.process_time() - began)
    return 1e6 * min(spans)


def nearest(view):
    goal = min(view.remaining, key=view.distance_m, default=view.start)
    return view.next_edge(goal)


def callback_row(graphs):
    """A function that only plays back `greedy`'s answers has next to no code of its own. All that
    its evaluation takes is charged to the callback, the referee's work included."""
    decisions = replayed_us = nearest_us = built_in_us = 0
    for graph in graphs:
        answers = []
        pcctp.evaluate(graph, lambda view: answers.append(nearest(view)) or answers[-1])

        def replay():
            rest = iter(answers)
            pcctp.evaluate(graph, lambda view: next(rest))

        decisions += len(answers)
        replayed_us += least_us(replay)
        nearest_us += least_us(lambda: pcctp.evaluate(graph, nearest))
        built_in_us += least_us(lambda: pcctp.evaluate(graph, "greedy"))
    print(f"| planner | us a decision, of {decisions} |\n|---|---|")
    for name, total_us in [("a function with no code of its own (target: 20)", replayed_us),
                           ("the tutorial's `nearest`", nearest_us), ("`greedy`, in C", built_in_us)]:
        print(f"| {name} | {total_us / decisions:.1f} |")


def beyond_the_c_call_us(source):
    """The search is timed inside the same call, since its own spread would hide the rest."""
    search, spans = pcctp._library.solver_solve, []

    def timed_search(*arguments):
        spans[-1] += time.process_time()
        status = search(*arguments)
        spans[-1] -= time.process_time()
        return status

    with unittest.mock.patch.object(pcctp._library, "solver_solve", timed_search):
        for _ in range(REPEATS):
            spans.append(-time.process_time())
            pcctp.solve(source)
            spans[-1] += time.process_time()
    return 1e6 * min(spans)


def solve_rows(graphs):
    sources = {"a pcctp.Graph": graphs, "a file": FILES,
               "a NetworkX graph": [graph.to_networkx() for graph in graphs]}
    extra_us = {name: list(map(beyond_the_c_call_us, kind)) for name, kind in sources.items()}
    print("\n| `pcctp.solve` of | median us beyond the C call | most (target: 1000) |\n|---|---|---|")
    for source, spans in extra_us.items():
        print(f"| {source} | {statistics.median(spans):.0f} | {max(spans):.0f} |")


if __name__ == "__main__":
    parsed = [pcctp.Graph(path) for path in FILES]
    callback_row(parsed)
    solve_rows(parsed)
