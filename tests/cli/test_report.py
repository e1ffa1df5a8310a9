"""pcctp report: its files, its figures, and names that try to be more than text."""

import os
import shutil
import subprocess
import xml.etree.ElementTree as xml

import numpy
from chromium import Chromium
from harness import main
from reports import NO_FIGURES, ReportTest

FIGURES = ["regret", "mean_regret", "savings", "solve_time", "gap"]
ALL_FIGURES = ("--set", "report.figures=all")
HOSTILE = ["=1+1 d'\"Été, Lac\" a_b^c @x \\",
           "`touch ran` <script>alert(1)</script> &#xZ; {{maps}}"]


def svg_texts(path):
    return ["".join(element.itertext()).strip().replace("\u200b", "")
            for element in xml.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


class Report(ReportTest):
    def figure_texts(self, name):
        return svg_texts(self.folder / f"figures/{name}.svg")

    def add_hostile_planners(self):
        self.pcctp("evaluate", self.original, "--out", self.scratch / "more", *NO_FIGURES,
                   "--planners", ",".join(f"{name}=greedy" for name in HOSTILE))
        shutil.copy(self.scratch / "more/results.h5", self.folder)

    def test_everything_is_rebuilt_from_results_h5_alone(self):
        done = self.pcctp("report", self.folder)
        self.assertEqual(done.stderr, "")
        rebuilt, original = files_in(self.folder), files_in(self.original)
        self.assertEqual(sorted(rebuilt), sorted(original))
        self.assertEqual([name for name in rebuilt if rebuilt[name] != original[name]], [])
        self.assertTrue(rebuilt["regret.csv"].startswith(
            b"lake_id,targets,pinch_edges,windy_edges,planner,expected_cost_m,expected_regret_m\n"))

    def test_figures_come_in_three_formats_and_everything_says_that_it_is_simulated(self):
        label = "generated lakes, simulated imagery"
        self.assertIn(label, self.pcctp("report", self.folder, *ALL_FIGURES).stdout)
        files = files_in(self.folder)
        for name in FIGURES:
            self.assertTrue(files[f"figures/{name}.png"].startswith(b"\x89PNG"))
            self.assertTrue(files[f"figures/{name}.pdf"].rstrip().endswith(b"%%EOF"))
            self.assertIn(label, " ".join(self.figure_texts(name)))
        for name in files.keys() - {"regret.csv"}:
            if name.endswith(".csv"):
                self.assertLessEqual({row["inputs"] for row in self.table(name)}, {label})
        sizes = [f"n = {row['instances']}" for row in self.table("figures/regret_boxes.csv")[::4]]
        self.assertEqual([text for text in self.figure_texts("regret") if "n = " in text], sizes)

    def test_a_restyled_script_runs_by_hand_and_is_neither_lost_nor_run(self):
        self.pcctp("report", self.folder, *NO_FIGURES)
        figures = self.folder / "figures"
        restyled = (figures / "regret.gp").read_text().replace("Expected regret", "Detour")
        (figures / "regret.gp").write_text(restyled)
        subprocess.run(["gnuplot", "-e", "format = 'svg'", "regret.gp"], cwd=figures, check=True,
                       capture_output=True)
        self.assertIn("Detour (km)", self.figure_texts("regret"))

        self.assertIn("regret.edited-1.gp", self.pcctp("report", self.folder).stderr)
        self.assertEqual((figures / "regret.edited-1.gp").read_text(), restyled)
        self.assertIn("Expected regret (km)", self.figure_texts("regret"))

    def test_the_planner_that_a_user_picks_is_drawn_with_its_own_numbers(self):
        self.pcctp("report", self.folder, *NO_FIGURES)
        figures = self.folder / "figures"
        with open(figures / "run.gp", "a") as script:
            script.write("planners = '3'\n")
        subprocess.run(["gnuplot", "-e", "format = 'svg'; set table 'drawn.txt'", "mean_regret.gp"],
                       cwd=figures, check=True, capture_output=True)
        points = [line.split() for line in (figures / "drawn.txt").read_text().splitlines()]
        drawn_km = [float(point[1]) for point in points if len(point) == 5 and point[4] == "i"]
        means_km = [float(row["mean_m"]) / 1000 for row in self.table("figures/mean_regret.csv")
                    if row["planner"] == "greedy" and row["mean_m"]]
        numpy.testing.assert_allclose(drawn_km, means_km, rtol=1e-4)

    def test_without_gnuplot_the_tables_are_written(self):
        done = self.pcctp("report", self.folder, env={**os.environ, "PATH": str(self.scratch)})
        self.assertIn("apt install gnuplot-nox", done.stderr)
        self.assertEqual(set(files_in(self.original)) - set(files_in(self.folder)),
                         {f"figures/{name}.svg" for name in FIGURES})
        self.assertIn("This figure was not drawn", self.page().text)

    def test_a_failing_gnuplot_is_reported_and_leaves_no_broken_picture(self):
        wrapper = self.scratch / "gnuplot"
        real = shutil.which("gnuplot")
        wrapper.write_text(f'#!/bin/sh\n"{real}" "$@"\necho no fonts >&2\nexit 1\n')
        wrapper.chmod(0o755)
        self.refused("report", self.folder, env={**os.environ, "PATH": str(self.scratch)},
                     saying=["tables are written", "no fonts"])
        self.assertEqual([name for name in files_in(self.folder) if ".svg" in name], [])
        self.assertEqual(len(self.page().rows["leaderboard"]), 5)

    def test_hostile_names_stay_text(self):
        self.add_hostile_planners()
        self.store("lakes", [{**row, "id": f"{HOSTILE[0]}{n}", "name": HOSTILE[1]}
                             for n, row in enumerate(self.stored("lakes"))])
        printed = self.pcctp("report", self.folder, *ALL_FIGURES, cwd=self.scratch).stdout
        self.assertEqual(list(self.scratch.rglob("ran")), [])
        page = self.page()
        self.assertNotIn("script", page.tags)
        self.assertIn(f"{HOSTILE[1]} ({HOSTILE[0]}", page.text)
        for name in HOSTILE:
            self.assertIn(name, printed)
            self.assertIn(name, self.figure_texts("regret"))
            self.assertIn(name, [cells[1] for cells in page.rows["leaderboard"]])
        rows = self.table("regret.csv")
        self.assertEqual([row["planner"] for row in rows[4:6]], ["'" + HOSTILE[0], HOSTILE[1]])
        self.assertEqual({row["lake_id"].rstrip("0123456789") for row in rows}, {"'" + HOSTILE[0]})

    def test_a_run_without_pcctp_or_tsp_and_with_a_planner_that_always_fails(self):
        names = {"pcctp": "one", "tsp": "two", "greedy": "three", "cr": "four"}
        self.store("planners", [{"name": name} for name in names.values()])
        self.store("outcomes", [{**row, "planner": names[row["planner"]], "has_policy": False,
                                 "optimal": False} for row in self.stored("outcomes")])
        self.fail_outcomes(range(0, len(self.stored("outcomes")), 4))
        self.pcctp("report", self.folder)
        rows = self.table("leaderboard.csv")
        self.assertEqual((rows[3]["planner"], rows[3]["mean_regret_m"]), ("one", ""))
        self.assertEqual({row["wins"] + row["optimal_percent"] for row in rows}, {""})
        self.assertIn("Expected regret (km)", self.figure_texts("regret"))
        self.assertIn("both pcctp and tsp", self.figure_texts("savings")[1])
        self.assertIn("No planner searched for a whole policy.", self.figure_texts("solve_time"))

    def test_searches_that_were_cut_short_are_counted(self):
        self.assertNotIn("cut short", (self.original / "summary.txt").read_text())
        outcomes = self.stored("outcomes")
        for row in outcomes[3], outcomes[7]:
            row["cut_short"] = True
        self.store("outcomes", outcomes)
        self.assertIn("cut short", self.pcctp("report", self.folder, *NO_FIGURES).stdout)
        counts = {row["planner"]: row["cut_short"] for row in self.table("leaderboard.csv")}
        self.assertEqual(counts, {"pcctp": "0", "tsp": "0", "greedy": "0", "cr": "2"})

    def test_an_empty_group_is_shown_as_empty(self):
        instances = self.stored("instances")
        next(row for row in instances if row["status"] == "left out")["targets"] = 7
        self.store("instances", instances)
        self.pcctp("report", self.folder)
        texts = self.figure_texts("regret")
        self.assertLess(texts.index("6"), texts.index("7"))
        self.assertEqual([text for text in texts if "n = " in text][3], "n = 0")

    def test_a_run_in_which_every_lake_failed(self):
        self.store("outcomes", [])
        self.store("instances", [])
        self.store("lakes", [{**row, "status": "failed", "reason": "no scenes", "message": "clouds"}
                             for row in self.stored("lakes")])
        self.assertIn(f"{self.lakes} failed", self.pcctp("report", self.folder).stdout)
        self.assertEqual(self.table("regret.csv"), [])
        self.assertIn("No instance was compared.", self.figure_texts("regret"))
        self.assertIn(["lakes", "failed", str(self.lakes), "no scenes"], self.page().rows["funnel"])

    def test_what_is_not_a_run_is_refused(self):
        self.refused("report", self.scratch, saying="results.h5")
        self.refused("report", self.folder / "results.h5", saying="give the folder", status=2)
        (self.folder / "results.h5").write_text("not HDF5")
        self.refused("report", self.folder, saying="results.h5")
        self.assertEqual(list(files_in(self.folder)), ["results.h5"])

    def test_the_page_works_alone_wide_and_narrow(self):
        self.add_hostile_planners()
        self.pcctp("report", self.folder, "--set", "report.figures=svg")
        alone = self.scratch / "alone.html"
        shutil.copy(self.folder / "report.html", alone)
        browser = Chromium(self.scratch / "profile")
        self.addCleanup(browser.close)
        for width in 1400, 360:
            browser.open(alone, width=width)
            self.assertIn("simulated imagery", browser.text("header .banner"))
            self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), width)
            self.assertEqual(browser.evaluate("[...document.images].map(i => i.naturalWidth > 0)"),
                             [True] * len(FIGURES))
            self.assertEqual(browser.evaluate(
                "[...document.querySelectorAll('#maps figure')].map(figure => Math.min("
                "...[...figure.querySelectorAll('svg')].map(map => map.clientHeight)))"
                ".map(height => height > 100 && height < Infinity)"),
                [True] * 4)
        self.assertEqual(browser.problems, [])


if __name__ == "__main__":
    main()
