"""Running a command for its time and peak memory."""

import compileall
import json
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import psutil

import ifcseis

SITE = ["--intensity", "7", "--site-class", "II", "--group", "2"]


@dataclass(frozen=True)
class Run:
    """`stages` are the seconds that the command itself reports, if its last line is JSON."""

    seconds: float
    megabytes: float
    stages: dict[str, float]


@cache
def compile_as_installed() -> None:
    """pip compiles a package as it installs it, but not one that is editable."""
    compileall.compile_dir(Path(ifcseis.__file__).parent, quiet=1)


def measure(*arguments: object) -> Run:
    """Python with these arguments, from start to exit. Memory is that of the process and its children together."""
    compile_as_installed()
    with tempfile.TemporaryFile() as output:
        start, ended, sizes = time.perf_counter(), threading.Event(), [0]
        process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=output, stderr=subprocess.DEVNULL)
        watcher = threading.Thread(target=_watch_memory, args=(psutil.Process(process.pid), ended, sizes))
        watcher.start()
        process.wait()
        seconds = time.perf_counter() - start
        ended.set()
        watcher.join()
        output.seek(0)
        last_line = output.read().strip().rpartition(b"\n")[2]
    return Run(seconds, max(sizes) / 2**20, json.loads(last_line) if last_line.startswith(b"{") else {})


def _watch_memory(process: psutil.Process, ended: threading.Event, sizes: list[int]) -> None:
    while not ended.wait(0.1):
        with suppress(psutil.Error):
            sizes.append(sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))


def checked(model: Path, *flags: object, program: tuple[object, ...] = ("-m", "ifcseis", "check")) -> Run:
    """With the project file beside the model, or else at intensity 7, site class II, group 2."""
    config = config_of(model)
    site = ["--config", config] if config.exists() else SITE
    with tempfile.TemporaryDirectory() as folder:
        run = measure(*program, model, *site, *flags, "--out", folder)
        if not Path(folder, "results.json").exists():
            sys.exit(f"The check of {model} failed.")
    return run


def config_of(model: Path) -> Path:
    return model.with_name(name_of(model) + ".toml")


def name_of(model: Path) -> str:
    return model.name.split(".")[0]


def median(runs: list[Run]) -> Run:
    stages = {name: statistics.median(run.stages[name] for run in runs) for name in runs[0].stages}
    return Run(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs), stages)
