"""What the tests of pcctp solve share."""

import csv
import json

from harness import ROOT, CommandTest

GRAPHS = ROOT / "tests/data/graphs"
TOY = ROOT / "examples/figure-2.json"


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
