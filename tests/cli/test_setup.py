"""What the jobs ask the package manager for, on machines made of mock commands."""

import os
import shlex
import subprocess
import sys

from harness import ROOT, CommandTest, main


class SetupTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.commands = self.scratch / "bin"
        self.commands.mkdir()
        self.mock("apt-get", "true")

    def mock(self, name, script):
        (self.commands / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.commands / name).chmod(0o755)

    def modules(self, name, lacking):
        """A folder for PYTHONPATH, with which the tests' modules import unless they are lacking."""
        folder = self.scratch / name
        folder.mkdir()
        for module in ["h5py", "networkx", "osgeo"]:
            (folder / f"{module}.py").write_text("raise ImportError" if module in lacking else "")
        return str(folder)

    def wanted(self, own_lacks, system_lacks):
        """The Python packages that are installed as root, or named for anyone else."""
        own = shlex.quote(self.modules("own", own_lacks))
        self.mock("python3", f'PYTHONPATH={own} exec {shlex.quote(sys.executable)} -B "$@"')
        done = subprocess.run(
            ["bash", "-c", 'source jobs/setup.sh; install_missing "$needs_test"'],
            cwd=ROOT,
            env={
                **os.environ,
                "PATH": f"{self.commands}:{os.environ['PATH']}",
                "PYTHONPATH": self.modules("system", system_lacks),
            },
            capture_output=True,
            encoding="utf-8",
        )
        return [word for word in done.stderr.split() if word.startswith("python3-")]

    def test_modules_split_between_two_pythons_do_not_count(self):
        if not os.path.exists("/usr/bin/python3"):
            self.skipTest("the system has no Python")
        wanted = self.wanted(own_lacks=["h5py", "osgeo"], system_lacks=["networkx"])
        self.assertEqual(wanted, ["python3-networkx"])

    def test_a_users_own_complete_python_needs_no_packages(self):
        self.assertEqual(self.wanted(own_lacks=[], system_lacks=["h5py", "networkx", "osgeo"]), [])

    def test_with_no_modules_all_are_wanted(self):
        everything = ["h5py", "networkx", "osgeo"]
        wanted = self.wanted(own_lacks=everything, system_lacks=everything)
        self.assertEqual(wanted, ["python3-h5py", "python3-networkx", "python3-gdal"])


if __name__ == "__main__":
    main()
