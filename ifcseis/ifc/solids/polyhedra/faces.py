"""Flat faces as the directed edges round them, in any order, with the face on their left as seen from outside.

In this form faces add up: where two meet or overlap, edges that run both ways cancel.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import shapely

from ifcseis.arrays import Geometry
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


def _loops(face: Face) -> list[Loop]:
    """None of them passes a point twice."""
    leaving = defaultdict(list)
    for start, end in face:
        leaving[start].append(end)
    loops: list[Loop] = []
    for start, _ in face:
        path = [start]
        while leaving[path[-1]]:
            if (end := leaving[path[-1]].pop()) in path:
                loops.append(path[path.index(end) :])
                del path[path.index(end) :]
            path.append(end)
    return loops


def _line(ring: Sequence[Point]) -> Geometry:
    return shapely.linestrings([*ring, ring[0]])


def triangles_of(points: Sequence[Point], face: Face) -> list[Loop]:
    loops, flat = _loops(face), flattened(points, dict(face), normal_of(points, face))
    rings = [[flat[number] for number in loop] for loop in loops]
    if len(set(flat.values())) < len(flat):
        raise Unsupported
    if all(map(is_convex, rings)):
        return [triangle for loop in loops for triangle in fan(loop)]
    triangles = of_figure(shapely.build_area(shapely.multilinestrings([_line(ring) for ring in rings])), flat)
    sides = [side for a, b, c in triangles for side in ((b, a), (c, b), (a, c))]
    if cancelled(face + sides):  # its edges cross, or run round some part twice
        raise Unsupported
    return triangles
