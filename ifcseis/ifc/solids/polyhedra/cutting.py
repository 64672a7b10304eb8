"""Openings, half-spaces and other solids as convex cutters, and what they leave of a solid."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.ifc.solids.placements import Unsupported, axes_of, finite, matrix
from ifcseis.ifc.solids.polyhedra.carving import Carving
from ifcseis.ifc.solids.polyhedra.prisms import anticlockwise, unit_prism
from ifcseis.ifc.solids.polyhedra.triangles import Triangles, is_convex, without_crumbs
from ifcseis.ifc.solids.profiles import ring_of

Cutter = Floats  # (n, 4): the planes that it lies below

_TOLERANCE = 1.5e-4  # m; faces that are nearer were meant to be flush, as exporters may round to 0.1 mm
_CRUMB = 1e-3  # m; a loose piece so thin is what lay between a curve and its facets, or two faces meant to be one
_MOST_WORK = 2e6  # faces times planes; each cut passes over the whole solid, so the kernel is quicker beyond it
_KEY_STEPS = np.array([1e10, 1e10, 1e10, 1e7])  # to a unit, of a plane's direction and of its distance


class Cutting:
    """Equal solids with equal cutters, as in typical storeys, are cut once. It works in the file's units."""

    def __init__(self, unit: float) -> None:
        self._tolerance, self._crumb = _TOLERANCE / unit, _CRUMB / unit
        # Each holds its solid too, so that the id stays that solid's.
        self._parts: dict[int, tuple[Triangles, list[Cutter]]] = {}
        self._left: dict[tuple[int, tuple[int, ...], bytes], tuple[Triangles, Triangles | None]] = {}

    def of_solid(self, solid: Triangles, placement: Floats) -> list[Cutter]:
        if len(solid[1]) ** 2 > _MOST_WORK:
            raise Unsupported
        if id(solid) not in self._parts:
            carving = Carving(solid, self._tolerance)
            shift = matrix((*(-carving.origin).tolist(), *axes_of(None)[3:]))
            self._parts[id(solid)] = solid, [np.array(part) @ shift for part in carving.convex_parts()]
        return _placed(self._parts[id(solid)][1], placement)

    def of_half_space(self, item: Any) -> list[Cutter]:
        """The flag is true where the plane's normal points away from the material."""
        surface, flag = item.get_argument(0), item.get_argument(1)
        if surface.is_a() != "IfcPlane" or not isinstance(flag, bool):
            raise Unsupported
        (plane,) = _placed([np.array([(0.0, 0.0, 1.0 if flag else -1.0, 0.0)])], _axes(surface.get_argument(0)))
        if item.is_a() != "IfcPolygonalBoundedHalfSpace":
            return [plane]
        return [np.vstack([plane, sides]) for sides in _placed(_columns(item), _axes(item.get_argument(2)))]

    def left_of(self, solid: Triangles, placement: Floats, cutters: Sequence[Cutter]) -> Triangles | None:
        """In the solid's own coordinates; None if nothing is left."""
        counts = tuple(map(len, cutters))
        if (len(solid[1]) + sum(counts)) * sum(counts) > _MOST_WORK:
            raise Unsupported
        planes = np.concatenate(cutters) @ placement
        planes /= np.linalg.norm(planes[:, :3], axis=1, keepdims=True)
        planes[:, 3] += planes[:, :3] @ solid[0][0]
        planes, counts = _that_bite(finite(planes), counts, solid[0] - solid[0][0])
        key = id(solid), counts, (np.rint(planes * _KEY_STEPS) + 0.0).tobytes()
        if key not in self._left:
            carving, rows = Carving(solid, self._tolerance), planes.tolist()
            taken = [carving.take_out(rows[start:end]) for start, end in _spans(counts)]
            left = carving.triangles() if any(taken) else solid
            self._left[key] = solid, without_crumbs(left, self._crumb) if left and left is not solid else left
        return self._left[key][1]


def _that_bite(planes: Floats, counts: Sequence[int], vertices: Floats) -> tuple[Floats, tuple[int, ...]]:
    """Without cutters that miss and planes that clip nothing. Those that clip most come first, to spare the others."""
    heights = vertices @ planes[:, :3].T + planes[:, 3]
    highest, lowest = heights.max(axis=0).tolist(), heights.min(axis=0).tolist()
    cutters = [
        sorted((row for row in range(start, end) if highest[row] > 0), key=lambda row: -highest[row])
        for start, end in _spans(counts)
        if max(lowest[start:end]) < 0
    ]
    return planes[[row for rows in cutters for row in rows]], tuple(map(len, cutters))


def _spans(counts: Sequence[int]) -> Iterable[tuple[int, int]]:
    return pairwise(accumulate(counts, initial=0))


def _axes(placement: Any) -> Floats:
    if placement is None:
        raise Unsupported
    return finite(matrix(axes_of(placement)))


def _placed(cutters: list[Cutter], placement: Floats) -> list[Cutter]:
    back = np.linalg.inv(placement)
    return [cutter @ back for cutter in cutters]


def _columns(half_space: Any) -> list[Cutter]:
    """Its boundary as convex columns with no ends."""
    ring = ring_of(half_space.get_argument(3))
    if is_convex(corners := anticlockwise(ring)):
        figures = [corners]
    else:
        vertices, faces = unit_prism((ring,))
        triangles = vertices[faces]
        figures = triangles[(triangles[:, :, 2] == 1).all(axis=1), :, :2].tolist()
    sides = (pairwise((*figure, figure[0])) for figure in figures)
    return [
        np.array([(by - ay, ax - bx, 0.0, (bx - ax) * ay - (by - ay) * ax) for (ax, ay), (bx, by) in own])
        for own in sides
    ]
