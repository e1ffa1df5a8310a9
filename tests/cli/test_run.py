"""`run`, `status` and `reduce`: the same results at any size, and a resume only of the same run."""

import csv
import json
import os
import shutil
import subprocess

import h5py
import numpy as np

import harness
from harness import outside_data
from runs import LAKES, RunTest, mpirun, plain_run, run_arguments, shards, snapshot


def square_lake(identity, west, side=0.03):
    ring = [[west, 45], [west + side, 45], [west + side, 45 + side], [west, 45 + side], [west, 45]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"lake_id": identity}, "geometry": geometry}


def write_lakes(path, *lakes):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": lakes}))
    return path


def regret_rows(out):
    with open(out / "regret.csv", newline="") as table:
        return list(csv.DictReader(table))


class SameAtAnySize(RunTest):
    def test_any_number_of_ranks(self):
        for ranks in [1, 2, 3, 16]:
            with self.subTest(ranks=ranks):
                self.out = self.scratch / str(ranks)
                done = self.pcctp(*run_arguments(self.out), launcher=mpirun(ranks))
                self.assertEqual(done.stderr.count(" in all"), 1)
                self.assert_same_as_plain()

    def test_any_vector_instructions(self):
        for level in ["portable", "avx2"]:
            out = self.scratch / level
            self.finish(self.start(*run_arguments(out), launcher=["env", f"PCCTP_SIMD={level}"]))
            self.assert_same_as_plain(out)

    def test_more_ranks_than_lakes(self):
        self.pcctp(*run_arguments(self.out, lakes__limit=3), launcher=mpirun(5))
        self.assert_same_as_plain(lakes__limit=3)

    def test_parts_and_reduce(self):
        self.pcctp(*run_arguments(self.out), "--part", "3/3")
        self.pcctp(*run_arguments(self.out), "--part", "1/3")
        self.assertIn("16 done, 8 left, of 24", self.pcctp("status", self.out).stdout)
        self.refused("reduce", self.out, saying="lacks 8 of its 24 lakes")
        self.refused("export", self.out, "-o", self.scratch / "x", saying="not a finished run")
        self.refused(
            "export", shards(self.out)[0], "-o", self.scratch / "x", saying="of its run's 24"
        )
        self.pcctp(*run_arguments(self.out), "--part", "2/3")
        self.assertIn("`pcctp reduce` merges", self.pcctp("status", self.out).stdout)
        self.pcctp("reduce", self.out)
        self.assert_same_as_plain()

    def test_an_instance_depends_only_on_seed_lake_and_targets(self):
        self.pcctp(*run_arguments(self.out, lakes__limit=12, run__targets="6, 3, 2"))
        rows = [row for row in regret_rows(self.out) if row["targets"] != "3"]
        self.assertGreater(len(rows), 0)
        for row in rows:
            self.assertIn(row, regret_rows(plain_run()))
        self.assertNotEqual(
            regret_rows(plain_run(lakes__limit=3, run__seed=2)),
            regret_rows(plain_run(lakes__limit=3)),
        )

    def test_real_shorelines(self):
        lakes = outside_data("data/lakes/canada-5190.gpkg")
        arguments = run_arguments(self.out, lakes__path=lakes, lakes__limit=10)
        self.pcctp(*arguments, launcher=mpirun(2))
        self.assertRegex(
            self.pcctp("status", self.out).stdout, "simulated  imagery\nfeatures   5190"
        )
        self.assertGreater(len(regret_rows(self.out)), 0)


class Resuming(RunTest):
    def test_a_finished_run_is_not_done_again(self):
        self.out.mkdir()
        before = shutil.copy(plain_run() / "results.h5", self.out)
        self.assertIn("24 of 24", self.pcctp(*run_arguments(self.out, run__commit_s=7)).stderr)
        self.assertEqual(
            snapshot(self.out)[self.out / "results.h5"],
            (plain_run() / os.path.basename(before)).read_bytes(),
        )
        self.assert_same_as_plain()

    def test_other_settings_are_refused_by_name(self):
        self.pcctp(*run_arguments(self.out), "--part", "1/12")
        before = snapshot(self.out)
        self.refused(
            *run_arguments(self.out, run__seed=2, graph__wind_distance_m=150),
            saying=["run.seed was '1' and is now '2'", "graph.wind_distance_m"],
        )
        self.assertEqual(snapshot(self.out), before)

    def test_inputs_may_move_but_not_change(self):
        lakes = write_lakes(
            self.scratch / "lakes.geojson", square_lake("a", -80), square_lake("b", -79)
        )
        self.pcctp(*run_arguments(self.out, lakes__path=lakes), "--part", "1/2")
        (self.scratch / "moved").mkdir()
        moved = shutil.copy(lakes, self.scratch / "moved")
        write_lakes(lakes, square_lake("a", -80), square_lake("b", -78))
        self.refused(
            *run_arguments(self.out, lakes__path=lakes),
            saying="'lakes.path: lakes.geojson' has changed",
        )
        self.assertIn(
            "resuming: 1 of 2", self.pcctp(*run_arguments(self.out, lakes__path=moved)).stderr
        )

    def test_a_shard_of_another_run_is_refused(self):
        other = self.scratch / "other"
        self.pcctp(*run_arguments(other, run__seed=2), "--part", "1/24")
        self.pcctp(*run_arguments(self.out), "--part", "2/24")
        shutil.copy(shards(other)[0], self.out / "work")
        self.refused(*run_arguments(self.out), saying="belongs to a different run")

    def test_other_files_are_not_overwritten(self):
        self.out.mkdir()
        (self.out / "regret.csv").write_text("mine")
        self.refused(*run_arguments(self.out), saying="regret.csv exists")
        self.refused(*run_arguments(self.out / "regret.csv"), saying="is not a folder")
        self.assertEqual(snapshot(self.out), {self.out / "regret.csv": b"mine"})


class BadInput(RunTest):
    def test_it_is_refused_before_a_folder_is_made(self):
        for changes, phrase in [
            ({"run__planners": "tsp, gredy"}, "greedy"),
            ({"run__planners": "tsp, tsp"}, "tsp"),
            ({"run__planners": ""}, "planner"),
            ({"run__targets": ""}, "run.targets"),
            ({"run__least_stochastic": 10}, "run.most_stochastic"),
            ({"lakes__path": self.scratch / "none.gpkg"}, "none.gpkg"),
        ]:
            with self.subTest(changes):
                self.refused(*run_arguments(self.out, **changes), saying=phrase)
        self.refused(*run_arguments(self.out), "--part", "0/2", saying="I/N", status=2)
        self.refused(*run_arguments(self.out), "--masks-only", saying="cache")
        self.refused(
            *run_arguments(self.out), "--masks-only", "--part=1/2", saying="parts", status=2
        )
        self.refused("status", self.out, saying="not a folder")
        self.refused("reduce", self.scratch, saying="holds no run")
        self.assertFalse(self.out.exists())

    def test_only_one_rank_complains(self):
        for arguments, status in [
            (run_arguments(self.out, run__planners="gredy"), 1),
            (run_arguments(self.out, run__sed=2), 1),
            ([*run_arguments(self.out), "--masks-only", "--part=1/2"], 2),
            (["evaluate", self.scratch, "--planners", "tsp"], 2),
            (["evaluate", self.scratch, "--planners", "tsp", "--out", self.scratch], 2),
        ]:
            with self.subTest(arguments):
                done = self.pcctp(*arguments, launcher=mpirun(3), status=status)
                self.assertEqual(done.stderr.count("pcctp: "), 1)

    def test_a_config_that_one_rank_cannot_see_is_named(self):
        for rank in "01":
            (self.scratch / rank).mkdir()
        (self.scratch / "0/unseen.ini").write_text("[run]\nseed = 1\n")
        apart = [*mpirun(2), "sh", "-c", 'cd "$0/$OMPI_COMM_WORLD_RANK" && exec "$@"', self.scratch]
        arguments = [*run_arguments(self.out), "--config", "unseen.ini"]
        done = self.pcctp(*arguments, launcher=apart, status=1)
        self.assertRegex(done.stderr, "pcctp: .*unseen.ini.*the same command resumes")

    def test_copies_that_mpi_did_not_join_are_refused(self):
        environment = {**os.environ, "SLURM_STEP_NUM_TASKS": "4"}
        self.refused(*run_arguments(self.out), env=environment, saying="srun --mpi=pmix")


class Budgets(RunTest):
    def test_a_lake_past_the_memory_budget_is_recorded(self):
        if b"__asan_init" in harness.PROGRAM.read_bytes():
            self.skipTest("AddressSanitizer rules out a limit on memory")
        lakes = write_lakes(
            self.scratch / "lakes.geojson", square_lake("vast", -80, 0.7), square_lake("small", -78)
        )
        self.pcctp(
            *run_arguments(
                self.out, lakes__path=lakes, lakes__max_side_m=1e5, run__memory_limit_mib=200
            )
        )
        with h5py.File(self.out / "results.h5") as file:
            self.assertEqual(list(file["lakes"]["reason"]), [b"out of memory", b""])
        self.assertIn("1  failed: out of memory", self.pcctp("status", self.out).stdout)

    def test_instances_past_the_time_budget_are_recorded(self):
        self.pcctp(*run_arguments(self.out, lakes__limit=3, run__time_limit_s=1e-9))
        self.assertRegex(self.pcctp("status", self.out).stdout, r"[1-9]\d*  failed: out of time")


class TheFile(RunTest):
    def test_h5dump_reads_all_of_it(self):
        if not shutil.which("h5dump"):
            self.skipTest("h5dump is not installed")
        path = plain_run(lakes__limit=3) / "results.h5"
        done = subprocess.run(["h5dump", "-p", path], capture_output=True, text=True, check=True)
        self.assertIn("COMPRESSION DEFLATE", done.stdout)
        self.assertEqual(done.stderr, "")

    def test_its_tables_agree_with_its_worlds_and_with_regret_csv(self):
        with h5py.File(plain_run() / "results.h5") as file:
            lakes, instances, outcomes = (
                file[name][:] for name in ["lakes", "instances", "outcomes"]
            )
            self.assertEqual(len(lakes), LAKES)
            self.assertTrue(file.attrs["generated_lakes"] and file.attrs["simulated_imagery"])
            self.assertLessEqual(
                {b"commit", b"GDAL", b"HDF5", b"MPI"}, set(file["provenance"]["name"])
            )
            kept = instances[instances["status"] == b"kept"]
            self.assertTrue(np.isin(kept["stochastic_edges"], range(1, 10)).all())
            self.assertNotIn(b"failed", {*lakes["status"], *instances["status"]})
            rows = regret_rows(plain_run())
            self.assertEqual(len(rows), 4 * len(kept))
            for outcome, row in zip(outcomes, rows):
                instance = instances[outcome["instance"]]
                worlds = file[f"details/{instance['lake']}/worlds"][:]
                worlds = worlds[worlds["instance"] == instance["index"]]
                self.assertEqual(len(worlds), 2 ** instance["stochastic_edges"])
                regrets = worlds[f"{row['planner']}_cost_m"] - worlds["privileged_m"]
                self.assertAlmostEqual(
                    worlds["probability"] @ regrets, outcome["expected_regret_m"], 5
                )
                self.assertAlmostEqual(float(row["expected_cost_m"]), outcome["expected_cost_m"], 2)
                self.assertEqual(row["lake_id"], lakes[instance["lake"]]["id"].decode())

    def test_it_notes_where_short_cuts_were_left_out(self):
        def notes(run):
            with h5py.File(run / "results.h5") as file:
                instances = file["instances"][:]
            return sum(b"graph.most_short_cuts" in message for message in instances["message"])

        self.pcctp(*run_arguments(self.out, graph__most_short_cuts=0))
        self.assertGreater(notes(self.out), notes(plain_run()))

    def test_status_accounts_for_every_instance(self):
        lines = self.pcctp("status", plain_run()).stdout.splitlines()
        self.assertEqual(lines[:2], ["state      finished", "simulated  lakes and imagery"])
        first = next(i for i, line in enumerate(lines) if line.startswith("instances"))
        self.assertEqual(
            int(lines[first].split()[1]), sum(int(line.split()[0]) for line in lines[first + 1 :])
        )


if __name__ == "__main__":
    harness.main()
