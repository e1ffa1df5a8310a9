"""A painted lake whose plans are known, for the tests of `plan` and `trial`."""

import csv
import json
import math
import random

import numpy
from osgeo import gdal, ogr, osr

from harness import CommandTest

gdal.UseExceptions()
WEST, NORTH, EPSG = 572000, 5033000, 32617


def transformer(source, target):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, epsg in zip(systems, (source, target)):
        system.ImportFromEPSG(epsg)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    transform = osr.CoordinateTransformation(*systems)
    return lambda x, y: transform.TransformPoint(float(x), float(y))[:2]


def three_basins():
    """West and middle basins joined by two straits, an east one behind a third, and a pond."""
    water = numpy.zeros((50, 90), "float32")
    water[5:35, 5:25] = water[5:35, 30:55] = water[15:25, 60:80] = water[42:47, 10:15] = 1
    water[12:28, 40:44] = 0  # an island
    water[8:10, 25:30] = 0.7
    water[30:32, 25:30] = 0.6
    water[19:21, 55:60] = 0.5
    return water


SITES = {"start": (8, 12), "West bay": (20, 28), "Island": (48, 20), "Far end": (76, 20)}


def open_square(pixels):
    water = numpy.zeros((pixels + 10, pixels + 10), "float32")
    water[5:-5, 5:-5] = 1
    return water


INDEPENDENT_WIND = "--set", "graph.wind_cause=independent", "--set", "graph.sheltered_routes=false"


def write_mask(folder, water):
    path = folder / "lake.tif"
    file = gdal.GetDriverByName("GTiff").Create(str(path), *water.shape[::-1], 1,
                                                gdal.GDT_Float32)
    file.SetGeoTransform((WEST, 10, 0, NORTH, 0, -10))
    file.SetProjection(f"EPSG:{EPSG}")
    file.GetRasterBand(1).WriteArray(water)
    return path


def write_sites(folder, sites, swapped=False):
    """`sites` gives the column and row of each."""
    path = folder / "sites.csv"
    to_degrees = transformer(EPSG, 4326)
    with open(path, "w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["name", "lon", "lat"])
        for name, (column, row) in sites.items():
            place = to_degrees(WEST + 10 * column + 5, NORTH - 10 * row - 5)
            table.writerow([name, *(place[::-1] if swapped else place)])
    return path


def read_plan(path):
    plan = json.loads(path.read_text(encoding="utf-8"))
    mission = plan["mission"]
    assert (plan["fileType"], plan["version"], mission["version"]) == ("Plan", 1, 2)
    assert plan["geoFence"]["version"] == plan["rallyPoints"]["version"] == 2
    assert mission["vehicleType"] == 11 and len(mission["plannedHomePosition"]) == 3
    for number, item in enumerate(mission["items"], 1):
        assert (item["type"], item["command"], item["frame"]) == ("SimpleItem", 16, 3)
        assert item["doJumpId"] == number and item["autoContinue"] and len(item["params"]) == 7
    return [(item["params"][5], item["params"][4]) for item in mission["items"]]


def read_wpl(path):
    heading, *lines = path.read_text().splitlines()
    rows = [line.split("\t") for line in lines]
    assert heading == "QGC WPL 110"
    assert all(len(row) == 12 and row[0] == str(i) and row[3] == "16" for i, row in enumerate(rows))
    return [(row[9], row[8]) for row in rows[1:]]


def read_gpx(path):
    file = ogr.Open(str(path))
    return [point.GetGeometryRef().GetPoint_2D() for point in file.GetLayer("route_points")]


READERS = {"plan": read_plan, "waypoints": read_wpl, "gpx": read_gpx}


class MissionTest(CommandTest):
    def plan_arguments(self, sites=SITES, water=None, swapped=False):
        self.folder = self.scratch / "plan é"
        mask = write_mask(self.scratch, three_basins() if water is None else water)
        table = write_sites(self.scratch, sites, swapped)
        return "plan", "--mask", mask, "--sites", table, "-o", self.folder

    def plan(self, *options, **inputs):
        return self.pcctp(*self.plan_arguments(**inputs), *options).stdout

    def plan_a_windy_lake(self, site_count, work_limit, model=INDEPENDENT_WIND):
        """A repeatable plan on every windy edge, with too little work to have a leg for each case."""
        places = random.Random(1).sample([(x, y) for x in range(10, 150, 5) for y in range(10, 150, 5)],
                                         site_count + 1)
        return self.plan(*model, "--time-limit", 10000, "--set", f"solver.work_limit={work_limit}",
                         sites={f"site {i}": place for i, place in enumerate(places)},
                         water=open_square(150))

    def assert_keeps_to_water(self, route, name, land_below=0.1):
        mask = gdal.Open(str(self.folder / "mask.tif"))
        water, (west, size, _, north, _, _) = mask.ReadAsArray(), mask.GetGeoTransform()
        for a, b in zip(route, route[1:]):
            x, y = numpy.linspace(a, b, 2 + int(5 * math.dist(a, b))).T
            under = water[((north - y) // size).astype(int), ((x - west) // size).astype(int)]
            self.assertGreaterEqual(under.min(), land_below - 1e-6, name)

    def policy(self):
        return json.loads((self.folder / "policy.json").read_text(encoding="utf-8"))


def distance_m(policy, blocked):
    """Follows a policy file through the world in which these edges are blocked."""
    total, leg = 0, policy["legs"][0]
    while True:
        edges = leg["moves"] + ([leg["attempt"]] if "attempt" in leg else [])
        total += sum(policy["graph"]["links"][edge]["weight"] for edge in edges)
        if "attempt" not in leg:
            return total
        leg = policy["legs"][leg["if_blocked" if leg["attempt"] in blocked else "if_open"]]


def meets_the_impossible(policy, blocked):
    """Whether a leg drives a blocked edge, which it has inferred to be open."""
    leg = policy["legs"][0]
    while blocked.isdisjoint(leg["moves"]) and "attempt" in leg:
        leg = policy["legs"][leg["if_blocked" if leg["attempt"] in blocked else "if_open"]]
    return not blocked.isdisjoint(leg["moves"])


def uncertain_edges(policy):
    return [i for i, edge in enumerate(policy["graph"]["links"]) if 0 < edge.get("p", 0) < 1]
