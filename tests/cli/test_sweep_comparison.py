"""comparison.csv, against pandas and a bootstrap of NumPy's."""

import numpy as np
import pandas as pd

from archives import Archive
from harness import main
from sweeps import SweepTest

VARIANTS = """
[variant base]
[variant starved]
solver.work_limit = 0.001
[variant windier]
graph.wind_p = 0.6
[variant narrower]
run.most_stochastic = 3
[variant reseeded]
run.seed = 2
"""


class Comparison(SweepTest):
    def totals(self, variant):
        """The sum and the count of pcctp's regrets on each lake."""
        regrets = pd.read_csv(self.variant(variant) / "regret.csv").query("planner == 'pcctp'")
        return regrets.groupby("lake_id")["expected_regret_m"].agg(["sum", "count"])

    def bootstrap(self, variant, paired):
        sides, random = [self.totals(variant), self.totals("base")], np.random.default_rng(1)
        if paired:
            sides = sides[0].align(sides[1], fill_value=0)
        draws = [random.integers(len(side), size=(40000, len(side))) for side in sides]
        means = [side["sum"].to_numpy()[draw].sum(1) / side["count"].to_numpy()[draw].sum(1)
                 for side, draw in zip(sides, draws[:1] * 2 if paired else draws)]
        return np.percentile(means[0] - means[1], [2.5, 97.5])

    def test_each_difference_is_resampled_as_its_row_says(self):
        self.sweep(VARIANTS, lakes__limit=24, report__bootstrap_samples=40000)
        rows = pd.read_csv(self.out / "comparison.csv").query("planner == 'pcctp'").set_index("variant")
        # Another seed generates other lakes under the same ids.
        self.assertEqual(rows["pairing"].fillna("").tolist(),
                         ["", "paired by instance", "paired by lake", "paired by lake", "unpaired"])
        self.assertEqual(set(rows["inputs"]), {"generated lakes, simulated imagery"})
        self.assertGreater(rows["cut_short"]["starved"], 0)
        for variant, row in rows.iterrows():
            with self.subTest(variant):
                own = pd.read_csv(self.variant(variant) / "leaderboard.csv").set_index("planner").loc["pcctp"]
                for column in "instances", "cut_short", "mean_regret_m", "mean_regret_low_m", "mean_saving_high_m":
                    self.assertEqual(row[column], own[column])
                if variant == "base":
                    continue
                for measure in "regret", "saving":
                    self.assertAlmostEqual(row[f"{measure}_difference_m"],
                                           row[f"mean_{measure}_m"] - rows[f"mean_{measure}_m"]["base"], 4)
                interval = row[["regret_difference_low_m", "regret_difference_high_m"]].to_numpy(float)
                paired, slack = row["pairing"] != "unpaired", 0.025 * np.ptp(interval)
                np.testing.assert_allclose(interval, self.bootstrap(variant, paired), atol=slack)
                if paired:
                    self.assertGreater(np.abs(interval - self.bootstrap(variant, False)).max(), 2 * slack)

    def test_seeds_on_the_same_outlines_are_paired_by_lake_and_other_outlines_are_not(self):
        for name, lake in ("these", 60), ("those", 70):
            Archive(side=400, across=2, lake=lake).write_lakes(self.scratch / f"{name}.geojson")
        self.sweep(f"[lakes]\npath = {self.scratch}/these.geojson\n[variant base]\n[variant seed]\nrun.seed = 2\n"
                   f"[variant other]\nlakes.path = {self.scratch}/those.geojson",
                   lakes__min_side_m=100, run__least_stochastic=0, run__planners="tsp")
        self.assertEqual([row["pairing"] for row in self.comparison()], ["", "paired by lake", "unpaired"])

    def test_a_variant_without_instances_has_empty_cells_and_the_figure_is_drawn(self):
        self.sweep("[variant none]\ngraph.wind = none\nrun.least_stochastic = 9\n[variant some]",
                   lakes__limit=2, report__figures="svg", report__maps=0)
        self.assertEqual([(row["instances"] == "0", row["mean_regret_m"] == "", row["regret_difference_m"])
                          for row in self.comparison()[::2]], [(True, True, ""), (False, False, "")])
        self.assertIn("generated lakes, simulated imagery",
                      (self.out / "figures/comparison.svg").read_text(encoding="utf-8"))


if __name__ == "__main__":
    main()
