"""The package as users get it, and the tutorial as they would follow it, outside the checkout."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pcctp
from cases import tutorial
from harness import BUILD, ROOT, CommandTest, main
from runs import mpirun

# Unoptimised, the library builds in seconds. Asking for what is disabled fails a CMake run.
TOOLCHAIN = "".join(f"set(CMAKE_DISABLE_FIND_PACKAGE_{name} ON)\n" for name in ["MPI", "GDAL", "HDF5"])
TOOLCHAIN += 'set(CMAKE_BUILD_TYPE None CACHE STRING "")\n'


class Package(CommandTest):
    @classmethod
    def run_outside(cls, *command, cwd=None):
        done = subprocess.run(command, cwd=cwd or cls.folder, env=cls.environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == 0, f"{command}\n{done.stdout}"
        return done.stdout

    @classmethod
    def install(cls, name, source, *options):
        """Makes a virtual environment, and returns its Python."""
        cls.run_outside(sys.executable, "-m", "venv", "--without-pip", *options, name)
        python = cls.folder / name / "bin/python3"
        cls.run_outside(sys.executable, "-m", "pip", "--python", python, "install", "--no-index",
                        "--no-build-isolation", "--no-cache-dir", source)
        return python

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="pcctp-test-")
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        (cls.folder / "toolchain.cmake").write_text(TOOLCHAIN)
        cls.environment = {**os.environ, "CMAKE_TOOLCHAIN_FILE": cls.folder / "toolchain.cmake", "PYTHONPATH": ""}
        cls.source = shutil.copytree(ROOT, cls.folder / "source", ignore=lambda parent, names: [
            name for name in names
            if Path(parent) == ROOT and name.startswith(("build", "dist", "tests", ".git"))
            or Path(parent) == ROOT / "results" and name != "suites"])
        for command in ["init"], ["add", "."], ["commit", "-m", "Test"]:
            cls.run_outside("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *command,
                            cwd=cls.source)
        # This builds the wheel from the sdist, which must therefore be whole.
        cls.run_outside(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", cls.source)
        (cls.wheel,) = cls.folder.glob("dist/*.whl")
        cls.bare_python = cls.install("bare", cls.wheel)

    def test_the_wheel(self):
        self.assertRegex(self.wheel.name, rf"^pcctp-{pcctp.__version__}-py3-none-linux_")
        self.assertIn("pcctp/py.typed", zipfile.ZipFile(self.wheel).namelist())
        (library,) = self.folder.glob("bare/**/site-packages/pcctp/libpcctp.so")
        self.assertNotRegex(self.run_outside("ldd", library), "libgdal|libhdf5|libmpi")
        for name in pcctp.Suite.names():
            self.assertEqual(self.run_outside(self.bare_python, "-m", "pcctp", "suite", name),
                             f"{pcctp.Suite(name).leaderboard()}\n")

    def shell(self, python, script):
        return self.run_outside("bash", "-ec", f'PATH="{python.parent}:{BUILD}:$PATH"\n{script}', cwd=self.scratch)

    def test_the_tutorial_with_the_wheel_and_no_other_package(self):
        planner, notebook, _ = tutorial("python")
        (self.scratch / "mine.py").write_text(planner)
        self.assertLessEqual(len(planner.splitlines()), 10)
        for printed in (self.shell(self.bare_python, tutorial("sh")[1]),
                        self.run_outside(self.bare_python, "-c", notebook, cwd=self.scratch)):
            rows = {line.split()[0]: line.split()[1:] for line in printed.splitlines()}
            self.assertEqual(rows["nearest"], ["*", *rows["greedy"]])
        self.assertIn("<Policy: 1400.0 m, optimal>\ngreedy 1700.0\nnearest 1700.0\nwary 1400.0\n", printed)

    def test_the_tutorial_under_mpirun_with_an_install_from_git(self):
        mpirun(2)
        python = self.install("from-git", f"git+file://{self.source}", "--system-site-packages")
        (self.scratch / "mine.py").write_text(tutorial("python")[0])
        shutil.copytree(ROOT / "results/suites", self.scratch / "results/suites")
        self.shell(python, tutorial("sh")[2])
        with open(self.scratch / "results/mine/leaderboard.csv") as file:
            regrets_m = {row["planner"]: row["mean_regret_m"] for row in csv.DictReader(file)}
        self.assertEqual(regrets_m["mine"], regrets_m["greedy"])
        costs_m = pcctp.Run(self.scratch / "results/mine").table("outcomes").groupby("planner").expected_cost_m
        stored = pcctp.Suite("paper-size").leaderboard().outcomes["greedy"].values()
        self.assertEqual(len(costs_m.get_group("mine")), len(stored))
        for cost_m, outcome in zip(costs_m.get_group("mine"), stored):
            self.assertAlmostEqual(cost_m, outcome.expected_cost_m, delta=1e-6)
        printed = self.run_outside(python, "-c", tutorial("python")[2], cwd=self.scratch)
        self.assertRegex(printed, r"greedy +(\S+)\nmine +\1\n")


if __name__ == "__main__":
    main()
