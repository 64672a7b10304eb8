"""A plane figure as a mesh of triangles."""

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.geometry.nearness import within_reach

_ROUNDS = 6  # of halving the pieces of the outline that triangles cross
_NO_POINTS = np.zeros((0, 2))


def triangulated(figure: Geometry, size: float, given: Floats = _NO_POINTS) -> tuple[Floats, Ints]:
    """Points, and anticlockwise triangles with sides of about `size`. The `given` points lie inside, and come first."""
    from scipy.spatial import Delaunay  # slow to import, and most checks mesh no floor

    rim, edges = _outline(figure, size)
    points, edges = np.vstack([given, rim, _lattice(figure, size, given)]), edges + len(given)
    triangles = Delaunay(points).simplices
    for _ in range(_ROUNDS):
        sides = np.sort(np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1), axis=-1)
        code = np.array([len(points), 1])
        crossed = ~np.isin(np.sort(edges, axis=1) @ code, sides @ code)
        if not crossed.any():
            break
        (first, second), middles = edges[crossed].T, len(points) + np.arange(crossed.sum())
        points = np.vstack([points, (points[first] + points[second]) / 2])
        edges = np.vstack([edges[~crossed], np.column_stack([first, middles]), np.column_stack([middles, second])])
        triangles = Delaunay(points).simplices
    inside = shapely.contains_xy(figure, *points[triangles].mean(axis=1).T)
    triangles = triangles[inside & (stoutness(points[triangles]) > 1e-3)]
    used = np.union1d(np.arange(len(given)), triangles)
    return points[used], np.searchsorted(used, triangles)


def stoutness(corners: Floats) -> Floats:
    """The least height over the longest side, of triangles (n, 3, 2). It is negative if they run clockwise."""
    sides = np.roll(corners, -1, axis=1) - corners
    return np.asarray(np.linalg.det(sides[:, :2]) / (sides**2).sum(axis=2).max(axis=1))


def _outline(figure: Geometry, size: float) -> tuple[Floats, Ints]:
    """Points along every ring, and the pairs of them that are neighbours."""
    rings = shapely.get_rings(plan.polygons(shapely.segmentize(figure, 1.001 * size)))
    places, ring = shapely.get_coordinates(rings, return_index=True)
    points, number = np.unique(places, axis=0, return_inverse=True)
    return points, np.column_stack([number.ravel()[:-1], number.ravel()[1:]])[ring[:-1] == ring[1:]]


def _lattice(figure: Geometry, size: float, given: Floats) -> Floats:
    """Staggered rows, clear of the outline and of the given points."""
    steps, middle = size * np.array([1, np.sqrt(3) / 2]), np.reshape(figure.bounds, (2, 2)).mean(axis=0)
    across, up = np.meshgrid(*(np.arange(-n, n + 1) for n in np.ceil(plan.extents(figure) / steps / 2)))
    points = middle + steps * np.column_stack([(across + up % 2 / 2).ravel(), up.ravel()])
    points = points[shapely.contains_xy(figure.buffer(-0.52 * size), *points.T)]
    return np.asarray(points[~within_reach(points, given, 0.52 * size)])
