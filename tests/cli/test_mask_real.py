"""Masks from real pixels and real metadata. These skip where the outside data is absent."""

import csv
import hashlib
import json

import numpy as np

from harness import main, outside_data
from imagery import Mask, MaskTest, Scene, ring
from stac_server import StacServer


class Amatitlan(MaskTest):
    def setUp(self):
        super().setUp()
        self.lake = outside_data("data/lakes/amatitlan.geojson")
        self.originals = outside_data("data/sentinel2/amatitlan")

    def test_the_mask_matches_the_outline_in_every_packaging(self):
        mask = self.mask(scenes=self.originals)
        lake, water = mask.inside(self.lake, 32615), mask.values >= 0.5
        self.assertGreaterEqual((lake & water).sum() / (lake | water).sum(), 0.93)

        server = StacServer(self.scratch / "served")
        self.addCleanup(server.close)
        for path in sorted(self.originals.glob("*.tif")):
            scene, date = Scene.read(path), path.stem[-10:]
            for name, band in zip(("B03", "B08", "SCL"), scene.bands):
                scene.write(self.scratch / "bands" / f"{date}_{name}.tif", [band])
            scene.green += 1000
            scene.nir += 1000
            scene.write_safe(self.scratch / "safe", date, "05.11", scl_step=1, decoys=False)
            server.items.append(scene.write_item(
                server.folder, date, server.url, ("B03", "B08", "SCL"),
                **{"s2:processing_baseline": "05.11"}))
        for scenes in self.scratch / "bands", self.scratch / "safe", server.url:
            other = self.mask("imagery.dates=2025-01-01/2026-12-31", scenes=scenes)
            self.assertEqual(other.record["scenes_used"], 11)
            self.assertGreaterEqual((np.abs(other.values - mask.values)[lake] <= 0.1).mean(), 0.99)

    def test_the_mask_is_that_of_release_0_1_0(self):
        values = np.nan_to_num(self.mask(scenes=self.originals).values, nan=-1)
        self.assertEqual(hashlib.sha256(values.tobytes()).hexdigest()[:16], "f3f50b9bd9d6b180")

    def test_the_whole_experiment_runs_on_real_pixels(self):
        out = self.scratch / "run"
        self.pcctp("run", "configs/demo.ini", "--out", out, "--set", f"lakes.path={self.lake}",
                   "--set", "imagery.source=auto", "--set", f"imagery.path={self.originals}")
        with open(out / "regret.csv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual(len({row["lake_id"] for row in rows}), 2)
        self.assertLessEqual(max(int(row["pinch_edges"]) for row in rows), 2)  # despite the algae


class Samples(MaskTest):
    def verdicts(self, folder):
        """Lists without opening any link, and returns each scene's name and verdict."""
        lines = self.pcctp("mask", "--list", "--scenes", outside_data(folder),
                           "--set", "imagery.offline=true").stdout.splitlines()
        return [line.split("  ")[1:] for line in lines]

    def test_safe_products(self):
        missing = "skipped: the 10 m bands B03 and B08 are missing"
        by_tile = {name[39:44]: verdict for name, verdict in self.verdicts("data/formats/safe")}
        self.assertEqual(by_tile, {
            "29UNU": missing, "01KAB": missing, "33XWJ": missing,
            "22HBD": "usable; offset absent: baseline 02.14",
            "01UBT": "usable; offset present: BOA_ADD_OFFSET is -1000"})

    def test_their_pixels_are_read_across_the_date_line(self):
        self.lake = self.write_outline(ring(294000, 5745000, 3000, 3000, 32601))
        self.no_mask(scenes=outside_data("data/formats/safe"), saying=["T01UBT", "cloudy"])

    def test_stac_items(self):
        present = [name for name, verdict in self.verdicts("data/formats/stac")
                   if verdict.startswith("usable; offset present")]
        absent = [name[:9] for name, verdict in self.verdicts("data/formats/stac")
                  if verdict.startswith("usable; offset absent")]
        self.assertEqual([name[:19] for name in present], [
            "S2B_T24MUV_20250731", "S2B_MSIL2A_20220612", *["S2B_MSIL2A_20240419"] * 4])
        self.assertEqual(absent, [
            "S2A_17SPR", "S2B_42TUM", "S2A_13TDE", "S2B_24MUV", "S2B_31QGB", "S2B_MSIL2"])

    def test_jrc_occurrence(self):
        self.lake = self.write_outline(ring(-55.749, -15.001, 0.03, 0.03, 4326))
        mask = self.mask("imagery.source=probability",
                         scenes=outside_data("data/occurrence/jrc-clip.tif"))
        self.assertAlmostEqual(np.nanmax(mask.values), 0.89, 6)

    def test_a_reservoir_whose_land_is_declared_as_no_data(self):
        occurrence = outside_data("data/occurrence/mita-hills.tif")
        self.pcctp("mask", "--scenes", occurrence, "-o", self.out)
        values = Mask(self.out).values
        self.assertFalse(np.isnan(values).any())
        self.assertEqual((values == 0).sum(), 9 * 628347)
        sites = self.scratch / "sites.csv"
        sites.write_text("lon,lat\n29.122895,-14.224651\n29.1007,-14.16846\n")
        self.pcctp("plan", "--mask", occurrence, "--sites", sites, "-o", self.scratch / "plan",
                   "--set", "graph.wind=none")
        policy = json.loads((self.scratch / "plan/policy.json").read_text())
        # There and back along the channel, which is nearly straight: 6.66 km as the crow flies.
        self.assertTrue(2 * 6660 < policy["expected_cost_m"] < 2 * 6900)


if __name__ == "__main__":
    main()
