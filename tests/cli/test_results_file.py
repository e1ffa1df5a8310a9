"""The kept sample of each format version still opens, and other files are refused precisely."""

import re
import shutil
import subprocess
import sys

import h5py
import numpy as np

import harness
from harness import ROOT
from runs import RunTest

SAMPLE = ROOT / "tests/releases/0.1.0/minimal/results-v1.h5"


class Sample(RunTest):
    def test_version_1_can_be_exported_and_added_to(self):
        self.out.mkdir()
        shutil.copy(SAMPLE, self.out / "results.h5")
        self.assertIn("2 done, 0 left", self.pcctp("status", self.out).stdout)
        self.pcctp("export", self.out, "--out", self.scratch / "graphs")
        more = self.scratch / "more"
        self.pcctp(
            "evaluate",
            self.out,
            "--planners",
            "pcctp",
            "--out",
            more,
            "--set",
            "report.figures=none",
        )
        with h5py.File(SAMPLE) as before, h5py.File(more / "results.h5") as after:
            self.assertEqual(
                len(list((self.scratch / "graphs").iterdir())), len(before["outcomes"]) / 4
            )
            np.testing.assert_allclose(
                after["outcomes"]["expected_cost_m"],
                before["outcomes"]["expected_cost_m"],
                rtol=1e-9,
            )

    def test_the_manual_describes_every_column_and_its_example_runs(self):
        page = (ROOT / "docs/formats/results.md").read_text()
        names = set()

        def collect(path, item):
            names.update(item.attrs)
            if isinstance(item, h5py.Dataset):
                names.update([path.rpartition("/")[2], *(item.dtype.names or [])])

        with h5py.File(SAMPLE) as file:
            collect("", file)
            file.visititems(collect)
            by_planner = {f"{name.decode()}_cost_m" for name in file["planners"]["name"]}
        self.assertEqual(
            [name for name in names - by_planner if not re.search(f"`/?{name}`", page)], []
        )
        (self.scratch / "results/demo").mkdir(parents=True)
        shutil.copy(SAMPLE, self.scratch / "results/demo/results.h5")
        example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
        subprocess.run(
            [sys.executable, "-c", example], cwd=self.scratch, check=True, capture_output=True
        )


class Refusals(RunTest):
    def setUp(self):
        super().setUp()
        self.path = self.scratch / "results.h5"
        shutil.copy(SAMPLE, self.path)

    def check(self, *phrases):
        self.refused("export", self.scratch, "--out", self.out, saying=["results.h5", *phrases])
        self.assertEqual(list(self.out.glob("*")), [])

    def test_a_newer_version(self):
        with h5py.File(self.path, "r+") as file:
            file.attrs["format_version"] = 3
        self.check("format version 3", "newer pcctp")

    def test_a_foreign_file(self):
        with h5py.File(self.path, "w") as file:
            file["lakes"] = [1, 2, 3]
            file.attrs["format"] = "NeXus"
        self.check("not the results of pcctp")
        self.path.write_text("lake_id,targets\n")
        self.check("not an HDF5 file")
        self.path.write_text("")
        self.check("is empty")

    def test_a_truncated_file(self):
        self.path.write_bytes(SAMPLE.read_bytes()[:-100])
        self.check("is damaged", "truncated")

    def test_a_missing_table_or_column(self):
        with h5py.File(self.path, "r+") as file:
            del file["outcomes"]
        self.check("is damaged", "outcomes")
        with h5py.File(self.path, "r+") as file:
            file["outcomes"] = np.zeros(3, dtype=[("instance", "i4")])
        self.check("the column planner is missing")

    def test_data_that_would_read_as_zeros(self):
        with h5py.File(self.path, "r+") as file:
            shape, kind = file["outcomes"].shape, file["outcomes"].dtype
            layout = h5py.VirtualLayout(shape, kind)
            layout[:] = h5py.VirtualSource("gone.h5", "outcomes", shape)
            del file["outcomes"]
            file.create_virtual_dataset("outcomes", layout)
        self.check("outcomes: its data is not in the file")

    def test_values_that_do_not_fit(self):
        for table, column, value, phrase in [
            ("instances", "lake", 99, "row 0 of instances"),
            ("instances", "status", b"odd", "unknown status 'odd'"),
            ("outcomes", "instance", -1, "row 0 of outcomes"),
            ("outcomes", "expected_cost_m", np.nan, "no cost, nor a failure"),
            ("details/0/edges", "p_blocked", 1.5, "probability is 1.5"),
            ("details/1/edges", "v", 5000, "no node 5000"),
            ("details/0/edges", "point_count", 10**9, "not among the points"),
            ("details/0/legs", "from_node", -2, "policy of pcctp"),
            ("details/0/worlds", "instance", 77, "worlds"),
        ]:
            with self.subTest(table=table, column=column):
                shutil.copy(SAMPLE, self.path)
                with h5py.File(self.path, "r+") as file:
                    row = file[table][0]
                    row[column] = value
                    file[table][0] = row
                self.check("is damaged", phrase)


if __name__ == "__main__":
    harness.main()
