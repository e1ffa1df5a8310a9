"""The report's statistics, worked out again from regret.csv with NumPy."""

import math
import re
from collections import Counter, defaultdict

import numpy
from harness import main
from reports import NO_FIGURES, ReportTest

PLANNERS = ["pcctp", "tsp", "greedy", "cr"]
RESAMPLES = 20000


class Instance:
    def __init__(self, rows):
        self.lake = rows[0]["lake_id"]
        windy, pinch = int(rows[0]["windy_edges"]), int(rows[0]["pinch_edges"])
        self.groups = {"targets": int(rows[0]["targets"]), "windy_edges": windy,
                       "stochastic_edges": windy + pinch}
        self.cost = {row["planner"]: float(row["expected_cost_m"] or "nan") for row in rows}
        self.regret = {row["planner"]: float(row["expected_regret_m"] or "nan") for row in rows}

    def ties(self, one, other):
        return math.isclose(self.cost[one], self.cost[other], rel_tol=1e-6)

    def saving(self, planner="pcctp"):
        return 0.0 if self.ties(planner, "tsp") else self.cost["tsp"] - self.cost[planner]

    def saving_percent(self):
        return 100 * self.saving() / self.cost["tsp"]


def finite(instances, measure):
    return numpy.array([measure(i) for i in instances if not numpy.isnan(measure(i))])


def resampled_means(instances, measure):
    by_lake = defaultdict(list)
    for instance in instances:
        if not numpy.isnan(measure(instance)):
            by_lake[instance.lake].append(measure(instance))
    if len(by_lake) < 2:
        return None
    sums = numpy.array([sum(values) for values in by_lake.values()])
    counts = numpy.array([len(values) for values in by_lake.values()])
    drawn = numpy.random.default_rng(5).integers(len(sums), size=(RESAMPLES, len(sums)))
    return sums[drawn].sum(axis=1) / counts[drawn].sum(axis=1)


class Statistics(ReportTest):
    lakes = 40

    def setUp(self):
        """Makes the run untidy: cr fails on its worst instances, and two go unproven."""
        super().setUp()
        outcomes = self.stored("outcomes")
        for row in outcomes[0], outcomes[40]:
            row.update(optimal=False, lower_bound_m=0.9 * row["expected_cost_m"])
        self.store("outcomes", outcomes)
        of_cr = [n for n, row in enumerate(outcomes) if row["planner"] == "cr" and n not in (3, 43)]
        of_cr.sort(key=lambda n: outcomes[n]["expected_regret_m"])
        self.failed = of_cr[len(of_cr) // 4:]
        self.fail_outcomes(sorted(self.failed))
        self.summary = self.pcctp("report", self.folder, *NO_FIGURES,
                                  "--set", f"report.bootstrap_samples={RESAMPLES}").stdout
        rows = self.table("regret.csv")
        self.instances = [Instance(rows[at:at + 4]) for at in range(0, len(rows), 4)]
        self.assertGreater(len(self.instances), 40)
        self.proven = self.instances[1:10] + self.instances[11:]

    def near(self, field, expected):
        self.assertAlmostEqual(float(field), expected, delta=1e-5)

    def check_mean(self, row, prefix, unit, instances, measure):
        values = finite(instances, measure)
        if len(values) == 0:
            return self.assertEqual(row[prefix + unit], "")
        self.near(row[prefix + unit], values.mean())
        means = resampled_means(instances, measure)
        for end, share in ("_low", 0.025), ("_high", 0.975):
            if means is None:
                self.assertEqual(row[prefix + end + unit], "")
                continue
            # Two bootstraps differ by chance: this is five standard errors of the share.
            least, most = numpy.quantile(means, [share - 0.008, share + 0.008])
            self.assertTrue(least - 1e-5 <= float(row[prefix + end + unit]) <= most + 1e-5, row)

    def members(self, row):
        return [i for i in self.instances if i.groups[row["by"]] == int(row["group"])]

    def test_leaderboard(self):
        rows = self.table("leaderboard.csv")
        for row in rows:
            planner = row["planner"]
            regrets = finite(self.instances, lambda i: i.regret[planner])
            self.check_mean(row, "mean_regret", "_m", self.instances, lambda i: i.regret[planner])
            self.near(row["median_regret_m"], numpy.median(regrets))
            self.near(row["worst_regret_m"], regrets.max())
            self.near(row["instances"], len(self.instances))
            self.near(row["failures"], len(self.instances) - len(regrets))
            self.near(row["optimal_percent"],
                      100 * numpy.mean([i.ties(planner, "pcctp") for i in self.proven]))
            if planner == "tsp":
                continue
            savings = finite(self.instances, lambda i: i.saving(planner))
            self.check_mean(row, "mean_saving", "_m", self.instances, lambda i: i.saving(planner))
            self.near(row["wins"], sum(savings > 0))
            self.near(row["ties"], sum(savings == 0))
            self.near(row["losses"], sum(savings < 0) + int(row["failures"]))

        # cr finished only its easiest quarter, so its mean is the best; that must win it nothing.
        self.assertEqual([(row["rank"], row["planner"]) for row in rows],
                         [("1", "pcctp"), ("2", "tsp"), ("3", "greedy"), ("", "cr")])
        self.assertLess(float(rows[3]["mean_regret_m"]), float(rows[0]["mean_regret_m"]))
        self.assertEqual(int(rows[3]["failures"]), len(self.failed))
        self.assertEqual(len(self.table("tables/failures.csv")), len(self.failed))
        self.assertIn(f"'cr (failed {len(self.failed)})'",
                      (self.folder / "figures/run.gp").read_text())

        lines = [re.split(r"\s{2,}", line.strip()) for line in self.summary.splitlines()]
        for row, cells in zip(rows, self.page().rows["leaderboard"][1:5], strict=True):
            self.assertIn(cells, lines)
            self.assertEqual(cells[1:3], [row["planner"], row["failures"]])
            for cell, key in zip(cells[3:6], ("mean", "median", "worst")):
                self.assertAlmostEqual(float(cell[:-2]), float(row[key + "_regret_m"]), delta=0.5)

    def test_figure_data(self):
        boxes, outliers = self.table("figures/regret_boxes.csv"), defaultdict(list)
        for row in self.table("figures/regret_outliers.csv"):
            outliers[row["by"], row["group"], row["planner_number"]].append(float(row["value_m"]))
        self.assertTrue(outliers)
        self.assertEqual(sum(int(row["instances"]) for row in boxes), 2 * 4 * len(self.instances))
        for box, mean in zip(boxes, self.table("figures/mean_regret.csv"), strict=True):
            planner, members = box["planner"], self.members(box)
            self.assertEqual(planner, PLANNERS[int(box["planner_number"]) - 1])
            self.check_mean(mean, "mean", "_m", members, lambda i: i.regret[planner])
            values = finite(members, lambda i: i.regret[planner])
            self.assertEqual((int(box["instances"]), int(box["finished"])),
                             (len(members), len(values)))
            if len(values) == 0:
                self.assertEqual(box["median_m"], "")
                continue
            low, median, high = numpy.percentile(values, [25, 50, 75])
            inside = abs(values - (low + high) / 2) <= 2 * (high - low) + 1e-9
            self.near(box["lower_quartile_m"], low)
            self.near(box["median_m"], median)
            self.near(box["upper_quartile_m"], high)
            self.near(box["low_whisker_m"], min(low, *values[inside]))
            self.near(box["high_whisker_m"], max(high, *values[inside]))
            self.assertEqual(outliers[box["by"], box["group"], box["planner_number"]],
                             sorted(values[~inside]))

        for row in self.table("figures/mean_saving.csv"):
            self.check_mean(row, "mean", "_percent", self.members(row), Instance.saving_percent)
        percents = finite(self.instances, Instance.saving_percent)
        for row in self.table("figures/savings_distribution.csv"):
            self.near(row["share_percent"],
                      100 * numpy.mean(percents >= float(row["saving_percent"]) - 2e-6))

    def test_savings_and_headline(self):
        for row in self.table("tables/savings.csv"):
            members = [i for i in self.instances
                       if row["stochastic_edges"] in ("all", str(i.groups["stochastic_edges"]))]
            self.near(row["instances"], len(members))
            self.near(row["lakes"], len({i.lake for i in members}))
            self.check_mean(row, "mean", "_m", members, Instance.saving)
            self.check_mean(row, "mean", "_percent", members, Instance.saving_percent)
            if members:
                self.near(row["saving_any_percent"],
                          100 * numpy.mean([i.saving() > 0 for i in members]))

        headline = {row["measure"]: row["this_run"] for row in self.table("tables/headline.csv")}
        self.near(headline["lakes_compared"], len({i.lake for i in self.instances}))
        self.near(headline["instances_compared"], len(self.instances))
        for unit, measure in ("m", Instance.saving), ("percent", Instance.saving_percent):
            self.near(headline["mean_saving_" + unit], finite(self.instances, measure).mean())
            self.near(headline["largest_saving_" + unit], finite(self.instances, measure).max())

        page = self.page()
        with_four = [i for i in self.instances if i.groups["targets"] == 4]
        median_km = numpy.median([i.regret["tsp"] for i in with_four]) / 1000
        self.assertEqual(page.rows["regret"][2][:2], ["4", str(len(with_four))])
        self.assertEqual(page.rows["regret"][2][3], f"{median_km:.2f} (0.18)")
        best_of_lakes = sorted((max(i.saving() for i in self.instances if i.lake == lake)
                                for lake in {i.lake for i in self.instances}), reverse=True)
        mapped = [float(metres) for metres in re.findall(r"Saves ([\d.]+) m", page.text)]
        numpy.testing.assert_allclose(mapped, best_of_lakes[:4], atol=0.5)

    def test_unproven_instances_are_compared_and_listed_and_every_instance_is_counted(self):
        apart = self.table("tables/unproven.csv")
        self.assertEqual([row["gap_percent"] for row in apart], ["10.000000"] * 2)
        compared = {(i.lake, i.groups["targets"]) for i in self.instances}
        self.assertLess({(row["lake_id"], int(row["targets"])) for row in apart}, compared)
        self.assertIn("No optimum is proven on 2 of", self.summary)
        timed = self.table("figures/solve_time_boxes.csv")
        self.assertEqual(sum(int(row["finished"]) for row in timed if row["by"] == "targets"),
                         len(compared))

        counts = defaultdict(int)
        for row in self.table("tables/funnel.csv"):
            counts[row["stage"], row["fate"]] += int(row["count"])
        lakes = Counter(row["status"] for row in self.stored("lakes"))
        instances = Counter(row["status"] for row in self.stored("instances"))
        for fate in "left out", "failed":
            self.assertEqual((counts["lakes", fate], counts["instances", fate]),
                             (lakes[fate], instances[fate]))
        self.assertEqual((counts["lakes", "read"], counts["lakes", "kept"]),
                         (self.lakes, lakes["kept"]))
        self.assertEqual([counts["instances", fate] for fate in ("made", "compared")],
                         [5 * lakes["kept"], instances["kept"]])
        self.assertEqual([counts["optima", fate] for fate in ("proven", "unproven")],
                         [instances["kept"] - 2, 2])
        self.assertEqual(counts["planners", "failed"], len(self.failed))


if __name__ == "__main__":
    main()
