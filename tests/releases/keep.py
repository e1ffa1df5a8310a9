#!/usr/bin/env python3
"""Has a release make its samples: keep.py SOURCE BUILD, with the release's own two folders."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from releases import build_clients, command_interface, library_interface, output_of

EVERY_PLANNER = "run.planners=pcctp,tsp,greedy,cr,aostar,hop,rollout"
OUTSIDE_PLANNERS = "plugin.so,bound=aostar:plugin.so,clients/planner.py"


def run(config, *settings):
    """On generated lakes."""
    settings = ["report.figures=none", "report.maps=1", *settings]
    return ["run", f"configs/{config}.ini", *(word for one in settings for word in ["--set", one])]


SMALL_RUN = run("demo", "lakes.limit=4", "lakes.max_side_m=1500", "simulator.scenes=5",
                "run.targets=2,4", "run.commit_s=0", EVERY_PLANNER)

# Each is given `--out` and its name. Later ones read what earlier ones wrote.
WRITERS = {
    "mask.tif": ["mask", "--lake", "inputs/lake.geojson"],
    "graph.json": ["graph", "--mask", "mask.tif", "--sites", "inputs/sites.csv"],
    "plan": ["plan", "--mask", "mask.tif", "--sites", "inputs/sites.csv"],
    "finished": SMALL_RUN,
    "unfinished": [*SMALL_RUN, "--part", "1/2"],
    "graphs": ["export", "finished"],
    "evaluated": ["evaluate", "graphs", "--planners", f"tsp,{OUTSIDE_PLANNERS},clients/quitter.sh",
                  "--set", "report.figures=none"],
}

# Of these, only regret.csv is kept.
RUNS = {
    "demo": run("demo", "lakes.limit=8", EVERY_PLANNER),
    "paper": run("paper", "lakes.limit=3", "lakes.path=", "imagery.source=simulated",
                 "imagery.path=", "imagery.cache=none", "imagery.offline=true"),
    **{name: run(f"reference/{name}", "lakes.limit=4") for name in ["calm", "harsh", "k9", "seed2"]},
    "k20": run("reference/k20", "lakes.limit=12", "run.least_stochastic=10",
               "run.planners=pcctp,tsp,greedy,cr,hop,rollout"),
}

# Arguments of clients/program.c, whose output is kept.
CALLS = [
    "solve graph.json policy.json",
    "start plan/policy.json progress.json",
    "resume plan/policy.json progress.json",
]


def make_samples(folder, build):
    program = build / "pcctp"
    build_clients(folder, "include", build)
    for name, arguments in WRITERS.items():
        output_of(program, *arguments, "--out", name, cwd=folder)
    (folder / "regret").mkdir()
    for name, arguments in RUNS.items():
        with tempfile.TemporaryDirectory() as out:
            output_of(program, *arguments, "--out", out, cwd=folder)
            shutil.copy(f"{out}/regret.csv", folder / f"regret/{name}.csv")
    (folder / "settings.ini").write_text(output_of(program, "settings"))
    solve = ["solve", "graph.json", "--json", "--planners", f"pcctp,tsp,{OUTSIDE_PLANNERS}"]
    record = {
        "writers": WRITERS,
        "runs": RUNS,
        "calls": {call: output_of("./program", *call.split(), cwd=folder) for call in CALLS},
        "solve": {"arguments": solve, "answer": json.loads(output_of(program, *solve, cwd=folder))},
        "library": library_interface(build),
        "commands": command_interface(program),
    }
    (folder / "record.json").write_text(json.dumps(record, indent=1, ensure_ascii=False) + "\n")


def tidy(folder):
    """Removes what pcctp never reads back, and the name of the machine."""
    for pattern in ["plugin.so", "program", "plan/legs", "plan/plan.*", "evaluated/figures",
                    "evaluated/tables", "evaluated/report.html"]:
        for path in list(folder.glob(pattern)):
            (shutil.rmtree if path.is_dir() else Path.unlink)(path)
    for lock in folder.glob("unfinished/work/*.lock"):
        line = lock.read_text()
        lock.write_text(f"node {line.split(maxsplit=1)[1].strip()}".ljust(len(line) - 1) + "\n")


def main():
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    source, build = (Path(argument).resolve() for argument in sys.argv[1:])
    folder = Path(__file__).resolve().parent / output_of(build / "pcctp", "--version").split()[1]
    if (folder / "record.json").exists():
        sys.exit(f"{folder} is already made, and a release's samples never change")
    for part in ["include", "configs"]:
        shutil.copytree(source / part, folder / part)
    make_samples(folder, build)
    tidy(folder)


if __name__ == "__main__":
    main()
