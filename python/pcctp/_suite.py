"""Named, frozen sets of graphs, on which papers can compare their numbers."""

import configparser
import contextlib
import csv
import gzip
import hashlib
import math
import zlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean
from typing import Any, Iterable, Mapping

from ._errors import Error, InputError, PlannerError
from ._graph import Graph
from ._referee import NamedPlanner, Outcome, Planners, Referee, named

FOLDER = Path(__file__).with_name("suites")
SUFFIX = ".json.gz"
STORED_NUMBERS = ("expected_cost_m", "standard_error_m", "expected_regret_m",
                  "regret_standard_error_m", "lower_bound_m")
STORED_FLAGS = ("sampled", "optimal", "heuristic_tours")

Outcomes = dict[str, dict[str, Outcome]]  # by planner, then by graph


def read_settings(name: str) -> dict[str, float]:
    """Those of the suite's recipe that bear on an evaluation."""
    recipe = configparser.ConfigParser()
    recipe.read_string((FOLDER / f"{name}.ini").read_text(encoding="utf-8"))
    return {"seed": int(recipe["run"]["seed"]),
            **{key: float(value) for section in ["solver", "referee"]
               for key, value in recipe[section].items()}}


def graph_files(name: str) -> dict[str, Path]:
    return {path.name.removesuffix(SUFFIX): path
            for path in sorted((FOLDER / name).glob(f"*{SUFFIX}"))}


def checksum_of(name: str) -> str:
    digest = hashlib.sha256(repr(sorted(read_settings(name).items())).encode())
    for graph, path in graph_files(name).items():
        digest.update(graph.encode() + b"\0" + gzip.decompress(path.read_bytes()))
    return digest.hexdigest()


def read_checksums() -> dict[str, str]:
    with open(FOLDER / "checksums.csv", newline="", encoding="utf-8") as file:
        return {row["suite"]: row["sha256"] for row in csv.DictReader(file)}


@dataclass(frozen=True)
class Row:
    """A planner's means over a suite's graphs. The errors are those of sampling worlds."""

    planner: str
    cost_m: float
    cost_error_m: float
    regret_m: float
    regret_error_m: float
    gap: float  # its cost over the mean of the best known lower bounds, less 1
    stored: bool  # it came with the suite, and was not run now


def _error_of_mean(errors_m: Iterable[float]) -> float:
    errors = list(errors_m)
    return math.hypot(*errors) / len(errors)


def _with_error(value_m: float, error_m: float) -> str:
    return f"{value_m:.1f}" + (f" +- {max(error_m, 0.1):.1f}" if error_m else "")


@dataclass(frozen=True, repr=False)
class Leaderboard:
    """Prints as a table."""

    suite: "Suite"
    rows: tuple[Row, ...]  # the least cost first
    outcomes: Outcomes  # by planner, then by graph

    def _notes(self) -> list[str]:
        outcomes = [it for by_graph in self.outcomes.values() for it in by_graph.values()]
        proven = sum(best.optimal for best in self.suite.best_known.values())
        notes = {
            "* was run now; the other rows come with the suite.":
                not all(row.stored for row in self.rows),
            f"The gap is to the best known lower bounds; {proven} of {len(self.suite.graphs)} "
            "are proven optima.": True,
            "+- marks an estimate from sampled worlds, with its standard error.":
                any(row.cost_error_m or row.regret_error_m for row in self.rows),
            "The privileged tours are not proven shortest, so regrets may read low.":
                any(outcome.heuristic_tours for outcome in outcomes)}
        return [note for note, applies in notes.items() if applies]

    def __repr__(self) -> str:
        table = [("planner", "mean cost m", "mean regret m", "gap")]
        table += [(row.planner + ("" if row.stored else " *"),
                   _with_error(row.cost_m, row.cost_error_m),
                   _with_error(row.regret_m, row.regret_error_m), f"{row.gap:.2%}")
                  for row in self.rows]
        first, *others = (max(map(len, column)) for column in zip(*table))
        return "\n".join([
            f"{self.suite.name}: {len(self.suite.graphs)} graphs of simulated lakes, "
            f"checksum {self.suite.checksum[:12]}",
            *("   ".join([name.ljust(first), *map(str.rjust, cells, others)])
              for name, *cells in table),
            *self._notes()])


class Suite:
    """Graphs of simulated lakes, with the seed and the limits under which planners are compared.
    None of these ever changes. Cite a suite by its name and `checksum`."""

    def __init__(self, name: str) -> None:
        checksums = read_checksums()
        if name not in checksums:
            raise InputError(f"there is no suite {name!r}; there are {', '.join(checksums)}")
        self.name = name
        self.checksum = checksums[name]
        try:
            intact = checksum_of(name) == self.checksum
        except (OSError, EOFError, ValueError, KeyError, zlib.error, configparser.Error):
            intact = False
        if not intact:
            raise Error(f"the suite {name} in {FOLDER} fails its checksum; install pcctp again")

    def __reduce__(self) -> tuple[type["Suite"], tuple[str]]:
        """By name, since its graphs live in the library; so a Leaderboard can be pickled."""
        return type(self), (self.name,)

    @staticmethod
    def names() -> list[str]:
        return list(read_checksums())

    @property
    def settings(self) -> dict[str, float]:
        """The keywords with which `evaluate` repeats the suite's numbers, one planner at a time."""
        return read_settings(self.name)

    @cached_property
    def graphs(self) -> Mapping[str, Graph]:
        return {name: Graph(path) for name, path in graph_files(self.name).items()}

    @cached_property
    def _stored(self) -> Outcomes:
        stored: Outcomes = {}
        with open(FOLDER / f"{self.name}.csv", newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                values: dict[str, Any] = {name: float(row[name]) for name in STORED_NUMBERS}
                values.update({name: row[name] == "1" for name in STORED_FLAGS})
                stored.setdefault(row["planner"], {})[row["graph"]] = Outcome(
                    missed_targets=0, seconds=math.nan, paired_errors_m={}, **values)
        return stored

    @cached_property
    def best_known(self) -> Mapping[str, Outcome]:
        """By graph, the best of the built-in planners' outcomes, with the best bound. The least of
        several estimates tends to read low."""
        return {graph: min((outcomes[graph] for outcomes in self._stored.values()),
                           key=lambda it: (not it.optimal, it.expected_cost_m))
                for graph in graph_files(self.name)}

    def _referee(self, planners: list[NamedPlanner]) -> Referee:
        settings = self.settings
        return Referee(planners, int(settings.pop("seed")), settings)

    def _run(self, planner: NamedPlanner) -> tuple[str, dict[str, Outcome]]:
        name, outcomes = "", {}
        with contextlib.closing(self._referee([planner])) as referee:
            for graph_name, graph in self.graphs.items():
                try:
                    ((name, outcomes[graph_name]),) = referee.evaluate(graph).items()
                except PlannerError as error:
                    error.args = (f"{self.name}/{graph_name}: {error}",)
                    raise
        return name, outcomes

    def _row(self, planner: str, by_graph: dict[str, Outcome], stored: bool) -> Row:
        outcomes = by_graph.values()
        cost_m = fmean(it.expected_cost_m for it in outcomes)
        bound_m = fmean(it.lower_bound_m for it in self.best_known.values())
        return Row(planner, cost_m, _error_of_mean(it.standard_error_m for it in outcomes),
                   fmean(it.expected_regret_m for it in outcomes),
                   _error_of_mean(it.regret_standard_error_m for it in outcomes),
                   max(0, cost_m / bound_m - 1), stored)

    def leaderboard(self, planners: Planners = ()) -> Leaderboard:
        """Runs planners, given as to `evaluate`, on every graph, and ranks them among the stored
        rows of the built-in ones. A planner that fails on any graph raises, and gets no row."""
        return self._leaderboard(named(planners))

    def _leaderboard(self, planners: list[NamedPlanner]) -> Leaderboard:
        if len(planners) > 1:
            self._referee(planners).close()  # a mistake in the last must not cost the others' runs
        fresh = dict(map(self._run, planners))
        everyone = {**self._stored, **fresh}
        rows = [self._row(name, outcomes, name not in fresh) for name, outcomes in everyone.items()]
        return Leaderboard(self, tuple(sorted(rows, key=lambda row: row.cost_m)), everyone)
