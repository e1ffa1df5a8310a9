"""Causes and forecasts in results.h5, and planners that were given another model."""

import itertools
import json
import shutil

import h5py
import numpy as np

from harness import main
from runs import RunTest, settings
from solving import GRAPHS
from test_any_size import stored
from test_solve_causes import WINDY, edge, graph_of

TIED = {"cause": "wind", "p_given": [0, 1]}
WRONG_FORECAST = graph_of(
    [edge(0, 1, 100, p=0.5, forecast=TIED), edge(0, 1, 110, p=0.25, forecast=TIED),
     edge(0, 2, 10, p=0.5, forecast={"p": 0}), edge(0, 2, 20, p=0.125)],
    {}, pcctp_graph=2, forecast={"causes": {"wind": [0.5, 0.5]}})


def links(graph):
    return graph.get("links") or graph["edges"]


def chance_of(graph, world):
    """By a sum over every combination of the causes' states."""
    causes = graph["graph"]["causes"]
    uncertain = [link for link in links(graph) if 0 < link.get("p", 0) < 1]
    total = 0
    for states in itertools.product(*(range(len(weights)) for weights in causes.values())):
        state = dict(zip(causes, states))
        chance = np.prod([causes[name][state[name]] for name in causes])
        for i, link in enumerate(uncertain):
            p = link["p_given"][state[link["cause"]]] if "cause" in link else link["p"]
            chance *= p if world >> i & 1 else 1 - p
        total += chance
    return total


class StoredCauses(RunTest):
    def evaluate(self, source, planners, out=None):
        self.pcctp("evaluate", source, "--planners", planners, "--out", out or self.out,
                   *settings(report__figures="none"))

    def exported(self):
        self.pcctp("export", self.out, "--out", self.scratch / "exported")
        return [json.loads(path.read_text()) for path in sorted(self.scratch.glob("exported/*"))]

    def evaluate_graph(self, graph, planners):
        (self.scratch / "graphs").mkdir()
        (self.scratch / "graphs/a.json").write_text(json.dumps(graph))
        self.evaluate(self.scratch / "graphs", planners)

    def test_graphs_come_back_whole_and_worlds_have_their_chances(self):
        planners = "pcctp,tsp,pcctp@independent"
        self.evaluate(GRAPHS / "causes", planners)
        given = [json.loads(path.read_text()) for path in sorted(GRAPHS.glob("causes/*.json"))]
        instances, outcomes = stored(self.out, "instances", "outcomes")
        impossible = 0
        for number, (before, after) in enumerate(zip(given, self.exported(), strict=True)):
            self.assertEqual(after["graph"]["causes"], before["graph"]["causes"])
            for key in "cause", "p_given":
                self.assertEqual([link.get(key) for link in links(after)],
                                 [link.get(key) for link in links(before)])
            [worlds] = stored(self.out, f"details/{number}/worlds")
            for world in worlds[:: len(worlds) // 16 + 1]:
                expected = chance_of(after, world["world"])
                self.assertAlmostEqual(world["probability"], expected, delta=1e-4 * expected)
                impossible += expected == 0
            for outcome in outcomes[outcomes["instance"] == number]:
                costs = worlds[outcome["planner"].decode() + "_cost_m"]
                self.assertAlmostEqual(worlds["probability"] @ costs, outcome["expected_cost_m"], 6)
        self.assertGreater(impossible, 0)

        blind = outcomes[outcomes["planner"] == b"pcctp@independent"]
        np.testing.assert_array_equal(blind["other_model"], instances["has_causes"])
        np.testing.assert_array_equal(blind["has_policy"], ~blind["other_model"])
        np.testing.assert_array_equal(blind["optimal"], ~blind["other_model"])
        self.assertTrue(np.isnan(blind["lower_bound_m"][blind["other_model"]]).all())
        self.evaluate(self.out, planners, self.scratch / "again")
        [again] = stored(self.scratch / "again", "outcomes")
        np.testing.assert_array_equal(again["expected_cost_m"], outcomes["expected_cost_m"])

    def test_a_forecast_comes_back_and_missed_targets_are_kept(self):
        self.evaluate_graph(WRONG_FORECAST, "tsp,pcctp@forecast")
        [graph] = self.exported()
        self.assertEqual(graph["graph"]["forecast"], WRONG_FORECAST["graph"]["forecast"])
        self.assertEqual([link.get("forecast") for link in links(graph)],
                         [{"p": 0.5, **TIED}, {"p": 0.5, **TIED}, {"p": 0}, None])
        [outcomes] = stored(self.out, "outcomes")
        self.assertEqual(list(outcomes["other_model"]), [False, True])
        self.assertEqual(list(outcomes["missed_targets"]), [0, 0.5 * 0.75])
        with h5py.File(self.out / "results.h5") as file:
            self.assertEqual(file.attrs["format_version"], 2)

    def test_lost_causes_are_damage(self):
        self.evaluate_graph(WINDY, "tsp")
        for table in "causes", "edge_chances", "chances":
            path = shutil.copy(self.out / "results.h5", self.scratch / "damaged.h5")
            with h5py.File(path, "r+") as file:
                self.assertEqual(file.attrs["format_version"], 2)
                del file[f"details/0/{table}"]
            self.refused("export", path, "--out", self.scratch / table, saying="is damaged")


if __name__ == "__main__":
    main()
