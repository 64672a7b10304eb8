"""Floors that deform in their plane, pitched roofs that spread, and light roofs that act through their bracing."""

import json
import subprocess
import sys
from itertools import pairwise, product

import numpy as np
import opensees_floors
import pytest
import shapely
from buildings import C30, frame
from export import Style
from helpers import assumed, figures, findings, period, project, statuses
from opensees_floors import BAY, BEAM, COLUMN, HEIGHT, SLAB, WALL, sides_of
from parts import Building, centred, rectangle
from pytest import approx
from steel_buildings import box, steel_bar, steel_frame

import ifcseis
from ifcseis.actions.frames.response import analyse_frame
from ifcseis.codes.action import Spectrum

RIGID, ELASTIC = {"floors": "rigid"}, {"floors": "elastic"}
FRAME = {"system": "rc-frame"}  # or one storey of 12 m span would be a factory
LONG = [(i, 0) for i in range(7)]
BLOCKS = [*product((0, 1, 4), range(3)), (2, 1), (3, 1)]
COURT = list(product(range(4), range(3)))
# The bays that have beams, those that have a slab, and the walls.
PLANS = {
    "long": (LONG, LONG, [((0, 0), (0, 1)), ((7, 0), (7, 1))]),
    "dumbbell": (BLOCKS, BLOCKS, [((0, 1), (0, 2))]),
    "court": (COURT, [(i, j) for i, j in COURT if i in (0, 3) or j == 0], [((0, 2), (0, 3))]),
}


def on_grid(bays, slabs, walls, storeys=2):
    building = Building("Grid", [(f"{k + 1}F", k * HEIGHT) for k in range(storeys + 1)])
    sides = sides_of(bays)
    deck = shapely.union_all([shapely.box(*np.multiply([i, j, i + 1, j + 1], BAY)) for i, j in slabs])
    deck = shapely.orient_polygons(deck.buffer(COLUMN[0] / 2, join_style="mitre").simplify(0.01))
    for storey, ((_, bottom), (_, top)) in enumerate(pairwise(building.levels), 1):
        for i, j in sorted({corner for side in sides for corner in side}):
            building.column(f"C{storey} {i} {j}", (i * BAY, j * BAY), bottom, top, COLUMN, C30)
        for side in sides:
            way = np.subtract(side[1], side[0])
            ends = np.multiply(side, BAY) + np.outer((1, -1), way) * COLUMN[0] / 2
            building.beam(f"B{storey} {side}", *ends.tolist(), top, BEAM, C30)
            if side in walls:
                building.wall(f"W{storey} {side}", *ends.tolist(), bottom, top, WALL, C30)
        holes = [ring.coords[:0:-1] for ring in deck.interiors]
        building.slab(f"S{storey}", deck.exterior.coords[:-1], top, SLAB, C30, holes=holes)
    return building


@pytest.fixture
def analysed(check, monkeypatch):
    """The results, and the response behind them."""
    kept = []

    def keeping(loaded):
        kept.append(analyse_frame(loaded))
        return kept[-1]

    monkeypatch.setattr("ifcseis.actions.frames.response.analyse_frame", keeping)
    return lambda *given, **settings: (check(*given, **settings), kept[-1])


def at_foot(response, forces, name):
    """The global force on the lowest bar of a member."""
    bar = next(k for k, segment in enumerate(response.model.segments) if segment.member.element.label == name)
    return np.abs(response.model.frame.bars.axes[bar].T) @ np.abs(forces[bar, :3])


@pytest.mark.parametrize("name", PLANS)
def test_periods_and_column_shears_agree_with_shells_in_opensees(analysed, ops, name):
    results, response = analysed(on_grid(*PLANS[name]), analysis=ELASTIC | {"two_directions": False})
    periods, shears = opensees_floors.response(ops, *PLANS[name], 2, Spectrum(0.08, 0.4).alpha)
    ours = [mode.period_s for mode in results.structures[0].modes[:5]]
    modal = response.system.modal_action(1, Spectrum(0.08, 0.4), 1.0)[1]
    forces = response.model.frame.end_forces(response.model.frame.follow(modal))
    combined = np.sqrt(np.einsum("bfj,jk,bfk->bf", forces, response.axes[1].rho, forces).clip(0))
    free = [corner for corner in shears if not any(corner in wall for wall in PLANS[name][2])]
    found = [at_foot(response, combined, f"C1 {i} {j}")[1] for i, j in free]
    assert ours == approx(periods[:5], rel=0.05)
    assert found == approx([shears[corner] for corner in free], rel=0.10)


def test_a_floor_past_its_aspect_is_elastic_but_its_ratios_are_those_of_rigid_floors(check):
    auto, rigid = (check(on_grid(*PLANS["long"]), analysis=own) for own in ({}, RIGID))
    assert "6.1.6" in assumed(auto, "Floors in plane")[0].why and "elastic floors" in auto.structures[0].method
    assert "elastic floors" in findings(auto, "dual.floor-aspect", "warn")[0].message
    assert not assumed(rigid, "Floors in plane") and statuses(auto, "self-check.equilibrium") == {"pass"}
    assert auto.structures[0].period_ratio == approx(rigid.structures[0].period_ratio)
    for own, other in zip(auto.structures[0].storeys, rigid.structures[0].storeys, strict=True):
        for name in ("displacement_ratio", "stiffness_ratio", "stiffness_kN_m"):
            assert getattr(own.y, name) == approx(getattr(other.y, name))
        assert own.y.drift_ratio > 2 * other.y.drift_ratio


def test_a_discontinuous_floor_is_elastic_and_its_own_modes_are_told_apart(check):
    results = check(on_grid(*PLANS["court"][:2], []))
    assert "3.4.3" in assumed(results, "Floors in plane")[0].why
    assert "the model has the flexible floors" in findings(results, "irregularity.slab", "warn")[0].message
    modes = results.structures[0].modes
    assert not any(mode.local for mode in modes[:3])
    assert any(mode.local for mode in modes) and all(mode.mass_x + mode.mass_y < 0.02 for mode in modes if mode.local)


def test_a_compact_floor_stays_rigid_and_changes_little_on_request(check):
    auto, rigid, elastic = (check(frame(), analysis=own) for own in ({}, RIGID, ELASTIC))
    assert figures(auto).tolist() == figures(rigid).tolist()
    assert period(rigid) < period(elastic) and figures(elastic) == approx(figures(rigid), rel=0.01)


@pytest.mark.parametrize(("kind", "thickness"), [("cast", SLAB), ("precast", 0.05)])
def test_precast_floors_act_through_their_topping(analysed, kind, thickness):
    results, response = analysed(frame(), building={"floor_type": kind}, analysis=ELASTIC)
    assert response.model.frame.diaphragms[0].membrane.rigidities == approx(30e6 * thickness)
    assert bool(assumed(results, "Stiffness of precast floors")) == (kind == "precast")


@pytest.mark.parametrize("seed", range(2))
def test_turning_a_building_changes_nothing(check, seed):
    building, angle = on_grid(*PLANS["dumbbell"]), np.random.default_rng(seed).uniform(-40, 40)
    assert figures(check(building, Style(angle=angle))) == approx(figures(check(building)), rel=2e-3)


@pytest.mark.parametrize("floors", [RIGID, ELASTIC])
def test_static_floor_forces_reach_the_supports(analysed, floors):
    _, response = analysed(on_grid(*PLANS["long"]), analysis=floors)
    forces, own = np.array([[30.0, 100, 0, 0, 50, 200]]).T, response.model.frame
    moved = own.under_floor_forces(forces)
    assert own.reaction(moved)[:2, 0] == approx([-30, -150], rel=1e-5)
    assert own.follow(response.system.sway(forces)) == approx(moved)


def gabled(tied=False):
    """A cast roof of 12 m span that rises 3 m, on three pairs of rafters."""
    building, eaves, ridge = Building("Gable", [("1F", 0.0), ("Roof", 4.0)]), 4.0, 7.0
    for x, y in product((0, 5, 10), (0, 12)):
        building.column(f"C {x} {y}", (x, y), 0, eaves, COLUMN, C30)
        building.bar("IfcBeam", f"R {x} {y}", (x, y, eaves - 0.3), (x, 6, ridge - 0.3), centred(*BEAM), C30)
    for (a, b), (y, z) in product(pairwise((0, 5, 10)), ((0, eaves), (6, ridge), (12, eaves))):
        building.beam(f"B {a} {y}", (a + 0.15, y), (b - 0.15, y), z, BEAM, C30)
    for y in (0, 12):
        ends = (5, y, eaves - 0.06), (5, 6, ridge - 0.06)
        building.bar("IfcSlab", f"Roof {y}", *ends, centred(10.5, SLAB), C30, predefined="ROOF")
    for x in (0, 5, 10) if tied else ():
        building.beam(f"T {x}", (x, 0.25), (x, 11.75), eaves, (0.25, 0.5), C30)
    return building


def test_a_pitched_roof_spreads_as_shells_in_opensees_do(analysed, ops):
    results, response = analysed(gabled(), building=FRAME)
    model = opensees_floors.Model(ops)
    columns = [model.bar((x, y, 0), (x, y, 4), COLUMN) for x, y in product((0, 5, 10), (0, 12))]
    slope, density = np.hypot(6, 3), 25.0
    for x, y in product((0, 5, 10), (0, 12)):
        model.bar((x, y, 4), (x, 6, 7), BEAM, 6, density * BEAM[0] * (BEAM[1] - SLAB) * slope)
    for x, (y, z) in product((0, 5), ((0, 4), (6, 7), (12, 4))):
        model.bar((x, y, z), (x + 5, y, z), BEAM, 5, density * BEAM[0] * (BEAM[1] - SLAB) * 4.7)
    ops.section("ElasticMembranePlateSection", 3, 30e6, 0.2, SLAB, 0.0)
    for y in (0, 12):
        model.shell(np.array([0, y, 4]), (10, 0, 0), (0, 6 - y, 3), 3, (10, 6), density * SLAB * 10.5 * slope)
    model.ready()
    thrust = np.abs(model.forces({node: (0, 0, -own) for node, own in model.masses.items()}, columns)[:, 1])
    found = [at_foot(response, response.gravity, f"C {x} {y}")[1] for x, y in product((0, 5, 10), (0, 12))]
    assert found == approx(thrust, rel=0.10)
    assert assumed(results, "Pitched roofs") and statuses(results, "self-check.equilibrium") == {"pass"}


def test_spreading_leaves_the_modes_alone_and_ties_take_the_thrust(analysed):
    (free, spread), (rigid, held) = (analysed(gabled(), building=FRAME, analysis=own) for own in ({}, RIGID))
    assert figures(free) == approx(figures(rigid))
    tied = (analysed(gabled(tied=True), building=FRAME, analysis=own)[1] for own in ({}, RIGID))
    thrusts = [at_foot(each, each.gravity, "C 5 0")[1] for each in (spread, held, *tied)]
    assert thrusts[0] > 3 * thrusts[1] and thrusts[2] == approx(thrusts[3], rel=0.15)


def test_rafters_carry_the_roof_over_an_attic_floor(analysed):
    """Rafters, ridge and eaves take all of 10 kPa on 10.5 m by 12 m, and the beams of the floor none."""
    building = gabled(tied=True)
    building.slab("Attic", rectangle(-0.25, -0.25, 10.25, 12.25), 4.0, SLAB, C30)
    carried = []
    for load in (0.0, 10.0):
        _, response = analysed(building, building=FRAME, loads={"roof_dead": load})
        carried.append(at_foot(response, response.gravity, "T 5")[2])
        own = [bar for bar, s in enumerate(response.model.segments) if s.member.element.label.startswith(("R ", "B "))]
        ends = response.gravity[own][:, [0, 1, 2]] + response.gravity[own][:, [6, 7, 8]]
        carried.append(np.einsum("bi,bi->", response.model.frame.bars.axes[own, :, 2], ends))
    assert carried[2] == approx(carried[0], rel=1e-3)
    assert carried[3] - carried[1] == approx(10 * 10.5 * 12, rel=0.02)


def test_a_pitched_slab_with_no_rafters_says_that_its_thrust_is_lost(check):
    building = gabled()
    building.remove("R ", "B 0 6", "B 5 6")
    assert assumed(check(building, building=FRAME), "Pitched slabs with no rafters")


def light_roofed(rod=0.04, predefined=None, name="Rod"):
    """Two storeys, 30 m long and braced at both ends, under sheeting with crossed rods in every bay."""
    xs = (0, 6, 12, 18, 24, 30)
    building = steel_frame((3.6, 3.6), box(250, 10), xs=xs, ys=(0, 6))
    building.remove("S2")
    building.slab("Sheeting", rectangle(-0.2, -0.2, 30.2, 6.2), 7.1, 0.02, "Steel Q235", predefined="ROOF")
    for x, (low, high), (a, b) in product((0, 30), ((0.0, 3.23), (3.23, 6.83)), ((0, 6), (6, 0))):
        steel_bar(building, "IfcMember", f"D {x} {low} {a}", (x, a, low), (x, b, high), box(150, 8), predefined="BRACE")
    for (x0, x1), (a, b) in product(pairwise(xs if rod else ()), ((0, 6), (6, 0))):
        steel_bar(
            building,
            "IfcMember",
            f"{name} {x0} {a}",
            (x0, a, 6.95),
            (x1, b, 6.95),
            (centred(rod, rod), ()),
            predefined=predefined,
        )
    return building


@pytest.mark.parametrize("rods", [(0.02, "BRACE"), (0.02, None, "Roof brace"), (0.04,)])
def test_a_braced_light_roof_is_a_truss(analysed, rods):
    (results, response), rod = analysed(light_roofed(*rods)), rods[0]
    assert assumed(results, "Braced light roofs") and not assumed(results, "Light floors")
    assert "fail" not in statuses(results, "steel.brace-detailing")  # 8.4.1 is for the braces of frames
    model = response.model
    assert model.elastic_plates == model.structure.floors.plates[1:]
    bars = {segment.member.element.label: bar for bar, segment in enumerate(model.segments)}
    heads = np.array([[model.frame.bars.nodes[bars[f"C2 {x} {y}"], 1] for y in (0, 6)] for x in (6, 12, 18)])
    loads = np.zeros((len(model.frame.xyz), 6, 1))
    loads[heads[1:], 1] = 0.5
    moved = model.frame.deflect(loads)
    # What a middle frame does not take of its unit force racks the next bay, which has one taut rod at 45°.
    own = [bars["C2 12 0"], bars["C2 12 6"]]
    in_columns = -(model.frame.bars.axes[own, :, 1] * model.frame.end_forces(moved)[own, :3, 0]).sum()
    u, v = np.moveaxis(moved[heads[:2], :2, 0], 2, 0)
    racking = np.diff(v, axis=0).mean() + np.diff(u, axis=1).mean()
    assert 206e6 * rod**2 / 2 / np.hypot(6, 6) * racking == approx(1 - in_columns, rel=0.10)


def test_a_light_roof_with_no_bracing_stays_rigid_and_says_so(check):
    results = check(light_roofed(rod=0))
    assert assumed(results, "Light floors")[0].importance == "high" and "rigid floors" in results.structures[0].method
    asked = check(light_roofed(rod=0), analysis=ELASTIC)
    assert asked.structures[0].storeys[1].y.drift_ratio > 2 * results.structures[0].storeys[1].y.drift_ratio


@pytest.mark.parametrize(
    ("building", "stated"), [(lambda: on_grid(*PLANS["dumbbell"]), {}), (light_roofed, {}), (gabled, FRAME)]
)
def test_the_exported_script_has_the_elastic_floors(saved, tmp_path, ops, building, stated):
    results = ifcseis.build_model(saved(building()), project(site=None, analysis=ELASTIC, building=stated))
    script = ifcseis.write_export(results, tmp_path)[1]
    periods = json.loads(subprocess.run([sys.executable, script], capture_output=True, check=True).stdout)["periods_s"]
    assert periods[:3] == approx([mode.period_s for mode in results.structures[0].modes[:3]], rel=0.05)
