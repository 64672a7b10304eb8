"""Light roof trusses, and what lies on them. Their bars are no columns and beams of the frame."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.geometry.groups import linked_groups
from ifcseis.model.elements import Member
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.floors.levels import LEAST_STOREY

_BARS = ("column", "beam", "brace")
_LEAST_WEBS = 3
_LONGEST_WEB = 6.0
_HEAVIEST_CHORD = 6.0  # times its web; a heavier bar is a floor beam with a brace under it
_IN_PLANE = 0.15
_AT_END = 0.3
_SLIGHT_SHORT, _SLIGHT_TALL = 0.35, 0.15  # of the area of the column under it; a tall one is a storey high
_SAME_LINE = 0.985  # the cosine within which a bar only continues another


def roof_trusses(members: Sequence[Member], contacts: Contacts) -> set[Member]:
    if not any(member.form in ("beam", "brace") and not member.is_level and _is_light(member) for member in members):
        return set()
    light = [member for member in members if member.form in _BARS and _is_light(member)]
    columns = {m for m in members if m.form == "column" and _is_frame_column(m, contacts)}
    webs: dict[Member, list[Member]] = {}
    for bar in light:
        is_free = bar not in columns and columns.isdisjoint(contacts.of(bar))
        is_free = is_free and not _is_half_brace(bar, contacts)
        if is_free and not bar.is_level and bar.length < _LONGEST_WEB and (chords := _chords(bar, contacts)):
            webs[bar] = chords
    overhead = [member for member in members if member.form == "slab" or member in columns]
    tree, found = shapely.STRtree([member.outline for member in overhead]), set[Member]()
    for bars in linked_groups((), ((web, chord) for web, chords in webs.items() for chord in chords)):
        own, top = [bar for bar in bars if bar in webs], max(bar.top for bar in bars)
        # Bracing between two floors is as high as a storey throughout.
        is_shallow = any(web.top - web.bottom < LEAST_STOREY for web in own)
        over = (overhead[index] for index in tree.query([web.outline for web in own], "dwithin", 1.0)[1])
        is_topmost = all(other.top < top + LEAST_STOREY for other in over)
        slabs = (slab for bar in bars for slab in contacts.of(bar, "slab"))
        if len(own) >= _LEAST_WEBS and is_shallow and is_topmost and not any(map(_is_heavy, slabs)):
            found.update(bars)
    return _with_what_they_carry(found, columns, contacts)


def _is_light(bar: Member) -> bool:
    family = bar.material.family
    is_slender = bar.section.kind == "thin-walled" or bar.section.least_side < 0.145
    return family in ("steel", "timber") or (family == "unknown" and is_slender)


def _is_half_brace(bar: Member, contacts: Contacts) -> bool:
    """It ends at the middle of a diagonal that is a storey high."""
    crossed = (o for o in contacts.of(bar, "beam", "brace") if o.is_diagonal and o.top - o.bottom > LEAST_STOREY)
    return bar.is_diagonal and any(
        min(math.dist(end, other.middle) for end in (bar.start, bar.end)) < 0.6
        and abs(other.axis[2] - bar.axis[2]) < 0.05
        for other in crossed
    )


def _is_heavy(slab: Member) -> bool:
    return slab.material.family == "concrete" or (slab.material.family == "unknown" and slab.section.depth >= 0.07)


def _is_frame_column(column: Member, contacts: Contacts) -> bool:
    """It goes on from a column or wall like itself, or stands on no bar at all."""
    if under := contacts.under(column):
        slight = _SLIGHT_TALL if column.length > LEAST_STOREY else _SLIGHT_SHORT
        return any(other.form == "wall" or column.section.area > slight * other.section.area for other in under)
    on_bar = any(abs(bar.bottom - column.bottom) < _AT_END or bar.is_diagonal for bar in contacts.of(column, "beam"))
    is_stout = any(column.section.area > 3 * bar.section.area for bar in contacts.of(column, "beam"))
    return not on_bar or (is_stout and column.length > LEAST_STOREY)


def _chords(web: Member, contacts: Contacts) -> list[Member]:
    """The bars that it runs between, in one upright plane."""
    beams = [
        beam
        for beam in contacts.of(web, "beam")
        if _is_light(beam) and beam.offset_of(web.middle) < _IN_PLANE and abs(beam.axis @ web.axis) < _SAME_LINE
    ]
    chords = []
    for end in (web.start, web.end):
        near = [(distance, beam) for beam in beams if (distance := _distance(beam, end)) < _AT_END]
        nearest = min((distance for distance, _ in near), default=0.0)
        chords.append([beam for distance, beam in near if distance < nearest + 0.03])
    if any(chord.section.area > _HEAVIEST_CHORD * web.section.area for own in chords for chord in own):
        return []
    pairs = ((a, b) for a in chords[0] for b in chords[1] if a is not b and a.is_parallel(b))
    return [chord for pair in pairs if web.form == "column" or web.is_parallel(pair[0]) for chord in pair]


def _distance(beam: Member, point: Floats) -> float:
    """From its axis."""
    station = min(max(float((point - beam.start) @ beam.axis), 0.0), beam.length)
    return float(np.linalg.norm(beam.start + station * beam.axis - point))


def _with_what_they_carry(trusses: set[Member], columns: set[Member], contacts: Contacts) -> set[Member]:
    """End panels, purlins and ties. A girder from column to column stays in the frame."""
    found, eaves = set(trusses), min((bar.bottom for bar in trusses), default=0.0)
    pending, usual = list(trusses), float(np.median([bar.section.area for bar in trusses] or 0.0))
    for bar in pending:
        for other in contacts.of(bar, *_BARS):
            if other in found or other in columns or not _is_light(other) or other.bottom < eaves - _AT_END:
                continue
            uprights = {tuple(o.middle[:2].round(1)) for o in contacts.of(other) if o in columns or o.form == "wall"}
            is_girder = other.is_level and other.top < bar.bottom + 0.06 and other.section.area > 2 * usual
            if len(uprights) < 2 and not is_girder:
                found.add(other)
                pending.append(other)
    return found
