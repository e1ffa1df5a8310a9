"""Lakes whose imagery failed can be retried, and masks can be made ahead of the run."""

import shutil

import h5py

import harness
from imagery import MaskTest, Scene
from runs import plain_run, run_arguments
from stac_server import StacServer


class RetryTest(MaskTest):
    def run_on(self, source, *flags, **changes):
        self.folder = self.scratch / "run"
        inputs = {"lakes__path": self.lake, "imagery__source": "auto", "imagery__path": source}
        small = {"lakes__min_side_m": 100, "run__targets": 2, "run__least_stochastic": 0}
        return [*run_arguments(self.folder, **inputs, **small, **changes), *flags]

    def lake_row(self):
        with h5py.File(self.folder / "results.h5") as file:
            return file["lakes"][0]

    def assert_failed(self, phrase):
        row = self.lake_row()
        self.assertEqual((row["status"], row["reason"]), (b"failed", b"unreadable imagery"))
        self.assertIn(phrase, row["message"].decode())
        self.assertTrue(row["retryable"] and not row["has_mask"])

    def assert_kept(self, scenes_used):
        row = self.lake_row()
        self.assertEqual((row["status"], row["scenes_used"]), (b"kept", scenes_used))
        self.assertEqual(len((self.folder / "regret.csv").read_text().splitlines()), 5)


class Files(RetryTest):
    def setUp(self):
        super().setUp()
        Scene().write(self.scenes / "2021-06-01.tif")
        self.cut = Scene().write(self.scenes / "2021-06-02.tif")
        self.whole = self.cut.read_bytes()
        self.cut.write_bytes(self.whole[: len(self.whole) // 2])
        self.assertIn("--retry", self.pcctp(*self.run_on(self.scenes)).stderr)
        self.assert_failed(self.cut.name)

    def test_a_mended_file(self):
        self.cut.write_bytes(self.whole)
        self.pcctp(*self.run_on(self.scenes, "--retry"))
        self.assert_kept(scenes_used=2)
        self.assertNotIn("--retry", self.pcctp(*self.run_on(self.scenes)).stderr)

    def test_a_file_past_mending(self):
        self.pcctp(*self.run_on(self.scenes, "--retry", imagery__skip_unreadable="true"))
        self.assert_kept(scenes_used=1)
        with h5py.File(self.folder / "results.h5") as file:
            self.assertEqual(
                [bool(why) for why in file["details/0/scenes"]["skipped"]], [False, True]
            )

    def test_other_imagery_is_refused(self):
        Scene().write(self.scenes / "2021-06-03.tif")
        self.refused(*self.run_on(self.scenes), saying="'imagery' has changed")

    def test_other_pixels_under_the_same_name_are_refused(self):
        Scene(water=(310, 100)).write(self.scenes / "2021-06-01.tif")
        self.refused(*self.run_on(self.scenes), saying="'imagery' has changed")


class Server(RetryTest):
    def setUp(self):
        super().setUp()
        self.server = StacServer(self.scenes)
        self.addCleanup(self.server.close)
        offset = {"s2:processing_baseline": "05.00", "earthsearch:boa_offset_applied": True}
        for date in ["2021-06-01", "2021-06-11"]:
            self.server.items.append(
                Scene().write_item(self.scenes, date, self.server.url, **offset)
            )

    def fetch(self, *flags, **changes):
        june = {"imagery__dates": "2021-06-01/2021-06-30", "imagery__retries": 0}
        return self.pcctp(*self.run_on(self.server.url, *flags, **june, **changes))

    def test_a_404(self):
        path = self.scenes / "2021-06-11/nir.tif"
        away = path.rename(self.scratch / "away")
        self.fetch()
        self.assert_failed("404")
        away.rename(path)
        self.fetch("--retry")
        self.assert_kept(scenes_used=2)

    def test_masks_first_and_then_no_network(self):
        self.assertIn("1 done", self.fetch("--masks-only").stdout)
        shutil.rmtree(self.scratch / "cache")
        self.assertIn("1 done", self.fetch("--masks-only").stdout)
        self.server.requests.clear()
        self.fetch(imagery__offline="true")
        self.assert_kept(scenes_used=2)
        self.assertEqual(self.server.requests, [])

    def test_masks_only_replaces_no_other_results_unasked(self):
        path = self.scratch / "run/masks/results.h5"
        path.parent.mkdir(parents=True)
        arguments = self.run_on(self.server.url, "--masks-only", imagery__dates="2021-06-01/2021-06-30")
        for contents in b"mine", (plain_run(lakes__limit=3) / "results.h5").read_bytes():
            path.write_bytes(contents)
            self.refused(*arguments, saying=[str(path), "--force"])
            self.assertEqual(path.read_bytes(), contents)
        self.assertIn("1 done", self.fetch("--masks-only", "--force").stdout)


if __name__ == "__main__":
    harness.main()
