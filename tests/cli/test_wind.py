"""Wind records and nested causes in `graph`, `plan` and `run`. The records are simulated."""

import json
import random

import h5py

from harness import main, outside_data
from runs import RunTest, mpirun, run_arguments, settings

LAKE = ["--mask", "examples/simulated-lake.tif", "--sites", "examples/simulated-sites.csv"]


class WindTest(RunTest):
    def setUp(self):
        super().setUp()
        self.folder = self.scratch / "vent d'été"
        self.folder.mkdir()
        draw = random.Random(1)
        for year in [2020, 2021]:
            rows = [f"{year}-06-{day:02} {hour:02}:00,{draw.weibullvariate(6, 2):.1f},{draw.randrange(360)}"
                    for day in range(1, 11) for hour in range(24)]
            (self.folder / f"{year}.csv").write_text("\n".join(["time,speed (m/s),direction", *rows]))

    def graph(self, **changes):
        path = self.scratch / "graph.json"
        done = self.pcctp("graph", *LAKE, "-o", path, "--force", *settings(**changes))
        document = json.loads(path.read_text())
        return document["graph"], document.get("edges", document.get("links")), done.stderr

    def test_a_record_gives_a_graph_that_can_be_solved(self):
        graph, edges, said = self.graph(wind__path=self.folder, wind__forecast_years=2020, wind__hours="8-17")
        self.assertIn("wind hours used: 100, with a mean of", said)
        self.assertIn("280 outside wind.hours", said)
        self.assertEqual(list(graph["causes"]), ["wind"])
        self.assertNotEqual(graph["causes"], graph["forecast"]["causes"])
        self.assertEqual({edge["kind"] for edge in edges if "cause" in edge}, {"windy"})
        self.pcctp("solve", self.scratch / "graph.json")

    def test_nested_causes_change_no_chance(self):
        _, plain, _ = self.graph()
        graph, nested, _ = self.graph(graph__wind_cause="nested", graph__level="nested")
        self.assertEqual([edge.get("p") for edge in nested], [edge.get("p") for edge in plain])
        self.assertEqual({(edge["kind"], edge["cause"]) for edge in nested if edge.get("p")},
                         {("windy", "wind"), ("pinch", "level")})

    def test_a_plan_is_made_on_the_record(self):
        self.pcctp("plan", *LAKE, "--out", self.out, *settings(wind__path=self.folder, graph__sheltered_routes="true"))
        self.assertIn('"p_given"', (self.out / "policy.json").read_text())

    def test_settings_that_contradict_each_other_are_refused(self):
        for changes, saying in [({"graph__wind": "record"}, "set wind.path"),
                                ({"wind__forecast_years": 2020}, "set wind.path"),
                                ({"wind__path": self.folder, "graph__wind": "none"}, "graph.wind = none"),
                                ({"wind__hours": "22-4"}, "runs backwards")]:
            self.refused("graph", *LAKE, "-o", self.scratch / "graph.json", *settings(**changes), saying=saying)

    def test_a_download_without_directions_gets_one_line(self):
        path = outside_data("data/wind/formats/open-meteo-no-direction.csv")
        self.refused(*run_arguments(self.out, wind__path=path), saying=[path.name, "no directions"])

    def test_a_run_keeps_its_record_and_notices_a_change(self):
        small = {"lakes__limit": 4, "wind__forecast_years": 2020, "run__planners": "pcctp,pcctp@forecast,tsp"}
        self.pcctp(*run_arguments(self.out, wind__path=self.folder, **small))
        with h5py.File(self.out / "results.h5") as results:
            self.assertEqual(results["wind_rose"]["hours"].sum(), 240)
            self.assertIn(b"wind.path: 2021.csv", results["inputs"]["name"])
            self.assertIn(b"wind hours used", results["provenance"]["name"])
            self.assertEqual(len(results["failures"]), 0)
        moved = self.folder.rename(self.scratch / "moved")
        self.pcctp(*run_arguments(self.out, wind__path=moved, **small))
        with open(moved / "2021.csv", "a") as table:
            table.write("\n2021-06-20 00:00,5,90\n")
        said = self.pcctp(*run_arguments(self.out, wind__path=moved, **small), status=1).stderr
        self.assertIn("'wind.path: 2021.csv' has changed", said)

    def test_ranks_refuse_a_bad_record_once_before_any_work(self):
        (self.folder / "2022.csv").write_text("time,speed,direction\n2022-06-01 00:00,5,90\n")
        done = self.pcctp(*run_arguments(self.out, wind__path=self.folder), launcher=mpirun(3), status=1)
        self.assertEqual(done.stderr.count("wind.speed_unit"), 1, done.stderr)
        self.assertFalse(self.out.exists())


if __name__ == "__main__":
    main()
