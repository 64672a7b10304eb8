"""Turned rectangles."""

import math
from collections.abc import Iterable

from ifcseis.model.marks import Point, Trace

Bounds = tuple[float, float, float, float]  # left, front, right and back


class Box:
    """Its length runs along the unit vector `way`."""

    __slots__ = ("bounds", "centre", "half_height", "half_length", "is_square_on", "way")

    def __init__(self, centre: Point, way: Point, length: float, height: float) -> None:
        self.centre, self.way, self.half_length, self.half_height = centre, way, length / 2, height / 2
        (x, y), u, v = centre, abs(way[0]), abs(way[1])
        reach_x, reach_y = (length * u + height * v) / 2, (length * v + height * u) / 2
        self.bounds = x - reach_x, y - reach_y, x + reach_x, y + reach_y
        self.is_square_on = u * v < 1e-3

    @classmethod
    def between(cls, start: Point, end: Point, height: float) -> "Box":
        (x0, y0), (x1, y1), length = start, end, math.dist(start, end)
        way = ((x1 - x0) / length, (y1 - y0) / length) if length > 1e-6 else (1.0, 0.0)
        return cls(((x0 + x1) / 2, (y0 + y1) / 2), way, length, height)

    @classmethod
    def of(cls, trace: Trace) -> "Box":
        return cls.between(trace.start, trace.end, trace.width)

    def at(self, along: float, across: float) -> Point:
        (x, y), (u, v) = self.centre, self.way
        return x + along * u - across * v, y + along * v + across * u

    @property
    def degrees(self) -> int:
        return round(math.degrees(math.atan2(self.way[1], self.way[0])))

    def ring(self) -> list[Point]:
        length, height = self.half_length, self.half_height
        first = self.at(-length, -height)
        return [first, self.at(length, -height), self.at(length, height), self.at(-length, height), first]

    def moved(self, step: Point) -> "Box":
        x, y = self.centre
        return Box((x + step[0], y + step[1]), self.way, 2 * self.half_length, 2 * self.half_height)

    def overlaps(self, other: "Box", step_x: float, step_y: float) -> bool:
        """With the other moved by a step. Two rectangles are apart if and only if they are so along a side of one."""
        dx, dy = other.centre[0] + step_x - self.centre[0], other.centre[1] + step_y - self.centre[1]
        return not (self._is_clear_of(other, dx, dy) or other._is_clear_of(self, dx, dy))

    def _is_clear_of(self, other: "Box", dx: float, dy: float) -> bool:
        """Along one of its own sides, with their centres so far apart."""
        (u, v), (a, b) = self.way, other.way
        cos, sin = abs(u * a + v * b), abs(u * b - v * a)
        along, across = (
            other.half_length * cos + other.half_height * sin,
            other.half_length * sin + other.half_height * cos,
        )
        return abs(dy * u - dx * v) >= self.half_height + across or abs(dx * u + dy * v) >= self.half_length + along


def bounds_round(each: Iterable[Bounds]) -> Bounds:
    lefts, fronts, rights, backs = zip(*each, strict=True)
    return min(lefts), min(fronts), max(rights), max(backs)
