"""A sloping roof over a level floor. It is no storey of its own, but its load is on its rafters, not on that floor."""

from collections.abc import Collection

import numpy as np
import shapely

from ifcseis.arrays import Bools
from ifcseis.geometry import plan
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.model.storeys import Plate

_OVER_FLOOR = 0.7  # a beam that rises higher is part of the roof
_HALF_SPAN = 4.5  # a slope that is further from every rafter rests on something else
_AT_EAVES = 1.2


def attic_rafters(model: FrameModel) -> dict[Plate, list[int]]:
    roofed = [plate for plate in model.structure.floors.plates if plate.roofs and not plate.pitched]
    return {plate: bars for plate in roofed if (bars := _rafters(model, plate))}


def are_over(plates: Collection[Plate], patches: LoadPatches) -> Bools:
    """Which patches lie on the sloping roofs of some floors."""
    if not (slopes := {roof.body for plate in plates for roof in plate.roofs}):
        return np.zeros(len(patches.items), bool)
    return np.array([p.body in slopes or (p.on_slope and p.plate in plates) for p in patches.items], bool)


def _rafters(model: FrameModel, plate: Plate) -> list[int]:
    """The beams between a floor and its roof, if some of them slope."""
    heights, top = model.ends[:, :, 2].max(axis=1), max(roof.top for roof in plate.roofs)
    rows = np.flatnonzero((heights > plate.z + _OVER_FLOOR) & (heights < top + _OVER_FLOOR))
    cover = plan.union(roof.outline for roof in plate.roofs)
    rows = rows[shapely.intersects_xy(cover, *model.ends[rows, :, :2].mean(axis=1).T)]
    beams = {row: model.segments[row].member for row in rows.tolist() if model.segments[row].member.role == "beam"}
    return list(beams) if not all(beam.is_level for beam in beams.values()) else []


def attic_carriers(model: FrameModel, plate: Plate, rafters: list[int], beams: list[int]) -> list[int]:
    """With the rafters, beams of the floor take a share only at the eaves, and where no rafter is near."""
    if not rafters:
        return beams
    lines, middles = shapely.multilinestrings(model.ends[rafters, :, :2]), model.ends[beams, :, :2].mean(axis=1)
    edge, points = plan.filled(plan.union(roof.outline for roof in plate.roofs)).boundary, shapely.points(middles)
    at_eaves = shapely.dwithin(edge, points, _AT_EAVES) & ~shapely.dwithin(lines, points, 0.1)
    takes = at_eaves | ~shapely.dwithin(lines, points, _HALF_SPAN)
    return [*rafters, *np.array(beams, int)[takes].tolist()]
