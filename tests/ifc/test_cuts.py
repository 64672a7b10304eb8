"""Solids that are read and cut without the kernel, against counted cubes and against the kernel."""

from itertools import pairwise, product

import numpy as np
import pytest
import shapely
from drafts import Draft
from parts import Extrusion
from pytest import approx

from ifcseis.ifc.solids.meshing import Mesher
from ifcseis.ifc.units import Units

STEP = 0.2
CUBES = np.array(list(product(range(6), repeat=3))) + 0.5  # their centres, in steps
ELL = np.array([(0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2)])


def measures(mesh):
    triangles = mesh.in_world()[mesh.faces]
    triangles = triangles - triangles[0, 0]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    return np.linalg.det(triangles).sum() / 6, np.linalg.norm(normals, axis=1).sum() / 2


def mesher(draft):
    return Mesher(draft.file, Units(draft.file), print, careful=False)


def prism(draft, corners, origin, height):
    outline = draft.new("IfcArbitraryClosedProfileDef", "AREA", None, draft.line(*corners, corners[0]))
    up = draft.direction((0, 0, 1))
    return draft.new("IfcExtrudedAreaSolid", outline, draft.axes(origin), up, draft.length(height))


def less(draft, solid, taken):
    return draft.new("IfcBooleanResult", "DIFFERENCE", solid, taken)


@pytest.mark.parametrize("seed", range(2))
def test_cuts_that_are_flush_with_the_solid_and_with_each_other_leave_the_cubes_that_are_counted(seed):
    random = np.random.default_rng(seed)
    draft = Draft(unit=("m", "mm")[seed % 2], origin=(5e5, 3e6, 0), angle=17 * seed)
    columns, expected = draft.file.by_type("IfcColumn"), {}
    for column in columns:
        solid, is_left = draft.box(6 * STEP, 6 * STEP, (3 * STEP, 3 * STEP, 0)), np.full(len(CUBES), True)
        for kind in random.integers(3, size=5):
            corners = random.integers(0, 6, 2) + ELL[:, :: random.choice((-1, 1))] * random.choice((-1, 1, 2), 2)
            low, height = random.integers(-1, 6), random.integers(1, 5)
            taken = prism(draft, STEP * corners, (0, 0, STEP * low), STEP * height)
            if kind == 0:
                draft.opening(column.Name, draft.shape(taken))
            elif kind == 1:
                solid = less(draft, solid, taken)
            else:
                plane, height = draft.new("IfcPlane", taken.Position), np.inf
                bounds = draft.axes((0, 0, 0)), taken.SweptArea.OuterCurve
                solid = less(draft, solid, draft.new("IfcPolygonalBoundedHalfSpace", plane, False, *bounds))
            is_within = shapely.contains_xy(shapely.Polygon(corners), *CUBES[:, :2].T)
            is_left &= ~(is_within & (CUBES[:, 2] > low) & (CUBES[:, 2] < low + height))
        draft.give(column.Name, draft.shape(solid))
        cubes = np.pad(is_left.reshape(6, 6, 6), 1)
        sides = sum(np.diff(cubes, axis=axis).sum() for axis in range(3))
        expected[column.id()] = cubes.sum() * STEP**3, sides * STEP**2
    found = mesher(draft).directly(columns)
    for step_id, sizes in expected.items():
        assert measures(found[step_id].mesh) == approx(sizes, 1e-6)


def test_oblique_cuts_through_hollow_and_rolled_sections_are_those_of_the_kernel():
    random, draft = np.random.default_rng(0), Draft(unit="m")
    profiles = (
        draft.new("IfcRectangleHollowProfileDef", "AREA", None, None, 0.6, 0.4, 0.05),
        draft.new("IfcIShapeProfileDef", "AREA", None, None, 0.4, 0.6, 0.04, 0.06, 0.02),
        draft.new("IfcRectangleProfileDef", "AREA", None, None, 0.6, 0.4),
    )
    columns = draft.file.by_type("IfcColumn")[:6]
    for number, column in enumerate(columns):
        solid, taken = draft.box(1, 3), prism(draft, STEP * ELL, (*random.uniform(-0.2, 0, 2), 1), 0.5)
        solid.SweptArea, taken.Position.Axis = profiles[number % 3], draft.direction((*random.normal(0, 0.5, 2), 1))
        taken.Position.RefDirection = draft.direction((1, 0, 0))
        normal = np.append(random.normal(0, 0.3, 2), 1) * (-1) ** number
        axes = draft.new("IfcAxis2Placement3D", draft.point((0, 0, 2.5)), draft.direction(normal), taken.Position[2])
        above = draft.new("IfcHalfSpaceSolid", draft.new("IfcPlane", axes), number % 2 == 1)
        draft.give(column.Name, draft.shape(less(draft, solid, above)))
        draft.opening(column.Name, draft.shape(taken))
    ours, theirs = mesher(draft).directly(columns), mesher(draft).by_kernel(columns)
    for column in columns:
        assert measures(ours[column.id()].mesh) == approx(measures(theirs[column.id()].mesh), 1e-3)


def read(draft, solid, opening):
    column = draft.file.by_type("IfcColumn")[0]
    draft.give(column.Name, draft.shape(solid))
    draft.opening(column.Name, draft.shape(opening))
    return measures(mesher(draft).meshes([column])[column.id()].mesh)


@pytest.mark.parametrize("scale", (1, 0.001))
def test_an_opening_that_stops_a_tenth_of_a_millimetre_short_of_a_face_goes_through(scale):
    draft = Draft(unit="m")
    source = draft.new("IfcRepresentationMap", draft.axes((0, 0, 0)), draft.shape(draft.box(1 / scale, 3 / scale)))
    operator = draft.new("IfcCartesianTransformationOperator3D", None, None, draft.point((0, 0, 0)), float(scale))
    assert read(draft, draft.new("IfcMappedItem", source, operator), draft.box(0.5, 2.9999)) == approx((2.25, 19.5))


def test_a_cut_along_a_curved_face_leaves_no_film_between_their_facets():
    draft = Draft(unit="m")
    column, head = draft.box(1, 3), draft.box(1, 1, (0, 0, 2))
    column.SweptArea = head.SweptArea = draft.new("IfcCircleProfileDef", "AREA", None, None, 0.5)
    head.Position.Axis, head.Position.RefDirection = draft.direction((0, 0, 1)), draft.direction((1, 0.13, 0))
    assert read(draft, column, head) == approx((np.pi / 2, 2.5 * np.pi), 1e-2)


@pytest.mark.parametrize("shift", (0, 5), ids=("drawn from both sides", "with a piece inside out"))
def test_faces_that_look_inward_take_nothing_from_a_solid_with_an_opening(shift):
    draft = Draft(unit="m")
    solids = (Extrusion(tuple(map(tuple, np.add(ELL, (x, 0)).tolist())), (0, 0, 0), 2.0) for x in (0, shift))
    shell, inward = (draft._brep(solid).Outer for solid in solids)
    for face in inward.CfsFaces:
        face.Bounds[0].Orientation = not face.Bounds[0].Orientation
    volume, _ = read(draft, draft.new("IfcShellBasedSurfaceModel", [shell, inward]), draft.box(2, 1, (3, 0, 1)))
    assert volume > (14.99 if shift else 6.99)


def advanced_face(draft, face):
    """With every other edge drawn backwards."""
    points, edges = face.Bounds[0].Bound.Polygon, []
    for number, ends in enumerate(pairwise((*points, points[0]))):
        ends = ends[:: -1 if number % 2 else 1]
        vertices = (draft.new("IfcVertexPoint", point) for point in ends)
        edge = draft.new("IfcEdgeCurve", *vertices, draft.new("IfcPolyline", ends), True)
        edges.append(draft.new("IfcOrientedEdge", EdgeElement=edge, Orientation=not number % 2))
    bound = draft.new("IfcFaceOuterBound", draft.new("IfcEdgeLoop", edges), face.Bounds[0].Orientation)
    return draft.new("IfcAdvancedFace", [bound], draft.new("IfcPlane", draft.axes((0, 0, 0))), True)


def test_a_solid_is_the_same_as_a_surface_model_as_flat_advanced_faces_and_with_corners_that_differ_by_rounding():
    draft = Draft(unit="m")
    shell, rounded = (draft._brep(Extrusion(tuple(map(tuple, ELL.tolist())), (0, 0, 0), 2.0)).Outer for _ in range(2))
    loop = rounded.CfsFaces[0].Bounds[0].Bound
    loop.Polygon = [draft.point(np.add(point.Coordinates, 1e-9)) for point in loop.Polygon]
    advanced = draft.new("IfcClosedShell", [advanced_face(draft, face) for face in shell.CfsFaces])
    items = (
        draft.new("IfcShellBasedSurfaceModel", [shell]),
        draft.new("IfcAdvancedBrep", advanced),
        draft.new("IfcFacetedBrep", rounded),
    )
    columns = draft.file.by_type("IfcColumn")[:3]
    for column, item in zip(columns, items, strict=True):
        draft.give(column.Name, draft.shape(item))
        draft.opening(column.Name, draft.shape(draft.box(2, 1, (3, 0, 1))))
    found = mesher(draft).directly(columns)
    assert [measures(found[column.id()].mesh) for column in columns] == [approx((7, 26))] * 3
