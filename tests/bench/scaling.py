"""Speed-up on two ranks, growth with the number of lakes, and projections to 1,024 ranks.

    jobs/bench.sh scaling [--beside PROGRAM] [--repeats N]   the k9 run, and its projection
    jobs/bench.sh scaling --project DIR...                   the projection of finished runs
    jobs/bench.sh scaling --generate 5190 51900              run, status and report at each size

It needs two idle cores. The imagery is simulated.
"""

import argparse
import heapq
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import namedtuple
from pathlib import Path

import h5py

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM, ROOT
from runs import children, family, mpirun, rank_number, settings, wait_for

K9 = ROOT / "configs/demo.ini"  # k9.ini but for a limit that 0.1.0 lacks, and that no lake meets
TRIVIAL_GRAPHS = 1000


def print_table(headings, rows):
    print("| " + " | ".join(headings) + " |\n|" + "---|" * len(headings))
    for row in rows:
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
    print()


def start(*command):
    words = [str(word) for word in command]
    return subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def peak_mib(pids):
    """Of the largest, so far."""
    peaks = [0]
    for pid in pids:
        try:
            lines = Path(f"/proc/{pid}/status").read_text().splitlines()
        except OSError:
            continue
        peaks += [int(line.split()[1]) for line in lines if line.startswith("VmHWM")]
    return max(peaks) / 1024


def cpu_seconds(pid):
    """Of the process's main thread."""
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def finish(process):
    """Gives the peak MiB of the process and of those that it waited for."""
    said = []
    reader = threading.Thread(target=lambda: said.append(process.stderr.read()))
    reader.start()
    _, status, usage = os.wait4(process.pid, 0)
    reader.join()
    assert status == 0, (process.args, said)
    return usage.ru_maxrss / 1024


def time_command(*arguments):
    began = time.monotonic()
    peak = finish(start(PROGRAM, *arguments))
    return time.monotonic() - began, peak


def lake_seconds(out):
    with h5py.File(out / "results.h5") as file:
        return [float(seconds) for seconds in file["lakes"]["seconds"]]


def time_run(arguments, ranks, out, program=PROGRAM):
    """The phases show in the run's folder and on its stderr."""
    shutil.rmtree(out, ignore_errors=True)
    began = time.monotonic()
    process = start(*mpirun(ranks), program, *arguments, "--out", out)
    wait_for(lambda: (out / "work/all.attempts").exists() or process.poll() is not None, "a start")
    assert process.poll() is None, process.stderr.read()
    started, peak = time.monotonic(), 0
    leader = min(children(process.pid), key=rank_number)
    cpu_before = cpu_seconds(leader)
    for line in process.stderr:
        worked = time.monotonic()
        if " in all" in line:
            break
        peak = max(peak, peak_mib(family(process.pid)))
    leader_s = cpu_seconds(leader) - cpu_before
    peak = max(peak, finish(process))
    ended = time.monotonic()
    return {
        "wall": ended - began,
        "start": started - began,
        "work": worked - started,
        "tail": ended - worked,
        "peak": peak,
        "rank 0": leader_s,
        "regret": (out / "regret.csv").read_bytes(),
    }


def median(runs, key):
    return statistics.median(run[key] for run in runs)


def time_merge(arguments, out):
    """Does the lakes as one part. Gives the seconds of that which are not in the lakes' own, and
    those of the merge: `reduce`, less the same command with nothing left to merge."""
    shutil.rmtree(out, ignore_errors=True)
    part = [*arguments, *settings(report__figures="none"), "--out", out, "--part", "1/1"]
    work_s = time_command(*part)[0] - time_command(*part)[0]
    copies = [shutil.copytree(out, f"{tempfile.mkdtemp(dir=out.parent)}/run") for _ in range(3)]
    os.sync()
    merge_s = statistics.median(time_command("reduce", copy)[0] - time_command("reduce", copy)[0]
                                for copy in copies)
    return work_s - sum(lake_seconds(Path(copies[0]))), merge_s


def measure_overheads(lakes_path, scratch):
    """Seconds to store a lake; and rank 0's to hand one out, to merge it, and for a shard."""
    graph = {
        "graph": {"start": 0, "targets": [1]},
        "nodes": [{"id": 0}, {"id": 1}],
        "edges": [{"source": 0, "target": 1, "weight": 1}],
    }
    graphs, out, lakes = scratch / "graphs", scratch / "small", 1000
    graphs.mkdir()
    for number in range(TRIVIAL_GRAPHS):
        (graphs / f"{number}.json").write_text(json.dumps(graph))
    trivial = ["evaluate", graphs, "--planners", "greedy", *settings(report__figures="none")]
    message_s = time_run(trivial, 8, out)["rank 0"]
    shards_s = time_merge(trivial + settings(run__commit_s=0), out)[1]
    shards_s -= time_merge(trivial, out)[1]
    real = ["run", K9, *settings(lakes__path=lakes_path, lakes__limit=lakes)]
    store_s, merge_s = time_merge(real, out)
    return store_s / lakes, message_s / TRIVIAL_GRAPHS, merge_s / lakes, shards_s / TRIVIAL_GRAPHS


Costs = namedtuple("Costs", "store_s message_s merge_s shard_s fixed_s")


def project(seconds, ranks, costs):
    """Replays the lakes, longest first, with the workers' and the schedule's rules for commits.
    The merge has a core to itself. Gives the time for the lakes, and for all else."""
    # Each worker: when it is free, its lakes in hand, and when it began the first of them.
    workers, leader_free_at, shards = [(0.0, 0, 0.0)] * ranks, 0.0, []
    for number, lake_s in enumerate(sorted(seconds, reverse=True)):
        free_at, in_hand, began_at = workers[0]
        age_s = free_at - began_at
        if in_hand and (age_s >= 120 or in_hand >= 8 and age_s >= max(2, began_at)
                        or in_hand >= 16 and 2 * in_hand > (len(seconds) - number) // ranks):
            shards.append((free_at, in_hand))
            in_hand, began_at = 0, free_at
        leader_free_at = max(leader_free_at, free_at) + costs.message_s
        done_at = leader_free_at + lake_s + costs.store_s
        heapq.heapreplace(workers, (done_at, in_hand + 1, began_at))
    merged_at = 0.0
    for committed_at, lakes in sorted(shards + [worker[:2] for worker in workers if worker[1]]):
        merged_at = max(merged_at, committed_at) + costs.shard_s + lakes * costs.merge_s
    work_s = max(workers)[0]
    return work_s, merged_at - work_s + costs.fixed_s


def print_projection(name, out, costs):
    seconds = lake_seconds(out)
    print(f"A PROJECTION, not a measurement, of {name}: {len(seconds):,} lakes\n")
    alone_s = sum(seconds) + len(seconds) * (costs.store_s + costs.merge_s) + costs.fixed_s
    rows = []
    for ranks in [16, 64, 256, 1024]:
        work_s, rest_s = project(seconds, ranks, costs)
        rows.append([ranks, work_s, rest_s, work_s + rest_s, alone_s / (work_s + rest_s)])
    print_table(["ranks", "lakes, s", "start, merge and report, s", "in all, s", "speed-up"], rows)


def print_projections(folders, lakes_path, scratch):
    store_s, message_s, merge_s, shard_s = measure_overheads(lakes_path, scratch)
    print(f"In ms, a worker takes {1e3 * store_s:.2f} to store a lake. Rank 0 takes "
          f"{1e3 * message_s:.2f} to hand one out, {1e3 * merge_s:.2f} "
          f"to merge one, and {1e3 * shard_s:.1f} for each shard.\n")
    one_lake = ["run", K9, *settings(lakes__path=lakes_path, lakes__limit=1)]
    start_s = time_run(one_lake, 2, scratch / "small")["start"]
    for name, out in folders.items():
        copy = Path(tempfile.mkdtemp(dir=scratch))
        (copy / "results.h5").symlink_to((out / "results.h5").resolve())
        fixed_s = start_s + time_command("report", copy)[0]
        print_projection(name, out, Costs(store_s, message_s, merge_s, shard_s, fixed_s))


def compare_ranks(options, scratch):
    arguments = ["run", K9, *settings(lakes__path=options.path, lakes__limit=options.lakes)]
    runs = {(program, 2): [] for program in options.beside} | {(PROGRAM, 1): [], (PROGRAM, 2): []}
    for _ in range(options.repeats):
        for (program, ranks), each in runs.items():
            each.append(time_run(arguments, ranks, scratch / "run", program))
    assert len({run["regret"] for each in runs.values() for run in each}) == 1, "results differ"
    print(f"k9 on {options.path.name}; medians of {options.repeats}; one regret.csv\n")
    best_s = median(runs[PROGRAM, 2], "wall")
    print_table(
        ["program", "ranks", "seconds", "times the last row's", "start", "lakes",
         "after the last lake", "peak MiB"],
        ([program, ranks, median(each, "wall"), median(each, "wall") / best_s,
          *(median(each, key) for key in ["start", "work", "tail", "peak"])]
         for (program, ranks), each in runs.items()),
    )
    print_projections({"k9": scratch / "run"}, options.path, scratch)


def measure_size(count, out):
    run = time_run(["run", K9, *settings(lakes__limit=count)], 2, out)
    return [count, run["wall"], 1e3 * run["wall"] / count, run["tail"], run["peak"],
            *time_command("status", out), *time_command("report", out),
            (out / "results.h5").stat().st_size / 2**20]


def main():
    data = Path(os.environ.get("PCCTP_TEST_DATA", ROOT.parent / "shared"))
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--path", type=Path, default=data / "data/lakes/canada-5190.gpkg")
    parser.add_argument("--lakes", type=int, default=0, help="only the first so many")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--beside", type=Path, action="append", default=[])
    parser.add_argument("--project", type=Path, nargs="+")
    parser.add_argument("--generate", type=int, nargs="+")
    options = parser.parse_args()
    if not options.generate and not options.path.exists():
        parser.error(f"there is no {options.path}; name a layer of lakes with --path")
    with tempfile.TemporaryDirectory(prefix="pcctp-bench-") as folder:
        scratch = Path(folder)
        if options.generate:
            print_table(
                ["generated lakes", "run, s", "ms a lake", "after the last lake, s", "MiB",
                 "status, s", "MiB", "report, s", "MiB", "results.h5, MiB"],
                (measure_size(count, scratch / "run") for count in options.generate),
            )
        elif options.project:
            print_projections({str(out): out for out in options.project}, options.path, scratch)
        else:
            compare_ranks(options, scratch)


if __name__ == "__main__":
    main()
