"""Reading a file in a process of its own, so that a crash in the parser or the kernel ends in a message."""

import json
import pickle
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ifcseis.errors import InputError, reason_for
from ifcseis.ifc.activity import activity_in
from ifcseis.ifc.container import load_text
from ifcseis.ifc.repair import readable, unwrapped
from ifcseis.ifc.worker_process import next_worker
from ifcseis.model.records import Contents, Request, Source
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Limits
from ifcseis.text import Message, english, msg, recased


@dataclass(frozen=True)
class _Outcome:
    answer: Contents | InputError | None
    last_activity: Message
    exit_code: int


def read(
    path: Path, mappings: Mappings, limits: Limits, progress: Callable[[str], None], meanwhile: Iterator[None]
) -> Source:
    """`meanwhile` is other work, which is done a step at a time for as long as the worker reads."""
    text, notes = unwrapped(load_text(path, limits.file_mb))
    for_parser, more_notes = readable(text)
    request = Request(
        name=str(path),
        classes=dict(mappings.classes),
        properties={name.casefold(): kind for kind, names in mappings.properties.items() for name in names},
        space_words=tuple(use.match for use in mappings.occupancy),
        most_elements=limits.elements,
        deepest_nesting=limits.nesting,
        longest=limits.extent_m,
    )
    try:
        with tempfile.TemporaryDirectory(prefix="ifcseis-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            (folder / "model.ifc").write_bytes(for_parser)
            (folder / "request.pickle").write_bytes(pickle.dumps(request))
            outcome = _run_worker(folder, progress, meanwhile)
            if outcome.answer is None:  # once more, an element at a time, to survive a race or name the culprit
                outcome = _run_worker(folder, progress, meanwhile, True)
    except OSError as error:
        remedy = msg("Free some space in the temporary folder, or point TMP to another.")
        cause = msg("Cannot make a working copy of {path}: {reason}.", path=path, reason=reason_for(error))
        raise InputError(cause, remedy) from error
    if outcome.answer is None:
        cause = msg(
            "The IFC library crashed on {path} (exit code {exit_code}) while {activity}.",
            path=path,
            exit_code=outcome.exit_code,
            activity=outcome.last_activity,
        )
        remedy = msg(
            "Remodel or remove that element, or export with another view definition, such as the Reference View."
        )
        raise InputError(cause, remedy)
    if isinstance(outcome.answer, InputError):
        raise outcome.answer
    outcome.answer.notes[:0] = notes + more_notes
    return Source(path, text, outcome.answer)


def _run_worker(
    folder: Path, progress: Callable[[str], None], meanwhile: Iterator[None], careful: bool = False
) -> _Outcome:
    last_activity = msg("starting")
    with next_worker() as worker:
        try:
            assert worker.stdin
            with suppress(OSError), worker.stdin as order:  # one that has died leaves no answer
                order.write(json.dumps([str(folder), careful]))
            for _ in meanwhile:
                if worker.poll() is not None:
                    break
            for line in worker.stdout or ():
                if activity := activity_in(line):
                    last_activity = activity
                    progress(english(recased(activity, str.capitalize)))
        except BaseException:
            worker.kill()
            raise
    answer = folder / "answer.pickle"
    return _Outcome(pickle.loads(answer.read_bytes()) if answer.exists() else None, last_activity, worker.returncode)
