"""Masks are made once: a sweep's variants share them, and `evaluate` makes new graphs on a run's."""

import re
import shutil

import h5py

from archives import Archive
from harness import ROOT, main
from runs import mpirun, plain_run, run_arguments, settings
from stac_server import StacServer
from sweeps import SMALL, SweepTest, rows_of

RELEASE = ROOT / "tests/releases/0.1.0"


def contents(folder):
    """All that a run stores of its lakes, but for timings."""
    found = {}

    def collect(path, item):
        if isinstance(item, h5py.Dataset) and path not in ("settings", "inputs", "provenance"):
            values = item[...]
            if values.dtype.names:
                values = values[[name for name in values.dtype.names if name != "seconds"]]
            found[path] = repr(values.tolist()) if values.dtype.names else values.tobytes(), dict(item.attrs)

    with h5py.File(folder / "results.h5") as file:
        file.visititems(collect)
    return found


class MaskTest(SweepTest):
    def assert_same_run(self, folder, fresh):
        self.assertGreater(len(rows_of(fresh / "regret.csv")), 0)
        self.assertEqual((folder / "regret.csv").read_bytes(), (fresh / "regret.csv").read_bytes())
        ours, theirs = contents(folder), contents(fresh)
        self.assertEqual([path for path in {*ours, *theirs} if ours.get(path) != theirs.get(path)], [])

    def evaluation(self, source, **changes):
        return ["evaluate", source, "--out", self.out, *settings(report__figures="none", **changes)]


class Simulated(MaskTest):
    def test_passes_go_only_to_the_variants_that_would_have_kept_them(self):
        done = self.sweep("[sweep]\ngraph.level = independent | record")
        self.assertEqual(done.stderr.count("the masks of 6 lakes come from"), 1)
        self.assert_same_run(self.variant("graph.level=independent"), plain_run(**SMALL))
        self.assert_same_run(self.variant("graph.level=record"), plain_run(**SMALL, graph__level="record"))

    def test_variants_share_the_masks_of_the_lakes_that_they_share(self):
        ids = "generated-0005, generated-0002, generated-0009"
        done = self.sweep(f"[variant first]\n[variant some]\nlakes.ids = {ids}")
        self.assertIn("the masks of 2 lakes come from", done.stderr)
        self.assert_same_run(self.variant("some"), plain_run(**SMALL, lakes__ids=ids))

    def test_evaluate_gives_what_a_fresh_run_gives(self):
        changes = {"graph__certain_water": 0.7, "run__targets": "3, 5", "run__planners": "greedy, pcctp"}
        self.pcctp(*self.evaluation(plain_run(**SMALL), **changes), launcher=mpirun(2))
        self.assert_same_run(self.out, plain_run(**{**SMALL, **changes}))

    def test_planners_that_do_not_follow_to_new_graphs_are_told_of(self):
        added = self.scratch / "added"
        self.pcctp("evaluate", plain_run(**SMALL), "--planners", "greedy", "--out", added)
        done = self.pcctp(*self.evaluation(added, graph__wind_p=0.6))
        self.assertRegex(done.stderr, "of the 3 planners in .* only the 1 that it added")
        self.assert_same_as_plain(**{**SMALL, "run__planners": "greedy", "graph__wind_p": 0.6})

    def test_evaluate_takes_a_sweep(self):
        self.pcctp(*self.evaluation(plain_run(**SMALL), sweep__graph__wind_p="0.3 | 0.6"))
        self.assert_same_as_alone("graph.wind_p=0.3")
        self.assert_same_as_alone("graph.wind_p=0.6", graph__wind_p=0.6)
        self.assertEqual(self.comparison()[-1]["pairing"], "paired by lake")

    def test_the_releases_masks_serve(self):
        with h5py.File(RELEASE / "finished/results.h5") as file:
            stored = {name.decode(): value.decode() for name, value in file["settings"][...]}
        changes = {"graph.wind_p": 0.6, "graph.pinch_detour": 1.2, "report.figures": "none"}
        fresh = self.scratch / "fresh"
        self.pcctp("run", self.config(""), "--out", fresh, *settings(**{**stored, **changes}))
        self.pcctp("evaluate", RELEASE / "finished", "--out", self.out, *settings(**changes))
        self.assertEqual((self.out / "regret.csv").read_bytes(), (fresh / "regret.csv").read_bytes())
        self.assertNotEqual(rows_of(self.out / "regret.csv"), rows_of(RELEASE / "finished/regret.csv"))

    def test_evaluate_refuses_what_the_masks_cannot_give(self):
        source = plain_run(**SMALL)
        self.refused(*self.evaluation(source, graph__level="record"), saying="what each pass saw")
        self.refused(*self.evaluation(source, mask__band_m=50), saying="mask.band_m was '180'")
        self.refused(*self.evaluation(source, lakes__limit=2), saying="lakes.limit was '6'")
        graphs = self.scratch / "graphs"
        self.pcctp("evaluate", ROOT / "tests/data/graphs/causes", "--planners", "tsp", "--out", graphs,
                   *settings(report__figures="none"))
        self.refused(*self.evaluation(graphs, graph__wind_p=0.6), saying="has no masks")
        self.assertFalse(self.out.exists())


class FromAServer(MaskTest):
    """Nothing is cached, so a mask that is made again shows in the server's log."""

    def setUp(self):
        super().setUp()
        archive = Archive(side=400, across=2, lake=60)
        (self.scratch / "served").mkdir()
        self.server = StacServer(self.scratch / "served")
        self.addCleanup(self.server.close)
        archive.publish(self.server, archive.write_bands(self.scratch / "bands", "cog", 256), ["2021-06-01"])
        self.base = {**SMALL, "lakes__path": archive.write_lakes(self.scratch / "lakes.geojson"),
                     "lakes__min_side_m": 100, "run__least_stochastic": 0, "imagery__source": "stac",
                     "imagery__path": self.server.url, "imagery__cache": "none",
                     "imagery__dates": "2021-06-01/2021-06-30"}
        self.alone = self.scratch / "alone"
        self.pcctp(*run_arguments(self.alone, **self.base, run__seed=2, graph__wind_distance_m=50))
        self.requests_of_one_run = self.take_request_count()
        self.assertGreater(self.requests_of_one_run, 0)

    def take_request_count(self):
        count = len(self.server.requests)
        self.server.requests.clear()
        return count

    def test_seeds_and_graph_settings_fetch_nothing_more_and_mask_settings_do(self):
        self.sweep("[sweep]\nrun.seed = 1 | 2\ngraph.wind_distance_m = 200 | 50", **self.base)
        self.assertEqual(self.take_request_count(), self.requests_of_one_run)
        self.assert_same_run(self.variant("run.seed=2+graph.wind_distance_m=50"), self.alone)
        shutil.rmtree(self.out)
        self.sweep("[sweep]\nmask.max_cloud = 0.2 | 0.3", **self.base)
        self.assertEqual(self.take_request_count(), 2 * self.requests_of_one_run)

    def test_masks_only_prepares_every_variant_for_work_offline(self):
        text = "[sweep]\nrun.seed = 2 | 1\nmask.max_cloud = 0.2 | 0.3"
        cached = {**self.base, "imagery__cache": self.scratch / "cache", "graph__wind_distance_m": 50}
        self.sweep(text, "--masks-only", **cached)
        self.take_request_count()
        self.sweep(text, **cached, imagery__offline=True)
        self.assertEqual(self.take_request_count(), 0)
        self.assert_same_run(self.variant("run.seed=2+mask.max_cloud=0.2"), self.alone)
        self.assertEqual(len(re.findall(r"finished +4 +4 +0 ", self.pcctp("status", self.out).stdout)), 4)

    def test_evaluate_needs_neither_imagery_nor_outlines(self):
        first = self.scratch / "first"
        self.pcctp(*run_arguments(first, **self.base))
        self.take_request_count()
        self.base["lakes__path"].unlink()
        self.pcctp(*self.evaluation(first, run__seed=2, graph__wind_distance_m=50))
        self.assertEqual(self.take_request_count(), 0)
        self.assert_same_run(self.out, self.alone)

    def test_real_masks_by_an_older_method_are_refused_even_at_second_hand(self):
        with h5py.File(self.alone / "results.h5", "r+") as file:
            rows = file["provenance"][...]
            rows["name"][rows["name"] == b"mask method"] = b"other"
            file["provenance"][...] = rows
        second = self.scratch / "second"
        self.pcctp("evaluate", self.alone, "--planners", "cr", "--out", second)
        for source in self.alone, second:
            self.refused(*self.evaluation(source, graph__wind_p=0.6), saying="read imagery otherwise")


if __name__ == "__main__":
    main()
