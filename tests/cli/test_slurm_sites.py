"""What sites and their users do around a job: interactive shells, --export and WaitTime."""

import os
import pty
import select
import shlex
import shutil
import subprocess

import harness
from harness import PROGRAM
from runs import run_arguments
from slurm import SUBMIT, SlurmTest

FEW = {"lakes__limit": 4}


def line(*words):
    return shlex.join(map(str, words))


class OnASite(SlurmTest):
    def arguments(self, name, **changes):
        return run_arguments(self.scratch / name, **FEW, **changes)

    def assert_all_done(self, jobs, *names):
        for job in jobs:
            self.await_state(job, "COMPLETED")
        for name in names:
            self.assert_same_as_plain(self.scratch / name, **FEW)

    def type_into_shell(self, mpi, *lines):
        """Gives what the terminal showed, once the shell has run the lines and left."""
        terminal, shell_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        srun = ["srun", "-p", "lakes", "-n", "8", "--wait=0", f"--mpi={mpi}", "--pty"]
        shell = subprocess.Popen(
            [*srun, "bash", "--norc"],
            env={**self.cluster.environment, "HISTFILE": ""},
            cwd=self.scratch,
            stdin=shell_end,
            stdout=shell_end,
            stderr=shell_end,
        )
        self.addCleanup(shell.wait)
        self.addCleanup(shell.terminate)
        self.addCleanup(os.close, shell_end)
        (self.scratch / "typed").write_text("\n".join(lines))
        shown = b""
        while b"left with" not in shown:
            self.assertTrue(select.select([terminal], [], [], 120)[0], shown)
            had_prompt = b"bash-" in shown
            shown += os.read(terminal, 4096)
            if b"bash-" in shown and not had_prompt:
                os.write(terminal, b"source typed; echo left 'with' $?; exit\n")
        return shown.decode(errors="replace")

    def check_shell(self, mpi):
        submit = [SUBMIT, "-p", "lakes"]
        inner = ["srun", "--overlap", "-n", "2"]
        shown = self.type_into_shell(
            mpi,
            line(*submit, "-n", "2", *self.arguments("job")) + " >jobs",
            line(*submit, "--array", "2", *self.arguments("array")) + " | tail -1 >>jobs",
            line("sbatch", "--parsable", "-p", "lakes", "--array=1-1", "-n", "1",
                 SUBMIT.with_name("run.sbatch"), *self.arguments("direct")) + " >>jobs",
            line(PROGRAM, *self.arguments("plain")),
            f"said=$({line(PROGRAM, *self.arguments('captured'))})",
            line(*inner, "--mpi=pmix", "timeout", "100", PROGRAM, *self.arguments("srun")),
            line("mpirun", "-n", "2", PROGRAM, *self.arguments("mpirun")),
            line(*inner, "--mpi=none", PROGRAM, *self.arguments("copies")),
        )
        self.assertIn("2 tasks were started, but MPI joins only one", shown)
        self.assertFalse((self.scratch / "copies").exists())
        jobs = (self.scratch / "jobs").read_text().split()
        self.assertEqual(len(jobs), 3, shown)
        self.assertNotIn("in use", shown)
        self.assert_all_done(jobs, "job", "array", "plain", "captured", "srun", "mpirun")
        self.pcctp("reduce", self.scratch / "direct")

    def test_a_shell_under_srun(self):
        self.check_shell("none")

    def test_a_shell_under_srun_with_pmix(self):
        self.check_shell("pmix")

    def test_jobs_that_export_little_or_nothing(self):
        launched = self.scratch / "launched"
        launcher = self.scratch / "launcher"
        launcher.write_text(f'#!/bin/sh\n: >{launched}\nexec srun --mpi=pmix "$@"\n')
        launcher.chmod(0o755)
        jobs = [
            *self.submit("-n", "2", "--export=NONE", arguments=self.arguments("none")),
            self.submit("--array", "2", arguments=self.arguments("array"), SBATCH_EXPORT="NONE")[1],
            *self.submit("-n", "2", "--export=HOME", arguments=self.arguments("list"),
                         PCCTP_LAUNCHER=str(launcher)),
        ]
        self.assert_all_done(jobs, "none", "array", "list")
        self.assertTrue(launched.exists())

    def test_a_report_that_takes_longer_than_wait_time(self):
        gnuplot = self.scratch / "gnuplot"
        slow = 'mkdir "$0.$SLURM_JOB_ID" 2>/dev/null && sleep 7'
        gnuplot.write_text(f'#!/bin/sh\n{slow}\nexec {shutil.which("gnuplot")} "$@"\n')
        gnuplot.chmod(0o755)
        path = {"PATH": f"{self.scratch}:{self.cluster.environment['PATH']}"}
        figures = {"report__figures": "svg"}
        jobs = self.submit("-n", "2", arguments=self.arguments("job", **figures), **path)
        srun = ["srun", "-p", "lakes", "-n", "2", "--mpi=pmix"]
        done = self.cluster.call(*srun, PROGRAM, *self.arguments("srun", **figures), **path)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assert_all_done(jobs, "job", "srun")
        self.assertEqual(len(list(self.scratch.glob("gnuplot.*"))), 2)


if __name__ == "__main__":
    harness.main()
