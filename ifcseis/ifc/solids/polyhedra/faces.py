"""Flat faces as the directed edges round them, in any order, with the face on their left as seen from outside.

In this form faces add up: where two meet or overlap, edges that run both ways cancel.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from ifcseis.ifc.solids.placements import Unsupported
from ifcseis.ifc.solids.polyhedra.triangles import (
    Edge,
    Loop,
    Point,
    fan,
    flattened,
    is_convex,
    normal_of,
    of_figure,
)

Face = list[Edge]
Plane = Sequence[float]  # a, b, c and d, such that ax + by + cz + d is the height of a point over it

_SAME_DIRECTION = 1e-7


def turned_over(face: Face) -> Face:
    return [(end, start) for start, end in face]


def cancelled(edges: Iterable[Edge]) -> Face:
    left: dict[Edge, int] = {}
    for edge in edges:
        if left.get(back := edge[::-1]):
            left[back] -= 1
        else:
            left[edge] = left.get(edge, 0) + 1
    return [edge for edge, count in left.items() for _ in range(count)]


def plane_of(points: Sequence[Point], face: Face) -> Plane:
    """All zeros for a face with no area."""
    a, b, c = normal_of(points, face)
    size = math.hypot(a, b, c) or 1.0
    x, y, z = points[face[0][0]]
    return a / size, b / size, c / size, -(a * x + b * y + c * z) / size


def merged(points: Sequence[Point], faces: Iterable[Face], tolerance: float) -> list[Face]:
    """One face for each plane."""
    groups: dict[tuple[int, ...], list[Face]] = defaultdict(list)
    for face in faces:
        a, b, c, d = plane_of(points, face)
        key = round(a / _SAME_DIRECTION), round(b / _SAME_DIRECTION), round(c / _SAME_DIRECTION), round(d / tolerance)
        groups[key].append(face)
    sums = (own[0] if len(own) == 1 else cancelled(edge for face in own for edge in face) for own in groups.values())
    return [face for face in sums if face]


def straightened(points: Sequence[Point], faces: list[Face], tolerance: float) -> list[Face]:
    """Without the points that only divide an edge between two faces."""
    neighbours = defaultdict(list)
    for face in faces:
        for start, end in face:
            neighbours[start].append(end)
    idle = {
        number
        for number, ends in neighbours.items()
        if len(ends) == 2 and _is_between(points[number], points[ends[0]], points[ends[1]], tolerance)
    }
    return [_without(face, idle) for face in faces] if idle else faces


def _is_between(point: Point, start: Point, end: Point, tolerance: float) -> bool:
    before, after = math.dist(start, point), math.dist(point, end)
    share = before / (before + after)
    return math.dist(point, [a + share * (b - a) for a, b in zip(start, end, strict=True)]) < tolerance


def _without(face: Face, idle: set[int]) -> Face:
    following, edges = dict(face), []
    for start, end in face:
        if start not in idle:
            while end in idle:
                end = following.pop(end)
            edges.append((start, end))
    return edges


def triangles_of(points: Sequence[Point], face: Face) -> list[Loop]:
    following = dict(face)
    loop = [face[0][0]]
    for _ in face[1:]:
        loop.append(following[loop[-1]])
    flat = flattened(points, following, normal_of(points, face))
    if len(set(loop)) == len(face) and (len(face) == 3 or is_convex([flat[number] for number in loop])):
        return fan(loop)
    lines = shapely.linestrings(np.array([(flat[start], flat[end]) for start, end in face]))
    triangles = of_figure(shapely.build_area(shapely.multilinestrings(lines)), flat)
    sides = [side for a, b, c in triangles for side in ((b, a), (c, b), (a, c))]
    if cancelled(face + sides):  # its edges cross, or run round some part twice
        raise Unsupported
    return triangles
