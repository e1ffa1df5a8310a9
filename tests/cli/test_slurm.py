"""Both kinds of job through a real SLURM, which the test starts on loopback."""

import getpass
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

import harness
from harness import PROGRAM, ROOT
from runs import RunTest, run_arguments, wait_for

SUBMIT = ROOT / "slurm/submit.sh"
SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge.sock,cred_expire=5
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=4
PartitionName=other Nodes=ALL Default=YES State=DOWN
PartitionName=lakes Nodes=ALL State=UP
"""


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


class Cluster:
    """munged, slurmctld and slurmd, with all their files in one temporary folder."""

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="pcctp-slurm-"))
        self.daemons = []
        outside = {k: v for k, v in os.environ.items() if not k.startswith(("SLURM", "SBATCH"))}
        self.environment = {
            **outside,
            "PATH": SEARCH_PATH,
            "SLURM_CONF": str(self.folder / "slurm.conf"),
            "PCCTP": str(PROGRAM),
        }

    def start(self):
        for program in ["munged", "slurmctld", "slurmd", "sbatch"]:
            assert shutil.which(program, path=SEARCH_PATH), f"{program} is not installed"
        assert os.geteuid() == 0, "slurmd needs root"
        folder = self.folder
        host = socket.gethostname().split(".")[0]
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(
                host=host, ports=free_ports(2), user=getpass.getuser(), folder=folder
            )
        )
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        files = [f"--{kind}-file={folder}/{kind}" for kind in ["key", "pid", "log", "seed"]]
        self.start_daemon("munged", "-F", "-f", f"--socket={folder}/munge.sock", *files)
        wait_for((folder / "munge.sock").exists, "munged", seconds=20)
        self.start_daemon("slurmctld", "-D")
        self.start_daemon("slurmd", "-D")
        wait_for(self.is_ready, "the node", seconds=60, every=0.2)

    def start_daemon(self, *command):
        with open(self.folder / "daemons.log", "a") as log:
            self.daemons.append(
                subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
            )

    def is_ready(self):
        log = (self.folder / "daemons.log").read_text()
        assert all(daemon.poll() is None for daemon in self.daemons), log[-1000:]
        return self.call("sinfo", "-h", "-p", "lakes", "-o", "%T").stdout.strip() == "idle"

    def stop(self):
        if len(self.daemons) == 3 and all(daemon.poll() is None for daemon in self.daemons):
            self.call("scancel", "--partition=lakes")
        for daemon in reversed(self.daemons):
            daemon.terminate()
            daemon.wait()
        shutil.rmtree(self.folder, ignore_errors=True)

    def call(self, *command, **variables):
        return subprocess.run(
            [str(word) for word in command],
            env={**self.environment, **variables},
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )

    def field(self, job, name):
        return self.call("squeue", "-h", "-t", "all", "-j", job, "-O", name).stdout.strip()


class OnSlurm(RunTest):
    @classmethod
    def setUpClass(cls):
        cls.cluster, cls.trouble = Cluster(), None
        cls.addClassCleanup(cls.cluster.stop)
        try:
            cls.cluster.start()
        except AssertionError as trouble:
            cls.trouble = f"SLURM cannot start here: {trouble}"

    def setUp(self):
        super().setUp()
        if self.trouble:
            self.skipTest(self.trouble)

    def submit(self, *options, arguments, **variables):
        done = self.cluster.call(
            SUBMIT, "-p", "lakes", "-t", "30", *options, *arguments, **variables
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.split()

    def logs(self):
        return "".join(path.read_text() for path in (self.out / "logs").iterdir())

    def await_state(self, job, *states):
        ended = ("COMPLETED", "FAILED", "CANCELLED")

        def reached():
            state = self.cluster.field(job, "State")
            return state if state in states + ended else None

        self.assertIn(wait_for(reached, states, every=0.2), states, self.logs())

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

    def test_a_refusal_by_sbatch_is_passed_on(self):
        done = self.cluster.call(SUBMIT, "-p", "nowhere", *run_arguments(self.out))
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("sbatch failed", done.stderr)


if __name__ == "__main__":
    harness.main()
