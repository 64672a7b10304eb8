"""What was drawn up to a member's face goes with that face, as it does in a BIM tool."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.geometry.axes import UP
from ifcseis.geometry.extrusion import extrude
from ifcseis.geometry.nearness import near_pairs
from ifcseis.geometry.size import Size
from ifcseis.geometry.solid import Prism, Solid, SolidMaker
from ifcseis.model.elements import Body, Member
from ifcseis.model.sized_members import SizedMember
from ifcseis.understand.contacts import GAP, TIGHT
from ifcseis.understand.trial_sizes.solids import ON_FACE, Draft, drawn_at

_LEAST_MOVE = 5e-4
_LEAST_SINE = 0.5  # of the angle at which one member runs into another, and not along it
_MOST_OF = 0.6  # of an end or a top. A member that meets less of it may lengthen a neighbour, but not cut it back


@dataclass(frozen=True)
class _Resized:
    member: SizedMember
    old: Solid
    new: Solid
    size: Size

    @cached_property
    def face_move(self) -> float:
        """The most that a face moves in plan. The solids may differ by more, since the new one has no notches."""
        before, after = self.member.size.metres, self.size.metres
        if self.member.form == "column" and self.member.size.kind != self.size.kind:
            return float(self.old.outline.hausdorff_distance(self.new.outline))
        changes = [abs(a - b) / 2 for a, b in zip(before, after, strict=True)]
        return max(changes) if self.member.form == "column" else changes[0]


def drafts_of(members: Sequence[Member], sizes: Mapping[SizedMember, Size]) -> dict[Body, Draft]:
    """The drafts of one structure's resized members, and those of the members that they move."""
    solid_of = SolidMaker()
    found = {member.body: drawn_at(member, size) for member, size in sizes.items()}
    resized = [_Resized(each, each.body.solid, solid_of(*found[each.body]), size) for each, size in sizes.items()]
    for member, near in _neighbours(members, resized).items():
        body = member.body
        draft = found.get(body) or Draft.of(body.solid)
        if member.form == "slab":
            moved = _filled(body.solid, near)
        else:
            vertices = _with_seats_moved(member, _with_ends_moved(member, draft.vertices, near), near)
            moved = Draft(vertices, draft.faces) if np.abs(vertices - draft.vertices).max() > _LEAST_MOVE else None
        if moved:
            found[body] = moved
    return found


def _neighbours(members: Sequence[Member], resized: Sequence[_Resized]) -> dict[Member, list[_Resized]]:
    """One member stands for each body. Those that are bent in plan have no plain ends, and stay as they are."""
    low, high = min(each.old.bottom for each in resized) - GAP, max(each.old.top for each in resized) + GAP
    level_with = (member for member in members if member.body.solid.bottom < high and member.body.solid.top > low)
    straight = list({member.body: member for member in level_with if _is_straight(member)}.values())
    solids = [*(each.old for each in resized), *(member.body.solid for member in straight)]
    first, second = near_pairs([Prism(solid.bottom, solid.top, solid.outline) for solid in solids], GAP, TIGHT)
    is_wanted = (first < len(resized)) & (second >= len(resized))
    found = defaultdict(list)
    for i, j in zip(first[is_wanted].tolist(), (second[is_wanted] - len(resized)).tolist(), strict=True):
        if straight[j].body is not resized[i].member.body:
            found[straight[j]].append(resized[i])
    return found


def _is_straight(member: Member) -> bool:
    if member.form in ("column", "slab"):
        return True
    form = member.body.form
    return member.form in ("wall", "beam") and len(form.wall_runs if member.form == "wall" else form.beam_runs) == 1


class _Crossing(NamedTuple):
    """A resized member that lies across the line of another."""

    share: float  # of the other's height that it meets
    old: Geometry
    new: Geometry
    face_move: float


def _with_ends_moved(member: Member, vertices: Floats, near: Sequence[_Resized]) -> Floats:
    if member.form == "column":
        return vertices
    columns_first = sorted(near, key=lambda other: other.member.form != "column")
    line = member.start.item(0), member.start.item(1), *member.way, member.section.width
    moves = _moves_along(vertices[:, :2].tobytes(), line, tuple(_crossings(member, columns_first)))
    x, y, z = member.axis.tolist()
    return vertices + moves[:, None] * (*member.way, z / (math.hypot(x, y) or 1.0))


def _crossings(member: Member, near: Sequence[_Resized]) -> Iterator[_Crossing]:
    own = member.body.solid
    for other in near:
        shared = min(own.top, other.old.top) - max(own.bottom, other.old.bottom)
        is_bar_or_straight = other.member.form == "column" or all(map(_is_straight, other.member.members))
        is_across = other.member.form == "column" or not member.is_parallel(other.member.members[0], _LEAST_SINE)
        if shared > TIGHT and is_bar_or_straight and is_across:
            share = round(shared / (own.top - own.bottom), 2)
            yield _Crossing(share, other.old.outline, other.new.outline, other.face_move)


@lru_cache(2000)
def _moves_along(point_bytes: bytes, line: tuple[float, ...], crossings: tuple[_Crossing, ...]) -> Floats:
    """Of points in plan, along a line that has its start, way and width. Typical storeys ask for the same."""
    start, way, width = np.array(line[:2]), np.array(line[2:4]), line[4]
    stations = (np.frombuffer(point_bytes).reshape(-1, 2) - start) @ way
    low, high = float(stations.min()), float(stations.max())
    strip = plan.strip(start + (low - 10) * way, start + (high + 10) * way, width - 0.002)
    faces = []
    for crossing in crossings:
        figures = strip & crossing.old, strip & crossing.new
        if all(figure.area > 1e-6 for figure in figures):
            old, new = (np.array(plan.span_along(figure, start, way)) for figure in figures)
            most = crossing.face_move / _LEAST_SINE
            faces.append((crossing.share, old, np.clip(new, old - most, old + most)))
    moves = np.zeros(len(stations))
    for end, outward in ((low, -1), (high, 1)):
        # Counted outward, the first of each pair of faces is the one that the member meets.
        at_end = [
            (share, np.sort(outward * old), np.sort(outward * new))
            for share, old, new in faces
            if old[0] - GAP <= end <= old[1] + GAP and abs(old.mean() - end) < (high - low) / 2
        ]
        if at_end:
            moves += outward * _moves_at_end(outward * stations, *max(at_end, key=lambda crossing: crossing[0]))
    return moves


def _moves_at_end(stations: Floats, share: float, old: Floats, new: Floats) -> Floats:
    """An end at a face stays at it, and one at the centre stays there. No opening is moved or cut."""
    end = stations.max()
    is_moved = stations > min(old[0], end) - ON_FACE
    moves = np.where(is_moved, np.interp(stations, old, new - old), 0.0)
    if is_moved.all():  # it lies wholly within the other
        return np.zeros(len(stations))
    is_clear = (stations + moves)[is_moved].min() > stations[~is_moved].max() + ON_FACE
    is_at_face = share > _MOST_OF and end > old[0] - TIGHT
    return moves if is_clear and is_at_face else np.maximum(moves, 0.0)


def _with_seats_moved(member: Member, vertices: Floats, near: Sequence[_Resized]) -> Floats:
    """The top of a wall or column, or of a column's corbel, that was drawn up to the soffit of beams."""
    if member.form == "beam":
        return vertices
    own, heights = member.body.solid, vertices[:, 2]
    beams = [other for other in near if other.member.form == "beam" and other.member.members[0].is_level]
    rises = np.zeros(len(vertices))
    for seat in own.prisms if member.form == "column" else own.prisms[-1:]:
        at_level = (beam for beam in beams if abs(beam.old.bottom - seat.top) < TIGHT)
        if not (over := [beam for beam in at_level if (beam.old.outline & seat.figure).area > 1e-3]):
            continue
        rise = max(beam.new.bottom - beam.old.bottom for beam in over)
        is_seat = np.abs(heights - seat.top) < ON_FACE
        passes_others = (np.abs(heights[~is_seat] - seat.top - rise / 2) < abs(rise) / 2 + ON_FACE).any()
        if not passes_others and (rise > 0 or _is_covered(member, over)):
            rises[is_seat] = rise
    return vertices + np.outer(rises, UP)


def _is_covered(member: Member, beams: Sequence[_Resized]) -> bool:
    spans = (plan.span_along(beam.old.outline, member.start, member.heading) for beam in beams)
    return member.form == "wall" and plan.covered_length(spans, 0, member.length) > _MOST_OF * member.length


def _filled(slab: Solid, near: Sequence[_Resized]) -> Draft | None:
    """A flat slab that stopped at members takes the room that they give up."""
    if len(slab.prisms) > 1 or slab.shape.has_slopes:
        return None
    height, figure = (slab.bottom + slab.top) / 2, slab.outline
    beside = []
    for other in near:
        freed = _cut_at(other.old, height) - other.new.outline
        if freed.area > 1e-4 and (figure & _cut_at(other.new, height)).area < 1e-4:  # or it still reaches into it
            gap = (freed - figure) & plan.grown(figure & freed.buffer(TIGHT).envelope, other.face_move)
            beside += [part for part in plan.polygons(gap) if part.area > 1e-4 and part.dwithin(figure, ON_FACE)]
    if not beside:
        return None
    vertices, faces = extrude(plan.closed(plan.union([figure, *beside]), ON_FACE), slab.top - slab.bottom)
    return Draft(vertices + UP * slab.bottom, faces)


def _cut_at(solid: Solid, height: float) -> Geometry:
    return next((prism.figure for prism in solid.prisms if prism.bottom <= height < prism.top), plan.EMPTY)
