"""An outside planner is no part of the MPI job, and nothing that it starts outlives pcctp."""

import os
import select
import signal
import subprocess

import harness
from harness import PROGRAM, ROOT
from runs import NEAREST, RunTest, mpirun, run_arguments, send, with_planner

TOY = ROOT / "examples/figure-2.json"

# Never answers. Its children, in its group, in their own, and orphaned, each hold the pipe open.
STALLED = """#!/bin/sh
exec 3>"$0.pipe"
child='echo $$ >&3; exec sleep 600'
sh -c "$child" &
timeout 600 sh -c "$child" &
setsid --fork sh -c "$child"
wait
"""

PLUGIN = """#include <pcctp/plugin.h>
#include <stdlib.h>
static int decide(const pcctp_problem *p, const pcctp_state *s, void *m) { return system("%s"); }
const pcctp_plugin pcctp_plugin_entry = {PCCTP_PLUGIN_ABI, decide};
"""


class Orphans(RunTest):
    def setUp(self):
        super().setUp()
        self.planner = self.scratch / "stalled"
        self.planner.write_text(STALLED)
        self.planner.chmod(0o755)
        os.mkfifo(f"{self.planner}.pipe")

    def read(self, pipe):
        """Gives b"" once all who held the pipe are gone, and None if they stay silent."""
        return os.read(pipe, 4096) if select.select([pipe], [], [], 60)[0] else None

    def check_none_is_left(self, *arguments):
        for number in signal.SIGINT, signal.SIGKILL:
            with self.subTest(number.name):
                pipe = os.open(f"{self.planner}.pipe", os.O_RDONLY | os.O_NONBLOCK)
                self.addCleanup(os.close, pipe)
                process = subprocess.Popen(
                    [PROGRAM, *arguments],
                    stderr=subprocess.PIPE,
                    start_new_session=True,
                )
                self.addCleanup(self.end, process)
                pids = b""
                while pids.count(b"\n") < 3:
                    said = self.read(pipe)
                    self.assertIsNotNone(said, "the planner did not start")
                    pids += said
                os.killpg(process.pid, number)
                while said := self.read(pipe):
                    pids += said
                if said is None:
                    send(map(int, pids.split()), signal.SIGKILL)
                    self.fail("the planner's children live on")
                process.wait()

    def test_solve(self):
        self.check_none_is_left("solve", TOY, "--planners", f"mine={self.planner}")

    def test_a_plugin_under_serve(self):
        source, plugin = self.scratch / "plugin.c", self.scratch / "plugin.so"
        source.write_text(PLUGIN % self.planner)
        compiler = ["cc", "-shared", "-fPIC", f"-I{ROOT}/include"]
        subprocess.run([*compiler, source, "-o", plugin], check=True)
        self.check_none_is_left("solve", TOY, "--planners", f"mine={plugin}")

    def test_run(self):
        self.check_none_is_left(*run_arguments(self.out, **with_planner(self.planner)))

    def test_a_wrapper_may_leave_the_work_to_its_child(self):
        self.pcctp(*run_arguments(self.out, **with_planner(f"setsid --fork python3 {NEAREST}")))
        self.assert_played_nearest()


class StartsMpi(RunTest):
    def test_under_mpirun(self):
        changes = with_planner(self.mpi_planner())
        self.pcctp(*run_arguments(self.out, **changes), launcher=mpirun(2))
        self.assert_played_nearest()


if __name__ == "__main__":
    harness.main()
