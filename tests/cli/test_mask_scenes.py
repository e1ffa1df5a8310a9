"""`pcctp mask` on scenes in files: GeoTIFFs and SAFE products."""

import json
import os
import shutil

import numpy as np
from osgeo import gdal

from harness import main
from imagery import LAKE, LAND, NORTH, WEST, Mask, MaskTest, Scene, crs, ring


class Offset(MaskTest):
    def test_safe_goes_by_baseline_and_not_by_date(self):
        Scene().write_safe(self.scenes, "2023-06-01", "03.01")
        reprocessed = Scene(add=1000).write_safe(self.scratch, "2018-06-01", "05.00")
        shutil.make_archive(self.scenes / "a", "zip", self.scratch, reprocessed.name)
        mask = self.assert_water_ndwi_is_half()
        self.assertEqual([(scene["date"], scene["offset"]) for scene in mask.scenes],
                         [("2018-06-01", "removed: BOA_ADD_OFFSET is -1000"),
                          ("2023-06-01", "absent: baseline 03.01")])

    def test_geotiffs_go_by_their_pixels_and_never_lose_it_twice(self):
        Scene(add=1000).write(self.scenes / "2022-06-01.tif")
        harmonised = Scene()
        harmonised.write(self.scenes / "S2A_MSIL2A_20220602T160901_N0400.tif", harmonised.bands,
                         ("B3", "B8", "SCL"))
        for day, add in ((3, 0), (4, 1000)):
            scene = Scene(add=add)
            scene.write(self.scenes / f"2022-06-0{day}.tif",
                        [(band / 1e4).astype("float32") for band in scene.bands[:2]],
                        ("green", "nir"))
        mask = self.assert_water_ndwi_is_half()
        self.assertEqual([scene["offset"].split(":")[0] for scene in mask.scenes],
                         ["removed", "absent", "absent", "removed"])

    def test_the_override_wins(self):
        Scene().write_safe(self.scenes, "2023-06-01", "05.09", decoys=False)
        mask = self.assert_water_ndwi_is_half("imagery.offset=absent")
        self.assertEqual(mask.scenes[0]["offset"], "absent: imagery.offset says so")

    def test_dark_and_negative_water_is_water(self):
        scene = Scene(water=(20, 0), add=1000)
        scene.nir[40:60, 40:80], scene.nir[60:80, 40:80] = 980, 970
        scene.green[40:50, 40:80] = 990
        scene.write_safe(self.scenes, "2022-06-01", "04.00", decoys=False)
        for threshold in "fixed", "mixture":
            self.assertEqual(self.mask(f"mask.threshold={threshold}").water_pixels(), 1600)


class Unseen(MaskTest):
    def test_probability_is_the_share_among_passes_that_saw_the_pixel(self):
        hidden, dry = Scene(add=1000), Scene()
        for row, scl in enumerate((0, 1, 3, 8, 9, 10, 11, 2, 7)):
            hidden.scl[42 + 2 * row:44 + 2 * row, 50:52] = scl
        hidden.green[70, 50], hidden.nir[72, 50] = 0, 65535
        dry.green[40:80, 50], dry.nir[40:80, 50] = LAND
        dry.blank(74, 50)
        hidden.blank(74, 50)
        hidden.write_safe(self.scenes, "2022-06-01", "04.00", decoys=False)
        dry.write(self.scenes / "2022-06-02.tif")
        mask = self.mask()
        self.assertEqual([mask.at(42 + 2 * row, 50) for row in range(9)], [0] * 7 + [0.5] * 2)
        self.assertEqual([mask.at(row, 50) for row in (70, 71, 72)], [0, 0.5, 0])
        self.assertEqual(mask.at(42, 51), 1)
        self.assertTrue(np.isnan(mask.at(74, 50)))

    def test_zero_is_a_value_in_a_plain_geotiff_unless_it_says_otherwise(self):
        scene = Scene()
        scene.nir[50, 50] = 0
        scene.write(self.scenes / "2022-06-01.tif")
        self.assertEqual(self.mask().at(50, 50), 1)
        scene.write(self.scenes / "2022-06-01.tif", nodata=0)
        self.assertTrue(np.isnan(self.mask().at(50, 50)))

    def test_undeclared_fill_values_are_no_data(self):
        scene = Scene(add=1000)
        bands = [band.astype("float32") for band in scene.bands[:2]]
        for band in bands:
            band[:38], band[82:], band[:, :38] = -9999, np.nan, -9999
        scene.write(self.scenes / "2022-06-01.tif", bands, ("B03", "B08"))
        self.assertTrue(np.isnan(self.assert_water_ndwi_is_half().at(30, 50)))

    def test_cloud_is_judged_over_the_lake_with_or_without_scl(self):
        far, near, bare = Scene(), Scene(), Scene()
        far.scl[:20], near.scl[30:60] = 9, 9
        bare.green[30:60], bare.nir[30:60] = 5000, 5200
        noise = np.random.default_rng(1).integers(0, 300, (2, 120, 120), "uint16")
        thin = Scene(water=(2000, 2100), land=(2000, 2100))
        thin.green += noise[0]
        thin.nir += noise[1]
        for day, scene in enumerate((far, near, Scene((6000, 6100), (6000, 6100)), thin), 1):
            scene.write(self.scenes / f"2022-06-0{day}.tif")
        bare.write(self.scenes / "2022-06-05.tif", bare.bands[:2], ("B03", "B08"))
        Scene().write(self.scenes / "2022-06-06.tif", Scene().bands[:2], ("B03", "B08"))
        mask = self.mask()
        self.assertEqual([scene.get("skipped", "used")[:8] for scene in mask.scenes],
                         ["used", "cloudy: ", "cloudy: ", "one mode", "cloudy: ", "used"])
        self.assertIn("no SCL", mask.scenes[5]["note"])
        self.assertEqual(int((mask.values == 1).sum()), 1600)

    def test_one_mode_of_land_is_not_split(self):
        dry = Scene(water=(900, 2200))
        dry.nir += np.random.default_rng(1).integers(0, 300, (120, 120), "uint16")
        dry.write(self.scenes / "2022-06-01.tif")
        self.no_mask(saying="no water")
        Scene().write(self.scenes / "2022-06-02.tif")
        self.assertEqual(np.unique(self.mask().values).tolist(), [0, 0.5])


class Passes(MaskTest):
    def test_a_pass_counts_once_however_often_it_comes(self):
        stale = Scene(water=LAND)
        stale.write(self.scenes / "S2A_20210601T160901_N0300_T17TNL.tif")
        Scene().blank(slice(60, None)).write(self.scenes / "S2A_20210601T160901_N0500_T17TNL.tif")
        Scene().blank(slice(0, 55)).write(self.scenes / "S2A_20210601T161305_N0500_T17TNL.tif")
        Scene().write(self.scenes / "S2A_20210601T161305_N0500_T17TNM.tif")
        stale.write(self.scenes / "S2B_20210601T162000_N0500_T17TNL.tif")
        mask = self.mask()
        self.assertEqual(int((mask.values == 0.5).sum()), 1600)
        self.assertEqual(mask.skipped, ["adds nothing to another scene of the same pass"] * 2)
        self.assertIn("N0300", [scene for scene in mask.scenes if "skipped" in scene][0]["name"])

    def test_a_lake_across_two_utm_zones(self):
        whole = Scene()
        whole.placement = (733900, 10, 0, 5037800, 0, -10)  # about 78 W
        self.lake = self.write_outline(ring(734300, 5037400, 400, 400))
        source = str(whole.write(self.scratch / "whole.tif"))
        gdal.Translate(str(self.scenes / "20210601_T17.tif"), source, srcWin=(0, 0, 62, 120))
        east = gdal.Translate("", source, format="MEM", srcWin=(58, 0, 62, 120))
        gdal.Warp(str(self.scenes / "20210601_T18.tif"), east, dstSRS="EPSG:32618",
                  xRes=10, yRes=10)
        mask = self.mask()
        self.assertEqual(mask.record["scenes_used"], 2)
        self.assertAlmostEqual(mask.water_pixels(), 1600, delta=40)
        self.assertFalse(np.isnan(mask.values).any())

    def test_dates_select_scenes(self):
        Scene().write(self.scenes / "a.tif", tags={"ACQUISITION_DATE": "2021-06-30"})
        Scene(water=LAND).write(self.scenes / "b.tif",
                                tags={"TIFFTAG_DATETIME": "2021:07:01 10:00:00"})
        Scene(water=LAND).write(self.scenes / "c.tif")
        mask = self.mask("imagery.dates=2021-06-01/2021-06-30")
        self.assertEqual(int((mask.values == 1).sum()), 1600)
        self.assertEqual([reason[:7] for reason in mask.skipped], ["no date", "outside"])
        listing = "mask", "--list", "--scenes", self.scenes, "--dates"
        said = self.pcctp(*listing, "2021-06-01/2021-06-30").stdout
        self.assertRegex(said, r"a\.tif  usable.*\n.*b\.tif  skipped: outside imagery\.dates\n")
        self.refused(*listing, "June", saying="not a period")


class Layouts(MaskTest):
    def test_files_of_one_band_are_grouped(self):
        scene = Scene()
        layouts = ["green lake_2021-06-01_{}.TIF", "2021/06/02/{}.tif", "{}/20210603.tiff",
                   "{}_red_lake_20210605.tif"]
        for layout in layouts:
            for name, band in zip(("B03", "B08", "SCL", "B8A", "B02"),
                                  (*scene.bands, scene.green, scene.green)):
                scene.write(self.scenes / layout.format(name), [band])
        for name, band, step in (("R10m/T_20210604_B03_10m", scene.green, 1),
                                 ("R10m/T_20210604_B08_10m", scene.nir, 1),
                                 ("R20m/T_20210604_B03_20m", scene.nir, 2),
                                 ("R20m/T_20210604_SCL_20m", scene.scl, 2)):
            scene.write(self.scenes / f"{name}.tif", [band], step=step)
        (self.scenes / "._2021-06-05.tif").write_text("left by macOS")
        mask = self.assert_water_ndwi_is_half()
        self.assertEqual([(line["date"][-1], line.get("note")) for line in mask.scenes],
                         [(day, None) for day in "12345"])

    def test_bands_by_setting(self):
        scene = Scene()
        path = scene.write(self.scenes / "2021-06-01.tif", [scene.scl, scene.nir, scene.green],
                           ("x", "band_4", "y"))
        self.no_mask(saying=["no band is described", "imagery.green_band"])
        bands = ("imagery.green_band=3", "imagery.nir_band=band_4")
        self.assert_water_ndwi_is_half(*bands, "imagery.scl_band=1")
        self.no_mask(*bands, "imagery.scl_band=2", saying=[path.name, "not SCL"])
        self.no_mask("imagery.green_band=7", saying="fewer bands")

    def test_fine_pixels_in_degrees(self):
        source = str(Scene().write(self.scratch / "source.tif"))
        gdal.Warp(str(self.scenes / "2021-06-01.tif"), source, dstSRS="EPSG:4326",
                  xRes=3e-5, yRes=2e-5)
        self.assertAlmostEqual(self.mask().water_pixels(), 1600, delta=170)

    def test_only_a_window_of_a_whole_tile_is_read(self):
        scene = Scene()
        product = scene.write_safe(self.scenes, "2021-06-01", "03.00", decoys=False)
        for image, band in zip(sorted(product.rglob("*_10m.jp2")), scene.bands):
            image.unlink()
            tile = gdal.GetDriverByName("GTiff").Create(
                str(image.with_suffix(".tif")), 10980, 10980, 1, gdal.GDT_UInt16,
                ["TILED=YES", "SPARSE_OK=YES"])
            tile.SetGeoTransform(scene.placement)
            tile.SetSpatialRef(crs(scene.epsg))
            tile.GetRasterBand(1).WriteArray(band)
            tile.GetRasterBand(1).WriteArray(band, 5000, 5000)
            del tile
            written = image.with_suffix(".tif")
            os.truncate(written, written.stat().st_size - 1000)  # the far block cannot be read
        self.assertEqual(self.mask().water_pixels(), 1600)
        (product / "MTD_MSIL2A.xml").rename(product / "MTD_MSIL1C.xml")
        self.no_mask(saying="Level-1C")

    def test_without_an_outline_it_says_so(self):
        Scene().write(self.scenes / "2021-06-01.tif")
        done = self.pcctp("mask", "--scenes", self.scenes, "-o", self.out)
        self.assertIn("no outline", done.stdout)
        self.assertEqual(Mask(self.out).water_pixels(), 1600)

    def test_an_archive_is_indexed_once_and_only_covering_scenes_are_opened(self):
        far = Scene()
        far.placement = (WEST + 5000, 10, 0, NORTH, 0, -10)
        elsewhere = far.write(self.scenes / "2021-06-01.tif")
        Scene().write(self.scenes / "2021-06-02.tif")
        cache = f"imagery.cache={self.scratch / 'kept'}"
        self.assertEqual(len(self.mask(cache).scenes), 1)
        status = elsewhere.stat()
        elsewhere.write_bytes(bytes(status.st_size))  # opening it would now fail
        os.utime(elsewhere, ns=(status.st_atime_ns, status.st_mtime_ns))
        self.mask(cache, "mask.band_m=100")
        self.assertNotIn("(cached)", self.done.stdout)
        self.no_mask(saying=elsewhere.name)


class Damage(MaskTest):
    def cut(self, path, share):
        whole = path.read_bytes()
        path.write_bytes(whole[:int(len(whole) * share)])
        return whole

    def test_a_cut_file_fails_the_mask_until_it_is_mended_or_waived(self):
        Scene().write(self.scenes / "2021-06-01.tif")
        path = Scene().write(self.scenes / "2021-06-02.tif")
        cache = f"imagery.cache={self.scratch / 'kept'}"
        for share in 0.5, 0.004, 0:
            whole = self.cut(path, share)
            self.no_mask(cache, saying=[path.name, "try again"])
            mask = self.mask(cache, "imagery.skip_unreadable=true")
            self.assertEqual(mask.record["scenes_damaged"], 1)
            self.assertIn("incomplete", self.done.stderr)
            path.write_bytes(whole)
        self.assertEqual(self.mask(cache).record["scenes_used"], 2)

    def test_cut_safe_products(self):
        scene = Scene(add=1000)
        scene.nir += np.random.default_rng(1).integers(0, 50, (120, 120), "uint16")
        product = scene.write_safe(self.scenes, "2022-06-01", "04.00", decoys=False)
        for path in next(product.rglob("*B08*.jp2")), product / "MTD_MSIL2A.xml":
            whole = self.cut(path, 0.8)
            self.no_mask(saying=path.name)
            path.write_bytes(whole)
        shutil.make_archive(self.scenes / "download", "zip", self.scenes, product.name)
        self.cut(self.scenes / "download.zip", 0.8)
        self.no_mask(saying=["download.zip", "cut short"])

    def test_a_missing_band_is_recorded_and_warned_of(self):
        scene = Scene()
        scene.write(self.scenes / "2021-06-01_B03.tif", [scene.green])
        self.no_mask(saying="B08 is missing")
        scene.write(self.scenes / "2021-06-02.tif")
        self.assertEqual(self.mask().skipped, ["the 10 m band B08 is missing"])
        self.assertIn("incomplete", self.done.stderr)

    def uses_of_the_mask(self):
        sites = self.scratch / "sites.csv"
        corners = ring(WEST + 500, NORTH - 500, 200, 200)[:2]
        sites.write_text("lon,lat\n" + "".join(f"{lon},{lat}\n" for lon, lat in corners))
        return [(command, "--mask", self.out, "--sites", sites, "-o", self.scratch / command)
                for command in ("graph", "plan")]

    def test_an_incomplete_mask_stays_so_in_its_graph_and_plan(self):
        scene = Scene()
        scene.write(self.scenes / "2021-06-01_B03.tif", [scene.green])
        scene.write(self.scenes / "2021-06-02.tif")
        record = self.mask().record
        for arguments in self.uses_of_the_mask():
            done = self.pcctp(*arguments)
            self.assertIn("mask is incomplete: 1 of the scenes", done.stdout + done.stderr)
        self.assertEqual(Mask(self.scratch / "plan/mask.tif").record, record)

    def test_a_mask_of_a_later_format_is_refused(self):
        Scene().write(self.scenes / "2021-06-02.tif")
        self.mask()
        gdal.Open(str(self.out), gdal.GA_Update).SetMetadataItem("PCCTP_MASK_VERSION", "2")
        for arguments in self.uses_of_the_mask():
            self.refused(*arguments, saying="mask format 2 needs a newer pcctp")

    def test_a_missing_folder_is_refused_before_any_scene_is_looked_for(self):
        self.out = self.scratch / "absent/mask.tif"
        self.no_mask(saying=f"cannot write {self.out}: No such file")

    def test_mistakes_get_one_line(self):
        self.no_mask(saying="no scene found")
        self.no_mask(scenes=self.scratch / "absent", saying="No such file")
        scene = Scene()
        scene.write(self.scenes / "2021-06-01.tif", [scene.scl])
        self.no_mask(saying="imagery.source to probability")
        scene.write(self.scenes / "2021-06-01.tif")
        self.no_mask("imagery.dates=June", saying="not a period")
        self.mask()
        self.refused(*self.arguments((), None), saying="--force")
        self.lake = self.write_outline([(lat, lon) for lon, lat in ring(WEST, NORTH, 400, 400)])
        self.no_mask(saying="no scene covers the lake")
        self.lake = self.write_outline(ring(WEST, NORTH, 90000, 90000))
        self.no_mask(saying="past the limit")


class Probability(MaskTest):
    SOURCE = "imagery.source=probability"

    def write(self, name, lake, land=0, dtype="uint8", step=3, change=lambda values: None):
        values = np.full((120, 120), land, dtype)
        values[LAKE] = lake
        change(values)
        return Scene().write(self.scenes / name, [values], step=step)

    def test_jrc_percent_with_undeclared_no_data_in_two_tiles(self):
        self.write("a.tif", 87, change=lambda values: values[60:].fill(255))
        mask = self.mask(self.SOURCE)
        self.assertAlmostEqual(mask.at(50, 50), 0.87, 6)
        self.assertTrue(np.isnan(mask.at(70, 50)))
        self.write("b.tif", 0.25, dtype="float32")
        mask = self.mask(self.SOURCE)
        self.assertEqual([round(float(mask.at(row, 50)), 6) for row in (30, 50, 70)],
                         [0, 0.87, 0.25])

    def test_the_experiment_runs_on_percentages_at_30_m(self):
        def add_strait(values):
            values[:, 57:63] = 0
            values[54:66, 57:63] = 60

        self.write("a.tif", 100, change=add_strait)
        settings = (self.SOURCE, f"imagery.path={self.scenes}", f"lakes.path={self.lake}",
                    "lakes.min_side_m=0")
        self.pcctp("run", "configs/demo.ini", "--out", self.scratch / "run",
                   *(word for setting in settings for word in ("--set", setting)))
        self.pcctp("export", self.scratch / "run", "--out", self.scratch / "graphs")
        graphs = [json.loads(path.read_text()) for path in self.scratch.glob("graphs/*.json")]
        self.assertEqual({edge.get("p", 0) for graph in graphs for edge in graph["links"]}, {0, 0.4})
        self.assertFalse(any(graph["graph"]["simulated"] for graph in graphs))

    def test_one_percent_is_not_certainty(self):
        self.write("a.tif", 1, change=lambda values: values[:6].fill(100))
        self.assertAlmostEqual(self.mask(self.SOURCE).at(50, 50), 0.01, 6)
        self.write("a.tif", 1, change=lambda values: values[:6].fill(255))
        self.assertEqual(self.mask(self.SOURCE).at(50, 50), 1)

    def test_values_that_are_no_probability(self):
        for value, saying in (130, "value 130"), (-0.5, "value -0.5"), (1.2, "mask.scale"):
            self.write("a.tif", value, dtype="float32")
            self.no_mask(self.SOURCE, saying=saying)


class Simulated(MaskTest):
    def test_simulated_masks_say_so(self):
        self.assertIn("SIMULATED", self.pcctp("mask", "-o", self.out).stdout)
        self.assertEqual(Mask(self.out).tags["PCCTP_SIMULATED"], "YES")
        Scene().write(self.scenes / "2021-06-01.tif")
        self.assertEqual(self.mask().tags["PCCTP_SIMULATED"], "NO")
        self.refused("mask", "-o", self.scratch / "x.tif", "--set", "imagery.source=simulated",
                     "--set", f"imagery.path={self.scenes}", saying="imagery.path is set")


if __name__ == "__main__":
    main()
