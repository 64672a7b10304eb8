"""Reading only the storeys round some trial sizes, where those are a small part of a tall building.

The excerpt is read as a building of its own, as drawn and at the sizes. It must read as it does within the whole, and
the sizes must change nothing but solids and what they touch. Otherwise the whole is read again.
"""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace
from math import inf

import shapely

from ifcseis.arrays import Ints, objects
from ifcseis.errors import InputError
from ifcseis.geometry import plan
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Body, Element, Member
from ifcseis.model.graph import Kind
from ifcseis.model.records import Product
from ifcseis.model.sized_members import AS_DRAWN, Redrawing
from ifcseis.model.storeys import Plate
from ifcseis.model.structure import Model
from ifcseis.understand.contacts import TIGHT
from ifcseis.understand.products import bare_element
from ifcseis.understand.reader import Reader
from ifcseis.understand.systems import recognise_system
from ifcseis.understand.trial_sizes.comparing import Heights, PartAsRead
from ifcseis.understand.trial_sizes.splicing import edited, spliced

_REACH = 1.3  # m up and down, within which a member bears on how another is read, or on a floor
_REACH_IN_PLAN = 3.0  # from the edge of a floor, within which a solid may count as part of the building
_UNDER_FLOOR = 0.3  # what ends this little above a floor belongs to the storey under it
_BETWEEN_MEMBERS: tuple[Kind, ...] = ("supports", "joins", "bounds")
_LARGEST = 0.2  # of the bodies; to read more of them twice would spare little


def read_by_excerpt(as_drawn: Model, redrawing: Redrawing, reader_for: Callable[[Assumptions], Reader]) -> Model | None:
    """The model at the trial sizes, which has the assumptions that it has as drawn; or None."""
    redrawn = {as_drawn.elements[place]: product for place, product in redrawing.products.items()}
    if not 0 < len(redrawn) < _LARGEST * len(as_drawn.elements) or not _is_plainly_read(as_drawn, redrawn):
        return None
    whole, near = PartAsRead(as_drawn, Assumptions(), {}), _heights_near(redrawn)
    elements = _in_storeys_round(as_drawn, near)
    if len(elements) > _LARGEST * len(whole.structure.bodies):
        return None

    def excerpt(products: Mapping[Element, Product]) -> PartAsRead | None:
        own = [replace(bare_element(products.get(e, e.product), e.source), correction=e.correction) for e in elements]
        try:
            model = reader_for(notes := Assumptions()).model(own, AS_DRAWN, as_drawn.elements)
        except InputError:  # a stated base may lie outside it
            return None
        return PartAsRead(model, notes, dict(zip(own, elements, strict=True))) if len(model.structures) == 1 else None

    if not (before := excerpt({})) or before.all_within(near) != whole.all_within(near):
        return None
    if not (after := excerpt(redrawn)) or after.all_but(redrawn, near) != before.all_but(redrawn, near):
        return None
    if (edges := _edges_at_sizes(whole, before, after)) is None:
        return None
    members = dict(zip(whole.members_of(redrawn), after.members_of(redrawn), strict=True))
    plates = dict(zip(whole.plates_within(near), after.plates_within(near), strict=True))
    if _moves_an_edge_past(plates, [body for body in whole.structure.bodies if body.element not in redrawn]):
        return None
    bodies = {after.original(body.element): body for body in after.structure.bodies}
    model = spliced(as_drawn, {element: bodies[element] for element in redrawn}, members, plates, edges)
    reader, (structure,) = reader_for(Assumptions()), model.structures
    recognise_system(structure, reader.project.building, reader.systems, has_own_layout=False)
    if structure.system != whole.structure.system:
        return None
    return replace(model, redrawing=redrawing, solids=after.model.solids, placed=after.model.placed)


def _is_plainly_read(model: Model, redrawn: Container[Element]) -> bool:
    """One building with floors. Guesses go by sizes throughout its height, and copies follow their originals."""
    if len(model.structures) != 1 or not all(doubt.graded for doubt in model.doubts):
        return False
    (structure,) = model.structures
    if structure.layout or structure.chimneys or any(map(_is_guessed, structure.members)):
        return False
    return not any(each.copy_of and (each in redrawn or each.copy_of in redrawn) for each in model.elements)


def _is_guessed(member: Member) -> bool:
    """Its material, or the role of a wall that its material does not settle."""
    element = member.element
    if member.form != "wall" or element.role_stated or member.role == "parapet":
        return bool(element.assumed_material)
    return bool(element.assumed_material) or (member.role == "bearing-wall") != (member.material.family == "concrete")


def _heights_near(redrawn: Mapping[Element, Product]) -> Heights:
    meshes = (mesh for product in redrawn.values() for mesh in (product.drawn_mesh, product.mesh) if mesh)
    heights = [z for mesh in meshes for z in mesh.in_world()[:, 2].tolist()]
    return Heights(min(heights) - _REACH, max(heights) + _REACH)


def _in_storeys_round(model: Model, near: Heights) -> list[Element]:
    """In the order of the files. A storey is read by the one under it too, so that comes with it."""
    (structure,) = model.structures
    floors = sorted({storey.top for storey in structure.storeys})
    under = [z + _UNDER_FLOOR for z in floors if z - _UNDER_FLOOR < near.low + _REACH][:-1]
    low = max((z for z in under if z < near.low), default=-inf)
    storeys = Heights(low, min((z - 0.01 for z in floors if z > near.high), default=inf))
    within = {body.element for body in structure.bodies if storeys.meet(body.solid.bottom, body.solid.top)}
    return [element for element in model.elements if element in within]


def _moves_an_edge_past(plates: Mapping[Plate, Plate], bodies: Sequence[Body]) -> bool:
    """At any height, what juts out beyond a floor is read by how far it does."""
    outlines = objects({id(body.solid.outline): body.solid.outline for body in bodies}.values())
    for old, new in ((old, new) for old, new in plates.items() if old.outline != new.outline):
        moved, inside = old.outline ^ new.outline, plan.grown(old.envelope & new.envelope, TIGHT)
        shapely.prepare([moved, inside])
        if (shapely.dwithin(moved, outlines, _REACH_IN_PLAN) & ~shapely.covers(inside, outlines)).any():
            return True
    return False


def _edges_at_sizes(whole: PartAsRead, before: PartAsRead, after: PartAsRead) -> dict[Kind, Ints] | None:
    """Those of the whole, less what the excerpt loses and with what it gains. None if that does not fit the whole."""
    graph, places = whole.structure.graph, before.places_in(whole)
    found: dict[Kind, Ints] = {"in-storey": graph.edges("in-storey")}
    for kind in _BETWEEN_MEMBERS:
        old, new = (places[excerpt.structure.graph.edges(kind)] for excerpt in (before, after))
        if (edges := edited(graph.edges(kind), old, new)) is None:
            return None
        found[kind] = edges
    return found
