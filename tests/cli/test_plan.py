"""`pcctp plan`: what it prints, the files that it writes, and the executor on them."""

import functools
import itertools
import json
import math
import os
import re
import resource
import signal
import subprocess

import numpy
from osgeo import ogr

from harness import BUILD, ROOT, main, outside_data
from missions import (INDEPENDENT_WIND, READERS, SITES, MissionTest, distance_m, open_square,
                      transformer, uncertain_edges)


RING = {f"site {i}": (80 + 60 * math.cos(i * 0.7), 80 + 60 * math.sin(i * 0.7)) for i in range(9)}


def leg_points(graph, leg):
    """The leg's whole path, the sites on it, and the path of its attempt."""
    node = leg["from"]
    points, sites, path = [graph["nodes"][node]["pos"]], [], []
    for index in leg["moves"] + ([leg["attempt"]] if "attempt" in leg else []):
        edge = graph["links"][index]
        forward = edge["source"] == node
        path = edge["path"][::1 if forward else -1]
        node = edge["target" if forward else "source"]
        points += path[1:]
        sites += path[-1:] if "name" in graph["nodes"][node] else []
    return points, sites, path


class Plan(MissionTest):
    def assert_mission_files_are_true(self):
        policy = self.policy()
        graph = policy["graph"]
        to_metres = transformer(4326, graph["graph"]["epsg"])
        guide = (self.folder / "plan.txt").read_text(encoding="utf-8")
        for number, leg in enumerate(policy["legs"][:40], 1):
            points, sites, attempt = leg_points(graph, leg)
            files = {"": (points, sites)}
            if "attempt" in leg:
                files = {"": (points, sites + attempt[:1]), "-back": (attempt[::-1], [])}
            for (suffix, (path, stops)), kind in itertools.product(files.items(), READERS):
                name = self.folder / f"legs/leg-{number:03}{suffix}.{kind}"
                read = numpy.array([to_metres(*place) for place in READERS[kind](name)])
                self.assertLess(math.dist(read[0], path[0]) + math.dist(read[-1], path[-1]), 0.01)
                if kind == "plan" and "attempt" in leg and not suffix:
                    said = re.search(r"at waypoint (\d+);", name.read_text(encoding="utf-8"))
                    self.assertLess(math.dist(read[int(said[1]) - 1], attempt[0]), 0.01)
                remaining = iter(path)
                for place in read:
                    self.assertTrue(any(math.dist(place, at) < 0.01 for at in remaining), name)
                for stop in stops:
                    self.assertLess(min(math.dist(place, stop) for place in read), 0.01, name)
                if kind == "plan":
                    self.assert_keeps_to_water(read, name)
                if kind != "gpx":
                    purpose = "back" if suffix else "try" if "attempt" in leg else "home"
                    [twin] = self.folder.glob(f"ground-station/leg-{number:03}-*{purpose}*.{kind}")
                    self.assertEqual(twin.read_bytes(), name.read_bytes())
                    self.assertEqual("SIMULATED" in twin.name, bool(graph["graph"].get("simulated")))
                    self.assertIn(f"ground-station/{twin.stem}.*", guide)
                    if purpose == "try":
                        label, waypoint = re.search(r"try-(\w+)-from-wp(\d+)", twin.name).groups()
                        self.assertLess(math.dist(read[int(waypoint) - 1], attempt[0]), 0.01)
                        self.assertIn(f"{label} begins at waypoint {waypoint};", guide)

    def test_the_summary_is_true_of_the_policy(self):
        said = self.plan("--speed", 2)
        policy = self.policy()
        edges = {i: policy["graph"]["links"][i]["p"] for i in uncertain_edges(policy)}
        self.assertEqual(sorted(round(p, 4) for p in edges.values()), [0.3, 0.4, 0.5])
        worlds = []
        for states in itertools.product((False, True), repeat=3):
            chance = math.prod(p if state else 1 - p for p, state in zip(edges.values(), states))
            worlds.append((distance_m(policy, set(itertools.compress(edges, states))), chance))
        expected = sum(metres * chance for metres, chance in worlds)
        for name, metres in ("expected", expected), ("best", min(worlds)[0]), ("worst", max(worlds)[0]):
            value, unit = re.search(rf"{name} +([\d.]+) (k?m)", said).groups()
            self.assertAlmostEqual(float(value) * (1000 if unit == "km" else 1), metres, delta=5)
        self.assertRegex(said, rf"worst .* {round(max(worlds)[0] / 2 / 60)} min")
        for line in "100%  West bay", "88%  Island", "44%  Far end", "Open: leg":
            self.assertIn(line, said)
        self.assertNotIn("simulated", said)

        (self.scratch / "graph.json").write_text(json.dumps(policy["graph"]))
        solved = json.loads(self.pcctp("solve", self.scratch / "graph.json", "--json").stdout)
        self.assertAlmostEqual(solved["planners"]["pcctp"]["expected_cost"], expected, places=4)
        self.assert_mission_files_are_true()

    def test_the_geopackage_has_sites_edges_and_legs(self):
        self.plan()
        policy, file = self.policy(), ogr.Open(str(self.folder / "plan.gpkg"))
        chances = {site["name"]: round(site["chance"], 4) for site in file.GetLayer("sites")}
        self.assertEqual(chances, {"start": 1, "West bay": 1, "Island": 0.88, "Far end": 0.44})
        labels = [edge["label"] for edge in file.GetLayer("edges") if edge["label"]]
        self.assertEqual(labels, ["P1", "P2", "P3"])
        legs = file.GetLayer("legs")
        self.assertEqual(legs.GetSpatialRef().GetAuthorityCode(None), "32617")
        self.assertAlmostEqual(sum(leg["chance"] * leg.GetGeometryRef().Length() for leg in legs),
                               policy["expected_cost_m"], delta=0.5)

    def test_sites_are_snapped_named_or_refused(self):
        said = self.plan(sites={**SITES, "Beach": (3, 20), "Pond": (12, 44)})
        self.assertRegex(said, r'"Beach" was moved (1[5-9]|20) m')
        self.assertIn('"Pond" cannot be reached', said)
        self.assertIn(" 0%  Pond", said)
        self.refused(*self.plan_arguments({**SITES, "Town": (500, 20)}), "--force", saying="Town")
        self.refused(*self.plan_arguments(swapped=True), "--force", saying="swapped")
        crowd = {f"site {i}": (6 + i % 17, 6 + i // 17) for i in range(202)}
        self.refused(*self.plan_arguments(crowd), "--force", saying="limit of 201 sites")
        self.refused(*self.plan_arguments({"start": (8, 12)}), "--force", saying="not 0")

    def test_a_plan_with_nowhere_to_go_is_still_a_plan(self):
        said = self.plan(sites={"start": (8, 12), "Pond": (12, 44)})
        self.assertIn("Stop: this is home.", said)
        self.assertIn("0 of 0 reachable", self.pcctp("trial", self.folder).stdout)

    def test_a_wide_lake_has_one_wind_on_every_edge_and_sheltered_routes(self):
        said = self.plan(sites=dict(list(RING.items())[:7]), water=open_square(150))
        graph = self.policy()["graph"]
        windy = [edge for edge in graph["links"] if edge.get("p")]
        self.assertEqual([edge["cause"] for edge in windy], ["wind"] * len(windy))
        self.assertGreater(len(windy), 12)
        self.assertEqual(len(graph["links"]) - len(windy), 3)  # three sites are near the shore
        self.assertNotIn("taken as safe", said)
        for name in "plan.txt", "plan.html":
            for text in said, (self.folder / name).read_text(encoding="utf-8"):
                self.assertRegex(text, "Wind: one for the whole lake; .*Sheltered routes are allowed")
                self.assertIn("a gap of 0%", text)
                self.assertIn("Load the legs from ground-station/", text)
                self.assertIn("set WP_RADIUS to 3 ", text)
        self.assert_mission_files_are_true()

    def test_settings_give_the_model_that_graph_has(self):
        config = self.scratch / "paper.ini"
        config.write_text("[graph]\nwind_cause = independent\nsheltered_routes = false\n")
        lake = {"sites": dict(list(RING.items())[:4]), "water": open_square(150)}
        said = self.plan("--config", config, **lake)
        self.assertRegex(said, "Wind: each crossing on its own; .*Sheltered routes are off")
        self.pcctp("graph", *self.plan_arguments(**lake)[1:-1], self.scratch / "graph.json")
        self.assertEqual(json.loads((self.scratch / "graph.json").read_text())["links"],
                         self.policy()["graph"]["links"])

    def test_records_of_wind_and_water_are_used_where_there_are_any(self):
        self.folder, sites = self.scratch / "plan", self.scratch / "sites.csv"
        sites.write_text("name,lon,lat\nstart,-90.590,14.478\nWest,-90.610,14.485\n"
                         "East,-90.540,14.437\n")
        said = self.pcctp("plan", "--lake", outside_data("data/lakes/amatitlan.geojson"),
                          "--scenes", outside_data("data/sentinel2/amatitlan"), "--sites", sites,
                          "--wind", outside_data("data/wind/toronto-island"), "--set", "wind.months=6",
                          "--set", "imagery.dates=2015-01-01/2030-01-01, 1999-06-01/1999-06-30",
                          "--out", self.folder).stdout
        self.assertIn("Wind: one for the whole lake, from 2873 recorded hours", said)
        self.assertRegex(said, r"Water level: one for the whole lake, from the mask's \d+ passes")
        self.assertRegex(said, "Imagery is missing: .*1999")
        self.assertEqual(set(self.policy()["graph"]["graph"]["causes"]), {"wind", "level"})

    def test_most_stochastic_keeps_only_some_edges_windy(self):
        said = self.plan(*INDEPENDENT_WIND, "--set", "mission.most_stochastic=6", sites=RING,
                         water=open_square(150))
        self.assertIn("Windy edges taken as safe: 30 of 36", said)
        policy = self.policy()
        self.assertEqual(len(uncertain_edges(policy)), 6)
        self.assertGreater(len({leg.get("attempt") for leg in policy["legs"]}), 3)

    def test_a_plan_that_falls_back_says_where_and_what_is_sampled(self):
        said = self.plan_a_windy_lake(25, work_limit=3000)
        policy = self.policy()
        legs, links = policy["legs"], policy["graph"]["links"]
        self.assertEqual(policy["version"], 2)
        self.assertGreater(len(legs), 500)
        self.assertAlmostEqual(float(re.search(r"standard error of ([\d.]+) m", said)[1]),
                               policy["standard_error_m"], delta=0.5)
        gap = 100 * (policy["expected_cost_m"] / policy["lower_bound_m"] - 1)
        self.assertIn(f"an estimated gap of {gap:.2f}%", said)
        self.assertRegex(said, r"expected \(sampled\).*\n  shortest sampled.*\n  longest sampled")
        self.assertNotRegex(said, r"\n  (best|worst) ")

        def listed(branch):
            return branch != "fallback" and branch < 500

        @functools.cache
        def p_unlisted(branch):
            if not listed(branch) or "attempt" not in legs[branch]:
                return float(not listed(branch))
            leg, p = legs[branch], links[legs[branch]["attempt"]]["p"]
            return (1 - p) * p_unlisted(leg["if_open"]) + p * p_unlisted(leg["if_blocked"])

        self.assertIn(f"In {p_unlisted(0):.0%} of missions the boat comes to a branch without", said)
        self.assertEqual(len(list(self.folder.glob("legs/leg-???.plan"))), 500)
        file = ogr.Open(str(self.folder / "plan.gpkg"))
        self.assertEqual(len(file.GetLayer("legs")), 500)
        self.assertTrue(all(edge["sampled"] for edge in file.GetLayer("edges")))
        text = (self.folder / "plan.txt").read_text(encoding="utf-8")
        for row, leg in zip(file.GetLayer("legs"), legs):
            branches = [name for name in ("if_open", "if_blocked") if name in leg]
            for name in branches:
                self.assertEqual(row[name], leg[name] + 1 if listed(leg[name]) else None)
            self.assertEqual("pcctp next" in row["description"],
                             not all(listed(leg[name]) for name in branches))
            self.assertIn(row["description"], text)
            if branches:
                back = (self.folder / f"legs/leg-{row['leg']:03}-back.gpx").read_text(encoding="utf-8")
                self.assertEqual("pcctp next" in back, not listed(leg["if_blocked"]))
        self.assert_mission_files_are_true()

    def test_the_cap_on_short_cuts_is_said_where_it_applies(self):
        water = numpy.zeros((80, 80), "float32")
        water[5:75, 5:75] = 1
        water[5:60, 38:42] = 0  # a spit, with two channels through it
        water[10:12, 38:42] = water[30:32, 38:42] = 0.5
        lake = {"water": water, "sites": {"start": (25, 15), "East": (55, 15)}}
        self.assertNotIn("short cuts", self.plan(**lake))
        capped = "--force", "--set", "graph.most_short_cuts=1"
        self.assertIn("graph.most_short_cuts: 1\n", self.plan(*capped, **lake))
        inputs = self.plan_arguments(**lake)[1:-1]
        said = self.pcctp("graph", *inputs, self.scratch / "graph.json", *capped).stderr
        self.assertIn("graph.most_short_cuts: 1\n", said)

    def test_names_stay_text(self):
        name = "<b>\"Tom's\" & é</b>"
        self.plan(sites={**SITES, name: (10, 30)})
        self.assertNotIn("<b>\"Tom", (self.folder / "plan.html").read_text(encoding="utf-8"))
        self.assert_mission_files_are_true()
        files = [ogr.Open(str(path)) for path in self.folder.glob("legs/*.gpx")]
        self.assertIn(name, [at["name"] for file in files for at in file.GetLayer("route_points")])

    def test_nothing_is_overwritten_unasked_or_left_stale(self):
        self.plan()
        (self.folder / "legs/leg-001-notes.gpx").write_text("mine")
        (self.folder / "leg-002.gpx").write_text("mine too")
        (self.folder / "ground-station/leg-002.plan").write_text("and mine")
        self.refused(*self.plan_arguments(), saying="--force")
        self.plan("--force", sites={"start": (8, 12), "West bay": (20, 28)})
        self.assertEqual(sorted(os.listdir(self.folder / "legs")),
                         ["leg-001-notes.gpx", "leg-001.gpx", "leg-001.plan", "leg-001.waypoints"])
        self.assertEqual(sorted(os.listdir(self.folder / "ground-station")),
                         ["leg-001-home.plan", "leg-001-home.waypoints", "leg-002.plan"])
        self.assertTrue((self.folder / "leg-002.gpx").exists())

    def test_a_replaced_plan_takes_its_trials_with_it(self):
        near = {"start": (8, 12), "West bay": (20, 28)}
        self.plan_arguments()
        self.folder.mkdir()
        (self.folder / "trials.csv").write_text("mine")
        self.plan(sites=near)
        self.assertEqual((self.folder / "trials.csv").read_text(), "mine")
        before = set(os.listdir(self.folder)) - {"trials.csv"}
        self.pcctp("trial", self.folder, "--force")
        self.plan("--force", sites=near)
        self.assertEqual(set(os.listdir(self.folder)), before)

    def test_a_failed_write_leaves_the_old_plan_whole(self):
        def limit_file_size():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))

        self.plan()
        self.assert_new_plan_is_refused_harmlessly("cannot", preexec_fn=limit_file_size)

    def test_something_in_the_way_leaves_the_old_plan_whole(self):
        self.plan()
        legs, moved = self.folder / "legs", self.folder / "moved"
        legs.rename(moved)
        legs.write_text("mine")
        self.assert_new_plan_is_refused_harmlessly("legs is in the way of a folder")
        legs.unlink()
        legs.symlink_to(moved)
        self.assert_new_plan_is_refused_harmlessly("legs is in the way of a folder")
        legs.unlink()
        moved.rename(legs)
        (legs / "leg-001.gpx").unlink()
        (legs / "leg-001.gpx").mkdir()
        self.assert_new_plan_is_refused_harmlessly("legs/leg-001.gpx is in the way of a file")

    def assert_new_plan_is_refused_harmlessly(self, saying, **options):
        def contents():
            return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

        before = contents()
        self.refused(*self.plan_arguments({"start": (8, 12), "Island": (48, 20)}), "--force",
                     saying=saying, **options)
        self.assertEqual(contents(), before)

    def test_one_source_of_water_is_needed(self):
        rest = "--sites", self.scratch / "sites.csv", "--out", self.scratch / "out"
        for source in (), ("--mask", "a", "--lake", "b"):
            self.refused("plan", *source, *rest, saying="either --mask", status=2)
        self.refused("plan", "--lake", "b", *rest, saying="needs --scenes", status=2)

    def test_the_example_lake_is_labelled_simulated(self):
        self.folder = self.scratch / "plan"
        said = self.pcctp("plan", "--mask", "examples/simulated-lake.tif", "--sites",
                          "examples/simulated-sites.csv", "--out", self.folder).stdout
        self.assertIn("simulated", said)
        for name in "plan.html", "plan.txt", "legs/leg-001.plan", "legs/leg-001.gpx":
            self.assertIn("simulated", (self.folder / name).read_text(encoding="utf-8"))
        self.assertTrue(self.policy()["graph"]["graph"]["simulated"])
        self.assert_mission_files_are_true()

    def test_no_leg_crosses_land_on_real_shorelines(self):
        for mask in sorted(outside_data("data/masks").glob("*.tif")):
            self.folder = self.scratch / mask.stem
            self.pcctp("plan", "--mask", mask, "--sites", mask.with_name(f"{mask.stem}-sites.csv"),
                       "--out", self.folder)
            self.assert_mission_files_are_true()

    def test_an_outline_and_real_scenes_give_a_plan(self):
        self.folder, sites = self.scratch / "plan", self.scratch / "sites.csv"
        sites.write_text("name,lon,lat\nstart,-90.590,14.478\nWest,-90.610,14.485\n"
                         "East,-90.540,14.437\n")
        said = self.pcctp("plan", "--lake", outside_data("data/lakes/amatitlan.geojson"),
                          "--scenes", outside_data("data/sentinel2/amatitlan"), "--sites", sites,
                          "--out", self.folder).stdout
        self.assertNotIn("simulated", said)
        self.assertRegex(said, r" \d\d%  East")  # behind the causeway
        self.assert_mission_files_are_true()

    def test_a_real_occurrence_raster_gives_a_plan(self):
        self.folder, sites = self.scratch / "plan", self.scratch / "sites.csv"
        sites.write_text("lon,lat\n108.2585,13.6130\n108.2200,13.6500\n108.2400,13.6300\n")
        said = self.pcctp("plan", "--mask", outside_data("data/occurrence/ayun-ha.tif"), "--sites",
                          sites, "--out", self.folder, "--set", "graph.certain_water=0.8",
                          "--set", "mission.most_stochastic=4").stdout
        self.assertNotRegex(said, "simulated|cannot be reached")
        self.assert_mission_files_are_true()

    def test_the_example_program_needs_only_the_small_library(self):
        libraries = subprocess.check_output(["ldd", BUILD / "libpcctp.so"], text=True)
        self.assertNotRegex(libraries, "libgdal|libhdf5|libmpi")
        program = self.scratch / "drive_policy"
        sanitize = ["-fsanitize=address,undefined"] if "libasan" in libraries else []
        subprocess.run(["cc", *sanitize, "examples/drive_policy.c", "-Iinclude", f"-L{BUILD}",
                        f"-Wl,-rpath,{BUILD}", "-lpcctp", "-lm", "-o", program], cwd=ROOT, check=True)
        self.plan()
        for blocked, far in ([], "visited"), (uncertain_edges(self.policy()), "given up"):
            said = subprocess.check_output(
                [program, self.folder / "policy.json", *map(str, blocked)], text=True, timeout=60)
            self.assertIn(f"West bay: visited\nIsland: {far}\nFar end: {far}\nhome after", said)


if __name__ == "__main__":
    main()
