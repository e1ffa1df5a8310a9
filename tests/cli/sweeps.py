"""What the tests of sweeps share."""

import csv

from runs import RunTest, run_arguments

SMALL = {"lakes__limit": 6, "run__targets": "2, 4", "run__planners": "pcctp, tsp"}


def rows_of(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


class SweepTest(RunTest):
    def config(self, text):
        path = self.scratch / "sweep.ini"
        path.write_text(text, encoding="utf-8")
        return path

    def arguments(self, text, **changes):
        """A small run under that sweep. A change to None leaves the setting to the sweep."""
        chosen = {name: value for name, value in {**SMALL, **changes}.items() if value is not None}
        return [*run_arguments(self.out, **chosen), "--config", self.config(text)]

    def sweep(self, text, *flags, launcher=(), status=0, **changes):
        return self.pcctp(*self.arguments(text, **changes), *flags, launcher=launcher, status=status)

    def variant(self, folder):
        return self.out / "variants" / folder

    def assert_same_as_alone(self, folder, **changes):
        self.assert_same_as_plain(self.variant(folder), **{**SMALL, **changes})

    def comparison(self):
        return rows_of(self.out / "comparison.csv")
