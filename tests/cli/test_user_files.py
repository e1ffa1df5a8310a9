"""No command removes or replaces a file that pcctp did not write, unless --force asks it to."""

import os
import shutil
import signal
import subprocess

from harness import PROGRAM, ROOT, main
from missions import MissionTest
from runs import RunTest, mpirun, plain_run, run_arguments, send, snapshot

MINE = b"mine\n"
TOY = ROOT / "examples/figure-2.json"
LIST = ".pcctp-files"
DRAWN = {"lakes__limit": 3, "report__figures": "all"}


def put(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(MINE)
    return path


def names_in(folder):
    return {str(path.relative_to(folder)) for path in snapshot(folder)}


class Runs(RunTest):
    def refused_harmlessly(self, *arguments, path):
        before = snapshot(self.scratch)
        self.refused(*arguments, saying=[str(path), "--force"])
        self.assertEqual(snapshot(self.scratch), before)

    def copy_run(self):
        shutil.copytree(plain_run(**DRAWN), self.out)

    def assert_report_keeps_nothing_aside(self):
        self.assertEqual(self.pcctp("report", self.out).stderr, "")
        self.assertEqual(names_in(self.out), names_in(plain_run(**DRAWN)))

    def test_each_file_of_a_report_is_refused(self):
        names = names_in(plain_run(**DRAWN)) - {"results.h5", LIST}
        self.assertLessEqual({"summary.txt", "figures/regret.png", "tables/funnel.csv"}, names)
        for name in sorted(names):
            with self.subTest(name):
                shutil.rmtree(self.out, ignore_errors=True)
                self.out.mkdir()
                shutil.copy(plain_run(**DRAWN) / "results.h5", self.out)
                self.refused_harmlessly("report", self.out, path=put(self.out / name))

    def test_every_command_that_reports_refuses_first_and_obeys_force(self):
        evaluate = "evaluate", plain_run(**DRAWN), "--planners", "tsp", "-o", self.out
        run = run_arguments(self.out, **DRAWN)
        for arguments, name in ((run, "summary.txt"), (evaluate, "figures/regret.png"),
                                (("reduce", self.out), "tables/funnel.csv"),
                                (("report", self.out), "figures/savings.pdf")):
            with self.subTest(arguments[0]):
                if arguments[0] != "report":
                    shutil.rmtree(self.out, ignore_errors=True)
                if arguments[0] == "reduce":
                    self.pcctp(*run, "--part", "1/1")
                path = put(self.out / name)
                self.refused_harmlessly(*arguments, path=path)
                self.pcctp(*arguments, "--force")
                self.assertNotEqual(path.read_bytes(), MINE)
                self.assertNotIn("kept as", self.pcctp(*arguments).stderr)

    def test_ranks_and_parts_refuse_too(self):
        path = put(self.out / "summary.txt")
        self.refused_harmlessly(*run_arguments(self.out), "--part", "1/2", path=path)
        done = self.pcctp(*run_arguments(self.out), launcher=mpirun(2), status=1)
        self.assertEqual(done.stderr.count("summary.txt exists"), 1)
        self.assertEqual(snapshot(self.out), {path: MINE})

    def test_other_files_in_work_outlast_a_run(self):
        paths = [put(self.out / "work" / name) for name in (
            "poetry.lock", "Cargo.LOCK", "all.mine.lock", "film.partial", "all.partial",
            "1of2-notes.partial", "login.attempts", "mine.shard.h5", "all.1.shard.h5")]
        self.pcctp(*run_arguments(self.out), "--part", "1/2")
        self.pcctp(*run_arguments(self.out), "--force")
        self.pcctp("reduce", self.out)
        self.assertEqual(snapshot(self.out / "work"), dict.fromkeys(paths, MINE))
        self.assert_same_as_plain()

    def test_files_with_the_names_of_our_work_are_refused(self):
        for name in "plan.h5", "all.lock", "all.attempts", "2of3.lock":
            with self.subTest(name):
                shutil.rmtree(self.out, ignore_errors=True)
                arguments = run_arguments(self.out, lakes__limit=2)
                self.refused_harmlessly(*arguments, path=put(self.out / "work" / name))
                self.pcctp(*arguments, "--force")
                self.assertFalse((self.out / "work").exists())
                self.refused_harmlessly("reduce", self.out, path=put(self.out / "work" / name))

    def test_results_that_are_not_ours_are_never_replaced(self):
        path = put(self.out / "results.h5")
        self.refused(*run_arguments(self.out), "--force", saying="results.h5")
        self.assertEqual(snapshot(self.out), {path: MINE})

    def test_a_file_that_comes_during_the_run_costs_no_work(self):
        process = self.start_midway()
        send([process.pid], signal.SIGSTOP)
        path = put(self.out / "leaderboard.csv")
        send([process.pid], signal.SIGCONT)
        self.assertIn("leaderboard.csv exists", self.finish(process, status=1))
        self.assertEqual(path.read_bytes(), MINE)
        path.unlink()
        self.assertIn("resuming: 24 of 24", self.pcctp(*run_arguments(self.out)).stderr)
        self.assert_same_as_plain()

    def test_a_picture_is_in_the_way_only_when_it_is_to_be_drawn(self):
        path = put(self.out / "figures/regret.png")
        self.pcctp(*run_arguments(self.out, lakes__limit=3, report__figures="svg"))
        self.refused_harmlessly("report", self.out, "--set", "report.figures=all", path=path)

    def test_a_file_of_ours_that_was_changed_is_kept(self):
        self.copy_run()
        for copy in 1, 2:
            changed = {}
            for name in "summary.txt", "figures/regret.png", "figures/run.gp":
                path = self.out / name
                path.write_bytes(path.read_bytes() + b"# my note %d\n" % copy)
                changed[path.with_suffix(f".edited-{copy}{path.suffix}")] = path.read_bytes()
            self.assertEqual(self.pcctp("report", self.out).stderr.count("is kept as"), 3)
            self.assertEqual({path: path.read_bytes() for path in changed}, changed)

    def test_a_folder_without_the_list_is_known_by_its_marks(self):
        self.copy_run()
        (self.out / LIST).unlink()
        self.pcctp("report", self.out, "--set", "report.figures=none", "--set", "report.maps=0")
        self.assert_report_keeps_nothing_aside()

    def test_without_the_list_later_changes_and_other_files_are_still_safe(self):
        self.copy_run()
        (self.out / LIST).unlink()
        path = put(self.out / "figures/regret.png")
        self.refused_harmlessly("report", self.out, path=path)
        path.unlink()
        summary = self.out / "summary.txt"
        summary.write_text(summary.read_text() + "my note")
        os.utime(summary, (0, (self.out / "report.html").stat().st_mtime + 60))
        self.pcctp("report", self.out)
        self.assertIn("my note", (self.out / "summary.edited-1.txt").read_text())

    def test_a_report_that_is_killed_disowns_nothing(self):
        self.copy_run()
        (self.out / LIST).unlink()
        killer = self.scratch / "gnuplot"
        # Its parent is the guard, whose parent is pcctp.
        killer.write_text("#!/bin/sh\nread -r _ _ _ pcctp _ </proc/$PPID/stat\nkill -KILL $pcctp\n")
        killer.chmod(0o755)
        self.pcctp("report", self.out, "--set", "report.bootstrap_samples=123", "--set",
                   "report.figures=svg", status=-signal.SIGKILL,
                   env={**os.environ, "PATH": str(self.scratch)})
        # As if the kill had come in the middle of a file. No process has so high an id.
        (self.out / f"summary.txt.{os.uname().nodename}-{2**22 + 1}.partial").write_text("half")
        self.assert_report_keeps_nothing_aside()

    def test_links_are_judged_by_where_they_lead(self):
        self.copy_run()
        link, target = self.out / "figures/regret.pdf", self.scratch / "elsewhere"
        link.rename(target)
        link.symlink_to(target)
        self.assert_report_keeps_nothing_aside()
        self.assertTrue(link.is_symlink())
        put(target)
        self.refused_harmlessly("report", self.out, path=link)
        target.unlink()
        self.refused_harmlessly("report", self.out, path=link)
        self.assertTrue(link.is_symlink())

    def test_a_file_in_place_of_a_folder_is_refused_first(self):
        path = put(self.out / "tables")
        self.refused(*run_arguments(self.out), "--force", saying=[str(path), "Not a directory"])
        self.assertEqual(snapshot(self.out), {path: MINE})


class OtherCommands(MissionTest):
    def setUp(self):
        super().setUp()
        self.planning = self.plan_arguments()
        self.mask, self.sites = self.planning[2], self.planning[4]
        self.graph = "graph", "--mask", self.mask, "--sites", self.sites

    def test_a_file_or_a_link_to_nowhere_is_in_the_way(self):
        self.plan()
        out = self.scratch / "out"
        for name, arguments in (
                ("a.tif", ("mask", "--set", "simulator.scenes=3", "-o", out / "a.tif")),
                ("a.json", (*self.graph, "-o", out / "a.json")),
                ("a.svg", (*self.graph, "-o", out / "b.json", "--map", out / "a.svg")),
                ("a.dot", ("draw", TOY, "-o", out / "a.dot")),
                ("plan.txt", (*self.planning[:-1], out)),
                ("trials.csv", ("trial", self.folder, "-o", out)),
                ("mine.json", ("export", plain_run(**DRAWN), "-o", out))):
            with self.subTest(arguments[0], name=name):
                shutil.rmtree(out, ignore_errors=True)
                path = put(out / name)
                self.refused(*arguments, saying=[str(path), "--force"])
                self.assertEqual(snapshot(out), {path: MINE})
                path.unlink()
                path.symlink_to("nowhere")
                self.refused(*arguments, saying=[str(path), "--force"])
                self.assertEqual(os.listdir(out), [name])
                self.pcctp(*arguments, "--force")
                self.assertEqual(path.is_symlink(), arguments[0] == "export")

    def test_an_input_is_not_replaced_even_by_force(self):
        alias, config = self.scratch / "alias.svg", self.scratch / "settings.ini"
        alias.symlink_to(shutil.copy(TOY, self.scratch))
        config.write_text("[run]\nseed = 2\n")
        before = snapshot(self.scratch)
        for arguments in ((*self.graph, "-o", self.sites),
                          (*self.graph, "-o", self.mask),
                          ("mask", "--scenes", self.mask, "-o", self.mask),
                          ("mask", "--config", config, "-o", config),
                          ("draw", self.scratch / TOY.name, "-o", alias),
                          (*self.planning[:-1], self.scratch, "--config", config)):
            with self.subTest(arguments):
                self.refused(*arguments, "--force", saying="both read and written")
        self.assertEqual(snapshot(self.scratch), before)

    def test_a_plan_is_made_again_from_its_own_copies_and_leaves_other_files(self):
        self.plan()
        paths = [put(self.folder / name) for name in ("trials.csv", "track.svg", "trial.html")]
        self.pcctp("plan", "--mask", self.folder / "mask.tif", "--sites", self.sites, "--config",
                   self.folder / "settings.ini", "-o", self.folder, "--force")
        self.assertEqual([path.read_bytes() for path in paths], [MINE] * 3)

    def test_a_file_that_comes_during_the_work_is_in_the_way_too(self):
        pipe, path = self.scratch / "pipe.json", self.scratch / "a.svg"
        os.mkfifo(pipe)
        with subprocess.Popen([PROGRAM, "draw", pipe, "-o", path], stderr=subprocess.PIPE) as draw:
            with open(pipe, "wb") as graph:  # opens once the first check is over
                put(path)
                graph.write(TOY.read_bytes())
            self.assertIn(b"--force", draw.communicate()[1])
        self.assertEqual(path.read_bytes(), MINE)

    def test_devices_are_written_in_place(self):
        for force in (), ("--force",):
            self.assertIn('"links"', self.pcctp(*self.graph, "-o", "/dev/stdout", *force).stdout)

    def test_the_commands_that_only_print_write_nothing(self):
        shutil.copytree(plain_run(**DRAWN), self.scratch / "run")
        put(self.scratch / "run/work/poetry.lock")
        before = snapshot(self.scratch)
        for arguments in (("solve", TOY), ("check-bound", TOY, "--bound", "hindsight"), ("settings",),
                          ("status", "run")):
            self.pcctp(*arguments, cwd=self.scratch)
        self.assertEqual(snapshot(self.scratch), before)


if __name__ == "__main__":
    main()
