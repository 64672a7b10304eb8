"""Whether members and curves have the sizes of a building's, in the unit that the file gives them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np

from ifcseis.errors import InputError
from ifcseis.ifc.limits import too_many_faces
from ifcseis.ifc.solids.kernel import Kernel, prism_of
from ifcseis.ifc.solids.placements import UNREADABLE, triple
from ifcseis.model.records import Mesh, Request
from ifcseis.model.units import LENGTH_UNITS, unit_name
from ifcseis.text import msg

_USUAL_LENGTH = 4.0  # m, of a typical member
_LONGEST_IN_METRES = 200.0  # with no unit, a typical member longer than this was drawn in millimetres
_TOO_LONG, _TOO_THICK = 30.0, 2.5  # m; no building's typical member is both
_TOO_SHORT, _SHORTEST_LONGEST = 0.2, 1.0  # m, of the typical member and of the longest
_FEWEST = 3
_SITE = 10  # times the limit of a structure, for the roads and kerbs that a file may hold too
_FACES_PER_ELEMENT = 40  # of limits.elements
# The kernel divides these finely whatever their size, so its memory would grow with them.
_RADII = {
    "IfcCircleProfileDef": ("Radius",),
    "IfcEllipseProfileDef": ("SemiAxis1", "SemiAxis2"),
    "IfcSphere": ("Radius",),
    "IfcRightCircularCylinder": ("Radius",),
    "IfcRightCircularCone": ("BottomRadius",),
    "IfcSweptDiskSolid": ("Radius",),
}


def fitting_unit(meshes: Sequence[Mesh], unit: float, among: Sequence[float]) -> float:
    """For meshes that were made with `unit`. With none to choose among, it is the metre or the millimetre."""
    typical = float(np.median([_length(mesh) for mesh in meshes])) / unit if meshes else _USUAL_LENGTH
    if not among:
        return 0.001 if typical > _LONGEST_IN_METRES else 1.0
    return min(among, key=lambda each: abs(np.log(typical * each / _USUAL_LENGTH)))


def require_building_sizes(members: Sequence[Mesh], unit: float, request: Request) -> None:
    if len(members) < _FEWEST:
        return
    lengths = [_length(mesh) for mesh in members]
    length, thickness = float(np.median(lengths)), float(np.median([_thickness(mesh) for mesh in members]))
    is_huge = length > request.longest or (length > _TOO_LONG and thickness > _TOO_THICK)
    if is_huge or (length < _TOO_SHORT and max(lengths) < _SHORTEST_LONGEST):
        cause = msg(
            "{path} has its lengths in {unit}, which makes a typical member {length:.4g} m long. No building has that.",
            path=request.name,
            unit=unit_name(unit),
            length=length,
        )
        likely = unit_name(fitting_unit(members, unit, [each for each in LENGTH_UNITS if each != unit]))
        raise InputError(cause, msg("It may be drawn in {unit}. Export it with the right length unit.", unit=likely))


def require_modest_curves(model: Any, coarse: Kernel, unit: float, request: Request) -> None:
    for ifc_class, names in _RADII.items():
        for entity in model.by_type(ifc_class):
            radius = unit * max(value if isinstance(value := getattr(entity, name), float) else 0.0 for name in names)
            if 2 * radius > request.longest:
                raise _too_large(entity, 2 * radius, unit, request)
    # A vast radius is harmless on a short arc, so what is made from it is measured.
    longest = _SITE * request.longest
    for entity in _made_from(model, _vast_curves(model, longest / 2 / unit)):
        item = prism_of(entity, 1 / unit) if entity.is_a("IfcProfileDef") else entity
        if len(triangles := coarse.triangles(item)) and (size := np.ptp(triangles, axis=(0, 1)).max()) > longest:
            raise _too_large(entity, float(size), unit, request)


def _vast_curves(model: Any, limit: float) -> Iterator[Any]:
    """Whatever is curved, and may have a radius over the limit."""
    yield from model.by_type("IfcRevolvedAreaSolid")
    for ifc_class in ("IfcConic", "IfcElementarySurface", "IfcParameterizedProfileDef"):
        for entity in model.by_type(ifc_class):
            is_flat = entity.is_a() in ("IfcPlane", "IfcRectangleProfileDef")
            if not is_flat and any(isinstance(value, float) and value > limit for value in entity):
                yield entity
    newer = ("IfcBSplineSurface", "IfcIndexedPolyCurve") if model.schema != "IFC2X3" else ()
    for entity in (entity for ifc_class in ("IfcBSplineCurve", *newer) for entity in model.by_type(ifc_class)):
        with suppress(*UNREADABLE):
            if _spread_of(entity) > limit:
                yield entity


def _spread_of(entity: Any) -> float:
    """The reach of a spline's points, or the greatest radius of a curve's arcs."""
    if not entity.is_a("IfcIndexedPolyCurve"):
        rows = entity.ControlPointsList if entity.is_a("IfcBSplineSurface") else [entity.ControlPointsList]
        return float(np.ptp([triple(point) for row in rows for point in row], axis=0).max())
    arcs = [part.get_argument(0) for part in entity.Segments or () if part.is_a() == "IfcArcIndex"]
    points, radius = entity.Points.CoordList if arcs else (), 0.0
    for first, second, third in arcs:
        a, b, c = (math.dist(points[i - 1], points[j - 1]) for i, j in pairwise((first, second, third, first)))
        heron = (a + b + c) * (b + c - a) * (c + a - b) * (a + b - c)
        radius = max(radius, a * b * c / math.sqrt(heron) if heron > 0 else max(a, b, c))
    return radius


def _made_from(model: Any, entities: Iterable[Any]) -> Iterator[Any]:
    """The nearest profiles and solids that hold any of them."""
    waiting, met = list(entities), set()
    while waiting:
        if (entity := waiting.pop()).id() in met:
            continue
        met.add(entity.id())
        is_area = entity.is_a("IfcProfileDef") and entity.ProfileType != "CURVE"
        if is_area or any(map(entity.is_a, ("IfcSolidModel", "IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"))):
            yield entity
        elif entity.is_a("IfcRepresentationItem") or entity.is_a("IfcProfileDef"):
            waiting += model.get_inverse(entity)


def _too_large(entity: Any, size: float, unit: float, request: Request) -> InputError:
    cause = msg(
        "In {path}, #{step_id} ({ifc_class}) is {size:.6g} m across, over the limit of {limit:g} m.",
        path=request.name,
        step_id=entity.id(),
        ifc_class=entity.is_a(),
        size=size,
        limit=request.longest,
    )
    remedy = msg(
        "Correct it, check that the length unit is {unit}, or raise limits.extent_m in the project file.",
        unit=unit_name(unit),
    )
    return InputError(cause, remedy)


def require_modest_faces(meshes: Iterable[Mesh], request: Request) -> None:
    """Copies of one shape cost the file a line each, but are each laid out in full."""
    if (count := sum(len(mesh.faces) for mesh in meshes)) > (limit := _FACES_PER_ELEMENT * request.most_elements):
        raise too_many_faces(request.name, count, limit)


def _length(mesh: Mesh) -> float:
    return max(float(np.ptp(mesh.in_world(), axis=0).max()), 1e-12)


def _thickness(mesh: Mesh) -> float:
    """Twice the volume over the surface, which holds for curved and hollow members too."""
    points = mesh.in_world()
    a, b, c = (points - points[0])[mesh.faces].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    return float(2 / 3 * abs((a * normals).sum()) / max(np.linalg.norm(normals, axis=1).sum(), 1e-30))
