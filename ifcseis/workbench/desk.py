"""What the checking process holds between calls: the models as they were read, and the results of the last runs."""

import pickle
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from ifcseis.errors import InputError
from ifcseis.keeping import Store
from ifcseis.model.records import Source
from ifcseis.model.results import Results
from ifcseis.outputs.bcf.review import read_review, review_for
from ifcseis.outputs.folder import Options, check_files
from ifcseis.outputs.json_file import load_results
from ifcseis.outputs.publishing import publish
from ifcseis.pipeline import Progress, check_sources, read_models
from ifcseis.settings.paths import reachable
from ifcseis.settings.project import Project
from ifcseis.workbench.building import Building, signature_of
from ifcseis.workbench.last_run import LastRun, last_run_of
from ifcseis.workbench.view import View, view_of


class Desk:
    """What would be slow or impossible to get again is also kept in `scratch`, for the process after a kill."""

    def __init__(self, scratch: Path, progress: Progress, stoppable_progress: Progress) -> None:
        self._scratch, self._progress, self._stoppable_progress = scratch, progress, stoppable_progress
        kept: tuple[object, list[Source]] = self._recall("sources") or (None, [])
        self._read_under, self._sources = kept
        self._runs: dict[Path, LastRun] = self._recall("runs") or {}  # by the folder of the outputs
        self._store = Store()
        self._results: Results | None = None
        self._before: LastRun | None = None
        self._written: dict[str, Path] = {}

    def read(self, models: Sequence[Path], project: Project) -> None:
        inputs = signature_of((*models, *project.mappings)), project.limits
        if inputs != self._read_under:
            self._sources, self._read_under = read_models(models, project, self._progress), inputs
            self._keep("sources", (self._read_under, self._sources))

    def check(self, building: Building, project: Project) -> dict[str, str]:
        """It returns the GlobalIds that have changed since the last run, each with the new one."""
        self._results, self._written = None, {}
        if self._runs and building.outputs not in self._runs:  # what another building left may take gigabytes
            self._store = Store()
        with self._store.for_check():
            self._results = check_sources(self._placed(building), project, self._stoppable_progress)
        self._before = self._runs.get(building.outputs) or _last_written(building)
        return self._before.successors(self._results) if self._before else {}

    def view(self, building: Building, lang: str, token: str, number: int) -> View:
        """A run that is shown is what the next is compared with."""
        assert self._results
        with self._store.in_use():
            view = view_of(building.name, self._results, self._before, lang, token, number)
        self._runs, self._written = {building.outputs: last_run_of(self._results)}, {}
        self._keep("runs", self._runs)
        return view

    def write(self, building: Building, options: Options, ending: str) -> list[Path]:
        """The outputs whose names end so. Each is written once for a run, which is one round of the review."""
        assert self._results
        self._written = {name: path for name, path in self._written.items() if reachable(path).exists()}
        if not ending or not any(name.endswith(ending) for name in self._written):
            files, _ = check_files(self._results, options, review_for(building.outputs, None))
            new = {name: data for name, data in files.items() if name not in self._written}
            self._written |= zip(new, publish(new, building.outputs, building.models), strict=True)
        return [path for name, path in self._written.items() if name.endswith(ending)]

    def take_review(self, building: Building, path: Path) -> int:
        """It becomes the issues.bcf that the next one carries over. It returns the number of its topics."""
        count, current = len(read_review(path).markups), reachable(building.outputs / "issues.bcf")
        earlier = {"issues.earlier.bcf": current.read_bytes()} if current.is_file() else {}
        publish({**earlier, "issues.bcf": reachable(path).read_bytes()}, building.outputs)
        self._written = {}
        return count

    def _placed(self, building: Building) -> list[Source]:
        """A dropped file is read before it is moved to its folder."""
        return [replace(source, path=path) for source, path in zip(self._sources, building.models, strict=True)]

    def _keep(self, name: str, value: object) -> None:
        with suppress(OSError):
            partial = self._scratch / f"{name}.partial"
            partial.write_bytes(pickle.dumps(value))
            partial.replace(self._scratch / f"{name}.pickle")

    def _recall(self, name: str) -> Any:
        with suppress(OSError):
            return pickle.loads((self._scratch / f"{name}.pickle").read_bytes())
        return None


def _last_written(building: Building) -> LastRun | None:
    with suppress(InputError):
        return last_run_of(load_results(building.outputs / "results.json"))
    return None
