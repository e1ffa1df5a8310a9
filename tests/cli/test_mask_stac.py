"""`pcctp mask` on STAC items: saved, and from a search of a server on loopback."""

import json

import numpy as np

from harness import main
from imagery import NORTH, WEST, MaskTest, Scene
from stac_server import HANG, StacServer

JUNE = "imagery.dates=2021-06-01/2021-06-30"
QUICK = ("imagery.retries=2", "imagery.retry_wait_s=0")


def earth_search(applied):
    return {"s2:processing_baseline": "05.00", "earthsearch:boa_offset_applied": applied}


class Saved(MaskTest):
    def test_each_provider_s_pixels_come_out_the_same(self):
        raw, shifted = Scene(), Scene(add=1000)
        items = [
            raw.write_item(self.scenes, "2021-06-01", **earth_search(True)),
            raw.write_item(self.scenes, "2021-06-02", **earth_search(False)),  # wrongly
            shifted.write_item(self.scenes, "2021-06-03", **earth_search(False)),
            shifted.write_item(self.scenes, "2021-06-04", keys=("B03", "B08", "SCL"),
                               **{"s2:processing_baseline": "04.00"}),
            shifted.write_item(self.scenes, "2021-06-05", keys=("B03_10m", "B08_10m", "SCL_20m"),
                               **{"processing:version": "05.00"})]
        (self.scenes / "item.json").write_text(json.dumps(items[0]), encoding="utf-16")
        (self.scenes / "array.json").write_text(json.dumps(items[1:3]))
        (self.scenes / "search.geojson").write_text(json.dumps({"features": items[3:]}))
        (self.scenes / "lake.geojson").write_text(self.lake.read_text())
        mask = self.assert_water_ndwi_is_half()
        self.assertEqual([scene["offset"].split(":")[0] for scene in mask.scenes],
                         ["absent", "absent", "removed", "removed", "removed"])
        (self.scenes / "array.json").write_text(json.dumps(items[1:3])[:-9])
        self.no_mask(saying=["array.json", "not whole JSON"])


class Live(MaskTest):
    def setUp(self):
        super().setUp()
        self.server = StacServer(self.scenes)
        self.addCleanup(self.server.close)
        for day in 1, 11, 21, 30, 15:
            self.add(Scene(), f"2021-06-{day:02}")
        self.add(Scene(), "2022-06-01")
        self.scenes = self.server.url

    def add(self, scene, date):
        item = scene.write_item(self.server.folder, date, self.server.url, **earth_search(True))
        self.server.items.append(item)

    def used(self, *settings):
        return self.mask(*QUICK, *settings).record["scenes_used"]

    def test_every_kind_of_paging_reaches_the_end(self):
        for self.server.paging in "merge", "replace", "get":
            self.assertEqual(self.used(JUNE + ", 2022-06-01", "imagery.cache=none"), 6)
        search = self.server.searches[0]
        self.assertEqual(search["collections"], ["sentinel-2-l2a"])
        self.assertEqual(search["datetime"], "2021-06-01T00:00:00Z/2021-06-30T23:59:59Z")
        np.testing.assert_allclose(search["bbox"], [-80.087, 45.447, -80.077, 45.454], atol=0.001)
        self.assertEqual(self.server.searches[1], {**search, "page": 2})
        self.assertNotIn("bbox", self.server.searches[5])
        self.server.paging = "circle"
        self.no_mask(JUNE, saying="circle")

    def test_a_second_run_fetches_nothing(self):
        first = self.mask(JUNE)
        self.server.requests.clear()
        for settings in (), ("imagery.offline=true", "imagery.retries=0"):
            again = self.mask(JUNE, *settings)
            np.testing.assert_array_equal(again.values, first.values)
            self.assertEqual(again.record, first.record)
        self.no_mask(JUNE, "imagery.offline=true", "mask.max_cloud=0.5", saying="imagery.offline")
        self.assertEqual(self.server.requests, [])

        self.server.searches.clear()
        next((self.scratch / "cache").rglob("*.tif")).write_bytes(b"damaged")
        self.assertEqual(self.used(JUNE), 5)
        self.assertEqual(self.server.searches, [])

    def test_passing_faults_are_outlasted(self):
        self.server.largest_limit = 30
        self.server.faults = {2: [500, 429], 3: [b'{"features": [{"ty'],
                              "2021-06-11/nir.tif": [503]}
        self.assertEqual(self.used(JUNE), 5)
        self.assertEqual(self.server.searches[-1]["limit"], 25)
        self.assertFalse(any(self.server.faults.values()))

    def test_a_failed_page_fails_the_mask_and_is_not_cached(self):
        self.server.faults = {2: [500] * 3}
        self.no_mask(JUNE, *QUICK, "imagery.skip_unreadable=true",
                     saying=["page 2", "HTTP 500", "3 tries"])
        self.server.faults = {1: [400, 400]}
        self.no_mask(JUNE, *QUICK, saying="HTTP 400")
        self.assertEqual(self.server.faults[1], [400])
        self.server.faults = {1: [HANG]}
        self.no_mask(JUNE, "imagery.retries=0", "imagery.timeout_s=1", saying="timed out")
        self.assertEqual(self.used(JUNE), 5)

    def test_a_missing_or_cut_file_fails_the_mask_and_can_be_retried(self):
        path = self.server.folder / "2021-06-11/nir.tif"
        whole = path.read_bytes()
        path.write_bytes(whole[:len(whole) // 2])
        self.no_mask(JUNE, *QUICK, saying=["2021-06-11/nir.tif", "cut short"])
        path.unlink()
        self.no_mask(JUNE, *QUICK, saying=["2021-06-11/nir.tif", "404"])
        self.assertEqual(self.used(JUNE, "imagery.skip_unreadable=true"), 4)
        path.write_bytes(whole)
        self.assertEqual(self.used(JUNE, "imagery.skip_unreadable=true"), 5)

    def test_only_what_the_lake_needs_is_fetched(self):
        tile, cloudy, far = Scene(), Scene(), Scene()
        tile.bands = [np.pad(band, ((0, 1900), (0, 1900)), "edge") for band in tile.bands]
        cloudy.scl[:] = 9
        far.placement = (WEST, 10, 0, NORTH + 9000, 0, -10)
        for day, scene in enumerate((tile, cloudy, far), 1):
            self.add(scene, f"2020-06-0{day}")
        self.assertEqual(self.used("imagery.dates=2020-06-01/2020-06-30"), 1)
        self.assertLess(self.server.bytes_sent, 0.02 * 3 * tile.bands[0].nbytes)
        self.assertEqual({path for path in self.server.requests if "06-01" not in path},
                         {"/search", "/2020-06-02/scl.tif"})

    def test_links_are_signed(self):
        self.server.token = "sig=letmein"
        self.environment["VSICURL_PC_SAS_TOKEN_URL"] = f"{self.server.url}/token/"
        self.environment["VSICURL_PC_SAS_SIGN_HREF_URL"] = f"{self.server.url}/unused?href="
        self.no_mask(JUNE, *QUICK, saying="403")
        self.assertEqual(self.used(JUNE, "imagery.signing=planetary_computer"), 5)

    def test_a_saved_document_by_url_is_cached_too(self):
        (self.server.folder / "items.json").write_text(json.dumps(self.server.items))
        url = f"{self.server.url}/items.json"
        self.assertEqual(self.mask(scenes=url).record["scenes_used"], 6)
        self.assertEqual(self.mask("imagery.offline=true", scenes=url).record["scenes_used"], 6)

    def test_a_search_needs_dates(self):
        self.no_mask(saying="imagery.dates")


if __name__ == "__main__":
    main()
