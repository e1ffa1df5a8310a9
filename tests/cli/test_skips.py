"""A skipped case is counted and explained, and fails the jobs where PCCTP_REQUIRE says so."""

import os
import subprocess
import sys

from harness import BUILD, ROOT, CommandTest, main

PROGRAM = """
import os, unittest, harness

class Cases(unittest.TestCase):
    def test_runs(self):
        self.assertNotIn("FAIL", os.environ)

    def test_wants_a_tool(self):
        self.skipTest("no sextant")

    def test_wants_data(self):
        harness.outside_data("charts")

harness.main()
"""


class Skips(CommandTest):
    def run_tests(self, *options, status=0, **variables):
        """Runs a Python and a cmocka program, each of which skips only some of its cases."""
        (self.scratch / "cases.py").write_text(PROGRAM)
        (self.scratch / "CTestTestfile.cmake").write_text(f"""
            add_test(python "{sys.executable}" -B "{self.scratch}/cases.py")
            add_test(cmocka "{BUILD}/tests/unit.lakes.catalogue")
            set_tests_properties(python cmocka PROPERTIES SKIP_RETURN_CODE 77
                                 WORKING_DIRECTORY "{ROOT}")""")
        environment = {**os.environ, "PYTHONPATH": ROOT / "tests/cli", "PCCTP_REQUIRE": "",
                       "PCCTP_TEST_DATA": self.scratch, **variables}
        done = subprocess.run(
            ["bash", "-c", 'source jobs/setup.sh; run_tests "$@"', "-", self.scratch, *options],
            cwd=ROOT, env=environment, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def test_the_jobs_close_with_each_skip_and_its_reason(self):
        summary, skips = self.run_tests().split("Skipped cases: 3\n")
        self.assertIn("python (Skipped)", summary)
        self.assertIn("cmocka (Skipped)", summary)
        self.assertCountEqual(skips.splitlines(), [
            "  python Cases.test_wants_a_tool: [tools] no sextant",
            "  python Cases.test_wants_data: [data] charts is not under PCCTP_TEST_DATA",
            "  cmocka real_layers_give_their_known_counts: [data] data/lakes/canada-5190.gpkg"
            " is not under PCCTP_TEST_DATA"])

    def test_only_a_required_need_fails(self):
        self.run_tests("-R", "cmocka", PCCTP_REQUIRE="tools,mounts")
        self.assertIn("forbids 1 ", self.run_tests("-R", "python", status=1, PCCTP_REQUIRE="tools"))
        self.assertIn("forbids 3 ", self.run_tests(status=1, PCCTP_REQUIRE="tools,data"))

    def test_a_skip_does_not_hide_a_failure(self):
        self.assertIn("python (Failed)", self.run_tests("-R", "python", status=8, FAIL="1"))


if __name__ == "__main__":
    main()
