"""Telling apart the structures in a model."""

from collections.abc import Sequence

import shapely

from ifcseis.arrays import Geometry
from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.understand.contacts import GAP, TIGHT, Contacts

FRAME_BEAM_DEPTH = 0.35  # a shallower beam may be only a ring beam or lintel
_LEAST_AREA = 6.0
_LEAST_HEIGHT = 2.0
LEAST_WING = 40.0  # m² of floor on walls alone; less is a stair head or a canopy


def hull_of(members: Sequence[Member]) -> Geometry:
    return plan.hull([member.outline for member in members])


def standing_parts(members: Sequence[Member], contacts: Contacts) -> list[list[Member]]:
    """The groups that stand by themselves, largest first, each with the loose members that are nearest to it.

    Only members that really touch make a group, since a movement joint may be narrower than the gap at a beam's end.
    """
    apart = _walls_across_joints(members, contacts)
    groups = [*contacts.groups([m for m in members if m not in apart], TIGHT), *([wall] for wall in apart)]
    if len(groups) == 1:
        return [list(members)]
    standing: list[tuple[list[Member], Geometry]] = []
    loose: list[list[Member]] = []
    for group in sorted(groups, key=lambda group: -sum(member.body.solid.shape.volume for member in group)):
        hull = hull_of([member for member in group if member.form in ("column", "wall")])
        # What stands over or within another group is a part of it that lost touch.
        if _stands(group, hull) and not any(_share_ground(hull, *other) for other in standing):
            standing.append((group, hull))
        else:
            loose.append(group)
    if len(standing) <= 1:
        return [list(members)]
    part_of = {member: index for index, (group, _) in enumerate(standing) for member in group}
    hulls = shapely.STRtree([hull for _, hull in standing])
    for group in loose:
        touched = (part_of[other] for member in group for other in contacts.of(member) if other in part_of)
        part_of.update(dict.fromkeys(group, next(touched, int(hulls.nearest(hull_of(group).centroid)))))
    return [[member for member in members if part_of[member] == index] for index in range(len(standing))]


def _walls_across_joints(members: Sequence[Member], contacts: Contacts) -> dict[Member, None]:
    """Where frames stand by themselves, a partition, parapet or facade that runs on does not tie them together."""
    drawn_as_walls = (m for m in members if m.form == "wall" and m.element.product.hint != "column")
    walls = dict.fromkeys(wall for wall in drawn_as_walls if wall.material.family != "concrete")
    if not walls:
        return {}
    frames: list[list[Member]] = []
    for group in contacts.groups([member for member in members if member not in walls], TIGHT):
        columns = [member for member in group if member.form == "column"]
        deep = sum(m.length for m in group if m.form == "beam" and m.section.depth >= FRAME_BEAM_DEPTH)
        stout = [column for column in columns if column.section.least_side >= 0.25]
        if len(stout) >= 4 and deep > 2 * len(stout) and _stands(group, hull_of(stout)):
            frames.append(group)
    if len(frames) < 2:
        return {}
    framed = {member for frame in frames for member in frame}
    rest = contacts.groups([member for member in members if member not in framed], TIGHT)
    return {member: None for group in rest if not _has_own_floor(group) for member in group if member in walls}


def _has_own_floor(group: Sequence[Member]) -> bool:
    foot = min(member.bottom for member in group)
    floors = (member for member in group if member.form in ("slab", "roof") and member.top > foot + _LEAST_HEIGHT)
    return bool(sum(floor.outline.area for floor in floors) > LEAST_WING)


def _stands(group: Sequence[Member], hull: Geometry) -> bool:
    if hull.area < _LEAST_AREA or hull.buffer(-0.75).is_empty:
        return False
    foot = min(member.bottom for member in group if member.form in ("column", "wall"))
    return any(member.form in ("slab", "roof", "beam") and member.top > foot + _LEAST_HEIGHT for member in group)


def _share_ground(hull: Geometry, other: Sequence[Member], other_hull: Geometry) -> bool:
    if hull.intersection(other_hull).area < 0.3 * min(hull.area, other_hull.area):
        return False
    # A block in the crook of an L lies within its hull, so look at the floors themselves.
    floors = shapely.union_all([member.outline for member in other if member.form in ("slab", "roof")])
    return bool(floors.is_empty or floors.buffer(GAP).intersection(hull).area > 0.3 * min(hull.area, other_hull.area))
