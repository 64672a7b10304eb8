"""The direct reader, the kernel and closed forms agree on random placements, operators, profiles and units."""

import numpy as np
import pytest
from buildings import frame
from export import Exporter, Style
from scipy.spatial.transform import Rotation

from ifcseis.ifc.solids.meshing import Mesher
from ifcseis.ifc.solids.preparation import prepare
from ifcseis.model.records import Request

X, Y, Z = np.eye(3)
ELL = np.array([(0, 0), (0.6, 0), (0.6, 0.2), (0.2, 0.2), (0.2, 0.4), (0, 0.4)])


def square_to(vector, *others):
    for other in others:
        vector = vector - (vector @ other) * other
    return vector / np.linalg.norm(vector)


def affine(axes, origin):
    matrix = np.eye(4)
    matrix[: len(origin), : len(origin)], matrix[: len(origin), 3] = np.column_stack(axes), origin
    return matrix


class Draughtsman:
    """Each method gives a random entity, and what the schema says that it means, in metres."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.exporter = Exporter(frame((0, 6), (0, 5), (3.6,)), Style(("IFC2X3", "IFC4", "IFC4X3")[seed % 3], "m"))
        self.new, self.model, self.unit = self.exporter.new, self.exporter.file, 1.0
        assignment = self.model.by_type("IfcUnitAssignment")[0]
        unit = assignment.Units[0]
        for factor in ((), (0.001,), (0.0254, 12.0), (0.01, 2.54, 12.0))[seed % 4]:
            size = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", factor), unit)
            exponents = self.new("IfcDimensionalExponents", 1, *[0] * 6)
            unit, self.unit = self.new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", "u", size), self.unit * factor
        assignment.Units = [unit, *assignment.Units[1:]]
        if seed % 3:
            self.exporter.rooted("IfcProjectLibrary")

    def maybe(self, value):
        return value if self.random.random() < 0.6 else None

    def point(self, metres):
        return self.new("IfcCartesianPoint", (np.array(metres) / self.unit).tolist())

    def direction(self, way):
        return None if way is None else self.new("IfcDirection", (way * self.random.uniform(0.5, 2)).tolist())

    def axes(self):
        origin, z, x = self.random.uniform(-5, 5, 3), *(self.maybe(self.random.normal(size=3)) for _ in "zx")
        entity = self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))
        z = square_to(Z if z is None else z)
        x = square_to(X if x is None else x, z)
        return entity, affine([x, np.cross(z, x), z], origin)

    def placement(self, depth):
        parent, above = self.placement(depth - 1) if depth else (None, np.eye(4))
        axes, own = self.axes()
        return self.new("IfcLocalPlacement", parent, axes), above @ own

    def scales(self, count):
        first, others = self.maybe(self.random.uniform(0.5, 2)), []
        if self.maybe(True):
            others = [self.maybe(self.random.uniform(0.5, 2)) for _ in range(count - 1)]
        return first, others, [each or first or 1.0 for each in (first, *(others or [None] * (count - 1)))]

    def operator(self):
        turned = Rotation.random(random_state=self.random).as_matrix() * self.random.choice((-1, 1), 3)
        x, y, z = (self.maybe(axis) for axis in turned.T)
        origin, (scale, others, scales) = self.random.uniform(-2, 2, 3), self.scales(3)
        kind = "IfcCartesianTransformationOperator3D" + "nonUniform" * bool(others)
        entity = self.new(kind, *map(self.direction, (x, y)), self.point(origin), scale, self.direction(z), *others)
        z = Z if z is None else z
        x = square_to(X if x is None else x, z)
        return entity, affine([x, square_to(Y if y is None else y, z, x), z], origin) @ np.diag([*scales, 1])

    def plane_operator(self):
        along = square_to(self.random.normal(size=2))
        across = along[::-1] * (-1, 1)
        x, y = self.maybe(along), self.maybe(across * self.random.choice((-1, 1)))
        origin, (scale, others, scales) = self.random.uniform(-1, 1, 2), self.scales(2)
        kind = "IfcCartesianTransformationOperator2D" + "nonUniform" * bool(others)
        entity = self.new(kind, self.direction(x), self.direction(y), self.point(origin), scale, *others)
        if x is None:
            x = X[:2] if y is None else y[::-1] * (1, -1)
        return entity, affine([x * scales[0], (x[::-1] * (-1, 1) if y is None else y) * scales[1]], origin)

    def profile(self, depth):
        """With its corners and its area."""
        if depth:
            (parent, corners, area), (operator, by) = self.profile(depth - 1), self.plane_operator()
            entity = self.new("IfcDerivedProfileDef", "AREA", None, parent, operator)
            if self.model.schema != "IFC2X3" and self.random.random() < 0.3:
                entity, by = self.new("IfcMirroredProfileDef", "AREA", None, parent), np.diag([-1.0, 1, 1, 1])
            return entity, corners @ by[:2, :2].T + by[:2, 3], area * abs(np.linalg.det(by))
        if (kind := self.random.integers(3)) == 0:
            line = self.new("IfcPolyline", [self.point(corner) for corner in (*ELL, ELL[0])])
            return self.new("IfcArbitraryClosedProfileDef", "AREA", None, line), ELL, 0.16
        centre, x = self.random.uniform(-1, 1, 2), square_to(self.random.normal(size=2))
        position = self.new("IfcAxis2Placement2D", self.point(centre), self.direction(x))
        if kind == 1:
            entity = self.new("IfcRectangleProfileDef", "AREA", None, position, 0.6 / self.unit, 0.4 / self.unit)
            corners, area = np.array([(0, 0), (0.6, 0), (0.6, 0.4), (0, 0.4)]), 0.24
        else:
            sizes = (size / self.unit for size in (0.4, 0.6, 0.2))
            entity, corners, area = self.new("IfcLShapeProfileDef", "AREA", None, position, *sizes), ELL, 0.16
        return entity, (corners - (0.3, 0.2)) @ np.array([x, x[::-1] * (-1, 1)]) + centre, area

    def shape(self, depth):
        """With its corners and its volume."""
        if depth:
            (inner, corners, volume), (axes, origin), (operator, by) = (
                self.shape(depth - 1),
                self.axes(),
                self.operator(),
            )
            item, by = self.new("IfcMappedItem", self.new("IfcRepresentationMap", axes, inner), operator), by @ origin
        else:
            (profile, flat, area), (axes, by) = self.profile(self.random.integers(3)), self.axes()
            way, length = square_to(np.append(self.random.uniform(-0.5, 0.5, 2), 1)), self.random.choice((3.0, -2.0))
            item = self.new("IfcExtrudedAreaSolid", profile, axes, self.direction(way), float(length / self.unit))
            foot = np.pad(flat, ((0, 0), (0, 1)))
            corners, volume = np.vstack([foot, foot + way * length]), area * abs(length * way[2])
        kind = "MappedRepresentation" if depth else "SweptSolid"
        shape = self.new("IfcShapeRepresentation", self.exporter.context, "Body", kind, [item])
        return shape, corners @ by[:3, :3].T + by[:3, 3], volume * abs(np.linalg.det(by))

    def member(self):
        (shape, corners, volume), (placement, by) = self.shape(self.random.integers(3)), self.placement(2)
        body = self.new("IfcProductDefinitionShape", None, None, [shape])
        product = self.exporter.rooted("IfcBeam", ObjectPlacement=placement, Representation=body)
        return product, corners @ by[:3, :3].T + by[:3, 3], volume


@pytest.mark.parametrize("seed", range(12))
def test_both_readers_give_what_the_schema_defines(seed):
    drawn = Draughtsman(seed)
    members = [drawn.member() for _ in range(15)]
    products = [product for product, _, _ in members]
    units, _ = prepare(drawn.model, products, Request("random", {}, {}, (), 1000, 50, 1000.0), print)
    assert units.length == pytest.approx(drawn.unit)
    direct = Mesher(drawn.model, units, print, careful=False).directly(products)
    by_kernel = Mesher(drawn.model, units, print, careful=seed > 5).by_kernel(products)
    assert len(direct) == len(products)
    for product, corners, volume in members:
        built = by_kernel[product.id()]
        assert not built.unbuilt
        for mesh in (built.mesh, direct[product.id()].mesh):
            points = mesh.in_world()
            apart = np.linalg.norm(points[:, None] - corners, axis=2)
            assert max(apart.min(axis=0).max(), apart.min(axis=1).max()) < 1e-5
            assert abs(np.linalg.det((points - points[0])[mesh.faces]).sum()) / 6 == pytest.approx(volume, 1e-5)
