"""Runs over an archive: what the ranks fetch and read between them, and what a fault costs."""

import ctypes
import json
import os
import re
import shutil
import struct

import h5py
import numpy as np

from archives import Archive, write_products
from harness import main
from imagery import MaskTest, Scene
from runs import mpirun, run_arguments
from stac_server import HANG, StacServer

DATES = [f"2021-06-{day:02}" for day in (1, 11, 21)]
JUNE = "2021-06-01/2021-06-30"


class Opens:
    """Counts how often files in a folder are opened, by any process."""

    def __init__(self, folder):
        libc = ctypes.CDLL(None)
        self.queue = libc.inotify_init1(os.O_NONBLOCK)
        # Closings too, since the kernel joins like events that follow each other.
        libc.inotify_add_watch(self.queue, os.fsencode(folder), 0x20 | 0x10)

    def take(self):
        events, count = os.read(self.queue, 1 << 20), 0
        while events:
            _, kind, _, length = struct.unpack_from("iIII", events)
            events, count = events[16 + length:], count + bool(kind & 0x20)
        return count


class ArchiveTest(MaskTest):
    def setUp(self):
        super().setUp()
        self.folder = self.scratch / "run"
        self.use(Archive(side=1024, across=4, lake=60))

    def use(self, archive):
        self.archive, self.lakes = archive, archive.write_lakes(self.scratch / "lakes.geojson")

    def run_on(self, source, *flags, ranks=1, **changes):
        small = {"lakes__min_side_m": 100, "run__targets": 2, "run__least_stochastic": 0,
                 "imagery__source": "auto", "imagery__cache": "none",
                 "imagery__dates": JUNE, "imagery__retries": 0}
        arguments = run_arguments(self.folder, lakes__path=self.lakes, imagery__path=source, **{**small, **changes})
        return self.pcctp(*arguments, *flags, launcher=mpirun(ranks) if ranks > 1 else ())

    def lake_rows(self, field):
        with h5py.File(self.folder / "results.h5") as file:
            return [text.decode() for text in file["lakes"][field]]

    def take_results(self):
        """Every lake's mask, and regret.csv; the folder is then free for another run."""
        self.assertEqual(set(self.lake_rows("status")), {"kept"})
        with h5py.File(self.folder / "results.h5") as file:
            masks = [np.array(lake["mask"]).tobytes() for lake in file["details"].values()]
        regret = (self.folder / "regret.csv").read_text()
        self.assertFalse((self.folder / "work").exists())
        shutil.rmtree(self.folder)
        return masks, regret


class Remote(ArchiveTest):
    def serve(self, kind="cog"):
        (self.scratch / f"served-{kind}").mkdir()
        self.server = StacServer(self.scratch / f"served-{kind}")
        self.addCleanup(self.server.close)
        self.server.page_size = 50
        self.paths = self.archive.write_bands(self.scratch / kind, kind, block=512)
        self.archive_bytes = self.archive.publish(self.server, self.paths, DATES)
        return self.server.url

    def plain_results(self):
        """From GeoTIFFs on disk, which GDAL reads directly."""
        write_products(self.scenes, self.archive.write_bands(self.scratch / "plain", "cog", 512), DATES)
        self.run_on(self.scenes)
        return self.take_results()

    def test_three_ranks_fetch_each_block_and_search_once(self):
        expected = self.plain_results()
        for kind, most_share in ("cog", 1), ("strips", 1.1), ("jp2", 1.1):
            with self.subTest(kind):
                done = self.run_on(self.serve(kind), ranks=3)
                self.assertEqual(self.take_results(), expected)
                self.assertLessEqual(self.server.bytes_sent, most_share * self.archive_bytes + 9 * 16384)
                shown = float(re.findall(r"([\d.]+) MB fetched", done.stderr)[-1])
                self.assertAlmostEqual(shown, self.server.bytes_sent / 1e6, delta=0.06)
                # The lakes lie on both sides of 80 degrees west.
                self.assertEqual(sorted(search["bbox"] for search in self.server.searches),
                                 [[-81, 45, -80, 46], [-80, 45, -79, 46]])
                if kind == "cog":  # for each date, three headers and twice four blocks
                    self.assertEqual(len(self.server.requests), 2 + len(DATES) * 11)

    def test_lakes_in_another_zone_than_their_scenes(self):
        self.use(Archive(side=1024, across=4, lake=60, west=760000))
        expected = self.plain_results()
        self.run_on(self.serve(), ranks=2)
        self.assertEqual(self.take_results(), expected)
        self.assertLess(self.server.bytes_sent, 1.1 * self.archive_bytes)

    def test_no_room_for_blocks_costs_only_bytes(self):
        expected = self.plain_results()
        self.run_on(self.serve(), imagery__shared_mib=0)
        self.assertEqual(self.take_results(), expected)
        self.assertGreater(self.server.bytes_sent, 3 * self.archive_bytes)

    def test_connections_hold_over_all_ranks(self):
        url = self.serve()
        self.server.delay_s = 0.2
        for ranks, connections in (1, 3), (3, 2):
            self.server.forget()
            self.run_on(url, ranks=ranks, imagery__connections=connections)
            self.take_results()
            self.assertEqual(self.server.most_at_once, connections)

    def test_all_ranks_wait_when_one_is_told_to(self):
        url, name = self.serve(), f"{DATES[0]}/T_B03_10m.tif"
        self.server.faults = {name: [(429, b"", [("Retry-After", 2)])]}
        self.run_on(url, ranks=3, imagery__connections=1, imagery__retries=1)
        self.take_results()
        told = self.server.times_of(name)[0]
        self.assertGreaterEqual(min(at for at in self.server.arrivals if at > told), told + 2)

    def test_the_parts_of_an_array_take_neighbours(self):
        url = self.serve()
        for part in "1/2", "2/2":
            self.run_on(url, "--part", part)
        self.assertEqual(os.listdir(self.folder / "work/shared"), ["pcctp.locks"])
        self.pcctp("reduce", self.folder)
        self.take_results()
        self.assertLess(self.server.bytes_sent, 1.7 * self.archive_bytes)

    def test_a_hanging_read_fails_one_lake(self):
        url = self.serve()
        self.server.faults = {f"{DATES[1]}/T_B08_10m.tif": [HANG]}
        self.run_on(url, ranks=2, imagery__timeout_s=3)
        self.assertEqual(sorted(self.lake_rows("status")), ["failed"] + ["kept"] * 15)
        self.assertIn("timed out", "".join(self.lake_rows("message")))

    def test_masks_without_a_dead_asset_serve_an_offline_run(self):
        url = self.serve()
        (self.server.folder / DATES[1] / "T_B08_10m.tif").unlink()
        settings = {"imagery__cache": self.scratch / "kept", "imagery__skip_unreadable": "true",
                    "imagery__dates": f"{JUNE}, 2019-06-01/2019-06-30"}
        done = self.run_on(url, "--masks-only", **settings)
        self.assertIn("16 done, 0 left out, 0 failed", done.stdout)
        warning = "no scene covers the lake in 2019-06-01/2019-06-30; the mask is incomplete: 1 of"
        self.assertEqual(done.stderr.count(warning), 1)
        self.assertIn("lakes with a warning: 16", done.stderr)
        self.server.forget()
        self.run_on(url, imagery__offline="true", **settings)
        self.assertEqual(self.server.requests, [])
        self.assertTrue(all(message.startswith(warning) for message in self.lake_rows("message")))
        self.take_results()


class Local(ArchiveTest):
    def count_opens(self, source, **changes):
        """By a run on three ranks, and by one with nothing left to do, which only looks them over."""
        opens = Opens(self.scenes / "far")
        self.addCleanup(os.close, opens.queue)
        self.run_on(source, ranks=3, **changes)
        in_run = opens.take()
        self.run_on(source, **changes)
        return in_run, opens.take()

    def test_only_rank_0_reads_the_headers(self):
        write_products(self.scenes, self.archive.write_bands(self.scratch / "jp2", "jp2", 512), DATES)
        far = Scene()
        far.placement = (300000, 10, 0, 5000000, 0, -10)
        far.write(self.scenes / "far/2021-06-05.tif")
        self.assertEqual(*self.count_opens(self.scenes))
        self.take_results()

    def test_only_rank_0_reads_the_headers_of_probabilities(self):
        scene = Scene()
        scene.write(self.scenes / "near.tif", [np.ones((1024, 1024), "float32")])
        scene.placement = (300000, 10, 0, 5000000, 0, -10)
        scene.write(self.scenes / "far/away.tif", [np.ones((9, 9), "float32")])
        self.assertEqual(*self.count_opens(self.scenes, imagery__source="probability"))
        self.take_results()

    def test_a_disk_that_hangs_fails_one_lake(self):
        self.use(Archive(side=240, across=2, lake=40))
        whole = self.archive.write_bands(self.scratch / "cog", "cog", 256)
        write_products(self.scenes, whole, DATES[:1])
        corner = Scene()
        corner.bands = [band[:90, :90] for band in corner.bands]
        corner.green = corner.bands[0]
        item = corner.write_item(self.scratch, DATES[1], str(self.scratch))
        (self.scenes / "item.json").write_text(json.dumps(item))
        cache = self.scratch / "kept"
        self.pcctp("mask", "--list", "--scenes", self.scenes, "--dates", JUNE, "--set", f"imagery.cache={cache}")
        (self.scratch / DATES[1] / "scl.tif").unlink()
        os.mkfifo(self.scratch / DATES[1] / "scl.tif")
        self.run_on(self.scenes, imagery__cache=cache, imagery__timeout_s=1)
        self.assertEqual(sorted(self.lake_rows("status")), ["failed", "kept", "kept", "kept"])
        self.assertIn("imagery.timeout_s", "".join(self.lake_rows("message")))


if __name__ == "__main__":
    main()
