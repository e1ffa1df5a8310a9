"""Functions as planners: what they see, how they fail, and what the referee assumes of them."""

import locale
import math
import os
import random
import subprocess
import sys
import traceback
import unittest.mock
from concurrent.futures import ThreadPoolExecutor

import numpy

import pcctp
from cases import by_tour, expected, nearest, tutorial, windy
from harness import ROOT, main
from solving import TOY, SolveTest, open_water, short_cuts_in_series

QUICK = {"time_limit_s": 0, "work_limit": 30}
BAY = ("bay", 1)


class Costs(SolveTest):
    def test_functions_cost_what_the_rules_that_they_follow_do(self):
        for path, known in {**expected("paper-size"), **expected("causes")}.items():
            outcomes = pcctp.evaluate(path, {"a": nearest, "b": by_tour, "c": "pcctp"})
            for outcome, rule in zip(outcomes.values(), ["greedy", "tsp", "pcctp"]):
                self.assertAlmostEqual(outcome.expected_cost_m, known[rule], delta=1e-5)
                self.assertAlmostEqual(outcome.expected_regret_m, known[rule] - known["privileged"], delta=1e-5)
                self.assertAlmostEqual(outcome.lower_bound_m, known["pcctp"], delta=1e-5)
                self.assertEqual((outcome.optimal, outcome.sampled), (rule == "pcctp", False))

    def test_a_wide_graph_gets_the_programs_estimates(self):
        path = self.save(open_water(24))
        (line,) = self.solve(path, "--planners", "greedy,tsp", "--time-limit", "0",
                             "--set", "solver.work_limit=30", "--set", "run.seed=5")
        outcomes = pcctp.evaluate(path, [nearest, by_tour], seed=5, **QUICK)
        for outcome, built_in in zip(outcomes.values(), line["planners"].values()):
            self.assertTrue(outcome.sampled and outcome.heuristic_tours)
            self.assertAlmostEqual(outcome.expected_cost_m, built_in["expected_cost"])
            self.assertAlmostEqual(outcome.standard_error_m, built_in["standard_error"])
            self.assertAlmostEqual(outcome.regret_standard_error_m, built_in["regret_standard_error"])
        self.assertAlmostEqual(outcomes["nearest"].paired_errors_m["by_tour"],
                               line["planners"]["greedy"]["paired_errors"]["tsp"])

    def test_a_function_can_be_given_independent_chances(self):
        outcomes = pcctp.evaluate(windy(), {"knows": nearest, "ignores@independent": nearest})
        self.assertEqual([it.expected_cost_m for it in outcomes.values()], [1120, 1120 + 0.2 * 450])

    def test_a_built_in_planner_takes_any_name_and_its_endings(self):
        planners = {"k=3": "greedy", "a - b": "greedy", "g@independent": "greedy",
                    "greedy@independent": "greedy@independent", "pcctp@work_limit=5": "pcctp@work_limit=5"}
        outcomes = pcctp.evaluate(windy(), planners)
        self.assertEqual({name: it.expected_cost_m for name, it in outcomes.items()},
                         dict(zip(planners, [1120, 1120, 1210, 1210, 1120])))
        self.assertRaisesRegex(pcctp.InputError, "given twice", pcctp.evaluate, windy(),
                               {"p@work_limit=1": "pcctp@work_limit=10"})

    def test_plug_ins_of_both_abis_and_programs(self):
        old = ROOT / "tests/releases/0.1.0/clients/plugin.c"
        for source in ROOT / "examples/cautious.c", old:
            subprocess.run(["cc", "-shared", "-fPIC", f"-I{ROOT}/include", source, "-o",
                            self.scratch / f"{source.stem}.so"], check=True)
        planners = [self.scratch / "cautious.so", self.scratch / "plugin.so", ROOT / "examples/nearest.py"]
        path = list(expected("paper-size"))[40]
        (line,) = self.solve(path, "--planners", ",".join(map(str, planners)))
        outcomes = pcctp.evaluate(path, planners)
        self.assertEqual(list(outcomes), ["cautious", "plugin", "nearest"])
        for name, outcome in outcomes.items():
            self.assertAlmostEqual(outcome.expected_cost_m, line["planners"][name]["expected_cost"])

    def test_a_notebook_with_a_decimal_comma(self):
        (self.scratch / "source").write_text(
            'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n')
        # It warns of the categories that are left out, and so does not exit with 0.
        subprocess.run(["localedef", "-c", "-i", self.scratch / "source", self.scratch / "comma"],
                       capture_output=True)
        self.addCleanup(locale.setlocale, locale.LC_NUMERIC, "C")
        with unittest.mock.patch.dict(os.environ, LOCPATH=str(self.scratch)):
            try:
                locale.setlocale(locale.LC_NUMERIC, "comma")
            except locale.Error:
                self.skipTest("localedef cannot make a locale")
        self.assertEqual(locale.str(0.5), "0,5")
        graph = pcctp.Graph(windy(0.5, 1.5))
        self.assertEqual(graph.edges[0][:5], (0.5, 1.5, "north", 400, 0.2))
        self.assertEqual(pcctp.evaluate(graph, ROOT / "examples/nearest.py")["nearest"].expected_cost_m, 1120)

    def test_threads_and_a_planner_that_itself_solves(self):
        graph = pcctp.Graph(windy())

        def nested(view):
            self.assertEqual(pcctp.solve(graph).expected_cost_m, 1120)
            return numpy.int64(nearest(view))

        with ThreadPoolExecutor(4) as pool:
            results = pool.map(lambda _: pcctp.evaluate(graph, nested)["nested"], range(40))
        self.assertEqual({outcome.expected_cost_m for outcome in results}, {1120})


class Views(SolveTest):
    def test_what_is_known_after_a_blocked_crossing(self):
        checked = []

        def planner(view):
            if view.blocked and view.remaining:
                checked.append(True)
                self.assertEqual((view.node, view.start, view.nodes), ("dock", "dock", ("dock", BAY)))
                self.assertEqual((view.targets, view.remaining, view.moves), ((BAY,), (BAY,), (2,)))
                self.assertEqual((view.open, view.blocked, view.not_open), ({2}, {0, 1}, {0, 1}))
                self.assertEqual((view.causes, view.posterior), ({"wind": (0.8, 0.2)}, {"wind": (0, 1)}))
                self.assertEqual(view.edges, pcctp.Graph(windy()).edges)
                self.assertEqual([view.p_blocked(edge) for edge in range(3)], [1, 1, 0])
                self.assertEqual((view.distance_m(BAY), view.distance_m(BAY, closed=[0])), (1000, 450))
                self.assertEqual((view.tour_m(), view.tour_m([], source=BAY, closed=())), (2000, 400))
                self.assertEqual((view.reachable(), view.next_edge("dock")), ((BAY,), None))
                self.assertTrue(view.exact_tours)
                for question in [lambda: view.distance_m("sea"), lambda: view.p_blocked(3),
                                 lambda: view.tour_m(["dock"]), lambda: view.reachable(closed=[-1])]:
                    self.assertRaises(pcctp.InputError, question)
            return nearest(view)

        pcctp.evaluate(windy(), planner)
        self.assertEqual(checked, [True])

    def assert_dead(self, view):
        calls = {"p_blocked": [0], "distance_m": ["dock"], "next_edge": ["dock"]}
        for name in [name for name in dir(view) if not name.startswith("_")]:
            with self.assertRaisesRegex(pcctp.Error, "lasts for one decision", msg=name):
                getattr(view, name)(*calls.get(name, []))

    def test_a_kept_view_raises_and_so_does_one_in_another_thread(self):
        kept = []

        def planner(view):
            for earlier in kept:
                self.assert_dead(earlier)
            with ThreadPoolExecutor(1) as pool:
                pool.submit(self.assert_dead, view).result()
            kept.append(view)
            return nearest(view)

        pcctp.evaluate(windy(), planner)
        self.assert_dead(kept[-1])


class StateAndChance(SolveTest):
    """Three short cuts in series, each of 100 m and blocked one time in five, beside 300 m."""

    GRAPH = short_cuts_in_series(3)

    def cost_m(self, planner):
        return pcctp.evaluate(self.GRAPH, {"it": planner})["it"].expected_cost_m

    def mission_mean_m(self, planner):
        mission, costs_m = pcctp.Mission(self.GRAPH), {}
        for _ in range(4000):
            mission.reset()
            course = ()
            while not mission.finished:
                edge = planner(mission.view)
                attempt = edge in mission.view.not_open
                info = mission.step(edge)[-1]
                course += ((0.2 if info["blocked"] else 0.8,) if attempt else ())
            costs_m[course] = info["driven_m"]
        return sum(math.prod(course) * cost_m for course, cost_m in costs_m.items())

    def test_memory_belongs_to_one_mission(self):
        def planner(view):
            view.memory = view.memory or []
            self.assertLessEqual(view.blocked, set(view.memory))
            self.assertEqual(set(view.memory) & view.not_open, view.blocked)
            view.memory.append(nearest(view))
            return view.memory[-1]

        self.assertAlmostEqual(self.cost_m(planner), self.cost_m("greedy"))

    def test_a_variable_sees_other_missions(self):
        blocked = []
        self.cost_m(lambda view: blocked.append(view.blocked) or nearest(view))
        self.assertFalse(all(earlier <= later for earlier, later in zip(blocked, blocked[1:])))

    def test_a_seed_in_memory_gives_the_true_cost_of_that_seed(self):
        def tossing(seed):
            def planner(view):
                generator = random.Random(view.memory or seed)
                view.memory = generator.random()
                return view.next_edge(view.tour_goal(), closed=view.not_open if view.memory < 0.5 else None)
            return planner

        costs_m = [self.cost_m(tossing(seed)) for seed in range(1, 5)]
        self.assertGreater(len(set(costs_m)), 1)
        for seed in 1, 2:
            self.assertAlmostEqual(self.mission_mean_m(tossing(seed)), costs_m[seed - 1])


class Failures(SolveTest):
    def test_an_exception_comes_back_whole_and_ends_the_calls(self):
        for raised in KeyError("mine"), SystemExit(3), KeyboardInterrupt():
            calls = []

            def faulty(view):
                calls.append(True)
                try:
                    return 1 / 0
                except ZeroDivisionError:
                    raise raised

            try:
                pcctp.evaluate(TOY, {"a": faulty, "b": faulty, "c": "tsp"})
                self.fail("nothing was raised")
            except type(raised) as caught:
                self.assertIs(caught, raised)
                self.assertIsInstance(caught.__context__, ZeroDivisionError)
                self.assertEqual(traceback.extract_tb(caught.__traceback__)[-1].line, "raise raised")
            self.assertEqual(len(calls), 1)

    def test_bad_answers(self):
        def hoarder(view):
            view.memory = "x" * 300

        for planner, kind, saying in [
                (lambda view: 0, pcctp.PlannerError, r"edge 0 is known to be blocked.*moves: dock \(blocked"),
                (lambda view: 9, pcctp.PlannerError, "there is no edge 9"),
                (lambda view: None, pcctp.PlannerError, r'gave up target \["bay", 1\]'),
                (lambda view: 2**32, pcctp.InputError, "not 4294967296"),
                (lambda view: BAY, TypeError, "number of an edge"), (lambda view: 2.0, TypeError, "not 2.0"),
                (hoarder, pcctp.LimitError, "the limit is 256"), ("gredy", pcctp.InputError, "'greedy'"),
                ([], pcctp.InputError, "empty"), ([3], TypeError, "not 3"),
                ([nearest, nearest], pcctp.InputError, "two planners"),
                ({"tsp": nearest}, pcctp.InputError, "built-in planner's name")]:
            self.assertRaisesRegex(kind, saying, pcctp.evaluate, windy(), planner)
        self.assertRaisesRegex(pcctp.InputError, "seed", pcctp.evaluate, TOY, "tsp", seed=-1)


class Served(SolveTest):
    def served(self, change, status=0):
        script = self.scratch / "mine.py"
        script.write_text(tutorial("python")[0].replace("    goal =", f"    {change}\n    goal ="))
        return self.pcctp("solve", TOY, "--planners", f"mine={sys.executable} {script}", status=status)

    def test_printing_does_no_harm(self):
        done = self.served('print("a"); import os, sys; os.write(1, b"b\\n"); print("c", file=sys.__stdout__, flush=True)')
        self.assertIn("1139.2", done.stdout)
        self.assertIn("a\nb\nc\n", done.stderr)

    def test_memory_crosses_the_protocol(self):
        done = self.served("assert (view.memory is None) == (view.node == view.start and not view.blocked); view.memory = [0, 1]")
        self.assertIn("1139.2", done.stdout)

    def test_an_exception_is_shown_and_kept_with_the_results(self):
        done = self.served('raise ValueError("no fuel")', status=1)
        self.assertIn("failed: said: ValueError: no fuel; in world", done.stdout)
        self.assertRegex(done.stderr, r'mine.py", line \d+, in nearest')


if __name__ == "__main__":
    main()
