"""A planner may be listed several times, each with limits of its own."""

import sys

import h5py

from harness import main
from runs import RunTest, plain_run, run_arguments, settings
from sweeps import SMALL, rows_of

BASE = {**SMALL, "run__targets": "4, 8", "solver__time_limit_s": 0, "solver__work_limit": 60000}


def costs(folder, planner):
    return [row["expected_cost_m"] for row in rows_of(folder / "regret.csv") if row["planner"] == planner]


def provenance(folder):
    with h5py.File(folder / "results.h5") as file:
        return {name.decode(): value.decode() for name, value in file["provenance"][...]}


class OwnLimits(RunTest):
    def arguments(self, planners):
        return run_arguments(self.out, **{**BASE, "run__planners": planners})

    def test_each_gets_what_it_would_under_those_limits_alone(self):
        unlabelled = "pcctp@work_limit=0.001@independent@memory_limit_mib=64"
        self.pcctp(*self.arguments(f"quick=pcctp@work_limit=0.001, pcctp, tsp, {unlabelled}"))
        starved = plain_run(**{**BASE, "solver__work_limit": 0.001})
        for planner in "pcctp", "tsp":
            self.assertEqual(costs(self.out, planner), costs(plain_run(**BASE), planner))
        for planner in "quick", unlabelled:
            self.assertEqual(costs(self.out, planner), costs(starved, "pcctp"))
        self.assertNotEqual(costs(self.out, "quick"), costs(self.out, "pcctp"))

        board = {row["planner"]: row for row in rows_of(self.out / "leaderboard.csv")}
        self.assertEqual((board["pcctp"]["rank"], board["pcctp"]["cut_short"]), ("1", "0"))
        self.assertGreater(int(board["quick"]["cut_short"]), 0)
        self.assertEqual((self.out / "tables/savings.csv").read_text(),
                         (plain_run(**BASE) / "tables/savings.csv").read_text())

        self.assertEqual(provenance(self.out)["planner quick"], "pcctp@work_limit=0.001")
        more = self.scratch / "more"
        self.pcctp("evaluate", self.out, "--planners", "cr", "--out", more, *settings(report__figures="none"))
        self.assertEqual(provenance(more)["earlier run: planner quick"], "pcctp@work_limit=0.001")

    def test_an_outside_planner_gets_its_own_time_out(self):
        script = self.scratch / "slow.py"
        script.write_text("import time\ntime.sleep(600)")
        self.pcctp(*self.arguments(f"tsp, slow={sys.executable} {script}@timeout_s=0.05"), *settings(lakes__limit=1))
        self.assertIn("0.05 s", rows_of(self.out / "tables/failures.csv")[0]["message"])

    def test_refusals(self):
        for planners, saying in [
            ("pcctp@work=0.5", "unknown planner ending '@work=0.5'; there are @time_limit_s=N"),
            ("a=pcctp@work_limit=much", "'much' is not a number"),
            ("pcctp@memory_limit_mib=1", "outside the range"),
            ("pcctp@work_limit=1@work_limit=2", "given twice"),
            ("pcctp=pcctp@work_limit=1", "a built-in planner's name"),
            ("tsp@work_limit=1", "makes no search"),
            ("pcctp@timeout_s=1", "no outside planner"),
        ]:
            with self.subTest(planners):
                self.refused(*self.arguments(planners), saying=saying)


if __name__ == "__main__":
    main()
