"""What each release stored still opens, and what was written against it still works.

The samples are in tests/releases. Today's files may hold more than theirs, but never less.
"""

import configparser
import csv
import json
import re
import shutil

import h5py
import numpy as np
from osgeo import gdal

from harness import BUILD, PROGRAM, ROOT, main
from releases import build_clients, command_interface, library_interface, output_of
from runs import RunTest, mpirun

# Of these only the presence is promised: they depend on the clock, the build or the wording, or on
# how the search gets to one of several equally good policies.
FREE_DATASETS = {"provenance", "inputs", "settings", "legs", "moves"}
FREE_FIELDS = {"seconds", "expansions", "decisions", "message", "legs"}


def read_settings(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read_string(text)
    return {f"{name}.{key}": value for name in parser for key, value in parser[name].items()}


def heading(path):
    with open(path, newline="", encoding="utf-8") as table:
        return next(csv.reader(table))


class Release:
    """The tests of one release, which run in a copy of its folder, `self.kept`."""

    def setUp(self):
        super().setUp()
        self.kept = shutil.copytree(self.samples, self.scratch / "kept")
        self.record = json.loads((self.kept / "record.json").read_text(encoding="utf-8"))

    def pcctp(self, *arguments, **options):
        return super().pcctp(*arguments, cwd=self.kept, **options)

    def write_again(self, name, *options):
        """Repeats the command that made a sample, on the release's own inputs."""
        out = self.scratch / name
        self.pcctp(*self.record["writers"][name], *options, "--out", out)
        return out

    def assert_same_regret(self, out, sample):
        expected = (self.samples / sample).read_bytes()
        self.assertGreater(len(expected.splitlines()), 1)
        self.assertEqual((out / "regret.csv").read_bytes().decode(), expected.decode())

    def assert_json_holds(self, now, then, where=""):
        if isinstance(then, dict):
            for key in then:
                self.assertIn(key, now, where)
                if key not in FREE_FIELDS:
                    self.assert_json_holds(now[key], then[key], f"{where}/{key}")
        elif isinstance(then, list):
            self.assertEqual(len(now), len(then), where)
            for index, pair in enumerate(zip(now, then)):
                self.assert_json_holds(*pair, f"{where}/{index}")
        elif isinstance(then, float):
            self.assertAlmostEqual(now, then, delta=1e-6, msg=where)
        else:
            self.assertEqual(now, then, where)

    def assert_json_file_holds(self, path, sample):
        now, then = (json.loads(file.read_bytes()) for file in [path, self.samples / sample])
        self.assert_json_holds(now, then, str(sample))

    def assert_array_holds(self, now, then, where, free=False):
        now, then = np.asarray(now), np.asarray(then)
        self.assertEqual((now.dtype.kind, now.ndim), (then.dtype.kind, then.ndim), where)
        for column in then.dtype.names or []:
            self.assertIn(column, now.dtype.names, where)
            self.assert_array_holds(now[column], then[column], f"{where}/{column}",
                                    free or column in FREE_FIELDS)
        if free or then.dtype.names:
            return
        self.assertEqual(now.shape, then.shape, where)
        if then.dtype.kind == "f":
            np.testing.assert_allclose(now, then, rtol=1e-9, atol=1e-9, err_msg=where)
        else:
            np.testing.assert_array_equal(now, then, err_msg=where)

    def assert_run_holds(self, out, sample):
        """What an h5py script finds in the sample, it finds in `out`."""
        self.assert_same_regret(out, f"{sample}/regret.csv")
        with h5py.File(out / "results.h5") as now:
            with h5py.File(self.samples / sample / "results.h5") as then:
                paths = ["/"]
                then.visit(paths.append)
                for path in paths:
                    self.assertIn(path, now)
                    for name, value in then[path].attrs.items():
                        self.assert_array_holds(now[path].attrs[name], value, f"{path} {name}")
                    if isinstance(then[path], h5py.Dataset):
                        self.assert_array_holds(now[path][()], then[path][()], path,
                                                free=path.rpartition("/")[2] in FREE_DATASETS)
                self.assertLessEqual(set(then["settings"]["name"]), set(now["settings"]["name"]))

    # What was stored.

    def test_results_are_reported_again_in_their_own_folder(self):
        self.assertIn("4 done, 0 left", self.pcctp("status", "finished").stdout)
        self.pcctp("report", "finished")
        for table in (self.samples / "finished").glob("**/*.csv"):
            columns = heading(self.kept / table.relative_to(self.samples))
            self.assertLessEqual(set(heading(table)), set(columns), table)
        self.assert_run_holds(self.kept / "finished", "finished")

    def test_results_alone_give_their_regret(self):
        for name in ["finished", "evaluated"]:
            out = self.scratch / name
            out.mkdir()
            shutil.copy(self.kept / name / "results.h5", out)
            self.pcctp("report", out)
            self.assert_same_regret(out, f"{name}/regret.csv")

    def test_results_are_exported_and_drawn(self):
        out = self.write_again("graphs")
        names = [path.name for path in (self.samples / "graphs").glob("*.json")]
        self.assertCountEqual([path.name for path in out.glob("*.json")], names)
        for name in names:
            self.assert_json_file_holds(out / name, f"graphs/{name}")
        self.pcctp("draw", "finished", "--lake", "generated-0001", "--targets", 2, "-o", "map.svg")
        self.assertIn("</svg>", (self.kept / "map.svg").read_text(encoding="utf-8"))

    def test_results_come_whole_through_evaluate(self):
        self.pcctp("evaluate", "finished", "--planners", "pcctp,cr", "--out", self.out,
                   "--set", "report.figures=none")
        self.assert_run_holds(self.out, "finished")

    def test_a_finished_run_is_not_done_again(self):
        said = self.pcctp(*self.record["writers"]["finished"], "--out", "finished").stderr
        self.assertIn("4 of 4", said)
        self.assert_run_holds(self.kept / "finished", "finished")

    def test_an_unfinished_run_resumes(self):
        self.assertIn("2 done, 2 left", self.pcctp("status", "unfinished").stdout)
        said = self.pcctp(*self.record["writers"]["finished"], "--out", "unfinished",
                          launcher=mpirun(2)).stderr
        self.assertIn("resuming: 2 of 4", said)
        self.assert_run_holds(self.kept / "unfinished", "finished")
        self.assertFalse((self.kept / "unfinished/work").exists())

    def test_its_shards_merge_with_those_of_a_new_part(self):
        self.pcctp(*self.record["writers"]["finished"], "--out", "unfinished", "--part", "2/2")
        self.pcctp("reduce", "unfinished")
        self.assert_run_holds(self.kept / "unfinished", "finished")

    def test_a_mask_gives_the_same_graph_and_plan(self):
        self.assert_json_file_holds(self.write_again("graph.json"), "graph.json")
        plan = self.write_again("plan", "--set", "graph.wind_cause=independent",
                                "--set", "graph.sheltered_routes=false")
        self.assert_json_file_holds(plan / "policy.json", "plan/policy.json")

    def test_a_plan_is_driven_in_a_trial(self):
        said = self.pcctp("trial", "plan", "--blocked", "none", "--out", self.out).stdout
        self.assertIn("Came home: yes\nSites reached: 3 of 3", said)

    # What was written against it.

    def test_a_new_run_has_the_same_datasets_and_columns(self):
        self.assert_run_holds(self.write_again("finished"), "finished")

    def test_a_new_mask_is_the_same(self):
        now, then = (gdal.Open(str(path))
                     for path in [self.write_again("mask.tif"), self.samples / "mask.tif"])
        self.assertEqual(now.GetGeoTransform(), then.GetGeoTransform())
        self.assertLessEqual(set(then.GetMetadata()), set(now.GetMetadata()))
        self.assertEqual(now.GetRasterBand(1).ReadRaster(), then.GetRasterBand(1).ReadRaster())

    def test_its_configs_give_the_same_regret(self):
        for name, arguments in self.record["runs"].items():
            with self.subTest(name):
                self.pcctp(*arguments, "--out", self.scratch / name)
                self.assert_same_regret(self.scratch / name, f"regret/{name}.csv")

    def check_clients(self, headers):
        build_clients(self.kept, headers, BUILD)
        # In reverse, so that the release's saved progress is read before it is replaced.
        for call, printed in reversed(self.record["calls"].items()):
            self.assertEqual(output_of("./program", *call.split(), cwd=self.kept), printed, call)
        self.assert_json_file_holds(self.kept / "policy.json", "policy.json")
        solve = self.record["solve"]
        self.assert_json_holds(json.loads(self.pcctp(*solve["arguments"]).stdout), solve["answer"])
        self.assert_run_holds(self.write_again("evaluated"), "evaluated")

    def test_clients_built_with_its_headers_get_the_same_answers(self):
        self.check_clients(self.kept / "include")

    def test_clients_built_with_todays_headers_get_the_same_answers(self):
        self.check_clients(ROOT / "include")

    def test_the_library_keeps_its_name_and_symbols(self):
        now, then = library_interface(BUILD), self.record["library"]
        self.assertEqual(now["soname"], then["soname"])
        self.assertEqual(set(then["symbols"]) - set(now["symbols"]), set())

    def test_its_flags_are_accepted_and_no_new_one_is_needed(self):
        now = command_interface(PROGRAM)
        for command, then in self.record["commands"].items():
            with self.subTest(command):
                self.assertLessEqual(set(now[command]["needs"]), set(then["needs"]))
                for flag, value in then["flags"].items():
                    self.assertEqual(bool(now[command]["flags"][flag]), bool(value), flag)
                    self.assertTrue("..." in now[command]["flags"][flag] or "..." not in value, flag)

    def test_its_settings_keep_their_defaults(self):
        then = read_settings((self.kept / "settings.ini").read_text())
        for arguments in [[], ["--config", "settings.ini"]]:
            now = read_settings(self.pcctp("settings", *arguments).stdout)
            self.assertEqual({name: now.get(name) for name in then}, then)

    def test_its_settings_keep_their_ranges_and_choices(self):
        text = (self.kept / "settings.ini").read_text()
        values = [
            f"{section}.{key}={value}"
            for section, lines in re.findall(r"(?ms)^\[(\w+)\]$(.*?)(?=^\[|\Z)", text)
            for allowed, key in re.findall(r"\((\S+ to \S+|\S+\|\S+)\)\n(\w+) =", lines)
            for value in re.split(r" to |\|", allowed)
        ]
        self.assertGreater(len(values), 100)
        self.pcctp("settings", *(word for value in values for word in ["--set", value]))


for record in sorted(ROOT.glob("tests/releases/*/record.json")):
    name = f"Release_{record.parent.name.replace('.', '_')}"
    globals()[name] = type(name, (Release, RunTest), {"samples": record.parent})

if __name__ == "__main__":
    main()
