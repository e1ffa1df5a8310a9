"""Missions stepped from Python. unit.api.referee holds their worlds to the referee's."""

import gc
import statistics

import pcctp
from cases import by_tour, nearest, windy
from harness import CommandTest, main
from solving import open_water

BAY = ("bay", 1)


def drive_m(mission, planner, **reset):
    mission.reset(**reset)
    rewards = []
    while not mission.finished:
        _, reward, terminated, truncated, info = mission.step(planner(mission.view))
        assert terminated == mission.finished and not truncated
        rewards.append(reward)
    assert abs(sum(rewards) + info["driven_m"]) < 1e-6
    return info["driven_m"]


class Missions(CommandTest):
    def test_a_windy_day_step_by_step(self):
        mission = pcctp.Mission(windy())
        world = [drive_m(mission, nearest) for _ in range(40)].index(2400)
        first, info = mission.reset(options={"world": world})
        self.assertEqual(info, {"moves": (0, 1, 2), "driven_m": 0, "blocked": False, "seed": 1, "world": world})
        view = mission.view
        self.assertEqual(mission.step(1), (
            pcctp.State("dock", (BAY,), {2}, {0, 1}, {"wind": (0, 1)}), -450, False, False,
            {**info, "moves": (2,), "driven_m": 450, "blocked": True}))
        self.assertEqual(first, pcctp.State("dock", (BAY,), {2}, set(), {"wind": (0.8, 0.2)}))
        self.assertRaises(pcctp.Error, lambda: view.node)
        view = mission.view
        self.assertRaisesRegex(pcctp.PlannerError, "edge 0 is known to be blocked", mission.step, 0)
        self.assertRaisesRegex(TypeError, "whole number", mission.step, BAY)
        self.assertEqual(mission.step(view.next_edge(BAY))[0].node, BAY)
        self.assertEqual(mission.step(2)[1:4], (-1000, True, False))
        self.assertRaisesRegex(pcctp.InputError, "reset", mission.step, 2)

    def test_worlds_follow_from_the_seed_and_average_to_the_referees_cost(self):
        graph = pcctp.Graph(open_water(22))
        mission = pcctp.Mission(graph)
        costs_m = [drive_m(mission, by_tour, seed=3)] + [drive_m(mission, by_tour) for _ in range(150)]
        self.assertEqual(drive_m(pcctp.Mission(graph), by_tour, seed=3, options={"world": 77}), costs_m[77])
        self.assertNotEqual([drive_m(mission, by_tour, seed=4, options={"world": i}) for i in range(5)], costs_m[:5])
        outcome = pcctp.evaluate(graph, "tsp", time_limit_s=0, work_limit=2000)["tsp"]
        self.assertAlmostEqual(statistics.fmean(costs_m), outcome.expected_cost_m,
                               delta=4 * (statistics.stdev(costs_m) / 150**0.5 + outcome.standard_error_m))
        self.assertRaisesRegex(pcctp.InputError, "not 'wold'", mission.reset, options={"wold": 1})

    def test_going_in_circles_is_truncated(self):
        graph = windy()
        graph.add_edge("dock", "dock", weight=1)
        mission = pcctp.Mission(graph)
        self.assertEqual([mission.step(3)[3] for _ in range(16)], [False] * 15 + [True])
        self.assertRaisesRegex(pcctp.PlannerError, "loops", mission.step, 3)

    def test_a_view_outlives_its_mission(self):
        view = pcctp.Mission(windy()).view
        gc.collect()
        others = [pcctp.Mission(open_water(3)) for _ in range(20)]
        self.assertEqual((view.distance_m(BAY), view.remaining, others[0].view.remaining), (400, (BAY,), (1, 2, 3)))


if __name__ == "__main__":
    main()
