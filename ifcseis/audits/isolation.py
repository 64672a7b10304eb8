"""One check in a process of its own, within a time and a memory limit."""

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import psutil

from ifcseis.audits.bundles import Answer, Bundle, program_fingerprint
from ifcseis.errors import reason_for
from ifcseis.ifc.worker_process import child_environment
from ifcseis.settings.paths import reachable
from ifcseis.text import msg

CHILD = ("-m", "ifcseis.audits.child")
_LOOK = 0.1  # s between looks at it


@dataclass(frozen=True)
class Allowance:
    seconds: float
    megabytes: float


def run_isolated(
    bundle: Bundle, review: bytes | None, allowance: Allowance, stop: threading.Event | None = None
) -> Answer:
    """It runs on the machine that holds the processor, which may be a Dask worker."""
    if bundle.program != program_fingerprint():
        return Answer(
            "crashed", msg("The worker has another ifcseis, or other rule packages. Install the same on every machine.")
        )
    start = time.monotonic()
    try:
        with tempfile.TemporaryDirectory(prefix="ifcseis-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            inputs = {**bundle.files, "bundle.pickle": pickle.dumps(replace(bundle, files={}))}
            for relative, data in (inputs | ({"out/issues.bcf": review} if review else {})).items():
                (folder / relative).parent.mkdir(exist_ok=True)
                reachable(folder / relative).write_bytes(data)
            answer = _supervised(folder, allowance, stop or threading.Event())
    except OSError as error:
        answer = Answer(
            "crashed",
            msg("Cannot make a working copy of {path}: {reason}.", path=bundle.model, reason=reason_for(error)),
        )
    return replace(answer, seconds=round(time.monotonic() - start, 1))


def _supervised(folder: Path, allowance: Allowance, stop: threading.Event) -> Answer:
    # The child's own temporary files go in our folder, so that none outlives a kill.
    environment = (
        child_environment() | dict.fromkeys(("TMPDIR", "TMP", "TEMP"), str(folder)) | {"OPENBLAS_NUM_THREADS": "1"}
    )
    deadline, quiet = time.monotonic() + allowance.seconds, subprocess.DEVNULL
    command = [sys.executable, "-P", *CHILD, str(os.getpid())]
    with psutil.Popen(command, cwd=folder, env=environment, stdin=quiet, stdout=quiet, stderr=quiet) as child:
        try:
            while child.poll() is None:
                if stop.wait(_LOOK) or time.monotonic() > deadline:
                    return Answer(
                        "timed out",
                        msg(
                            "It took over {seconds:g} s. Raise --timeout, or check it by itself.",
                            seconds=allowance.seconds,
                        ),
                    )
                if _megabytes(child) > allowance.megabytes:
                    return Answer(
                        "out of memory",
                        msg(
                            "It needed over {megabytes:g} MB. Raise --memory, or check it by itself.",
                            megabytes=allowance.megabytes,
                        ),
                    )
        finally:
            kill_family(child)
    if not (answer := folder / "answer.pickle").exists():
        return Answer(
            "crashed",
            msg(
                "The check ended with exit code {returncode}, and no results. Check it by itself.",
                returncode=child.returncode,
            ),
        )
    outcome, message, headlines = pickle.loads(answer.read_bytes())
    files = (
        {path.name: reachable(path).read_bytes() for path in (folder / "out").iterdir()} if outcome == "checked" else {}
    )
    return Answer(outcome, message, files, headlines=headlines)


def _family(process: psutil.Process) -> list[psutil.Process]:
    with suppress(psutil.Error):
        return [*process.children(recursive=True), process]
    return []


def _megabytes(process: psutil.Process) -> float:
    with suppress(psutil.Error):
        return float(sum(each.memory_info().rss for each in _family(process))) / 2**20
    return 0.0


def kill_family(process: psutil.Process) -> None:
    for each in _family(process):
        with suppress(psutil.Error):
            each.kill()
