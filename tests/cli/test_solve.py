"""pcctp solve: known answers, and graph files good and bad."""

import gzip
import json
import os
import resource

import networkx

from harness import main, outside_data
from solving import GRAPHS, TOY, SolveTest


class KnownAnswers(SolveTest):
    def test_paper_size(self):
        self.check_folder(GRAPHS / "paper-size")

    def test_beyond_the_paper(self):
        self.check_folder(GRAPHS / "beyond")

    def test_published(self):
        self.check_folder(outside_data("graphs/published"))

    def test_aostar_finds_the_same_optimum_with_each_bound(self):
        every_graph = "PCCTP_TEST_LONG" in os.environ
        for bound, pattern in [("none", "*n0[24]-k0[13]*"), ("critical", "*n0[24]-k0[135]*"),
                               ("hindsight", "*n0[246]-*")]:
            graphs = sorted(GRAPHS.glob(f"paper-size/{'*n*-k*' if every_graph else pattern}.json"))
            answers = self.solve(*graphs, "--planners", f"pcctp,a=aostar:{bound}",
                                 "--time-limit", 1 if every_graph else 0)
            finished = [a["planners"] for a in answers if a["planners"]["a"]["optimal"]]
            print(f"{bound}: finished {len(finished)} of {len(graphs)}")
            self.assertGreaterEqual(len(finished), 12)
            for planners in finished:
                self.assertGreater(planners["a"]["expansions"], 0)
                self.assertAlmostEqual(planners["a"]["expected_cost"],
                                       planners["pcctp"]["expected_cost"], delta=1e-6)

    def test_every_level_of_vector_instructions_searches_alike(self):
        def answers(level):
            found = self.solve(*sorted(GRAPHS.glob("*/*n1[04]-k09*.json")),
                               env={**os.environ, "PCCTP_SIMD": level})
            for answer in found:
                for result in answer["planners"].values():
                    del result["seconds"]
            return found

        self.assertEqual(answers("portable"), answers("avx2"))
        self.assertEqual(answers("portable"), answers("avx512"))


class Limits(SolveTest):
    HARD = GRAPHS / "beyond/lake-n10-k20-2.json"

    def check_complete_but_unproven(self, answer):
        ours, tsp = answer["planners"]["pcctp"], answer["planners"]["tsp"]
        self.assertFalse(ours["optimal"])
        self.assertLess(0, ours["lower_bound"])
        self.assertLess(ours["lower_bound"], ours["expected_cost"])
        self.assertLessEqual(ours["expected_cost"], tsp["expected_cost"])

    def test_out_of_time(self):
        self.check_complete_but_unproven(self.solve(self.HARD, "--time-limit", "1e-6")[0])

    def test_out_of_real_memory(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (40 << 20, 40 << 20))

        self.check_complete_but_unproven(self.solve(self.HARD, preexec_fn=cap)[0])

    def test_past_the_limits(self):
        def star(leaves, targets, copies=1, **edge):
            return self.save({"graph": {"start": 0, "targets": list(range(1, targets + 1))},
                              "nodes": [{"id": i} for i in range(leaves + 1)],
                              "edges": [{"source": 0, "target": i + 1, "weight": 1, **edge}
                                        for i in range(leaves)] * copies})

        self.refused("solve", star(201, 201), saying="201 targets are more than the limit of 200")
        self.refused("solve", star(2, 1, copies=10001, p=0.5),
                     saying="20002 stochastic edges are more than the limit of 20000")
        self.refused("solve", star(2000, 1), saying="limit of 2000 nodes")
        self.refused("solve", self.save("[" * 100000), saying="depth")
        self.refused("solve", self.save("[" + "0," * 4000001 + "0]"), saying="JSON values")
        self.assertEqual(self.solve(star(200, 1, p=0.5))[0]["privileged"], 1)


class GraphFiles(SolveTest):
    def check_is_the_toy(self, path):
        self.assertAlmostEqual(self.solve(path)[0]["planners"]["pcctp"]["expected_cost"], 1139.2)

    def test_as_people_save_them(self):
        text = json.dumps({"note": "Lac Brûlé", **json.loads(TOY.read_text())}, indent=1,
                          ensure_ascii=False).replace("\n", "\r\n")
        for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"]:
            path = self.scratch / f"mon été {encoding}.json"
            path.write_bytes(text.encode(encoding))
            self.check_is_the_toy(path)

    def test_from_networkx(self):
        for label in [lambda i: i, lambda i: f"né {i}", lambda i: (i, 2 * i), lambda i: i + 0.5]:
            for graph in [networkx.Graph(), networkx.MultiGraph()]:
                graph.graph.update(start=label(0), targets=[label(1)])
                for edge in reversed(json.loads(TOY.read_text())["edges"]):
                    graph.add_edge(label(edge.pop("source")), label(edge.pop("target")), **edge)
                path = self.scratch / "graph.json.gz"
                path.write_bytes(gzip.compress(json.dumps(networkx.node_link_data(graph)).encode()))
                self.check_is_the_toy(path)

    def test_pythons_nan_is_passed_over_in_other_fields_and_in_text(self):
        graph, odd = json.loads(TOY.read_text()), [float("nan"), {"a": -float("inf")}, float("inf")]
        for owner in graph, graph["graph"], graph["nodes"][0], graph["edges"][0]:
            owner.update(depth=odd[0], more=odd)
        graph["nodes"][0]["name"] = name = 'NaN \\" Infinity, -Infinity \\'
        graph["nodes"][1]["name"] = float("nan")
        self.check_is_the_toy(self.save(graph))
        graph["graph"]["start"] = name
        self.refused("solve", self.save(graph), saying=f'graph.start is "{name}", an unknown node')

    def test_a_path_must_end_at_its_nodes(self):
        def saved(path):
            return self.save({"graph": {"start": 0, "targets": [1]},
                              "nodes": [{"id": 0, "pos": [0, 0]}, {"id": 1, "pos": [100, 0]}],
                              "links": [{"source": 0, "target": 1, "weight": 120, "path": path}]})

        for path in [], [[0, 0], [50, 30], [100, 0]], [[105, 5], [50, 30], [5, -5]]:
            self.assertEqual(self.solve(saved(path))[0]["privileged"], 240)
        for path, miss in [([[0, 0], [50, 0]], 50), ([[100, 0], [0, 11]], 11), ([[0, 0]], 100),
                           ([[0, 0], [100, 0], [0, 0]], 100)]:
            self.refused("solve", saved(path), saying=["edge 0, from 0 to 1", f"ends {miss} m"])

    def test_the_least_and_greatest_lengths_give_the_same_policies(self):
        for source in sorted(GRAPHS.glob("paper-size/*.json"))[::6]:
            graph = json.loads(source.read_text())
            edges = graph.get("edges", graph.get("links"))
            lengths = [edge["weight"] for edge in edges]
            costs = []
            for scale in 1, 1.01e-24 / min(filter(None, lengths)), 0.99e12 / max(lengths):
                for edge, length in zip(edges, lengths):
                    edge["weight"] = length * scale
                answer, = self.solve(self.save(graph), "--planners", "pcctp")
                costs.append(answer["planners"]["pcctp"]["expected_cost"] / scale)
            self.assertAlmostEqual(min(costs) / max(costs), 1, places=9)

    def test_an_edge_that_is_all_but_never_open_fails_no_self_check(self):
        ways = [(3, 1, 2e11, None), (4, 3, 0, [0, 1, 0]), (4, 0, 0, [1, 0.5, 1]), (2, 1, 0, None),
                (4, 2, 1e-3, None), (0, 2, 0, None)]
        graph = {"graph": {"start": 0, "targets": [4, 1, 3], "causes": {"w": [5e-45, 5e-39, 1]}},
                 "nodes": [{"id": i} for i in range(5)],
                 "links": [{"source": u, "target": v, "weight": length, "cause": given and "w",
                            "p_given": given} for u, v, length, given in ways]}
        cost = self.solve(self.save(graph))[0]["planners"]["pcctp"]["expected_cost"]
        self.assertAlmostEqual(cost, 2e-3)

    def test_each_fault_is_named(self):
        text = TOY.read_text()
        for old, new, saying in [
            ('"weight": 50', '"weight": -50', "edges[0]: the length is -50"),
            ('"weight": 50', '"weight": NaN', 'edges[0]: in "weight", a number is NaN'),
            ('"weight": 50', '"weight": 5e-44', "too small to compute with"),
            ('"weight": 50', '"weight": 2e12', "must be from 0 to 1e+12"),
            ('"weight": 50', '"weight": 50, "path": [[0, NaN]]', 'in "path", a number is NaN'),
            ('"weight": 50', '"weight": 50, "p_given": [NaN]', 'in "p_given", a number is NaN'),
            ('"weight": 50', '"weight": 50, "depth": NaNs', "not valid JSON"),
            ('"p": 0.8', '"p": NaN', 'in "p", a number is NaN'),
            ('{"id": 5}', '{"id": NaN}', 'in "id", a number is NaN'),
            ('{"id": 5}', '{"id": 5, "pos": [0, Infinity]}', 'in "pos", a number is Infinity'),
            ('"targets": [1]', '"targets": [NaN]', 'in "targets", a number is NaN'),
            ('"start"', '"causes": {"wind": [NaN]}, "start"', 'in "causes", a number is NaN'),
            ('"weight": 50', '"weight": -Infinity', "Infinity"),
            ('"weight": 50', '"weight": "50"', '"weight" is not a number'),
            ('"weight": 50', '"length": 50', '"weight" is missing'),
            ('"p": 0.8', '"p": null', '"p" is not a number'),
            ('"p": 0.8', '"prob": 0.8', 'must be named "p"'),
            ('"p": 0.8', '"p": 80', "edges[6]: the probability is 80"),
            ('"p": 0.8', '"p": 0.8, "p": 0.1', "duplicate"),
            ('"source": 3', '"source": 9', '"source" is 9, an unknown node'),
            ('"start": 0', '"start": "0"', 'graph.start is "0", an unknown node'),
            ('"targets": [1]', '"targets": 1', '"targets" is not a list'),
            ('{"id": 5}', '{"id": 4}', "the id 4 is used twice"),
            ('"directed": false', '"directed": true', "must be undirected"),
            ('"start"', '"pcctp_graph": 3, "start"', "needs a newer pcctp"),
            ("]}", "]", "not valid JSON"),
        ]:
            with self.subTest(new):
                self.refused("solve", self.save(text.replace(old, new)), saying=["graph.json", saying])
        self.refused("solve", self.save(""), saying="not valid JSON")
        self.refused("solve", self.scratch / "absent.json", saying="No such file")

    def test_a_bad_file_does_not_cost_the_others(self):
        self.assertEqual(len(self.solve(TOY, self.save("{}"), TOY, status=1)), 2)


if __name__ == "__main__":
    main()
