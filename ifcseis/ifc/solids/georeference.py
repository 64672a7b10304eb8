"""Where a file says that its coordinates lie on the map."""

import math
from contextlib import suppress
from typing import Any

import numpy as np
from ifcopenshell.util.element import get_psets

from ifcseis.arrays import Floats
from ifcseis.ifc.entities import value_of
from ifcseis.ifc.solids.placements import UNREADABLE, axes_of, matrix
from ifcseis.ifc.units import Units, factor_of
from ifcseis.model.records import MapPlace

_MAP_METRES = (1e5, 1e8)  # the range of a projection's larger coordinate, with a zone's number in front


def world_origin(model: Any, units: Units) -> Floats:
    """The WorldCoordinateSystem of the model's context, in metres."""
    with suppress(*UNREADABLE):
        found = matrix(axes_of(_model_context(model).WorldCoordinateSystem)).copy()
        found[:3, 3] *= units.length
        if np.isfinite(found).all():
            return found
    return np.eye(4)


def map_place(model: Any, units: Units) -> MapPlace | None:
    with suppress(*UNREADABLE):
        stated, system, map_unit = _from_property_sets(model) if model.schema == "IFC2X3" else _from_operation(model)
        origin = np.array([stated["Eastings"], stated["Northings"], stated.get("OrthogonalHeight") or 0.0], float)
        scale = float(stated.get("Scale") or 1.0)
        unit, is_sure = (map_unit, True) if map_unit else _unstated_map_unit(origin, scale, units.length)
        angle = math.atan2(stated.get("XAxisOrdinate") or 0.0, stated.get("XAxisAbscissa") or 0.0)
        # Scale holds both the change of unit, which exporters often leave out, and the projection's stretch.
        stretches = (scale * (stated.get("FactorX") or 1.0) * each for each in (unit / units.length, 1.0))
        stretch = next((each for each in stretches if abs(each - 1) < 0.01), 1.0)
        if np.isfinite(origin).all():
            return MapPlace("".join(str(system or "").upper().split()), origin * unit, angle, stretch, is_sure)
    return None


def _model_context(model: Any) -> Any:
    contexts = model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    spatial = (each for each in contexts if each.CoordinateSpaceDimension == 3)
    return min(spatial, key=lambda each: str(each.ContextType).casefold() != "model", default=None)


def _from_operation(model: Any) -> tuple[dict[str, Any], str | None, float | None]:
    context = _model_context(model)
    operation = min(model.by_type("IfcCoordinateOperation"), key=lambda each: each.SourceCRS != context)
    stated, target = operation.get_info(), operation.TargetCRS
    if operation.is_a("IfcRigidOperation") and operation.FirstCoordinate.is_a("IfcLengthMeasure"):
        east, north = operation.FirstCoordinate.wrappedValue, operation.SecondCoordinate.wrappedValue
        stated = {"Eastings": east, "Northings": north, "OrthogonalHeight": operation.Height}
    unit = value_of(target, "MapUnit")
    return stated, value_of(target, "Name"), factor_of(unit) if unit else None


def _from_property_sets(model: Any) -> tuple[dict[str, Any], str | None, float | None]:
    """IFC2X3 has no entity for it, so exporters write the same attributes as properties."""
    holders = (holder for kind in ("IfcBuilding", "IfcProject", "IfcSite") for holder in model.by_type(kind))
    sets = {name.casefold(): own for holder in holders for name, own in get_psets(holder).items()}
    return sets["epset_mapconversion"], sets.get("epset_projectedcrs", {}).get("Name"), None


def _unstated_map_unit(origin: Floats, scale: float, length: float) -> tuple[float, bool]:
    """The project's unit, by the schema, unless the scale or the figures show metres. Then whether that is sure."""
    if abs(scale / length - 1) < 0.01:
        return 1.0, True
    if length < 0.1 and _MAP_METRES[0] <= np.abs(origin).max() < _MAP_METRES[1]:
        return 1.0, False
    return length, True
