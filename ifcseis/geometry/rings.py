"""The figures that loose, directed edges enclose."""

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Geometries, Geometry, Ints
from ifcseis.geometry import plan


def enclosed_by_edges(edges: Floats, owner: Ints, count: int, grid: float) -> Geometries:
    """One figure for each of `count` owners. `edges` are (n, 2, 2), on the grid, and in the order of their owners.

    Most are plain rings, which are traced all at once. Only the rest have to be cut where they cross.
    """
    figures = np.full(count, None, object)
    plain, following = _linked(edges, owner, count)
    if plain.any():
        order, ring = _in_rings(following)
        rows = np.flatnonzero(plain)[order]
        _fill_from_rings(figures, edges[rows], ring, owner[rows])
    firsts = np.searchsorted(owner, np.arange(count + 1)).tolist()
    for index in np.flatnonzero(~shapely.is_valid(figures)).tolist():
        figures[index] = _untangled(edges[firsts[index] : firsts[index + 1]], grid)
    return figures


def _linked(edges: Floats, owner: Ints, count: int) -> tuple[Bools, Ints]:
    """The edges of those owners that have one way into and out of every corner; and among them, the one after each."""
    starts, ends = edges[:, 0], edges[:, 1]
    by_start, by_end = (np.lexsort((points[:, 1], points[:, 0], owner)) for points in (starts, ends))
    following = np.empty(len(edges), int)
    following[by_end] = by_start
    corners, is_tangled = starts[by_start], np.zeros(count, bool)
    is_tangled[owner[(corners != ends[by_end]).any(axis=1)]] = True
    is_tangled[owner[1:][(corners[1:] == corners[:-1]).all(axis=1) & (owner[1:] == owner[:-1])]] = True
    is_tangled[owner[following[following] == np.arange(len(edges))]] = True  # there and back
    plain = ~is_tangled[owner]
    return plain, (np.cumsum(plain) - 1)[following[plain]]


def _in_rings(following: Ints) -> tuple[Ints, Ints]:
    """The edges ring by ring, each ring backward from its first edge; and the number of the ring of each.

    Every round looks twice as far ahead as the last, so a ring of a thousand edges takes ten.
    """
    first, steps, ahead, reach = np.arange(len(following)), np.zeros(len(following), int), following, 1
    while (is_earlier := first[ahead] < first).any():
        first, steps = np.where(is_earlier, first[ahead], first), np.where(is_earlier, steps[ahead] + reach, steps)
        ahead, reach = ahead[ahead], 2 * reach
    order = np.lexsort((steps, first))
    return order, np.cumsum(steps[order] == 0) - 1


def _fill_from_rings(figures: Geometries, edges: Floats, ring: Ints, owner: Ints) -> None:
    """Those of one shell with its holes, or of several shells with none. Whether they are valid is not asked here."""
    rings = shapely.linearrings(edges[:, 1], indices=ring)
    areas = np.bincount(ring, edges[:, 0, 0] * edges[:, 1, 1] - edges[:, 1, 0] * edges[:, 0, 1])
    owner = owner[np.searchsorted(ring, np.arange(len(rings)))]
    is_hole = areas * np.bincount(owner, areas)[owner] < 0
    shells, holes = (np.bincount(owner, each)[owner] for each in (~is_hole, is_hole))
    single = np.flatnonzero(shells == 1)
    if len(single):
        single = single[np.lexsort((is_hole[single], owner[single]))]
        shapely.polygons(rings[single], indices=owner[single], out=figures)
    if (several := (shells > 1) & (holes == 0)).any():
        shapely.multipolygons(shapely.polygons(rings[several]), indices=owner[several], out=figures)


def _untangled(edges: Floats, grid: float) -> Geometry:
    if len(edges) < 3:
        return plan.EMPTY
    lines = shapely.union_all(shapely.linestrings(edges), grid_size=grid)
    faces = shapely.get_parts(shapely.polygonize([lines]))
    faces = faces[shapely.area(faces) > 1e-9]
    if len(faces) > 1:
        faces = faces[_inside(shapely.get_coordinates(shapely.point_on_surface(faces)), edges)]
    if len(faces) == 0:
        return plan.EMPTY
    return faces[0] if len(faces) == 1 else plan.union(faces)


def _inside(points: Floats, edges: Floats) -> Bools:
    """By winding number, which lets overlapping parts add up; by parity where faces point both ways."""
    start, end = edges[None, :, 0] - points[:, None], edges[None, :, 1] - points[:, None]
    side = start[..., 0] * end[..., 1] - start[..., 1] * end[..., 0]
    upward = (start[..., 1] <= 0) & (end[..., 1] > 0) & (side > 0)
    downward = (start[..., 1] > 0) & (end[..., 1] <= 0) & (side < 0)
    starts, ends = (np.sort(edges[:, k, 0] + 1j * edges[:, k, 1]) for k in (0, 1))
    if np.array_equal(starts, ends):
        return np.asarray(upward.sum(axis=1) != downward.sum(axis=1))
    return np.asarray((upward | downward).sum(axis=1) % 2 == 1)
