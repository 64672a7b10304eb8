"""Building the graph of a structure from its contacts."""

from collections.abc import Collection, Container, Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from ifcseis.arrays import Bools, Ints
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Member
from ifcseis.model.graph import GROUND, UPRIGHTS, Kind, StructureGraph
from ifcseis.model.member_arrays import MemberArrays
from ifcseis.model.storeys import Floors, Storey
from ifcseis.settings.vocabulary import STRUCTURAL
from ifcseis.text import msg
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.floors.ground_level import uphill_feet
from ifcseis.understand.floors.levels import LEAST_STOREY, SAME_FLOOR, bearing_height
from ifcseis.understand.load_path.wall_pieces import storeys_filled

_BARS = ("column", "beam", "brace")
# Walls and framing in the roof space carry the roof, though they resist no earthquake.
_CARRYING = frozenset({*STRUCTURAL, "attic-wall", "roof-framing"})
_FOUNDATIONS = ("footing", "pile", "ground-slab", "basement")
_END = 0.35  # how near to its end a beam must meet another to be carried by it
Edges = dict[Kind, list[tuple[Any, Any]]]


def build_graph(
    members: Sequence[Member], contacts: Contacts, floors: Floors, datum: float, assumptions: Assumptions
) -> StructureGraph:
    roles = [(member, member.role) for member in members]
    carrying = {member: None for member, role in roles if role in _CARRYING}
    linked = [member for member, role in roles if role in _CARRYING or role in ("infill", "partition", "parapet")]
    graph = StructureGraph([*floors.storeys, *linked], {})
    graph.link("in-storey", graph.numbered(_in_storeys([m for m in linked if m.role != "partition"], contacts, floors)))
    # A foot that is underground, and below the first floor, stands on a foundation whether or not one is modelled.
    soil = max(floors.ground_floor, min(datum, floors.storeys[0].top - LEAST_STOREY)) + SAME_FLOOR
    _link_carrying(graph, members, carrying, contacts, soil)
    infill = (member for member, role in roles if role == "infill")
    if joined := [(wall, other) for wall in infill for other in contacts.of(wall, "wall") if other.role == "infill"]:
        graph.link("joins", graph.numbered(joined))
    grounded = set(graph.targets("supports", GROUND))
    unfounded = [m for m, role in roles if role in UPRIGHTS and m not in grounded and _is_lowest(m, contacts, floors)]
    if uphill := uphill_feet(unfounded, carrying, contacts, datum):
        graph.link("supports", graph.numbered((GROUND, member) for member in uphill))
        why = msg("they start higher than the rest, beside them, and nothing is drawn under them")
        what, value = msg("Feet on a slope"), msg("fixed in the ground")
        assumptions.note(what, value, why, "override.support", "high", [member.element for member in uphill])
    _link_across_assumed_slabs(graph, floors.storeys)
    return graph


def _link_carrying(
    graph: StructureGraph, members: Sequence[Member], carrying: Collection[Member], contacts: Contacts, soil: float
) -> None:
    """The edges come member by member: those at its foot, then those with what it touches."""
    at_feet: Edges = {"supports": [], "joins": []}
    uprights: dict[Kind, list[int]] = {"supports": [], "joins": []}
    for member in (member for member in carrying if member.form in ("column", "wall")):
        for kind, edge in _foot_edges(member, contacts, soil, carrying):
            at_feet[kind].append(edge)
            uprights[kind].append(graph.places[member])
    places = np.array([graph.places.get(member, -1) for member in members])
    for kind, (turns, edges) in _touching_edges(members, contacts, places, graph.places[GROUND]).items():
        turns = np.concatenate([np.array(uprights.get(kind, ()), int), turns])
        graph.link(kind, np.vstack([graph.numbered(at_feet.get(kind, ())), edges])[np.argsort(turns, kind="stable")])


def _is_lowest(upright: Member, contacts: Contacts, floors: Floors) -> bool:
    """It is a storey high, with no column or wall under it, and no floor anywhere below."""
    if upright.top - upright.bottom < LEAST_STOREY or contacts.under(upright):
        return False
    return not any(p.z < upright.bottom - 1.0 and p.envelope.intersects(upright.outline) for p in floors.plates)


def _in_storeys(members: Sequence[Member], contacts: Contacts, floors: Floors) -> Iterator[tuple[Member, Storey]]:
    decking = {m: storey for storey in floors.storeys for plate in storey.plates for m in (*plate.slabs, *plate.roofs)}
    for member in members:
        for storey in [decking[member]] if member in decking else _storeys_of(member, contacts, floors):
            yield member, storey


def _storeys_of(member: Member, contacts: Contacts, floors: Floors) -> list[Storey]:
    if member.form in ("column", "wall") and (spanned := storeys_filled(member, contacts, floors)):
        return spanned
    if member.form not in ("beam", "slab", "roof"):
        return [floors.around((member.bottom + member.top) / 2, member.middle)]
    z = bearing_height(member)
    at_side_floor = floors.with_floor_at(z, member.middle) if member.form == "beam" and member.is_level else None
    return [at_side_floor or floors.holding(z - 0.3, member.middle)]


def _link_across_assumed_slabs(graph: StructureGraph, storeys: Sequence[Storey]) -> None:
    """An assumed slab has no node of its own, so the nearest wall or column under it stands in for it."""
    carriers: dict[Member, Member] = {}
    for storey in storeys:
        if (slab := storey.plates[0].assumed).is_empty or not (below := graph.members_in(storey, *UPRIGHTS)):
            continue
        tree = shapely.STRtree([member.outline for member in below])
        for wall in (wall for higher in storey.above for wall in graph.members_in(higher, "bearing-wall")):
            if wall not in carriers and not graph.sources("supports", wall) and slab.intersects(wall.outline):
                carriers[wall] = below[tree.nearest(wall.outline)]
    if carriers:
        graph.link("supports", graph.numbered((carrier, wall) for wall, carrier in carriers.items()))


def _foot_edges(
    member: Member, contacts: Contacts, soil: float, carrying: Container[Member]
) -> Iterator[tuple[Kind, tuple[Any, Member]]]:
    stands_on_column = False
    for other in contacts.under(member):
        if other in carrying:
            yield "supports", (other, member)
            if member.form == other.form == "column":
                stands_on_column = True
                yield "joins", (other, member)
                yield "joins", (member, other)
    if stands_on_column:
        return
    at_foot = [other for other in contacts.of(member) if other.top < member.bottom + 1.2]
    if member.bottom <= soil or member.element.correction.support or any(o.role in _FOUNDATIONS for o in at_foot):
        yield "supports", (GROUND, member)
    else:
        yield from (("supports", (o, member)) for o in at_foot if o.form in ("beam", "slab") and o in carrying)


def _touching_edges(
    members: Sequence[Member], contacts: Contacts, places: Ints, ground: int
) -> dict[Kind, tuple[Ints, Ints]]:
    """For each kind: the place in the graph of the member that gave each edge, and the edges."""
    own = MemberArrays(members)
    form, role = own.having("form"), own.having("role")
    bar, beam, column, wall = form(*_BARS), form("beam", "brace"), form("column"), form("wall")
    carrying, (a, b) = role(*_CARRYING), contacts.pairs(members)
    a, b = a[carrying[a]], b[carrying[a]]
    heights = own.top - own.bottom
    shared = np.minimum(own.top[a], own.top[b]) - np.maximum(own.bottom[a], own.bottom[b])
    side_by_side = shared > np.minimum(0.5, 0.6 * np.minimum(heights[a], heights[b]))
    joins = carrying[b] & ((bar[a] & bar[b] & ~(column[a] & column[b])) | (wall[a] & wall[b]))
    bounds = carrying[b] & ((column[a] & wall[b] & side_by_side) | (form("beam", "wall")[a] & form("slab")[b]))
    bounds |= bar[a] & role("infill", "partition")[b]
    on_ground = beam[a] & role(*_FOUNDATIONS)[b]
    supports = on_ground | (carrying[b] & _carries(own, a, b, side_by_side))
    pairs = np.column_stack([places[a], places[b]])
    pairs[on_ground] = np.column_stack([np.full(on_ground.sum(), ground), pairs[on_ground, 0]])
    kinds: dict[Kind, Bools] = {"supports": supports, "joins": joins, "bounds": bounds}
    return {kind: (places[a[chosen]], pairs[chosen]) for kind, chosen in kinds.items()}


def _carries(own: MemberArrays, a: Ints, b: Ints, side_by_side: Bools) -> Bools:
    """Whether each `a` carries the `b` that it touches. The first case that fits a pair decides."""
    form = own.having("form")
    upright, beam = form("column", "wall"), form("beam", "brace")
    is_concrete, is_column = own.having("element.material.family")("concrete"), own.having("role")("column")
    # A wall may span between the walls and columns at its ends, and a tie column hangs in its wall.
    holds_upright = upright[a] & side_by_side & (~is_column[b] | form("wall")[a])
    is_over_foot = own.top[b] > np.minimum(own.bottom + 0.35, own.top - 0.05)[a]
    crosses = beam[a] & beam[b]
    holds_beam, one, other = crosses.copy(), a[crosses], b[crosses]
    holds_beam[crosses] = ~_ends_on(own, one, other) | _ends_on(own, other, one)
    return np.select(
        [upright[b], upright[a], crosses],
        [holds_upright, is_over_foot | form("brace")[b], holds_beam],
        beam[a] | (form("slab", "roof") | ~is_concrete)[b],
    )


def _ends_on(own: MemberArrays, a: Ints, b: Ints) -> Bools:
    """Whether each beam `a` meets its `b` at its own end."""
    sines = own.sines(a, b)
    is_parallel = np.abs(sines) < 0.25
    crossing = own.offsets(b, own.start, a) / np.where(is_parallel, 1.0, sines)
    reach, lengths = _END + own.floats("section.width")[b] / 2, np.hypot(*(own.end - own.start).T[:2])
    return np.asarray(is_parallel | (crossing <= reach) | (crossing >= lengths[a] - reach))
