"""Starting the process that reads a file. This loads nothing heavy, so that a command can do it first of all."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

# It lives briefly, and keeps all that it makes, so it collects no garbage. Without lark, IfcOpenShell leaves out a
# parser that nothing here uses, and that is slow to build.
WORKER = ("-c", "import gc, sys; gc.disable(); sys.modules['lark'] = None; import ifcseis.ifc.worker as w; w.main()")

_waiting: list["subprocess.Popen[str]"] = []


def child_environment() -> dict[str, str]:
    """A child must find the same packages as this process, however they got on its path."""
    folders = [Path(__file__).resolve().parents[2], *(Path(entry).resolve() for entry in sys.path if entry)]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, folders)), "PYTHONIOENCODING": "utf-8"}


@contextmanager
def worker_started_early() -> Iterator[None]:
    """It loads IfcOpenShell while this process loads the settings, and serves the first reading."""
    with ExitStack() as stack:
        with suppress(OSError):  # the reading tries again, and reports it
            worker = stack.enter_context(_started())
            stack.callback(worker.kill)
            stack.callback(_waiting.clear)
            _waiting.append(worker)
        yield


def next_worker() -> "subprocess.Popen[str]":
    """One that waits for its order on its input."""
    return _waiting.pop() if _waiting else _started()


def _started() -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-P", *WORKER],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        encoding="utf-8",
        errors="replace",
        env=child_environment(),
    )
