"""The profiles of an analysis model's bars, and the thicknesses of its surfaces."""

from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import ifcopenshell.geom
import numpy as np
import shapely

from ifcseis.arrays import Geometry
from ifcseis.geometry import plan
from ifcseis.ifc.analysis.topology import Place, unit
from ifcseis.ifc.attributes import Attributes
from ifcseis.ifc.entities import value_of
from ifcseis.ifc.evidence.materials import definition_of
from ifcseis.ifc.solids.kernel import prism_of
from ifcseis.ifc.solids.placements import triple
from ifcseis.ifc.units import Units
from ifcseis.model.records import Product, Remark
from ifcseis.text import Text, msg

_DEPTH = 1000.0  # of the solid that a profile is read from, in the file's unit


class Ends(NamedTuple):
    """Outlines about their centroids, with x along the bar's local y. Their corners pair off."""

    start: Geometry
    end: Geometry


def simplified(product: Product, value: Text, why: Text) -> None:
    product.remarks += (Remark(msg("Shapes of the analysis model"), value, why, msg("export again"), "high"),)


class Sections:
    def __init__(self, model: Any, attributes: Attributes, units: Units) -> None:
        self._attributes, self._units = attributes, units
        self._outlines: dict[int, Geometry] = {}
        self._associated: dict[int, list[Any]] = {}  # IFC2X3 has these in place of profile sets
        for link in model.by_type("IfcRelAssociatesProfileProperties") if model.schema == "IFC2X3" else ():
            for item in link.RelatedObjects or ():
                self._associated.setdefault(item.id(), []).append(link)

    def oriented(self, member: Any, place: Place) -> Place:
        """IFC2X3 turns a profile by a direction, or by an angle about the bar."""
        stated = next((link.ProfileOrientation for link in self._links(member)), None)
        if stated is None or len(place.path) < 2:
            return place
        if stated.is_a("IfcDirection"):
            return replace(place, z_hint=unit(triple(stated)) @ place.model_axes)
        angle, (_, y, z) = stated.wrappedValue * self._units.factor("PLANEANGLEUNIT", 1.0), place.axes_at(0.0)
        return replace(place, z_hint=np.cos(angle) * z - np.sin(angle) * y)

    def of_bar(self, member: Any, product: Product) -> Ends | None:
        for material in self._attributes.materials_of(member):
            if not (start := self._of_set(definition_of(material))).is_empty:
                if len({name for name, _ in product.layers}) > 1:
                    simplified(product, msg("all of one material"), msg("their profiles are of several materials"))
                end = self._of_set(value_of(material, "ForProfileEndSet"))
                if end.is_empty or _rings(start) == _rings(end):
                    return Ends(_centred(start), _centred(start if end.is_empty else end))
                return _least(product, [start, end])
        profiles = (link.RelatingProfileProperties.ProfileDefinition for link in self._links(member))
        outlines = [outline for profile in dict.fromkeys(profiles) if not (outline := self._outline(profile)).is_empty]
        return _least(product, outlines) if outlines else None

    def thickness(self, member: Any, product: Product) -> float:
        stated = [each for each in (member.Thickness, *value_of(member, "SubsequentThickness", ())) if each]
        if len(set(stated)) > 1:
            simplified(product, msg("of their mean thickness"), msg("their thickness varies"))
        return float(np.mean(stated)) * self._units.length if stated else product.layers_thickness

    def _links(self, member: Any) -> list[Any]:
        return next(filter(None, map(self._associated.get, self._attributes.owners_of(member))), [])

    def _of_set(self, definition: Any) -> Geometry:
        if whole := value_of(definition, "CompositeProfile"):
            return self._outline(whole)
        parts = value_of(definition, "MaterialProfiles") or (definition,)
        outlines = [self._outline(value_of(part, "Profile")) for part in parts]
        return outlines[0] if len(outlines) == 1 else plan.union(outlines)

    def _outline(self, profile: Any) -> Geometry:
        if profile is None:
            return plan.EMPTY
        if profile.id() not in self._outlines:
            self._outlines[profile.id()] = _outline(profile, self._units.length)
        return self._outlines[profile.id()]


def _outline(profile: Any, length_unit: float) -> Geometry:
    try:
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), prism_of(profile, _DEPTH))
    except RuntimeError:
        return plan.EMPTY
    if not len(vertices := np.reshape(shape.verts, (-1, 3))):
        return plan.EMPTY
    vertices = vertices * (_DEPTH * length_unit / np.ptp(vertices[:, 2]))  # whatever unit the kernel took
    triangles = vertices[np.reshape(shape.faces, (-1, 3))][:, :, :2]
    return shapely.normalize(plan.union(plan.polygons(shapely.polygons(triangles))).simplify(1e-9))


def _rings(outline: Geometry) -> list[int]:
    return [len(ring.coords) for ring in shapely.get_rings(shapely.get_parts(outline))]


@lru_cache(256)
def _centred(outline: Geometry) -> Geometry:
    return shapely.transform(outline, lambda xy: xy - shapely.get_coordinates(outline.centroid))


def _least(product: Product, outlines: list[Geometry]) -> Ends:
    least = min(outlines, key=lambda outline: outline.area)
    if not all(outline.equals(least) for outline in outlines):
        simplified(product, msg("of their least profile"), msg("their profile changes along them"))
    return Ends(_centred(least), _centred(least))
