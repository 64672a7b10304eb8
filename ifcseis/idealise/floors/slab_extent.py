"""How much of a floor is slab, in the measures of GB 50011 table 3.4.3-1."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry
from ifcseis.codes.topics import regularity
from ifcseis.geometry import plan
from ifcseis.model.storeys import Storey

_BLOCK = 0.15  # of a floor; less beyond a neck is only a bay or a balcony


class SlabExtent(NamedTuple):
    solid: float  # its area
    whole: float  # with the openings
    left: float  # the slab in the narrowest cut
    width: float  # the floor's typical width there
    split: float  # the share of the floor at another level

    @property
    def openings(self) -> float:
        return 1 - self.solid / self.whole

    @property
    def is_discontinuous(self) -> bool:
        limits = regularity.SLAB.values
        return max(self.openings, self.split) > limits["openings"] or self.left < limits["width"] * self.width


def slab_extent(storey: Storey) -> SlabExtent | None:
    """None where the slab is not modelled, so that its openings are unknown."""
    main, *others = storey.plates
    if main.assumed.area > main.deck.area / 2:
        return None
    covered = plan.union(figure for plate in storey.plates for figure in (plate.deck, plate.roofed))
    return SlabExtent(*_measured(covered), sum(plate.outline.area for plate in others) / storey.area)


@lru_cache(64)  # floors repeat, and both the analysis and the rule ask
def _measured(covered: Geometry) -> tuple[float, float, float, float]:
    solid = plan.closed(covered, 0.65)
    whole = plan.filled(solid)
    return solid.area, whole.area, *_least_width(solid, whole)


def _least_width(solid: Geometry, whole: Geometry) -> tuple[float, float]:
    """The narrowest cut through a floor, with the typical width there. At a neck, that is the width on both sides."""
    found = []
    for axis in (0, 1):
        lines = plan.scanlines(whole, axis, 0.5)
        left = width = shapely.length(shapely.intersection(lines, whole))
        if shapely.get_num_interior_rings(shapely.get_parts(solid)).any():
            left = shapely.length(shapely.intersection(lines, solid))
        typical, running = _typical(width), np.cumsum(width)
        is_between = np.minimum(running - width, running[-1] - running) >= _BLOCK * running[-1]
        widest = np.minimum(np.maximum.accumulate(width), np.maximum.accumulate(width[::-1])[::-1])
        may_be_neck = is_between & (widest > width)
        for cut in np.flatnonzero(width > 0).tolist():
            if width[cut] >= typical / 2:
                found.append((float(left[cut]), float(width[cut])))
            if may_be_neck[cut] and (sides := min(_typical(width[:cut]), _typical(width[cut + 1 :]))) > width[cut]:
                found.append((float(left[cut]), sides))
    return min(found, key=lambda pair: pair[0] / pair[1])


def _typical(widths: Floats) -> float:
    """The width that half of the area has, or passes."""
    ordered = np.sort(widths)
    return float(ordered[np.searchsorted(np.cumsum(ordered), ordered.sum() / 2)])
