"""How far a plan falls short of its convex hull."""

from functools import lru_cache

import numpy as np

from ifcseis.arrays import Geometry
from ifcseis.geometry import plan


@lru_cache(64)  # floors repeat
def deepest_recess(envelope: Geometry) -> tuple[float, float]:
    """Its depth, and the size of the plan in that direction."""
    size = plan.extents(envelope)
    found = [(0.0, float(size.min()))]
    hull = envelope.convex_hull
    for pocket in plan.polygons(plan.grown(plan.grown(hull - envelope, -0.1), 0.1)):
        own, mouth = plan.extents(pocket), pocket.intersection(hull.exterior.buffer(0.15))
        along = plan.extents(mouth) if not mouth.is_empty else own
        # A slot opens along one side, and its depth runs across that side. A corner notch counts by its lesser share.
        is_slot = along.min() < 0.25 * along.max()
        axis = int(np.argmin(along)) if is_slot else int(np.argmin(own / size))
        found.append((float(own[axis]), float(size[axis])))
    return max(found, key=lambda pair: pair[0] / pair[1])
