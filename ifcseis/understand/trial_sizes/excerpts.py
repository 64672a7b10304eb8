"""Reading only the storeys round some trial sizes, where those are a small part of a tall building.

The excerpt is read as a building of its own, as drawn and at the sizes. It must read as it does within the whole, and
the sizes must change nothing but solids and what they touch. Otherwise the whole is read again.
"""

from collections.abc import Callable, Container, Mapping
from dataclasses import replace
from math import inf

from ifcseis.arrays import Ints
from ifcseis.errors import InputError
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Element
from ifcseis.model.graph import Kind
from ifcseis.model.records import Product
from ifcseis.model.sized_members import Redrawing
from ifcseis.model.structure import Model
from ifcseis.understand.products import bare_element
from ifcseis.understand.reader import Reader
from ifcseis.understand.systems import recognise_system
from ifcseis.understand.trial_sizes.comparing import Heights, PartAsRead
from ifcseis.understand.trial_sizes.splicing import edited, spliced

_REACH = 1.3  # m up and down, within which a member bears on how another is read, or on a floor
_UNDER_FLOOR = 0.3  # what ends this little above a floor belongs to the storey under it
_BETWEEN_MEMBERS: tuple[Kind, ...] = ("supports", "joins", "bounds")
_LARGEST = 0.2  # of the bodies; to read more of them twice would spare little


def read_by_excerpt(as_drawn: Model, redrawing: Redrawing, reader_for: Callable[[Assumptions], Reader]) -> Model | None:
    """The model at the trial sizes, which has the assumptions that it has as drawn; or None."""
    redrawn = {as_drawn.elements[place]: product for place, product in redrawing.products.items()}
    if not redrawn or not _is_plainly_read(as_drawn, redrawn):
        return None
    whole, near = PartAsRead(as_drawn, Assumptions(), {}), _heights_near(redrawn)
    elements = _in_storeys_round(as_drawn, near)
    if len(elements) > _LARGEST * len(whole.structure.bodies):
        return None

    def excerpt(products: Mapping[Element, Product]) -> PartAsRead | None:
        own = [replace(bare_element(products.get(e, e.product), e.source), correction=e.correction) for e in elements]
        try:
            model = reader_for(notes := Assumptions()).model(own, Redrawing(), as_drawn.elements)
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
    if structure.layout or structure.chimneys or any(member.element.assumed_material for member in structure.members):
        return False
    return not any(each.copy_of and (each in redrawn or each.copy_of in redrawn) for each in model.elements)


def _heights_near(redrawn: Mapping[Element, Product]) -> Heights:
    meshes = (mesh for product in redrawn.values() for mesh in (product.drawn_mesh, product.mesh) if mesh)
    heights = [z for mesh in meshes for z in mesh.in_world()[:, 2].tolist()]
    return Heights(min(heights) - _REACH, max(heights) + _REACH)


def _in_storeys_round(model: Model, near: Heights) -> list[Element]:
    """From a floor below some heights to a floor above them, in the order of the files."""
    (structure,) = model.structures
    floors = [storey.top for storey in structure.storeys]
    low = max((z + _UNDER_FLOOR for z in floors if z + _UNDER_FLOOR < near.low), default=-inf)
    storeys = Heights(low, min((z - 0.01 for z in floors if z > near.high), default=inf))
    within = {body.element for body in structure.bodies if storeys.meet(body.solid.bottom, body.solid.top)}
    return [element for element in model.elements if element in within]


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
