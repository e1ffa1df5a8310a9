"""Reading a run, held to what the program itself exports and reports."""

import csv
import json
import shutil
import sys
import unittest.mock

import h5py
import networkx

import pcctp
from cases import windy
from harness import ROOT, main
from runs import plain_run
from solving import SolveTest
from test_results_causes import WRONG_FORECAST

RELEASE = ROOT / "tests/releases/0.1.0/finished"


class Runs(SolveTest):
    def assert_graphs_are_those_exported(self, folder):
        shutil.rmtree(self.scratch / "graphs", ignore_errors=True)
        self.pcctp("export", folder, "--out", self.scratch / "graphs")
        run = pcctp.Run(folder)
        instances = run.table("instances").query("has_graph").index
        paths = sorted((self.scratch / "graphs").iterdir())
        self.assertTrue(len(paths) == len(instances) > 0)
        for instance, path in zip(instances, paths):
            self.assertEqual(networkx.node_link_data(run.graph(instance)),
                             networkx.node_link_data(pcctp.Graph(path).to_networkx()))

    def test_todays_run_and_the_releases(self):
        for folder in plain_run(lakes__limit=4, graph__wind_cause="nested"), RELEASE:
            self.assert_graphs_are_those_exported(folder)
            run = pcctp.Run(folder / "results.h5")
            self.assertTrue(run.simulated)
            outcomes = run.table("outcomes")
            with open(folder / "leaderboard.csv") as file:
                for row in csv.DictReader(file):
                    self.assertAlmostEqual(outcomes[outcomes.planner == row["planner"]].expected_regret_m.mean(),
                                           float(row["mean_regret_m"]), delta=0.01)
            best = outcomes[outcomes.planner == "pcctp"].iloc[0]
            self.assertAlmostEqual(pcctp.solve(run.graph(best.instance)).expected_cost_m, best.expected_cost_m)
            lake = run.table("instances").lake[best.instance]
            self.assertAlmostEqual(run.table("worlds", lake).groupby("instance").probability.sum().min(), 1)
            mask, place = run.mask(lake)
            self.assertEqual((mask.ndim, mask.max(), place["pixel_m"], place["simulated"]), (2, 1, 10, True))

    def test_causes_forecasts_and_labels(self):
        (self.scratch / "in").mkdir()
        self.save(WRONG_FORECAST, "in/a.json")
        self.save(json.dumps(networkx.node_link_data(windy("quai é"))), "in/b.json")
        self.pcctp("evaluate", self.scratch / "in", "--planners", "tsp", "--out", self.scratch / "out",
                   "--set", "report.figures=none")
        self.assert_graphs_are_those_exported(self.scratch / "out")
        run = pcctp.Run(self.scratch / "out")
        self.assertEqual(list(run.graph(1)), ["quai é", ("bay", 1)])
        self.assertRaisesRegex(pcctp.InputError, "lake 0 has no 'mask'", run.mask, 0)
        self.assertRaisesRegex(pcctp.InputError, "it has .*outcomes", run.table, "outcome")
        self.assertRaisesRegex(pcctp.InputError, "no instance 2", run.graph, 2)

    def test_what_is_not_a_run(self):
        self.assertRaisesRegex(pcctp.FileError, "results.h5: No such file", pcctp.Run, self.scratch)
        self.assertRaisesRegex(pcctp.FileError, "regret.csv", pcctp.Run, RELEASE / "regret.csv")
        (self.scratch / "variants.txt").touch()
        self.assertRaisesRegex(pcctp.InputError, "holds a sweep", pcctp.Run, self.scratch)
        with h5py.File(self.scratch / "results.h5", "w"):
            pass
        self.assertRaisesRegex(pcctp.InputError, "does not hold", pcctp.Run, self.scratch)
        with h5py.File(self.scratch / "results.h5", "w") as file:
            file.attrs.update(format="pcctp results", format_version=99)
        self.assertRaisesRegex(pcctp.InputError, "newer pcctp", pcctp.Run, self.scratch)

    def test_a_missing_package_is_named(self):
        run = pcctp.Run(RELEASE)
        instance = run.table("outcomes").instance[0]
        for module, use in [("h5py", lambda: run.mask(0)), ("pandas", lambda: run.table("lakes")),
                            ("networkx", lambda: run.graph(instance))]:
            with unittest.mock.patch.dict(sys.modules, {module: None}):
                self.assertRaisesRegex(ImportError, f"pip install {module}", use)


if __name__ == "__main__":
    main()
