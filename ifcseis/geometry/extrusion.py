"""A closed mesh from a plane figure."""

from itertools import compress, pairwise

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry, Ints
from ifcseis.geometry import plan


def extrude(figure: Geometry, height: float) -> tuple[Floats, Ints]:
    """Vertices and outward-facing triangles of a figure swept from z = 0 up to `height`."""
    parts = shapely.orient_polygons(plan.polygons(figure))
    places, rings = shapely.get_coordinates(shapely.get_rings(parts), return_index=True)
    caps = shapely.get_coordinates(shapely.orient_polygons(shapely.constrained_delaunay_triangles(parts)))
    corners = sorted({(x, y) for x, y in places.tolist()})
    feet = {corner: 2 * number for number, corner in enumerate(corners)}  # the head of each follows its foot
    round_rings, round_caps = ([feet[x, y] for x, y in own.tolist()] for own in (places, caps))
    faces = []
    for a, b, c in zip(round_caps[::4], round_caps[1::4], round_caps[2::4], strict=True):
        faces += [(a + 1, b + 1, c + 1), (c, b, a)]
    for a, b in compress(pairwise(round_rings), np.diff(rings) == 0):
        faces += [(a, b, b + 1), (a, b + 1, a + 1)]
    vertices = [(x, y, z) for x, y in corners for z in (0.0, height)]
    return np.array(vertices).reshape(-1, 3), np.array(faces, int).reshape(-1, 3)
