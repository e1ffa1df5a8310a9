"""Plug-ins and outside programs on wide graphs, under common causes, and on another model."""

import json
import random
import sys

from harness import ROOT, main
from solving import open_water, short_cuts_in_series
from test_outside_planners import TOY, OutsideTest
from test_solve_causes import edge, graph_of

CAUSED = sorted(ROOT.glob("tests/data/graphs/causes/*-n0[24]-*.json"))
BRIEF = ["--time-limit", "0", "--set", "solver.work_limit=1", "--set", "referee.worlds=16"]

TSP = """return p->next_edge(p, s->blocked, s->node,
                             p->tour_goal(p, s->blocked, s->node, s->remaining));"""

GREEDY = """
    int goal = p->start;
    double nearest = 1e99;
    for (int i = 0; i < p->target_count; i++) {
        double d = s->remaining[i] ? p->distance_m(p, s->blocked, s->node, p->targets[i]) : 1e99;
        if (d < nearest)
            nearest = d, goal = p->targets[i];
    }
    bool copy[p->edge_count];
    for (int i = 0; i < p->edge_count; i++)
        copy[i] = s->blocked[i];
    return p->next_edge(p, copy, s->node, goal);"""

# Edge 0 blocked makes the wind's weights 0 : 0.2 * 0.5 : 0.1 * 1. Edge 1 is then blocked with a
# chance of 0.5 * 0.2 + 0.5 * 0.6, edge 2 surely, and edge 3 never.
BY_HAND = graph_of([edge(0, 1, 100, [0, 0.5, 1]), edge(0, 1, 200, [0.1, 0.2, 0.6]),
                    edge(0, 1, 150, [0, 1, 1]), edge(0, 1, 300, [0.5, 0, 0]), edge(0, 1, 400),
                    edge(0, 1, 1, p=1)], {"level": [1], "wind": [0.7, 0.2, 0.1]})


def windy_water(targets):
    """Each edge is sure in some states, so attempts tell of others, both open and blocked."""
    graph, rng = open_water(targets), random.Random(2)
    graph["graph"]["causes"] = {"wind": [0.4, 0.3, 0.2, 0.1]}
    for link in graph["edges"]:
        del link["p"]
        link.update(cause="wind", p_given=[rng.choice([0, 0, 0.3, 0.3, 1]) for _ in range(4)])
    return graph


class WideTest(OutsideTest):
    def save(self, graph, name="graph"):
        path = self.scratch / f"{name}.json"
        path.write_text(json.dumps(graph))
        return path

    def assert_alike(self, results, *pairs):
        self.assertTrue(results)
        for planners in results:
            for first, second in pairs:
                for key in ["expected_cost", "standard_error", "missed_targets"]:
                    self.assertAlmostEqual(planners[first].get(key, 0), planners[second].get(key, 0),
                                           delta=1e-6, msg=(first, second, key))


class Planners(WideTest):
    def setUp(self):
        super().setUp()
        self.tours = self.planner_plugin(TSP, "tours", abi=2)
        self.near = self.planner_plugin(GREEDY, "near", abi=2)

    def check_twins(self, *arguments, model=""):
        entries = {"t": "tsp", "g": "greedy", "tours": self.tours, "near": self.near,
                   "script": "examples/nearest.py"}
        results = self.results(",".join(f"{name}={spec}{model}" for name, spec in entries.items()),
                               *arguments)
        self.assert_alike(results, ("t", "tours"), ("g", "near"), ("g", "script"))
        return results

    def test_wide_and_sampled(self):
        graphs = [open_water(10), open_water(70), windy_water(30), short_cuts_in_series(100)]
        results = self.check_twins(*(self.save(graph, i) for i, graph in enumerate(graphs)), *BRIEF)
        self.assertTrue(all(planners["tours"]["standard_error"] > 0 for planners in results))
        self.assertTrue(results[1]["t"]["heuristic_tours"])

    def test_under_causes_and_as_if_there_were_none(self):
        knowing = self.check_twins(*CAUSED)
        blind = self.check_twins(*CAUSED, model="@independent")
        self.assertTrue(any(a["tours"]["expected_cost"] < b["tours"]["expected_cost"] - 1
                            for a, b in zip(knowing, blind)))

    def test_on_a_forecast(self):
        tied = {"cause": "wind", "p_given": [0, 1]}
        graph = graph_of([edge(0, 1, 100, p=0.5, forecast=tied), edge(0, 1, 110, p=0.25, forecast=tied)],
                         {}, pcctp_graph=2, forecast={"causes": {"wind": [0.5, 0.5]}})
        [planners] = self.check_twins(self.save(graph), model="@forecast")
        self.assertAlmostEqual(planners["tours"]["missed_targets"], 0.5 * 0.75)

    def test_a_plugin_is_told_whether_tours_are_exact(self):
        library = self.planner_plugin(
            "if (p->exact_tours != (p->target_count <= 20)) return PCCTP_NO_EDGE;" + TSP, abi=2)
        results = self.results(f"tsp,{library}", TOY, self.save(open_water(21)), *BRIEF)
        self.assert_alike(results, ("tsp", "mine"))


class Posterior(WideTest):
    def messages(self, graph):
        script, log = self.scratch / "spy.py", self.scratch / "log"
        script.write_text((ROOT / "examples/nearest.py").read_text().replace(
            "message = json.loads(line)",
            f"message = json.loads(line); print(line, end='', file=open({str(log)!r}, 'a'))"))
        self.results(f"spy={sys.executable} '{script}'", graph)
        return log.read_text().splitlines()

    def test_in_the_protocol(self):
        graph, *moves = map(json.loads, self.messages(self.save(BY_HAND)))
        self.assertEqual(graph["causes"], [{"name": "level", "weights": [1]},
                                           {"name": "wind", "weights": [0.7, 0.2, 0.1]}])
        self.assertEqual((graph["edges"][1]["cause"], graph["edges"][1]["p_given"]), (1, [0.1, 0.2, 0.6]))
        self.assertNotIn("cause", graph["edges"][4])
        [move] = [move for move in moves if move["blocked"] == [0, 2] and move["at"] == 0]
        self.assertEqual(move["open"], [3])
        self.assertEqual(move["posterior"], [[1], [0, 0.5, 0.5]])

    def test_messages_without_causes_hold_nothing_of_them(self):
        graph = graph_of([edge(0, 1, 100, p=0.25), edge(0, 1, 200, p=0.5), edge(0, 1, 400)], {})
        lines = self.messages(self.save(graph))
        self.assertEqual(lines[0], '{"type": "graph", "protocol": 1, "nodes": 2, "start": 0, '
                         '"targets": [1], "edges": [{"u": 0, "v": 1, "length": 100, "p": 0.25}, '
                         '{"u": 0, "v": 1, "length": 200, "p": 0.5}, '
                         '{"u": 0, "v": 1, "length": 400, "p": 0}]}')
        self.assertIn('{"type": "move", "at": 0, "remaining": [1], "open": [], "blocked": [0, 1], '
                      '"memory": null}', lines)

    def test_in_a_plugin(self):
        library = self.planner_plugin(r"""
            const pcctp_edge *e = &p->edges[1];
            const pcctp_cause *cause = &p->causes[e->cause];
            printf("%d %s %d %g %g %d |", p->cause_count, cause->name, cause->state_count,
                   cause->weights[0], e->p_given[2], p->edges[4].cause);
            for (int i = 0; i < 3; i++)
                printf(" %g", s->posterior[e->cause][i]);
            for (int i = 0; i < p->edge_count; i++)
                printf(" | %g %d%d%d", p->p_blocked(p, i), s->open[i], s->blocked[i], s->not_open[i]);
            printf(" | %g %g\n", p->distance_m(p, NULL, 0, 1), p->distance_m(p, s->not_open, 0, 1));
            fflush(stdout);""" + TSP, abi=2)
        printed = self.pcctp("solve", self.save(BY_HAND), "--planners", library).stderr
        self.assertIn("2 wind 3 0.7 0.6 -1 | 0 0.5 0.5 | 1 011 | 0.4 001 | 1 011 | 0 100 | 0 100 "
                      "| 1 011 | 100 300\n", printed)


class Abi1(WideTest):
    def test_under_causes_it_knows_the_inferred_edges(self):
        self.assert_alike(self.results(f"tsp,{self.planner_plugin(TSP)}", *CAUSED), ("tsp", "mine"))

    def test_a_wide_graph_is_its_failure_alone_and_it_is_told_what_to_do(self):
        library = self.kept_plugin()
        star = graph_of([edge(0, i, i) for i in range(1, 22)], {}, targets=range(1, 22))
        parallel = [graph_of([edge(0, 1, 10 + i, p=0.5) for i in range(k)], {}) for k in (33, 32)]
        paths = [self.save(graph, i) for i, graph in enumerate([star, *parallel])]
        *wide, widest_that_fits = self.results(f"tsp,{library},aostar:{library}", *paths, *BRIEF, status=1)
        for name in ["plugin", "aostar:plugin"]:
            for planners, sizes in zip(wide, ["21 and 0", "1 and 33"]):
                self.assertIn(f"this graph has {sizes}", planners[name]["failure"])
                self.assertIn("#define PCCTP_PLUGIN_ABI 2", planners[name]["failure"])
                self.assertIn("expected_cost", planners["tsp"])
            self.assertIn("expected_cost", widest_that_fits[name])


class Bounds(WideTest):
    def test_both_abis_under_causes(self):
        checks = []
        for bound in [self.kept_plugin(), self.plugin("sure_tour")]:
            checks.append(self.pcctp("check-bound", *CAUSED, "--bound", bound).stdout)
            self.assertEqual(checks[-1].count("admissible in all"), len(CAUSED))
            self.assert_alike(self.results(f"pcctp,mine=aostar:{bound}", *CAUSED), ("pcctp", "mine"))
        self.assertEqual(*checks)

    def test_past_32_edges(self):
        graph = graph_of([edge(0, 1, 500, p=0.5) for _ in range(100)]
                         + [edge(0, 1, 300), edge(0, 1, 100, p=0.2)], {})
        [planners] = self.results(f"mine=aostar:{self.plugin('sure_tour')}", self.save(graph))
        self.assertAlmostEqual(planners["mine"]["expected_cost"], 0.8 * 200 + 0.2 * 700)
        self.assertNotIn("cut_short", planners["mine"])

    def test_a_bound_has_the_posterior(self):
        bound = self.plugin("telltale", """
            static double bound(const pcctp_problem *p, const pcctp_state *s) {
                bool asked = s->blocked[0] && s->not_open[1] && !s->blocked[1];
                return asked ? 1e4 * p->p_blocked(p, 1) : 0;
            }
            const pcctp_plugin pcctp_plugin_entry = {PCCTP_PLUGIN_ABI, .bound_m = bound};""", abi=2)
        shown = self.pcctp("check-bound", self.save(BY_HAND), "--bound", bound, status=1).stdout
        self.assertIn("bound 4000 m", shown)


if __name__ == "__main__":
    main()
