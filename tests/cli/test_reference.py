"""The reference experiments: their configs, and that docs/paper.md quotes their tables truly."""

import csv

from harness import ROOT, CommandTest, main

PLANNERS = ["pcctp", "tsp", "greedy", "cr"]


def reference(name, **wanted):
    with open(ROOT / f"results/reference/{name}.csv", newline="", encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def saving_cells(run, edges):
    [row] = reference("savings", run=run, stochastic_edges=edges)
    return ("{instances:,.0f} | {saving_any_percent:.0f}% | "
            "{mean_m:.0f} m ({mean_low_m:.0f}-{mean_high_m:.0f}) | "
            "{mean_percent:.2f}% ({mean_low_percent:.2f}-{mean_high_percent:.2f}) | "
            "{most_m:,.0f} m, {most_percent:.0f}% |").format(
                **{key: float(value) for key, value in list(row.items())[2:-1]})


def regret_cells(run):
    means = {row["planner"]: float(row["mean_regret_m"])
             for row in reference("leaderboard", run=run)}
    return " | ".join(f"{means[planner]:.0f}" for planner in PLANNERS) + " |"


def median_cells(by, group):
    return [f"{float(row['median_m']) / 1000:.2f}"
            for row in reference("regret_boxes", run="k9", by=by, group=str(group))]


class Reference(CommandTest):
    def settings_of(self, name):
        text = self.pcctp("settings", "--config", ROOT / f"configs/reference/{name}.ini").stdout
        return {line for line in text.splitlines() if not line.startswith("#")}

    def test_each_config_changes_one_thing(self):
        main_run = self.settings_of("k9")
        self.assertIn("most_stochastic = 9", main_run)
        self.assertEqual(self.settings_of("k20") - main_run, {"most_stochastic = 20"})
        self.assertLessEqual({"time_limit_s = 0", "work_limit = 60000"}, main_run)
        self.assertEqual({line.split()[0] for line in self.settings_of("all") - main_run},
                         {"most_stochastic", "work_limit", "memory_limit_mib"})
        self.assertIn("most_stochastic = 20000", self.settings_of("all"))
        self.assertEqual(self.settings_of("seed2") - main_run, {"seed = 2"})
        for name in "calm", "harsh":
            self.assertEqual({line.split()[0] for line in self.settings_of(name) - main_run},
                             {"level_sd_m", "shore_slope", "reed_depth_m", "cloud_cover", "haze",
                              "noise"})

    def test_the_sweep_is_k9_and_the_three_configs_that_vary_it(self):
        text = self.pcctp("settings", "--config", ROOT / "configs/reference/sweep.ini").stdout
        base, *variants = text.split("\n[variant ")
        self.assertEqual(base, self.pcctp("settings", "--config", ROOT / "configs/reference/k9.ini").stdout)
        self.assertEqual([variant.partition("]")[0] for variant in variants], ["k9", "seed2", "calm", "harsh"])
        for variant in variants:
            name, _, lines = variant.partition("]\n")
            self.assertEqual({line.partition(".")[2] for line in lines.splitlines()},
                             self.settings_of(name) - self.settings_of("k9"))

    def test_the_manual_quotes_the_tables(self):
        manual = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
        for run in "k9", "seed2", "calm", "harsh":
            self.assertIn(f"| `{run}` | {saving_cells(run, 'all')} {regret_cells(run)}", manual)
        for run, edges in ("k20", "up to 9"), ("k20", "10 or more"), ("all", "10 or more"), ("all", "all"):
            self.assertIn(f"| `{run}` | {edges} | {saving_cells(run, edges)}", manual)
        for by, groups in ("targets", range(2, 11, 2)), ("windy_edges", range(10)):
            for group in groups:
                cells = [rf" {median} \(\S+\) \|" for median in median_cells(by, group)]
                self.assertEqual(len(cells), len(PLANNERS))
                self.assertRegex(manual, rf"\| {group} \|" + "".join(cells))


if __name__ == "__main__":
    main()
