"""The main job on real water: 34 reservoirs of central Vietnam, from OPERA DSWx-S1 masks."""

import csv

from harness import main, outside_data
from runs import RunTest, mpirun, settings


class Reservoirs(RunTest):
    def test_the_demo_under_mpi(self):
        data = settings(
            lakes__path=outside_data("data/lakes/vietnam-34.geojson"),
            lakes__max_side_m=13000,
            imagery__source="probability",
            imagery__path=outside_data("data/occurrence/vietnam.tif"),
        )
        done = self.pcctp("run", "configs/demo.ini", "--out", self.out, *data, launcher=mpirun(2))
        self.assertIn("Inputs: real lake outlines, real imagery.", done.stdout)
        self.assertIn("34 lakes gave 170 instances: 65 compared, 105 left out, 0 failed", done.stdout)
        with open(self.out / "leaderboard.csv", newline="") as table:
            rows = {row["planner"]: row for row in csv.DictReader(table)}
        self.assertEqual(rows["pcctp"]["mean_saving_m"], "73.719856")
        self.assertEqual(
            {planner: row["mean_regret_m"] for planner, row in rows.items()},
            {"pcctp": "241.439453", "tsp": "315.159309", "greedy": "391.843718", "cr": "473.129810"})


if __name__ == "__main__":
    main()
