"""From the model as it is drawn to its products at the trial sizes, and the notes that say so."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ifcseis.geometry.size import Size, as_on_drawings
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Element, Placement
from ifcseis.model.records import Mesh, Product
from ifcseis.model.results import TrialSize
from ifcseis.model.sized_members import Redrawing, SizedMember
from ifcseis.model.structure import Model
from ifcseis.settings.project import Override
from ifcseis.text import labelled, msg, plural, term
from ifcseis.understand.trial_sizes.choosing import chosen_sizes
from ifcseis.understand.trial_sizes.neighbours import drafts_of
from ifcseis.understand.trial_sizes.solids import Draft

_KEY = "override.section"
_IN_WORLD = np.eye(4)


def redrawn(model: Model, overrides: Sequence[Override]) -> Redrawing:
    sizes, unfit = chosen_sizes(model, overrides)
    place = {element: index for index, element in enumerate(model.elements)}
    products = {}
    for structure in model.structures:
        bodies = set(structure.bodies)
        if own := {member: size for member, size in sizes.items() if member.body in bodies}:
            for body, draft in drafts_of(structure.members, own).items():
                drawn, mesh = body.element.product, _mesh(draft, structure.placement)
                products[place[body.element]] = replace(drawn, mesh=mesh, drawn_mesh=drawn.mesh)
    for member, size in sizes.items():
        index = place[member.body.element]
        products[index] = _with_size(products[index], member, size)
    placed = {body.element for structure in model.structures for body in structure.bodies}
    copies = {place[e]: place[e.copy_of] for e in model.elements if sizes and e.copy_of and e not in placed}
    return Redrawing(_listed(sizes), products, copies, [place[element] for element in unfit])


def _mesh(draft: Draft, placement: Placement) -> Mesh:
    return Mesh(placement.to_world(draft.vertices), draft.faces, _IN_WORLD)


def _with_size(product: Product, member: SizedMember, size: Size) -> Product:
    """A wall's linings keep their thickness."""
    product = replace(product, trial_section=str(size))
    material = member.body.element.material
    if member.form != "wall" or material.core_share > 0.999:
        return product
    drawn = member.size.metres[0] / material.core_share
    whole = drawn + size.metres[0] - member.size.metres[0]
    return replace(product, trial_layers=(size.metres[0] / whole, material.layers_weight * drawn / whole))


def _listed(sizes: Mapping[SizedMember, Size]) -> tuple[TrialSize, ...]:
    """The commonest first."""
    groups = defaultdict(list)
    for member, size in sizes.items():
        groups[member.form, str(size), str(member.size)].append(member.body.element.global_id)
    trials = (TrialSize(*key, tuple(guids)) for key, guids in groups.items())
    return tuple(sorted(trials, key=lambda trial: -len(trial.global_ids)))


def note_other_reading(as_drawn: Model, model: Model, assumptions: Assumptions) -> None:
    """A size may turn a column into a wall, or part a beam from its bearing, as it would if it were drawn so."""
    what = msg("Reading at the trial sizes")
    pairs = zip(as_drawn.elements, model.elements, strict=True)
    for before, after in (pair for pair in pairs if pair[0].role != pair[1].role):
        why = msg("as drawn, it is {role}", role=term(before.role))
        assumptions.note(what, term(after.role), why, "override.role", "high", [after])
    if (count := len(model.structures)) != len(as_drawn.structures):
        value = plural("{count} structure", "{count} structures", count)
        why = msg("the model has {count}, so members have met or parted", count=len(as_drawn.structures))
        assumptions.note(what, value, why, _KEY, "high")


def note_trial_sizes(redrawing: Redrawing, elements: Sequence[Element], assumptions: Assumptions) -> None:
    tried = {element.global_id: element for element in elements if element.product.trial_section}
    for trial in redrawing.sizes:
        value = labelled(term(trial.form), f"{as_on_drawings(trial.section)} mm")
        why = msg("the model has {size} mm", size=as_on_drawings(trial.drawn))
        assumptions.note(msg("Trial size"), value, why, _KEY, "medium", map(tried.__getitem__, trial.global_ids))
    if tried and any(element.product.rods for element in elements):
        what, why = msg("Modelled bars in members with a trial size"), msg("they were laid out for another section")
        assumptions.note(what, msg("not used"), why, "override.bars", "high", tried.values())
    if unfit := [elements[index] for index in redrawing.unfit]:
        what = msg("Members that the stated section does not fit")
        why = msg("it is for another kind of member, or their section varies along their length")
        assumptions.note(what, msg("left as drawn"), why, _KEY, "high", unfit)
