"""The suites never drift: not their graphs, their settings, nor the values that come with them."""

import gzip
import math
import os
import pickle
import shutil
import subprocess
import sys

import pcctp
from cases import nearest, tutorial
from harness import BUILD, LONG, PROGRAM, ROOT, CommandTest, main

sys.path.append(str(ROOT / "jobs"))
import suites  # noqa: E402

# Papers cite these. A suite that must change is a new suite, under a new name.
FROZEN = {"paper-size": (94, "5c6e96bb8075d176"), "wide": (22, "0a678ba2cc65c1d6"),
          "many-targets": (20, "cc0128cb5a425fad"), "causes": (45, "fc9e5f9988167810")}


class Frozen(CommandTest):
    def test_the_checksums(self):
        found = {suite.name: (len(suite.graphs), suite.checksum[:16])
                 for suite in map(pcctp.Suite, pcctp.Suite.names())}
        self.assertEqual(found, FROZEN)

    def test_the_recipes_make_the_graphs(self):
        for name in FROZEN:
            made = suites.graphs_of_recipe(PROGRAM, name, "lakes.limit=2", "solver.work_limit=1")
            self.assertTrue(made, name)
            for graph, text in made.items():
                self.assertEqual(text, gzip.decompress((suites.FOLDER / name / f"{graph}.json.gz").read_bytes()))

    def outcomes(self, planners):
        """Pairs of today's and the stored, on the smallest graphs of the slow suites."""
        for suite in map(pcctp.Suite, FROZEN):
            stored = suite.leaderboard().outcomes
            graphs = sorted(suite.graphs, key=lambda name: len(suite.graphs[name].edges))
            for graph in graphs if LONG or suite.name in ["paper-size", "causes"] else graphs[:3]:
                for planner in planners:
                    yield (f"{planner} on {suite.name}/{graph}", stored[planner][graph],
                           pcctp.evaluate(suite.graphs[graph], planner, **suite.settings)[planner])

    def assert_agree(self, stored, today, case):
        """Exact values agree exactly. Estimates may move within their error, if sampling improves."""
        for value, error in [("expected_cost_m", "standard_error_m"),
                             ("expected_regret_m", "regret_standard_error_m")]:
            error_m = math.hypot(getattr(stored, error), getattr(today, error))
            self.assertAlmostEqual(getattr(today, value), getattr(stored, value), msg=case,
                                   delta=1e-6 + error_m)

    def test_planners_that_follow_a_rule_cost_what_they_did(self):
        for case, stored, today in self.outcomes(["greedy", "tsp", "cr"]):
            self.assert_agree(stored, today, case)

    def test_todays_search_contradicts_no_stored_value(self):
        for case, stored, today in self.outcomes(["pcctp"]):
            if stored.optimal and today.optimal:
                self.assert_agree(stored, today, case)
            for bounding, driving in (stored, today), (today, stored):
                self.assertLessEqual(bounding.lower_bound_m,
                                     driving.expected_cost_m + 4 * driving.standard_error_m + 1e-6, case)


class Leaderboards(CommandTest):
    def command(self, *arguments, status=0, **options):
        return self.pcctp("-m", "pcctp", "suite", *arguments, program=sys.executable, status=status,
                          cwd=self.scratch, **options)

    def test_a_function_ties_with_its_rule_and_the_means_are_the_outcomes(self):
        board = pcctp.Suite("causes").leaderboard(nearest)
        rows = {row.planner: row for row in board.rows}
        self.assertAlmostEqual(rows["nearest"].cost_m, rows["greedy"].cost_m, delta=1e-6)
        self.assertAlmostEqual(rows["nearest"].gap, rows["greedy"].cost_m / rows["pcctp"].cost_m - 1)
        self.assertEqual([name for name, row in rows.items() if not row.stored], ["nearest"])
        self.assertEqual(board.rows[0].planner, "pcctp")

        board = pcctp.Suite("many-targets").leaderboard()
        errors_m = [outcome.standard_error_m for outcome in board.outcomes["cr"].values()]
        self.assertAlmostEqual(board.rows[-1].cost_error_m, sum(it**2 for it in errors_m) ** 0.5 / 20)
        for phrase in "simulated", "standard error", "not proven shortest", "0 of 20":
            self.assertIn(phrase, str(board))

    def test_a_leaderboard_can_be_kept(self):
        board = pcctp.Suite("paper-size").leaderboard({"mine": "greedy"})
        self.assertEqual(str(pickle.loads(pickle.dumps(board))), str(board))

    def test_every_planner_is_checked_before_any_is_run(self):
        def unasked(view):
            self.fail("it was run")

        for last, saying in ("gredy", "unknown planner"), (unasked, "two planners are named"):
            self.assertRaisesRegex(pcctp.InputError, saying, pcctp.Suite("paper-size").leaderboard,
                                   [unasked, last])

    def test_one_command_takes_a_function_a_plug_in_and_a_program(self):
        (self.scratch / "mine.py").write_text(tutorial("python")[0])
        subprocess.run(["cc", "-shared", "-fPIC", f"-I{ROOT}/include", ROOT / "examples/cautious.c",
                        "-o", self.scratch / "cautious.so"], check=True)
        lines = self.command("paper-size", "mine.py:nearest", f"served={sys.executable} mine.py",
                             "cautious.so").stdout.splitlines()
        rows = {line.split()[0]: line.split()[1:] for line in lines}
        self.assertEqual(rows["nearest"], ["*", *rows["greedy"]])
        self.assertEqual(rows["served"], rows["nearest"])
        self.assertEqual(rows["cautious"][0], "*")

    def test_failures_get_no_row(self):
        (self.scratch / "bad.py").write_text("def idle(view): pass\ndef lost(view): view.next_edge('sea')\n")
        for entry, saying in [("bad.py:idle", r"^pcctp: paper-size/\S+: idle failed: gave up"),
                              ("bad.py:lost", r'(?s)bad.py", line 2.*there is no node'),
                              ("bad.py:other", "^pcctp: bad.py has no function other"),
                              ("absent.py:f", "^pcctp: there is no file")]:
            done = self.command("paper-size", entry, status=1)
            self.assertRegex(done.stderr, saying)
            self.assertEqual(done.stdout, "")
        self.assertRaisesRegex(pcctp.InputError, "there are paper-size, wide", pcctp.Suite, "paper")

    def test_a_changed_suite_is_refused(self):
        copy = shutil.copytree(BUILD / "python", self.scratch / "python") / "pcctp/suites"
        (copy / "wide.ini").write_text((copy / "wide.ini").read_text().replace("worlds = 400", "worlds = 40"))
        next((copy / "causes").iterdir()).write_bytes(b"")
        for name in "wide", "causes":
            done = self.command(name, status=1, env={**os.environ, "PYTHONPATH": self.scratch / "python"})
            self.assertIn("fails its checksum", done.stderr)


if __name__ == "__main__":
    main()
