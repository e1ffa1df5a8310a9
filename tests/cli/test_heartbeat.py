"""A run on another node is known by its heartbeat alone, whatever that node's clock says."""

import os
import socket
import threading
import time

import harness
from runs import RunTest, run_arguments, wait_for

OTHER_NODE = f"not-{socket.gethostname()[:40]}"


class Heartbeat(RunTest):
    def beat(self, ahead_s, owner="all"):
        """In place, as a real holder writes: the record is never seen empty."""
        lock = self.out / f"work/{owner}.lock"
        lock.touch()
        with open(lock, "r+") as file:
            file.write(f"{OTHER_NODE} 77 {int(time.time() + ahead_s)} 8 0 9 -1\n")

    def begin_run(self):
        self.pcctp(*run_arguments(self.out), "--part", "1/24")

    def check_alive(self, ahead_s):
        enough = threading.Event()

        def keep_beating():
            while not enough.wait(0.5):
                self.beat(ahead_s)

        self.begin_run()
        self.beat(ahead_s)
        heart = threading.Thread(target=keep_beating)
        heart.start()
        self.addCleanup(heart.join)
        self.addCleanup(enough.set)
        self.assertIn("running: 8 ranks", self.pcctp("status", self.out).stdout)
        self.refused(*run_arguments(self.out), saying=f"another run (process 77 on {OTHER_NODE})")

    def test_a_live_node_whose_clock_is_behind(self):
        self.check_alive(ahead_s=-20)

    def test_a_live_node_whose_clock_is_ahead(self):
        self.check_alive(ahead_s=3600)

    def test_dead_nodes_do_not_block_a_resume(self):
        self.begin_run()
        for part, ahead_s in enumerate([-3600, 0, 3600], 1):
            self.beat(ahead_s, owner=f"{part}of3")
        self.assertIn("stopped", self.pcctp("status", self.out).stdout)
        self.pcctp(*run_arguments(self.out), "--part", "2/24")
        beats = [lock.read_text().split()[2] for lock in self.out.glob("work/*of3.lock")]
        self.assertEqual(beats, ["0"] * 3, "the next run would wait for them again")
        self.pcctp(*run_arguments(self.out))
        self.assert_same_as_plain()

    def test_it_beats_while_the_run_waits_for_gnuplot(self):
        gnuplot = self.scratch / "gnuplot"
        gnuplot.write_text('#!/bin/sh\n: >"$0.started"\nexec sleep 600\n')
        gnuplot.chmod(0o755)
        self.start(
            *run_arguments(self.out, lakes__limit=2, report__figures="svg"),
            launcher=["env", f"PATH={self.scratch}:{os.environ['PATH']}"],
        )
        wait_for(gnuplot.with_suffix(".started").exists, "gnuplot")
        seen = set()

        def has_beaten_twice():
            seen.add((self.out / "work/all.lock").read_text().split()[2])
            return len(seen) > 2

        wait_for(has_beaten_twice, "two beats", seconds=30, every=0.1)


if __name__ == "__main__":
    harness.main()
