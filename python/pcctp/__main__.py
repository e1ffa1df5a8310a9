"""python -m pcctp: runs planners on a suite, and prints their rows among the built-in ones'."""

import argparse
import importlib.util
import re
import sys
import traceback
from pathlib import Path

from . import Error, InputError, Suite, __version__
from ._referee import NamedPlanner

FUNCTION = re.compile(r"(?:(?P<name>[^=]+)=)?(?P<file>.+\.py):(?P<function>\w+)(?P<model>@\w+)?")


def load(entry: str) -> NamedPlanner:
    found = FUNCTION.fullmatch(entry)
    if not found:
        return None, entry
    path = Path(found["file"])
    spec = importlib.util.spec_from_file_location(path.stem, path)
    if not (spec and spec.loader and path.is_file()):
        raise InputError(f"there is no file {path}")
    module = importlib.util.module_from_spec(spec)
    sys.path.insert(0, str(path.resolve().parent))
    sys.modules.setdefault(path.stem, module)
    spec.loader.exec_module(module)
    function = getattr(module, found["function"], None)
    if not callable(function):
        raise InputError(f"{path} has no function {found['function']}")
    return (found["name"] or found["function"]) + (found["model"] or ""), function


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m pcctp")
    parser.add_argument("--version", action="version", version=f"pcctp {__version__}")
    command = parser.add_subparsers(dest="command", required=True).add_parser(
        "suite", help="put planners on a suite's leaderboard",
        description="Runs planners on a suite of simulated lakes, and prints their rows among the "
                    "built-in planners'.")
    command.add_argument("suite", choices=Suite.names())
    command.add_argument("planners", nargs="*", metavar="PLANNER", default=[],
                         help="FILE.py:FUNCTION, a plug-in such as mine.so, a program's command or a "
                              "built-in name, each with an optional NAME= before it")
    arguments = parser.parse_args()
    try:
        print(Suite(arguments.suite)._leaderboard([load(entry) for entry in arguments.planners]))
    except KeyboardInterrupt:
        sys.exit(130)
    except Error as error:
        if raised_in_planner(error):
            raise
        sys.exit(f"pcctp: {error}")


def raised_in_planner(error: Error) -> bool:
    """Its traceback then shows the user's own line, which is worth more than one tidy message."""
    return any(Path(frame.filename).parent != Path(__file__).parent
               for frame in traceback.extract_tb(error.__traceback__))


if __name__ == "__main__":
    main()
