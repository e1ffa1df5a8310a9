"""Plans and simulated trials on masks, real reservoirs and a wide lake: the tables of docs/mission.md.

    python3 tests/bench/trials.py [--trials N] [--factors 1,1.5] [--keep FOLDER]

The masks, reservoirs and wind record are those under PCCTP_TEST_DATA.
"""

import argparse
import csv
import json
import math
import os
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy
from osgeo import gdal, ogr

from plan import PROGRAM, wide_lake

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from missions import transformer

DATA = Path(os.environ.get("PCCTP_TEST_DATA", Path(__file__).resolve().parents[3] / "shared")) / "data"
DEFAULT_FACTOR = "1.5"
SITES, MOST_DRAWS = 6, 10


def pcctp(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], check=True, capture_output=True, text=True)


def drawn_sites(mask, path):
    """Seeded lists of a start and sites that some world reaches, well inside certain water."""
    def write(places):
        path.write_text("name,lon,lat\n" + "".join(
            f"{f'site {i}' if i else 'start'},{lon},{lat}\n" for i, (lon, lat) in enumerate(places)))

    file = gdal.Open(str(mask))
    west, size, _, north, _, _ = file.GetGeoTransform()
    to_degrees = transformer(int(file.GetSpatialRef().GetAuthorityCode(None)), 4326)
    windows = numpy.lib.stride_tricks.sliding_window_view(file.ReadAsArray() >= 0.9, (5, 5))
    pixels = (numpy.argwhere(windows.all((2, 3))) + 2.5).tolist()
    for seed in range(MOST_DRAWS):
        places = [to_degrees(west + size * column, north - size * row)
                  for row, column in random.Random(seed).sample(pixels, 3 * SITES)]
        write(places)
        said = pcctp("graph", "--mask", mask, "--sites", path, "--out", os.devnull).stderr
        places = [place for i, place in enumerate(places) if f'"site {i}" cannot be' not in said]
        if len(places) > SITES:
            write(places[:SITES + 1])
            yield path


def plan_with_attempts(mask, plan, *options):
    """Takes the first list whose every mission tries an edge. On a lake too narrow to have one,
    wind is taken to begin nearer to land."""
    for wind_m in 200, 100, 50:
        for sites in drawn_sites(mask, plan.with_suffix(".csv")):
            pcctp("plan", "--mask", mask, "--sites", sites, "--out", plan, "--force",
                  "--set", f"graph.wind_distance_m={wind_m}", *options)
            if "attempt" in json.loads((plan / "policy.json").read_text(encoding="utf-8"))["legs"][0]:
                print(f"{plan.name}: wind from {wind_m} m off the shore", flush=True)
                return plan
    sys.exit(f"no plan on {mask} tries an edge")


def plan_reservoirs(folder):
    """The three of the largest area, with their passes and the wind of June."""
    outlines = DATA / "lakes/vietnam-34.geojson"
    file = ogr.Open(str(outlines))
    areas = {lake["id"]: lake.GetGeometryRef().GetArea() for lake in file.GetLayer()}
    for name in sorted(sorted(areas, key=areas.get)[-3:]):
        mask = folder / f"{name}.tif"
        pcctp("mask", "--lake", outlines, "--id", name, "--scenes", DATA / "water-masks/vietnam",
              "--set", "imagery.source=water", "--out", mask, "--force")
        yield plan_with_attempts(mask, folder / name, "--wind", DATA / "wind/toronto-island",
                                 "--set", "wind.months=6")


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
    parser.add_argument("--trials", type=int, default=40, help="for each plan and factor")
    parser.add_argument("--factors", default="1,1.2,3")
    parser.add_argument("--keep", type=Path, help="a folder for the plans and their pages")
    options = parser.parse_args()
    masks = sorted((DATA / "masks").glob("*.tif"))
    if not masks:
        sys.exit(f"there are no masks in {DATA}/masks")
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        plans = [plan_with_attempts(mask, folder / mask.stem) for mask in masks]
        others = [*plan_reservoirs(folder), folder / "60 sites"]
        pcctp("plan", *wide_lake(folder, 60), "--out", others[-1], "--force")
        print("All trials are simulated.")
        print_table("time factor, on the masks", (
            (factor, sum((drive(plan, options.trials, factor) for plan in plans), []))
            for factor in options.factors.split(",")))
        print_table("plan", ((plan.name, drive(plan, options.trials, DEFAULT_FACTOR))
                             for plan in plans + others))
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"\n{usage.ru_utime + usage.ru_stime:.0f} s of CPU; {usage.ru_maxrss / 1024:.0f} MiB at most")


if __name__ == "__main__":
    main()
