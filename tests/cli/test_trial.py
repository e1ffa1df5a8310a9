"""`pcctp trial`: the closed loop, on a lake whose right outcomes are known."""

import csv
import itertools
import math
from xml.etree import ElementTree

import numpy

from harness import main
from missions import (INDEPENDENT_WIND, MissionTest, distance_m, meets_the_impossible, open_square,
                      uncertain_edges, write_mask)


class Trial(MissionTest):
    def trial(self, *options):
        self.said = self.pcctp("trial", self.folder, "--force", *options).stdout
        with open(self.folder / "trials.csv", encoding="utf-8") as file:
            return [{key: value if key == "blocked" else float(value) for key, value in row.items()}
                    for row in csv.DictReader(file)]

    def plan_windy_crossing(self):
        self.plan(*INDEPENDENT_WIND, sites={"start": (8, 35), "Across": (61, 35)}, water=open_square(60))

    def test_seeded_worlds_are_driven_and_judged_rightly(self):
        self.plan()
        policy = self.policy()
        edges = dict(zip(("P1", "P2", "P3"), uncertain_edges(policy)))
        rows = self.trial("--trials", 12)
        self.assertGreater(len({row["blocked"] for row in rows}), 3)
        for row in rows:
            blocked = row["blocked"].split()
            self.assertEqual(row["sites_reached"], row["sites_reachable"], row)
            self.assertTrue(row["succeeded"] and row["came_home"], row)
            self.assertEqual(row["wrongly_open"] + row["wrongly_blocked"], 0, row)
            self.assertAlmostEqual(row["planned_m"],
                                   distance_m(policy, {edges[name] for name in blocked}), delta=0.1)
            self.assertAlmostEqual(row["driven_m"] - row["wasted_m"], row["planned_m"], delta=200)
            self.assertLess(row["filter_error_m"], 0.8 * row["gps_error_m"])
        self.assertIn("came home: 12 of 12", self.said)
        self.assertEqual(self.trial("--trials", 3), rows[:3])
        self.assertNotEqual(self.trial("--trials", 3, "--seed", 99), rows[:3])

    def test_worlds_follow_the_causes_and_impossible_ones_are_survived(self):
        said = self.plan("--set", "graph.level=nested")
        self.assertRegex(said, r"50% +Far end")  # the driest strait is open only if all are
        policy = self.policy()
        self.assertEqual(policy["version"], 2)
        edges = dict(zip(("P1", "P2", "P3"), uncertain_edges(policy)))
        driest_first = sorted(edges, key=lambda name: -policy["graph"]["links"][edges[name]]["p"])
        for row in self.trial("--trials", 8):
            blocked = row["blocked"].split()
            self.assertEqual(set(blocked), set(driest_first[:len(blocked)]))
            self.assertTrue(row["succeeded"], row)
        surprises = [name for name in edges if meets_the_impossible(policy, {edges[name]})]
        self.assertTrue(surprises)
        for name in surprises:
            [row] = self.trial("--blocked", name)
            self.assertTrue(row["succeeded"] and row["wasted_m"] > 0, row)
            self.assertEqual(row["sites_reachable"], 3)

    def test_a_policy_that_falls_back_is_followed_in_every_world(self):
        self.plan("--set", "solver.work_limit=0.001")
        self.assertIn('"fallback"', (self.folder / "policy.json").read_text(encoding="utf-8"))
        policy = self.policy()
        edges = {f"P{i}": policy["graph"]["links"][edge]["p"]
                 for i, edge in enumerate(uncertain_edges(policy), 1)}
        expected = 0
        for states in itertools.product((False, True), repeat=3):
            row, = self.trial("--blocked", ",".join(itertools.compress(edges, states)) or "none")
            self.assertTrue(row["succeeded"], row)
            north, south, east = (state for _, state in sorted(zip(edges.values(), states)))
            self.assertEqual(row["sites_reached"], 1 if north and south else 3 - east)
            self.assertEqual(row["wrongly_open"] + row["wrongly_blocked"], 0, row)
            self.assertAlmostEqual(row["driven_m"] - row["wasted_m"], row["planned_m"], delta=200)
            expected += row["planned_m"] * math.prod(
                p if state else 1 - p for p, state in zip(edges.values(), states))
        self.assertAlmostEqual(expected, policy["expected_cost_m"], delta=0.1)

    def test_rocks_stop_a_boat_that_was_never_told(self):
        self.plan()
        row, = self.trial("--blocked", "p1,P2, P3")
        self.assertEqual((row["sites_reached"], row["attempts"], row["collisions"]), (1, 2, 0))
        self.assertGreater(row["wasted_m"], 40)
        row, = self.trial("--blocked", "P1,P2,P3", "--set", "trial.confirm_s=60")
        self.assertGreater(row["collisions"], 0)
        self.assertEqual(row["wrongly_open"], 0)
        self.assertIn("collision", (self.folder / "track.svg").read_text(encoding="utf-8"))

    def test_the_time_limit_decides_against_the_wind(self):
        self.plan_windy_crossing()
        row, = self.trial("--blocked", "W1")
        self.assertEqual((row["succeeded"], row["sites_reached"], row["wrongly_open"]), (1, 0, 0))
        row, = self.trial("--blocked", "W1", "--set", "boat.time_factor=100")
        self.assertEqual((row["wrongly_open"], row["wasted_m"]), (1, 0))
        row, = self.trial("--blocked", "none", "--set", "boat.time_factor=0.5")
        self.assertEqual((row["succeeded"], row["came_home"], row["wrongly_blocked"]), (0, 1, 1))
        self.assertIn("Sites reached: 0 of 1", self.said)

    def test_a_boat_that_cannot_make_headway_ends_its_trial(self):
        self.plan()
        row, = self.trial("--set", "trial.current_m_s=3")
        self.assertEqual((row["succeeded"], row["came_home"]), (0, 0))

    def test_the_speed_is_the_plans_unless_it_is_set(self):
        self.plan("--speed", 2)
        for options, speed in ((), 2), (("--set", "boat.speed_m_s=0.5"), 0.5):
            row, = self.trial("--blocked", "none", *options)
            self.assertAlmostEqual(row["driven_m"] / row["duration_s"], speed, delta=0.1 * speed)

    def test_every_output_says_that_it_is_simulated(self):
        self.plan()
        self.trial()
        self.assertTrue(self.said.startswith("Simulation"))
        for name in "trial.html", "track.svg", "trials.csv":
            self.assertIn("simulated", (self.folder / name).read_text(encoding="utf-8").lower())
        ElementTree.parse(self.folder / "track.svg")

    def test_bad_requests_are_refused(self):
        self.refused("trial", self.scratch, saying="holds no policy.json")
        self.plan()
        self.refused("trial", self.folder, "--blocked", "P1,P9", saying="'P9'", status=2)
        self.refused("trial", self.folder, "--show", 2, saying="from 1 to 1", status=2)
        self.trial()
        self.refused("trial", self.folder, saying="--force")
        write_mask(self.scratch, numpy.ones((5, 5), "float32")).replace(self.folder / "mask.tif")
        self.refused("trial", self.folder, "--force", saying="does not lie on the mask")


if __name__ == "__main__":
    main()
