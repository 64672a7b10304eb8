"""Solids for the bars and surfaces of an analysis model."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats, Ints
from ifcseis.geometry.extrusion import extrude
from ifcseis.ifc.analysis.sections import Ends, simplified
from ifcseis.ifc.analysis.topology import Face, Place, unit
from ifcseis.ifc.solids.polyhedra.triangles import joined
from ifcseis.model.records import Mesh, Product
from ifcseis.text import msg

_LEVEL, _UPRIGHT = 0.05, 0.94  # the rise of a bar per length
_STEEPEST_SLAB = 0.2  # the rise of its normal
_WARPED = 0.05


class Item(NamedTuple):
    """A member, as it was read and where it lies."""

    product: Product
    place: Place


def give_bar(product: Product, place: Place, ends: Ends) -> None:
    """The profile is swept along the path, with a mitre at each bend."""
    ways = np.diff(place.path, axis=0) / np.diff(place.stations)[:, None]
    first, last, faces = _sweep(ends, len(ways))
    rings = []
    for index, (point, station) in enumerate(zip(place.path, place.stations, strict=True)):
        before, after = ways[max(index - 1, 0)], ways[min(index, len(ways) - 1)]
        ring = (first + (last - first) * station / place.length) @ place.axes_along(before)[1:]
        mitre = unit(before + after)
        rings.append(point + ring - np.outer(ring @ mitre / max(before @ mitre, 0.1), before))
    rises = np.abs(ways[:, 2])
    if rises.max() < _LEVEL:  # a beam's line lies at floor level, where the top of a real beam is
        for ring, point in zip(rings, place.path, strict=True):
            ring[:, 2] -= ring[:, 2].max() - point[2]
    product.hint = "column" if rises.min() > _UPRIGHT else "beam"
    product.mesh = Mesh(np.vstack(rings), faces, np.eye(4))


@lru_cache(256)
def _sweep(ends: Ends, pieces: int) -> tuple[Floats, Floats, Ints]:
    """The corners at its start, those at its end, and the triangles along a path of so many pieces."""
    prism, faces = extrude(ends.start, 1.0)  # each corner of its foot is followed by that of its head
    first = prism[::2, :2]
    pairs = dict(zip(map(tuple, shapely.get_coordinates(ends.start)), shapely.get_coordinates(ends.end), strict=True))
    return first, np.array([pairs[tuple(corner)] for corner in first]), _along(faces, len(first), pieces)


def _along(faces: Ints, corners: int, pieces: int) -> Ints:
    """A prism's triangles for a row of rings: its sides between each two, and its caps at the ends."""
    at_head = faces % 2
    numbered, heads = faces // 2 + corners * at_head, at_head.sum(axis=1)
    sides = (numbered[heads % 3 > 0] + corners * piece for piece in range(pieces))
    return np.vstack([numbered[heads == 0], *sides, numbered[heads == 3] + corners * (pieces - 1)])


def give_surface(product: Product, place: Place, thickness: float) -> None:
    solids = [_plate(face, thickness) for face in place.faces]
    product.hint = "wall" if _is_wall(max(place.faces, key=lambda face: face.figure.area)) else "slab"
    product.mesh = Mesh(*joined(solids), np.eye(4))
    if any(face.warp > _WARPED for face in place.faces):
        simplified(product, msg("flat"), msg("their corners do not lie in one plane"))


def _is_wall(face: Face) -> bool:
    return bool(abs(face.axes[2, 2]) < _STEEPEST_SLAB)


def _plate(face: Face, thickness: float) -> tuple[Floats, Ints]:
    """A wall lies about its face, and a slab under it."""
    vertices, triangles = extrude(face.figure, thickness)
    vertices[:, 2] -= thickness / 2 if _is_wall(face) else thickness if face.axes[2, 2] > 0 else 0.0
    return vertices @ face.axes + face.origin, triangles
