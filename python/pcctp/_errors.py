"""The exceptions, and the import of packages that only some features need."""

import importlib
from typing import Any


class Error(Exception):
    """Any failure that pcctp reports."""


class InputError(Error, ValueError):
    """A graph, a setting or an argument is wrong."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class LimitError(Error):
    """Something is past a documented limit of size."""


class PlannerError(Error):
    """A planner broke the rules. The message gives the world and the moves."""


def optional(module: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"{purpose} needs {module}: pip install {module}", name=module) from error
