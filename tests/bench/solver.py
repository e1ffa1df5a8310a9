"""The solver's time and memory: on the test graphs, and as k and the targets grow."""

import itertools
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM, ROOT  # noqa: E402

GRAPHS = ROOT / "tests/data/graphs"


def solve(*arguments):
    """The `pcctp` planner's results, the process's wall seconds, and its peak MiB."""
    began = time.perf_counter()
    # A child of Python starts its count of peak memory at Python's own; one of `time` does not.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", PROGRAM, "solve", "--json", *arguments],
                          capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - began
    results = [json.loads(line)["planners"]["pcctp"] for line in done.stdout.splitlines()]
    return results, seconds, int(done.stderr) / 1024


def total_seconds(run):
    return sum(result["seconds"] for result in run[0])


def paper_size():
    every = sorted(GRAPHS.glob("paper-size/*n*-k*.json"))
    timed_by_authors = [graph for graph in every if graph.stem.endswith("-0")]
    print("| work (median of 11) | seconds | peak MiB |\n|---|---|---|")
    for name, arguments, measure in [
        ("`pcctp` on 25 paper-size graphs", [*timed_by_authors, "--planners", "pcctp"], total_seconds),
        ("`pcctp` on all 75", [*every, "--planners", "pcctp"], total_seconds),
        ("five planners in all worlds on all 75, whole process", every, lambda run: run[1]),
        ("the toy graph, whole process", [ROOT / "examples/figure-2.json"], lambda run: run[1]),
    ]:
        runs = [solve(*arguments) for _ in range(11)]
        print(f"| {name} | {statistics.median(map(measure, runs)):.4f} "
              f"| {max(run[2] for run in runs):.0f} |")


def beyond():
    print("\n| graph (median of 3) | proven | gap | expansions | seconds | whole process | peak MiB |")
    print("|---|---|---|---|---|---|---|")
    for graph in sorted(GRAPHS.glob("beyond/*n*-k*.json")):
        runs = [solve(graph, "--planners", "pcctp") for _ in range(3)]
        result = runs[0][0][0]
        print(f"| {graph.stem} | {result['optimal']} "
              f"| {1 - result['lower_bound'] / result['expected_cost']:.2%} | {result['expansions']} "
              f"| {statistics.median(map(total_seconds, runs)):.3f} "
              f"| {statistics.median(run[1] for run in runs):.3f} "
              f"| {max(run[2] for run in runs):.0f} |", flush=True)


def windy_lake(targets, windy, seed):
    """Sites on open water, all pairs joined; the edges that pass nearest the middle are windy."""
    draw = random.Random(f"{targets} {windy} {seed}")
    sites = [complex(draw.uniform(-2000, 2000), draw.uniform(-1000, 1000)) for _ in range(targets + 1)]
    pairs = sorted(itertools.combinations(range(targets + 1), 2),
                   key=lambda pair: min(abs(sites[pair[0]] * (1 - step / 20) + sites[pair[1]] * step / 20)
                                        for step in range(21)))
    edges = [{"source": u, "target": v, "weight": abs(sites[u] - sites[v]) * draw.uniform(1, 1.03),
              "p": draw.uniform(0, 0.3) if rank < windy else 0} for rank, (u, v) in enumerate(pairs)]
    return {"graph": {"start": 0, "targets": list(range(1, targets + 1)), "simulated": True},
            "nodes": [{"id": node} for node in range(targets + 1)], "edges": edges}


def growth():
    sizes = [5, 10, 15, 20, 25]
    print("\nGenerated open-water graphs: median seconds and peak MiB of 5, 10 s limit\n")
    print("| targets | " + " | ".join(f"k = {k}" for k in sizes) + " |\n|---" + "|---" * len(sizes) + "|")
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        for targets in [4, 6, 8, 10, 14, 17, 20]:
            cells = []
            for windy in sizes:
                if windy > math.comb(targets + 1, 2):
                    cells.append("")
                    continue
                runs = []
                for seed in range(5):
                    Path(file.name).write_text(json.dumps(windy_lake(targets, windy, seed)))
                    runs.append(solve(file.name, "--planners", "pcctp", "--time-limit", "10"))
                unproven = sum(not run[0][0]["optimal"] for run in runs)
                cells.append(f"{statistics.median(map(total_seconds, runs)):.2g} s, "
                             f"{statistics.median(run[2] for run in runs):.0f}"
                             + (f" ({unproven} unproven)" if unproven else ""))
            print(f"| {targets} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    paper_size()
    beyond()
    growth()
