"""Runs past exact search: searches that are cut short, sampled costs and heuristic tours."""

import json
import re
import shutil

import h5py
import numpy as np

from harness import main
from reports import ReportTest
from runs import RunTest, mpirun, plain_run, run_arguments, settings

LARGE = {"lakes__limit": 6, "run__targets": "3, 10, 24", "run__most_stochastic": 20000,
         "solver__time_limit_s": 0, "solver__work_limit": 30}
TIMED = {"seconds", "seconds_per_decision"}


def datasets(out):
    """The bytes of every column of results.h5 that the clock and the command line leave alone."""
    found = {}

    def collect(path, item):
        if isinstance(item, h5py.Dataset) and path not in ("settings", "provenance", "inputs"):
            rows = item[()]
            found.update({(path, name): rows[name].tobytes()
                          for name in rows.dtype.names or [] if name not in TIMED})

    with h5py.File(out / "results.h5") as file:
        file.visititems(collect)
    return found


def stored(out, *names):
    with h5py.File(out / "results.h5") as file:
        return [file[name][()] for name in names]


class Stored(RunTest):
    def evaluate(self, source, planners, **changes):
        self.pcctp("evaluate", source, "--planners", planners, "--out", self.out,
                   *settings(**changes))

    def test_the_file_says_what_solve_says(self):
        run = plain_run(**LARGE)
        instances, outcomes = stored(run, "instances", "outcomes")
        for column in "sampled", "heuristic_tours", "falls_back", "cut_short", "optimal":
            self.assertEqual(set(outcomes[column]), {False, True}, column)
        self.pcctp("export", run, "--out", self.out)
        limits = settings(solver__time_limit_s=0, solver__work_limit=LARGE["solver__work_limit"])
        lines = self.pcctp("solve", *sorted(self.out.glob("*.json")), "--json", *limits).stdout
        kept = np.flatnonzero(instances["status"] == b"kept")
        self.assertEqual(len(lines.splitlines()), len(kept))
        for number, answer in zip(kept, map(json.loads, lines.splitlines())):
            instance = instances[number]
            self.assertEqual(instance["privileged_sampled"], "privileged_standard_error" in answer)
            self.assertAlmostEqual(instance["privileged_standard_error_m"],
                                   answer.get("privileged_standard_error", 0))
            self.assertEqual(instance["privileged_heuristic_tours"],
                             "privileged_heuristic_tours" in answer)
            self.assertGreaterEqual(instance["lower_bound_m"] + 1e-6,
                                    answer["planners"]["pcctp"]["lower_bound"])
            for row in outcomes[outcomes["instance"] == number]:
                said = answer["planners"][row["planner"].decode()]
                self.assertEqual(row["sampled"], "standard_error" in said)
                self.assertEqual(row["heuristic_tours"], "heuristic_tours" in said)
                for name in "expected_cost", "standard_error", "regret_standard_error":
                    self.assertAlmostEqual(row[f"{name}_m"], said.get(name, 0))
                if row["sampled"]:
                    self.assertAlmostEqual(row["saving_standard_error_m"],
                                           said["paired_errors"].get("tsp", 0))

    def test_only_a_file_that_the_first_release_would_misread_has_version_2(self):
        for run, version in (plain_run(), 1), (plain_run(**LARGE), 2):
            with h5py.File(run / "results.h5") as file:
                self.assertEqual(file.attrs["format_version"], version)

    def test_everything_comes_whole_through_evaluate(self):
        run = plain_run(**LARGE)
        self.evaluate(run, "pcctp")
        self.assertEqual(datasets(self.out), datasets(run))

    def test_a_later_planner_is_paired_with_the_stored_worlds(self):
        run = plain_run(**LARGE)
        self.evaluate(run, "later=cr, greedy", referee__worlds=40)
        before, after = datasets(run), datasets(self.out)
        for key in before:
            if key[0].rpartition("/")[2] in ("instances", "legs", "moves", "fallbacks", "stops"):
                self.assertEqual(after[key], before[key], key)
        instances, outcomes, planners = stored(self.out, "instances", "outcomes", "planners")
        later = outcomes[outcomes["sampled"] & (outcomes["planner"] == b"later")]
        self.assertGreater(len(later), 0)
        for row in later:
            instance = instances[row["instance"]]
            [samples] = stored(self.out, f"details/{instance['lake']}/samples")
            samples = samples[samples["instance"] == instance["index"]]
            differences = np.zeros(samples["world"].max() + 1)
            for planner, sign in (len(planners) - 1, 1), (-1, -1):
                own = samples[samples["planner_row"] == planner]
                differences[own["world"]] += sign * own["deviation_m"]
            self.assertAlmostEqual(row["regret_standard_error_m"], np.linalg.norm(differences))
            self.assertAlmostEqual(row["expected_regret_m"],
                                   row["expected_cost_m"] - instance["privileged_m"])

    def test_a_fallback_or_a_sample_that_does_not_fit_is_refused(self):
        for table, column, value, phrase in [
                ("fallbacks", "instance", 77, "is missing"),
                ("fallbacks", "stop_count", 10**9, "not among the stops"),
                ("fallbacks", "caution", np.nan, "does not fit"),
                ("samples", "planner_row", 4, "belongs to no estimate")]:
            shutil.copy(plain_run(**LARGE) / "results.h5", self.scratch)
            with h5py.File(self.scratch / "results.h5", "r+") as file:
                dataset = next(lake[table] for lake in file["details"].values() if table in lake)
                rows = dataset[()]
                rows[column][0] = value
                dataset[...] = rows
            self.refused("export", self.scratch, "--out", self.out, saying=["is damaged", phrase])


class Runs(RunTest):
    def test_a_work_limit_gives_the_same_bytes_on_any_number_of_ranks(self):
        def tables(out):
            found = {}
            for path in out.glob("**/*.csv"):
                rows = [line.split(b",") for line in path.read_bytes().splitlines()]
                timed = [i for i, name in enumerate(rows[0]) if name.decode() in TIMED]
                if not path.name.startswith("solve_time"):
                    found[path.name] = [[cell for i, cell in enumerate(row) if i not in timed]
                                        for row in rows if row[0] != b"mean_solve_seconds"]
            return found

        alone = plain_run(**LARGE)
        self.assertTrue(stored(alone, "outcomes")[0]["cut_short"].any())
        for ranks in 2, 3:
            out = self.scratch / str(ranks)
            self.pcctp(*run_arguments(out, **LARGE), launcher=mpirun(ranks))
            self.assert_same_as_plain(out, **LARGE)
            self.assertEqual(tables(out), tables(alone))
            self.assertEqual(datasets(out), datasets(alone))

    def test_the_largest_instances_are_run_exported_and_drawn(self):
        self.pcctp(*run_arguments(self.out, **{**LARGE, "lakes__limit": 1, "run__targets": 200,
                                               "run__planners": "greedy"}))
        [[instance]] = stored(self.out, "instances")
        self.assertEqual((instance["status"], instance["targets"]), (b"kept", 200))
        self.assertGreater(instance["stochastic_edges"], 1000)
        self.pcctp("export", self.out, "--out", self.scratch / "graphs")
        [graph] = (self.scratch / "graphs").glob("*.json")
        self.pcctp("draw", graph, "-o", self.scratch / "map.svg")
        self.assertIn("</svg>", (self.scratch / "map.svg").read_text(encoding="utf-8"))

    def test_sizes_past_the_limits_are_refused(self):
        for name, limit in ("run__targets", 200), ("run__most_stochastic", 20000):
            self.refused(*run_arguments(self.out, **{name: limit + 1}), saying=[str(limit)])
            self.assertFalse(self.out.exists())


class Report(ReportTest):
    @classmethod
    def setUpClass(cls):
        cls.original = plain_run(**LARGE)

    def report(self):
        """Gives the summary, and each outcome with the columns of its instance."""
        summary = self.pcctp("report", self.folder, "--set", "report.figures=svg").stdout
        instances, outcomes = self.stored("instances"), self.stored("outcomes")
        proven = {row["instance"] for row in outcomes if row["optimal"]}
        for row in outcomes:
            row["of"] = instances[row["instance"]]
            row["proven"] = row["instance"] in proven
            row["gap"] = 100 * (row["expected_cost_m"] / row["of"]["lower_bound_m"] - 1)
        return summary, outcomes

    def near(self, field, expected):
        self.assertAlmostEqual(float(field), expected, delta=2e-4)

    def test_the_leaderboards_keep_every_instance_together_and_apart(self):
        summary, outcomes = self.report()
        self.assertEqual(len(self.table("regret.csv")), len(outcomes))
        lines = [re.split(r"\s{2,}", line.strip()) for line in summary.splitlines()]
        shown = self.page().rows["leaderboard"]
        self.assertEqual([cells for cells in shown if cells in lines], shown)
        self.assertEqual(len(shown), 3 * 5)
        for name, kinds in [("leaderboard", (True, False)), ("tables/leaderboard_proven", (True,)),
                            ("tables/leaderboard_unproven", (False,))]:
            self.assertEqual(len(self.table(f"{name}.csv")), 4)
            for row in self.table(f"{name}.csv"):
                own = [o for o in outcomes if o["planner"] == row["planner"] and o["proven"] in kinds]
                self.near(row["instances"], len(own))
                self.near(row["mean_regret_m"], np.mean([o["expected_regret_m"] for o in own]))
                for statistic, of in ("mean", np.mean), ("median", np.median), ("worst", max):
                    self.near(row[f"{statistic}_gap_percent"], of([o["gap"] for o in own]))
                self.near(row["sampled"],
                          sum(o["sampled"] or o["of"]["privileged_sampled"] for o in own))
                self.near(row["heuristic_tours"], sum(
                    o["heuristic_tours"] or o["of"]["privileged_heuristic_tours"] for o in own))
                for kind in ["regret"] + ["saving"] * (row["planner"] != "tsp"):
                    errors = [o[f"{kind}_standard_error_m"] for o in own]
                    self.near(row[f"mean_{kind}_standard_error_m"], np.linalg.norm(errors) / len(own))

    def test_estimates_and_heuristic_tours_are_labelled(self):
        summary, outcomes = self.report()
        for text in summary, self.page().text:
            self.assertRegex(text, r"Costs on \d+ are sampled estimates")
            self.assertRegex(text, r"Tours on \d+ are heuristic")
        figures = list(self.folder.glob("figures/*.svg"))
        self.assertEqual(len(figures), 5)
        for figure in figures:
            self.assertRegex(figure.read_text(encoding="utf-8"),
                             r"With sampled estimates: \d+\. With heuristic tours: \d+")
        for row, outcome in zip(self.table("tables/outcomes.csv"), outcomes, strict=True):
            for name in "sampled", "heuristic_tours", "standard_error_m", "proven":
                self.near(row[name], outcome[name])
            self.near(row["gap_to_best_bound_percent"], outcome["gap"])

    def test_groups_are_ranges_that_hold_every_instance_once(self):
        outcomes = self.report()[1]
        boxes = self.table("figures/gap_boxes.csv")
        self.assertEqual(sum(int(box["finished"]) for box in boxes), len(outcomes))
        self.assertIn(("20", "49"), [(box["group"], box["group_most"]) for box in boxes])
        for box in boxes:
            gaps = [o["gap"] for o in outcomes if o["planner"] == box["planner"] and
                    int(box["group"]) <= o["of"]["stochastic_edges"] <= int(box["group_most"])]
            self.near(box["instances"], len(gaps))
            if gaps:
                self.near(box["median_percent"], np.median(gaps))

    def test_a_saving_counts_only_beyond_its_error_and_a_negative_gap_is_kept(self):
        for error_m, won in (49, True), (51, False):
            instances, outcomes = self.stored("instances"), self.stored("outcomes")
            for row in outcomes:
                bound_m = instances[row["instance"]]["lower_bound_m"]
                row.update(expected_cost_m=bound_m - 100 * (row["planner"] == "pcctp"),
                           expected_regret_m=-5, optimal=False, sampled=True,
                           saving_standard_error_m=error_m)
            self.store("outcomes", outcomes)
            self.report()
            row = self.table("leaderboard.csv")[0]
            self.assertEqual(row["wins" if won else "ties"], row["instances"])
            self.near(row["mean_saving_m"], 100)
            self.near(row["mean_regret_m"], -5)
            self.assertLess(float(row["worst_gap_percent"]), 0)
            self.assertEqual("standard error 49.0 m). Not proven optimal" in self.page().text, won)


if __name__ == "__main__":
    main()
