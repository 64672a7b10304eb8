"""The stage as a whole: the readings that it takes to apply every override."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ifcseis.keeping import fingerprint
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.records import Product, Source
from ifcseis.model.sized_members import AS_DRAWN, Redrawing
from ifcseis.model.structure import Model
from ifcseis.settings.as_typed import concrete_size
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Project
from ifcseis.text import labelled, msg
from ifcseis.understand.corrections import corrections_of, stated_without_size
from ifcseis.understand.kept_models import bearing_on_reading, kept_model, key_of
from ifcseis.understand.products import elements_of_files
from ifcseis.understand.reader import Reader
from ifcseis.understand.recognition import Recogniser
from ifcseis.understand.trial_sizes.choosing import note_unused_sections, states_sizes
from ifcseis.understand.trial_sizes.excerpts import read_by_excerpt
from ifcseis.understand.trial_sizes.redrawing import note_other_reading, note_trial_sizes, redrawn

_Storeys = Sequence[Sequence[str]]  # the names of each element's


def understand(
    sources: Sequence[Source],
    project: Project,
    mappings: Mappings,
    assumptions: Assumptions,
    systems: Sequence[Recogniser],
    earlier: Model | None = None,
) -> Model:
    """`earlier` is another reading of the same files under the same trial sizes, whose solids serve again."""
    for source in sources:
        for what, value, why, importance in source.contents.notes:
            assumptions.note(what, value, labelled(source.path.name, why), msg("export again"), importance)
    files = _Files(sources, project, mappings, systems)
    storeys, redrawing, first = None, earlier.redrawing if earlier else AS_DRAWN, earlier
    by_storey = [override for override in project.override if override.storey]
    has_new_sizes = not earlier and states_sizes(files.products, project.override)
    if by_storey or has_new_sizes:  # storeys, and the members that take a size, are known only after a first reading
        first = files.read(first_notes := Assumptions(), None, redrawing, earlier)
        storeys = [element.storeys for element in first.elements]
    if as_drawn := first if has_new_sizes else None:
        if any(map(stated_without_size, by_storey)):
            as_drawn = files.read(first_notes := Assumptions(), storeys, redrawing, first)
        model = files.read_at_sizes(assumptions, storeys, as_drawn, first_notes)
    else:
        model = files.read(assumptions, storeys, redrawing, first)
    note_unused_sections(model, project.override, mappings, assumptions, refuses=not earlier)
    note_trial_sizes(model.redrawing, model.elements, assumptions)
    if as_drawn:
        note_other_reading(as_drawn, model, assumptions)
    return model


@dataclass(frozen=True)
class _Files:
    sources: Sequence[Source]
    project: Project
    mappings: Mappings
    systems: Sequence[Recogniser]

    @cached_property
    def products(self) -> list[Product]:
        return [product for source in self.sources for product in source.contents.products]

    @cached_property
    def _settings(self) -> Project:
        return bearing_on_reading(self.project)

    def read(self, notes: Assumptions, storeys: _Storeys | None, redrawing: Redrawing, earlier: Model | None) -> Model:
        stated, unmatched = corrections_of(self.products, self.project.override, storeys)
        model = kept_model(
            lambda: key_of(self.sources, self._settings, self.mappings, stated, redrawing),
            lambda own: self._reader(own, earlier).model(elements_of_files(self.sources, redrawing, stated), redrawing),
            notes,
        )
        return replace(model, unmatched_overrides=unmatched)

    def read_at_sizes(
        self, notes: Assumptions, storeys: _Storeys | None, as_drawn: Model, drawn_notes: Assumptions
    ) -> Model:
        stated, unmatched = corrections_of(self.products, self.project.override, storeys)

        def read(own: Assumptions) -> Model:
            redrawing = redrawn(as_drawn, self.project.override)
            if model := read_by_excerpt(as_drawn, redrawing, lambda theirs: self._reader(theirs, as_drawn)):
                own.add(drawn_notes)
                return model
            return self._reader(own, as_drawn).model(elements_of_files(self.sources, redrawing, stated), redrawing)

        def key() -> Hashable:
            """That of the model as drawn, and the sizes that are stated for it."""
            sizes = [each.model_dump() for each in self.project.override if concrete_size(each.section)]
            return key_of(self.sources, self._settings, self.mappings, stated, AS_DRAWN), fingerprint(sizes)

        return replace(kept_model(key, read, notes), unmatched_overrides=unmatched)

    def _reader(self, notes: Assumptions, earlier: Model | None) -> Reader:
        return Reader(self.sources, self._settings, self.mappings, notes, self.systems, earlier)
