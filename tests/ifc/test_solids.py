"""Units, places and bodies as other programs write them, and what cannot be read in full."""

import math

import ifcopenshell
import numpy as np
import pytest
import shapely
from buildings import C30, frame, masonry
from drafts import Draft
from helpers import assumed, element, flagged, statuses, weights
from parts import Extrusion, centred
from pytest import approx

import ifcseis
from ifcseis.geometry import plan


def test_the_body_is_chosen_by_context_and_identifier_and_read_whole(run):
    draft, reference = Draft(), run(Draft())
    true, coarse = draft.box(0.5, 3.6), draft.box(0.8, 3.6)
    draft.give("C1 0 0", draft.shape(coarse, view="SKETCH_VIEW"), draft.shape(true))
    draft.give("C1 6 0", draft.shape(coarse, identifier="Surface"), draft.shape(true, identifier="Facetation"))
    draft.give("C1 12 0", draft.shape(true), draft.shape(coarse, view="PLAN_VIEW"))
    draft.give("C1 0 5", draft.shape(draft.box(0.5, 3.0)), draft.shape(draft.box(0.5, 0.6, (0, 0, 3))))
    draft.give("C1 6 5", draft.shape(draft.box(0.5, 3.0)))
    draft.feature(
        "IfcProjectionElement", "IfcRelProjectsElement", "C1 6 5", draft.shape(draft.box(0.5, 0.6, (0, 0, 3)))
    )
    draft.give("C1 12 5", draft.shape(draft.box(0.5, -3.6, (0, 0, 3.6))))
    for name in ("C1 0 10", "C1 6 10"):  # a round opening that misses sends them to the kernel
        draft.opening(name, draft.shape(draft.new("IfcSphere", draft.axes((2, 2, 1)), draft.length(0.01))))
    draft.named("C1 0 10").Representation = draft.named("C1 0 5").Representation
    draft.give("C1 6 10", draft.shape(true), draft.shape(coarse, view="SKETCH_VIEW"))
    results = run(draft)
    assert weights(results) == approx(weights(reference), 1e-6)
    assert not statuses(results, "model.whole-solids")
    assert assumed(results, "Extrusions of negative depth")


def test_what_cannot_be_built_or_cut_is_flagged_on_its_element(run):
    draft = Draft()
    shaft, lost = draft.box(0.5, 3.6), draft.box(0.2, 1.0, (0, 0, 1))
    lost.SweptArea = None
    draft.give("C1 0 0", draft.shape(shaft, lost))
    draft.give("C1 6 0", draft.shape(draft.new("IfcBooleanResult", "DIFFERENCE", shaft, lost)))
    draft.opening("C1 12 0", draft.shape(lost))
    draft.opening("C1 0 5", None)
    draft.opening("C1 6 5", draft.shape(draft.box(0.2, 1.0, (0.25, 0, 1))))
    results = run(draft)
    assert flagged(results, "model.whole-solids") == {"C1 0 0", "C1 6 0", "C1 12 0", "C1 0 5"}
    assert element(results, "C1 6 5").weight_kN == approx(element(results, "C1 12 5").weight_kN - 0.02 * 25, 1e-3)
    assert results.structures[0].analysed
    for column in draft.file.by_type("IfcColumn"):
        draft.give(column.Name, draft.shape(shaft, draft.box(0.2, 1.0, way=(1, 0, 0))))
    assert not run(draft).structures[0].analysed


def test_an_opening_that_the_kernel_passes_over_is_found_by_the_material_in_it(run, monkeypatch):
    draft, plain = Draft(), ifcopenshell.geom.settings

    def without_openings():
        settings = plain()
        settings.set("disable-opening-subtractions", True)
        return settings

    draft.opening("C1 0 0", draft.shape(draft.new("IfcSphere", draft.axes((0.25, 0, 1)), draft.length(0.2))))
    monkeypatch.setattr(ifcopenshell.geom, "settings", without_openings)
    assert flagged(run(draft), "model.whole-solids") == {"C1 0 0"}


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_columns_on_straight_and_curved_grid_axes(run, schema):
    draft = Draft(schema=schema, origin=(40, -7, 0), angle=30)
    circle = draft.new("IfcCircle", draft.new("IfcAxis2Placement2D", draft.point((0, 0))), draft.length(14))
    curves = draft.line((6, 20), (6, 19)), draft.line((0, 4), (1, 4)), circle, draft.line((0, 0), (24, 10))
    back, level, ring, ray = (draft.new("IfcGridAxis", None, curve, curve != curves[0]) for curve in curves)
    draft.rooted("IfcGrid", ObjectPlacement=draft.placement, UAxes=[back, ring], VAxes=[level, ray])
    for name, axes, offsets in (
        ("C2 0 5", (back, level), (6, 1, 3.6)),
        ("C1 12 5", (ring, ray), (1, 0)),
        ("C2 12 10", (level, level), (0, 1)),
    ):
        crossing = draft.new("IfcVirtualGridIntersection", axes, [draft.length(each) for each in offsets])
        draft.named(name).ObjectPlacement = draft.new("IfcGridPlacement", PlacementLocation=crossing)
    results, reference = run(draft), run(Draft(schema=schema, origin=(40, -7, 0), angle=30))
    for name in ("C2 0 5", "C1 12 5"):
        assert element(results, name).centre_m == approx(element(reference, name).centre_m, abs=1e-3)
    assert flagged(results, "model.solids") == {"C2 12 10"}


def test_a_column_along_an_alignment(run):
    draft = Draft(schema="IFC4X3")
    along = draft.new("IfcLengthMeasure", 6000.0)
    point = draft.new("IfcPointByDistanceExpression", along, 5000.0, BasisCurve=draft.line((0, 0, 0), (20, 0, 0)))
    axes = draft.new("IfcAxis2PlacementLinear", point)
    draft.named("C1 6 5").ObjectPlacement = draft.new("IfcLinearPlacement", None, axes)
    assert element(run(draft), "C1 6 5").centre_m == approx((6, 5, 1.8), abs=1e-3)


@pytest.mark.parametrize(
    ("drawn", "prefix", "body", "words"),
    [
        ("mm", None, "swept", "in metres.*drawn in millimetres"),
        ("mm", None, "clipped", "in metres.*drawn in millimetres"),
        ("m", "MILLI", "swept", "in millimetres.*drawn in metres"),
    ],
)
def test_a_wrong_unit_is_refused_and_named(run, drawn, prefix, body, words):
    draft = Draft(unit=drawn, body=body)
    draft.file.by_type("IfcSIUnit")[0].Prefix = prefix
    with pytest.raises(ifcseis.InputError, match=words):
        run(draft)


def test_of_two_length_units_the_one_that_fits_is_taken(run):
    draft = Draft(body="clipped")
    assignment = draft.file.by_type("IfcUnitAssignment")[0]
    assignment.Units = [draft.new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE"), *assignment.Units]
    results = run(draft)
    assert assumed(results, "Length unit")[0].value == "0.001 m"
    assert element(results, "C1 6 5").centre_m == approx((6, 5, 1.8), abs=1e-3)


def test_one_member_past_the_limit_is_named(run):
    draft = Draft()
    draft.named("BX1 0 0").Representation.Representations[0].Items[0].Depth = 5e9
    with pytest.raises(ifcseis.InputError, match=r"BX1 0 0.*unit .* is millimetres.*limits\.extent_m"):
        run(draft)
    with pytest.raises(ifcseis.InputError, match=r"limits\.storey_m"):
        run(Draft(), limits={"storey_m": 3})
    draft.new("IfcCircleProfileDef", "AREA", None, None, 1e12)
    with pytest.raises(ifcseis.InputError, match=r"IfcCircleProfileDef.*limits\.extent_m"):
        run(draft)


def test_samples_do_not_grow_with_a_figure():
    assert len(plan.sample(shapely.box(0, 0, 1e7, 1e7), 0.05)) <= 1e6
    assert len(plan.sample(shapely.box(0, 0, 1e9, 0.01), 0.05)) <= 2e4
    assert np.mean(plan.stations(1e12, 0.5)) == approx(0.5)


@pytest.mark.parametrize("name", ["Level", "Storey 2"])
def test_levels_that_share_a_name_each_get_their_own_storey(check, tmp_path, name):
    building = frame()
    building.levels = [(name, z) for _, z in building.levels]
    results = check(building)
    storeys = results.structures[0].storeys
    assert len({storey.name for storey in storeys}) == len(storeys)
    model = ifcopenshell.open(ifcseis.write(results, tmp_path / "out")[-1])
    sets = [ifcopenshell.util.element.get_pset(level, "IfcSeis_Storey") for level in model.by_type("IfcBuildingStorey")]
    assert [own["Weight_kN"] for own in sets if own] == approx(weights(results), 1e-3)


@pytest.mark.parametrize(("heights", "is_listed"), [((5.6, 5.6, 3.6), True), ((3.6, 3.6), False)])
def test_of_bodies_that_fill_each_other_the_last_written_is_read(run, heights, is_listed):
    draft = Draft()
    draft.give("C2 0 0", *(draft.shape(draft.box(0.5, height)) for height in heights))
    draft.give("C2 6 0", draft.shape(draft.box(0.5, 3.6)), draft.shape(draft.box(0.2, 1.0, (0, 0, 1))))
    results = run(draft)
    assert weights(results) == approx(weights(run(Draft())), 1e-6)
    assert [len(note.global_ids) for note in assumed(results, "Several versions")] == [1] * is_listed


def test_a_missing_side_is_flagged_and_a_missing_level_face_loses_nothing(run):
    draft = Draft()
    for name, missing in (("C1 0 0", 2), ("C1 6 0", 0)):
        head = draft._brep(Extrusion(centred(0.5, 0.5), (0, 0, 0), 3.6))
        head.Outer.CfsFaces = [face for index, face in enumerate(head.Outer.CfsFaces) if index != missing]
        draft.give(name, draft.shape(head, draft.box(0.2, 3.6)))
    results = run(draft)
    assert flagged(results, "model.whole-solids") == {"C1 0 0"}
    assert element(results, "C1 6 0").weight_kN == approx(element(results, "C1 12 0").weight_kN)


def clipped(draft, corners=None):
    """A column of 4.6 m, less what lies above 3.6 m."""
    plane = draft.new("IfcPlane", draft.axes((0, 0, 3.6)))
    bounds = (draft.axes((0, 0, 0)), draft.line(*corners)) if corners else ()
    above = draft.new("IfcPolygonalBoundedHalfSpace" if corners else "IfcHalfSpaceSolid", plane, False, *bounds)
    return draft.new("IfcBooleanClippingResult", "DIFFERENCE", draft.box(0.5, 4.6), above)


@pytest.mark.parametrize("unit", ["m", "mm"])
def test_a_boolean_that_fails_is_flagged_and_an_open_boundary_is_closed(run, unit):
    draft = Draft(unit=unit, origin=(300, 20, 0), angle=20)
    crossed = clipped(draft, [(-1, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)])
    source = draft.new("IfcRepresentationMap", draft.axes((0, 0, 0)), draft.shape(clipped(draft)))
    mirror = draft.new(
        "IfcCartesianTransformationOperator3D", draft.direction((-1, 0, 0)), None, draft.point((0, 0, 0))
    )
    draft.give("C2 0 0", draft.shape(crossed))
    draft.give("C2 6 0", draft.shape(draft.new("IfcMappedItem", source, mirror)))
    draft.give("C2 12 0", draft.shape(clipped(draft, [(0, -1), (1, -1), (1, 1), (0, 1)])))
    draft.give("C2 6 5", draft.shape(clipped(draft)))
    draft.opening("C2 6 5", draft.shape(draft.box(0.3, 2.0, (0.25, 0, 1))))
    results = run(draft)
    assert flagged(results, "model.whole-solids") == {"C2 0 0"}
    assert element(results, "C2 12 0").centre_m[2] > element(results, "C2 6 0").centre_m[2] + 0.2


@pytest.mark.parametrize("is_derived", [True, False])
def test_a_tapered_column_weighs_as_a_frustum(run, is_derived):
    draft = Draft()
    foot, head = draft.box(0.8, 3.6), draft.box(0.4, 3.6).SweptArea
    if is_derived:
        half = draft.new("IfcCartesianTransformationOperator2D", None, None, draft.point((0, 0)), 0.5)
        head = draft.new("IfcDerivedProfileDef", "AREA", None, foot.SweptArea, half)
    draft.give("C1 0 0", draft.shape(draft.new("IfcExtrudedAreaSolidTapered", *foot, head)))
    results = run(draft)
    assert element(results, "C1 0 0").weight_kN == approx(25 * 3.6 * (0.64 + 0.32 + 0.16) / 3, 0.01)
    assert not statuses(results, "model.whole-solids")


@pytest.mark.parametrize(("half_chord", "is_refused"), [(1e7, True), (0.25, False)])
def test_a_vast_radius_is_refused_only_on_a_vast_arc(run, half_chord, is_refused):
    draft, radius = Draft(unit="m"), max(half_chord, 2e4)
    rise = radius - math.sqrt(radius**2 - half_chord**2)
    points = [(half_chord, 0.25), (0.0, 0.25 + rise), (-half_chord, 0.25), (-0.25, -0.25), (0.25, -0.25)]
    sides = [draft.file.createIfcArcIndex((1, 2, 3)), draft.file.createIfcLineIndex((3, 4, 5, 1))]
    outline = draft.new("IfcIndexedPolyCurve", draft.new("IfcCartesianPointList2D", points), sides)
    shaft = draft.box(0.5, 3.6)
    shaft.SweptArea = draft.new("IfcArbitraryClosedProfileDef", "AREA", None, outline)
    draft.give("C1 0 0", draft.shape(shaft))
    if is_refused:
        with pytest.raises(ifcseis.InputError, match=r"IfcArbitraryClosedProfileDef.*limits\.extent_m"):
            run(draft)
    else:
        assert element(run(draft), "C1 0 0").weight_kN == approx(22.5, 1e-3)


def test_copies_of_copies_are_refused_before_they_are_made(run):
    draft = Draft()
    shape = draft.shape(draft.box(0.5, 3.6))
    operator = draft.new("IfcCartesianTransformationOperator3D", LocalOrigin=draft.point((0, 0, 0)))
    for _ in range(40):
        source = draft.new("IfcRepresentationMap", draft.axes((0, 0, 0)), shape)
        shape = draft.shape(*(draft.new("IfcMappedItem", source, operator) for _ in range(2)))
    draft.give("C1 0 0", shape)
    with pytest.raises(ifcseis.InputError, match=r"With its copies.*limits\.elements"):
        run(draft)


def test_a_column_of_endless_height_is_named(run):
    draft = Draft()
    draft.give("C1 6 5", draft.shape(draft.box(0.5, 1e9 + 3.6, (0, 0, -1e9))))
    with pytest.raises(ifcseis.InputError, match=r"C1 6 5.*limits\.extent_m"):
        run(draft)


def test_a_concrete_wall_too_large_to_mesh_is_named(check):
    with pytest.raises(ifcseis.InputError, match=r"wall .* covers 8\d\d\d m².*limits\.extent_m"):
        check(masonry((0, 45, 90), 90, (95.0,), 0.2, C30))
