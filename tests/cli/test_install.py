"""What `cmake --install` and the Debian package give, used from a prefix that has been moved."""

import csv
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, ROOT, CommandTest, main


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


class Installed(CommandTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="pcctp-test-")
        cls.addClassCleanup(folder.cleanup)
        run("cmake", "--install", BUILD, "--prefix", Path(folder.name) / "first")
        cls.prefix = (Path(folder.name) / "first").rename(Path(folder.name) / "moved")
        cls.examples = cls.prefix / "share/pcctp/examples"
        (cls.library,) = cls.prefix.glob("lib*/**/libpcctp.so")

    def test_the_demo_runs_from_any_folder(self):
        run(self.prefix / "bin/pcctp", "run", self.prefix / "share/pcctp/configs/demo.ini",
            "--set", "lakes.limit=4", "--out", "mes résultats", cwd=self.scratch)
        for name in ["results.h5", "report.html", "regret.csv", "figures/regret.png"]:
            self.assertGreater((self.scratch / "mes résultats" / name).stat().st_size, 0)

    def check_outside_program(self, program, **options):
        printed = run(program, self.examples / "figure-2.json", self.scratch / "policy.json", **options)
        self.assertEqual(printed, "1139.2 m, optimal\n")
        self.assertIn('"legs"', (self.scratch / "policy.json").read_text())

    def test_find_package(self):
        (self.scratch / "CMakeLists.txt").write_text(f"""
            cmake_minimum_required(VERSION 3.18)
            project(outside C)
            find_package(pcctp 0.1 REQUIRED)
            add_executable(outside "{self.examples}/solve_graph.c")
            target_link_libraries(outside pcctp::pcctp)""")
        run("cmake", "-S", self.scratch, "-B", self.scratch / "b", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run("cmake", "--build", self.scratch / "b")
        self.check_outside_program(self.scratch / "b/outside")

    def test_pkg_config(self):
        env = {**os.environ, "PKG_CONFIG_PATH": self.library.parent / "pkgconfig",
               "LD_LIBRARY_PATH": self.library.parent}
        flags = run("pkg-config", "--cflags", "--libs", "pcctp", env=env).split()
        run("cc", self.examples / "solve_graph.c", *flags, "-o", self.scratch / "outside")
        self.check_outside_program(self.scratch / "outside", env=env)

    def example(self, name, *arguments):
        run("cc", "-std=c99", "-Wall", "-Werror", self.examples / name, f"-I{self.prefix}/include",
            self.library, f"-Wl,-rpath,{self.library.parent}", "-o", self.scratch / "example")
        return run(self.scratch / "example", *arguments).splitlines()

    def test_the_example_that_builds_a_graph(self):
        # 0.8 * 800 + 0.2 * (400 + 2000): one failed crossing tells of the other.
        self.assertEqual(self.example("build_graph.c"),
                         ["1120.0 m, gap 0", "edge 0 is blocked", "edge 2 is open", "edge 2 is open"])

    def test_the_example_that_referees_a_planner(self):
        *costs, mission = self.example("referee_planner.c", self.examples / "figure-2.json")
        self.assertEqual(costs, [f"{name}: 1139.2 m, standard error 0 m" for name in ["pcctp", "mine"]])
        self.assertRegex(mission, r"^world 0: [1-9][\d.]+ m$")

    def test_the_program_repeats_a_suites_stored_row(self):
        suite = self.prefix / "share/pcctp/suites/many-targets"
        run(self.prefix / "bin/pcctp", "evaluate", suite, "--config", f"{suite}.ini", "--planners", "greedy",
            "--set", "report.figures=none", "--out", self.scratch / "out")
        with open(f"{suite}.csv") as stored, open(self.scratch / "out/leaderboard.csv") as made:
            regrets_m = [float(row["expected_regret_m"]) for row in csv.DictReader(stored)
                         if row["planner"] == "greedy"]
            self.assertAlmostEqual(float(next(csv.DictReader(made))["mean_regret_m"]),
                                   sum(regrets_m) / len(regrets_m), delta=0.01)

    def test_the_library_exports_its_api_alone_and_needs_little(self):
        headers = "".join(path.read_text() for path in self.prefix.glob("include/pcctp/*.h"))
        declared = set(re.findall(r"^PCCTP_API[^(]*\b(pcctp_\w+)\(", headers, re.MULTILINE))
        symbols = run("nm", "-D", "--defined-only", self.library).splitlines()
        self.assertEqual({line.split()[-1] for line in symbols}, declared)
        for binary in [self.library, self.prefix / "bin/pcctp"]:
            self.assertNotRegex(run("ldd", binary), "libgdal|libhdf5|libmpi")

    def test_the_manual_page_has_each_command(self):
        page = (self.prefix / "share/man/man1/pcctp.1").read_text()
        for command in ["run", "solve", "check-bound", "settings"]:
            self.assertIn(f".SS pcctp {command}\n", page)

    def test_completion(self):
        def complete(*words):
            script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                      '_pcctp "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"')
            return run("bash", "-c", script, "bash",
                       self.prefix / "share/bash-completion/completions/pcctp",
                       self.prefix / "bin/pcctp", *words).split()

        self.assertEqual(complete("so"), ["solve"])
        self.assertEqual(complete("solve", "--ti"), ["--time-limit"])
        self.assertEqual(complete("run", "--set", "run.se"), ["run.seed="])


@unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev and file")
class Package(CommandTest):
    def test_it_names_its_dependencies_and_works_unpacked(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.scratch)
        (package,) = self.scratch.glob("pcctp_*.deb")
        depends = run("dpkg-deb", "--field", package, "Depends")
        for name in ["libgdal", "libhdf5", "libopenmpi", "libjansson", "gnuplot"]:
            self.assertIn(name, depends)
        run("dpkg-deb", "--extract", package, self.scratch / "root")
        program = self.scratch / "root/usr/bin/pcctp"
        self.assertIn("1139.2", run(program, "solve", ROOT / "examples/figure-2.json"))
        self.assertIn("Usage: pcctp run", run(program, "run", "--help"))


if __name__ == "__main__":
    main()
