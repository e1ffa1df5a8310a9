"""What the tests of reports share: one small run, and ways to read and to doctor a copy of it."""

import csv
import shutil
import subprocess
import tempfile
from html.parser import HTMLParser
from pathlib import Path

import h5py
import numpy
from harness import PROGRAM, CommandTest
from runs import run_arguments

NO_FIGURES = ("--set", "report.figures=none")


class ReportTest(CommandTest):
    """`self.original` is a finished run; `self.folder` holds a copy of its results.h5 alone."""

    lakes = 12
    original = None

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="pcctp-test-")
        cls.addClassCleanup(folder.cleanup)
        cls.original = Path(folder.name) / "run"
        arguments = run_arguments(cls.original, lakes__limit=cls.lakes, report__figures="svg")
        subprocess.run([PROGRAM, *arguments], check=True, capture_output=True, timeout=600)

    def setUp(self):
        super().setUp()
        self.folder = self.scratch / "it's a `copy` é"
        self.folder.mkdir()
        shutil.copy(self.original / "results.h5", self.folder)

    def stored(self, table):
        """The rows of one of results.h5's tables, as dictionaries."""
        with h5py.File(self.folder / "results.h5") as file:
            rows = file[table][()]
        return [{name: value.decode() if isinstance(value, bytes) else value
                 for name, value in zip(rows.dtype.names, row)} for row in rows]

    def store(self, table, rows):
        """Replaces a table, to bring about what a sound run does not: failures and time-outs."""
        with h5py.File(self.folder / "results.h5", "r+") as file:
            old = file[table].dtype
            columns = [(name, h5py.string_dtype("utf-8", 200) if old[name].kind == "S"
                        else old[name]) for name in old.names]
            del file[table]
            file[table] = numpy.array(
                [tuple(row[name].encode() if isinstance(row[name], str) else row[name]
                       for name in old.names) for row in rows], dtype=columns)

    def fail_outcomes(self, numbers):
        outcomes = self.stored("outcomes")
        for number in numbers:
            outcomes[number].update(expected_cost_m=numpy.nan, expected_regret_m=numpy.nan)
        self.store("outcomes", outcomes)
        self.store("failures", [{"outcome": n, "message": "it ran aground"} for n in numbers])

    def table(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file, strict=True))

    def page(self):
        return Page((self.folder / "report.html").read_text(encoding="utf-8"))


class Page(HTMLParser):
    """A page's tags, its text, and the rows of the tables in each section."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.rows = [], "", {}
        self.section, self.in_cell = None, False
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        if tag == "section":
            self.section = self.rows.setdefault(dict(attrs)["id"], [])
        elif tag == "tr":
            self.section.append([])
        elif tag in ("td", "th"):
            self.section[-1].append("")
        self.in_cell = tag in ("td", "th")

    def handle_endtag(self, tag):
        self.in_cell = False

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.section[-1][-1] += data
