"""`evaluate` adds planners to a finished run or to a folder of graphs, which `export` writes."""

import gzip
import json
import shutil
import signal
import sys

import h5py
import numpy as np

import harness
from harness import ROOT
from node_link import load_in_networkx
from runs import RunTest, mpirun, plain_run, settings, shards, snapshot, wait_for

NEAREST = ROOT / "examples/nearest.py"
FEW = {"lakes__limit": 3, "run__targets": "2, 3", "run__most_stochastic": 5}


def table(out, name):
    with h5py.File(out / "results.h5") as file:
        return file[name][:]


def outcomes_of(out, planner):
    outcomes = table(out, "outcomes")
    return outcomes[outcomes["planner"] == planner.encode()]


def everything_under_details(out):
    found = {}

    def collect(path, item):
        if isinstance(item, h5py.Dataset):
            found[path] = (item[...].tobytes(), dict(item.attrs))

    with h5py.File(out / "results.h5") as file:
        file["details"].visititems(collect)
    return found


class EvaluateTest(RunTest):
    def arguments(self, source, planners, **changes):
        quick = settings(report__figures="none", **changes)
        return ["evaluate", source, "--planners", planners, "--out", self.out, *quick]

    def planner(self, code):
        script = self.scratch / "mine.py"
        script.write_text(code)
        return f"mine={sys.executable} {script}"


class OnARun(EvaluateTest):
    def test_added_planners_give_what_a_run_of_them_all_gives(self):
        source = plain_run(run__planners="pcctp, tsp")
        before = snapshot(source)
        self.pcctp(*self.arguments(source, "greedy, tsp, cr"), launcher=mpirun(3))
        self.assertEqual(snapshot(source), before)
        self.assert_same_as_plain()
        self.assertEqual(everything_under_details(self.out), everything_under_details(plain_run()))
        self.assertEqual(
            outcomes_of(self.out, "pcctp")["seconds"].tolist(),
            outcomes_of(source, "pcctp")["seconds"].tolist(),
        )
        self.assertIn(
            (b"earlier run: run.planners", b"pcctp, tsp"), table(self.out, "provenance").tolist()
        )

    def test_it_stops_and_resumes_unless_the_planner_was_edited(self):
        gate = self.scratch / "gate"
        waits = f"import glob, os, time\nwhile glob.glob({str(self.out / 'work/*.shard.h5')!r}) and not os.path.exists({str(gate)!r}): time.sleep(0.01)\n"
        code = NEAREST.read_text().replace(
            "        message = ",
            "".join(f"        {line}\n" for line in waits.splitlines()) + "        message = ",
        )
        arguments = self.arguments(plain_run(**FEW), self.planner(code), run__commit_s=0)
        process = self.start(*arguments)
        wait_for(lambda: shards(self.out) or process.poll() is not None, "a shard")
        process.send_signal(signal.SIGTERM)
        self.assertIn("1 of 3 lakes are saved", self.finish(process, 75))

        self.planner(code + "# edited")
        self.refused(*arguments, saying="'planner mine: mine.py' has changed")
        self.planner(code)
        gate.touch()
        self.assertIn("resuming: 1 of 3", self.pcctp(*arguments).stderr)
        np.testing.assert_allclose(
            outcomes_of(self.out, "mine")["expected_cost_m"],
            outcomes_of(self.out, "greedy")["expected_cost_m"],
        )

    def check_always_fails(self, code, phrase, **changes):
        source = plain_run(**FEW)
        self.pcctp(*self.arguments(source, f"{self.planner(code)}, hop", **changes))
        kept = len(outcomes_of(source, "tsp"))
        failures = table(self.out, "failures")
        self.assertEqual(
            table(self.out, "outcomes")["planner"][failures["outcome"]].tolist(), [b"mine"] * kept
        )
        for message in failures["message"]:
            self.assertIn(phrase, message.decode())
        for planner in ["tsp", "hop"]:
            self.assertEqual(
                np.isfinite(outcomes_of(self.out, planner)["expected_cost_m"]).sum(), kept
            )
        self.assertIn(
            f" {kept}  failures of the planner: mine", self.pcctp("status", self.out).stdout
        )

    def test_a_planner_that_prints_rubbish(self):
        self.check_always_fails(
            "import sys\nfor line in sys.stdin: print('rubbish', flush=True)", "rubbish"
        )

    def test_a_planner_past_the_time_budget(self):
        self.check_always_fails(
            "import sys\nsys.stdin.read()", "run.time_limit_s", run__time_limit_s=0.2
        )

    def test_a_planner_that_takes_its_worker_down(self):
        code = ("import os, sys\nguard = open(f'/proc/{os.getppid()}/stat').read().split()\n"
                "if sys.stdin.readline(): os.kill(int(guard[3]), 9)")
        self.check_always_fails(code, "crashed: its process was ended by signal 9")

    def test_refusals(self):
        source = plain_run(**FEW)
        self.refused(*self.arguments(source, "hop", run__seed=2), saying="makes no new masks")
        self.refused(*self.arguments(source, "hopp"), saying="nearest is 'hop'")
        self.refused(*self.arguments(self.scratch, "hop"), saying="holds neither")
        self.refused(*self.arguments(self.scratch / "none", "hop"), saying="No such file")
        self.assertFalse(self.out.exists())
        self.out = source / "."
        self.refused(*self.arguments(source, "hop"), saying="another folder", status=2)


class OnGraphFiles(EvaluateTest):
    def test_exported_graphs_load_in_networkx_and_give_the_same_costs(self):
        graphs = self.scratch / "graphs"
        self.assertIn("simulated", self.pcctp("export", plain_run(), "--out", graphs).stdout)
        self.refused("export", plain_run(), "--out", graphs, saying="--force")
        instances = table(plain_run(), "instances")
        kept = instances[instances["status"] == b"kept"]
        self.assertEqual(len(list(graphs.iterdir())), len(kept))
        for path, instance in zip(sorted(graphs.iterdir()), kept):
            graph = load_in_networkx(json.loads(path.read_text()))
            self.assertEqual(len(graph.graph["targets"]), instance["targets"])

        self.pcctp(*self.arguments(graphs, "pcctp, tsp, greedy, cr"), launcher=mpirun(2))
        self.assertEqual(
            table(self.out, "outcomes")["expected_cost_m"].tolist(),
            table(plain_run(), "outcomes")["expected_cost_m"].tolist(),
        )
        self.assertIn("simulated  graphs", self.pcctp("status", self.out).stdout)

    def test_kinds_of_edge_are_counted_however_they_are_typed(self):
        kinds = ["Pinch", " pinch ", "WINDY", "pinched", None]
        edges = [{"source": 0, "target": 1, "weight": 9, "p": 0.5, "kind": kind} for kind in kinds]
        graph = {"graph": {"start": 0, "targets": [1]}, "nodes": [{"id": 0}, {"id": 1}]}
        folder = self.scratch / "graphs"
        folder.mkdir()
        (folder / "typed.json").write_text(json.dumps({**graph, "edges": edges}))
        self.pcctp(*self.arguments(folder, "tsp"))
        (instance,) = table(self.out, "instances")
        self.assertEqual((instance["pinch_edges"], instance["windy_edges"]), (2, 1))

    def test_a_bad_file_is_recorded_and_a_changed_one_refused(self):
        graphs = self.scratch / "graphs"
        graphs.mkdir()
        example = shutil.copy(ROOT / "examples/figure-2.json", graphs / "=a, é.json")
        (graphs / "b.json.gz").write_bytes(gzip.compress(example.read_bytes()))
        (graphs / "c.json").write_text("{")
        (graphs / "notes.txt").write_text("not a graph")
        self.pcctp(*self.arguments(graphs, "tsp"))
        status = self.pcctp("status", self.out).stdout
        self.assertRegex(status, r"3 done, 0 left, of 3\n +2  kept\n +1  failed: bad graph file")
        self.assertNotIn("simulated", status)
        shutil.copy(example, graphs / "c.json")
        self.refused(
            *self.arguments(graphs, "tsp"), saying="'contents of the graph files' has changed"
        )


if __name__ == "__main__":
    harness.main()
