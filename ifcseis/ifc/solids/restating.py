"""Restating the model in memory in its plainest forms, by the schema's definitions. The user's file is not touched.

Readers differ on what is left to a default, on grids and on derived profiles. Afterwards none of these is left.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import shapely
from ifcopenshell.util.element import replace_attribute

from ifcseis.arrays import Floats
from ifcseis.geometry import plan
from ifcseis.ifc.entities import value_of
from ifcseis.ifc.solids import placements
from ifcseis.ifc.solids.grids import axes_on_grid, grid_of
from ifcseis.ifc.solids.kernel import Kernel
from ifcseis.ifc.solids.placements import UNREADABLE, Axes, Unsupported, triple
from ifcseis.ifc.solids.profiles import rings_of
from ifcseis.ifc.units import Units
from ifcseis.model.records import Note
from ifcseis.text import msg

Figure = list[Floats]  # an outer ring and its voids, each (n, 2)


def spell_out_axes(model: Any) -> None:
    for placement in model.by_type("IfcAxis2Placement3D"):
        if placement.get_argument(2) is None and (z := placement.get_argument(1)) is not None:
            with suppress(*UNREADABLE):
                placement.RefDirection = _direction(model, placements.default_x(triple(z)))
    for operator in model.by_type("IfcCartesianTransformationOperator"):
        with suppress(*UNREADABLE):
            if not _is_spelt_out(operator):
                _replace(model, operator, _operator(model, operator), "IfcMappedItem")


def _is_spelt_out(operator: Any) -> bool:
    if operator.is_a() != "IfcCartesianTransformationOperator3D":
        return False
    axes = [operator.get_argument(place) for place in (0, 1, 4)]
    if all(axis is None for axis in axes):
        return True
    return bool(np.abs(placements.base_axes(operator).T - [triple(axis) for axis in axes]).max() < 1e-9)


def _operator(model: Any, operator: Any) -> Any:
    x, y, z = (_direction(model, axis) for axis in placements.base_axes(operator).T)
    origin, (scale, *others) = _point(model, triple(operator.LocalOrigin)), placements.scales_of(operator)
    if others == [scale, scale]:
        return model.createIfcCartesianTransformationOperator3D(x, y, origin, scale, z)
    return model.createIfcCartesianTransformationOperator3DnonUniform(x, y, origin, scale, z, *others)


def make_placements_local(model: Any, units: Units, kernel: Kernel) -> bool:
    """Those on grids and alignments, and whether there were any. One that cannot be found stays, and places nothing."""
    others = [each for each in model.by_type("IfcObjectPlacement") if each.is_a() != "IfcLocalPlacement"]
    for placement in others:
        with suppress(*UNREADABLE):
            if placement.is_a("IfcGridPlacement"):
                grid, axes = grid_of(placement), axes_on_grid(placement, units.angle or 1.0)
                parent = value_of(grid, "ObjectPlacement") or value_of(placement, "PlacementRelTo")
            else:
                parent, axes = _along_alignment(placement, units, kernel)
            origin, z, x = np.reshape(axes, (3, 3))
            own = model.createIfcAxis2Placement3D(_point(model, origin), _direction(model, z), _direction(model, x))
            _replace(model, placement, model.createIfcLocalPlacement(parent, own))
    return bool(others)


def _along_alignment(placement: Any, units: Units, kernel: Kernel) -> tuple[Any, Axes]:
    if placement.CartesianPosition is not None:  # the exporter's own answer
        return placement.PlacementRelTo, placements.axes_of(placement.CartesianPosition)
    x, _, z, origin = kernel.matrix(placement.RelativePlacement)[:3].T
    return placement.PlacementRelTo, (*origin / units.length, *z, *x)


def turn_negative_depths(model: Any) -> list[Note]:
    """The schema forbids a negative depth, which can only mean a run the other way."""
    turned = []
    for solid in model.by_type("IfcExtrudedAreaSolid"):
        if isinstance(depth := solid.get_argument(3), float) and depth < 0:
            with suppress(*UNREADABLE):
                solid.ExtrudedDirection = _direction(model, np.negative(triple(solid.ExtrudedDirection)))
                solid.Depth = -depth
                turned.append(solid.id())
    if not turned:
        return []
    why = msg("IFC allows none; the file has {count}, the first in #{first}", count=len(turned), first=min(turned))
    return [Note(msg("Extrusions of negative depth"), msg("run the other way"), why, "medium")]


def close_boundaries(model: Any) -> None:
    """The kernel takes a half-space whose polygon does not repeat its first point as having no bounds."""
    for half_space in model.by_type("IfcPolygonalBoundedHalfSpace"):
        with suppress(*UNREADABLE):
            corners = half_space.PolygonalBoundary.Points
            if half_space.PolygonalBoundary.is_a("IfcPolyline") and triple(corners[0]) != triple(corners[-1]):
                half_space.PolygonalBoundary = model.createIfcPolyline([*corners, corners[0]])


def draw_derived_profiles(model: Any, units: Units, kernel: Kernel) -> None:
    """Each becomes its own outline. The operator acts on the parent as that is placed."""
    drawn = []
    for profile in model.by_type("IfcDerivedProfileDef"):
        with suppress(*UNREADABLE):
            drawn.append((profile, _drawn(profile, units, kernel)))
    for solid in model.by_type("IfcExtrudedAreaSolidTapered") if drawn and model.schema != "IFC2X3" else ():
        with suppress(*UNREADABLE):
            ends = solid.SweptArea, solid.EndSweptArea
            if any(end.is_a("IfcDerivedProfileDef") for end in ends):  # both ends need the same corners
                solid.SweptArea, solid.EndSweptArea = (_drawn(end, units, kernel) for end in ends)
    for profile, outline in drawn:
        _replace(model, profile, outline)


def _drawn(profile: Any, units: Units, kernel: Kernel) -> Any:
    model, name, parts = profile.file, profile.ProfileName, []
    for figure in _figures(profile, units, kernel):
        outer, *voids = (_closed_line(model, ring) for ring in figure)
        if voids:
            parts.append(model.createIfcArbitraryProfileDefWithVoids("AREA", name, outer, voids))
        else:
            parts.append(model.createIfcArbitraryClosedProfileDef("AREA", name, outer))
    return model.createIfcCompositeProfileDef("AREA", name, parts) if len(parts) > 1 else parts[0]


def _figures(profile: Any, units: Units, kernel: Kernel) -> list[Figure]:
    if profile.is_a("IfcDerivedProfileDef"):
        is_mirror = profile.is_a() == "IfcMirroredProfileDef"
        by = np.diag([-1.0, 1.0, 1.0, 1.0]) if is_mirror else placements.mapping(profile.Operator)
        parent = _figures(profile.ParentProfile, units, kernel)
        return [[ring @ by[:2, :2].T + by[:2, 3] for ring in figure] for figure in parent]
    if profile.is_a("IfcCompositeProfileDef"):
        return [figure for part in profile.Profiles for figure in _figures(part, units, kernel)]
    try:
        return [[np.array(ring) for ring in rings_of(profile)]]
    except Unsupported:
        parts = plan.polygons(kernel.outline(profile, units.length))
        return [[shapely.get_coordinates(ring) / units.length for ring in shapely.get_rings(part)] for part in parts]


def _closed_line(model: Any, ring: Floats) -> Any:
    corners = [_point(model, corner) for corner in ring[(ring != np.roll(ring, -1, axis=0)).any(axis=1)]]
    return model.createIfcPolyline([*corners, corners[0]])


def _replace(model: Any, old: Any, new: Any, only_in: str = "") -> None:
    for user in model.get_inverse(old):
        if not only_in or user.is_a(only_in):
            replace_attribute(user, old, new)


def _point(model: Any, values: Iterable[float]) -> Any:
    return model.createIfcCartesianPoint(_finite(values))


def _direction(model: Any, values: Iterable[float]) -> Any:
    return model.createIfcDirection(_finite(values))


def _finite(values: Iterable[float]) -> Sequence[float]:
    if not np.isfinite(numbers := [float(value) for value in values]).all():
        raise Unsupported
    return numbers
