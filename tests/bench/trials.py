"""Simulated trials over a folder of masks, at several time limits: the tables of docs/mission.md.

    python3 tests/bench/trials.py [FOLDER] [--trials N] [--factors 1,1.5]

FOLDER holds NAME.tif and NAME-sites.csv; the default is data/masks under PCCTP_TEST_DATA.
"""

import argparse
import csv
import math
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("PCCTP_BUILD", ROOT / "build")) / "pcctp"
MASKS = Path(os.environ.get("PCCTP_TEST_DATA", ROOT.parent / "shared")) / "data/masks"
DEFAULT_FACTOR = "1.5"


def pcctp(*arguments):
    subprocess.run([PROGRAM, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def drive(plan, trials, factor):
    pcctp("trial", plan, "--trials", trials, "--set", f"boat.time_factor={factor}", "--force")
    with open(plan / "trials.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def table_row(name, rows):
    def total(column):
        return sum(float(row[column]) for row in rows)

    def rms(column):
        squares = sum(float(row[column]) ** 2 * float(row["duration_s"]) for row in rows)
        return math.sqrt(squares / total("duration_s"))

    return (f"| {name} | {total('succeeded'):.0f}/{len(rows)} "
            f"| {total('wrongly_blocked'):.0f} | {total('wrongly_open'):.0f} "
            f"| {total('attempts'):.0f} | {total('wasted_m') / len(rows):.0f} "
            f"| {total('driven_m') / total('planned_m'):.3f} | {total('collisions'):.0f} "
            f"| {rms('filter_error_m'):.2f} | {rms('gps_error_m'):.2f} |")


def print_table(first_column, groups):
    print(f"\n| {first_column} | succeeded | wrongly blocked | wrongly open | attempts "
          "| wasted, m a trial | driven / planned | collisions | filter, m | GPS, m |")
    print("|---" * 10 + "|")
    for name, rows in groups:
        print(table_row(name, rows), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=MASKS)
    parser.add_argument("--trials", type=int, default=40, help="for each mask and factor")
    parser.add_argument("--factors", default="0.9,1,1.2,1.5,2,3,5")
    options = parser.parse_args()
    masks = sorted(options.folder.glob("*.tif"))
    if not masks:
        sys.exit(f"there are no masks in {options.folder}")
    with tempfile.TemporaryDirectory() as scratch:
        plans = [Path(scratch) / mask.stem for mask in masks]
        for mask, plan in zip(masks, plans):
            pcctp("plan", "--mask", mask, "--sites", mask.with_name(f"{mask.stem}-sites.csv"),
                  "--out", plan)
        print("All results are simulated.")
        by_mask = {plan.name: drive(plan, options.trials, DEFAULT_FACTOR) for plan in plans}
        defaults = sum(by_mask.values(), [])
        print_table("mask", [*by_mask.items(), ("all", defaults)])
        print_table("time factor", (
            (factor, defaults if factor == DEFAULT_FACTOR
             else sum((drive(plan, options.trials, factor) for plan in plans), []))
            for factor in options.factors.split(",")))
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"\n{usage.ru_utime + usage.ru_stime:.0f} s of CPU; {usage.ru_maxrss / 1024:.0f} MiB at most")


if __name__ == "__main__":
    main()
