"""How much of a finished structure's floors lies beyond what carries them."""

from dataclasses import dataclass

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.geometry import plan
from ifcseis.geometry.nearness import within_reach
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.understand.floors.levels import LEAST_STOREY
from ifcseis.understand.load_path.floor_support import points_on
from ifcseis.understand.separation import hull_of

FAR = 5.5  # m from every support, as at the middle of a grid of 8 m
_DEPTHS = 25.0  # from a support: half of a span of 50 depths
_LONGEST_OVERHANG = 3.5
_POINTS, _STOREYS = 600, 4  # a sample is enough for a share


@dataclass(frozen=True)
class Reach:
    """Shares of the floors: far from every support, too far for their depth as well, and well past the last support."""

    far: float = 0.0
    overspanned: float = 0.0
    overhung: float = 0.0


def slab_reach(structure: Structure) -> Reach:
    storeys = structure.floors.main_storeys
    sample = storeys[:: max(1, len(storeys) // _STOREYS)]
    # Slabs that nothing is under were left out as standing outside the building.
    adrift = sum(
        body.solid.outline.area
        for body in structure.bodies
        if body.element.role == "site"
        and body.element.product.hint == "slab"
        and not body.element.role_given
        and body.solid.bottom > structure.floors.ground_floor + LEAST_STOREY
    )
    total, *parts = np.sum([_areas(structure, storey) for storey in sample], axis=0) + adrift * len(sample) / len(
        storeys
    )
    return Reach(*(float(part / total) for part in parts)) if total else Reach()


def _areas(structure: Structure, storey: Storey) -> Floats:
    """Of all its floor, and of each part that `Reach` names. The joists of a light floor are seldom drawn."""
    graph = structure.graph
    uprights = graph.members_in(storey, "column", "tie-column", "bearing-wall")
    beams = [beam for beam in graph.members_in(storey, "beam", "ring-beam") if beam.top > storey.cut_height]
    on_posts = not beams and all(member.form == "column" for member in uprights)
    slabs = [slab for slab in storey.plates[0].slabs if on_posts or slab.material.family == "concrete"]
    floor = plan.union(slab.outline for slab in slabs)
    if not slabs or not len(points := plan.sample(floor, max(0.4, (floor.area / _POINTS) ** 0.5))):
        return np.zeros(4)
    if not uprights:
        return np.full(4, floor.area)
    supports = points_on([*uprights, *beams])[0]
    reach = max(FAR, _DEPTHS * max(slabs, key=lambda slab: slab.outline.area).section.depth)
    outer = points[~within_reach(points, supports, _LONGEST_OVERHANG)]
    held = shapely.dwithin(hull_of([*uprights, *beams]), shapely.points(outer), _LONGEST_OVERHANG) if len(outer) else []
    far, overspanned = (np.sum(~within_reach(outer, supports, distance)) for distance in (FAR, reach))
    counts = len(points), far, overspanned, len(outer) - np.sum(held)
    return np.asarray(floor.area * np.array(counts) / len(points))
