"""Carries exceptions across a call of the C library, which ctypes would print and drop."""

import signal
import threading
from types import FrameType
from typing import Any, Optional

from . import _library as library

# Those whose handlers raise in practice: Ctrl-C, a scheduler's warnings, and time-outs.
SIGNALS = (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1,
           signal.SIGUSR2, signal.SIGALRM, signal.SIGVTALRM, signal.SIGPROF, signal.SIGXCPU)


class Guard:
    """Within `with guard:`, an exception in a callback is kept, stops the work, and is raised at
    the end. A signal's handler can run before a callback has reached its `try`, so the handlers
    are wrapped meanwhile, and may raise only while `in_planner` is set."""

    def __init__(self) -> None:
        self.caught: Optional[BaseException] = None
        self.in_planner = False
        self.stop = library.Stop(lambda _: self.caught is not None)
        self._handlers: dict[int, Any] = {}

    def keep(self, exception: BaseException) -> None:
        if self.caught is None:
            self.caught = exception

    def _handle(self, number: int, frame: Optional[FrameType]) -> None:
        try:
            self._handlers[number](number, frame)
        except BaseException as exception:
            if self.in_planner:
                raise
            self.keep(exception)

    def __enter__(self) -> "Guard":
        if threading.current_thread() is threading.main_thread():
            handlers = {number: signal.getsignal(number) for number in SIGNALS}
            self._handlers = {number: it for number, it in handlers.items() if callable(it)}
            for number in self._handlers:
                signal.signal(number, self._handle)
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in self._handlers.items():
            if signal.getsignal(number) == self._handle:
                signal.signal(number, handler)
        caught, self.caught = self.caught, None
        if caught is None:
            return
        context = caught.__context__
        try:
            raise caught
        finally:
            caught.__context__ = context  # and not the library's "stopped", which it led to
