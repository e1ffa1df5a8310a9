"""What the tests of whole runs share: small runs, in the foreground and in the background."""

import functools
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from harness import PROGRAM, ROOT, CommandTest

# These keep MPI on this machine, and let it run in a container and with more ranks than cores.
os.environ.update(
    OMPI_ALLOW_RUN_AS_ROOT="1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
    OMPI_MCA_pml="ob1",
    OMPI_MCA_btl="self,vader",
    OMPI_MCA_btl_vader_single_copy_mechanism="none",
    OMPI_MCA_oob_tcp_if_include="lo",
    OMPI_MCA_rmaps_base_oversubscribe="1",
    PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe",
)

LAKES = 24
NEAREST = ROOT / "examples/nearest.py"


def settings(**values):
    """--set arguments, from names such as lakes__limit."""
    pairs = (("--set", f"{name.replace('__', '.')}={value}") for name, value in values.items())
    return [word for pair in pairs for word in pair]


def run_arguments(out, **changes):
    small = {"lakes__limit": LAKES, "simulator__scenes": 5, "report__figures": "none"}
    return ["run", ROOT / "configs/demo.ini", "--out", out, *settings(**{**small, **changes})]


def mpirun(ranks):
    if not shutil.which("mpirun"):
        raise unittest.SkipTest("mpirun is not installed")
    # Only the slow unwinder gets through Open MPI's frames to the functions that are suppressed.
    leaks = f"suppressions='{ROOT}/tests/cli/open_mpi.supp':print_suppressions=0"
    return ["mpirun", "-x", f"LSAN_OPTIONS={leaks}:fast_unwind_on_malloc=0", "-n", str(ranks)]


def with_planner(command, lakes=4):
    """Changes for a small run with an outside planner."""
    return {"lakes__limit": lakes, "run__planners": f"tsp,mine={command}"}


@functools.lru_cache(maxsize=None)
def _plain_run(changes):
    folder = tempfile.TemporaryDirectory(prefix="pcctp-test-")
    arguments = run_arguments(folder.name, **dict(changes))
    subprocess.run([PROGRAM, *arguments], check=True, capture_output=True)
    return folder


def plain_run(**changes):
    """The folder of an undisturbed run on one rank. It is shared, so leave it as it is."""
    return Path(_plain_run(tuple(changes.items())).name)


def shards(out):
    return sorted((out / "work").glob("*.shard.h5"))


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def children(pid):
    """Of one process, oldest first."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == pid:
                found.append(int(stat.parent.name))
        except (OSError, IndexError):
            pass
    return sorted(found)


def family(pid):
    """A process and its descendants, parents first."""
    return [pid] + [member for child in children(pid) for member in family(child)]


def rank_number(pid):
    with open(f"/proc/{pid}/environ", "rb") as variables:
        return int(variables.read().partition(b"OMPI_COMM_WORLD_RANK=")[2].partition(b"\0")[0])


def send(pids, number):
    for pid in pids:
        try:
            os.kill(pid, number)
        except ProcessLookupError:
            pass


def wait_for(condition, what, seconds=120, every=0.005):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"timed out waiting for {what}")
        time.sleep(every)
    return result


class RunTest(CommandTest):
    """Gives each test `self.out`, a run's folder that does not exist yet."""

    def setUp(self):
        super().setUp()
        self.out = self.scratch / "a run é"

    def start(self, *arguments, launcher=()):
        """Starts the program in the background; `finish` collects it."""
        command = [str(word) for word in (*launcher, PROGRAM, *arguments)]
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,
        )
        self.addCleanup(self.end, process)
        return process

    @staticmethod
    def end(process):
        if process.poll() is None:
            send(family(process.pid), signal.SIGKILL)
        process.wait()
        process.stderr.close()

    def finish(self, process, status=0):
        """Waits for a background run, checks its status unless that is None, and gives stderr."""
        message = process.communicate(timeout=300)[1]
        if status is not None:
            self.assertEqual(process.returncode, status, message)
        return message

    def start_midway(self, launcher=(), **changes):
        """A run that has committed a few lakes, and has most of them still to do."""
        process = self.start(
            *run_arguments(self.out, run__commit_s=0, **changes), launcher=launcher
        )
        wait_for(lambda: len(shards(self.out)) >= 3 or process.poll() is not None, "three shards")
        return process

    def assert_same_as_plain(self, out=None, **changes):
        expected = (plain_run(**changes) / "regret.csv").read_bytes()
        self.assertGreater(len(expected.splitlines()), 1)
        self.assertEqual(((out or self.out) / "regret.csv").read_bytes(), expected)

    def mpi_planner(self):
        """A command that starts MPI, checks that it is alone there, and then plays NEAREST."""
        script = self.scratch / "starts_mpi.py"
        script.write_text(
            "import runpy\nfrom mpi4py import MPI\nassert MPI.COMM_WORLD.size == 1\n"
            f"runpy.run_path({str(NEAREST)!r}, run_name='__main__')\n"
        )
        return f"{sys.executable} {script}"

    def assert_played_nearest(self, lakes=4):
        self.assertIn(",mine,", (self.out / "regret.csv").read_text())
        self.assert_same_as_plain(**with_planner(NEAREST, lakes))
