"""`pcctp next`: the leg for a boat that is already out."""

import itertools
import math
import re
import shlex
import shutil

from harness import ROOT, main
from missions import (EPSG, NORTH, READERS, SITES, WEST, MissionTest, distance_m, open_square,
                      three_basins, transformer, uncertain_edges)


def metres(column, row):
    return WEST + 10 * column + 5, NORTH - 10 * row - 5


def lat_lon(column, row):
    return "{1:.7f},{0:.7f}".format(*transformer(EPSG, 4326)(*metres(column, row)))


class Next(MissionTest):
    def next(self, *options):
        """The leg's waypoints, in metres."""
        self.said = self.pcctp("next", self.folder, *options).stdout
        stem = re.search(r"(?m)^  (next-.*)\.\*", self.said)
        if not stem:
            return []
        to_metres = transformer(4326, self.policy()["graph"]["graph"]["epsg"])
        routes = [[to_metres(*place) for place in read(self.folder / f"next/{stem[1]}.{kind}")]
                  for kind, read in READERS.items()]
        self.assertEqual(routes, [routes[0]] * 3)
        return routes[0]

    def labels(self):
        policy, counts = self.policy(), {"P": itertools.count(1), "W": itertools.count(1)}
        letters = {edge: policy["graph"]["links"][edge]["kind"][0].upper() for edge in uncertain_edges(policy)}
        return {f"{letter}{next(counts[letter])}": edge for edge, letter in letters.items()}

    def drive(self, blocked, *options):
        """Follows the printed commands home, and returns the distance and the sites on the way."""
        total, visited = 0, []
        while True:
            route = self.next(*options)
            self.assert_keeps_to_water(route, self.said)
            total += sum(map(math.dist, route, route[1:]))
            visited += re.findall(r"Visit (.*), then", self.said)
            attempt = re.search(r"If (\w+) is open", self.said)
            if not attempt:
                return total, ", ".join(visited)
            commands = re.findall(r"(?m)^  pcctp next .*", self.said)
            options = shlex.split(commands[attempt[1] in blocked])[3:]

    def test_its_commands_follow_the_policy_through_every_world(self):
        self.plan("--set", "mission.waypoint_tolerance_m=0", sites={**SITES, "-Tom's, é": (10, 30)})
        labels = self.labels()
        for blocked in [], ["P1"], ["P2", "P3"], ["P1", "P2", "P3"]:
            total, _ = self.drive(blocked, "--at", "start")
            self.assertAlmostEqual(total, distance_m(self.policy(), {labels[name] for name in blocked}),
                                   delta=0.5)
            self.assertIn("on the plan's leg", self.said)

    def test_past_the_legs_it_drives_as_the_executor_does(self):
        self.plan_a_windy_lake(8, work_limit=0.001)
        self.assertIn("fallback", self.policy())
        blocked = []
        for _ in range(3):
            self.next("--at", "start", "--blocked", ",".join(blocked) or "none")
            blocked.append(re.search(r"If (\w+) is open", self.said)[1])
        total, _ = self.drive(blocked, "--at", "start")
        self.pcctp("trial", self.folder, "--blocked", ",".join(blocked))
        row = (self.folder / "trials.csv").read_text().splitlines()[1].split(",")
        self.assertAlmostEqual(total, float(row[6]), delta=0.5)

    def test_off_the_plan_it_finishes_what_is_left(self):
        self.plan()
        _, visited = self.drive([], "--at", "far END", "--done", "West bay")
        self.assertEqual(visited, "Island")
        self.next("--at", "start", "--blocked", "P1,P2", "p3")
        self.assertRegex(self.said, "Given up.*: Island, Far end")
        self.assertIn("Visit West bay, then go home", self.said)
        self.assertEqual(self.next("--at", "start", "--done", "West bay, Island,Far end"), [])
        self.assertIn("this is home", self.said)

    def test_a_position_anywhere_on_the_water_joins_the_graph(self):
        water = three_basins()
        water[35:38, 45:47], water[38:45, 40:50] = 0.5, 1  # a bay that no site needs
        self.plan(water=water)
        for place in (22, 7), (38, 20), (27, 8), (45, 42), (62, 16):
            route = self.next("--at", lat_lon(*place))
            self.assertLess(math.dist(route[0], metres(*place)), 0.1)
            self.assert_keeps_to_water(route, place)
            self.assertEqual("not sure of" in self.said, place in [(27, 8), (45, 42)])
        self.assertTrue(self.next("--at", lat_lon(4, 20).replace(",", " ")))  # on the beach

    def test_a_boat_out_on_a_blocked_edge_goes_back(self):
        self.plan()
        east = max(self.labels().items(), key=lambda item: self.policy()["graph"]["links"][item[1]]["p"])[0]
        route = self.next("--at", lat_lon(59, 19), "--done", "Island", "--blocked", east)
        self.assertIn(f"out on {east}", self.said)
        self.assertLess(max(x for x, _ in route[1:]), metres(60, 19)[0] - 5)

        self.plan("--force", sites={"start": (8, 80), "Across": (151, 80)}, water=open_square(150))
        route = self.next("--at", lat_lon(120, 85), "--blocked", "W1")
        self.assertLess(math.dist(route[2], metres(8, 80)), 0.1)
        self.assertIn("Visit Across", self.said)
        self.next("--at", lat_lon(120, 85))
        self.assertIn("over open water", self.said)

    def test_what_the_model_rules_out_drops_the_model(self):
        self.plan("--set", "graph.level=nested")
        links = self.policy()["graph"]["links"]
        north, south, east = sorted(self.labels(), key=lambda name: links[self.labels()[name]]["p"])
        self.next("--at", "start", "--blocked", north)
        self.assertRegex(self.said, "Given up.*: Island, Far end")
        self.next("--at", "start", "--blocked", north, "--open", south)
        self.assertIn("cannot explain", self.said)
        self.assertRegex(self.said, f"Island.*then try {east}\\.")
        self.next("--at", "Island", "--done", "Far end", "--blocked", north)
        self.assertIn("cannot explain", self.said)  # it has a way home, whatever the level implies
        self.assertRegex(self.said, f"(?i)try {south}\\.")

    def test_its_commands_keep_the_settings_and_the_folder(self):
        self.plan()
        config, out = self.scratch / "boat.ini", self.scratch / "Tom's card"
        config.write_text("[boat]\narrival_radius_m = 7\n")
        said = self.pcctp("next", self.folder, "--at", "start", "--config", config,
                          "--set", "boat.speed_m_s=2.5", "--out", out).stdout
        said = self.pcctp(*shlex.split(re.search(r"(?m)^  pcctp (next .*)", said)[1])).stdout
        self.assertIn("set WP_RADIUS to 7 and WP_SPEED to 2.5.", said)
        self.assertEqual((out / "next-002.txt").read_text(encoding="utf-8"), said)

    def test_no_file_is_ever_replaced(self):
        self.plan()
        self.next("--at", "start")
        (self.folder / "next/next-007-notes.txt").write_text("mine")
        before = {path: path.read_bytes() for path in self.folder.rglob("*.*")}
        self.next("--at", "West bay")
        self.assertEqual({path: path.read_bytes() for path in before}, before)
        self.assertEqual((self.folder / "next/next-008.txt").read_text(encoding="utf-8"), self.said)

    def test_bad_requests_are_refused_and_write_nothing(self):
        self.plan()
        for options, saying, status in [
            (["--at", "West bey"], "nearest name is 'West bay'", 2),
            (["--at", "start", "--done", "Island,Farend"], "nearest name is 'Far end'", 2),
            (["--at", "start", "--blocked", "W1"], "no uncertain edge 'W1'", 2),
            (["--at", "start", "--blocked", "P1", "--open", "p1"], "both open and blocked", 2),
            (["--at", lat_lon(70, 40)], "on land, 1", 1),
            (["--at", lat_lon(12, 44)], "no water joins", 1),
            (["--at", ",".join(lat_lon(8, 12).split(",")[::-1])], "latitude first", 1),
            (["--at", "Island", "--blocked", "P1,P2,P3"], "leads home", 1),
            (["--at", lat_lon(62, 16), "--blocked", "P1,P2,P3"], "leads home", 1),
        ]:
            self.refused("next", self.folder, *options, saying=saying, status=status)
        self.assertFalse((self.folder / "next").exists())

    def test_a_plan_of_the_first_release_goes_on(self):
        self.folder = shutil.copytree(ROOT / "tests/releases/0.1.0/plan", self.scratch / "old")
        total, _ = self.drive([], "--at", "start", "--set", "mission.waypoint_tolerance_m=0")
        self.assertAlmostEqual(total, distance_m(self.policy(), set()), delta=0.02 * total)


if __name__ == "__main__":
    main()
