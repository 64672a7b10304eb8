"""IfcOpenShell's geometry kernels, held to our units and to our choice of body."""

import os
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import ifcopenshell.geom
import ifcopenshell.guid
import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.ifc.activity import Report
from ifcseis.ifc.solids.representations import items_of, shapes_of
from ifcseis.ifc.units import Units
from ifcseis.model.records import Mesh
from ifcseis.text import msg

FAST, GENERAL = "hybrid-manifold-opencascade", "opencascade"


class Built(NamedTuple):
    mesh: Mesh
    items: frozenset[int]  # the STEP ids of the items that gave faces


def impose_units(model: Any, units: Units) -> None:
    """The kernel takes its units from the model alone: from a sole context, and through one conversion at most."""
    project = next(iter(model.by_type("IfcProject")), None) or model.createIfcProject(ifcopenshell.guid.new())
    for context in model.by_type("IfcProject" if model.schema == "IFC2X3" else "IfcContext"):
        if context.id() != project.id():
            model.remove(context)
    plain = [_plain_unit(model, "LENGTHUNIT", "METRE", units.length)]
    if units.angle:  # without one, the kernel tries both degrees and radians
        plain.append(_plain_unit(model, "PLANEANGLEUNIT", "RADIAN", units.angle))
    kinds = ("LENGTHUNIT", "PLANEANGLEUNIT")
    project.UnitsInContext = model.createIfcUnitAssignment([*plain, *units.assigned_except(kinds)])


def _plain_unit(model: Any, kind: str, name: str, factor: float) -> Any:
    base = model.createIfcSIUnit(UnitType=kind, Name=name)
    exponents = model.createIfcDimensionalExponents(int(kind == "LENGTHUNIT"), *[0] * 6)
    size = model.createIfcMeasureWithUnit(model.createIfcRatioMeasure(factor), base)
    return model.createIfcConversionBasedUnit(exponents, kind, "resolved", size)


def impose_body(product: Any, shapes: Sequence[Any]) -> Any:
    """Leave the product one shape, a Body made of these, so that the kernel has nothing to choose."""
    model, body = product.file, shapes[0]
    if len(shapes) > 1 or body.get_argument(1) != "Body":
        body = model.createIfcShapeRepresentation(body.ContextOfItems, "Body", "SolidModel", items_of(shapes))
    if shapes_of(product) != [body]:
        product.Representation = model.createIfcProductDefinitionShape(None, None, [body])
    return body


def prism_of(profile: Any, depth: float) -> Any:
    model = profile.file
    origin = model.createIfcAxis2Placement3D(model.createIfcCartesianPoint((0.0, 0.0, 0.0)))
    return model.createIfcExtrudedAreaSolid(profile, origin, model.createIfcDirection((0.0, 0.0, 1.0)), depth)


class Kernel:
    """Its answers are in metres. A `coarse` one cuts no openings, and makes few facets of any curve."""

    def __init__(self, model: Any, report: Report, coarse: bool = False) -> None:
        self._model, self._report = model, report
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("no-normals", True)
        self._settings.set("apply-default-materials", False)
        if coarse:
            self._settings.set("mesher-linear-deflection", 1e9)
            self._settings.set("disable-opening-subtractions", True)

    def many(self, products: Sequence[Any], library: str) -> Iterator[tuple[int, Built]]:
        """In parallel. It skips what it cannot mesh without a word."""
        if not products:
            return
        threads, shared = min(os.cpu_count() or 1, 8), {}
        iterator = ifcopenshell.geom.iterator(
            self._settings, self._model, threads, include=products, geometry_library=library
        )
        has_more = iterator.initialize()
        while has_more:
            shape = iterator.get()
            if (geometry := shape.geometry).id not in shared:
                shared[geometry.id] = _unpacked(geometry)
            if built := _placed(shape, *shared[geometry.id]):
                yield shape.id, built
            has_more = iterator.next()

    def one(self, product: Any, shapes: Sequence[Any]) -> Built | None:
        return self.of_shape(product, impose_body(product, shapes))

    def of_shape(self, product: Any, body: Any) -> Built | None:
        self._announce(product)
        try:
            shape = ifcopenshell.geom.create_shape(self._settings, product, body, geometry_library=GENERAL)
        except RuntimeError:
            return None
        return _placed(shape, *_unpacked(shape.geometry))

    def _announce(self, product: Any) -> None:
        """So that a crash can be put down to it."""
        activity = msg(
            "reading the solid of {ifc_class} {global_id} ({name})",
            ifc_class=product.is_a(),
            global_id=str(product.GlobalId),
            name=" ".join(str(product.Name).split()),
        )
        self._report(activity)

    def triangles(self, item: Any) -> Floats:
        """(n, 3, 3) of one item alone; none if it cannot be built."""
        try:
            vertices, faces, _ = _unpacked(ifcopenshell.geom.create_shape(self._settings, item))
        except RuntimeError:
            return np.zeros((0, 3, 3))
        return vertices[faces]

    def prism(self, profile: Any, unit: float) -> tuple[Floats, Ints]:
        """The vertices and faces of a profile that is swept 1 m. It raises RuntimeError if that cannot be built."""
        vertices, faces, _ = _unpacked(ifcopenshell.geom.create_shape(self._settings, prism_of(profile, 1 / unit)))
        return vertices, faces

    def outline(self, profile: Any, unit: float) -> Geometry:
        triangles = self.triangles(prism_of(profile, 1 / unit))
        caps = triangles[(triangles[:, :, 2] > 0.5).all(axis=1), :, :2]
        return shapely.normalize(plan.union(shapely.polygons(caps)))

    def matrix(self, placement: Any) -> Floats:
        return _matrix(ifcopenshell.geom.create_shape(self._settings, placement))


def _unpacked(geometry: Any) -> tuple[Floats, Ints, frozenset[int]]:
    vertices = np.frombuffer(geometry.verts_buffer, np.float64).reshape(-1, 3)
    faces = np.frombuffer(geometry.faces_buffer, np.int32).reshape(-1, 3).astype(int)
    return vertices, faces, frozenset(np.unique(np.frombuffer(geometry.item_ids_buffer, np.int32)).tolist())


def _matrix(transformation: Any) -> Floats:
    return np.array(transformation.matrix).reshape(4, 4).T


def _placed(shape: Any, vertices: Floats, faces: Ints, items: frozenset[int]) -> Built | None:
    placement = _matrix(shape.transformation)
    is_sound = len(faces) and np.isfinite(vertices).all() and np.isfinite(placement).all()
    return Built(Mesh(vertices, faces, placement), items) if is_sound else None
