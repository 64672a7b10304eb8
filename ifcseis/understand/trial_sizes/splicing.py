"""A model with other solids in the places of some, which shares all the rest with the model as drawn."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ifcseis.arrays import Ints
from ifcseis.model.elements import Body, Element, Member
from ifcseis.model.graph import GROUND, Kind, StructureGraph
from ifcseis.model.storeys import Floors, Plate, Storey
from ifcseis.model.structure import Model, Structure

_MOST_NODES = 2**31


def spliced(
    model: Model,
    bodies: Mapping[Element, Body],
    members: Mapping[Member, Member],
    plates: Mapping[Plate, Plate],
    edges: Mapping[Kind, Ints],
) -> Model:
    """Of one structure, whose system is still to be recognised. The new `plates` give only their figures."""
    (old,) = model.structures
    elements = {element: body.element for element, body in bodies.items()}
    for element, new in elements.items():
        new.storeys = element.storeys
    storeys = _storeys_with(old.storeys, members, plates)
    nodes: dict[Any, Any] = {**storeys, **members}
    graph = StructureGraph((nodes.get(node, node) for node in old.graph.nodes if node is not GROUND), {})
    for kind, own in edges.items():
        graph.link(kind, own)
    structure = Structure(
        name=old.name,
        placement=old.placement,
        floors=Floors(old.floors.base, old.floors.ground_floor, list(storeys.values()), old.floors.on_basement),
        members=[members.get(member, member) for member in old.members],
        bodies=[bodies.get(body.element, body) for body in old.bodies],
        graph=graph,
        ground=old.ground,
        spaces=old.spaces,
        reinforcement=old.reinforcement,
    )
    return replace(
        model,
        elements=[elements.get(element, element) for element in model.elements],
        structures=[structure],
        doubts=[doubt.on(elements) for doubt in model.doubts],
    )


def edited(edges: Ints, before: Ints, after: Ints) -> Ints | None:
    """With the changes from `before` to `after`, in their order. None if they lack a lost edge or have a gained one."""
    if np.array_equal(before, after):
        return edges
    keys, old, new = (own[:, 0] * _MOST_NODES + own[:, 1] for own in (edges, before, after))
    is_lost, is_gained = ~np.isin(old, new), ~np.isin(new, old)
    is_known = (before[is_lost] >= 0).all() and (after[is_gained] >= 0).all()
    if not (is_known and np.isin(old[is_lost], keys).all()) or np.isin(new[is_gained], keys).any():
        return None
    stays = ~np.isin(keys, old[is_lost])
    _, rows, in_after = np.intersect1d(keys[stays], new, return_indices=True)
    following = np.zeros(len(after), int)  # the row after the last edge so far that both have
    following[in_after] = rows + 1
    return np.insert(edges[stays], np.maximum.accumulate(following)[is_gained], after[is_gained], axis=0)


def _storeys_with(
    storeys: list[Storey], members: Mapping[Member, Member], plates: Mapping[Plate, Plate]
) -> dict[Storey, Storey]:
    """A copy of each, since they refer to one another."""

    def copy_of(plate: Plate) -> Plate:
        slabs, roofs = ([members.get(member, member) for member in own] for own in (plate.slabs, plate.roofs))
        return replace(plates.get(plate, plate), slabs=slabs, roofs=roofs)

    copies = {storey: replace(storey, plates=list(map(copy_of, storey.plates))) for storey in storeys}
    for storey, copy in copies.items():
        copy.below = storey.below and copies[storey.below]
        copy.above = [copies[higher] for higher in storey.above]
    return copies
