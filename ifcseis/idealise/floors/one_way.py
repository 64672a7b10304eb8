"""Slabs that span one way: precast planks, and any slab whose span is stated."""

from collections.abc import Hashable

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats
from ifcseis.geometry import plan
from ifcseis.idealise.floors.tributary import UnitLoads, place_key, spots_of
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Plate

_WIDEST_PLANK = 1.55
_LONGEST_SPAN = 24.0  # of a double tee
_OVER_SUPPORT = 0.35  # a wall this near to a beam's axis stands on the beam
_AXES = {"x": np.array([1.0, 0.0]), "y": np.array([0.0, 1.0])}


def one_way_slabs(plate: Plate) -> list[Member]:
    def is_precast(slab: Member) -> bool:
        stated = slab.element.correction.floor_type
        return stated == "precast" if stated else plate.floor_type == "precast" or slab.material.precast

    spans = ((slab, slab.element.correction.span) for slab in plate.slabs)
    return [slab for slab, span in spans if span in _AXES or (span is None and is_precast(slab))]


def spanning_key(slabs: list[Member], lines: Floats) -> Hashable:
    """All that `spanned` takes from its slabs and lines."""
    return tuple((slab.outline.wkb, _ways(slab).tobytes()) for slab in slabs), place_key(lines)


def spanned(loads: UnitLoads, slabs: list[Member], lines: Floats) -> UnitLoads:
    """The loads on these slabs, moved to the ends of their spans on `lines` of shape (n, 2, 2), by the lever rule.

    A load stays where it is unless it has a support on both sides.
    """
    if not (len(lines) and len(loads.spots)):
        return loads
    ways = np.zeros((len(loads.spots), 2, 2))
    owners, rows = shapely.STRtree(shapely.points(loads.spots)).query([s.outline for s in slabs], "intersects")
    ways[rows] = np.array([_ways(slab) for slab in slabs])[owners]
    reaches, is_clear = _reaches(loads.spots, ways, lines.round(9))
    points, ways, reaches = loads.spots[loads.spot_of], ways[loads.spot_of], reaches[loads.spot_of]
    shorter = reaches.sum(axis=2).round(2).argmin(axis=1)
    moves = np.isfinite(reaches.sum(axis=2).min(axis=1)) & (loads.is_floor | is_clear[loads.spot_of])
    rows, staying = np.flatnonzero(moves), np.flatnonzero(~moves)
    way, (behind, ahead) = ways[rows, shorter[rows]], reaches[rows, shorter[rows]].T
    near, far = points[rows] - behind[:, None] * way, points[rows] + ahead[:, None] * way
    to_far, origins = behind / (behind + ahead), np.concatenate([staying, rows, rows])
    return UnitLoads(
        *spots_of(np.vstack([points[staying], near, far])),
        loads.parts[origins] * np.concatenate([np.ones(len(staying)), 1 - to_far, to_far]),
        loads.figure[origins],
        loads.is_floor[origins],
    )


def _ways(slab: Member) -> Floats:
    """The two ways that it may span, of which the shorter is taken. Where the way is known, both are that."""
    box = slab.body.solid.shape.rectangle
    if (stated := slab.element.correction.span) in _AXES:
        return np.array([_AXES[stated]] * 2)
    if box.width <= _WIDEST_PLANK < box.length:
        return np.array([box.direction] * 2)
    return np.array(sorted((box.direction, plan.left_of(box.direction)), key=lambda way: -abs(way[0])))


def _reaches(points: Floats, ways: Floats, lines: Floats) -> tuple[Floats, Bools]:
    """(points, ways, 2): how far behind and ahead the next line crosses; and which points are clear of every line."""
    tree, reaches = shapely.STRtree(shapely.linestrings(lines)), np.full((len(points), 2, 2), np.inf)
    for choice in (0, 1):
        own = np.flatnonzero(ways[:, choice].any(axis=1))
        rays = points[own, None] + _LONGEST_SPAN * ways[own, choice, None] * [[-1], [1]]
        ray, line = tree.query(shapely.linestrings(rays), "dwithin", 0.01)
        way, start, run = ways[own[ray], choice], lines[line, 0] - points[own[ray]], lines[line, 1] - lines[line, 0]
        sines = _cross(way, run)
        is_across = np.abs(sines) > 0.5 * np.hypot(*run.T)
        distances = _cross(start, run)[is_across] / sines[is_across]
        np.minimum.at(reaches[:, choice], (own[ray][is_across], (distances > 0).astype(int)), np.abs(distances))
    is_clear = np.ones(len(points), bool)
    is_clear[tree.query(shapely.points(points), "dwithin", _OVER_SUPPORT)[0]] = False
    return reaches, is_clear


def _cross(a: Floats, b: Floats) -> Floats:
    return np.asarray(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0])
