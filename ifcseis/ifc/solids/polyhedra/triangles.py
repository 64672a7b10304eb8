"""Closed meshes of triangles, and the triangles of a flat face."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry, Ints
from ifcseis.ifc.solids.placements import Unsupported, finite, moved

Triangles = tuple[Floats, Ints]  # the vertices, and faces that look outward
Point = Sequence[float]
Loop = Sequence[int]  # the numbers of its points, the first of which is not repeated
Edge = tuple[int, int]
Flat = dict[int, tuple[float, float]]  # the points of a face in its own plane, by their numbers

_CRUMB_SHARE = 1e-3


def joined(parts: Sequence[Triangles]) -> Triangles:
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0] + [len(vertices) for vertices, _ in parts])
    faces = [own + start for (_, own), start in zip(parts, starts, strict=False)]
    return np.concatenate([vertices for vertices, _ in parts]), np.concatenate(faces)


def transformed(triangles: Triangles, matrix: Floats) -> Triangles:
    vertices, faces = triangles
    return moved(vertices, matrix), faces[:, ::-1] if np.linalg.det(matrix) < 0 else faces


def closed(points: Floats, faces: Ints) -> Triangles:
    """With its faces turned outward. The kernel mends a shell that is not closed."""
    if not is_closed((finite(points), faces)):
        raise Unsupported
    return points, faces if np.linalg.det(points[faces] - points[0]).sum() > 0 else faces[:, ::-1]


def is_closed(surface: Triangles) -> bool:
    """Whether every edge is met as often from one side as from the other."""
    vertices, faces = surface
    starts, ends = faces.ravel(), faces[:, (1, 2, 0)].ravel()
    return bool((np.sort(starts * len(vertices) + ends) == np.sort(ends * len(vertices) + starts)).all())


def has_rim(surface: Triangles) -> bool:
    """Whether some edge has a face on one side alone, whichever way the faces look."""
    vertices, faces = surface
    starts, ends = faces.ravel(), faces[:, (1, 2, 0)].ravel()
    edges = np.sort(np.minimum(starts, ends) * len(vertices) + np.maximum(starts, ends))
    return not np.array_equal(edges[::2], edges[1::2])


def edges_of(loop: Loop) -> list[Edge]:
    return list(pairwise((*loop, loop[0])))


def normal_of(points: Sequence[Point], edges: Sequence[Edge]) -> tuple[float, float, float]:
    """As long as twice the area that the edges run round, anticlockwise."""
    x0, y0, z0 = points[edges[0][0]]
    x = y = z = 0.0
    for start, end in edges:  # Newell's sums
        (ax, ay, az), (bx, by, bz) = points[start], points[end]
        x += (ay - by) * (az + bz - 2 * z0)
        y += (az - bz) * (ax + bx - 2 * x0)
        z += (ax - bx) * (ay + by - 2 * y0)
    return x, y, z


def flattened(points: Sequence[Point], numbers: Iterable[int], normal: Point) -> Flat:
    """As seen along the axis that is nearest to the normal, from the side that this points to."""
    sizes = [abs(part) for part in normal]
    across = sizes.index(max(sizes))
    u, v = (across - 2, across - 1) if normal[across] > 0 else (across - 1, across - 2)
    return {number: (points[number][u], points[number][v]) for number in numbers}


def is_convex(corners: Sequence[Point]) -> bool:
    """Whether they turn to the left at every corner, and go round once."""
    (ax, ay), (bx, by) = corners[-2:]
    summits = 0
    for cx, cy in corners:
        if (bx - ax) * (cy - by) - (by - ay) * (cx - bx) <= 0:
            return False
        summits += ay < by >= cy
        ax, ay, bx, by = bx, by, cx, cy
    return summits == 1


def fan(loop: Loop) -> list[Loop]:
    return [(loop[0], a, b) for a, b in pairwise(loop[1:])]


def of_face(points: Sequence[Point], loops: Sequence[Loop]) -> list[Loop]:
    """The triangles of an outer loop and its voids."""
    outer = loops[0]
    if len(loops) == 1 and len(outer) == 3:
        return [outer]
    flat = flattened(points, (number for loop in loops for number in loop), normal_of(points, edges_of(outer)))
    shell, *holes = ([flat[number] for number in loop] for loop in loops)
    if not holes and is_convex(shell):
        return fan(outer)
    if not (figure := shapely.Polygon(shell, holes)).is_valid:
        raise Unsupported
    return of_figure(figure, flat)


def of_figure(figure: Geometry, flat: Flat) -> list[Loop]:
    """Anticlockwise triangles between its own corners."""
    numbers = {place: number for number, place in flat.items()}
    triangles = shapely.orient_polygons(shapely.constrained_delaunay_triangles(figure))
    corners = [numbers[x, y] for x, y in shapely.get_coordinates(triangles).tolist()]
    return [corners[start : start + 3] for start in range(0, len(corners), 4)]


def is_plain_solid(surface: Triangles) -> bool:
    """Whether it is closed, with no face drawn twice or from both sides, and no piece inside out."""
    vertices, faces = surface
    edges = faces.ravel() * len(vertices) + faces[:, (1, 2, 0)].ravel()
    return len(set(edges.tolist())) == len(edges) and is_closed(surface) and bool(_pieces(surface)[1].min() >= 0)


def without_crumbs(solid: Triangles, thickness: float) -> Triangles:
    """Crumbs are loose pieces that are on average thinner than this, and hold next to none of its volume."""
    vertices, faces = solid
    piece, volumes = _pieces(solid)
    if not piece.any():
        return solid
    a, b, c = vertices[faces].transpose(1, 0, 2)
    volumes, areas = np.abs(volumes), np.bincount(piece, np.linalg.norm(np.cross(b - a, c - a), axis=1)) / 2
    is_crumb = (2 * volumes < thickness * areas) & (volumes < _CRUMB_SHARE * volumes.sum())
    used, numbers = np.unique(faces[~is_crumb[piece]], return_inverse=True)
    return vertices[used], numbers.reshape(-1, 3)


def _pieces(solid: Triangles) -> tuple[Ints, Floats]:
    """The number of the loose piece that each face is in, and the volumes by those numbers."""
    vertices, faces = solid
    least = np.arange(len(vertices))  # each vertex takes the least number that it is joined to
    while ((own := least[faces]) != own[:, :1]).any():
        np.minimum.at(least, own.ravel(), own.min(axis=1).repeat(3))
        while ((further := least[least]) != least).any():
            least = further
    return own[:, 0], np.bincount(own[:, 0], np.linalg.det(vertices[faces] - vertices[own])) / 6
