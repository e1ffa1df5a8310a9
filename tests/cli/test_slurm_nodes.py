"""A real SLURM of three nodes, with MPI over TCP between them, that loses a node in mid-run.

Each node has its own network and host name, and they share the files. The network exists only in
namespaces of the test's own, and has no way out.
"""

import os
import signal
import subprocess
from pathlib import Path

import harness
from runs import LAKES, NEAREST, run_arguments, send, wait_for, with_planner
from slurm import Cluster, SlurmTest

NAMESPACES = ["--net", "--uts", "--mount"]
NODES = ["node1", "node2", "node3"]
ADDRESSES = {host: f"10.77.0.{number}" for number, host in enumerate(["head", *NODES], 1)}

# Plays NEAREST, but in the job's first life each node stalls after a lake's worth of graphs.
HELD_PLANNER = """import os, runpy, socket, sys, time
def lines(source):
    graphs = 0
    for line in source:
        graphs += '"graph"' in line
        if graphs > 5 and "SLURM_RESTART_COUNT" not in os.environ:
            open(f"{{__file__}}.{{socket.gethostname()}}", "w").close()
            time.sleep(600)
        yield line
sys.stdin = lines(sys.stdin)
runpy.run_path({nearest!r}, run_name="__main__")
"""


class Nodes(Cluster):
    mpi_settings = {
        "OMPI_MCA_btl": "self,tcp",
        "OMPI_MCA_btl_tcp_if_include": "eth0",
        "OMPI_MCA_oob_tcp_if_include": "eth0",
    }

    def make_host(self, host):
        """Gives the id of a process that keeps the host's namespaces."""
        script = f"""
            hostname {host}
            ip link set lo up
            mount -t tmpfs tmpfs {self.folder}/local
            : >{self.folder}/{host}
            exec sleep infinity"""
        keeper = self.start_daemon("unshare", *NAMESPACES, "sh", "-ec", script)
        wait_for(lambda: (self.folder / host).exists() or keeper.poll() is not None, host)
        assert keeper.poll() is None, self.log()
        return keeper.pid

    def inside(self, host):
        return ["nsenter", "-t", str(self.keepers[host]), *NAMESPACES, "--wd=."]

    def shell(self, host, script):
        command = [*self.inside(host), "sh", "-ec", script]
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    def make_nodes(self):
        self.keepers = {"head": self.make_host("head")}
        self.on_head = self.inside("head")
        names = "".join(f"{address} {host}\n" for host, address in ADDRESSES.items())
        (self.folder / "hosts").write_text(f"127.0.0.1 localhost\n{names}")
        self.shell("head", f"""
            mount --bind {self.folder}/hosts /etc/hosts
            ip link add eth0 up type bridge
            ip address add {ADDRESSES["head"]}/24 dev eth0""")
        for node in NODES:
            self.keepers[node] = self.make_host(node)
            self.shell("head", f"""
                ip link add {node} type veth peer name eth0 netns {self.keepers[node]}
                ip link set {node} master eth0 up""")
            self.shell(node, f"ip address add {ADDRESSES[node]}/24 dev eth0; ip link set eth0 up")
        layout = f"""
            SlurmctldHost=head
            SlurmdTimeout=10
            MessageTimeout=5
            KillWait=1
            ReturnToService=2
            NodeName={",".join(NODES)} CPUs=1"""
        return layout, [self.inside(node) for node in NODES]

    def processes(self, host):
        own = os.readlink(f"/proc/{self.keepers[host]}/ns/uts")
        assert own != os.readlink("/proc/self/ns/uts")
        found = []
        for link in Path("/proc").glob("[0-9]*/ns/uts"):
            try:
                if os.readlink(link) == own:
                    found.append(int(link.parts[2]))
            except OSError:
                pass
        return found

    def kill(self, host):
        """The keeper goes last, so that the namespace cannot be mistaken for a newer one."""
        keeper = self.keepers[host]
        while others := set(self.processes(host)) - {keeper}:
            send(others, signal.SIGSTOP)
            send(others, signal.SIGKILL)
        send([self.keepers.pop(host)], signal.SIGKILL)

    def cut_power(self, node):
        """The cable goes first: a dead node tells nobody that its connections have closed."""
        self.shell("head", f"ip link set {node} down")
        self.kill(node)

    def stop(self):
        for host in reversed(list(getattr(self, "keepers", []))):
            self.kill(host)
        super().stop()


class OnThreeNodes(SlurmTest):
    kind = Nodes
    victim = "node2"

    def setUp(self):
        if subprocess.run(["unshare", *NAMESPACES, "true"]).returncode != 0:
            harness.skip("mounts", "namespaces cannot be made here")
        super().setUp()

    def test_a_job_outlives_one_of_its_nodes(self):
        planner = self.scratch / "held.py"
        planner.write_text(HELD_PLANNER.format(nearest=str(NEAREST)))
        patient = {"run__commit_s": 0, "run__time_limit_s": 1000, "planners__timeout_s": 1000}
        arguments = run_arguments(self.out, **with_planner(planner, LAKES), **patient)
        (job,) = self.submit("-N", "2-3", arguments=arguments)
        for node in NODES:
            wait_for(Path(f"{planner}.{node}").exists, f"work on {node}", every=0.1)
        self.assertRegex(self.pcctp("status", self.out).stdout, "running: 3 ranks, .* on node1")
        self.cluster.cut_power(self.victim)
        self.await_state(job, "COMPLETED")
        self.assertIn(f"due to failure of node {self.victim}", self.cluster.log())
        self.assertRegex(self.logs(), rf"resuming: [1-9]\d* of {LAKES} lakes")
        self.assert_played_nearest(LAKES)


@harness.long_only
class WithoutRankZero(OnThreeNodes):
    victim = "node1"


if __name__ == "__main__":
    harness.main()
