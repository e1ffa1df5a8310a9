"""A failed check of pcctp's own is loud, fails the command, and outlasts a resume."""

import csv
import os

from harness import BUILD, ROOT, main
from missions import SITES, three_basins, write_mask, write_sites
from runs import RunTest, mpirun, plain_run, run_arguments

FEW = {"lakes__limit": 6}
LOUD = r"pcctp: BUG: .*the search proved .*please report it"


def rows(folder):
    with open(folder / "regret.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class SelfChecks(RunTest):
    def setUp(self):
        super().setUp()
        self.sound = plain_run(**FEW)
        dearest = max((row for row in rows(self.sound) if row["planner"] == "pcctp"),
                      key=lambda row: float(row["expected_cost_m"]))
        self.lake, self.above_m = dearest["lake_id"], float(dearest["expected_cost_m"]) - 0.001

    def faulty(self, *arguments, above_m=None, **options):
        """By default the solver goes wrong on one instance of the run. Gives stderr."""
        env = {**os.environ, "FAULTY_ABOVE_M": str(self.above_m if above_m is None else above_m)}
        return self.pcctp(*arguments, program=BUILD / "tests/pcctp_faulty", env=env,
                          **{"status": 1, **options}).stderr

    def assert_one_lake_lost(self, message):
        self.assertRegex(message, LOUD)
        self.assertIn(f"no results for 1 of 6 lakes; the first is {self.lake}", message)
        self.assertEqual(rows(self.out),
                         [row for row in rows(self.sound) if row["lake_id"] != self.lake])
        self.assertIn("bug in pcctp", (self.out / "report.html").read_text())

    def test_a_run_fails_until_a_mended_program_has_retried(self):
        arguments = run_arguments(self.out, **FEW)
        message = self.faulty(*arguments)
        self.assertIn(f"BUG: lake {self.lake}: ", message)
        self.assert_one_lake_lost(message)
        self.assert_one_lake_lost(self.pcctp(*arguments, status=1).stderr)
        self.assertIn("bug in pcctp", self.pcctp("status", self.out).stdout)
        more = self.pcctp("evaluate", self.out, "--planners", "hop", "--out", self.scratch / "more",
                          status=1)
        self.assertRegex(more.stderr, LOUD)
        self.assert_one_lake_lost(self.faulty(*arguments, "--retry"))
        self.pcctp(*arguments, "--retry")
        self.assert_same_as_plain(**FEW)

    def test_a_sweep_is_finished_all_the_same_and_fails_until_retried(self):
        sweep = self.out
        arguments = run_arguments(sweep, **FEW, sweep__solver__time_limit_s="60 | 50")
        self.out = sweep / "variants/solver.time_limit_s=50"
        self.assert_one_lake_lost(self.faulty(*arguments))
        self.assertTrue((sweep / "comparison.csv").exists())
        for again in arguments, ["reduce", sweep]:
            self.assert_one_lake_lost(self.pcctp(*again, status=1).stderr)
        self.pcctp(*arguments, "--retry")
        self.assert_same_as_plain(**FEW)

    def test_on_several_ranks(self):
        self.assert_one_lake_lost(self.faulty(*run_arguments(self.out, **FEW), launcher=mpirun(3)))

    def test_a_part_fails_and_so_does_the_merge(self):
        arguments = run_arguments(self.out, **FEW)
        self.assertRegex(self.faulty(*arguments, "--part", "1/1"), LOUD)
        self.assertRegex(self.pcctp(*arguments, "--part", "1/1", status=1).stderr, LOUD)
        self.assert_one_lake_lost(self.pcctp("reduce", self.out, status=1).stderr)

    def test_evaluate(self):
        self.assert_one_lake_lost(self.faulty("evaluate", self.sound, "--planners", "pcctp",
                                              "--out", self.out))

    def test_solve_and_plan(self):
        graph = ROOT / "examples/figure-2.json"
        self.faulty("solve", graph, above_m=1e9, status=0)
        self.assertRegex(self.faulty("solve", graph, above_m=0), LOUD)
        mask, sites = write_mask(self.scratch, three_basins()), write_sites(self.scratch, SITES)
        self.assertRegex(self.faulty("plan", "--mask", mask, "--sites", sites, "--out", self.out,
                                     above_m=0), LOUD)


if __name__ == "__main__":
    main()
