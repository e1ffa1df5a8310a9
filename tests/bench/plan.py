"""How long `pcctp plan` takes, and its gap, on a lake so wide that every edge is windy.

    python3 tests/bench/plan.py [SITES...]
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import PROGRAM
from missions import open_square, write_mask, write_sites


def wide_lake(folder, count):
    """The arguments for a painted lake 8 km square, with seeded sites."""
    draw = random.Random(count).uniform
    sites = {f"site {i}": (draw(35, 775), draw(35, 775)) for i in range(count + 1)}
    return "--mask", write_mask(folder, open_square(800)), "--sites", write_sites(folder, sites)


def measure(*arguments):
    """Seconds by the clock and of CPU, peak MiB, and what was printed."""
    began = time.monotonic()
    process = subprocess.Popen([PROGRAM, *arguments], stdout=subprocess.PIPE, text=True)
    said = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {arguments}")
    return time.monotonic() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, said


def main():
    print("| sites | seconds | of CPU | peak MiB | gap | missions with a file for every leg "
          "| `next`, seconds |")
    print("|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as name:
        plan = Path(name) / "plan"
        for count in map(int, sys.argv[1:] or [5, 10, 20, 60]):
            seconds, cpu_s, mib, said = measure("plan", *wide_lake(Path(name), count), "-o", plan,
                                                "--force")
            policy = json.loads((plan / "policy.json").read_text(encoding="utf-8"))
            gap = max(0, policy["expected_cost_m"] / policy["lower_bound_m"] - 1)
            unlisted = re.search(r"In (\S+)% of missions", said)
            covered = "100" if not unlisted else ">99" if unlisted[1] == "<1" else 100 - int(unlisted[1].strip(">"))
            next_s = measure("next", plan, "--at", "site 1", "--blocked", "W1")[0]
            print(f"| {count} | {seconds:.1f} | {cpu_s:.1f} | {mib:.0f} | {gap:.1%}"
                  f"{' (sampled)' if 'standard_error_m' in policy else ''} | {covered}% | {next_s:.1f} |",
                  flush=True)


if __name__ == "__main__":
    main()
