"""A model that was understood for one check, for the next check that says the same of its elements."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields
from operator import attrgetter

from ifcseis.keeping import Shelf, fingerprint, is_keeping
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Element
from ifcseis.model.records import Source
from ifcseis.model.sized_members import Redrawing
from ifcseis.model.structure import Model
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Project
from ifcseis.understand.corrections import Stated

_MODELS = Shelf(most=8, shared=False)
_TABLES = ("code", "building", "materials", "factory", "limits")
_values_of = attrgetter(*(each.name for each in fields(Element)))


def bearing_on_reading(project: Project) -> Project:
    """The reader is given no other settings, so it cannot come to depend on one that the key lacks."""
    return Project().model_copy(update={name: getattr(project, name) for name in _TABLES})


def key_of(
    sources: Sequence[Source], project: Project, mappings: Mappings, stated: Stated, redrawing: Redrawing
) -> Hashable:
    """Overrides count by what they say of each element. A kept model holds what is given by its id here."""
    files = tuple((source.path, id(source.contents)) for source in sources)
    return files, id(redrawing), fingerprint(project.model_dump(), mappings.model_dump(), stated)


def kept_model(key: Callable[[], Hashable], read: Callable[[Assumptions], Model], assumptions: Assumptions) -> Model:
    """With what its reading assumed added to `assumptions`."""
    if not is_keeping():
        return read(assumptions)
    return _MODELS.kept(key, lambda: _AsRead(read)).restored(assumptions)


class _AsRead:
    """Later stages settle a structure's system, and may give an element another reason. That is taken back."""

    def __init__(self, read: Callable[[Assumptions], Model]) -> None:
        self._notes = Assumptions()
        self._model = read(self._notes)
        self._structures = [vars(structure).copy() for structure in self._model.structures]
        self._elements = list(map(_values_of, self._model.elements))

    def restored(self, assumptions: Assumptions) -> Model:
        for structure, own in zip(self._model.structures, self._structures, strict=True):
            vars(structure).update(own)
        for element, values in zip(self._model.elements, self._elements, strict=True):
            Element.__init__(element, *values)
        assumptions.add(self._notes)
        return self._model
