"""The centre lines of rods of rebar, straight from their definitions. Their attributes are often empty."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.ifc.solids.curves import Curves
from ifcseis.ifc.solids.placements import UNREADABLE, Unsupported, axes_of, matrix, moved, of_mapped_item, triple
from ifcseis.ifc.solids.representations import bodies_of, items_of
from ifcseis.ifc.units import Units
from ifcseis.model.records import Rod

_BEND = 0.8  # rad; bends are cut short, which loses nothing that is measured, and a whole turn is kept round


def rods_of(rebar: Any, placement: Floats, units: Units) -> tuple[tuple[Rod, ...], tuple[int, ...]]:
    """Its swept disks and extruded circles, and the STEP ids of its items in any other form."""
    curves, rods, unread = Curves(units.angle or 1.0, _BEND), [], []
    for item in items_of(bodies_of(rebar)):
        try:
            rods += list(_rods_in(item, placement * units.length, curves))
        except UNREADABLE:
            unread.append(item.id())
    return tuple(rods), tuple(unread)


def _rods_in(item: Any, placement: Floats, curves: Curves) -> Iterator[Rod]:
    if item.is_a("IfcMappedItem"):
        for inner in item.MappingSource.MappedRepresentation.Items:
            yield from _rods_in(inner, placement @ of_mapped_item(item), curves)
    elif item.is_a("IfcSweptDiskSolid"):
        yield _rod(curves.points(item.Directrix), item.Radius, placement)
    elif item.is_a("IfcExtrudedAreaSolid") and (circle := item.SweptArea).is_a("IfcCircleProfileDef"):
        way = np.array(triple(item.ExtrudedDirection))
        ends = axes_of(circle.Position)[:3] + np.outer((0, item.Depth), way / np.linalg.norm(way))
        yield _rod(moved(ends, matrix(axes_of(item.Position))), circle.Radius, placement)
    else:
        raise Unsupported


def _rod(points: Floats, radius: float, placement: Floats) -> Rod:
    points = moved(points, placement)
    if len(points) < 2 or not np.isfinite(points).all():
        raise Unsupported
    # An operator that stretches a rod one way is taken to lengthen it.
    scale = sorted(math.hypot(*axis) for axis in placement[:3, :3].T.tolist())[1]
    return Rod(points, round(2 * radius * scale, 9))
