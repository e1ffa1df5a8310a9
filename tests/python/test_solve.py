"""Graphs from Python, the solver and its policies."""

import copy
import gc
import json
import math
import pickle
import re

import networkx
import numpy

import pcctp
from cases import expected, windy
from harness import ROOT, CommandTest, main
from solving import TOY, open_water


class Graphs(CommandTest):
    def test_files_and_their_networkx_graphs_have_the_known_optima(self):
        for path, known in {**expected("paper-size"), **expected("causes")}.items():
            for source in path, str(path), json.loads(path.read_text()), pcctp.Graph(path).to_networkx():
                policy = pcctp.solve(source)
                self.assertAlmostEqual(policy.expected_cost_m, known["pcctp"], delta=1e-5)
                self.assertEqual((policy.optimal, policy.gap, policy.lower_bound_m),
                                 (True, 0, policy.expected_cost_m))

    def test_labels_come_back_as_they_were_given(self):
        for dock, bay in [("quai é", ("bay", (1, 2.5))), (7, "7"), ((0, 1), "[0, 1]"), (2**70, -0.5),
                          (frozenset("a"), object()), ("a\0b", "x" * 300), ("\udc80", math.inf),
                          (numpy.int64(3), numpy.str_("b")), ((numpy.int32(1), None), True)]:
            with self.subTest(dock=ascii(dock)):
                policy = pcctp.solve(windy(dock, bay))
                self.assertEqual(policy.expected_cost_m, 1120)
                edge = policy.graph.edges[0]
                self.assertIs(edge.u, dock)
                self.assertIs(edge.v, bay)
                self.assertEqual(edge[2:], ("north", 400, 0.2, "wind", (0, 1)))
                self.assertEqual(policy.graph.to_networkx().graph["targets"], [bay])

    def test_tuples_in_a_file_are_tuples_again(self):
        (self.scratch / "g.json").write_text(json.dumps(networkx.node_link_data(windy("[x"))))
        self.assertEqual(pcctp.Graph(self.scratch / "g.json").nodes, ("[x", ("bay", 1)))

    def test_numpy_numbers_and_fields_of_the_users_own(self):
        graph = networkx.Graph(start=numpy.int64(0), targets=numpy.array([2]), owner=object())
        graph.add_node(0, pos=numpy.array([5, 0]), name=math.nan)
        graph.add_edge(0, 1, weight=numpy.float32(10), shape=object(), source="survey", depth=math.nan)
        graph.add_edge(1, 2, weight=numpy.int16(20), p=numpy.float32(0.25))
        self.assertEqual(pcctp.solve(graph, time_limit_s=numpy.int8(5)).expected_cost_m, 55)

    def test_bad_graphs_say_what_is_wrong_and_where(self):
        def changed(attributes=None, **edge):
            graph = networkx.Graph(**{"start": "a", "targets": ["b"], **(attributes or {})})
            graph.add_edge("a", "b", **edge)
            return graph

        for graph, saying in [
                (changed(), "edge ('a', 'b'): \"weight\" is missing"),
                (changed(weight=math.nan), "edge ('a', 'b'): "),
                (changed(weight=1, p=1.5), "the probability is 1.5"),
                (changed(weight=1, prob=0.5), 'must be named "p"'),
                (changed(weight="1"), "not a number"),
                (changed({"targets": ["c"]}, weight=1), "a target is 'c', an unknown node"),
                (changed({"targets": "b"}, weight=1), "must be a list of nodes"),
                (changed({"start": ["a"]}, weight=1), "the start is ['a']"),
                (changed(weight=1).to_directed(), "must be undirected"),
                (networkx.path_graph(2), "needs a start and targets"), ("a\0b", "null character")]:
            with self.assertRaisesRegex(pcctp.InputError, re.escape(saying)):
                pcctp.solve(graph)
        self.assertRaisesRegex(pcctp.FileError, "absent.json", pcctp.solve, "absent.json")
        self.assertRaisesRegex(TypeError, "not list", pcctp.solve, [])
        self.assertRaisesRegex(pcctp.LimitError, "limit of 200", pcctp.solve, open_water(201, 0))


class Policies(CommandTest):
    def test_settings_are_checked(self):
        self.assertRaisesRegex(pcctp.InputError, "nearest is 'time_limit_s'", pcctp.solve, TOY, time_limit=1)
        self.assertRaisesRegex(pcctp.InputError, "outside the range", pcctp.solve, TOY, work_limit=-1)
        self.assertRaisesRegex(TypeError, "must be a number", pcctp.solve, TOY, time_limit_s=None)

    def test_a_wide_graph_gives_an_estimate_and_a_gap(self):
        policy = pcctp.solve(open_water(25), time_limit_s=0, work_limit=50)
        self.assertFalse(policy.optimal)
        self.assertGreater(policy.standard_error_m, 0)
        self.assertAlmostEqual(policy.lower_bound_m * (1 + policy.gap), policy.expected_cost_m)
        self.assertRegex(repr(policy), "sampled, standard error .* at least")

    def test_a_navigator_outlives_its_policy_and_graph(self):
        navigator = pcctp.solve(windy()).navigator()
        gc.collect()
        route = []
        while navigator.edge is not None:
            route.append(navigator.edge)
            if navigator.edge == 2:
                self.assertRaisesRegex(pcctp.InputError, "safe", navigator.move, True)
            navigator.move(blocked=navigator.edge != 2)
        self.assertEqual(route, [0, 2, 2])
        self.assertRaisesRegex(pcctp.InputError, "over", navigator.move)

    def test_no_copy_can_free_the_same_object(self):
        for duplicate in copy.deepcopy, pickle.dumps:
            self.assertRaisesRegex(TypeError, "cannot be copied", duplicate, pcctp.solve(TOY))

    def test_a_written_policy_keeps_labels_positions_and_paths(self):
        graph = networkx.Graph(start="dock", targets=["bay"])
        graph.add_nodes_from([("dock", {"pos": (0, 0)}), ("bay", {"pos": (80, 0)})])
        graph.add_edge("dock", "bay", weight=100, path=numpy.array([[0, 0], [40, 30], [80, 0]]))
        pcctp.solve(graph).write(self.scratch / "policy.json")
        written = json.loads((self.scratch / "policy.json").read_text())["graph"]
        self.assertEqual(written["nodes"][1], {"id": "bay", "pos": [80, 0]})
        self.assertEqual(written["links"][0]["path"], [[0, 0], [40, 30], [80, 0]])

    def test_the_version_is_the_projects(self):
        self.assertIn(f"pcctp VERSION {pcctp.__version__} ", (ROOT / "CMakeLists.txt").read_text())


if __name__ == "__main__":
    main()
