"""`graph.level = record`: one water level, whose states are the mask's passes."""

import datetime
import json

import h5py
import numpy as np

from harness import ROOT, main
from imagery import MaskTest, Scene, water_mask
from runs import run_arguments, settings

RECORD = {"graph__level": "record", "graph__wind": "none"}


class Level(MaskTest):
    """Two ridges cut the lake in three basins, and each has a strait of a few pixels."""

    def write_passes(self, *passes):
        """Each gives the values of the western strait's pixels and of the eastern one's."""
        for number, straits in enumerate(passes):
            values = water_mask()
            for column, strait in zip((50, 64), straits):
                values[:, column:column + 5] = 0
                values[60, column:column + 5] = strait
            date = datetime.date(2021, 1, 1) + datetime.timedelta(number)
            Scene().write(self.scenes / f"{date}.tif", [values])
        self.mask("imagery.source=water")

    def graph_arguments(self, mask, **changes):
        return ("graph", "--mask", mask, "--sites", self.write_sites((60, 44), (60, 75)), "--force",
                "-o", self.scratch / "graph.json", *settings(**{**RECORD, **changes}))

    def states(self, **changes):
        """Rows of a state's weight and its chances for the two straits."""
        self.pcctp(*self.graph_arguments(self.out, **changes))
        self.graph = json.loads((self.scratch / "graph.json").read_text())
        east_m = {node["id"]: node["pos"][0] for node in self.graph["nodes"]}
        straits = sorted((edge for edge in self.graph["links"] if edge.get("cause") == "level"),
                         key=lambda edge: east_m[edge["source"]])
        weights = self.graph["graph"]["causes"]["level"]
        return sorted(zip(weights, *(edge["p_given"] for edge in straits)))

    def test_passes_that_agree_are_one_state(self):
        self.write_passes(*[(1, 1)] * 4, *[(0, 0)] * 2, (1, 0), (1, 1))
        west, east = 2 / 8, 3 / 8
        for changes, soft in ({}, 0.1), ({"graph__level_softening": 0.5}, 0.5):
            expected = [(weight, (1 - soft) * a + soft * west, (1 - soft) * b + soft * east)
                        for weight, a, b in [(1 / 8, 0, 1), (2 / 8, 1, 1), (5 / 8, 0, 0)]]
            np.testing.assert_allclose(self.states(**changes), expected)
        self.pcctp("solve", self.scratch / "graph.json")

    def test_one_pixel_of_land_blocks_and_one_unseen_tells_nothing(self):
        self.write_passes(*[(1, 1)] * 3, *[([1, 251, 0, 1, 1], [1, 1, 1, 251, 1])] * 2, (1, 0))
        west, east = 0.333333, 1 / 4
        np.testing.assert_allclose(self.states(), [(1 / 6, 0.1 * west, 0.9 + 0.1 * east),
                                                   (2 / 6, 0.9 + 0.1 * west, east),
                                                   (3 / 6, 0.1 * west, 0.1 * east)])

    def test_a_finer_grid_has_the_same_states(self):
        self.write_passes((1, 1), (1, 1), (1, 1), (0, 1), (0, 1), (0, 0))
        np.testing.assert_allclose(self.states(mask__pixel_m=5), self.states())

    def test_a_plan_from_scenes(self):
        self.write_passes((1, 0), (1, 0), (1, 0), (0, 0))
        self.pcctp("plan", "--lake", self.lake, "--scenes", self.scenes, "--sites",
                   self.write_sites((60, 44), (60, 60)), "--out", self.scratch / "plan",
                   *settings(imagery__source="water", **RECORD))
        planned = json.loads((self.scratch / "plan/policy.json").read_text())["graph"]
        self.assertEqual(planned["graph"]["causes"], {"level": [0.75, 0.25]})

    def test_a_mask_without_passes(self):
        stored = ROOT / "tests/releases/0.1.0"
        self.refused("graph", "--mask", stored / "mask.tif", "--sites", stored / "inputs/sites.csv",
                     "-o", self.scratch / "graph.json", *settings(**RECORD), saying="nested")
        self.refused(*run_arguments(self.scratch / "run", imagery__source="probability",
                                    imagery__path=stored / "mask.tif", **RECORD), saying="nested")

    def test_a_run_keeps_the_passes_and_so_does_evaluate(self):
        run, again = self.scratch / "run", self.scratch / "again"
        self.pcctp(*run_arguments(run, lakes__limit=4, run__targets=4, **RECORD))
        self.pcctp("evaluate", run, "--planners", "tsp", "--out", again)
        for folder in run, again:
            with h5py.File(folder / "results.h5") as file:
                lakes = [lake for lake in file["details"].values() if "mask" in lake]
                self.assertTrue(any("causes" in lake for lake in lakes))
                for lake in lakes:
                    passes = lake["pass_pixels"][:].reshape(len(lake["passes"]), *lake["mask"].shape)
                    with np.errstate(invalid="ignore"):
                        share = (passes == 1).sum(0) / (passes != 2).sum(0)
                    np.testing.assert_allclose(lake["mask"], share, rtol=1e-6)


if __name__ == "__main__":
    main()
