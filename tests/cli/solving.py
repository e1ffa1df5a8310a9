"""What the tests of pcctp solve share."""

import csv
import itertools
import json
import math
import random

from harness import ROOT, CommandTest

GRAPHS = ROOT / "tests/data/graphs"
TOY = ROOT / "examples/figure-2.json"


def open_water(targets, most_p=0.3, seed=1):
    rng = random.Random(seed)
    spots = [(rng.uniform(0, 3000), rng.uniform(0, 2000)) for _ in range(targets + 1)]
    return {"graph": {"start": 0, "targets": list(range(1, targets + 1))},
            "nodes": [{"id": i} for i in range(targets + 1)],
            "edges": [{"source": a, "target": b, "weight": math.dist(spots[a], spots[b]),
                       "p": rng.uniform(0, most_p)}
                      for a, b in itertools.combinations(range(targets + 1), 2)]}


def short_cuts_in_series(count):
    return {"graph": {"start": 0, "targets": [count]},
            "nodes": [{"id": i} for i in range(count + 1)],
            "edges": [{"source": i, "target": i + 1, **way} for i in range(count)
                      for way in ({"weight": 100, "p": 0.2}, {"weight": 300})]}


class SolveTest(CommandTest):
    def solve(self, *arguments, **options):
        lines = self.pcctp("solve", "--json", *arguments, **options).stdout.splitlines()
        return [json.loads(line) for line in lines]

    def save(self, graph, name="graph.json"):
        path = self.scratch / name
        path.write_text(graph if isinstance(graph, str) else json.dumps(graph))
        return path

    def check_folder(self, folder):
        with open(folder / "expected.csv") as table:
            rows = list(csv.DictReader(table))
        answers = self.solve(*(folder / row["graph"] for row in rows))
        self.assertEqual(len(answers), len(rows))
        for row, answer in zip(rows, answers):
            costs = {name: result["expected_cost"] for name, result in answer["planners"].items()}
            self.assertTrue(answer["planners"]["pcctp"]["optimal"])
            self.assertLessEqual(answer["privileged"], costs["pcctp"] * (1 + 1e-12))
            self.assertLessEqual(costs["pcctp"], min(costs.values()) * (1 + 1e-12))
            costs["privileged"] = answer["privileged"]
            for name in row.keys() - {"graph"}:
                self.assertAlmostEqual(costs[name] / float(row[name]), 1, delta=1e-8, msg=(row, name))
