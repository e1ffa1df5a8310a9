"""Help, usage errors and settings."""

import configparser
import re

from harness import ROOT, CommandTest, main


class Usage(CommandTest):
    def test_version(self):
        self.assertRegex(self.pcctp("--version").stdout, r"^pcctp \d+\.\d+\.\d+ \(.+\)\n$")

    def test_each_command_has_help_with_an_example(self):
        overview = self.pcctp("--help").stdout
        commands = re.findall(r"^  ([a-z-]+)  ", overview, re.MULTILINE)
        self.assertLessEqual({"run", "mask", "graph", "solve", "report"}, set(commands))
        for command in commands:
            self.assertRegex(self.pcctp(command, "--help").stdout, rf"Example:\n.*pcctp {command}")

    def test_bad_usage(self):
        for arguments, saying in [
            ([], "no command"),
            (["slove"], "the nearest is 'solve'"),
            (["solve"], "needs GRAPH..."),
            (["solve", "g", "--fast"], "unknown option '--fast'"),
            (["solve", "g", "--planners"], "--planners needs a value"),
            (["solve", "g", "--json=1"], "takes no value"),
            (["solve", "g", "--time-limit", "-1"], "outside the range"),
            (["solve", "g", "--set", "seed"], "section.key=value"),
            (["settings", "more"], "unexpected argument 'more'"),
            (["check-bound", "g"], "needs --bound"),
        ]:
            with self.subTest(arguments):
                self.refused(*arguments, saying=saying, status=2)


class Settings(CommandTest):
    def ini(self, text, encoding="utf-8"):
        path = self.scratch / "mes réglages.ini"
        path.write_bytes(text.encode(encoding))
        return path

    def values(self, *arguments):
        parser = configparser.ConfigParser(interpolation=None)
        parser.read_string(self.pcctp("settings", *arguments).stdout)
        return parser

    def test_as_people_type_them(self):
        text = ("; notes\r\n[ Solver ]\r\n  time_limit_s: 2,5 # seconds\r\n\r\n"
                "[lakes]\r\n\tPath = \"été #1, b.gpkg\", c.shp ; two layers\r\n")
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "cp1252"]:
            values = self.values("--config", self.ini(text, encoding))
            self.assertEqual(values["solver"]["time_limit_s"], "2.5")
            self.assertEqual(values["lakes"]["path"], '"été #1, b.gpkg", c.shp')

    def test_pasted_spaces_and_a_quoted_list(self):
        values = self.values("--config", self.ini('[run]\nseed\xa0=\xa05\nplanners = "tsp,cr"'))
        self.assertEqual((values["run"]["seed"], values["run"]["planners"]), ("5", "tsp, cr"))

    def test_an_encoding_that_we_would_garble_is_refused(self):
        path = self.ini("[lakes]\npath = озеро.shp", "cp1251")
        self.refused("settings", "--config", path, saying="save it as UTF-8")
        path.write_bytes("[lakes]\npath = été.shp ".encode() + "; été".encode("cp1252"))
        self.refused("settings", "--config", path, saying="save it as UTF-8")

    def test_the_listing_reads_back_and_set_wins(self):
        listing = self.pcctp("settings", "--set", "lakes.path=" + "a/" * 500 + " ;b").stdout
        self.assertEqual(self.pcctp("settings", "--config", self.ini(listing)).stdout, listing)
        values = self.values("--set", "run.seed=7", "--config", self.ini(listing))
        self.assertEqual(values["run"]["seed"], "7")

    def test_quotes_within_values_survive_the_listing(self):
        listing = self.pcctp("settings", "--set", 'lakes.where="name" = 1 ;b').stdout
        self.assertIn('where = """name"" = 1 ;b"', listing)
        self.assertEqual(self.pcctp("settings", "--config", self.ini(listing)).stdout, listing)

    def test_a_fault_names_the_file_the_line_and_the_nearest_key(self):
        for text, saying in [
            ("[lakes]\n\nlimt = 3", "3: unknown setting 'lakes.limt'; the nearest is 'lakes.limit'"),
            ("[lakes]\nseed = 3", "2: unknown setting 'lakes.seed'; the nearest is 'run.seed'"),
            ("[run]\nseed = 1.5", "2: run.seed: '1.5' is not a whole number"),
            ("[run]\nseed = -1", "2: run.seed: -1 is outside the range"),
            ("[solver]\ntime_limit_s = nan", "2: solver.time_limit_s: 'nan' is not a number"),
            ("[solver]\ntime_limit_s = 1,500", "2: solver.time_limit_s: '1,500' is ambiguous"),
            ("[imagery]\nsource = moon", "2: imagery.source: 'moon' is not one of"),
            ("[run]\nseed = 1\nseed = 2", "3: run.seed is already set on line 2"),
            ("[run\nseed = 1", "1: expected '[section]' or 'key = value'"),
            ("[lakes]\npath = " + "x" * 20000, "2: the line is longer than the limit"),
        ]:
            with self.subTest(saying):
                self.refused("settings", "--config", self.ini(text), saying="réglages.ini:" + saying)

    def test_every_shipped_config_loads(self):
        configs = list(ROOT.glob("configs/*.ini"))
        self.assertTrue(configs)
        for config in configs:
            self.pcctp("settings", "--config", config)


if __name__ == "__main__":
    main()
