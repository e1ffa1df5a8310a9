"""The manual, held to the product: its diagram, its settings and flags, its links and its tutorial."""

import configparser
import re
import shutil
import subprocess
from pathlib import PurePath

from harness import BUILD, ROOT, CommandTest, main

PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
FILE_ENDINGS = {"c", "csv", "geojson", "gp", "gpkg", "h", "html", "ini", "json", "md", "png", "py",
                "sbatch", "sh", "svg", "tif", "txt"}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def mentions(pattern):
    """A page's name and the pattern's groups, for each match in the manual."""
    return {(page.name, *groups) for page in PAGES for groups in re.findall(pattern, page.read_text())}


def command_lines():
    """A page's name, a command and its arguments, for each `pcctp COMMAND` in code."""
    lines = set()
    for page in PAGES:
        prose = re.sub(r"(?s)```.*?```", "", page.read_text())
        code = [span.replace("\n", " ") for span in re.findall(r"`([^`]+)`", prose)]
        code += [re.sub(r"\\\n|#.*", "", script) for script in blocks(page, "sh")]
        for text in code:
            unquoted = re.sub(r"""(['"]).*?\1""", "", text)
            lines |= {(page.name, *groups)
                      for groups in re.findall(r"(?<!-m )\bpcctp ([a-z][a-z-]*)([^|;&\n]*)", unquoted)}
    return lines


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
    def flags_of(self, command):
        options = self.pcctp(command, "--help").stdout.partition("Options:")[2]
        return {flag for pair in re.findall(r"(?m)^  (?:(-\w), )?(--[\w-]+)", options) for flag in pair}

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

    def test_every_setting_that_is_named_exists(self):
        settings = configparser.ConfigParser(interpolation=None)
        settings.read_string(self.pcctp("settings").stdout)
        named = mentions(rf"(?<![\w/.-])({'|'.join(settings.sections())})\.(\w+)")
        self.assertIn(("settings.md", "solver", "work_limit"), named)
        # A graph file has an object called "graph" too.
        json_source = "".join(path.read_text() for path in ROOT.glob("src/json/*.c"))
        self.assertFalse({(page, section, key) for page, section, key in named
                          if key not in settings[section] and key not in FILE_ENDINGS
                          and not (section == "graph" and f'"{key}"' in json_source)})

    def test_every_file_of_settings_is_accepted(self):
        examples = [text for page in PAGES for text in blocks(page, "ini")]
        self.assertTrue(examples)
        for text in examples:
            (self.scratch / "example.ini").write_text(text)
            self.pcctp("settings", "--config", self.scratch / "example.ini")

    def test_every_command_and_flag_that_is_named_exists(self):
        lines = command_lines()
        flags = {command: self.flags_of(command) for command in {line[1] for line in lines}}
        self.assertIn("settings", flags)
        self.assertFalse({(page, command, flag) for page, command, arguments in lines
                          for flag in re.findall(r" (--?[a-z][\w-]*)", arguments)
                          if flag not in flags[command]})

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
        leaderboard = (self.scratch / "results/more/leaderboard.csv").read_text()
        for planner in ["pcctp", "tsp", "nearest", "cautious", "hop", "rollout"]:
            self.assertRegex(leaderboard, rf"(?m)^\d+,{planner},")


if __name__ == "__main__":
    main()
