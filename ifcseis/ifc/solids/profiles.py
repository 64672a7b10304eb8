"""The corners of straight-edged profiles."""

import math
from collections.abc import Hashable
from itertools import pairwise
from typing import Any

from ifcopenshell import entity_instance

from ifcseis.ifc.solids.placements import Unsupported, axes_of

Ring = tuple[tuple[float, ...], ...]


def rings_of(profile: Any) -> tuple[Ring, ...]:
    """The outer ring, then those of the voids."""
    kind, get = profile.is_a(), profile.get_argument
    if kind == "IfcRectangleProfileDef":
        x, y = get(3) / 2, get(4) / 2
        corners = ((-x, -y), (x, -y), (x, y), (-x, y))
        if (position := get(2)) is None:
            return (corners,)
        left, front, *_, cos, sin, _ = axes_of(position)
        cos, sin = cos / math.hypot(cos, sin), sin / math.hypot(cos, sin)
        return (tuple((left + cos * a - sin * b, front + sin * a + cos * b) for a, b in corners),)
    if kind not in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids") or get(0) != "AREA":
        raise Unsupported
    voids = get(3) if kind.endswith("Voids") else ()
    return tuple(map(ring_of, (get(2), *voids)))


def ring_of(curve: Any) -> Ring:
    if curve.is_a() == "IfcPolyline":
        return tuple(point.get_argument(0)[:2] for point in curve.get_argument(0))
    if curve.is_a() == "IfcCompositeCurve":
        return _chained(curve)
    if curve.is_a() != "IfcIndexedPolyCurve":
        raise Unsupported
    points, segments = curve.get_argument(0).get_argument(0), curve.get_argument(1)
    if not segments:
        return tuple(point[:2] for point in points)
    if any(part.is_a() == "IfcArcIndex" for part in segments):
        raise Unsupported
    return tuple(points[index - 1][:2] for part in segments for index in part.get_argument(0))


def _chained(curve: Any) -> Ring:
    """Only of pieces that meet exactly; the kernel closes gaps."""
    pieces = [ring_of(part.get_argument(2))[:: 1 if part.get_argument(1) else -1] for part in curve.get_argument(0)]
    if any(before[-1] != after[0] for before, after in pairwise((*pieces, pieces[0]))):
        raise Unsupported
    return tuple(corner for piece in pieces for corner in piece)


def content_of(value: Any) -> Hashable:
    """Equal for entities that say the same, whatever their ids."""
    if isinstance(value, tuple):
        return tuple(map(content_of, value))
    if isinstance(value, entity_instance):
        return value.is_a(), *(content_of(value.get_argument(place)) for place in range(len(value)))
    return value
