"""Signals and other threads, while the library works. This work would go on long after each signal."""

import os
import signal
import sys
import threading

import pcctp
from cases import nearest
from harness import CommandTest, main
from solving import open_water

HARD = pcctp.Graph(open_water(15, 0.6))
ENDLESS = {"time_limit_s": 0, "memory_limit_mib": 1024}


def spin(view):
    while True:
        pass


class Interrupts(CommandTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))

    def interrupted(self, work, number=signal.SIGINT, kind=KeyboardInterrupt, after_s=0.2):
        """The signal comes from another thread, which must therefore be able to run."""
        handler = signal.getsignal(number)
        timer = threading.Timer(after_s, os.kill, [os.getpid(), number])
        with self.assertRaises(kind) as raised:
            timer.start()
            work()
        timer.join()
        self.assertIsNone(raised.exception.__context__)
        self.assertIs(signal.getsignal(number), handler)

    def test_a_search(self):
        self.interrupted(lambda: pcctp.solve(HARD, **ENDLESS))

    def test_an_evaluation_of_each_kind_of_planner(self):
        for planner in "pcctp", "rollout", "hop", "aostar", spin, f"idle={sys.executable} -c 'import sys; sys.stdin.read()'":
            with self.subTest(planner):
                self.interrupted(lambda: pcctp.evaluate(HARD, planner, timeout_s=1e6, **ENDLESS))

    def test_a_signal_is_not_lost_wherever_it_lands(self):
        graph = pcctp.Graph(open_water(6, 0.6))

        def evaluate_for_ever():
            while True:
                pcctp.evaluate(graph, nearest)

        for step in range(30):
            self.interrupted(evaluate_for_ever, after_s=0.01 + step / 3000)

    def test_a_handler_of_the_users_own(self):
        def time_out(number, frame):
            raise TimeoutError

        for number in signal.SIGALRM, signal.SIGVTALRM, signal.SIGXCPU:
            self.addCleanup(signal.signal, number, signal.signal(number, time_out))
            self.interrupted(lambda: pcctp.solve(HARD, **ENDLESS), number, TimeoutError)


if __name__ == "__main__":
    main()
