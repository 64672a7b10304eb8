"""The workbench's rechecks against its first check: python benchmarks/recheck.py [--runs N] MODEL...

The first check runs from when `ifcseis serve MODEL` listens to its view.
Each recheck runs from a change to the next view: a floor load, with the questions still open; the answer to the
first question; and a size for one concrete column, or else a wall.
Seconds are those of the processor, over all its processes, so that other work on the machine counts for little.
Each figure is the median of several runs, each with a new server.
The exit code is 1 if a recheck takes over 60% of the first check.
"""

import argparse
import shutil
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from statistics import median

import psutil
from measuring import compile_as_installed

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from workbench_client import Workbench

SITE = '[site]\nintensity = 7\nsite_class = "II"\ngroup = 2\n'
SIZES = {"column": "1000x1000", "bearing-wall": "400"}
MOST = 0.6
REST = 3  # s, in which it collects its garbage, as it does while the user reads


def processor_seconds(bench: Workbench) -> float:
    server = psutil.Process(bench.process.pid)
    return sum(sum(each.cpu_times()[:4]) for each in (server, *server.children(recursive=True)))


def seconds_to_view(bench: Workbench, start: float) -> float:
    state = bench.wait_for()
    assert not state["fault"] and not state["outdated"], state["fault"]
    return processor_seconds(bench) - start


def recheck(bench: Workbench, path: str, **body: object) -> float:
    time.sleep(REST)
    start = processor_seconds(bench)
    bench.post(path, **body)
    return seconds_to_view(bench, start)


def measured(model: Path) -> tuple[int, float, list[float | None]]:
    """The number of members, and the seconds of the first check and of each recheck."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(model, folder))
        copy.with_suffix(".toml").write_text(SITE, "utf-8")
        with closing(Workbench(copy)) as bench:
            first = seconds_to_view(bench, sum(psutil.Process(bench.process.pid).cpu_times()[:2]))
            shown = bench.shown()
            members, texts = shown["members"], shown["texts"]
            concrete = [row for row in members if row[3] in SIZES and texts[row[6]].startswith("concrete")]
            guid, _, _, role, *_ = max(concrete, key=lambda row: row[3] == "column")
            load, answer = recheck(bench, "/edit/settings", settings={"loads.floor_dead": 2.0}), None
            if question := next(iter(shown["questions"]), None):
                answer = recheck(bench, "/answer", question=question, option=0, view=bench.wait_for()["view"])
            size = recheck(bench, "/edit/members", changes=[{"global_id": [guid], "section": SIZES[role]}])
            return len(members), first, [load, answer, size]


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    print("| Model | Elements | First check, s | A load, s | An answer, s | A trial size, s |")
    print("|---|--:|--:|--:|--:|--:|")
    compile_as_installed()
    worst = 0.0
    for model in arguments.models:
        counts, firsts, rechecks = zip(*(measured(model) for _ in range(arguments.runs)), strict=True)
        cells = [model.stem, f"{counts[0]:,}", f"{median(firsts):.1f}"]
        for seconds in zip(*rechecks, strict=True):
            if None in seconds:
                cells.append("no question")
                continue
            shares = [recheck / first for recheck, first in zip(seconds, firsts, strict=True)]
            cells.append(f"{median(seconds):.1f} ({median(shares):.0%}; {min(shares):.0%} to {max(shares):.0%})")
            worst = max(worst, median(shares))
        print(f"| {' | '.join(cells)} |", flush=True)
    return int(worst > MOST)


if __name__ == "__main__":
    sys.exit(main())
