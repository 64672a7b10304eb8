"""Columns within the thickness of masonry: ties that only confine it, or a frame that it only fills."""

from collections.abc import Sequence
from statistics import median

import numpy as np

from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.load_path.floor_support import FloorSupport
from ifcseis.understand.load_path.wall_evidence import WallEvidence, is_brick_sized
from ifcseis.understand.load_path.wall_pieces import share_along
from ifcseis.understand.separation import FRAME_BEAM_DEPTH

MASONRY_LIKE = ("masonry", "stone", "earth", "unknown")
_BETWEEN_SLIM, _BETWEEN_STOUT = 0.45, 0.4  # the depth of beams that surely make a frame of such columns
_LARGEST_TIE = 0.5
_USUAL_TIE_AREA = 0.06  # just over 240 mm square
_LIKE_THE_OTHERS = 0.6  # of the area of the columns that stand free
_MOSTLY_OPEN = 0.55  # 7.1.7 allows no more in a bearing wall
_MOST = 0.75
_THINNEST_BEARING = 0.185


def hosts_of(column: Member, contacts: Contacts) -> list[Member]:
    """The walls, of masonry for all we know, that hide a column."""
    if column.section.greatest_side > _LARGEST_TIE:
        return []
    walls = [
        wall
        for wall in contacts.of(column, "wall")
        if wall.material.family in MASONRY_LIKE and min(wall.top, column.top) - max(wall.bottom, column.bottom) > 0.5
    ]
    if not walls:
        return []
    lines = (plan.strip(w.start - 0.6 * w.axis, w.end + 0.6 * w.axis, w.section.width + 0.04) for w in walls)
    return [
        wall
        for wall, line in zip(walls, lines, strict=True)
        if plan.overlap(line, column.outline) > 0.9 * column.outline.area
    ]


def hidden_frame(
    hidden: dict[Member, list[Member]],
    free: Sequence[Member],
    support: FloorSupport,
    evidence: WallEvidence,
    contacts: Contacts,
) -> list[Member]:
    """Which of a storey's hidden columns, given with their walls, carry its floor. `support` is that without them."""
    falls = support.falls(np.array([column.middle[:2] for column in hidden]))
    needed = [column for column, is_needed in zip(hidden, falls, strict=True) if is_needed]
    walls = list(dict.fromkeys(wall for column in needed for wall in hidden[column]))
    total = sum(wall.length for wall in walls)
    is_stout = bool(needed) and median(column.section.area for column in needed) > _USUAL_TIE_AREA
    unfit = [w for w in walls if evidence.is_disowned(w) or _is_mostly_open(w) or (len(free) > 1 and _is_aerated(w))]
    is_unfit = sum(wall.length for wall in unfit) > _MOST * total
    depth = _BETWEEN_STOUT if is_stout else _BETWEEN_SLIM
    if is_unfit or len(free) > 1:
        depth = FRAME_BEAM_DEPTH
    under_beams, may_be_ringed = 0.0, not is_unfit and len(free) <= 1
    for wall in (wall for wall in walls if not (may_be_ringed and _rises_as_brickwork(wall, evidence))):
        beams = [b for b in _frame_beams(wall, contacts, depth) if not evidence.is_named(b, "ring")]
        if is_stout or not evidence.is_claimed(wall):
            under_beams += wall.length * share_along(wall, beams)
    if walls and under_beams > _MOST * total:
        frame = [column for column in needed if _frame_beams(column, contacts)]
    else:
        frame = [column for column in needed if is_unfit and column.section.area > _USUAL_TIE_AREA]
    if not (known := [*free, *frame]) or (needed and not frame):
        return []
    least = _LIKE_THE_OTHERS * median(column.section.area for column in known)
    in_grid = [c for c in hidden if c in frame or (_frame_beams(c, contacts) and c.section.area > _USUAL_TIE_AREA)]
    if frame:  # infill between them may have ties of its own
        least = _LIKE_THE_OTHERS * float(np.percentile([column.section.area for column in frame], 75))
    return [column for column in in_grid if column.section.area >= least]


def could_be_either(hidden: dict[Member, list[Member]], evidence: WallEvidence, contacts: Contacts) -> bool:
    """Whether the beams are deep enough for a frame, the walls are fit to bear, and no flag tells which do."""
    walls = list(dict.fromkeys(wall for own in hidden.values() for wall in own))
    if any(evidence.is_claimed(wall) or evidence.is_disowned(wall) for wall in walls):
        return False
    total = sum(wall.length for wall in walls)
    fit = sum(w.length for w in walls if w.core_thickness >= _THINNEST_BEARING and not _is_unfit(w))
    beams = ([b for b in _frame_beams(wall, contacts) if not evidence.is_named(b, "ring")] for wall in walls)
    framed = sum(wall.length * share_along(wall, own) for wall, own in zip(walls, beams, strict=True))
    return fit > 0.5 * total and framed > 0.5 * total


def _is_unfit(wall: Member) -> bool:
    return _is_mostly_open(wall) or _is_aerated(wall)


def _frame_beams(member: Member, contacts: Contacts, depth: float = FRAME_BEAM_DEPTH) -> list[Member]:
    middle = (member.bottom + member.top) / 2
    return [beam for beam in contacts.of(member, "beam") if beam.section.depth >= depth and beam.top > middle]


def _rises_as_brickwork(wall: Member, evidence: WallEvidence) -> bool:
    """Bearing brick goes up to the slab, however deep the ring beam that is cast in it."""
    is_brick = wall.material.family == "masonry" and is_brick_sized(wall) and not _is_aerated(wall)
    return is_brick and not evidence.stops_under_frame_beam(wall)


def _is_mostly_open(wall: Member) -> bool:
    narrowest = min((p.figure.area for p in wall.prisms if p.top - p.bottom > 0.5), default=wall.outline.area)
    return bool(narrowest < (1 - _MOSTLY_OPEN) * wall.outline.area)


def _is_aerated(wall: Member) -> bool:
    return wall.material.family == "masonry" and wall.material.unit == "aerated"
