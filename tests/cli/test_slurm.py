"""Both kinds of job through a real SLURM of one node."""

import os
import re
import signal
from pathlib import Path

import harness
from runs import run_arguments, wait_for, with_planner
from slurm import SUBMIT, SlurmTest


class OnSlurm(SlurmTest):
    def submit_and_hold(self, *options, owner="all"):
        """Suspends the job's rank 0 midway, so that the job cannot end before it is disturbed."""
        jobs = self.submit(*options, arguments=run_arguments(self.out, run__commit_s=0))
        wait_for(lambda: list(self.out.glob(f"work/{owner}.*.shard.h5")), "a shard")
        self.held = int((self.out / f"work/{owner}.lock").read_text().split()[1])
        os.kill(self.held, signal.SIGSTOP)
        return jobs

    def release_when_warned(self):
        def is_warned():
            pending = re.search(r"ShdPnd:\s*(\w+)", Path(f"/proc/{self.held}/status").read_text())
            return int(pending[1], 16) >> (signal.SIGUSR1 - 1) & 1

        wait_for(is_warned, "the warning to reach rank 0", every=0.05)
        os.kill(self.held, signal.SIGCONT)

    def check_requeued_once(self, job):
        self.assertEqual(self.cluster.field(job, "RestartCnt"), "1")
        self.assertRegex(self.logs(), r"stopped; \d+ of \d+ lakes are saved(.|\n)*resuming")
        self.assert_same_as_plain()

    def test_a_job_requeues_itself_on_the_warning(self):
        (job,) = self.submit_and_hold("-A", "boats", "-n", "3")
        self.assertEqual(self.cluster.field(job, "Account"), "boats")
        self.assertEqual(self.cluster.field(job, "TimeLimit"), "30:00")
        self.assertIn("running: 3 ranks", self.pcctp("status", self.out).stdout)
        self.cluster.call("scancel", "--batch", "--signal=USR1", job)
        self.release_when_warned()
        self.await_state(job, "COMPLETED")
        self.check_requeued_once(job)

    @harness.long_only
    def test_the_time_limit_brings_the_warning(self):
        """SLURM looks at time limits only twice a minute."""
        (job,) = self.submit_and_hold("-n", "2", "-t", "3")
        self.release_when_warned()
        self.await_state(job, "COMPLETED")
        self.check_requeued_once(job)

    def test_an_array_is_merged_after_a_part_is_requeued(self):
        array, reduce = self.submit_and_hold("--array", "2", owner="1of2")
        self.cluster.call("scancel", "--batch", "--signal=USR1", f"{array}_1")
        self.release_when_warned()
        self.await_state(reduce, "COMPLETED")
        self.assertEqual(self.cluster.field(array, "State").split(), ["COMPLETED"] * 2)
        self.check_requeued_once(f"{array}_1")

    def test_force_reaches_the_job_that_merges_an_array(self):
        self.out.mkdir()
        (self.out / "summary.txt").write_text("mine")
        _, reduce = self.submit("--array", "1", arguments=[*run_arguments(self.out), "--force"])
        self.await_state(reduce, "COMPLETED")
        self.assertIn("Inputs:", (self.out / "summary.txt").read_text())

    def test_mpirun_can_be_the_launcher(self):
        arguments = run_arguments(self.out)
        (job,) = self.submit("-n", "2", arguments=arguments, PCCTP_LAUNCHER="mpirun")
        self.await_state(job, "COMPLETED")
        self.assert_same_as_plain()

    def test_a_cancelled_job_stays_cancelled(self):
        (job,) = self.submit_and_hold("-n", "2")
        self.cluster.call("scancel", job)
        self.await_state(job, "CANCELLED")
        self.assertIn("stopped", self.pcctp("status", self.out).stdout)

    def test_copies_that_mpi_did_not_join_are_refused(self):
        arguments = run_arguments(self.out)
        (job,) = self.submit("-n", "2", arguments=arguments, PCCTP_LAUNCHER="srun --mpi=none")
        self.await_state(job, "FAILED")
        self.assertIn("srun --mpi=pmix", self.logs())

    def test_a_planner_may_start_mpi(self):
        arguments = run_arguments(self.out, **with_planner(self.mpi_planner()))
        (job,) = self.submit("-n", "2", arguments=arguments)
        self.await_state(job, "COMPLETED")
        self.assert_played_nearest()

    def test_a_sweep_as_a_job_and_as_an_array(self):
        sweep = self.scratch / "sweep.ini"
        sweep.write_text("[sweep]\nrun.seed = 1-2\n")
        kinds = {"job": ["-n", "2"], "array": ["--array", "2"]}
        jobs = []
        for name, options in kinds.items():
            arguments = [*run_arguments(self.scratch / name, lakes__limit=4), "--config", sweep]
            jobs.append(self.submit(*options, arguments=arguments)[-1])
        for name, job in zip(kinds, jobs):
            self.await_state(job, "COMPLETED")
            for seed in 1, 2:
                (variant,) = (self.scratch / name).rglob(f"run.seed={seed}")
                self.assert_same_as_plain(variant, lakes__limit=4, run__seed=seed)

    def test_a_refusal_by_sbatch_is_passed_on(self):
        done = self.cluster.call(SUBMIT, "-p", "nowhere", *run_arguments(self.out))
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("sbatch failed", done.stderr)


if __name__ == "__main__":
    harness.main()
