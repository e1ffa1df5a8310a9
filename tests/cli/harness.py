"""What the command-line tests share: the program, scratch folders, outside data and skips."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PCCTP_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "pcctp"
LONG = bool(os.environ.get("PCCTP_TEST_LONG"))
SKIPPED = 77


def skip(need, reason):
    """For want of "data" or "mounts". Any other way of skipping counts as a want of "tools"."""
    raise unittest.SkipTest(f"[{need}] {reason}")


def long_only(test):
    """Makes a test one of those that PCCTP_TEST_LONG adds."""
    return test if LONG else None


def outside_data(relative):
    """A file that belongs to others and is not in the repository; skips the test without it."""
    path = Path(os.environ.get("PCCTP_TEST_DATA", ROOT.parent / "shared")) / relative
    if not path.exists():
        skip("data", f"{relative} is not under PCCTP_TEST_DATA")
    return path.resolve()


class CommandTest(unittest.TestCase):
    """Gives each test an empty folder, `self.scratch`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="pcctp-test-")
        self.addCleanup(folder.cleanup)
        self.scratch = Path(folder.name)

    def pcctp(self, *arguments, status=0, launcher=(), program=PROGRAM, **options):
        """Runs the program, checks its exit status and returns the finished process."""
        command = [str(word) for word in (*launcher, program, *arguments)]
        options = {"cwd": ROOT, "timeout": 600, "stdin": subprocess.DEVNULL, **options}
        done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}{done.stderr}")
        return done

    def refused(self, *arguments, saying, status=1, **options):
        """Expects a failure with one line on stderr that holds `saying`: a phrase, or several."""
        message = self.pcctp(*arguments, status=status, **options).stderr
        self.assertEqual(len(message.splitlines()), 1, message)
        for phrase in [saying] if isinstance(saying, str) else saying:
            self.assertIn(phrase, message)


def main():
    """Runs the calling file's tests, and tells CTest and jobs/test.sh of any that were skipped."""
    # In a file, a sanitizer's report is seen even from a process whose death the test expects.
    with tempfile.TemporaryDirectory(prefix="pcctp-test-") as folder:
        for variable in ["ASAN_OPTIONS", "UBSAN_OPTIONS"]:
            os.environ[variable] = f"{os.environ.get(variable, '')}:log_path={folder}/report"
        result = unittest.main(exit=False, verbosity=2).result
        reports = [path.read_text(errors="replace") for path in Path(folder).iterdir()]
    for report in reports:
        print(f"A sanitizer reported:\n{report}")
    for test, reason in result.skipped:
        need = "" if reason.startswith("[") else "[tools] "
        print(f"SKIPPED {test.id().replace('__main__.', '')}: {need}{' '.join(reason.split())}")
    if reports or not result.wasSuccessful():
        sys.exit(1)
    sys.exit(SKIPPED if result.skipped or not result.testsRun else 0)
