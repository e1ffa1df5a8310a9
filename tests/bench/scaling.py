"""Speed-up on two ranks, rank 0's cost for each lake, and a projection to 1,024 ranks.

    python3 tests/bench/scaling.py [--lakes 500] [--repeats 3] [--path LAKES]

It needs two idle cores, h5py, and a built pcctp (PCCTP_BUILD, or build/).
"""

import argparse
import heapq
import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import h5py

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM, ROOT
from runs import children, mpirun, rank_number, settings, wait_for

FULL_RUN_LAKES = 5190
SMALL_RUN_LAKES = 20
TRIVIAL_GRAPHS = 2000


def cpu_seconds(pid):
    """Of all the process's own threads."""
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9


def measure(arguments, ranks):
    """Times one run's phases, which show in its folder and on its stderr."""
    with tempfile.TemporaryDirectory(prefix="pcctp-bench-") as folder:
        out = Path(folder) / "run"
        command = [str(word) for word in (*mpirun(ranks), PROGRAM, *arguments, "--out", out)]
        began = time.monotonic()
        process = subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        )
        wait_for(
            lambda: (out / "work/all.attempts").exists() or process.poll() is not None, "the start"
        )
        assert process.poll() is None, process.stderr.read()
        started = time.monotonic()
        leader = min(children(process.pid), key=rank_number)
        cpu_before = cpu_seconds(leader)
        next(line for line in process.stderr if " in all" in line)
        worked, cpu_after = time.monotonic(), cpu_seconds(leader)
        threading.Thread(target=process.stderr.read).start()
        _, status, usage = os.wait4(process.pid, 0)
        ended = time.monotonic()
        assert status == 0, command
        with h5py.File(out / "results.h5") as file:
            lake_seconds = list(file["lakes"]["seconds"])
        return {
            "wall": ended - began,
            "start": started - began,
            "work": worked - started,
            "finish": ended - worked,
            "rank 0": (cpu_after - cpu_before) / len(lake_seconds),
            "peak": usage.ru_maxrss / 1024,
            "size": (out / "results.h5").stat().st_size / 2**20,
            "lakes": lake_seconds,
            "regret": (out / "regret.csv").read_bytes(),
        }


def median(runs, key):
    return statistics.median(run[key] for run in runs)


def measure_trivial_lakes(repeats):
    """With no work to wait for, gives rank 0's seconds for a lake's messages and for a shard."""
    graph = {
        "graph": {"start": 0, "targets": [1]},
        "nodes": [{"id": 0}, {"id": 1}],
        "edges": [{"source": 0, "target": 1, "weight": 1}],
    }
    with tempfile.TemporaryDirectory(prefix="pcctp-bench-") as folder:
        for number in range(TRIVIAL_GRAPHS):
            Path(folder, f"{number}.json").write_text(json.dumps(graph))
        arguments = ["evaluate", folder, "--planners", "greedy", *settings(report__figures="none")]
        few_shards = [measure(arguments, 8) for _ in range(repeats)]
        shard_each = [measure(arguments + settings(run__commit_s=0), 2) for _ in range(repeats)]
    shard_s = (median(shard_each, "finish") - median(few_shards, "finish")) / TRIVIAL_GRAPHS
    return median(few_shards, "rank 0"), shard_s


def replay(lake_seconds, ranks, message_s):
    """The time to do these lakes, longest first, when rank 0 hands out one at a time."""
    free_at, leader_free_at = [0.0] * ranks, 0.0
    for seconds in sorted(lake_seconds, reverse=True):
        leader_free_at = max(leader_free_at, free_at[0]) + message_s
        heapq.heapreplace(free_at, leader_free_at + seconds)
    return max(free_at)


def print_projection(runs, small_runs, message_s, shard_s):
    measured = [statistics.median(times) for times in zip(*(run["lakes"] for run in runs))]
    # Storing a lake and waiting for the next are not in its recorded seconds.
    overhead = 2 * median(runs, "work") / sum(measured)
    lakes = [overhead * measured[i % len(measured)] for i in range(FULL_RUN_LAKES)]
    # Merging and the report have a fixed part, which the small runs tell from the part that grows.
    finish_s = median(runs, "finish")
    growth_s = (finish_s - median(small_runs, "finish")) / (len(measured) - SMALL_RUN_LAKES)
    serial_s = median(runs, "start") + finish_s + growth_s * (FULL_RUN_LAKES - len(measured))
    print(f"\nProjection, not a measurement: {FULL_RUN_LAKES} such lakes\n")
    print("| ranks | lakes, s | start, merge and report, s | in all, s | speed-up |")
    print("|---|---|---|---|---|")
    for ranks in [2, 16, 64, 256, 1024]:
        work_s, rest_s = replay(lakes, ranks, message_s), serial_s + ranks * shard_s
        speed_up = (sum(lakes) + serial_s) / (work_s + rest_s)
        print(f"| {ranks} | {work_s:.1f} | {rest_s:.1f} | {work_s + rest_s:.1f} | {speed_up:.1f} |")


def main():
    data = Path(os.environ.get("PCCTP_TEST_DATA", ROOT.parent / "shared"))
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lakes", type=int, default=500)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--path", type=Path, default=data / "data/lakes/canada-5190.gpkg")
    options = parser.parse_args()
    if options.lakes <= SMALL_RUN_LAKES:
        parser.error(f"--lakes must be more than {SMALL_RUN_LAKES}")
    path = options.path if options.path.exists() else ""
    arguments = [
        "run",
        ROOT / "configs/demo.ini",
        *settings(lakes__path=path, lakes__limit=options.lakes),
    ]

    runs = {1: [], 2: []}
    for _ in range(options.repeats):
        for ranks in runs:
            runs[ranks].append(measure(arguments, ranks))
    assert len({run["regret"] for each in runs.values() for run in each}) == 1, "results differ"
    source = options.path.name if path else "the generator"
    print(f"{options.lakes} lakes of {source}, simulated imagery; medians of {options.repeats}\n")
    print(
        "| ranks | wall, s | speed-up | start, s | lakes, s | merge and report, s | rank 0, ms a lake | peak MiB | results.h5, MiB |"
    )
    print("|---|---|---|---|---|---|---|---|---|")
    for ranks, each in runs.items():
        cells = [median(each, "wall"), median(runs[1], "wall") / median(each, "wall")]
        cells += [median(each, key) for key in ["start", "work", "finish"]]
        cells += [1e3 * median(each, "rank 0"), median(each, "peak"), median(each, "size")]
        print(f"| {ranks} | " + " | ".join(f"{cell:.2f}" for cell in cells) + " |")
    message_s, shard_s = measure_trivial_lakes(options.repeats)
    print(
        f"\nRank 0 when it is never idle: {1e3 * message_s:.3f} ms a lake; merging: {1e3 * shard_s:.1f} ms a shard"
    )
    small = arguments + settings(lakes__limit=SMALL_RUN_LAKES)
    small_runs = [measure(small, 2) for _ in range(options.repeats)]
    print_projection(runs[2], small_runs, message_s, shard_s)


if __name__ == "__main__":
    main()
