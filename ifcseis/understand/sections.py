"""Giving back to members what the modelling tool cut out of them where they meet each other."""

from collections.abc import Sequence

import numpy as np

from ifcseis.geometry import plan
from ifcseis.geometry.axes import UP
from ifcseis.geometry.section import rectangular
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Member
from ifcseis.settings.vocabulary import STRUCTURAL
from ifcseis.text import msg
from ifcseis.understand.contacts import Contacts

_SHORT, _PLAIN = 3.0, 1.5  # thicknesses: a stub is shorter than the one, and a wall to go by longer than the other
_LONGEST_STUB = 1.5


def square_short_walls(members: Sequence[Member], contacts: Contacts) -> None:
    """A stub or a mitred return has no plain length and thickness, so it takes those of a wall that it joins."""
    for wall in (m for m in members if m.form == "wall" and m.length < _LONGEST_STUB):
        links = (wall, *contacts.of(wall, "column"))
        others = [
            other
            for other in dict.fromkeys(other for link in links for other in contacts.of(link, "wall"))
            if other.section.width > wall.section.width
            and other.length >= _PLAIN * other.section.width
            and other.material.family == wall.material.family
            and min(other.top, wall.top) > max(other.bottom, wall.bottom)
        ]
        in_line = [(other, other.heading) for other in others if other.offset_of(wall.middle) < 0.02]
        for other, way in [*in_line, *((other, plan.left_of(other.heading)) for other in others)]:
            (start, end), (low, high) = (wall.span_along(wall.middle, axis) for axis in (way, plan.left_of(way)))
            thickness = other.section.width
            fills_box = wall.outline.area > 0.45 * (end - start) * thickness and end - start < _SHORT * thickness
            if abs(high - low - thickness) < 0.005 and fills_box:
                middle = wall.middle + np.append(plan.left_of(way) * (low + high) / 2, 0.0)
                first, last = (middle + np.append(way * station, 0.0) for station in (start, end))
                wall.turn(first, last, rectangular(thickness, wall.section.depth))
                break


def find_upstands(members: Sequence[Member], contacts: Contacts) -> None:
    """A beam that rises above its slab, with none at its top, meets the floor at that slab."""
    for beam in (member for member in members if member.form == "beam" and member.top - member.bottom > 0.5):
        slabs = contacts.of(beam, "slab")
        if slabs and beam.is_level and (highest := max(slab.top for slab in slabs)) < beam.top - 0.3:
            beam.slab_level = highest if highest > beam.bottom - 0.02 else None


def restore_sections(members: Sequence[Member], contacts: Contacts, assumptions: Assumptions) -> None:
    for member in members:
        if member.form not in ("beam", "column") or member.material.family != "concrete":
            continue
        if _lacks_its_box(member) and _is_notched(member, contacts):
            _make_rectangular(member)
            why = msg("walls or slabs were cut out of them in the model")
            what, value = msg("Sections of notched members"), msg("the full rectangle")
            assumptions.note(what, value, why, msg("remodel"), "low", [member.element])
        if member.form == "beam" and member.section.kind == "rectangle" and (extra := _slab_above(member, contacts)):
            member.section = rectangular(member.section.width, round(member.section.depth + extra, 3))
            member.shift(UP * extra / 2)
            member.top += extra
            why = msg("the model stops them at the underside of a cast slab")
            what, value = msg("Depth of beams"), msg("to the top of the slab")
            assumptions.note(what, value, why, "override.floor_type", "low", [member.element])


def _lacks_its_box(member: Member) -> bool:
    if member.form == "column":
        return member.section.kind not in ("rectangle", "round")
    section = member.section
    is_shallower = section.depth < member.top - member.bottom - 0.02 and not member.body.solid.shape.has_slopes
    return member.is_level and (section.kind not in ("rectangle", "round") or is_shallower)


def _is_notched(member: Member, contacts: Contacts) -> bool:
    """Whether walls and slabs fill most of what its solid lacks of a box. A true T or L beam has air there."""
    box = member.outline.oriented_envelope
    missing = box.area * (member.top - member.bottom) - sum((p.top - p.bottom) * p.figure.area for p in member.prisms)
    filled = 0.0
    for prism in (prism for other in contacts.of(member, "wall", "slab") for prism in other.prisms):
        low, high = max(prism.bottom, member.bottom), min(prism.top, member.top)
        if high > low and (inside := box & prism.figure).area:
            # Where the other runs through the member's own solid, nothing was cut out.
            shared = ((min(p.top, high) - max(p.bottom, low), p.figure) for p in member.prisms)
            filled += inside.area * (high - low) - sum(h * (inside & figure).area for h, figure in shared if h > 0)
    return bool(filled > 0.6 * missing)


def _make_rectangular(member: Member) -> None:
    box = plan.rectangle(member.outline)
    shift = box.centre - member.middle[:2]
    if member.form == "column":
        member.section = rectangular(round(box.length, 3), round(box.width, 3))
        member.local_y = np.append(box.direction, 0.0)
        offset = np.append(shift, 0.0)
    else:
        member.section = rectangular(round(box.width, 3), round(member.top - member.bottom, 3))
        sideways = plan.left_of(member.heading)
        offset = np.append(sideways * (shift @ sideways), (member.top + member.bottom) / 2 - member.middle[2])
    member.shift(offset)


def _slab_above(beam: Member, contacts: Contacts) -> float:
    """The thickness of the cast slab that lies on a beam, or 0."""
    slabs = [
        slab
        for slab in contacts.of(beam, "slab")
        if abs(slab.bottom - beam.top) < 0.011 and slab.role in STRUCTURAL and _is_cast(slab)
    ]
    if not slabs or plan.overlap(beam.outline, plan.union(s.outline for s in slabs)) < 0.45 * beam.outline.area:
        return 0.0
    return min(slab.top for slab in slabs) - beam.top if beam.is_level else 0.0


def _is_cast(slab: Member) -> bool:
    stated = slab.element.correction.floor_type
    return slab.material.family == "concrete" and (stated == "cast" if stated else not slab.material.precast)
