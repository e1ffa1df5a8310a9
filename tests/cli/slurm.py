"""A real SLURM that a test starts, and what the tests on it share."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from harness import PROGRAM, ROOT
from runs import RunTest, wait_for

SUBMIT = ROOT / "slurm/submit.sh"
SEARCH_PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"

CONFIGURATION = """\
ClusterName=test
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={folder}/local/socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
TmpFS={folder}/local
TaskProlog={folder}/prolog
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
{layout}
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
    """munged, slurmctld and one slurmd on loopback, with all their files in a temporary folder."""

    mpi_settings = {}

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="pcctp-slurm-"))
        self.daemons = []
        self.on_head = []  # put before a command, runs it where the controller is
        outside = {k: v for k, v in os.environ.items() if not k.startswith(("SLURM", "SBATCH"))}
        self.environment = {
            **outside,
            **self.mpi_settings,
            "PATH": SEARCH_PATH,
            "SLURM_CONF": str(self.folder / "slurm.conf"),
            "PCCTP": str(PROGRAM),
        }

    def make_nodes(self):
        """Gives their lines of slurm.conf, and for each what runs a command on it."""
        host = socket.gethostname().split(".")[0]
        ports = free_ports(2)
        layout = f"""
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={ports[0]}
            SlurmdPort={ports[1]}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            WaitTime=4
            NodeName={host} NodeAddr=127.0.0.1 CPUs=16"""
        return layout, [[]]

    def write_prolog(self):
        """As a site would, it tunes MPI even for jobs that export nothing."""
        tuning = {k: v for k, v in self.environment.items() if k.startswith(("OMPI_", "PRTE_"))}
        lines = "".join(f"echo 'export {name}={value}'\n" for name, value in tuning.items())
        (self.folder / "prolog").write_text(f"#!/bin/sh\n{lines}")
        (self.folder / "prolog").chmod(0o755)

    def start(self):
        for program in ["munged", "slurmctld", "slurmd", "sbatch"]:
            assert shutil.which(program, path=SEARCH_PATH), f"{program} is not installed"
        assert os.geteuid() == 0, "slurmd needs root"
        folder = self.folder
        (folder / "local").mkdir()
        layout, on_nodes = self.make_nodes()
        (folder / "slurm.conf").write_text(CONFIGURATION.format(layout=layout, folder=folder))
        self.write_prolog()
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        for place in {tuple(place) for place in [self.on_head, *on_nodes]}:
            self.start_munged(place)
        self.start_daemon("slurmctld", "-D")
        for on_node in on_nodes:
            self.start_daemon("slurmd", "-D", place=on_node)
        wait_for(self.is_ready, "the nodes", seconds=60, every=0.2)

    def start_munged(self, place):
        """One for each host, since none takes the same credential twice."""
        own = self.folder / "local"
        files = [f"--{kind}-file={own}/{kind}" for kind in ["pid", "log", "seed"]]
        key = f"--key-file={self.folder}/key"
        self.start_daemon("munged", "-F", "-f", f"--socket={own}/socket", key, *files, place=place)
        probe = [*place, "test", "-S", own / "socket"]
        wait_for(lambda: subprocess.run(probe).returncode == 0, "munged", seconds=60, every=0.05)

    def start_daemon(self, *command, place=None):
        command = [*(place or self.on_head), *command]
        with open(self.folder / "daemons.log", "a") as log:
            self.daemons.append(
                subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
            )
        return self.daemons[-1]

    def log(self):
        return (self.folder / "daemons.log").read_text()

    def is_ready(self):
        assert all(daemon.poll() is None for daemon in self.daemons), self.log()[-1000:]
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
            [str(word) for word in (*self.on_head, *command)],
            env={**self.environment, **variables},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )

    def field(self, job, name):
        return self.call("squeue", "-h", "-t", "all", "-j", job, "-O", name).stdout.strip()


class SlurmTest(RunTest):
    """Gives its tests one `self.cluster`, of the class's `kind`."""

    kind = Cluster

    @classmethod
    def setUpClass(cls):
        cls.cluster, cls.trouble = cls.kind(), None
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
        return "".join(path.read_text() for path in self.scratch.glob("*/logs/*"))

    def await_state(self, job, *states):
        ended = ("COMPLETED", "FAILED", "CANCELLED", "NODE_FAIL")

        def reached():
            state = self.cluster.field(job, "State")
            return state if state in states + ended else None

        self.assertIn(wait_for(reached, states, seconds=300, every=0.2), states, self.logs())
