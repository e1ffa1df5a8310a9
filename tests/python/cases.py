"""What the tests of the Python package share: the tutorial's code, and a few graphs."""

import csv
import re

import networkx

from harness import ROOT
from solving import GRAPHS


def tutorial(language):
    text = (ROOT / "docs/tutorial.md").read_text()
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def tutorial_planner():
    names = {"__name__": "mine"}
    exec(tutorial("python")[0], names)
    return names["nearest"]


nearest = tutorial_planner()


def by_tour(view):
    return view.next_edge(view.tour_goal())


def expected(folder):
    with open(GRAPHS / folder / "expected.csv") as file:
        return {GRAPHS / folder / row.pop("graph"): {name: float(it) for name, it in row.items()}
                for row in csv.DictReader(file)}


def windy(dock="dock", bay=("bay", 1)):
    """One wind blocks both short crossings. The optimum is 0.8 * 800 + 0.2 * 2400 = 1120."""
    graph = networkx.MultiGraph(start=dock, targets=[bay], causes={"wind": [0.8, 0.2]})
    graph.add_edge(dock, bay, "north", weight=400, cause="wind", p_given=[0, 1])
    graph.add_edge(dock, bay, "south", weight=450, cause="wind", p_given=[0, 1])
    graph.add_edge(dock, bay, "shore", weight=1000)
    return graph
