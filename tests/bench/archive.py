"""Runs over a simulated archive in full-size blocks: on a slow server, and as SAFE products on disk.

    python3 tests/bench/archive.py [--beside PROGRAM] [--only server|products] [--lakes LAKES]

It needs two idle cores and 3 GB of disk. --beside times another build of pcctp on the same input.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from archives import Archive, write_products
from harness import PROGRAM, outside_data
from imagery import crs
from runs import mpirun, settings
from stac_server import StacServer

BLOCK, PRODUCT_SIDE, MARGIN_M, DELAY_S = 1024, 10980, 200, 0.05
YEARS = range(2018, 2023)
DATES = [f"{year}-06-{day:02}" for year in YEARS for day in (5, 15, 25)]


def run(program, lakes, source):
    """Seconds, CPU seconds, the largest process's peak MiB, and regret.csv, on two ranks."""
    with tempfile.TemporaryDirectory(prefix="pcctp-bench-") as folder:
        out = Path(folder)
        (out / "empty.ini").touch()
        command = ["/usr/bin/time", "-f", "%e %U %S %M", *mpirun(2), program, "run", out / "empty.ini",
                   "--out", out / "run",
                   *settings(lakes__path=lakes, report__figures="none", imagery__path=source,
                             imagery__dates=",".join(f"{year}-06-01/{year}-06-30" for year in YEARS))]
        done = subprocess.run(command, capture_output=True, text=True, check=True,
                              env={**os.environ, "XDG_CACHE_HOME": folder, "no_proxy": "127.0.0.1"})
        seconds, user, system, peak_kib = map(float, done.stderr.split()[-4:])
        return seconds, user + system, peak_kib / 1024, (out / "run/regret.csv").read_text()


def compare(programs, lakes, source, heading, more_cells):
    """Prints a row for each program, and gives the first one's seconds."""
    print(f"| program | seconds | CPU seconds | peak MiB | {heading} |\n|---|---|---|---|---|")
    results = []
    for program in programs:
        results.append(run(program, lakes, source))
        seconds, cpu_s, peak_mib, regret = results[-1]
        print(f"| {program} | {seconds:.1f} | {cpu_s:.1f} | {peak_mib:.0f} | {more_cells(cpu_s)} |", flush=True)
        assert regret == results[0][-1] and len(regret.splitlines()) > 1, "regret.csv differs, or is empty"
    return results[0][0]


def on_a_server(programs, folder):
    """Gives the seconds, bytes and requests that one block of one pass costs, in its three bands."""
    archive = Archive(side=4 * BLOCK, across=6, lake=180)
    server = StacServer(folder)
    server.delay_s, server.page_size = DELAY_S, 50
    size = archive.publish(server, archive.write_bands(folder / "bands", "cog", BLOCK), DATES)
    print(f"\n36 lakes, {len(DATES)} passes of 16 blocks, {size / 1e6:.0f} MB, {1000 * DELAY_S:.0f} ms a request\n")

    requests = []

    def traffic(_):
        requests.append(len(server.requests))
        cell = f"{len(server.requests):,} requests, {server.bytes_sent / size:.2f} times the archive"
        server.forget()
        return cell

    seconds = compare(programs, archive.write_lakes(folder / "lakes.geojson"), server.url, "fetched", traffic)
    server.close()
    return [cost / (16 * len(DATES)) for cost in (seconds, size, requests[0])]


def on_disk(programs, folder):
    """The products have no data beyond the lakes' nine tiles, which saves minutes of encoding."""
    side, dates = 3 * BLOCK, DATES[:3]
    archive = Archive(side=side, across=5, lake=180)
    for band, values in archive.pixels.items():
        archive.pixels[band] = np.pad(values, (0, (PRODUCT_SIDE - side) * len(values) // side))
    paths = archive.write_bands(folder / "bands", "jp2", BLOCK)
    write_products(folder / "products", paths, dates)
    gdal.SetConfigOption("GDAL_NUM_THREADS", "1")
    began = time.process_time()
    for path in paths.values():
        image = gdal.Open(str(path))
        image.ReadRaster(0, 0, *[side * image.RasterXSize // PRODUCT_SIDE] * 2)
    once_s = len(dates) * (time.process_time() - began)
    print(f"\n25 lakes, {len(dates)} SAFE products; decoding their tiles once takes {once_s:.1f} CPU seconds\n")
    compare(programs, archive.write_lakes(folder / "lakes.geojson"), folder / "products",
            "times that", lambda cpu_s: f"{cpu_s / once_s:.2f}")


def blocks_under(path):
    """The number of lakes, and of blocks that their masks touch on one grid for each UTM zone."""
    source = ogr.Open(str(path))
    layer, blocks, transforms = source.GetLayer(), set(), {}
    to_degrees = osr.CoordinateTransformation(layer.GetSpatialRef(), crs(4326))
    for feature in layer:
        outline = feature.GetGeometryRef()
        outline.Transform(to_degrees)
        zone = math.floor((sum(outline.GetEnvelope()[:2]) / 2 + 180) / 6) + 1
        if zone not in transforms:
            transforms[zone] = osr.CoordinateTransformation(crs(4326), crs(32600 + zone))
        outline.Transform(transforms[zone])
        columns, rows = (range(math.floor((low - MARGIN_M) / (10 * BLOCK)), math.ceil((high + MARGIN_M) / (10 * BLOCK)))
                         for low, high in np.reshape(outline.GetEnvelope(), (2, 2)))
        blocks |= {(zone, column, row) for column in columns for row in rows}
    return layer.GetFeatureCount(), len(blocks)


def project(path, block_s, block_bytes, block_requests):
    lakes, blocks = blocks_under(path)
    reads = blocks * len(DATES)
    print(f"\nA PROJECTION, not a measurement: {lakes:,} lakes touch {blocks:,} blocks. {len(DATES)} clear passes are "
          f"{reads * block_bytes / 1e9:.0f} GB, and {reads * block_s / 60:.0f} minutes on two ranks if the link "
          f"carries {8 * block_bytes / block_s / 1e6:.0f} Mbit/s.")
    print("\nMinutes, as set by the slowest of the ranks, the link and the server's quota:\n")
    print("| ranks | 1 Gbit/s, 4 connections | 1 Gbit/s, 32 | 10 Gbit/s, 32 |\n|---|---|---|---|")
    for ranks in [2, 16, 64, 1024]:
        paces_s = (max(2 * block_s / ranks, 8 * block_bytes / link, block_requests * DELAY_S / quota)
                   for link, quota in [(1e9, 4), (1e9, 32), (1e10, 32)])
        print(f"| {ranks} | " + " | ".join(f"{reads * pace_s / 60:.0f}" for pace_s in paces_s) + " |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, action="append", default=[])
    parser.add_argument("--only", choices=["server", "products"])
    parser.add_argument("--lakes", type=Path)
    given = parser.parse_args()
    programs = [PROGRAM, *given.beside]
    if given.only != "server":
        with tempfile.TemporaryDirectory(prefix="pcctp-bench-") as folder:
            on_disk(programs, Path(folder))
    if given.only != "products":
        with tempfile.TemporaryDirectory(prefix="pcctp-bench-") as folder:
            costs = on_a_server(programs, Path(folder))
        project(given.lakes or outside_data("data/lakes/canada-5190.gpkg"), *costs)


if __name__ == "__main__":
    main()
