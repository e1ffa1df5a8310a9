"""What 0.1.0 left in the cache serves offline, and in the runs that it began."""

import json
import shutil
import struct

import h5py
import numpy as np

from harness import ROOT, main
from imagery import EPSG, NORTH, WEST, Mask, MaskTest, Scene
from runs import run_arguments
from stac_server import StacServer

STORED = ROOT / "tests/releases/0.1.0/mask.tif"
JUNE = "2021-06-01/2021-06-30"
CORNERS = [(WEST + x, NORTH - y) for x, y in [(400, 400), (400, 800), (800, 800), (800, 400), (400, 400)]]
MASK_SETTINGS = ("pixel_m=10;margin_m=200;band_m=180;unseen_classes=0, 1, 3, 8, 9, 10, 11;"
                 "white_reflectance=0.3;max_cloud=0.2;threshold=mixture;fixed_ndwi=0;scale=auto")


def mix(value):
    value %= 1 << 64
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
        value = (value ^ value >> shift) * factor % (1 << 64)
    return value ^ value >> 31


def hashed(key, *pieces):
    """As 0.1.0 made its keys. They hold the server's port, so no stored sample would do."""
    for piece in pieces:
        for start in range(0, len(piece), 8):
            key = mix(key + int.from_bytes(piece[start:start + 8], "little") + 1)
        key = mix(key + len(piece) + 1)
    return key


def mask_key(scenes_key, url):
    imagery = (f"source=auto;path={url};dates={JUNE};green_band=;nir_band=;scl_band=;offset=auto;"
               "collection=sentinel-2-l2a")
    return hashed(scenes_key + EPSG, *(struct.pack("2q", 100 * x, 100 * y) for x, y in CORNERS),
                  *(f";{text}".replace(";", "\n").encode() for text in (imagery, MASK_SETTINGS)))


class FirstCache(MaskTest):
    def setUp(self):
        super().setUp()
        self.server = StacServer(self.scenes)
        self.addCleanup(self.server.close)
        self.server.items.append(Scene().write_item(self.scenes, "2021-06-01", self.server.url))
        self.folder = self.scratch / "run"

    def cache_file(self, kind, key, extension):
        path = self.scratch / f"cache/pcctp/{kind}/{key:016x}.{extension}"
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def store_mask(self, scenes_key, url):
        shutil.copy(STORED, self.cache_file("masks-1", mask_key(scenes_key, url), "tif"))

    def run_on(self, url, *flags, **changes):
        self.pcctp(*run_arguments(self.folder, lakes__path=self.lake, lakes__min_side_m=100,
                                  imagery__source="auto", imagery__path=url, imagery__dates=JUNE,
                                  imagery__retries=0, run__targets=2, **changes), *flags)

    def outcome(self):
        with h5py.File(self.folder / "results.h5") as file:
            if not file["lakes"][0]["has_mask"]:
                return "none"
            same = np.array_equal(file["details/0/mask"], Mask(STORED).values, equal_nan=True)
        return "stored" if same else "new"

    def fresh_outcome(self, url, **changes):
        shutil.rmtree(self.folder, ignore_errors=True)
        self.run_on(url, **changes)
        return self.outcome()

    def test_offline_until_there_is_a_newer_mask(self):
        url, offline = self.server.url, {"imagery__offline": "true"}
        self.store_mask(0, url)
        self.assertEqual(self.fresh_outcome(url, **offline), "stored")
        self.assertEqual(self.fresh_outcome(url, imagery__scale=65535, **offline), "none")
        self.assertEqual(self.server.requests, [])
        self.assertEqual(self.fresh_outcome(url), "new")
        self.assertEqual(self.fresh_outcome(url, **offline), "new")

    def test_offline_with_saved_items_at_a_url(self):
        url = f"{self.server.url}/items.json"
        revision = hashed(0, url.encode(), bytes(16))
        scene = {"name": "a", "state": 0, "problem": "", "moment": [18779, 0], "satellite": 0,
                 "baseline": 0, "bands": [[f"{self.server.url}/a.tif", band] for band in (1, 2, 3)],
                 "offset": [0, "", 0, 0], "zero_is_no_data": True, "stamp": 7, "footprint": []}
        index = self.cache_file("scenes-1", hashed(revision, b"", b"", b""), "json")
        index.write_text(json.dumps([scene]))
        self.store_mask(revision + hashed(0, struct.pack("6q", 7, 18779, 0, 0, 0, 0)), url)
        self.assertEqual(self.fresh_outcome(url, imagery__offline="true"), "stored")
        self.assertEqual(self.server.requests, [])

    def test_online_only_in_a_run_that_it_began(self):
        url = self.server.url
        for began_it in True, False:
            shutil.rmtree(self.scratch / "cache", ignore_errors=True)
            self.assertEqual(self.fresh_outcome(url, imagery__offline="true"), "none")
            self.store_mask(0, url)
            with h5py.File(self.folder / "results.h5", "r+") as file:
                rows = file["provenance"][:]
                rows["name"][began_it & (rows["name"] == b"mask method")] = b"other"
                file["provenance"][:] = rows
            self.run_on(url, "--retry")
            self.assertEqual(self.outcome(), "stored" if began_it else "new")


if __name__ == "__main__":
    main()
