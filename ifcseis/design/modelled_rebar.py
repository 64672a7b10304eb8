"""Matching modelled rods to members by where they lie. Exports rarely name a rod's host."""

from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.codes import materials
from ifcseis.design.cages import BeamCage, ColumnCage, Hoops, Layer, Steel, WallCage, Web, rebar_area
from ifcseis.geometry.bulk import owners, ranges
from ifcseis.model.elements import Element
from ifcseis.model.structure import Structure

_HOOP_THICKNESS = 0.07  # along the member; its ends overlap
_ONE_SET = 0.03  # hoops this near to each other act together
_ON_FACE = 0.09
_NEAR = 1.0


@dataclass(frozen=True)
class Room:
    """The inside of a member: rows of `axes` run along it, across its width and along its depth."""

    origin: Floats  # the centre of its first face
    axes: Floats
    length: float
    width: float
    depth: float


class RodIndex:
    """Every straight length of every rod of a structure."""

    def __init__(self, structure: Structure, default: Steel) -> None:
        self.default = default
        rods = [(rod, element) for element in structure.reinforcement for rod in element.product.rods or ()]
        counts = np.array([len(rod.points) for rod, _ in rods], int)
        world, starts = np.concatenate([np.zeros((0, 3)), *(rod.points for rod, _ in rods)]), counts.cumsum() - counts
        points = structure.placement.to_local(world)
        low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
        own = np.flatnonzero(_are_near(structure, low, high)).tolist() if rods else []
        # A rod that was copied onto itself counts once.
        rounded = world.round(3) + 0.0
        kept = np.array(
            [*{rounded[starts[row] : starts[row] + counts[row]].tobytes(): row for row in own}.values()], int
        )
        rods, firsts = [rods[row] for row in kept], ranges(starts[kept], counts[kept] - 1)
        self.ends, self.rod = np.stack([points[firsts], points[firsts + 1]], axis=1), owners(counts[kept] - 1)
        self.diameters = np.array([round(rod.diameter, 4) for rod, _ in rods])
        self.steels = list(map(cache(lambda element: _steel_of(element, default)), (element for _, element in rods)))
        self._tree = shapely.STRtree(shapely.envelope(shapely.linestrings(np.stack([low, high], axis=1)[kept, :, :2])))
        self._heights = np.column_stack([low[kept, 2], high[kept, 2]])
        self._first = np.searchsorted(self.rod, np.arange(len(rods) + 1))

    def within(self, room: Room, beyond: float = 0.0) -> "Inside | None":
        """`beyond` takes in the joint past its far end."""
        if not len(self.rod):
            return None
        extents = (0, room.length + beyond), (-room.width / 2, room.width / 2), (-room.depth / 2, room.depth / 2)
        corners = room.origin + np.array(list(product(*extents))) @ room.axes
        rods = self._tree.query(shapely.multipoints(corners[:, :2]).convex_hull)
        bottoms, tops = self._heights[rods].T
        rods = np.sort(rods[(tops >= corners[:, 2].min()) & (bottoms <= corners[:, 2].max())])
        if not len(rods):
            return None
        rows = np.concatenate([np.arange(*self._first[rod : rod + 2]) for rod in rods])
        return Inside(self, room, (self.ends[rows] - room.origin) @ room.axes.T, self.rod[rows])


def _are_near(structure: Structure, low: Floats, high: Floats) -> Bools:
    """Whether each box meets the plan of a structure. The files may hold the rods of many."""
    bounds = shapely.total_bounds([member.outline for member in structure.members])
    return ((high[:, :2] >= bounds[:2] - _NEAR) & (low[:, :2] <= bounds[2:] + _NEAR)).all(axis=1)


def _steel_of(element: Element, default: Steel) -> Steel:
    rebar = element.product
    texts = [text.upper() for text in (*(clue.text for clue in rebar.clues), rebar.names)]
    return next((Steel(name) for text in texts for name in materials.REBAR_FY.values if name in text), default)


@dataclass(frozen=True)
class Inside:
    """The rods in and near one room, in its own axes."""

    index: RodIndex
    room: Room
    ends: Floats
    rod: Ints

    def through(self, axis: int, station: float, reach: float | None = None) -> tuple[Ints, Floats]:
        """The rods that run along an axis through a cut, and as far as `reach` too; and where they pass the cut."""
        start, run = self.ends[:, 0], self.ends[:, 1] - self.ends[:, 0]
        low, high = np.sort(self.ends[:, :, axis], axis=1).T
        stations = (station, station if reach is None else reach)
        runs_along = np.abs(run[:, axis]) > 0.95 * np.linalg.norm(run, axis=1)
        rows = np.flatnonzero(runs_along & (low <= min(stations)) & (high > max(stations)))
        places = start[rows] + run[rows] * ((station - start[rows, axis]) / run[rows, axis])[:, None]
        inside = self._is_inside(places) & (places[:, 0] >= -0.01) & (places[:, 0] <= self.room.length + 0.01)
        return self.rod[rows[inside]], places[inside]

    def layer(self, rods: Ints) -> Layer:
        index = self.index
        return Layer.of(index.diameters[rods].tolist(), (index.steels[rod] for rod in rods), index.default)

    def hoop_sets(self, start: float, end: float) -> list[tuple[float, Ints]]:
        """Rods that lie flat across the member and wholly within it, by station."""
        rods, first = np.unique(self.rod, return_index=True)
        low = np.minimum.reduceat(self.ends.min(axis=1), first)
        high = np.maximum.reduceat(self.ends.max(axis=1), first)
        stations = (low[:, 0] + high[:, 0]) / 2
        flat = self._is_inside(low) & self._is_inside(high) & (high[:, 0] - low[:, 0] < _HOOP_THICKNESS)
        order = [row for row in np.argsort(stations) if flat[row] and start <= stations[row] <= end]
        if not order:
            return []
        sets = np.split(order, np.flatnonzero(np.diff(stations[order]) > _ONE_SET) + 1)
        return [(float(stations[rows].mean()), rods[rows]) for rows in sets]

    def legs(self, rods: Ints) -> tuple[int, int]:
        """How many cross the middle of the section, along its depth and along its width. Hooks are too short to."""
        ends = self.ends[np.isin(self.rod, rods)]
        crosses = (ends[:, 0] < 1e-3) != (ends[:, 1] < 1e-3)
        _, along_width, along_depth = crosses.sum(axis=0).tolist()
        return along_depth, along_width

    def hoops(self) -> Hoops | None:
        if len(sets := self.hoop_sets(0.0, self.room.length)) < 2:
            return None
        legs = [self.legs(rods) for _, rods in sets]
        layer = self.layer(np.concatenate([rods for _, rods in sets]))
        stations = (0.0, *(station for station, _ in sets), self.room.length)
        gaps = np.diff(stations[1:-1]).round(3)
        usual = (int(np.median([count[0] for count in legs])), int(np.median([count[1] for count in legs])))
        close, wide = float(gaps.min()), float(np.diff(stations).max().round(3))
        return Hoops(layer.smallest or 0.0, usual, layer.steel, close, wide, stations)

    def beam_cage(self) -> BeamCage:
        """A rod counts at an end if it runs from within the support to some way into the span."""
        length, into = self.room.length, min(0.3, self.room.length / 4)
        cuts = [
            self.through(0, into, -0.02),
            self.through(0, length / 2),
            self.through(0, length - into, length + 0.02),
        ]
        if max(len(rods) for rods, _ in cuts) < 2:
            return BeamCage(None, None, self.hoops())
        top = [self.layer(rods[places[:, 2] > self.room.depth / 5]) for rods, places in cuts]
        bottom = [self.layer(rods[places[:, 2] < -self.room.depth / 5]) for rods, places in cuts]
        return BeamCage((top[0], top[2]), (bottom[0], bottom[1], bottom[2]), self.hoops(), top[1])

    def column_cage(self, joint_depth: float) -> ColumnCage:
        """The weakest of three cuts, so that laps do not count twice. Fewer than four rods are strays, and no cage."""
        room = self.room
        cuts = (self.through(0, share * room.length) for share in (0.1, 0.5, 0.9))
        rods, places = min(cuts, key=lambda cut: self.layer(cut[0]).area)

        def on_weaker_face(axis: int, size: float) -> float:
            from_centre = max(size / 2 - _ON_FACE, size / 6)
            return min(self.layer(rods[way * places[:, axis] > from_centre]).area for way in (1, -1))

        faces = on_weaker_face(2, room.depth), on_weaker_face(1, room.width)
        hoops, joint_hoops = self.hoops(), None
        if hoops:
            sets = self.hoop_sets(room.length, room.length + joint_depth)
            area = sum(min(self.legs(own)) * rebar_area(self.layer(own).smallest or 0.0) for _, own in sets)
            joint_hoops = area / max(joint_depth, 0.1)
        return ColumnCage(self.layer(rods) if len(rods) >= 4 else None, faces, hoops, joint_hoops)

    def wall_cage(self, edge: float) -> WallCage:
        """The room's length is the wall's height, and its depth the wall's length. `edge` is the length of each end."""
        room = self.room
        rods, places = min((self.through(0, share * room.length) for share in (0.3, 0.7)), key=lambda cut: len(cut[0]))
        in_web, web_length = np.abs(places[:, 2]) < room.depth / 2 - edge, room.depth - 2 * edge
        if web_length > 0.3:
            vertical = self._web(rods[in_web], places[in_web, 2], web_length)
        else:
            vertical = self._web(rods, places[:, 2], room.depth)
        level, heights = self.through(2, 1e-3)
        horizontal = self._web(level, heights[:, 0], room.length)
        ends = [self.layer(rods[~in_web & (way * places[:, 2] > 0)]) for way in (1, -1)]
        return WallCage(vertical, horizontal, min(ends, key=lambda end: end.area) if len(rods) else None)

    def _web(self, rods: Ints, stations: Floats, length: float) -> Web | None:
        if not len(rods):
            return None
        gaps = np.diff(np.sort(stations))
        gaps, layer = gaps[gaps > _ONE_SET], self.layer(rods)
        covered = spacing = length
        if len(gaps):
            covered = max(gaps.sum() + np.median(gaps), length - np.median(gaps))
            spacing = round(float(gaps.max()), 3)
        return Web(layer.area / float(covered), spacing, layer.smallest or 0.0, layer.steel)

    def _is_inside(self, points: Floats) -> Bools:
        half_sizes = np.array([self.room.width, self.room.depth]) / 2
        return np.asarray((np.abs(points[:, 1:]) <= half_sizes + 0.005).all(axis=1))
