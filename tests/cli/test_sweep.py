"""A sweep runs every variant as it would run alone, however it is started or stopped."""

import signal

from harness import main
from runs import family, mpirun, run_arguments, send, shards, snapshot, wait_for
from sweeps import SMALL, SweepTest

GRID = """
[sweep]
graph.wind_p = 0.30 | .6
run.seed = 1-2
"""


class Running(SweepTest):
    def assert_grid_is_right(self):
        for seed in 1, 2:
            for wind_p in 0.3, 0.6:
                self.assert_same_as_alone(f"run.seed={seed}+graph.wind_p={wind_p}", run__seed=seed,
                                          graph__wind_p=wind_p)
        self.assertEqual([(row["graph.wind_p"], row["run.seed"]) for row in self.comparison()[::2]],
                         [("0.3", "1"), ("0.3", "2"), ("0.6", "1"), ("0.6", "2")])
        self.assertIn("finished\nvariants   4 finished, of 4", self.pcctp("status", self.out).stdout)

    def test_under_mpi(self):
        self.sweep(GRID, launcher=mpirun(3))
        self.assert_grid_is_right()

    def test_in_parts(self):
        self.sweep(GRID, "--part", "1/2")
        self.assertRegex(self.pcctp("status", self.out).stdout, r"stopped +3 +6 .* run.seed=2\+graph")
        self.assertIn("lacks 3 of its 6 lakes", self.pcctp("reduce", self.out, status=1).stderr)
        self.assertIn("the masks of 3 lakes come from", self.sweep(GRID, "--part", "2/2").stderr)
        self.assertIn("`pcctp reduce` merges them", self.pcctp("status", self.out).stdout)
        self.pcctp("reduce", self.out)
        self.assert_grid_is_right()

    def test_after_a_stop_and_kills(self):
        first, third = (self.variant(f"run.seed=1+graph.wind_p={wind_p}") for wind_p in (0.3, 0.6))
        for moment, number in [(lambda: shards(first), signal.SIGUSR1), (lambda: shards(third), signal.SIGKILL),
                               ((first / "regret.csv").exists, signal.SIGKILL)]:
            process = self.start(*self.arguments(GRID, run__commit_s=0))
            wait_for(lambda: moment() or process.poll() is not None, "the moment to stop it")
            send(family(process.pid), number)
            self.finish(process, status=75 if number == signal.SIGUSR1 else None)
            self.pcctp("status", self.out)
        self.sweep(GRID)
        self.assert_grid_is_right()

    def test_a_new_value_leaves_the_finished_variants_alone(self):
        self.sweep("[sweep]\nrun.seed = 1 | 2\ngraph.wind_p = 0.6")
        before = {path: path.stat().st_mtime_ns for path in (self.out / "variants").glob("*/**/*")}
        self.assertEqual(self.sweep(GRID).stderr.count("the masks of 6 lakes come from"), 2)
        self.assertEqual({path: path.stat().st_mtime_ns for path in before}, before)
        self.assert_grid_is_right()

        table = (self.out / "comparison.csv").read_bytes()
        for path in self.out / "comparison.csv", *self.out.glob("variants/*/regret.csv"):
            path.unlink()
        self.pcctp("report", self.out)
        self.assertEqual((self.out / "comparison.csv").read_bytes(), table)
        self.assert_grid_is_right()

    def test_named_variants_meet_every_value_and_values_may_hold_commas(self):
        self.sweep("[variant usual]\n[variant calm]\nsimulator.haze = 0\ngraph.wind = none\n"
                   "run.least_stochastic = 0\n[sweep]\nrun.planners = pcctp, tsp | cr", run__planners=None)
        self.assertEqual([(row["variant"], row["planner"], row["run.planners"]) for row in self.comparison()],
                         [(f"{name}+run.planners={planners}", planner, planners) for name in ("usual", "calm")
                          for planners in ("pcctp, tsp", "cr") for planner in planners.split(", ")])
        self.assert_same_as_alone(self.comparison()[0]["folder"])
        self.assert_same_as_alone("calm+run.planners=cr", run__planners="cr", simulator__haze=0,
                                  graph__wind="none", run__least_stochastic=0)

    def test_any_name_gets_a_folder_of_its_own_and_stays_text(self):
        names = ["a/../../b", "a_.._.._b", "-rf", "été `touch ran` it's \"so\" &#x41; <b>", "x" * 300 + "1",
                 "x" * 300 + "2", "=1+1"]
        self.sweep("".join(f"[variant {name}]\n" for name in names), lakes__limit=2, run__planners="tsp")
        folders = [row["folder"] for row in self.comparison()]
        self.assertEqual([row["variant"].lstrip("'") for row in self.comparison()], names)
        self.assertEqual(sorted(folders), sorted(path.name for path in (self.out / "variants").iterdir()))
        for folder in folders:
            self.assertRegex(folder, r"(?a)^\w[\w.+=~-]{,99}$")
        self.pcctp("report", self.out, "--set", "report.figures=svg", "--set", "report.maps=0")
        self.assertIn("`touch ran` it's", (self.out / "figures/comparison.svg").read_text(encoding="utf-8"))
        self.assertFalse(list(self.scratch.rglob("ran")))


class Refusals(SweepTest):
    def test_nothing_starts_unless_every_variant_is_sound(self):
        for text, saying in [
            ("[sweep]\ngraph.wind_p = 0.1 | 7", "sweep.ini:2: graph.wind_p: 7 is outside the range"),
            ("[sweep]\ngraph.snap_m = 50,75", "put | between the values"),
            ("[sweep]\nrun.seed = 1 | 1.0", "1 is listed twice"),
            ("[sweep]\nrun.seed = 1 || 2", "a value is missing"),
            ("[sweep]\nseed = 1 | 2", "the nearest is 'run.seed'"),
            ("[sweep]\nrun.seed = 1\nrun.seed = 2", "already set on line 2"),
            ("[sweep]\nrun.seed = 1-100\ngraph.cluster_least = 1-11", "1100 variants, and the limit is 1000"),
            ("[sweep]\nrun.seed = 1|2\n[variant a]\nrun.seed = 3", "both in [sweep] and in [variant a]"),
            ("[variant]", "needs a name"),
            ("[variant a]\n[variant A]", "could not be told apart"),
            ("[variant a]\n[variant b]\nrun.least_stochastic = 30", "variant b: run.least_stochastic is 30"),
            ("[variant a]\n[variant b]\nlakes.path = nowhere.gpkg", ["variant b: ", "nowhere.gpkg"]),
            ("[variant a]\n[variant b]\nrun.planners = tps", "variant b: unknown planner 'tps'"),
        ]:
            with self.subTest(text):
                self.refused(*self.arguments(text, run__planners=None), saying=saying)
                self.assertFalse(self.out.exists())

    def test_the_command_line_is_never_overruled(self):
        self.refused(*self.arguments(GRID, run__seed=3), saying="the sweep varies run.seed", status=2)
        self.refused("status", self.out, "--config", self.config(GRID), saying="are a sweep", status=2)
        listed = self.pcctp("settings", "--config", self.config(GRID), "--set", 'sweep.run.seed="7|9"').stdout
        self.assertTrue(listed.endswith("\n[sweep]\ngraph.wind_p = 0.3 | 0.6\nrun.seed = 7 | 9\n"), listed)

    def test_a_folder_keeps_to_what_it_holds(self):
        self.sweep("[variant b]")
        before = snapshot(self.out)
        self.refused(*self.arguments("[variant a]\n[variant b]\nrun.seed = 2"),
                     saying=["variant b: ", "run.seed was '1' and is now '2'"])
        self.refused(*run_arguments(self.out, **SMALL), saying="holds a sweep")
        for command, out in ("evaluate", "more"), ("export", "graphs"), ("draw", "map.svg"):
            self.refused(command, self.out, "--out", self.scratch / out, saying="holds a sweep")
        self.assertEqual(snapshot(self.out), before)
        self.out = self.variant("b")
        self.refused(*self.arguments("[variant a]"), saying="holds a single run")

    def test_a_users_file_is_never_replaced(self):
        for name in "variants.txt", "comparison.csv", "figures/comparison.gp":
            self.out = self.scratch / name.replace("/", "-")
            (self.out / name).parent.mkdir(parents=True)
            (self.out / name).write_text("mine")
            self.refused(*self.arguments("[variant a]"), saying=name)
            self.assertEqual(snapshot(self.out), {self.out / name: b"mine"})


if __name__ == "__main__":
    main()
