"""pcctp solve on graphs with common causes, and on another model than the true one."""

import copy
import json

from harness import main
from solving import GRAPHS, SolveTest


def graph_of(edges, causes, targets=(1,), **attributes):
    nodes = sorted({edge[end] for edge in edges for end in ("source", "target")})
    return {"graph": {"start": 0, "targets": list(targets), "causes": causes, **attributes},
            "nodes": [{"id": node} for node in nodes], "edges": edges}


def edge(source, target, weight, p_given=None, **more):
    tie = {"cause": "wind", "p_given": p_given} if p_given else {}
    return {"source": source, "target": target, "weight": weight, **tie, **more}


WINDY = graph_of([edge(0, 1, 900, [0, 0.5, 1], p=0.2), edge(0, 1, 2000)], {"wind": [0.7, 0.2, 0.1]})


class Causes(SolveTest):
    def costs(self, graph, planners):
        [answer] = self.solve(self.save(graph), "--planners", planners)
        return answer["planners"]

    def test_known_answers(self):
        self.check_folder(GRAPHS / "causes")

    def test_a_short_edge_is_attempted_only_to_learn(self):
        graph = graph_of([edge(0, 1, 1000, [0, 1]), edge(0, 1, 1500), edge(0, 2, 10, [0, 1]),
                          edge(0, 2, 5)], {"wind": [0.5, 0.5]})
        found = self.costs(graph, "pcctp,aostar,tsp,pcctp@independent")
        # In calm it comes back from the probe by the safe edge; in wind it never left.
        self.assertAlmostEqual(found["pcctp"]["expected_cost"], 10 + 0.5 * 2005 + 0.5 * 3000)
        self.assertAlmostEqual(found["aostar"]["expected_cost"], 2512.5)
        self.assertAlmostEqual(found["tsp"]["expected_cost"], 0.5 * 2000 + 0.5 * 4000)
        self.assertAlmostEqual(found["pcctp@independent"]["expected_cost"], 3000)
        self.assertFalse(found["pcctp@independent"]["optimal"])

    def test_one_who_takes_edges_as_independent_tries_what_others_know_is_blocked(self):
        graph = graph_of([edge(0, 1, 100, [0, 1]), edge(0, 1, 110, [0, 1])], {"wind": [0.5, 0.5]})
        found = self.costs(graph, "tsp,blind=tsp@independent")
        self.assertAlmostEqual(found["tsp"]["expected_cost"], 0.5 * 200 + 0.5 * 100)
        self.assertAlmostEqual(found["blind"]["expected_cost"], 0.5 * 200 + 0.5 * 210)
        self.assertEqual(found["blind"]["missed_targets"], 0)

    def test_a_forecast_that_ties_edges_wrongly_misses_reachable_targets(self):
        tied = {"cause": "wind", "p_given": [0, 1]}
        graph = graph_of([edge(0, 1, 100, p=0.5, forecast=tied), edge(0, 1, 110, p=0.25, forecast=tied)],
                         {}, pcctp_graph=2, forecast={"causes": {"wind": [0.5, 0.5]}})
        for name, found in self.costs(graph, "tsp@forecast,pcctp@forecast").items():
            self.assertAlmostEqual(found["expected_cost"], 0.5 * 200 + 0.5 * 100, msg=name)
            self.assertAlmostEqual(found["missed_targets"], 0.5 * 0.75)

    def test_a_boat_that_meets_the_impossible_carries_on_and_gets_home(self):
        graph = graph_of([edge(0, 1, 100), edge(1, 2, 50, p=0.5, forecast={"p": 0}),
                          edge(1, 2, 70, p=1, forecast={"p": 0}), edge(1, 2, 300)],
                         {}, targets=[2], pcctp_graph=2, forecast={})
        for found in self.costs(graph, "greedy@forecast,pcctp@forecast,cr@forecast").values():
            self.assertAlmostEqual(found["expected_cost"], 0.5 * 300 + 0.5 * (200 + 50 + 70 + 600))
            self.assertEqual(found["missed_targets"], 0)

    def test_a_forecast_that_is_right_changes_nothing(self):
        for path in sorted(GRAPHS.glob("causes/*n04*.json")):
            graph = json.loads(path.read_text())
            graph["graph"].update(pcctp_graph=2, forecast={"causes": graph["graph"]["causes"]})
            for link in graph["edges"]:
                link["forecast"] = {key: link[key] for key in ("p", "cause", "p_given") if key in link}
            found = self.costs(graph, "cr,cr@forecast,pcctp,pcctp@forecast")
            for name in ("cr", "pcctp"):
                self.assertAlmostEqual(found[name + "@forecast"]["expected_cost"], found[name]["expected_cost"])
                self.assertEqual(found[name + "@forecast"]["missed_targets"], 0)

    def test_a_missing_forecast_is_said(self):
        self.refused("solve", self.save(WINDY), "--planners", "tsp@forecast", saying="has no forecast")

    def test_each_fault_gets_one_line(self):
        for part, change, saying in [
            ("graph", {"causes": {"wind": [0.7, 0.2, 0.2]}}, 'cause "wind" sum to 1.1'),
            ("graph", {"causes": {"wind": [1.2, -0.2, 0]}}, "weight of -0.2"),
            ("graph", {"causes": {"wind": "calm"}}, "must be a list of weights"),
            ("graph", {"causes": {"wind": [1 / 600] * 600}}, "512 states"),
            ("graph", {"pcctp_graph": 3}, "needs a newer pcctp"),
            ("edge", {"p_given": [0, 1]}, 'has 2 chances, but cause "wind" has 3 states'),
            ("edge", {"p_given": [0, 0.5, 2]}, "must be from 0 to 1"),
            ("edge", {"p_given": None}, "must list a chance for each state"),
            ("edge", {"cause": "tide"}, 'unknown cause "tide"'),
            ("edge", {"cause": None}, '"cause" is missing'),
            ("edge", {"p": 0.3}, '"p" is 0.3, which disagrees with the 0.2'),
        ]:
            graph = copy.deepcopy(WINDY)
            (graph["graph"] if part == "graph" else graph["edges"][0]).update(change)
            self.refused("solve", self.save(graph), saying=saying)

    def test_an_attribute_named_cause_is_still_the_users_own(self):
        graph = graph_of([edge(0, 1, 10, p=0.5, cause="ice")], {})
        del graph["graph"]["causes"]
        self.assertAlmostEqual(self.costs(graph, "tsp")["tsp"]["expected_cost"], 15)


if __name__ == "__main__":
    main()
