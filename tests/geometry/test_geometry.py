import tracemalloc

import ifcopenshell
import numpy as np
import pytest
import shapely
from buildings import frame_office
from export import Style
from parts import rectangle
from pytest import approx
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial.transform import Rotation

from ifcseis.geometry import plan, slicing
from ifcseis.geometry.axes import Form
from ifcseis.geometry.extrusion import extrude
from ifcseis.geometry.groups import group_labels
from ifcseis.geometry.nearness import near_pairs, within_reach
from ifcseis.geometry.section import section_of
from ifcseis.geometry.slicing import cuts
from ifcseis.geometry.solid import Prism, SolidMaker
from ifcseis.ifc.solids.meshing import Mesher
from ifcseis.ifc.solids.polyhedra.reading import Polyhedra
from ifcseis.ifc.solids.preparation import prepare
from ifcseis.model.records import Request

I_SECTION = (
    shapely.box(-0.1, -0.2, 0.1, 0.2) - shapely.box(0.004, -0.187, 1, 0.187) - shapely.box(-1, -0.187, -0.004, 0.187)
)


def shape_of(figure, height, rotation=None):
    vertices, faces = extrude(figure, height)
    return SolidMaker()(rotation.apply(vertices) if rotation else vertices, faces).shape


def test_second_moments_of_a_hollow_figure():
    hollow = shapely.box(10, 20, 16, 24) - shapely.box(12, 21, 14, 23)
    area, centroid, second = plan.moments(np.array([hollow]))
    assert [*area, *centroid[0], *second[0]] == approx([20, 13, 22, 72 - 4 / 3, 32 - 4 / 3, 0])


@pytest.mark.parametrize("seed", range(5))
def test_a_bar_keeps_its_volume_length_and_section_at_any_slope(seed):
    slope, heading = np.random.default_rng(seed).uniform((8, 0), (60, 360))
    shape = shape_of(
        shapely.box(-0.15, -0.3, 0.15, 0.3), 6.0, Rotation.from_euler("xz", [90 - slope, heading], degrees=True)
    )
    (run,) = Form(shape).beam_runs
    assert shape.volume == approx(1.08, rel=1e-3)
    assert (np.linalg.norm(run.end - run.start), run.section.width, run.section.depth) == approx(
        (6.0, 0.3, 0.6), abs=2e-3
    )
    assert Form(shape).slope == approx(slope, abs=0.05)


def test_faces_that_point_both_ways_still_enclose_the_solid():
    vertices, faces = extrude(shapely.box(0, 0, 4, 3) - shapely.box(1, 1, 2, 2), 2.0)
    faces[::3] = faces[::3, ::-1]
    assert SolidMaker()(vertices, faces).shape.volume == approx(22)


def test_overlapping_parts_of_one_body_count_once():
    (first, faces), (second, _) = extrude(shapely.box(0, 0, 2, 1), 1.0), extrude(shapely.box(1, 0, 3, 1), 1.0)
    assert SolidMaker()(np.vstack([first, second]), np.vstack([faces, faces + len(first)])).shape.volume == approx(3)


@pytest.mark.parametrize("most_edges", [1, 50, 100_000])
def test_solids_that_are_cut_together_each_get_their_own_sections(most_edges, monkeypatch):
    monkeypatch.setattr(slicing, "_MOST_EDGES", most_edges)
    ring = shapely.box(0, 0, 4, 3) - shapely.box(1, 1, 2, 2)
    figures = [
        I_SECTION,
        ring,
        shapely.box(0, 0, 1, 1) | shapely.box(2, 0, 3, 2),
        ring | shapely.box(1.25, 1.25, 1.75, 1.75),  # an island in a hole
        shapely.box(0, 0, 1, 1) | shapely.box(1, 1, 2, 2),  # parts that meet at a corner
    ]
    meshes = [vertices[faces] for vertices, faces in (extrude(figure, 2.0) for figure in figures)]
    meshes[1] = meshes[1][:, ::-1]  # inside out
    found = cuts(meshes, [[0.3, 1.1, 2.5]] * len(meshes)).reshape(-1, 3)
    assert shapely.area(shapely.symmetric_difference(found[:, :2].T, figures)).max() < 1e-9
    assert shapely.is_empty(found[:, 2]).all()


def test_many_cuts_take_no_more_working_memory_than_a_few(monkeypatch):
    monkeypatch.setattr(slicing, "_MOST_EDGES", 2000)
    vertices, faces = extrude(shapely.Point(0, 0).buffer(1.0, quad_segs=25), 1.0)
    peaks = []
    for count in (20, 200):
        tracemalloc.start()
        found = cuts([vertices[faces]], [np.linspace(0.1, 0.9, count).tolist()])
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert shapely.area(found) == approx([50 * np.sin(2 * np.pi / 100)] * count, rel=1e-4)
    assert peaks[1] < 2 * peaks[0]


def test_sections_against_handbook_formulas():
    square, circle, beam = map(
        section_of, (shapely.box(0, 0, 0.5, 0.5), shapely.Point(0, 0).buffer(0.25, 4), I_SECTION)
    )
    assert square.torsion == approx(0.1406 * 0.5**4, rel=2e-3)
    assert (circle.kind, circle.iy) == ("round", approx(np.pi * 0.5**4 / 64))
    assert (beam.kind, beam.iy, beam.web) == (
        "thin-walled",
        approx((0.2 * 0.4**3 - 0.192 * 0.374**3) / 12),
        approx(0.008),
    )


def test_a_bent_wall_becomes_straight_runs():
    outline = shapely.LineString([(0, 0), (6, 0), (6, 4), (2, 4)]).buffer(0.12, cap_style="flat", join_style="mitre")
    runs = Form(shape_of(outline, 3.0)).wall_runs
    assert sorted(round(float(np.linalg.norm(run.end - run.start)), 2) for run in runs) == [4.12, 4.24, 6.12]
    assert {run.section.width for run in runs} == {0.24}


def test_groups_are_those_that_scipy_finds():
    pairs = np.random.default_rng(3).integers(0, 400, (260, 2))
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(400, 400))
    assert group_labels(400, pairs) == connected_components(links, directed=False)[1].tolist()


def test_the_spatial_index_finds_what_trying_all_pairs_finds():
    random = np.random.default_rng(2)
    low = random.uniform(-10, 10, (150, 3))
    high = low + random.uniform(0.1, 5, (150, 3))
    prisms = [Prism(a[2], b[2], shapely.box(*a[:2], *b[:2])) for a, b in zip(low, high, strict=True)]
    near = (np.maximum(low[:, None], low) - np.minimum(high[:, None], high) <= 0.3).all(axis=2)
    assert np.array_equal(np.column_stack(near_pairs(prisms, 0.3, 0.3)), np.argwhere(np.triu(near, 1)))
    distances = np.linalg.norm(low[:, None, :2] - high[:40, :2], axis=2)
    assert np.array_equal(within_reach(low[:, :2], high[:40, :2], 2.0), distances.min(axis=1) <= 2.0)


@pytest.mark.parametrize("body", ["swept", "mapped", "brep", "tessellated"])
def test_polyhedra_are_read_as_the_kernel_reads_them(saved, body):
    building = frame_office()
    building.parts = building.parts[::9]
    building.prism(
        "IfcSlab", "L", [(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)], 0, 0.2, holes=[rectangle(0.2, 0.2, 0.6, 0.6)]
    )
    model = ifcopenshell.open(saved(building, Style(unit="ft", body=body, origin=(900, -40, 7), angle=33)))
    units, _ = prepare(model, [], Request("feet", {}, {}, (), 1000, 50, 1000.0), print)
    whole = [e for e in model.by_type("IfcBuildingElement") if not e.HasOpenings]
    ours, theirs = (
        Polyhedra(0.3048).meshes(whole),
        Mesher(model, units, print, False).by_kernel(whole),
    )
    assert ours.keys() == theirs.keys()
    for step_id, mesh in ours.items():
        own, expected = (SolidMaker()(each.in_world(), each.faces) for each in (mesh, theirs[step_id].mesh))
        assert [*own.low, *own.high, own.shape.volume, own.shape.facing] == approx(
            [*expected.low, *expected.high, expected.shape.volume, 1], abs=1e-3
        )
