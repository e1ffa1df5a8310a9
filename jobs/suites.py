"""Makes the files of results/suites. jobs/suites.sh runs it."""

import csv
import gzip
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import pcctp
from pcctp._suite import (FOLDER, STORED_FLAGS, STORED_NUMBERS, SUFFIX, checksum_of, graph_files,
                          read_checksums, read_settings)

PLANNERS = ["pcctp", "rollout", "hop", "tsp", "greedy", "cr"]


def slimmed(graph: dict[str, Any]) -> bytes:
    """Without paths, which no planner sees, and without digits that would not compress."""
    for node in graph["nodes"]:
        node["pos"] = [round(metres) for metres in node["pos"]]
    for link in graph["links"]:
        del link["path"]
        link["weight"] = round(link["weight"], 2)
        if "p" in link and "cause" not in link:
            link["p"] = float(f"{link['p']:.4g}")
    return json.dumps(graph, separators=(",", ":")).encode()


def graphs_of_recipe(program: Path, name: str, *settings: str) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([program, "run", FOLDER / f"{name}.ini", "--out", f"{folder}/run",
                        *(f"--set={it}" for it in ["run.planners=greedy", *settings])],
                       check=True, capture_output=True)
        subprocess.run([program, "export", f"{folder}/run", "--out", f"{folder}/graphs"],
                       check=True, capture_output=True)
        # A name begins with the lake's number, which its id repeats.
        return {path.stem.partition("-")[2]: slimmed(json.loads(path.read_text()))
                for path in Path(folder, "graphs").iterdir()}


def freeze(program: Path, name: str) -> None:
    graphs = graphs_of_recipe(program, name)
    (FOLDER / name).mkdir()
    for graph, text in graphs.items():
        (FOLDER / name / f"{graph}{SUFFIX}").write_bytes(gzip.compress(text, mtime=0))
    with open(FOLDER / "checksums.csv", "a") as file:
        file.write(f"{name},{checksum_of(name)}\n")


def measure(name: str) -> None:
    settings: dict[str, Any] = read_settings(name)
    rows: list[list[object]] = [["graph", "planner", *STORED_NUMBERS, *STORED_FLAGS]]
    for graph, path in graph_files(name).items():
        # Each alone, as a user's planner is: the referee's effort can depend on the others.
        outcomes = {planner: vars(pcctp.evaluate(path, planner, **settings)[planner])
                    for planner in PLANNERS}
        bound_m = max(outcome["lower_bound_m"] for outcome in outcomes.values())
        for planner, outcome in outcomes.items():
            values = {**outcome, "lower_bound_m": bound_m}
            rows.append([graph, planner, *(f"{values[it]:.12g}" for it in STORED_NUMBERS),
                         *(int(values[it]) for it in STORED_FLAGS)])
    with open(FOLDER / f"{name}.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def main() -> None:
    for name in sys.argv[2:] or sorted(path.stem for path in FOLDER.glob("*.ini")):
        if name not in read_checksums():
            freeze(Path(sys.argv[1]), name)
        measure(name)
        print(pcctp.Suite(name).leaderboard(), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
