"""The points of walls at one height, and those that their level edges add. Typical floors share the answer."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ifcseis.idealise.walls.outlines import millimetres

Place = tuple[float, float]
Stations = list[tuple[float, int]]  # points along an edge, each after its station
_SAME_POINT = 0.15
_ALONG_FLOOR = 0.6  # the widest spacing of points


class Edge(NamedTuple):
    """The foot or the head of a mid-plane."""

    line: tuple[float, ...]  # its origin and heading
    thickness: float
    junctions: tuple[tuple[float, int], ...]  # the station and the point of each
    wanted: tuple[float, ...]  # the stations that need a point, unless they are in a gap
    gaps: tuple[tuple[float, float], ...]

    def place(self, station: float) -> Place:
        x, y, u, v = self.line
        return x + station * u, y + station * v


class Level:
    """Points are numbered as they come. Those that nearly coincide are one."""

    def __init__(self, places: Iterable[Place] = ()) -> None:
        self.places: list[Place] = []
        self._numbers: dict[Place, int] = {}
        self._grid: dict[tuple[int, int], list[int]] = defaultdict(list)  # by square metre
        self._lines: dict[tuple[object, ...], Stations] = {}
        for place in places:
            self._add(place)

    def point(self, place: Place) -> int:
        if (same := self._numbers.get(place)) is not None:
            return same
        nearest, least = -1, _SAME_POINT - 1e-3
        for point in self._near(*place, *place, _SAME_POINT):
            distance = math.dist(place, self.places[point])
            if distance < least or (distance == least and point < nearest):
                nearest, least = point, distance
        return nearest if nearest >= 0 else self._add(place)

    def fill(self, edge: Edge) -> None:
        self._points_on(edge, edge.wanted)
        for (start, _), (end, _) in pairwise(self.along(edge)):
            count = math.ceil((end - start) / _ALONG_FLOOR - 1e-3)
            self._points_on(edge, [start + (end - start) * step / count for step in range(1, count)])

    def along(self, edge: Edge) -> Stations:
        """The points of its junctions, and any in it."""
        # The head of one wall is the foot of the next, and the answer holds until the level gets another point.
        key = len(self.places), edge.line, edge.thickness, edge.junctions
        if key not in self._lines:
            self._lines[key] = self._between(edge)
        return self._lines[key]

    def _points_on(self, edge: Edge, stations: Iterable[float]) -> None:
        for station in stations:
            if not any(start < station < end for start, end in edge.gaps):
                self.point(edge.place(station))

    def _between(self, edge: Edge) -> Stations:
        found, reach = list(edge.junctions), max(edge.thickness / 2 + 0.05, _SAME_POINT + 0.01)
        (x0, y0), (x1, y1), (x, y, u, v) = edge.place(found[0][0]), edge.place(found[-1][0]), edge.line
        near = set(self._near(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1), reach)) - {p for _, p in found}
        inside = []
        for point in near:
            a, b = self.places[point]
            if (offset := abs((b - y) * u - (a - x) * v)) <= reach + 1e-3:
                inside.append((millimetres(offset), point, (a - x) * u + (b - y) * v))
        for offset, point, station in sorted(inside):
            index = bisect(found, (station, point))
            is_clear = 0 < index < len(found) and found[index - 1][0] + 0.06 < station < found[index][0] - 0.06
            if offset <= reach and is_clear:
                found.insert(index, (station, point))
        return found

    def _near(self, left: float, front: float, right: float, back: float, reach: float) -> list[int]:
        found: list[int] = []
        grid, rows = self._grid, range(math.floor(front - reach), math.floor(back + reach) + 1)
        for x in range(math.floor(left - reach), math.floor(right + reach) + 1):
            for y in rows:
                found += grid.get((x, y), ())
        return found

    def _add(self, place: Place) -> int:
        (x, y), point = place, len(self.places)
        self._grid[math.floor(x), math.floor(y)].append(point)
        self._numbers[place] = point
        self.places.append((x + 0.0, y + 0.0))  # a key does not tell -0 from 0, so neither may the answer
        return point


@lru_cache(32)
def filled(
    given: tuple[Place, ...], wanted: tuple[Place, ...], edges: tuple[Edge, ...]
) -> tuple[list[Place], list[Stations]]:
    """The points that are added to the `given` ones, and all the points along each edge."""
    level = Level(given)
    for place in wanted:
        level.point(place)
    for edge in edges:
        level.fill(edge)
    return level.places[len(given) :], [level.along(edge) for edge in edges]
