"""The anytime solver past the exact limits: gaps, savings over `tsp`, and how well limits hold.

Usage: wide.py [ten] [many] [tours] [roadmaps] [limits] [causes]    Without a name, all of them.
"""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM, outside_data  # noqa: E402
from solving import GRAPHS, open_water, short_cuts_in_series  # noqa: E402


def solve(graphs, limit_s, memory_mib=1024, planners="pcctp,tsp"):
    """The first graph's answer, the process's wall seconds, and its peak MiB."""
    began = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", PROGRAM, "solve", "--json", *graphs,
                           "--planners", planners, "--time-limit", str(limit_s),
                           "--set", f"solver.memory_limit_mib={memory_mib}"],
                          capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - began
    return json.loads(done.stdout.splitlines()[0]), seconds, int(done.stderr) / 1024


def against_tsp(graphs, limit_s):
    print("| graph | `pcctp`, m | standard error | gap | saves over `tsp`, m (95%) | seconds | MiB |")
    print("|---|---|---|---|---|---|---|")
    gaps, errors, wins, losses = [], [], 0, 0
    for graph in graphs:
        answer, seconds, mib = solve([graph], limit_s)
        ours, tsp = answer["planners"]["pcctp"], answer["planners"]["tsp"]
        saving = tsp["expected_cost"] - ours["expected_cost"]
        margin = 1.96 * ours.get("paired_errors", {}).get("tsp", tsp.get("standard_error", 0))
        gaps.append(ours.get("gap", 0))
        errors.append(ours.get("standard_error", 0) / (ours["expected_cost"] or 1))
        wins += saving > margin
        losses += saving < 0
        gap = "proven" if ours["optimal"] else f"{gaps[-1]:.3%}"
        print(f"| {graph.stem} | {ours['expected_cost']:.1f} | {errors[-1]:.3%} | {gap} "
              f"| {saving:.1f} ± {margin:.1f} | {seconds:.1f} | {mib:.0f} |", flush=True)
    print(f"\nAt {limit_s} s: median gap {statistics.median(gaps):.3%}, worst {max(gaps):.3%}; largest "
          f"standard error {max(errors):.3%}; beats `tsp` on {wins} of {len(gaps)}, and is behind on "
          f"{losses}.\n")


def ten():
    against_tsp(sorted(outside_data("graphs/wide").glob("n010-*.json")), 10)


def many():
    against_tsp([graph for graph in sorted(outside_data("graphs/wide").glob("*.json"))
                 if not graph.name.startswith("n010-")], 30)


def roadmaps():
    against_tsp(sorted(outside_data("graphs/roadmaps").glob("*.json")), 10)


def tours():
    folder = outside_data("graphs/tours")
    print("| graph | published | `pcctp` | `tsp` | lower bound | seconds |\n|---|---|---|---|---|---|")
    with open(folder / "expected.csv") as table:
        for row in csv.DictReader(table):
            answer, seconds, _ = solve([folder / row["graph"]], 10)
            ours, published = answer["planners"]["pcctp"], float(row["published_tour"])
            print(f"| {row['graph']} | {published:.0f} | {ours['expected_cost']:.0f} "
                  f"| {answer['planners']['tsp']['expected_cost']:.0f} "
                  f"| {ours['lower_bound'] / published - 1:+.2%} | {seconds:.1f} |")
    print()


def limits():
    largest = open_water(200)
    for edge in largest["edges"][20000:]:
        edge["p"] = 0
    graphs = {"19 short cuts in series": short_cuts_in_series(19),
              "60 short cuts in series": short_cuts_in_series(60),
              **{f"{count} targets on open water": open_water(count) for count in (7, 12, 15, 20, 60)},
              "200 targets, k = 20,000": largest}
    settings = [(0.1, 16), (1, 64), (3, 256)]
    print("| whole process, four planners: seconds, MiB |"
          + "".join(f" {limit_s} s, {mib} MiB |" for limit_s, mib in settings) + "\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, graph in graphs.items():
            path = Path(folder, "graph.json")
            path.write_text(json.dumps(graph))
            runs = [solve([path], *setting, "pcctp,tsp,greedy,cr") for setting in settings]
            print(f"| {name} |" + "".join(f" {run[1]:.2f}, {run[2]:.0f} |" for run in runs), flush=True)
    print()


def causes():
    graphs = sorted(GRAPHS.glob("causes/*.json"))
    seconds = statistics.median(solve(graphs, 60, 3072, "pcctp,tsp,greedy,cr")[1] for _ in range(11))
    print(f"Four planners on the {len(graphs)} graphs with causes, whole process: {seconds:.3f} s "
          "(median of 11).\n")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (ten, many, tours, roadmaps, limits, causes)}
    for name in sys.argv[1:] or parts:
        parts[name]()
