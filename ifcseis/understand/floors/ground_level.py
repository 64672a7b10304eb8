"""What rests on the soil, though no footing says so: ground slabs, and the uphill feet of a building on a slope."""

from collections.abc import Collection, Sequence

import shapely

from ifcseis.model.elements import Member
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.floors.levels import DEEPEST_PAD, LEAST_STOREY, SAME_FLOOR, uprights_of
from ifcseis.understand.load_path.floor_support import OVERHANG
from ifcseis.understand.separation import hull_of

_SHALLOW = 3.0  # no room lies between pads this deep and ±0.000
_STEP = 0.3
_ONE_BAY = 9.0


def slabs_on_fill(members: Sequence[Member], contacts: Contacts, base: float, datum: float) -> set[Member]:
    """Slabs at ±0.000 over deep footings, with no beam to carry them and no room under them."""
    slabs = [m for m in members if m.form == "slab" and abs(m.top - datum) <= SAME_FLOOR and m.top > base + 1.0]
    has_room = any(m.form == "slab" and abs(m.top - base) < SAME_FLOOR and m.outline.area > 25 for m in members)
    has_pads = any(m.form == "footing" and m.top < base + SAME_FLOOR for m in members)
    if has_room or datum - base >= (DEEPEST_PAD if has_pads else _SHALLOW):
        return set()
    on_fill = set()
    for slab in slabs:
        under = [m for m in contacts.of(slab, "beam", "wall") if m.bottom < slab.bottom - 0.1]
        has_flat_slab_over = datum - base >= _SHALLOW and not any(m.form == "beam" for m in members)
        if sum(m.length for m in under) < 0.2 * slab.outline.length and not has_flat_slab_over:
            on_fill.add(slab)
    return on_fill


def uphill_feet(
    unfounded: Sequence[Member], members: Collection[Member], contacts: Contacts, datum: float
) -> list[Member]:
    """Of the columns and walls with no other under them, those that stand in a row beside all that start lower.

    With a beam or slab at their feet they may be on an overhang, unless they are not above ±0.000, and go on for more
    than a bay or lie behind a retaining wall. A storey above ±0.000, or where the others have footings, they may as
    well have lost what stood under them.
    """
    if not unfounded:
        return []
    uprights, found = uprights_of(list(members)), []
    for z in sorted({round(member.bottom, 1) for member in unfounded if member.bottom < datum + LEAST_STOREY}):
        lower = [member for member in uprights if member.bottom < z - _STEP]
        row = [member for member in unfounded if round(member.bottom, 1) == z]
        if z > datum + SAME_FLOOR and any(contacts.of(member, "footing") for member in lower):
            continue
        clear = shapely.distance(hull_of(lower), shapely.points([member.middle[:2] for member in row]))
        is_uphill = z <= datum + SAME_FLOOR and (clear.max() > _ONE_BAY or any(m.form == "wall" for m in lower))
        beside = []
        for member, distance in zip(row, clear.tolist(), strict=True):
            is_bare = all(other.top > member.bottom + 1.2 for other in contacts.of(member, "beam", "slab"))
            if distance > 1.0 and (is_bare or (distance > OVERHANG and is_uphill)):
                beside.append(member)
        if len(beside) > 1 or any(member.length > 3 and member.form == "wall" for member in beside):
            found += beside
    return found
