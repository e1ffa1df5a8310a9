"""configs/paper.ini and jobs/paper.sh, with a made-up CanVec and a catalogue on loopback."""

import shutil
import subprocess

import h5py
from osgeo import gdal

from harness import BUILD, ROOT, main
from imagery import NORTH, WEST, MaskTest, Scene, ring
from runs import mpirun, settings
from stac_server import StacServer


class Paper(MaskTest):
    def setUp(self):
        super().setUp()
        self.server = StacServer(self.scenes)
        self.addCleanup(self.server.close)
        scene = Scene()
        scene.placement = (WEST, 30, 0, NORTH, 0, -30)
        for year in range(2017, 2024):
            item = scene.write_item(self.scenes, f"{year}-06-15", self.server.url)
            self.server.items.append(item)
        shapes = self.scratch / "download/canvec_50K_ON_Hydro"
        shapes.mkdir(parents=True)
        outline = self.write_outline(ring(WEST + 1200, NORTH - 1200, 1200, 1200))
        gdal.VectorTranslate(str(shapes / "waterbody_2_1.shp"), str(outline))
        self.canvec = shutil.make_archive(self.scratch / "can vec, 50K", "zip", shapes.parent)
        self.run_folder = self.scratch / "run"
        self.options = ("--out", self.run_folder, *settings(
            imagery__path=self.server.url, imagery__cache=self.scratch / "kept", run__targets="2,3",
            report__figures="none"))

    def script(self, canvec):
        return subprocess.run([ROOT / "jobs/paper.sh", canvec, *self.options], capture_output=True,
                              encoding="utf-8", env={**self.environment, "PCCTP_BUILD": str(BUILD)},
                              stdin=subprocess.DEVNULL, timeout=120, check=False)

    def lake_row(self):
        with h5py.File(self.run_folder / "results.h5") as results:
            return results["lakes"][0]

    def test_it_says_what_to_download(self):
        done = self.script(self.scratch / "absent.zip")
        self.assertEqual(done.returncode, 1)
        self.assertIn("Hydro/canvec_50K_ON_Hydro_shp.zip", done.stderr)

    def test_a_lake_that_could_not_be_fetched_is_tried_again(self):
        mpirun(1)  # skips without it
        self.server.faults = {1: [404, 404]}  # to POST, and then to GET
        self.script(self.canvec)
        self.assertTrue(self.lake_row()["retryable"])
        self.assertIn(b"HTTP 404", self.lake_row()["message"])
        done = self.script(self.canvec)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(self.lake_row()["scenes_used"], 5)

    def test_masks_first_and_then_no_network(self):
        run = ("run", "configs/paper.ini", *self.options, "--set", f'lakes.path="{self.canvec}"')
        self.pcctp(*run, "--masks-only")
        self.server.requests.clear()
        self.pcctp(*run, "--set", "imagery.offline=true")
        self.assertEqual(self.server.requests, [])
        self.assertEqual(self.lake_row()["scenes_used"], 5)


if __name__ == "__main__":
    main()
