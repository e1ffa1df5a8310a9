"""`imagery.source = water`, and the passes that a mask keeps."""

import json

import h5py
import numpy as np
from osgeo import gdal

from harness import main, outside_data
from imagery import LAKE, Mask, MaskTest, Scene, read_passes, water_mask
from runs import run_arguments

WATER = "imagery.source=water"
DSWX = "OPERA_L3_DSWx-S1_T17TNL_202106{:02}T224402Z_20240212T133812Z_S1A_30_v1.0_{}.tif"


class WaterTest(MaskTest):
    def write(self, name, *bands, **options):
        return Scene().write(self.scenes / name, bands, **options)


class Values(WaterTest):
    def test_each_value_of_dswx(self):
        second = water_mask()
        second[50, 50:57] = [0, 250, 251, 252, 253, 254, 255]
        self.write("2021-06-01.tif", water_mask())
        self.write("2021-06-02.tif", second)
        mask = self.mask(WATER)
        self.assertEqual([mask.at(50, column) for column in range(50, 57)], [0.5] * 2 + [1] * 5)
        self.assertEqual((mask.water_pixels(), mask.record["scenes_used"]), (1600, 2))
        self.assertNotIn("NDWI", self.done.stdout)

    def test_a_value_that_no_setting_names(self):
        values = water_mask()
        values[50, 50] = 2
        self.write("2021-06-01.tif", values)
        for lenient in "false", "true":
            self.no_mask(WATER, f"imagery.skip_unreadable={lenient}",
                         saying=["value 2", "2021-06-01.tif", "imagery.water_values"])
        self.assertEqual(self.mask(WATER, "imagery.water_values=1, 2").at(50, 50), 1)

    def test_another_product_s_values(self):
        values = water_mask() + 1
        values[50, 50:52] = [0, 9]
        self.write("2021-06-01.tif", values, nodata=9)
        mask = self.mask(WATER, "imagery.water_values=2", "imagery.land_values=1",
                         "imagery.unseen_values=0")
        self.assertEqual((mask.water_pixels(), np.isnan(mask.values).sum()), (1598, 2))

    def test_land_that_is_declared_as_no_data(self):
        self.write("2021-06-01.tif", water_mask(), nodata=0)
        self.assertEqual(self.mask(WATER).at(35, 35), 0)

    def test_settings_that_make_no_sense(self):
        self.write("2021-06-01.tif", water_mask())
        self.no_mask(WATER, "imagery.water_values=0", saying="0 is in both")
        self.no_mask(WATER, "imagery.land_values=", saying="land_values is empty")
        self.no_mask(saying="dated water mask")


class Files(WaterTest):
    def test_the_tiles_of_a_pass_count_once_in_any_zone(self):
        west, dry = water_mask(), water_mask()
        west[:, 65:] = 251
        dry[:, 60:] = 0
        self.write("a_20210601T100000.tif", west)
        gdal.Warp(str(self.scenes / "b_20210601T100020.tif"),
                  str(Scene().write(self.scratch / "whole.tif", [water_mask()])),
                  dstSRS="EPSG:32618", xRes=30, yRes=30, dstNodata=255)
        self.write("a_20210613T100000.tif", dry)
        mask = self.mask(WATER)
        self.assertEqual([mask.at(60, column) for column in (50, 62, 72)], [1, 0.5, 0.5])
        self.assertEqual(read_passes(self.out)[0], ["2021-06-01", "2021-06-13"])

    def test_a_whole_download_of_dswx(self):
        self.write(DSWX.format(1, "B01_WTR"), water_mask())
        self.write(DSWX.format(1, "B03_CONF"), water_mask() + 7)
        (self.scenes / "notes.json").write_text("{")
        for layer in "B01_WTR", "B02_BWTR":
            self.write(DSWX.format(1, layer), water_mask())
            used = [scene for scene in self.mask(WATER).scenes if "skipped" not in scene]
            self.assertEqual([(scene["name"].endswith(f"{layer}.tif"), scene["date"])
                              for scene in used], [(True, "2021-06-01")])
        listed = self.pcctp("mask", "--list", "--scenes", self.scenes, "--set", WATER).stdout
        self.assertEqual((listed.count("usable\n"), listed.count("another layer")), (1, 2))

    def test_a_series_in_one_file(self):
        self.write("series.tif", water_mask(), water_mask() * 0, water_mask(),
                   names=["2021-06-01", "2021-06-02", "2021-07-01"])
        self.assertEqual(self.mask(WATER, "imagery.dates=2021-06-01/2021-06-30").at(50, 50), 0.5)

    def test_undated_and_damaged_files(self):
        path = self.write("mask.tif", water_mask())
        self.no_mask(WATER, saying="no date")
        self.write("2021-06-01.tif", water_mask())
        (self.scenes / "2021-06-02.tif").write_bytes(path.read_bytes()[:100])
        self.no_mask(WATER, saying=["2021-06-02.tif", "skip_unreadable"])
        self.assertEqual(self.mask(WATER, "imagery.skip_unreadable=true").record["scenes_used"], 1)

    def test_a_run(self):
        self.write("2021-06-01.tif", water_mask())
        self.pcctp(*run_arguments(self.scratch / "run", lakes__path=self.lake, lakes__min_side_m=100,
                                  imagery__source="water", imagery__path=self.scenes,
                                  run__targets=2, run__least_stochastic=0))
        with h5py.File(self.scratch / "run/results.h5") as file:
            self.assertEqual(file["details/0/mask"][:].sum(), 1600)
            self.assertNotIn("pass_pixels", file["details/0"])


class Passes(WaterTest):
    def assert_passes_give_the_mask(self, path):
        dates, passes = read_passes(path)
        with np.errstate(invalid="ignore"):
            share = (passes == 1).sum(0) / (passes != 2).sum(0)
        np.testing.assert_allclose(Mask(path).values, share, rtol=1e-6)
        self.assertEqual(dates, sorted(dates))
        return dates

    def test_of_simulated_scenes(self):
        self.pcctp("mask", "-o", self.out, "--set", "simulator.scenes=8")
        dates = self.assert_passes_give_the_mask(self.out)
        self.assertEqual(len(dates), Mask(self.out).record["scenes_used"])
        self.assertEqual(gdal.Open(str(self.out)).RasterCount, 1)

    def test_they_outlast_the_cache_a_copy_and_a_plan(self):
        cloudy, patchy = Scene(), Scene()
        cloudy.scl[LAKE] = patchy.scl[50:53, 50:53] = 9
        for day, scene in enumerate([Scene(), cloudy, patchy], 1):
            scene.write(self.scenes / f"2021-06-0{day}.tif")
        for cached in False, True:
            self.mask(f"imagery.cache={self.scratch / 'kept'}")
            self.assertEqual("(cached)" in self.done.stdout, cached)
            self.assertEqual((read_passes(self.out)[1] == 2).sum((1, 2)).tolist(), [0, 9])
        self.pcctp("mask", "--scenes", self.out, "-o", self.scratch / "copy.tif")
        self.pcctp("plan", "--mask", self.out, "--sites", self.write_sites((45, 45), (70, 70)),
                   "--out", self.scratch / "plan")
        for name in "copy.tif", "plan/mask.tif":
            self.assertEqual(self.assert_passes_give_the_mask(self.scratch / name),
                             ["2021-06-01", "2021-06-03"])


class Vietnam(MaskTest):
    def test_the_masks_agree_with_their_occurrence(self):
        """That has whole percents, and only where three or more dates saw the pixel."""
        self.lake = outside_data("data/lakes/vietnam-34.geojson")
        scenes = outside_data("data/water-masks/vietnam")
        occurrence = outside_data("data/occurrence/vietnam.tif")
        compared = uncertain = 0
        for feature in json.loads(self.lake.read_text())["features"]:
            settings = f"lakes.ids={feature['properties']['id']}", "mask.pixel_m=30"
            expected = self.mask(*settings, "imagery.source=probability", scenes=occurrence).values
            made = self.mask(*settings, WATER, scenes=scenes).values
            known = ~np.isnan(expected)
            np.testing.assert_allclose(made[known], expected[known], atol=0.005, err_msg=settings[0])
            compared += (expected > 0).sum()
            uncertain += ((expected > 0) & (expected < 1)).sum()
        self.assertGreater(compared, 50000)
        self.assertGreater(uncertain, 5000)


if __name__ == "__main__":
    main()
