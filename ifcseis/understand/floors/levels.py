"""The heights of the base and of the floors, from the solids."""

from bisect import bisect, insort
from collections.abc import Sequence

import numpy as np

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.understand.separation import hull_of

LEAST_STOREY = 1.9
SAME_FLOOR = 0.6  # a smaller step in a floor is taken up within the depth of its beams
LEAST_FLOOR_AREA = 3.0
DEEPEST_PAD = 6.0  # under ±0.000; nobody digs deeper to stand a column on one
_WHOLE_FLOOR = 0.4  # of the smaller neighbouring floor; less is a mezzanine
_WHOLE_NAMED_FLOOR = 0.15
_UNDER_MOST = 0.4  # of the plan
_ROOM_IN_ROOF = 2.4  # to the top of the roof, on average


def uprights_of(members: Sequence[Member]) -> list[Member]:
    return [member for member in members if member.form in ("column", "wall") and member.role != "roof-framing"]


def bearing_height(member: Member) -> float:
    """The height at which a member meets a floor: its top, the mean top of a wall or roof, or a rafter's low end."""
    if member.form in ("wall", "roof"):
        return round(member.body.solid.bottom + member.body.solid.shape.mean_top, 3)
    if member.form in ("beam", "brace") and not member.is_level:
        return round(float(min(member.start[2], member.end[2])) + member.section.depth / 2, 3)
    return member.top if member.slab_level is None else member.slab_level


def foot_height(members: Sequence[Member]) -> float:
    """The lowest height on which a good part of the columns and walls start."""
    uprights = uprights_of(members) or members
    feet = np.array([member.bottom for member in uprights])
    weights = np.array([member.length / 4 if member.form == "wall" else 1.0 for member in uprights])
    foot = lowest_common_foot(feet, weights)
    # A few columns may carry a great many walls and ties.
    lower = [member for member in uprights if member.bottom < foot - LEAST_STOREY and member.top > member.bottom + 1.5]
    if len(lower) > 2 and hull_of(lower).area > _UNDER_MOST * hull_of(uprights).area:
        return foot_height(lower)
    return foot


def lowest_common_foot(feet: Floats, weights: Floats) -> float:
    heights, totals = _window_totals(feet, weights, 0.15)
    lowest = heights[totals >= 0.25 * totals.max()][0]
    heights, totals = _window_totals(feet, weights * (np.abs(feet - lowest) <= 0.3), 0.005)
    return float(heights[np.argmax(totals)])


def enclosed_by(members: Sequence[Member]) -> Geometry:
    """The area within rings of beams and walls."""
    lines = [member.outline for member in members if member.form in ("beam", "wall", "column")]
    # The opening step removes lone beams and walls, which enclose nothing.
    return plan.grown(plan.grown(plan.enclosed(lines, 1.2), -0.45), 0.45) if lines else plan.EMPTY


class LevelFinder:
    """Floors are where slabs, beams and the tops of walls gather. Named levels only settle doubtful cases."""

    def __init__(self, members: Sequence[Member], named: Sequence[float], datum: float) -> None:
        self._members = [member for member in members if member.form in ("slab", "beam", "wall", "column")]
        self._roofs = [member for member in members if member.form == "roof"]
        self._heights = np.array([bearing_height(member) for member in self._members])
        self._uprights = uprights_of(members)
        self._spans = np.array([(member.bottom, member.top) for member in self._uprights]).reshape(-1, 2)
        self._named, self._datum = np.array(named), datum

    def above(self, base: float) -> list[float]:
        """The best supported heights first, each judged against the floors already found above and below it."""
        candidates, totals = _window_totals(self._heights, np.array([_weight(m) for m in self._members]), 0.15)
        slabs_modelled = any(m.form == "slab" and m.top > base + LEAST_STOREY for m in self._members)
        least_first = 0.05 * hull_of(self._uprights).area
        accepted, areas, refused = [base], {base: np.inf}, [np.inf]
        for candidate in candidates[np.argsort(-totals.round(6), kind="stable")].tolist():
            if candidate < base or _gap(candidate, accepted) < LEAST_STOREY or _gap(candidate, refused) < 0.2:
                continue
            near = [self._members[i] for i in np.flatnonzero(np.abs(self._heights - candidate) <= SAME_FLOOR).tolist()]
            z = _exact_height(near, candidate)
            slabs = plan.union(member.outline for member in near if member.form == "slab")
            place = bisect(accepted, z)
            area = self._floor_area(z, near, slabs, accepted[place - 1])
            if place == len(accepted):
                is_floor = area >= max(LEAST_FLOOR_AREA, least_first if place == 1 else 0.0)
            else:
                is_named = bool(np.any(np.abs(self._named - z) <= 0.35))
                share = _WHOLE_NAMED_FLOOR if is_named else _WHOLE_FLOOR
                enough = share * min(areas[accepted[place]], areas[accepted[place - 1]])
                is_floor = area >= enough and (slabs.area > 0.15 * area or is_named or not slabs_modelled)
            is_ground_beams = slabs.is_empty and abs(z - self._datum) <= SAME_FLOOR
            is_ground_beams &= z - base < (DEEPEST_PAD if slabs_modelled else 3.0)
            if is_floor and not is_ground_beams and _gap(z, accepted) > LEAST_STOREY - 0.2:
                insort(accepted, z)
                areas[z] = area
            else:
                refused.append(candidate)
        return accepted[1:] + self._roof_level(accepted[-1])

    def _roof_level(self, floor: float) -> list[float]:
        """The mean height of a sloping roof, if the room under it is as high as a storey."""
        roofs = [roof for roof in self._roofs if bearing_height(roof) > floor + 0.5]
        if not roofs or (self._spans[:, 1] > floor + LEAST_STOREY).sum() < 2:
            return []
        z = float(np.average([bearing_height(roof) for roof in roofs], weights=[roof.outline.area for roof in roofs]))
        return [round(z, 3)] if z - floor >= _ROOM_IN_ROOF else []

    def _floor_area(self, z: float, near: list[Member], slabs: Geometry, below: float) -> float:
        """The area at a height that columns and walls from underneath really carry."""
        reaching = (self._spans[:, 0] < z - 1.0) & (self._spans[:, 1] > max(z - 1.2, below + 1.0))
        if not reaching.any():
            return 0.0
        carried = hull_of([self._uprights[index] for index in np.flatnonzero(reaching).tolist()])
        figure = slabs if slabs.area > 0.7 * carried.area else slabs.union(enclosed_by(near))
        sloping = [member for member in near if member.form == "beam" and not member.is_level]
        if figure.area < LEAST_FLOOR_AREA and len(sloping) >= 2:  # gable frames with nothing between them
            figure = hull_of(sloping) & hull_of([member for member in near if member.form == "column"])
        return plan.overlap(figure, plan.within_distance(carried, 0.5))


def _gap(z: float, heights: Sequence[float]) -> float:
    return min(abs(z - other) for other in heights)


def _weight(member: Member) -> float:
    if member.form == "slab":
        return float(member.outline.area)
    return 0.3 if member.form == "column" else member.length * (0.3 if member.form == "wall" else 1.0)


def _window_totals(heights: Floats, weights: Floats, reach: float) -> tuple[Floats, Floats]:
    """The distinct heights, and for each the weight within `reach` of it."""
    distinct, index = np.unique(heights.round(3), return_inverse=True)
    running = np.concatenate([[0.0], np.cumsum(np.bincount(index, weights))])
    low, high = np.searchsorted(distinct, distinct - reach), np.searchsorted(distinct, distinct + reach, "right")
    return distinct, running[high] - running[low]


def commonest_height(members: Sequence[Member]) -> float:
    heights = np.array([bearing_height(member) for member in members])
    distinct, totals = _window_totals(heights, np.array([_weight(member) for member in members]), 0.005)
    return float(distinct[np.argmax(totals)])


def _exact_height(near: Sequence[Member], candidate: float) -> float:
    """The top of the main slab; without one, of the beams, unless they are centred on the ends of the columns."""
    slabs, beams, columns = ([member for member in near if member.form == form] for form in ("slab", "beam", "column"))
    if slabs and sum(map(_weight, slabs)) >= sum(beam.length for beam in beams if beam.is_level) / 2:
        return commonest_height(slabs)
    if not beams:
        return commonest_height(near) if near else candidate
    z = commonest_height(beams)
    depth = float(np.median([beam.section.depth for beam in beams]))
    ends = commonest_height(columns) if columns else z
    return ends if z - depth / 2 - 0.01 <= ends < z else z
