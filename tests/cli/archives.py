"""A simulated archive in tiled files, over a square of invented lakes."""

import json

import numpy as np
from osgeo import gdal, gdal_array

from imagery import EPSG, LAND, NORTH, WATER, WEST, crs, ring

BANDS = {"green": "B03_10m", "nir": "B08_10m", "scl": "SCL_20m"}


class Archive:
    """`across` squared lakes, each `lake` pixels wide with an island, in a scene of `side` pixels."""

    def __init__(self, side, across, lake, west=WEST, epsg=EPSG):
        self.side, self.west, self.epsg = side, west, epsg
        random = np.random.default_rng(7)
        cell, wet = side // across, np.zeros((side, side), bool)
        self.outlines = []
        # In no order, as in a real layer.
        for number in random.permutation(across * across):
            row, column = np.array(divmod(number, across)) * cell + random.integers(25, cell - lake - 24, 2)
            wet[row:row + lake, column:column + lake] = True
            wet[row + lake // 3:row + lake // 2, column + lake // 3:column + lake // 2] = False
            self.outlines.append(ring(west + 10 * int(column), NORTH - 10 * int(row), 10 * lake, 10 * lake, epsg))
        self.pixels = {"scl": np.where(wet[::2, ::2], np.uint8(6), np.uint8(4))}
        for band, water, land, spread in zip(("green", "nir"), WATER, LAND, (128, 512)):
            noise = random.integers(0, spread, wet.shape, "uint16")
            self.pixels[band] = np.where(wet, water + noise // 16, land + noise)

    def write_lakes(self, path):
        features = [{"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [edge]}}
                    for edge in self.outlines]
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return path

    def write_bands(self, folder, kind, block):
        """Three files, of a `kind` that is cog, strips or jp2. Gives their paths by asset."""
        folder.mkdir(parents=True, exist_ok=True)
        paths = {}
        for band, name in BANDS.items():
            step = 2 if band == "scl" else 1
            size = block // step
            driver, options = {
                "cog": ("COG", [f"BLOCKSIZE={size}", "COMPRESS=DEFLATE", "PREDICTOR=2", "OVERVIEWS=NONE"]),
                "strips": ("GTiff", ["BLOCKYSIZE=1", "COMPRESS=DEFLATE"]),
                "jp2": ("JP2OpenJPEG", [f"BLOCKXSIZE={size}", f"BLOCKYSIZE={size}", "REVERSIBLE=YES", "QUALITY=100"]),
            }[kind]
            dataset = gdal_array.OpenArray(self.pixels[band])
            dataset.SetGeoTransform((self.west, 10 * step, 0, NORTH, 0, -10 * step))
            dataset.SetSpatialRef(crs(self.epsg))
            paths[band] = folder / f"T_{name}.{'jp2' if kind == 'jp2' else 'tif'}"
            gdal.GetDriverByName(driver).CreateCopy(str(paths[band]), dataset, options=options)
        return paths

    def publish(self, server, paths, dates):
        """Gives each date the same files under names of its own. Gives the bytes of them all."""
        edge = ring(self.west, NORTH, 10 * self.side, 10 * self.side, self.epsg)
        for date in dates:
            (server.folder / date).mkdir()
            for path in paths.values():
                (server.folder / date / path.name).hardlink_to(path)
            server.items.append({
                "type": "Feature", "id": f"item-{date}", "geometry": {"type": "Polygon", "coordinates": [edge]},
                "properties": {"datetime": f"{date}T16:09:01Z", "s2:processing_baseline": "03.00"},
                "assets": {band: {"href": f"{server.url}/{date}/{path.name}"} for band, path in paths.items()}})
        return len(dates) * sum(path.stat().st_size for path in paths.values())


def write_products(folder, paths, dates):
    """A SAFE product for each date, all of the same files."""
    for date in dates:
        product = folder / f"{date}.SAFE"
        (product / "IMG_DATA").mkdir(parents=True)
        for path in paths.values():
            (product / "IMG_DATA" / path.name).hardlink_to(path)
        (product / "MTD_MSIL2A.xml").write_text(
            f"<Product><PRODUCT_START_TIME>{date}T16:09:01Z</PRODUCT_START_TIME>"
            "<PROCESSING_BASELINE>03.00</PROCESSING_BASELINE></Product>")
