"""Horizontal cuts through triangle meshes, and their shadows, tolerant of what exporters write."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometries, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import owners, ranges
from ifcseis.geometry.rings import enclosed_by_edges

_GRID = 1e-5
_MOST_EDGES = 100_000  # traced in one pass, which bounds its memory


def cut(triangles: Floats, height: float) -> Geometry:
    """The solid's section at a height, for triangles of shape (n, 3, 3)."""
    return cuts([triangles], [[height]])[0]


def cuts(meshes: Sequence[Floats], heights: Sequence[Sequence[float]]) -> Geometries:
    """The sections of each mesh at its own rising heights, laid end to end."""
    levels = np.array([height for own in heights for height in own])
    if not len(levels):
        return np.empty(0, object)
    triangles = np.concatenate(meshes)
    # Complex numbers sort by their real parts first, so one search finds the levels of each triangle's own mesh.
    keys, mesh = owners([len(own) for own in heights]) + 1j * levels, owners([len(own) for own in meshes])
    a, b, c = triangles[:, :, 2].T
    first = np.searchsorted(keys, mesh + 1j * np.minimum(np.minimum(a, b), c))
    beyond = np.searchsorted(keys, mesh + 1j * np.maximum(np.maximum(a, b), c))
    sections = [
        _sections(triangles, levels[low:high], first.clip(low, high) - low, beyond.clip(low, high) - low)
        for low, high in _batches(first, beyond, len(levels))
    ]
    return np.concatenate(sections)


def _batches(first: Ints, beyond: Ints, count: int) -> Iterator[tuple[int, int]]:
    """Ranges of levels. A railing is cut at each baluster's head, so its edges grow with the square of its length."""
    edges = np.cumsum(np.bincount(first, minlength=count + 1) - np.bincount(beyond, minlength=count + 1))[:count]
    starts = np.unique((np.cumsum(edges) - edges) // _MOST_EDGES, return_index=True)[1]
    return pairwise([*starts.tolist(), count])


def _sections(triangles: Floats, levels: Floats, first: Ints, beyond: Ints) -> Geometries:
    """Each triangle crosses the levels from its `first` to the one before its `beyond`."""
    counts = beyond - first
    level = ranges(first, counts)
    order = np.argsort(level, kind="stable")
    level = level[order]
    edges = _crossings(triangles, owners(counts)[order], levels[level])
    has_length = (edges[:, 0] != edges[:, 1]).any(axis=1)
    figures = enclosed_by_edges(edges[has_length], level[has_length], len(levels), _GRID)
    for index in np.flatnonzero(shapely.get_num_geometries(figures) > 1).tolist():
        figures[index] = plan.union(shapely.get_parts(figures[index]))
    return np.asarray(shapely.simplify(figures, 5 * _GRID))


def _crossings(triangles: Floats, rows: Ints, heights: Floats) -> Floats:
    """(n, 2, 2): where each of these triangles crosses its height, running with the solid on its left."""
    above = triangles[rows, :, 2] > heights[:, None]
    following = above[:, [1, 2, 0]]
    falling, rising = np.argmax(above & ~following, axis=1), np.argmax(~above & following, axis=1)
    # Both triangles of an edge work from its lower end, and so find the very same point.
    low = triangles[rows[:, None], np.column_stack([(falling + 1) % 3, rising])]
    high = triangles[rows[:, None], np.column_stack([falling, (rising + 1) % 3])]
    shares = (heights[:, None] - low[..., 2]) / (high[..., 2] - low[..., 2])
    return np.round((low[..., :2] + (high[..., :2] - low[..., :2]) * shares[..., None]) / _GRID) / round(1 / _GRID)


def shadow(triangles: Floats) -> Geometry:
    """What triangles of shape (n, 3, 2) cover, to a millimetre."""
    merged = shapely.set_precision(shapely.union_all(shapely.polygons(triangles), grid_size=1e-4), 0)
    return shapely.simplify(plan.union(map(_without_hairlines, plan.polygons(merged))), 1e-3)


def _without_hairlines(part: Geometry) -> Geometry:
    """Triangles that do not quite meet leave such holes between them."""
    if not shapely.get_num_interior_rings(part):
        return part
    holes = [ring for ring in part.interiors if shapely.Polygon(ring).area > 1e-3 * ring.length]
    return shapely.Polygon(part.exterior, holes)
