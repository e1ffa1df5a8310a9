"""What a report shows of routes, wind and planners on another model. The record is simulated."""

import json
import re

import numpy as np

from harness import main
from reports import NO_FIGURES, ReportTest
from runs import run_arguments
from test_any_size import stored
from test_results_causes import WRONG_FORECAST

WORLD = re.compile(r'<p class="note"><b>([^<]*world[^<]*)</b>[^<]*pcctp drives ([\d.]+) m and tsp ([\d.]+) m'
                   r'.*?data-scale="([^"]*)".*?line-0" class="route" d="([^"]*)"'
                   r'.*?line-1" class="other-route" d="([^"]*)"', re.S)


def drawn_length(path):
    points = np.array(re.findall(r"[ML](\S+) ([^ML]+)", path), dtype=float)
    return np.hypot(*np.diff(points, axis=0).T).sum()


class Report(ReportTest):
    def html(self, folder):
        return (folder / "report.html").read_text(encoding="utf-8")

    def assert_drawn_to_length(self, world):
        _, own_m, tsp_m, scale, own, tsp = world
        for length_m, path in (own_m, own), (tsp_m, tsp):
            self.assertAlmostEqual(drawn_length(path) / float(scale) / float(length_m), 1, delta=0.01)

    def test_the_routes_on_the_maps_are_those_that_the_referee_measured(self):
        self.pcctp("report", self.folder, *NO_FIGURES, "--set", "report.maps=1")
        best = max((row for row in self.table("tables/outcomes.csv") if row["planner"] == "pcctp"),
                   key=lambda row: float(row["saving_m"]))
        [lake] = [row["number"] for row in self.stored("lakes") if row["id"] == best["lake_id"]]
        [index] = [row["index"] for row in self.stored("instances")
                   if (row["lake"], row["targets"]) == (lake, int(best["targets"]))]
        [worlds] = stored(self.folder, f"details/{lake}/worlds")
        worlds = worlds[worlds["instance"] == index]
        shares = worlds["probability"] * (worlds["tsp_cost_m"] - worlds["pcctp_cost_m"])
        expected = dict.fromkeys([worlds["probability"].argmax(), shares.argmax()])
        for number, world in zip(expected, WORLD.findall(self.html(self.folder)), strict=True):
            self.assertAlmostEqual(float(world[1]), worlds["pcctp_cost_m"][number], delta=0.51)
            self.assertAlmostEqual(float(world[2]), worlds["tsp_cost_m"][number], delta=0.51)
            self.assert_drawn_to_length(world)
        self.assertNotIn("wind", self.page().rows)
        self.assertNotIn("missed", self.page().rows["leaderboard"][0])

    def test_wide_graphs_get_routes_in_a_sampled_world(self):
        out = self.scratch / "wide"
        self.pcctp(*run_arguments(out, lakes__limit=6, run__targets=16, run__most_stochastic=20000,
                                  run__planners="pcctp, tsp", graph__wind_cause="nested",
                                  solver__time_limit_s=0, solver__work_limit=30))
        worlds = WORLD.findall(self.html(out))
        self.assertIn("The largest saving in a sample of worlds", [world[0] for world in worlds])
        for world in worlds:
            self.assert_drawn_to_length(world)

    def test_the_rose_counts_the_hours_and_outlasts_evaluate(self):
        winds = [(3, 270)] * 5 + [(11, 350), (12, 10), (0, 0), (5, 90), (5, 90)]
        record = self.scratch / "wind.csv"
        record.write_text("time,speed (m/s),direction\n" + "".join(
            f"2020-06-01 {hour:02}:00,{speed},{direction}\n" for hour, (speed, direction) in enumerate(winds)))
        self.pcctp(*run_arguments(self.scratch / "run", lakes__limit=2, wind__path=record, wind__hours="0-8"))
        self.pcctp("evaluate", self.scratch / "run", "--planners", "tsp", "--out", self.scratch / "more")
        for name in "run", "more":
            [section] = re.findall(r'<section id="wind">.*?</section>', self.html(self.scratch / name), re.S)
            self.assertEqual(re.findall("<title>(.*?)</title>", section),
                             ["From 0°, 10 m/s or more: 2 h", "From 90°, 4 to 6 m/s: 1 h",
                              "From 270°, 2 to 4 m/s: 5 h"])
            self.assertRegex(section, "(?s)the 9 hours used.*Not drawn: 1 .*1 outside wind.hours")

    def test_a_planner_that_misses_targets_says_so_and_has_no_rank(self):
        (self.scratch / "graphs").mkdir()
        (self.scratch / "graphs/a.json").write_text(json.dumps(WRONG_FORECAST))
        self.folder = self.scratch / "run"
        said = self.pcctp("evaluate", self.scratch / "graphs", "--planners", "pcctp@forecast,pcctp,tsp",
                          "--out", self.folder, *NO_FIGURES).stdout
        self.assertRegex(said, r"(?s)another model.*missed\n.*pcctp@forecast .* 0\.38\n")
        last = self.table("leaderboard.csv")[-1]
        self.assertEqual((last["planner"], last["rank"], last["other_model"]), ("pcctp@forecast", "", "1"))
        self.assertEqual(float(last["mean_missed_targets"]), 0.375)
        self.assertEqual([float(row["missed_targets"]) for row in self.table("tables/outcomes.csv")],
                         [0.375, 0, 0])


if __name__ == "__main__":
    main()
