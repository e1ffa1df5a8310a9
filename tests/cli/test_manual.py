"""The manual, held to the product: its diagram, its settings, its links and its tutorial."""

import re
import shutil
import subprocess
from pathlib import PurePath

from harness import BUILD, ROOT, CommandTest, main

PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def folder_of(path):
    return re.match(r"(?:src/)?(json|mission/executor|\w+)", path)[1]


def pipeline_folder_of(path):
    """None outside pipeline/, and for the two files with a main(), which nothing includes."""
    return str(PurePath(path).parent).partition("pipeline/")[2] or None


def includes(folder_of):
    """Pairs of a folder and a folder or outside library that it includes."""
    pairs = set()
    for path in [*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("pipeline/**/*.[ch]")]:
        folder = folder_of(str(path.relative_to(ROOT)))
        for header in re.findall(r'^#include (?:"(\w+/.*)"|<((?:gdal|ogr|cpl|hdf5|mpi)).*>)',
                                 path.read_text(), re.MULTILINE):
            pairs.add((folder, folder_of(header[0]) if header[0] else header[1]))
    return {pair for pair in pairs if all(pair)}


class Architecture(CommandTest):
    def users_of(self, *libraries, folder_of=folder_of):
        return {folder for folder, included in includes(folder_of) if included in libraries}

    def assert_true_of(self, diagram, pairs):
        arrows = set(re.findall(r"([a-z/]+)_? --> ([a-z/]+)", diagram))
        self.assertLessEqual(arrows, pairs)
        allowed = set(arrows)
        for _ in arrows:
            allowed |= {(a, d) for a, b in allowed for c, d in arrows if b == c}
        self.assertFalse([a for a, b in allowed if a == b], "includes must point one way")
        folders = {folder for folder, _ in pairs} | {b for _, b in arrows}
        self.assertLessEqual({(a, b) for a, b in pairs if b in folders and a != b}, allowed)

    def test_the_diagram_is_true_of_the_includes(self):
        self.assert_true_of(blocks("docs/architecture.md", "mermaid")[0], includes(folder_of))

    def test_so_is_that_of_the_folders_in_pipeline(self):
        self.assert_true_of(blocks("docs/architecture.md", "mermaid")[1], includes(pipeline_folder_of))

    def test_outside_libraries_keep_to_their_folders(self):
        self.assertEqual(self.users_of("mpi"), {"pipeline"})
        self.assertEqual(self.users_of("mpi", folder_of=pipeline_folder_of), {"run/dispatch"})
        self.assertEqual(self.users_of("hdf5"), {"store"})
        self.assertLessEqual(self.users_of("gdal", "ogr", "cpl"), {
            "geo", "lakes", "imagery", "water", "sites", "draw", "mission", "pipeline"})


class Pages(CommandTest):
    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(f"{page.name}: {path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
                                               for heading in headings])

    def test_the_list_of_settings_is_the_programs(self):
        self.assertEqual(blocks("docs/settings.md", "ini")[-1].split(),
                         self.pcctp("settings").stdout.split())

    def test_the_tutorial_leads_to_the_leaderboard(self):
        for folder in ["examples", "include", "tests/data/graphs"]:
            shutil.copytree(ROOT / folder, self.scratch / folder)
        (self.scratch / "build").symlink_to(BUILD)
        demo, *steps = blocks("docs/heuristics.md", "sh")
        self.assertEqual(demo, "jobs/demo.sh\n")
        self.pcctp("run", "configs/demo.ini", "--set", "lakes.limit=6",
                   "--out", self.scratch / "results/demo")
        done = subprocess.run(["bash", "-ec", "".join(steps)], cwd=self.scratch, capture_output=True,
                              text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotEqual((self.scratch / "mine.py").read_text(),
                            (ROOT / "examples/nearest.py").read_text())
        leaderboard = (self.scratch / "results/more/leaderboard.csv").read_text()
        for planner in ["pcctp", "tsp", "mine", "cautious", "hop", "rollout"]:
            self.assertRegex(leaderboard, rf"(?m)^\d+,{planner},")


if __name__ == "__main__":
    main()
