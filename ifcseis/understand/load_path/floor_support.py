"""Where a floor is held by a set of walls and columns, and where it would fall."""

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import compress

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import owners, ranges
from ifcseis.geometry.nearness import within_reach
from ifcseis.model.elements import Member
from ifcseis.model.member_arrays import MemberArrays
from ifcseis.model.storeys import Storey
from ifcseis.understand.contacts import GAP, TIGHT, Contacts
from ifcseis.understand.separation import LEAST_WING, hull_of

# All are generous: a floor is said to fall only where no engineer would let it span.
_HALF_SPAN_OVER_DEPTH = 30.0
_HALF_SPANS = (3.6, 7.5)
_FROM_BEAM = 6.0  # also for joists and rafters, which are seldom drawn
_FROM_FRAME = 8.0
OVERHANG = 2.5
LONGEST_CANTILEVER = 4.0
_GRIDS = ((100.0, 0.5), (250.0, 0.8))  # the most m² to a column, and the least share of the floor within them
_FREE_EDGE = 2.5  # from the nearest support
_FRAMED_EDGE = 0.75  # a slab with beams round so much of it was only drawn too small
_SPACING = 1.0


def is_frame_storey(storey: Storey, columns: Sequence[Member]) -> bool:
    """Columns stand under half of it, or on a wide grid under nearly all."""
    area = storey.envelope.area
    covered = plan.overlap(hull_of(columns), storey.envelope)
    return any(len(columns) * most >= area and covered >= share * area for most, share in _GRIDS)


def makes_frame(storey: Storey, columns: Sequence[Member]) -> bool:
    """Masonry piers are no frame, and neither are slender columns under concrete floors."""
    is_heavy = any(slab.material.family == "concrete" for slab in storey.plates[0].slabs)
    stout = [
        column
        for column in columns
        if column.material.family not in ("masonry", "stone")
        and (not is_heavy or column.section.greatest_side >= (0.19 if column.material.family == "concrete" else 0.14))
    ]
    return bool(stout) and is_frame_storey(storey, stout)


def points_on(members: Sequence[Member]) -> tuple[Floats, Ints]:
    """In plan, with both ends of each; and which member each point is on."""
    counts = np.array([1 if member.form == "column" else 2 + int(member.length / _SPACING) for member in members], int)
    own, owner = MemberArrays(members), owners(counts)
    shares = ranges(np.zeros_like(counts), counts) / np.maximum(counts - 1, 1)[owner]
    starts, ends, shares = own.start[owner, :2], own.end[owner, :2], shares[:, None]
    return np.where(shares < 1, starts + shares * (ends - starts), ends), owner


def points_along(member: Member) -> Floats:
    return points_on([member])[0]


class FloorSupport:
    """A floor spans between its supports as far as its slab can, and reaches a little way past the outermost."""

    def __init__(self, storey: Storey, uprights: Collection[Member], contacts: Contacts, is_frame: bool) -> None:
        self._storey, self._uprights, self._contacts, self._is_frame = storey, uprights, contacts, is_frame

    def falls(self, points: Floats) -> Bools:
        falling = self._beyond(self._uprights, points)
        if falling.any() and self._beams:
            falling[falling] = self._beyond([*self._uprights, *self._beams], points[falling])
        return falling | shapely.contains_xy(self._adrift, points[:, 0], points[:, 1])

    def fallen_shares(self, walls: Sequence[Member]) -> Floats:
        """How much of each wall's length lies where the floor would fall."""
        points, owner = points_on(walls)
        return np.asarray(np.bincount(owner, self.falls(points)) / np.bincount(owner))

    def at_free_edges(self, walls: Sequence[Member]) -> list[Member]:
        """Those that lie along the floor's edge, with a good part of them far from every support."""
        points, owner = points_on(walls)
        on_edge = shapely.dwithin(self._storey.envelope.boundary, shapely.points(points), 0.6)
        is_free = ~within_reach(points, points_on([*self._uprights, *self._beams])[0], _FREE_EDGE)
        along, free = (np.bincount(owner, each) / np.bincount(owner) for each in (on_edge, is_free))
        return list(compress(walls, (along > 0.7) & (free > 0.2)))

    @cached_property
    def fallen_area(self) -> float:
        floor = plan.union(figure for plate in self._storey.plates for figure in (plate.deck, plate.roofed))
        return float(floor.area * self.falls(plan.sample(floor, _SPACING)).mean()) if floor.area else 0.0

    def _beyond(self, supports: Collection[Member], points: Floats) -> Bools:
        if not supports:
            return np.ones(len(points), bool)
        reaches = {"wall": self._half_span, "beam": max(self._half_span, _FROM_BEAM)}
        reaches["column"] = _FROM_FRAME if self._is_frame else self._half_span
        is_near = np.zeros(len(points), bool)
        for form, reach in reaches.items():
            if own := [member for member in supports if member.form == form]:
                is_near[~is_near] = within_reach(points[~is_near], points_on(own)[0], reach)
        hull = hull_of(list(supports))
        shapely.prepare(hull)
        outside = np.flatnonzero(is_near & ~shapely.intersects_xy(hull, points))
        is_near[outside] = shapely.dwithin(hull, shapely.points(points[outside]), OVERHANG)
        return ~is_near

    @cached_property
    def _adrift(self) -> Geometry:
        """Floors that stop short of a frame, however near it they lie."""
        if not self._is_frame or len(slabs := self._storey.plates[0].slabs) < 2:
            return plan.EMPTY
        floors = shapely.get_parts(plan.grown(plan.union(slab.outline for slab in slabs), TIGHT))
        supports = shapely.STRtree([member.outline for member in (*self._uprights, *self._beams)])
        adrift = []
        for floor in (f for f in floors if f.area > LEAST_WING and not len(supports.query(f, "intersects"))):
            near = plan.grown(plan.union(supports.geometries[supports.query(floor, "dwithin", GAP)]), GAP)
            if floor.exterior.intersection(near).length < _FRAMED_EDGE * floor.exterior.length:
                adrift.append(floor)
        return plan.union(adrift)

    @cached_property
    def _half_span(self) -> float:
        slab = max(self._storey.plates[0].slabs, key=lambda slab: slab.outline.area, default=None)
        if slab is None or slab.material.family not in ("concrete", "unknown"):
            return _FROM_BEAM
        return float(np.clip(_HALF_SPAN_OVER_DEPTH * slab.section.depth, *_HALF_SPANS))

    @cached_property
    def _beams(self) -> list[Member]:
        """Those that the uprights carry at both ends, and the cantilevers of columns."""
        carriers: dict[Member, list[Member]] = {}
        for upright in self._uprights:
            for beam in self._contacts.of(upright, "beam"):
                if beam.top > self._storey.cut_height and beam.bottom < self._storey.top + 0.5:
                    carriers.setdefault(beam, []).append(upright)
        return [beam for beam, own in carriers.items() if _is_carried(beam, own)]


def _is_carried(beam: Member, uprights: Sequence[Member]) -> bool:
    spans = [beam.span_of(upright) for upright in uprights]
    before, after = min(start for start, _ in spans), beam.length - max(end for _, end in spans)
    has_column = any(upright.form == "column" for upright in uprights)
    return max(before, after) < (LONGEST_CANTILEVER if has_column else 0.5)
