"""Cast concrete is one solid: boundary columns and coupling beams become parts of the walls that they lie in."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.codes.systems.rc_walls import COUPLING_SPAN
from ifcseis.geometry import plan
from ifcseis.geometry.section import rectangular
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Floors
from ifcseis.text import msg
from ifcseis.understand.bodies import within
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.duplicates import mark_as_copy
from ifcseis.understand.floors.levels import SAME_FLOOR, bearing_height
from ifcseis.understand.load_path.wall_pieces import FLUSH, is_in_plane

_WITHIN = 0.92  # of a column's area
_FLUSH_COLUMN = 0.03  # a column that is any thicker than its wall stands out of it
_LEAST_BEAM = 0.35  # a shorter remnant lies inside its support


def fuse_walls(members: Sequence[Member], contacts: Contacts, floors: Floors) -> list[Member]:
    """The members, with those parts of columns and beams turned into walls. Their elements keep their roles."""
    if not any(map(_is_cast_wall, members)):
        return list(members)
    for form, parts_of in (("column", _legs), ("beam", _spandrels)):
        fused = []
        for member in members:
            parts = parts_of(member, contacts, floors) if member.form == form and _may_fuse(member) else None
            if parts is None:
                fused.append(member)
            else:
                contacts.replace(member, parts)
                fused += parts
        members = fused
    return fused


def _is_cast_wall(member: Member) -> bool:
    return member.role == "bearing-wall" and member.material.family == "concrete"


def _may_fuse(member: Member) -> bool:
    element = member.element
    is_bar = element.role in ("column", "tie-column", "beam", "lintel", "ring-beam") and not element.role_stated
    is_jointed = element.correction.releases not in (None, "none") or element.product.hinges or member.material.precast
    return is_bar and member.material.family == "concrete" and not is_jointed


def _legs(column: Member, contacts: Contacts, floors: Floors) -> list[Member] | None:
    """A boundary column as short walls, or as nothing where the walls run through it. None for any other column."""
    walls = [
        wall
        for wall in contacts.of(column, "wall")
        if _is_cast_wall(wall) and min(wall.top, column.top) - max(wall.bottom, column.bottom) > 0.02
        if not wall.is_fused and _leg_thickness(column) < wall.core_thickness + _FLUSH_COLUMN
    ]
    storeys = floors.spanned_by(column.bottom, column.top, column.middle)
    if not walls or not all(any(w.bottom < s.top - 0.3 and w.top > s.floor_z + 0.3 for w in walls) for s in storeys):
        return None
    area, element = column.outline.area, column.element
    cuts = [storey.cut_height for storey in storeys] or [float(column.middle[2])]
    solids = ([p.figure for wall in walls for p in wall.prisms if p.bottom <= z < p.top] for z in cuts)
    if all(column.outline.intersection(plan.union(figures)).area > _WITHIN * area for figures in solids):
        host = max(walls, key=lambda wall: wall.outline.intersection(column.outline).area).element
        mark_as_copy(element, host)
        return []
    legs = _legs_in_planes(column, walls)
    if column.section.kind == "rectangle":
        legs = [leg for leg in legs if leg.outline.area > 0.8 * area][:1]
    elif legs and plan.union(leg.outline for leg in legs).area < _WITHIN * area:
        legs = _own_legs(column, max(wall.section.width for wall in walls))
    if legs:
        element.role, element.reason = "column", msg("a boundary column, analysed and checked as part of its wall")
    return legs or None


def _leg_thickness(column: Member) -> float:
    """Of an L or T, that of a strip of its area and perimeter."""
    if column.section.kind in ("rectangle", "round"):
        return column.section.least_side
    half = column.outline.length / 2
    return float(half - math.sqrt(max(half**2 - 4 * column.outline.area, 0.0))) / 2


def _legs_in_planes(column: Member, walls: Sequence[Member]) -> list[Member]:
    """One for each plane in which the column is about as thick as the wall, the longest first."""
    legs = []
    for wall in walls:
        start, end = (wall.start + station * wall.axis for station in wall.span_of(column))
        leg = plan.union(plan.polygons(column.outline & plan.strip(start, end, wall.section.width + 1e-3)))
        if leg.area > 0.3 * column.outline.area:
            low, high = plan.span_along(leg, wall.start, wall.heading)
            side = plan.left_of(wall.heading)
            origin = wall.start + np.append(side * np.mean(plan.span_along(leg, wall.start, side)), 0.0)
            thickness = round(leg.area / (high - low), 3)
            if thickness > wall.core_thickness - FLUSH:
                legs.append(_wall(column, origin + low * wall.axis, origin + high * wall.axis, thickness))
    distinct: list[Member] = []
    for leg in sorted(legs, key=lambda leg: -leg.outline.area):
        if (leg.outline - plan.union(other.outline for other in distinct)).area > 0.1 * column.outline.area:
            distinct.append(leg)
    return distinct


def _own_legs(column: Member, thickness: float) -> list[Member]:
    """Of an L or T whose flange has no wall of its own."""
    runs, low = column.body.form.wall_runs, column.body.solid.low
    if len(runs) < 2 or any(run.section.width > thickness + FLUSH for run in runs):
        return []
    return [_wall(column, run.start + low, run.end + low, run.section.width) for run in runs]


def _spandrels(beam: Member, contacts: Contacts, floors: Floors) -> list[Member] | None:
    """A beam as thick as its walls is wall wherever it bridges a short opening in their plane."""
    is_straight = beam.is_level and beam.top - beam.bottom < beam.section.depth + FLUSH
    if not is_straight or abs(floors.nearest_floor(z := bearing_height(beam)) - z) > SAME_FLOOR:
        return None
    walls = [
        wall
        for wall in dict.fromkeys(wall for piece in _run_of(beam, contacts) for wall in contacts.of(piece, "wall"))
        if (wall.bottom < beam.bottom - 0.05 or (wall.is_fused and abs(wall.top - beam.top) < 0.05))
        and is_in_plane(beam, wall)
        and _is_cast_wall(wall)
        and abs(wall.core_thickness - beam.section.width) < FLUSH
    ]
    if not walls or not (stretches := list(_bridged(beam, walls))):
        return None
    parts = [
        _wall(beam, beam.start + a * beam.axis, beam.start + b * beam.axis, beam.section.width) for a, b in stretches
    ]
    stations = [0.0, *(station for stretch in stretches for station in stretch), beam.length]
    for low, high in zip(stations[::2], stations[1::2], strict=True):
        if high - low > _LEAST_BEAM:
            start, end = beam.start + low * beam.axis, beam.start + high * beam.axis
            outline = plan.strip(start, end, beam.section.width)
            parts.append(replace(beam, start=start, end=end, outline=outline, prisms=within(beam.prisms, outline)))
    if len(parts) == len(stretches):
        beam.element.role = "beam"
        beam.element.reason = msg("a coupling beam, analysed and checked as part of its wall")
    return parts


def _run_of(beam: Member, contacts: Contacts) -> list[Member]:
    """The beam, with the pieces of it that were drawn apart, as far as a coupling beam could reach."""
    run, reach = [beam], COUPLING_SPAN.values * beam.section.depth
    for piece in run:
        for other in contacts.of(piece, "beam"):
            is_alike = other.length < reach and other not in run and is_in_plane(beam, other)
            if is_alike and other.section == beam.section and beam.outline.dwithin(other.outline, reach):
                run.append(other)
    return run


def _bridged(beam: Member, walls: Sequence[Member]) -> Iterator[tuple[float, float]]:
    """Stretches of a beam over walls that have an opening within or between them."""
    longest = COUPLING_SPAN.values * beam.section.depth - 1e-3
    spans = {wall: beam.span_of(wall) for wall in walls}
    for start, end in plan.merged_intervals(spans.values(), longest):
        own = [wall for wall, (low, high) in spans.items() if start <= low and high <= end]
        start, end = max(start, 0.0), min(end, beam.length)
        solid = (
            plan.span_along(part, beam.start, beam.heading)
            for wall in own
            for prism in wall.prisms
            if prism.bottom <= beam.bottom - 1.0 < prism.top
            for part in plan.polygons(prism.figure)
        )
        if end - start - plan.covered_length(solid, start, end) > 0.1:
            yield start, end


def _wall(member: Member, start: Floats, end: Floats, thickness: float) -> Member:
    (x0, y0, *_), (x1, y1, *_), z = start.tolist(), end.tolist(), member.bottom
    across, outline = np.array([y0 - y1, x1 - x0, 0.0]) / np.hypot(x1 - x0, y1 - y0), plan.strip(start, end, thickness)
    return replace(
        member,
        form="wall",
        start=np.array([x0, y0, z]),
        end=np.array([x1, y1, z]),
        local_y=across,
        section=rectangular(thickness, member.top - z),
        prisms=within(member.prisms, outline),
        outline=outline,
        is_fused=True,
    )
