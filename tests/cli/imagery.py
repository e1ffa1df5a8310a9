"""Small Sentinel-2 scenes in every packaging, and a base class for tests of `pcctp mask`."""

import json
import os

import numpy as np
from osgeo import gdal, gdal_array, osr

from harness import CommandTest

gdal.UseExceptions()

# A scene is 120 pixels square, with a lake in its middle third.
SIZE, WEST, NORTH, EPSG = 120, 571200, 5034000, 32617
LAKE = (slice(40, 80), slice(40, 80))
WATER, LAND = (300, 100), (500, 3000)


def crs(epsg):
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def ring(west, north, width, height, epsg=EPSG):
    """A rectangle's corners as longitude and latitude."""
    corners = [(0, 0), (0, -height), (width, -height), (width, 0), (0, 0)]
    transform = osr.CoordinateTransformation(crs(epsg), crs(4326))
    return [transform.TransformPoint(west + x, north + y)[:2] for x, y in corners]


class Scene:
    """Green, near-infrared and SCL arrays, and where they lie."""

    def __init__(self, water=WATER, land=LAND, add=0):
        self.bands = [np.full((SIZE, SIZE), value, "uint16") for value in (*land, 4)]
        for band, value in zip(self.bands, (*water, 6)):
            band[LAKE] = value
        self.green, self.nir, self.scl = self.bands
        self.green += add
        self.nir += add
        self.placement, self.epsg = (WEST, 10, 0, NORTH, 0, -10), EPSG

    @classmethod
    def read(cls, path):
        scene, dataset = cls(), gdal.Open(str(path))
        scene.bands = scene.green, scene.nir, scene.scl = list(dataset.ReadAsArray())
        scene.placement = dataset.GetGeoTransform()
        scene.epsg = int(dataset.GetSpatialRef().GetAuthorityCode(None))
        return scene

    def blank(self, *region):
        for band in self.bands:
            band[region] = 0
        return self

    def write(self, path, bands=None, names=(), tags=None, nodata=None, driver="GTiff", step=1):
        """Writes the arrays, all three and described by default; `step` coarsens the pixels."""
        if bands is None:
            bands, names = self.bands, ("B03", "B08", "SCL")
        dataset = gdal_array.OpenArray(np.ascontiguousarray(np.stack(bands)[:, ::step, ::step]))
        west, width, _, north, _, height = self.placement
        dataset.SetGeoTransform((west, width * step, 0, north, 0, height * step))
        dataset.SetSpatialRef(crs(self.epsg))
        dataset.SetMetadata(tags or {})
        for number, name in enumerate(names, 1):
            dataset.GetRasterBand(number).SetDescription(name)
        for number in range(len(bands) if nodata is not None else 0):
            dataset.GetRasterBand(number + 1).SetNoDataValue(nodata)
        options = {"JP2OpenJPEG": ["REVERSIBLE=YES", "QUALITY=100"],
                   "COG": ["COMPRESS=NONE", "BLOCKSIZE=128", "OVERVIEWS=NONE"]}.get(driver, [])
        path.parent.mkdir(parents=True, exist_ok=True)
        gdal.GetDriverByName(driver).CreateCopy(str(path), dataset, options=options)
        return path

    def write_safe(self, folder, date, baseline, scl_step=2, decoys=True):
        """A product whose name gives nothing away, with wrong values in its coarser bands."""
        product = folder / f"product-{date.replace('-', 'x')}-{baseline}.SAFE"
        images = product / "GRANULE/L2A_T17/IMG_DATA"
        files = [("R10m/T_B03_10m", self.green, 1), ("R10m/T_B08_10m", self.nir, 1),
                 ("R20m/T_SCL_20m", self.scl.astype("uint8"), scl_step)]
        if decoys:
            files += [("R20m/T_B03_20m", self.nir, 2), ("R20m/T_B8A_20m", self.green, 2)]
        for name, band, step in files:
            self.write(images / f"{name}.jp2", [band], driver="JP2OpenJPEG", step=step)
        offsets = "".join(f'<BOA_ADD_OFFSET band_id="{band}">-1000</BOA_ADD_OFFSET>'
                          for band in range(13) if float(baseline) >= 4)
        (product / "MTD_MSIL2A.xml").write_text(
            f'<?xml version="1.0"?><Product><PRODUCT_START_TIME>{date}T16:09:01Z'
            f"</PRODUCT_START_TIME><PROCESSING_BASELINE>{baseline}</PROCESSING_BASELINE>"
            f"<List>{offsets}</List></Product>")
        return product

    def write_item(self, folder, date, base=".", keys=("green", "nir", "scl"), **properties):
        """Writes one cloud-optimised GeoTIFF for each band, and returns their STAC item."""
        assets = {}
        for key, band in zip(keys, self.bands):
            self.write(folder / date / f"{key}.tif", [band], driver="COG")
            assets[key] = {"href": f"{base}/{date}/{key}.tif",
                           "raster:bands": [{"scale": 0.0001, "offset": -0.1}]}
        west, width, _, north, _, height = self.placement
        rows, columns = self.green.shape
        edge = ring(west, north, width * columns, -height * rows, self.epsg)
        return {"type": "Feature", "id": f"item-{date}", "collection": "sentinel-2-l2a",
                "geometry": {"type": "Polygon", "coordinates": [edge]}, "assets": assets,
                "properties": {"datetime": f"{date}T16:09:01Z", **properties}}


def water_mask():
    """The small scene as OPERA DSWx would give it."""
    values = np.zeros((SIZE, SIZE), "uint8")
    values[LAKE] = 1
    return values


def read_passes(path):
    """The dates of a mask's passes, and their pixels."""
    image = gdal.Open(f"GTIFF_DIR:2:{path}")
    bands = [image.GetRasterBand(number + 1) for number in range(image.RasterCount)]
    return [band.GetDescription() for band in bands], np.stack([band.ReadAsArray() for band in bands])


class Mask:
    """A mask that the program wrote, and its record."""

    def __init__(self, path):
        dataset = gdal.Open(str(path))
        self.values = dataset.ReadAsArray()
        self.placement = dataset.GetGeoTransform()
        self.tags = dataset.GetMetadata()
        self.record = json.loads(self.tags["PCCTP_RECORD"])
        self.scenes = self.record["scenes"]
        self.skipped = [scene["skipped"] for scene in self.scenes if "skipped" in scene]

    def at(self, row, column):
        """The probability at a pixel of the small scenes."""
        west, _, _, north, _, _ = self.placement
        return self.values[row + round((north - NORTH) / 10), column + round((WEST - west) / 10)]

    def water_pixels(self):
        return int((self.values >= 0.5).sum())

    def inside(self, outline, epsg):
        rows, columns = self.values.shape
        burnt = gdal.GetDriverByName("MEM").Create("", columns, rows, 1)
        burnt.SetGeoTransform(self.placement)
        burnt.SetSpatialRef(crs(epsg))
        gdal.Rasterize(burnt, str(outline), burnValues=[1])
        return burnt.ReadAsArray() > 0


class MaskTest(CommandTest):
    """Adds the lake's outline, a folder for scenes, and a cache of the test's own."""

    def setUp(self):
        super().setUp()
        self.scenes, self.out = self.scratch / "scènes d'été", self.scratch / "mask.tif"
        self.scenes.mkdir()
        self.lake = self.write_outline(ring(WEST + 400, NORTH - 400, 400, 400))
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(self.scratch / "cache"),
                            "no_proxy": "127.0.0.1"}

    def write_outline(self, edge):
        path = self.scratch / "lake.geojson"
        path.write_text(json.dumps({"type": "Polygon", "coordinates": [edge]}))
        return path

    def write_sites(self, *pixels):
        """At rows and columns of the small scenes; the first is the start."""
        places = [ring(WEST + 10 * column + 5, NORTH - 10 * row - 5, 0, 0)[0] for row, column in pixels]
        path = self.scratch / "sites.csv"
        path.write_text("name,lon,lat\n" + "".join(
            f"site {number},{lon},{lat}\n" for number, (lon, lat) in enumerate(places)))
        return path

    def pcctp(self, *arguments, **options):
        return super().pcctp(*arguments, **{"env": self.environment, **options})

    def arguments(self, settings, scenes):
        assignments = [word for setting in settings for word in ("--set", setting)]
        return ("mask", "--lake", self.lake, "--scenes", scenes or self.scenes, "-o", self.out,
                *assignments)

    def mask(self, *settings, scenes=None):
        self.done = self.pcctp(*self.arguments(settings, scenes), "--force")
        return Mask(self.out)

    def no_mask(self, *settings, saying, scenes=None):
        self.out.unlink(missing_ok=True)
        self.refused(*self.arguments(settings, scenes), saying=saying)
        self.assertEqual(list(self.scratch.glob("mask*")), [])

    def assert_water_ndwi_is_half(self, *settings, scenes=None):
        """Cuts just below and just above 0.5, since the mixture would hide a wrong offset."""
        fixed = (*settings, "mask.threshold=fixed")
        self.no_mask(*fixed, "mask.fixed_ndwi=0.52", saying="no water", scenes=scenes)
        mask = self.mask(*fixed, "mask.fixed_ndwi=0.48", scenes=scenes)
        self.assertEqual(int((mask.values == 1).sum()), 1600)
        return mask
