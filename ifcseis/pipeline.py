"""The ways in: settings, then the files, then the stages."""

from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path

from ifcseis.errors import InputError
from ifcseis.ifc.reader import read
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.hazard import hazard_of
from ifcseis.model.records import Source
from ifcseis.model.results import Results
from ifcseis.settings.mappings import Mappings, load_mappings
from ifcseis.settings.project import Project
from ifcseis.settings.project_file import load_project, with_alternatives
from ifcseis.text import msg
from ifcseis.understand.alignment import aligned

AnyPath = str | PathLike[str]
Progress = Callable[[str], None]
_OFTEN_NEEDED = (
    "ifcseis.outputs.terminal",
    "scipy.sparse",
    "scipy.linalg",
    "scipy.spatial",
    "ifcseis.actions.frames.response",
)


def _quiet(stage: str) -> None:
    pass


def check(
    path: AnyPath | Sequence[AnyPath],
    project: Project | AnyPath,
    *,
    alternatives: int | None = None,
    progress: Progress = _quiet,
) -> Results:
    """Check the building in one IFC file, or in several. `project` is a Project or the path of a project file.

    `alternatives` is how many other readings to try, in place of `analysis.alternatives`.
    """
    project = with_alternatives(project if isinstance(project, Project) else load_project(project), alternatives)
    hazard_of(project, Assumptions())  # so that a missing site is refused before the reading
    return check_sources(read_models(path, project, progress), project, progress)


def check_sources(sources: Sequence[Source], project: Project, progress: Progress) -> Results:
    """Check what was read. It stays as it is, so it can be checked again under other settings."""
    from ifcseis.readings.questions import checked
    from ifcseis.readings.trials import Trials

    assumptions = Assumptions()
    hazard = hazard_of(project, assumptions)
    return checked(Trials(sources, project, _mappings(project), hazard, assumptions, progress))


def inspect(
    path: AnyPath | Sequence[AnyPath], project: Project | AnyPath | None = None, *, progress: Progress = _quiet
) -> Results:
    """How the model is read: storeys, roles, materials, weights, assumptions and questions. It needs no site."""
    project = project if isinstance(project, Project) else load_project(project)
    sources = read_models(path, project, progress)
    from ifcseis.readings.questions import unanswered
    from ifcseis.stages import inspected

    return inspected(sources, project, _mappings(project), progress, unanswered)


def build_model(
    path: AnyPath | Sequence[AnyPath], project: Project | AnyPath | None = None, *, progress: Progress = _quiet
) -> Results:
    """As `inspect`, with the analysis model and its modes, for `write_export`. It needs no site."""
    project = project if isinstance(project, Project) else load_project(project)
    sources = read_models(path, project, progress)
    from ifcseis.stages import idealised

    return idealised(sources, project, _mappings(project), progress)


def read_models(path: AnyPath | Sequence[AnyPath], project: Project, progress: Progress) -> list[Source]:
    """Of the project, only the mappings and the limits bear on what is read."""
    given = [Path(path)] if isinstance(path, str | PathLike) else map(Path, path)
    paths = list({each.resolve(): each for each in given}.values())
    if not paths:
        raise InputError(msg("No model was given."), msg("Give at least one IFC file."))
    mappings = _mappings(project)
    meanwhile = _loading_ahead()
    sources = [read(each, mappings, project.limits, progress, meanwhile) for each in paths]
    return aligned(sources, project.limits.extent_m)


def _loading_ahead() -> Iterator[None]:
    """What every check needs, and then what many do. Loading takes as long as the check of a small building."""
    import_module("ifcseis.readings.questions")
    yield
    import_module("ifcseis.outputs.folder").prepare()
    yield
    import_module("ifcseis.outputs.folder").prepare_pictures()
    yield
    for module in _OFTEN_NEEDED:
        import_module(module)
        yield
    for system in import_module("ifcseis.systems.registry").SYSTEMS:
        system.rule_sets()
        yield


def _mappings(project: Project) -> Mappings:
    mappings = load_mappings(project.mappings)
    if project.building.occupancy:
        mappings.occupancy_named(project.building.occupancy)
    return mappings
