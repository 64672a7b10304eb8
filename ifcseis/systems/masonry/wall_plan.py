"""The plan of a masonry storey as an engineer reads it: outer walls, junctions and bays."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Geometries, Geometry
from ifcseis.codes.systems import masonry_limits
from ifcseis.geometry import plan
from ifcseis.idealise.walls.panels import Panel
from ifcseis.model.storeys import Storey

CORRIDOR = 3.0  # the widest passage that is no room
_JUNCTION_KINDS = ("inner", "outer", "outer corner")  # by how many of its two walls are outer ones
_NEARLY_SQUARE = 1.2
_SCAN = 0.25
_WALL_GAP = 2.5  # a doorway without a wall over it still closes the outline


@dataclass(frozen=True)
class Junction:
    point: Floats
    panels: tuple[Panel, Panel]
    kind: str  # outer corner, outer (an inner wall meets an outer one) or inner


class Bay(NamedTuple):
    """A strip of floor between two walls that face each other. A wall is None where the floor just ends."""

    width: float
    area: float
    middle: tuple[float, float]
    walls: tuple[Panel | None, Panel | None]


@dataclass(frozen=True)
class WallPlan:
    storey: Storey
    panels: Sequence[Panel]
    _bays: dict[tuple[int, bool], list[Bay]] = field(default_factory=dict, compare=False)

    @cached_property
    def envelope(self) -> Geometry:
        """The outer faces of the walls, without balconies and eaves; the floor's edge if walls enclose little."""
        strips = (plan.strip(panel.at(0), panel.at(panel.length), panel.thickness) for panel in self.panels)
        walled = plan.grown(plan.grown(plan.enclosed(strips, _WALL_GAP), -0.5), 0.5)
        envelope = walled if walled.area > 0.5 * self.storey.envelope.area else self.storey.envelope
        shapely.prepare(envelope)
        return envelope

    @cached_property
    def transverse_axes(self) -> tuple[int, ...]:
        """Along which cross walls run: both, in a plan that is nearly square."""
        size = plan.extents(self.envelope)
        return tuple(axis for axis in (0, 1) if size[axis] < _NEARLY_SQUARE * size[1 - axis])

    def scarcity(self, transverse: int) -> int:
        """7.1.2: 1 for few cross walls, and 2 for very few."""
        rooms, limits = self.rooms(1 - transverse), masonry_limits.FEW_CROSS_WALLS.values
        wide, very_wide = (
            sum(room.area for room in rooms if room.width > limits[key] + 0.01) for key in ("wide", "very wide")
        )
        narrow, area = sum(room.area for room in rooms) - wide, self.envelope.area
        return masonry_limits.cross_wall_scarcity(wide / area, very_wide / area, narrow / area)

    def is_outer(self, panel: Panel, station: float) -> bool:
        """Whether one face of the wall is in the open at a station."""
        return bool(self.are_outer([panel], [station])[0])

    def are_outer(self, panels: Sequence[Panel], stations: Sequence[float] | Floats) -> Bools:
        """The same, for each of many."""
        x, y, u, v = np.reshape([panel.line for panel in panels], (-1, 4)).T
        aside = np.outer((1, -1), [panel.thickness / 2 + 0.3 for panel in panels])
        return ~shapely.contains_xy(self.envelope, x + stations * u - aside * v, y + stations * v + aside * u).all(
            axis=0
        )

    def is_mostly_outer(self, panel: Panel) -> bool:
        return panel in self._mostly_outer

    @cached_property
    def _mostly_outer(self) -> set[Panel]:
        lengths = np.array([panel.length for panel in self.panels])
        votes = np.sum([self.are_outer(self.panels, share * lengths) for share in (0.2, 0.5, 0.8)], axis=0)
        return {panel for panel, count in zip(self.panels, votes.tolist(), strict=True) if count >= 2}

    @cached_property
    def junctions(self) -> list[Junction]:
        if not self.panels:
            return []
        lines = shapely.linestrings([[panel.point(-0.25), panel.point(panel.length + 0.25)] for panel in self.panels])
        meeting, (u, v) = (
            shapely.STRtree(lines).query(lines, "intersects"),
            np.array([p.heading for p in self.panels]).T,
        )
        i, j = meeting
        i, j = meeting[:, (i < j) & (np.abs(u[i] * v[j] - v[i] * u[j]) > 0.5)]
        points = shapely.get_coordinates(shapely.intersection(lines[i], lines[j]))
        firsts, seconds = ([self.panels[row] for row in rows.tolist()] for rows in (i, j))
        outer = self._are_outer_near(firsts, points).astype(int) + self._are_outer_near(seconds, points)
        found: dict[tuple[float, ...], Junction] = {}
        for row, place in enumerate((points / 0.3).round().tolist()):
            found.setdefault(
                tuple(place), Junction(points[row], (firsts[row], seconds[row]), _JUNCTION_KINDS[outer[row]])
            )
        return list(found.values())

    def _are_outer_near(self, panels: Sequence[Panel], points: Floats) -> Bools:
        stations = np.array([panel.station_of(point) for panel, point in zip(panels, points.tolist(), strict=True)])
        lengths = np.array([panel.length for panel in panels])
        before, after = (
            (own > 0) & (own < lengths) & self.are_outer(panels, own) for own in (stations - 0.6, stations + 0.6)
        )
        return before | after

    def inner_wall_share(self, axis: int) -> float:
        """The share of the plan's length along an axis that has a pier of an inner wall, and no slender one."""
        inner = (panel for panel in self.panels if panel.runs_along(axis) and not self.is_mostly_outer(panel))
        ends = (
            (p.point(pier.start)[axis], p.point(pier.end)[axis]) for p in inner for pier in p.piers if pier.stiffness
        )
        low, high = self.envelope.bounds[axis::2]
        return float(plan.covered_length(((min(pair), max(pair)) for pair in ends), low, high) / (high - low))

    def _over_corridors(self, panel: Panel) -> list[tuple[float, float]]:
        """A wall's ends, run on to the middle of a corridor, or right across one at the plan's side."""
        ends = []
        for station, way in ((0.0, -1), (panel.length, 1)):
            is_at_side = not shapely.contains_xy(self.envelope, *panel.point(station + way * (CORRIDOR + 0.3)))
            reach = CORRIDOR + 0.3 if is_at_side and panel.length > CORRIDOR else CORRIDOR / 2
            ends.append(panel.point(station + way * reach))
        return ends

    def bays(self, axis: int, over_corridors: bool = False) -> list[Bay]:
        """Strips along an axis between the walls that cross it."""
        if (axis, over_corridors) not in self._bays:
            crossing = [p for p in self.panels if not p.runs_along(axis) and any(pier.stiffness for pier in p.piers)]
            ends = [self._over_corridors(p) if over_corridors else [p.point(0), p.point(p.length)] for p in crossing]
            self._bays[axis, over_corridors] = self._between(axis, crossing, np.reshape(ends, (-1, 2, 2)))
        return self._bays[axis, over_corridors]

    def _between(self, axis: int, walls: Sequence[Panel], wall_ends: Floats) -> list[Bay]:
        chords, pitch = _chords(self.envelope, axis)
        bounds = shapely.bounds(chords)
        offsets, chord_ends = bounds[:, 1 - axis], bounds[:, axis::2]
        chord, wall = shapely.STRtree(shapely.linestrings(wall_ends)).query(chords, "intersects")
        start, run = wall_ends[wall, 0], wall_ends[wall, 1] - wall_ends[wall, 0]
        places = start[:, axis] + (offsets[chord] - start[:, 1 - axis]) * run[:, axis] / run[:, 1 - axis]
        # A chord also stops at each of its own ends that has no wall near it.
        nearest = np.full(chord_ends.shape, np.inf)
        np.minimum.at(nearest, chord, np.abs(places[:, None] - chord_ends[chord]))
        is_open = nearest > 0.5
        chord, places = np.append(chord, is_open.nonzero()[0]), np.append(places, chord_ends[is_open])
        panels = [*(walls[row] for row in wall.tolist()), *[None] * is_open.sum()]
        order = np.lexsort((places, chord))
        first, second = np.array([order[:-1], order[1:]])[:, np.diff(chord[order]) == 0]
        along, across = (places[first] + places[second]) / 2, offsets[chord[first]]
        columns = places[second] - places[first], *((across, along) if axis else (along, across)), first, second
        return [
            Bay(round(width, 3), width * pitch, (x, y), (panels[before], panels[after]))
            for width, x, y, before, after in zip(*(column.tolist() for column in columns), strict=True)
        ]

    def rooms(self, axis: int) -> list[Bay]:
        """The bays along an axis that are not in a corridor."""
        bays, narrow = self.bays(axis), [bay for bay in self.bays(1 - axis) if 0 < bay.width <= CORRIDOR + 0.3]
        if not (bays and narrow):
            return bays
        is_along = np.arange(2) == axis
        sizes = np.where(is_along, [[bay.area / bay.width] for bay in narrow], [[bay.width] for bay in narrow])
        middles, reach = np.array([bay.middle for bay in narrow]), sizes / 2 + 0.01
        low, high = middles - reach, middles + reach
        middles, widths = np.array([bay.middle for bay in bays]), np.array([bay.width for bay in bays])
        offsets, in_corridors = middles[:, 1 - axis], np.zeros(len(bays))
        for offset in set(offsets.tolist()):
            is_crossed = (low[:, 1 - axis] <= offset) & (offset <= high[:, 1 - axis])
            if is_crossed.any():
                own = offsets == offset
                stretches = middles[own, axis] - widths[own] / 2, middles[own, axis] + widths[own] / 2
                in_corridors[own] = _covered(low[is_crossed, axis], high[is_crossed, axis], *stretches)
        return list(compress(bays, (in_corridors <= 0.5 * widths).tolist()))


@lru_cache(16)  # storeys repeat
def _chords(envelope: Geometry, axis: int) -> tuple[Geometries, float]:
    """Those along an axis, and the distance between them."""
    scans = plan.scanlines(envelope, axis, _SCAN)
    chords = shapely.get_parts(shapely.intersection(scans, envelope))
    return chords[shapely.length(chords) >= 0.5], float(plan.extents(envelope)[1 - axis]) / len(scans)


def _covered(lows: Floats, highs: Floats, starts: Floats, ends: Floats) -> Floats:
    """The length of each stretch that lies within any of some intervals."""
    low, high = np.array(plan.merged_intervals(zip(lows.tolist(), highs.tolist(), strict=True))).T
    return np.maximum(np.minimum(ends[:, None], high) - np.maximum(starts[:, None], low), 0.0).sum(axis=1)
