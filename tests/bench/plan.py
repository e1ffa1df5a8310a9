"""How long `pcctp plan` takes on a lake so wide that every edge is windy.

    python3 tests/bench/plan.py [REPEATS]
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM
from missions import write_mask, write_sites


def measure(command):
    """Seconds, peak MiB, and whether the search finished."""
    began = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    said = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return time.monotonic() - began, usage.ru_maxrss / 1024, "met its limit" not in said


def main():
    repeats = int(sys.argv[1]) if len(sys.argv) > 1 else 3
    water = numpy.zeros((820, 820), "float32")
    water[10:810, 10:810] = 1
    print("| sites on a painted lake 8 km square | seconds | peak MiB | search finished |")
    print("|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        mask = write_mask(folder, water)
        for count in 5, 10, 15, 20:
            draw = random.Random(count).uniform
            sites = write_sites(
                folder, {f"site {i}": (draw(40, 780), draw(40, 780)) for i in range(count + 1)})
            command = [PROGRAM, "plan", "--mask", mask, "--sites", sites, "-o", folder / "plan",
                       "--force"]
            runs = [measure(command)]
            while len(runs) < repeats and runs[0][2]:  # one that meets the time limit always will
                runs.append(measure(command))
            seconds, mib, finished = zip(*runs)
            print(f"| {count} | {statistics.median(seconds):.1f} | {max(mib):.0f} "
                  f"| {'yes' if all(finished) else 'no'} |", flush=True)


if __name__ == "__main__":
    main()
