"""How a lake's time and memory grow with its area, from outline to refereed planners.

    python3 tests/bench/lake_area.py [LAKES]
"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM, ROOT, outside_data
from runs import settings

LEAST_PIXELS = [0, 50_000, 100_000, 200_000, 400_000, 750_000]


def run(path, **changes):
    """Each lake's (pixels, seconds, id), and the largest process's peak MiB."""
    with tempfile.TemporaryDirectory(prefix="pcctp-bench-") as out:
        command = ["/usr/bin/time", "-f", "%M", PROGRAM, "run", ROOT / "configs/demo.ini", "--out", out,
                   *settings(lakes__path=path, lakes__limit=0, report__figures="none", **changes)]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        with h5py.File(f"{out}/results.h5") as file:
            lakes = [(file[f"details/{lake['number']}/mask"].size, lake["seconds"], lake["id"].decode())
                     for lake in file["lakes"][:] if lake["has_mask"]]
    return sorted(lakes), int(done.stderr.split()[-1]) / 1024


def main():
    path = sys.argv[1] if len(sys.argv) > 1 else outside_data("data/lakes/canada-5190.gpkg")
    lakes, _ = run(path)
    print("| lakes | mean pixels | median ms | peak MiB, the largest alone |\n|---|---|---|---|")
    for least, most in zip(LEAST_PIXELS, [*LEAST_PIXELS[1:], float("inf")]):
        group = [lake for lake in lakes if least <= lake[0] < most]
        if group:
            pixels, seconds, ids = zip(*group)
            print(f"| {len(group):,} | {statistics.mean(pixels):,.0f} "
                  f"| {1000 * statistics.median(seconds):.0f} | {run(path, lakes__ids=ids[-1])[1]:.0f} |")


if __name__ == "__main__":
    main()
