"""Profiles swept along a straight line."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Ints
from ifcseis.ifc.solids.placements import Unsupported
from ifcseis.ifc.solids.polyhedra.triangles import Loop, Point, Triangles, edges_of, fan, is_convex, of_figure
from ifcseis.ifc.solids.profiles import Ring

_LEAST_AREA = 1e-9


def unit_prism(rings: tuple[Ring, ...]) -> Triangles:
    """An outer ring and its voids, swept from z = 0 to 1."""
    outer, *voids = map(anticlockwise, rings)
    corners = [*outer, *(corner for void in voids for corner in reversed(void))]
    vertices = np.array([(x, y, z) for z in (0.0, 1.0) for x, y in corners])
    if not voids and is_convex(outer):
        return vertices, _convex_faces(len(outer))
    if not (figure := shapely.Polygon(outer, voids)).is_valid:
        raise Unsupported
    starts = np.cumsum([0, len(outer), *map(len, voids)]).tolist()
    caps = of_figure(figure, {number: (x, y) for number, (x, y) in enumerate(corners)})
    return vertices, _faces([range(start, end) for start, end in pairwise(starts)], caps)


def swept(prism: Triangles, direction: Point, depth: float) -> Triangles:
    """A unit prism, made as long as `depth` along a direction."""
    x, y, z = (part * depth / math.hypot(*direction) for part in direction)
    if not (0 < depth < math.inf and abs(z) > 1e-9):
        raise Unsupported
    vertices, faces = prism
    return vertices @ np.array([(1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (x, y, z)]), faces if z > 0 else faces[:, ::-1]


def anticlockwise(ring: Ring) -> list[Point]:
    """Its corners, with none repeated."""
    corners: list[Point] = [a for a, b in pairwise((*ring, ring[0])) if a != b]
    left = corners[0][0]
    area = sum((a[0] + b[0] - 2 * left) * (b[1] - a[1]) for a, b in pairwise((*corners, corners[0]))) / 2
    if not _LEAST_AREA < abs(area) < math.inf:
        raise Unsupported
    return corners if area > 0 else corners[::-1]


@cache
def _convex_faces(count: int) -> Ints:
    return _faces([range(count)], fan(range(count)))


def _faces(loops: list[Loop], caps: list[Loop]) -> Ints:
    """The corners of the top follow those of the foot."""
    up = sum(map(len, loops))
    ends = [face for a, b, c in caps for face in ((a + up, b + up, c + up), (c, b, a))]
    sides = [face for loop in loops for a, b in edges_of(loop) for face in ((a, b, b + up), (a, b + up, a + up))]
    return np.array(ends + sides)
