"""`pcctp mask` on STAC items: saved, and from a search of a server on loopback."""

import json
from email.utils import formatdate

import numpy as np

from harness import main
from imagery import NORTH, WEST, MaskTest, Scene
from stac_server import HANG, TRICKLE, StacServer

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


class SavedPages(MaskTest):
    NEXT = {"links": [{"rel": "next", "href": "elsewhere.json"}]}

    def save(self, name, days, **fields):
        items = [Scene().write_item(self.scenes, f"2021-06-{day:02}") for day in days]
        (self.scenes / name).write_text(json.dumps({"features": items, **fields}))

    def test_a_first_page_says_how_much_it_lacks(self):
        for total in {"numberMatched": 40}, {"context": {"matched": 40}}:
            self.save("1.json", [1], **total, **self.NEXT)
            for _ in "made", "recalled":
                mask = self.mask(f"imagery.cache={self.scratch / 'kept'}")
                self.assertIn("1.json holds 1 of 40 items", self.done.stderr)
                self.assertIn("1 of 40 items", mask.record["warning"])
        self.assertIn("1 of 40", self.pcctp("mask", "--list", "--scenes", self.scenes).stderr)

    def test_pages_add_up_and_copies_do_not(self):
        self.save("1.json", [1, 2], numberMatched=3, **self.NEXT)
        self.save("1 again.json", [1, 2], numberMatched=3, **self.NEXT)
        self.assertIn("2 of 3 items", self.mask().record["warning"])
        self.save("2.json", [3], numberMatched=3, **self.NEXT)
        self.assertNotIn("warning", self.mask().record)

    def test_without_a_total_a_last_page_is_needed(self):
        (self.scenes / "lakes.json").write_text('{"features": [{"properties": {}}]}')
        (self.scenes / "other.json").write_text("{}")
        self.save("1.json", [1, 2], **self.NEXT)
        self.assertIn("2 items and links to more", self.mask().record["warning"])
        self.save("2.json", [3])
        self.assertNotIn("warning", self.mask().record)


class UnofficialBaseline(MaskTest):
    def save(self, name, scene, baseline):
        item = scene.write_item(self.scenes / name, "2021-06-01", keys=("B03", "B08", "SCL"),
                                **{"s2:processing_baseline": baseline})
        (self.scenes / name / "item.json").write_text(json.dumps({**item, "id": name}))

    def test_the_pixels_tell_the_offset(self):
        for add, verdict in (0, "absent"), (1000, "removed"):
            self.save("own", Scene(add=add), "99.99")
            self.assertIn(verdict, self.assert_water_ndwi_is_half().scenes[0]["offset"])

    def test_esa_s_copy_outranks_it(self):
        self.save("a-own", Scene(water=(300, 250)), "99.99")
        self.save("b-esa", Scene(), "02.14")
        scenes = self.assert_water_ndwi_is_half().scenes
        self.assertEqual([scene["name"] for scene in scenes if "skipped" not in scene], ["b-esa"])


class ServerTest(MaskTest):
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


class Live(ServerTest):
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
        self.no_mask(JUNE, *QUICK, saying="403")
        self.assertEqual(self.used(JUNE, "imagery.signing=planetary_computer"), 5)

    def test_a_saved_document_by_url_is_cached_too(self):
        (self.server.folder / "items.json").write_text(json.dumps(self.server.items))
        url = f"{self.server.url}/items.json"
        self.assertEqual(self.mask(scenes=url).record["scenes_used"], 6)
        self.assertEqual(self.mask("imagery.offline=true", scenes=url).record["scenes_used"], 6)

    def test_a_search_needs_dates(self):
        self.no_mask(saying="imagery.dates")

    def test_a_server_with_only_get(self):
        self.server.only_get, self.server.paging, self.server.largest_limit = True, "get", 30
        self.assertEqual(self.used(JUNE + ", 2022-06-01"), 6)
        self.assertEqual(self.server.requests.count("/search"), 1)
        search = self.server.searches[1]
        box = [float(side) for side in search.pop("bbox").split(",")]
        np.testing.assert_allclose(box, [-80.087, 45.447, -80.077, 45.454], atol=0.001)
        self.assertEqual(search, {"collections": "sentinel-2-l2a", "limit": "25",
                                  "datetime": "2021-06-01T00:00:00Z/2021-06-30T23:59:59Z"})

    def test_a_period_without_a_scene_is_named(self):
        for _ in "made", "recalled":
            self.assertEqual(self.used(JUNE + ", 2019-06-01/2019-06-30, 2022-06-01"), 6)
            self.assertEqual(self.done.stderr,
                             "pcctp: warning: no scene covers the lake in 2019-06-01/2019-06-30\n")

    def test_a_search_that_ends_short_of_its_total_says_so(self):
        self.server.page_fields = {"numberMatched": 9}
        self.assertIn("after 5 of 9 items", self.mask(JUNE).record["warning"])

    def test_refresh_finds_new_scenes_and_refetches_no_unchanged_mask(self):
        self.assertEqual(self.used(JUNE), 5)
        self.server.forget()
        self.assertEqual(self.used(JUNE, "imagery.refresh=true"), 5)
        self.assertEqual(set(self.server.requests), {"/search"})
        self.add(Scene(), "2021-06-25")
        self.assertEqual(self.used(JUNE), 5)
        self.assertEqual(self.used(JUNE, "imagery.refresh=true"), 6)
        self.assertEqual(self.used(JUNE, "imagery.offline=true"), 6)
        self.no_mask(JUNE, "imagery.offline=true", "imagery.refresh=true", saying="both set")

    def test_a_mask_without_a_dead_asset_is_cached(self):
        skip = "imagery.skip_unreadable=true"
        (self.server.folder / "2021-06-11/scl.tif").write_bytes(b"corrupt" * 9)
        (self.server.folder / "2021-06-21/scl.tif").unlink()
        first = self.mask(JUNE, skip)
        self.assertEqual(first.record["scenes_used"], 3)
        self.server.forget()
        for settings in (), ("imagery.offline=true",):
            self.assertEqual(self.mask(JUNE, skip, *settings).record, first.record)
            self.assertIn("(cached)", self.done.stdout)
            self.assertIn("incomplete: 2 of the scenes", self.done.stderr)
        self.assertEqual(set(self.server.requests), {"/2021-06-11/scl.tif", "/2021-06-21/scl.tif"})
        self.no_mask(JUNE, "imagery.offline=true", saying=["incomplete", "skip_unreadable"])
        self.no_mask(JUNE, saying=["2021-06-11/scl.tif", "damaged"])

    def test_a_server_without_ranges_and_one_that_needs_a_header(self):
        self.server.has_ranges, self.server.needed_headers = False, {"X-Key": "a b", "X-Id": "7"}
        self.environment["GDAL_HTTP_HEADERS"] = "X-Key: a b,X-Id: 7"
        self.assertEqual(self.mask(JUNE).water_pixels(), 1600)


class Refusals(ServerTest):
    FILE = "2021-06-11/nir.tif"

    def test_retry_after_is_obeyed_in_seconds_or_as_a_date(self):
        self.server.faults = {
            1: [(503, b"", [("Date", formatdate(1e9, usegmt=True)),
                            ("Retry-After", formatdate(1e9 + 2, usegmt=True))])],
            self.FILE: [(429, b"", [("retry-after", 1)])]}
        self.assertEqual(self.used(JUNE), 5)
        for ending, wait_s in ("/search", 2), (self.FILE, 1):
            first, second, *_ = self.server.times_of(ending)
            self.assertGreaterEqual(second - first, wait_s)

    def test_a_wait_of_hours_is_not_sat_out(self):
        self.server.faults = {1: [(429, b"", [("Retry-After", 7200)])]}
        self.no_mask(JUNE, saying=["HTTP 429", "7200 s"])

    def test_a_busy_server_gets_twice_the_retries(self):
        self.server.faults = {self.FILE: [429, 502, 503, 504]}
        self.assertEqual(self.used(JUNE, "imagery.cache=none"), 5)
        self.server.faults = {self.FILE: [503] * 5}
        self.no_mask(JUNE, *QUICK, saying=["HTTP 503", "5 tries"])

    def test_refused_credentials_are_tried_once(self):
        for code in 401, 403:
            self.server.forget()
            self.server.faults = {self.FILE: [(code, b"<Error><Message>No entry</Message></Error>")]}
            self.no_mask(JUNE, saying=f"HTTP {code}: No entry;")
            self.assertEqual(len(self.server.times_of(self.FILE)), 1)

    def test_s3_is_read_and_its_refusal_of_a_key_is_final(self):
        self.environment.update(AWS_S3_ENDPOINT=self.server.url.removeprefix("http://"), AWS_HTTPS="NO",
                                AWS_VIRTUAL_HOSTING="FALSE", AWS_ACCESS_KEY_ID="id", AWS_REGION="here",
                                AWS_SECRET_ACCESS_KEY="secret")
        for asset in (asset for item in self.server.items for asset in item["assets"].values()):
            asset["href"] = asset["href"].replace(self.server.url, "s3:/")
        for code, words in (("InvalidAccessKeyId", "<Message>The Access Key Id is unknown</Message>"),
                            ("InvalidAccessKeyId", ""),
                            ("SignatureDoesNotMatch", "<Message>Check your key</Message>")):
            self.server.forget()
            body = f'<?xml version="1.0"?><Error><Code>{code}</Code>{words}</Error>'.encode()
            self.server.faults = {self.FILE: [(403, body)] * 9}
            self.no_mask(JUNE, *QUICK, saying=[self.FILE, "ey"])
            self.assertEqual(len(self.server.times_of(self.FILE)), 1)
        self.server.faults = {self.FILE: [503]}
        self.assertEqual(self.mask(JUNE, *QUICK).water_pixels(), 1600)
        self.assertEqual([path for path in self.server.requests if not path.endswith(".tif")], [])

    def test_the_server_s_explanation_is_passed_on(self):
        for body in (b'{"code": "Bad", "description": "limit is over 200"}', b"limit is\nover 200",
                     b'{"detail": [{"msg": "limit is over 200"}]}', b"<p>limit is <b>over</b> 200"):
            self.server.faults = {1: [(400, body)]}
            self.no_mask(JUNE, saying=["HTTP 400: ", "limit is over 200"])

    def test_a_file_that_hangs_or_trickles_is_timed_out(self):
        for fault in HANG, TRICKLE:
            self.server.faults = {self.FILE: [fault]}
            self.no_mask(JUNE, "imagery.retries=0", "imagery.timeout_s=2",
                         saying=[self.FILE, "timed out"])


class Tokens(ServerTest):
    SIGN = "imagery.signing=planetary_computer"

    def setUp(self):
        super().setUp()
        self.server.token = "se=2099-01-01&sig=new"
        self.environment["VSICURL_PC_SAS_TOKEN_URL"] = f"{self.server.url}/token/"

    def save_with(self, token):
        for asset in (asset for item in self.server.items for asset in item["assets"].values()):
            asset["href"] += f"?{token}"

    def test_a_live_token_is_used_as_it_is(self):
        self.save_with(self.server.token)
        self.assertEqual(self.used(JUNE, self.SIGN), 5)
        self.assertEqual(self.server.times_of("/token/sentinel-2-l2a"), [])

    def test_an_expired_token_is_replaced_untried(self):
        self.save_with("se=2024-05-01T10%3A00%3A00Z&sig=old")
        self.server.faults = {"token": [(429, b"", [("Retry-After", 1)])]}
        self.assertEqual(self.used(JUNE, self.SIGN), 5)
        first, second = self.server.times_of("/token/sentinel-2-l2a")
        self.assertGreaterEqual(second - first, 1)
        self.assertEqual(self.server.times_of("sig=old"), [])

    def test_a_refused_token_is_replaced_whoever_gave_it(self):
        self.save_with("se=2099-01-01&sig=revoked")
        self.server.faults = {"token": [b'{"token": "sig=stale"}']}
        self.assertEqual(self.used(JUNE, self.SIGN), 5)
        self.assertEqual(len(self.server.times_of("/token/sentinel-2-l2a")), 2)

    def test_no_token_is_printed(self):
        self.save_with("sig=private")
        self.no_mask(JUNE, saying="scl.tif answered HTTP 403")


if __name__ == "__main__":
    main()
