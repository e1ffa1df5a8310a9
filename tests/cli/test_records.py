"""That the manual quotes the tables of the experiments on records truly."""

import csv

from harness import ROOT, CommandTest, main

RUNS = ["lakes", *(f"{kind}-{limit}" for kind in ("sample", "reservoirs")
                   for limit in ("0.10", "0.15", "0.25"))]


def leaderboard(run):
    with open(ROOT / "results/records/leaderboard.csv", newline="", encoding="utf-8") as file:
        return {row["planner"]: row for row in csv.DictReader(file) if row["run"] == run}


def saving(row):
    mean, low, high = (float(row[f"mean_saving_{end}m"]) for end in ("", "low_", "high_"))
    return f"{mean:.0f} ({low:.0f} to {high:.0f})"


def savings_line(run):
    rows = leaderboard(run)
    ours = rows["pcctp"]
    cells = [f"{int(ours['instances']):,}", f"{int(ours['cut_short']):,}",
             *(saving(rows[name]) for name in ("pcctp", "pcctp@independent", "pcctp@forecast"))]
    return f"| `{run}` | " + " | ".join(cells) + " |"


def regrets_line(run):
    rows = leaderboard(run)
    return f"| `{run}` | " + " | ".join(f"{float(rows[name]['mean_regret_m']):,.0f}"
                                        for name in ("pcctp", "tsp", "greedy", "cr")) + " |"


def reservoirs_line(run):
    ours = leaderboard(run)["pcctp"]
    return f"{regrets_line(run)} {ours['instances']} | {ours['cut_short']} | {saving(ours)} |"


class Records(CommandTest):
    def test_the_page_on_records(self):
        page = (ROOT / "docs/records.md").read_text(encoding="utf-8")
        for run in RUNS:
            self.assertIn(savings_line(run), page)
            self.assertIn(regrets_line(run), page)

    def test_the_papers_experiment_on_the_reservoirs(self):
        page = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
        for run in "reservoirs-k9", "reservoirs-all":
            self.assertIn(reservoirs_line(run), page)


if __name__ == "__main__":
    main()
