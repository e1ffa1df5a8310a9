"""The C library, as include/pcctp declares it."""

import ctypes
import os
from ctypes import (CFUNCTYPE, POINTER, PYFUNCTYPE, Structure, byref, c_bool, c_char_p, c_double,
                    c_int, c_uint64, c_void_p)
from typing import Any, NoReturn

from ._errors import Error, FileError, InputError, LimitError, PlannerError

PLUGIN_ABI = 2
NO_EDGE = -1
MEMORY_BYTES = 256
MESSAGE_BYTES = 1024
EXCEPTIONS: dict[int, type[Exception]] = {
    1: InputError, 2: InputError, 3: FileError, 4: MemoryError, 5: LimitError, 7: PlannerError}


class CCause(Structure):
    _fields_ = [("name", c_char_p), ("state_count", c_int), ("weights", POINTER(c_double))]


class CEdge(Structure):
    _fields_ = [("u", c_int), ("v", c_int), ("length_m", c_double), ("p_blocked", c_double),
                ("cause", c_int), ("p_given", POINTER(c_double))]


class CState(Structure):
    _fields_ = [("node", c_int), ("remaining", c_void_p), ("open", c_void_p), ("blocked", c_void_p),
                ("not_open", c_void_p), ("posterior", POINTER(POINTER(c_double)))]


class CProblem(Structure):
    # The helpers are brief, so they keep the GIL: winning it back can take milliseconds.
    _fields_ = [("node_count", c_int), ("edge_count", c_int), ("target_count", c_int),
                ("cause_count", c_int), ("start", c_int), ("edges", POINTER(CEdge)),
                ("targets", POINTER(c_int)), ("causes", POINTER(CCause)), ("user", c_void_p),
                ("p_blocked", PYFUNCTYPE(c_double, c_void_p, c_int)),
                ("distance_m", PYFUNCTYPE(c_double, c_void_p, c_void_p, c_int, c_int)),
                ("next_edge", PYFUNCTYPE(c_int, c_void_p, c_void_p, c_int, c_int)),
                ("reachable", PYFUNCTYPE(None, c_void_p, c_void_p, c_void_p)),
                ("tour_m", PYFUNCTYPE(c_double, c_void_p, c_void_p, c_int, c_void_p)),
                ("tour_goal", PYFUNCTYPE(c_int, c_void_p, c_void_p, c_int, c_void_p)),
                ("exact_tours", c_bool),
                ("give_up", PYFUNCTYPE(c_int, c_void_p, c_char_p))]


Decide = CFUNCTYPE(c_int, c_void_p, c_void_p, c_void_p)
End = CFUNCTYPE(None, c_void_p)
Stop = CFUNCTYPE(c_int, c_void_p)


class CPlugin(Structure):
    _fields_ = [("abi", c_int), ("decide", Decide), ("bound_m", c_void_p), ("begin", c_void_p),
                ("end", End)]


class CPlanner(Structure):
    _fields_ = [("name", c_char_p), ("callbacks", POINTER(CPlugin)), ("user", c_void_p)]


class COutcome(Structure):
    _fields_ = [("name", c_char_p), ("failure", c_char_p), ("expected_cost_m", c_double),
                ("standard_error_m", c_double), ("expected_regret_m", c_double),
                ("regret_standard_error_m", c_double), ("lower_bound_m", c_double),
                ("missed_targets", c_double), ("seconds", c_double), ("sampled", c_bool),
                ("optimal", c_bool), ("heuristic_tours", c_bool)]


class CProgress(Structure):
    _fields_ = [("problem", c_void_p), ("state", c_void_p), ("memory", c_void_p),
                ("driven_m", c_double), ("blocked", c_bool), ("finished", c_bool),
                ("looping", c_bool)]


_path = os.path.join(os.path.dirname(__file__), "libpcctp.so")
try:
    _keeping_gil, _releasing_gil = ctypes.PyDLL(_path), ctypes.CDLL(_path)
except OSError as failure:
    raise ImportError(f"pcctp cannot load its C library, which `pip install` builds and which "
                      f"needs jansson and zlib: {failure}") from failure


def _declare(name: str, result: Any, *arguments: Any, slow: bool = False) -> Any:
    function = (_releasing_gil if slow else _keeping_gil)[f"pcctp_{name}"]
    function.restype, function.argtypes = result, arguments
    return function


def _fallible(name: str, *arguments: Any, slow: bool = False) -> Any:
    return _declare(name, c_int, *arguments, c_char_p, slow=slow)


_version = _declare("version", c_char_p)
free = _keeping_gil["free"]
free.restype, free.argtypes = None, [c_void_p]

graph_read = _fallible("graph_read", c_char_p, c_void_p, slow=True)
graph_parse = _fallible("graph_parse", c_char_p, c_void_p)
graph_format = _fallible("graph_format", c_void_p, c_void_p)
graph_free = _declare("graph_free", None, c_void_p)

solver_create = _fallible("solver_create", c_void_p)
solver_set = _fallible("solver_set", c_void_p, c_char_p, c_double)
solver_set_stop = _declare("solver_set_stop", None, c_void_p, Stop, c_void_p)
solver_solve = _fallible("solver_solve", c_void_p, c_void_p, c_void_p, slow=True)
solver_free = _declare("solver_free", None, c_void_p)

policy_expected_cost_m = _declare("policy_expected_cost_m", c_double, c_void_p)
policy_standard_error_m = _declare("policy_standard_error_m", c_double, c_void_p)
policy_lower_bound_m = _declare("policy_lower_bound_m", c_double, c_void_p)
policy_gap = _declare("policy_gap", c_double, c_void_p)
policy_is_optimal = _declare("policy_is_optimal", c_int, c_void_p)
policy_write = _fallible("policy_write", c_void_p, c_void_p, c_char_p, slow=True)
policy_free = _declare("policy_free", None, c_void_p)

navigator_create = _fallible("navigator_create", c_void_p, c_void_p, c_void_p)
navigator_edge = _declare("navigator_edge", c_int, c_void_p)
navigator_move = _fallible("navigator_move", c_void_p, c_int)
navigator_free = _declare("navigator_free", None, c_void_p)

referee_create = _fallible("referee_create", c_void_p, POINTER(CPlanner), c_int, c_uint64, c_void_p,
                           slow=True)
referee_evaluate = _fallible("referee_evaluate", c_void_p, c_void_p, slow=True)
referee_outcome = _declare("referee_outcome", POINTER(COutcome), c_void_p, c_int)
referee_paired_error_m = _declare("referee_paired_error_m", c_double, c_void_p, c_int, c_int)
referee_free = _declare("referee_free", None, c_void_p, slow=True)

mission_create = _fallible("mission_create", c_void_p, c_void_p)
mission_reset = _fallible("mission_reset", c_void_p, c_uint64, c_int)
mission_progress = _declare("mission_progress", POINTER(CProgress), c_void_p)
mission_step = _fallible("mission_step", c_void_p, c_int)
mission_free = _declare("mission_free", None, c_void_p)

serve = _fallible("serve", POINTER(CPlugin), c_void_p, slow=True)


def version() -> str:
    return str(_version().decode())


def call(function: Any, *arguments: Any) -> None:
    """Calls a function that can fail, and raises its message."""
    message = ctypes.create_string_buffer(MESSAGE_BYTES)
    status = function(*arguments, message)
    if status:
        raise EXCEPTIONS.get(status, Error)(message.value.decode())


def c_string(text: "str | os.PathLike[str]") -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r} holds a null character")
    return encoded


def whole_number(value: Any, what: str, allowed: range = range(-2**31, 2**31)) -> int:
    """Checks a number for C, to which ctypes would pass the low bits of one that is too large."""
    try:
        number: int = value.__index__()
    except (AttributeError, TypeError):
        raise TypeError(f"{what} must be a whole number, not {value!r}") from None
    if not allowed.start <= number < allowed.stop:
        raise InputError(f"{what} must be from {allowed.start} to {allowed.stop - 1}, not {number}")
    return number


def checked_seed(seed: int) -> int:
    return whole_number(seed, "the seed", range(2**64))


class Handle(c_void_p):
    """Owns one object of the library's, and keeps alive what that object points to."""

    def __init__(self, create: Any, release: Any, *arguments: Any) -> None:
        super().__init__()
        self._release, self._arguments = release, arguments
        call(create, *arguments, byref(self))

    def close(self) -> None:
        address, self.value = self.value, None
        self._release(address)

    __del__ = close

    def __reduce__(self) -> NoReturn:
        raise TypeError("this object lives in pcctp's C library, and cannot be copied or pickled; "
                        "pass on the file or the NetworkX graph that it came from")
