"""`pcctp mask` on imagery as people export it: series, scales, masks, levels and Landsat."""

import tarfile

import h5py
import numpy as np
from osgeo import gdal

from harness import main
from imagery import LAND, NORTH, SIZE, WEST, Mask, MaskTest, Scene, crs

BROWSER = "2023-06-01-00_00_2023-06-01-23_59_Sentinel-2_L2A_{}_(Raw).tiff"
LEVEL_1 = "Level-1C, which is not corrected for the atmosphere; fetch Level-2A"


def with_dry_strait():
    scene = Scene()
    scene.green[40:80, 58:62], scene.nir[40:80, 58:62] = LAND
    return scene


def with_green_water():
    """On a scale of 65535, the strip passes for cloud if it is read on one of 10000."""
    scene = Scene()
    scene.green[40:80, 55:65] = 600
    return scene


class ProductTest(MaskTest):
    def clear(self):
        for path in self.scenes.rglob("*.*"):
            path.unlink()

    def assert_strait_is_half(self, *settings, dates=("2021-06-01", "2021-06-21")):
        mask = self.mask(*settings)
        self.assertEqual([scene["date"] for scene in mask.scenes if "skipped" not in scene],
                         list(dates))
        self.assertEqual([int((mask.values == share).sum()) for share in (0.5, 1)], [160, 1440])
        return mask


class Series(ProductTest):
    def setUp(self):
        super().setUp()
        self.wet, self.dry = Scene(), with_dry_strait()

    def test_dates_in_band_names_in_either_order(self):
        for pattern in ("{day}T160901_{day}T161500_T17TNL_{band}", "{band}_{day}", "{iso}_{band}",
                        "{band} ({iso})", "{day}{band}", "X{dotted}.{colour}"):
            layers = [(pattern.format(day=iso.replace("-", ""), dotted=iso.replace("-", "."),
                                      iso=iso, band=band, colour=colour), values)
                      for iso, scene in (("2021-06-21", self.dry), ("2021-06-01", self.wet))
                      for band, colour, values in zip(("B3", "B8"), ("green", "nir"), scene.bands)]
            for order in layers, layers[::2] + layers[1::2]:
                with self.subTest(pattern):
                    names, bands = zip(*order)
                    self.wet.write(self.scenes / "june_2021-06-01_2021-06-30.tif", bands, names)
                    self.assert_strait_is_half()
        self.assertEqual(self.mask("imagery.dates=2021-06-21").water_pixels(), 1440)

    def test_repeated_bands_without_dates_are_passes_of_their_own(self):
        for names in ("0_B3", "0_B8", "1_B3", "1_B8"), ("B3", "B8", "B3_1", "B8_1"):
            self.wet.write(self.scenes / "2021-06-01.tif", self.wet.bands[:2] + self.dry.bands[:2],
                           names)
            mask = self.assert_strait_is_half(dates=["2021-06-01"] * 2)
            self.assertIn("no dates of their own", mask.scenes[1]["note"])

    def test_a_file_for_each_band_with_a_layer_for_each_date(self):
        for band, name in enumerate(("B03", "B08", "SCL")):
            self.wet.write(self.scenes / f"{name}.tif", [self.wet.bands[band], self.dry.bands[band]],
                           ("2021-06-01", "2021-06-21"))
        self.assertNotIn("note", self.assert_strait_is_half().scenes[1])

    def test_numbers_count_within_each_date(self):
        self.wet.write(self.scenes / "a.tif", self.wet.bands[:2] + self.dry.bands[:2],
                       ("20210601_x", "20210601_y", "20210621_x", "20210621_y"))
        self.assert_strait_is_half("imagery.green_band=1", "imagery.nir_band=2")

    def write_cube(self, units, times, variables):
        cube = gdal.GetDriverByName("netCDF").CreateMultiDimensional(str(self.scenes / "cube.nc"))
        root, axes = cube.GetRootGroup(), []
        centres = 10 * np.arange(SIZE) + 5.0
        for name, kind, values in (("t", "TEMPORAL", times), ("y", "HORIZONTAL_Y", NORTH - centres),
                                   ("x", "HORIZONTAL_X", WEST + centres)):
            axes.append(root.CreateDimension(name, kind, None, len(values)))
            axis = root.CreateMDArray(name, axes[-1:], gdal.ExtendedDataType.Create(gdal.GDT_Float64))
            axis.WriteArray(np.array(values, float))
            axis.SetUnit(units if name == "t" else "m")
        for name, layers in variables.items():
            array = root.CreateMDArray(name, axes, gdal.ExtendedDataType.Create(gdal.GDT_Int16))
            array.SetSpatialRef(crs(self.wet.epsg))
            array.WriteArray(np.stack(layers).astype("int16"))

    def test_netcdf_with_a_time_axis(self):
        variables = {name: [self.wet.bands[band], self.dry.bands[band]]
                     for name, band in (("B03", 0), ("B04", 0), ("B08", 1), ("SCL", 2))}
        for units, times in (("days since 1990-01-01", (11474, 11494)),
                             ("seconds since 1970-1-1 00:00:00", (1622563741, 1624291741)),
                             ("hours since 2021-05-31T18:00:00Z", (6, 486))):
            self.write_cube(units, times, variables)
            self.assertEqual(self.assert_strait_is_half().scenes[1]["unused"], "B04")

    def test_netcdf_as_gdal_writes_it(self):
        source = gdal.Translate("", str(self.wet.write(self.scratch / "a.tif")), format="MEM",
                                outputType=gdal.GDT_Int16)
        for number, name in enumerate(("B03", "B08", "SCL"), 1):
            source.GetRasterBand(number).SetMetadataItem("NETCDF_VARNAME", name)
        gdal.GetDriverByName("netCDF").CreateCopy(str(self.scenes / "a_2021-06-14.nc"), source)
        scene, = self.assert_water_ndwi_is_half().scenes
        self.assertEqual((scene["date"], scene.get("note")), ("2021-06-14", None))

    def test_netcdf_with_unnamed_bands_whole_or_cut_short(self):
        path = self.scenes / "2021-06-14.nc"
        gdal.Translate(str(path), str(self.wet.write(self.scratch / "a.tif", self.wet.bands[:2])),
                       outputType=gdal.GDT_Int16)
        names = "imagery.green_band=Band1", "imagery.nir_band=Band2"
        self.assert_water_ndwi_is_half(*names)
        path.write_bytes(path.read_bytes()[:-10000])
        self.no_mask(*names, saying=[path.name, "cut short"])

    def test_undated_scenes_are_used_unless_dates_matter(self):
        self.wet.write(self.scenes / "S2_MyLake.tif")
        self.assertIn("no date", self.assert_water_ndwi_is_half().scenes[0]["note"])
        self.dry.write(self.scenes / "S2_MyLake_again.tif")
        cache = f"imagery.cache={self.scratch / 'kept'}"
        self.assert_strait_is_half(cache, dates=["", ""])
        self.no_mask(cache, "imagery.dates=2021-06-01", saying="no date")
        self.wet.write(self.scenes / "2021-06-01.tif")
        self.assertEqual([reason[:7] for reason in self.mask().skipped], ["no date"] * 2)


class Scales(ProductTest):
    def write(self, name, scene, factor, dtype="uint16"):
        bands = [band * float(factor) for band in scene.bands[:2]]
        bands = [(band.round() if dtype == "uint16" else band).astype(dtype) for band in bands]
        if "{}" not in name:
            return scene.write(self.scenes / name, bands, ("B03", "B08"))
        return [scene.write(self.scenes / name.format(word), [band])
                for word, band in zip(("B03", "B08"), bands)]

    def test_65535_by_name_by_land_or_by_steps(self):
        dim, noisy = with_green_water(), with_green_water()
        for scene in dim, noisy:
            scene.nir[scene.scl == 4] = 1200
        noisy.nir += np.random.default_rng(1).integers(0, 50, (SIZE, SIZE), "uint16")
        for name, scene, evidence in ((BROWSER, dim, "named as a browser's download"),
                                      ("2023-06-01.tif", with_green_water(), "land is above 10000"),
                                      ("2023-06-01.tif", noisy, "the values go in steps of 6.55")):
            self.clear()
            self.write(name, scene, 6.5535)
            mask = self.mask()
            self.assertEqual(mask.scenes[0]["scale"], f"65535: {evidence}")
            self.assertEqual(mask.water_pixels(), 1600)

    def test_the_offset_is_found_on_any_scale(self):
        self.write(BROWSER, Scene(add=1000), 6.5535)
        self.assertRegex(self.assert_water_ndwi_is_half().scenes[0]["offset"], "^removed")

    def test_a_browser_s_name_does_not_outweigh_the_land(self):
        self.write(BROWSER, Scene(), 1)
        self.assertRegex(self.assert_water_ndwi_is_half().scenes[0]["scale"], "^10000: ")

    def test_bright_cloud_is_not_another_scale(self):
        scene = Scene()
        scene.green[:70], scene.nir[:70] = 11000, 12000
        self.write("2023-06-01.tif", scene, 1)
        self.no_mask(saying=["cloudy", "scale 10000"])

    def test_a_declared_scale_is_applied_once(self):
        for factor, dtype, scale in (4, "uint16", "40000: the file"), (1e-4, "float32", "1: the"):
            dataset = gdal.Open(str(self.write("2023-06-01.tif", Scene(), factor, dtype)),
                                gdal.GA_Update)
            for number in 1, 2:
                dataset.GetRasterBand(number).SetScale(2.5e-5)
            del dataset
            self.assertIn(scale, self.assert_water_ndwi_is_half().scenes[0]["scale"])

    def test_an_unknown_scale_is_not_cloud_and_can_be_set(self):
        self.write("2023-06-01.tif", Scene(), 0.01)
        self.no_mask(saying="fit no known scale")
        mask = self.assert_water_ndwi_is_half("imagery.scale=100")
        self.assertEqual(mask.scenes[0]["scale"], "100: imagery.scale says so")
        self.no_mask("imagery.scale=0.0001", saying="imagery.scale: '0.0001' is not")

    def test_results_keep_the_scale_and_the_unused_bands(self):
        scene = Scene()
        scene.write(self.scenes / "2021-06-01.tif", [*scene.bands, scene.nir],
                    ("B03", "B08", "SCL", "B11"))
        settings = ("imagery.source=auto", f"imagery.path={self.scenes}", f"lakes.path={self.lake}",
                    "lakes.min_side_m=0", "report.figures=none")
        self.pcctp("run", "configs/demo.ini", "--out", self.scratch / "run",
                   *(word for setting in settings for word in ("--set", setting)))
        with h5py.File(self.scratch / "run/results.h5") as results:
            paths = []
            results.visit(paths.append)
            row, = results[next(path for path in paths if path.endswith("/scenes"))][()]
        self.assertEqual((row["scale"], row["unused"]), (b"10000: the land's values fit", b"B11"))


class Bands(ProductTest):
    def test_a_data_mask_in_each_band_s_file(self):
        scene, seen = Scene(), np.ones((SIZE, SIZE), "float32")
        seen[50:52] = 0
        for name, band in zip(("B03", "B08"), scene.bands):
            scene.write(self.scenes / BROWSER.format(name), [band / np.float32(1e4), seen])
        scene.write(self.scenes / BROWSER.format("B04"), [scene.green / np.float32(1e4), seen])
        for settings in (), ("imagery.green_band=1", "imagery.nir_band=1"):
            mask = self.mask(*settings)
            self.assertEqual(mask.scenes[0]["unused"], BROWSER.format("B04"))
            self.assertEqual(mask.water_pixels(), 1520)
            self.assertTrue(np.isnan(mask.at(50, 50)))

    def test_a_data_mask_in_a_stack(self):
        scene = Scene()
        seen = np.ones_like(scene.scl)
        seen[50:52] = 0
        scene.write(self.scenes / "2021-06-01.tif", [*scene.bands[:2], seen],
                    ("B03", "B08", "dataMask"))
        self.assertEqual(self.mask().water_pixels(), 1520)
        self.no_mask("imagery.scl_band=3", saying="only 0 and 1")

    def test_one_band_as_both_is_not_cloud(self):
        scene = Scene()
        scene.write(self.scenes / "2021-06-01.tif", [scene.green, scene.green])
        self.no_mask("imagery.green_band=1", "imagery.nir_band=1", saying="name the same band")
        self.no_mask("imagery.green_band=1", "imagery.nir_band=2", saying="the same values")

    def test_wrong_bands_are_not_cloud(self):
        scene = Scene()
        scene.write(self.scenes / "2021-06-01.tif", [scene.green, scene.nir, scene.green + 20])
        self.no_mask("imagery.green_band=2", "imagery.nir_band=1", saying="far brighter in green")
        self.no_mask("imagery.green_band=1", "imagery.nir_band=3", saying="alike in both bands")

    def test_a_file_s_name_may_list_its_bands(self):
        scene = Scene()
        scene.write(self.scenes / "2021-06-01_B08_B03.tif", [scene.nir, scene.green])
        self.assert_water_ndwi_is_half()

    def test_whatever_is_not_used_is_named(self):
        scene = Scene()
        green, nir, _ = scene.bands
        scene.write(self.scenes / "2021-06-01.tif", [nir, green, green, nir, green, nir, nir],
                    ("B2", "B3_mean", "B3_stdDev", "B8_mean", "B8_stdDev"))
        for name, band in ("02_B03", green), ("02_B08", nir), ("02_B11", nir), ("03_B04", nir):
            scene.write(self.scenes / f"2021-06-{name}.tif", [band])
        scene.write(self.scenes / "2021-06-02_B03_20m.tif", [nir], step=2)
        cache = f"imagery.cache={self.scratch / 'kept'}"
        for band_m in 100, 180:  # the second reads the index from the cache
            mask = self.assert_water_ndwi_is_half(cache, f"mask.band_m={band_m}")
            self.assertEqual([line["unused"] for line in mask.scenes],
                             ["B2, B3_stdDev, B8_stdDev, bands 6-7",
                              "2021-06-02_B03_20m.tif, 2021-06-02_B11.tif", "2021-06-03_B04.tif"])
            self.assertEqual(mask.record["scenes_damaged"], 0)
        self.assertIn("not used: B2, ", self.done.stdout)
        self.assertIn("not used: B2, ", self.pcctp("mask", "--list", "--scenes", self.scenes).stdout)

    def test_scl_beside_a_stack(self):
        scene = Scene()
        scene.scl[50:52] = 8
        stack = [scene.green] * 7 + [scene.nir] * 4
        for bands, classes in (("S2A2A_20170703_022_L_BOA_10", "S2A2A_20170703_022_L_SCL_10"),
                               ("stacks/lake_2017-07-03", "clouds/SCL_20170703_20m")):
            self.clear()
            scene.write(self.scenes / f"{bands}.tif", stack)
            scene.write(self.scenes / f"{classes}.tif", [scene.scl.astype("uint8")], step=2)
            scene.write(self.scenes / "S2A1C_20170703_022_L_TOA_10.tif", [b + 300 for b in stack])
            mask = self.mask("imagery.green_band=3", "imagery.nir_band=8")
            self.assertEqual((mask.water_pixels(), mask.skipped), (1520, [LEVEL_1]))
            self.assertEqual(mask.record["scenes_damaged"], 0)

    def test_scl_of_another_day_or_place_is_not_taken(self):
        scene = Scene()
        scene.write(self.scenes / "stack_2021-06-01.tif", scene.bands[:2], ("B03", "B08"))
        scene.scl[:] = 9
        scene.write(self.scenes / "SCL_2021-06-02.tif", [scene.scl])
        scene.placement = (WEST + 500, 10, 0, NORTH, 0, -10)
        scene.write(self.scenes / "SCL_2021-06-01.tif", [scene.scl])
        self.assertEqual(self.mask().water_pixels(), 1600)

    def test_level_1c_by_name_folder_or_tag(self):
        scene = Scene()
        for name, tags in (("S2B_MSIL1C_20210601_{}.tif", {}),
                           ("L1C_T17TNL_A031/IMG_DATA/T17TNL_20210601_{}.tif", {}),
                           ("20210601_{}.tif", {"PROCESSING_LEVEL": "Level-1C"})):
            self.clear()
            for word, band in zip(("B03", "B08"), scene.bands):
                scene.write(self.scenes / name.format(word), [band], tags=tags)
            self.no_mask(saying=LEVEL_1)
        self.assert_water_ndwi_is_half("imagery.product=sentinel-2")


class SwathEdge(ProductTest):
    def test_ones_are_no_data_and_do_not_decide_the_offset(self):
        for add, removed in (0, 0), (1000, 0), (1000, 1000):
            for edge in (0, 1), (0,), (1,):
                with self.subTest(add=add, removed=removed, edge=edge):
                    scene = Scene(add=add).blank(slice(None), slice(0, 28))
                    scene.scl[:] = 4
                    for band in edge:
                        scene.bands[band][:, 28:34] = 1
                    scene.write(self.scenes / "2022-06-01.tif",
                                [band.astype("int16") - removed for band in scene.bands[:2]],
                                ("B03", "B08"))
                    mask = self.assert_water_ndwi_is_half()
                    self.assertTrue(np.isnan(mask.at(60, 33)))
                    self.assertEqual(mask.at(60, 34), 0)

    def test_dark_water_of_one_is_water(self):
        Scene(water=(200, 1)).blank(60, 60).write(self.scenes / "2019-06-01.tif")
        self.assertEqual(self.mask().water_pixels(), 1599)


class Landsat(ProductTest):
    CLEAR, CLOUD, SHADOW, FILL = 21824, 22280, 23888, 1

    def setUp(self):
        super().setUp()
        self.scene = Scene()
        self.green, self.nir = [((band / 1e4 + 0.2) / 2.75e-5).round().astype("uint16")
                                for band in self.scene.bands[:2]]
        self.quality = np.full_like(self.green, self.CLEAR)

    def bands(self, green, nir):
        """The other bands would show water and land the wrong way round."""
        return {f"SR_B{number}": self.green if number == green or number > nir else self.nir
                for number in (1, 2, 3, 4, 5, 7)}

    def write(self, name, bands):
        self.scene.write(self.scenes / name, list(bands.values()), list(bands))

    def test_each_satellite_s_bands_in_a_stack(self):
        for satellite, numbers in {"LT04": (2, 4), "LT05": (2, 4), "LE07": (2, 4), "LC08": (3, 5),
                                   "LC09": (3, 5)}.items():
            self.clear()
            self.write(f"{satellite}_L2SP_018028_20210614.tif", self.bands(*numbers))
            scene, = self.assert_water_ndwi_is_half().scenes
            self.assertEqual(scene["scale"], "landsat: the product's own")
            self.assertIn("no QA_PIXEL", scene["note"])

    def test_band_files_with_their_cloud_band_loose_or_in_a_tar(self):
        self.quality[42:44], self.quality[44:46] = self.CLOUD, self.SHADOW
        self.quality[46:48] = self.FILL
        self.green[48:50] = self.nir[48:50] = 0
        files = {**self.bands(3, 5), "QA_PIXEL": self.quality, "QA_RADSAT": self.quality * 0,
                 "ST_B10": self.nir}
        with tarfile.open(self.scratch / "download.tar", "w") as download:
            for word, band in files.items():
                name = f"LC08_L2SP_018028_20210614_20210622_02_T1_{word}.TIF"
                download.add(self.scene.write(self.scenes / name, [band]), name)
        for scenes in self.scenes, self.scratch / "download.tar":
            mask = self.mask(scenes=scenes)
            self.assertEqual([scene["date"] for scene in mask.scenes], ["2021-06-14"])
            self.assertEqual(mask.water_pixels(), 1280)
            self.assertTrue(np.isnan([mask.at(row, 50) for row in range(42, 50)]).all())
        (self.scenes / "more.tar").write_text("cut")
        self.no_mask(saying="more.tar is an empty or damaged tar")

    def test_a_series_of_two_satellites_beside_sentinel_2(self):
        self.write("series.tif", {f"{image}_018028_{day}_{word}": band
                                  for image, day, numbers in (("1_LE07", 20210601, (2, 4)),
                                                              ("2_LC08", 20210609, (3, 5)))
                                  for word, band in self.bands(*numbers).items()})
        Scene(add=1000).write(self.scenes / "2021-06-09.tif")
        mask = self.assert_water_ndwi_is_half("imagery.offset=present")
        self.assertEqual(mask.record["scenes_used"], 3)

    def test_an_unnamed_satellite_is_told_from_the_bands_or_asked_for(self):
        self.write("2021-06-14.tif", {"SR_B3": self.green, "SR_B5": self.nir})
        self.assertIn("taken for Landsat 8-9", self.assert_water_ndwi_is_half().scenes[0]["note"])
        self.write("2021-06-14.tif", self.bands(2, 4))
        self.no_mask(saying="set imagery.product")
        self.assert_water_ndwi_is_half("imagery.product=landsat-4-7")
        (self.scenes / "2021-06-14.tif").rename(self.scenes / "2005-06-14.tif")
        self.assert_water_ndwi_is_half()

    def test_the_scale_goes_by_the_values(self):
        green, nir, _ = self.scene.bands
        for name, bands, scale in (
                ("2021-06-14.tif", {"green": self.green, "nir": self.nir}, "landsat"),
                ("2021-06-14_Landsat_8-9_L2.tif",
                 {"B03": (green * 6.5535).round(), "B05": (nir * 6.5535).round()}, "65535"),
                ("LC08_20210614.tif", {"B3": green, "B5": nir, "B8": green}, "10000"),
                ("LC08_20210614.tif", {"SR_B3": green / 1e4, "SR_B5": nir / 1e4}, "1")):
            self.clear()
            self.write(name, bands)
            self.assertRegex(self.assert_water_ndwi_is_half().scenes[0]["scale"], f"^{scale}: ")

    def test_level_1_is_refused(self):
        self.write("LC08_L1TP_018028_20210614.tif", {"B3": self.green, "B5": self.nir})
        self.no_mask(saying="Landsat Level-1")


class WholeProbabilityRaster(ProductTest):
    def write(self, name, values, step=1):
        return Scene().write(self.scenes / name, [values], nodata=0, step=step)

    def whole(self, scenes, *more):
        self.pcctp("mask", "--scenes", scenes, "-o", self.out, "--force", *more)
        return Mask(self.out)

    def test_land_that_is_declared_as_no_data_is_land(self):
        path = self.write("occurrence.tif", np.uint8(Scene().scl == 6) * 95, step=2)
        for more in (), ("--set", "imagery.source=probability"):
            mask = self.whole(path, *more)
            self.assertEqual(np.unique(mask.values).tolist(), [0, np.float32(0.95)])
            self.assertEqual(mask.water_pixels(), 1600)

    def test_such_land_counts_in_a_mean(self):
        self.write("stripes.tif", np.float32(np.indices((SIZE, SIZE))[0] % 2))
        mask = self.whole(self.scenes / "stripes.tif", "--set", "mask.pixel_m=20")
        self.assertEqual(np.unique(mask.values).tolist(), [0.5])

    def test_such_land_gives_way_to_another_tile(self):
        north, south = np.float32(Scene().scl == 6), np.float32(Scene().scl == 6)
        north[60:], south[:60] = 0, 0
        self.write("a.tif", north)
        self.write("b.tif", south)
        mask = self.whole(self.scenes, "--set", "imagery.source=probability")
        self.assertEqual((mask.water_pixels(), mask.at(10, 10)), (1600, 0))


if __name__ == "__main__":
    main()
