"""pcctp solve on graphs with too many targets to search, or too many worlds to follow."""

from harness import ROOT, main, outside_data
from solving import SolveTest, open_water, short_cuts_in_series

BY_WORK = ["--time-limit", "0", "--set", "solver.work_limit=300"]


def without_times(answer):
    for result in answer["planners"].values():
        del result["seconds"]
    return answer


class Wide(SolveTest):
    def test_short_cuts_in_series_cost_300_m_each(self):
        for count in (19, 23, 60):
            [answer] = self.solve(self.save(short_cuts_in_series(count)), "--time-limit", "0.1",
                                  "--set", "solver.memory_limit_mib=16")
            self.assertAlmostEqual(answer["privileged"] / count, 280, delta=1e-6)
            for result in answer["planners"].values():
                self.assertAlmostEqual(result["expected_cost"] / count, 300, delta=1e-6)
                self.assertGreater(result["standard_error"], 0)
            self.assertLessEqual(answer["planners"]["pcctp"]["lower_bound"], 300 * count)

    def test_a_sample_that_meets_no_second_failure_does_not_pass_for_sure(self):
        graph = short_cuts_in_series(40)
        for link in graph["edges"]:
            link.update({"p": 1e-4} if "p" in link else {"weight": 1e6})
        [answer] = self.solve(self.save(graph), "--planners", "tsp", *BY_WORK,
                              "--set", "referee.worlds=50")
        found, truth = answer["planners"]["tsp"], 40 * (0.9999 * 200 + 1e-4 * (100 + 2e6))
        self.assertAlmostEqual(found["expected_cost"], truth, delta=2 * found["standard_error"])
        self.assertLess(found["standard_error"], 0.05 * truth)

    def test_aostar_proves_nothing_from_tours_that_are_not_the_shortest(self):
        [answer] = self.solve(self.save(open_water(20, most_p=0)), "--planners", "aostar",
                              "--set", "solver.memory_limit_mib=32")
        found = answer["planners"]["aostar"]
        self.assertEqual((found["cut_short"], found["lower_bound"]), (True, 0))

    def test_ten_targets_on_open_water_come_within_a_small_gap(self):
        [answer] = self.solve(self.save(open_water(10)), *BY_WORK)
        ours, tsp = answer["planners"]["pcctp"], answer["planners"]["tsp"]
        self.assertTrue(ours["cut_short"])
        self.assertLess(ours["gap"], 0.005)
        self.assertLess(ours["lower_bound"], ours["expected_cost"] + 4 * ours["standard_error"])
        self.assertLess(ours["expected_cost"] + 2 * ours["paired_errors"]["tsp"], tsp["expected_cost"])
        self.assertNotIn("heuristic_tours", tsp)

    def test_every_planner_answers_at_forty_targets_and_says_what_is_not_proven(self):
        path = self.save(open_water(40))
        [answer] = self.solve(path, "--planners", "pcctp,tsp,greedy,cr,hop,rollout,aostar", *BY_WORK)
        results = answer["planners"]
        self.assertTrue(answer["privileged_heuristic_tours"])
        self.assertEqual([name for name in results if results[name].get("heuristic_tours")],
                         ["tsp", "cr", "hop", "rollout"])
        for result in results.values():
            self.assertGreater(result["expected_regret"], 4 * result["regret_standard_error"])
            self.assertGreater(result["expected_cost"], results["pcctp"]["lower_bound"])
            self.assertFalse(result.get("optimal"))
        text = self.pcctp("solve", path, *BY_WORK).stdout
        self.assertEqual(text.count("sampled, standard error"), 5)
        self.assertEqual(text.count("tours not proven shortest"), 3)

    def test_the_largest_graph_is_answered(self):
        graph = open_water(200)
        for edge in graph["edges"][20000:]:
            edge["p"] = 0
        [answer] = self.solve(self.save(graph), *BY_WORK)
        ours = answer["planners"]["pcctp"]
        self.assertLess(0.8 * ours["expected_cost"], ours["lower_bound"])
        self.assertLess(ours["lower_bound"], ours["expected_cost"])

    def test_a_result_depends_on_the_seed_and_not_on_the_other_planners(self):
        path = self.save(open_water(12))

        def result(name, planners, *more):
            [answer] = self.solve(path, "--planners", planners, *BY_WORK, *more)
            found = without_times(answer)["planners"][name]
            return {key: found[key] for key in found.keys() - {"paired_errors"}}

        self.assertEqual(result("tsp", "tsp"), result("tsp", "cr,pcctp,tsp"))
        self.assertEqual(result("pcctp", "pcctp"), result("pcctp", "greedy,pcctp"))
        self.assertNotEqual(result("tsp", "tsp"), result("tsp", "tsp", "--set", "run.seed=2"))
        self.assertEqual(result("tsp", "tsp", "--set", "referee.worlds=77")["sampled_worlds"], 77)

    def test_an_outside_planner_meets_the_same_worlds(self):
        [answer] = self.solve(self.save(open_water(8)), "--planners",
                              f"greedy,mine={ROOT}/examples/nearest.py", "--time-limit", "0.01")
        greedy, mine = answer["planners"].values()
        self.assertGreater(greedy["standard_error"], 0)
        self.assertAlmostEqual(mine["expected_cost"], greedy["expected_cost"], delta=1e-6)

    def test_published_tours(self):
        folder = outside_data("graphs/tours")
        for row in (folder / "expected.csv").read_text().split()[1:]:
            name, published = row.split(",")
            [answer] = self.solve(folder / name, *BY_WORK)
            ours = answer["planners"]["pcctp"]
            self.assertAlmostEqual(ours["expected_cost"] / float(published), 1, delta=0.005)
            self.assertLess(ours["expected_cost"], 1.03 * ours["lower_bound"])


if __name__ == "__main__":
    main()
