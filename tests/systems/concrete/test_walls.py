"""Concrete walls from IFC to forces and findings."""

from itertools import pairwise, product

import numpy as np
import pytest
from buildings import BRICK, C30, frame
from concrete_buildings import add_walls
from helpers import element, findings, flagged, roles, statuses, weights
from parts import Building, rectangle
from pytest import approx

from ifcseis.mechanics.meshing import condensation

E, G = 30e6, 12.5e6
INTENSITY_8 = {"intensity": 8, "pga": 0.20}
TOP_HEAVY = {"override": [{"name": "*", "unit_weight": 0.001}], "loads": {"roof_dead": 50.0}}


def walled(runs, storeys, size=(10, 10), thickness=0.2, **more):
    levels = [3.0 * number for number in range(storeys + 1)]
    building = add_walls(
        Building("Walls", [(f"{k}F", z) for k, z in enumerate(levels, 1)]), runs, levels, thickness, **more
    )
    for top in levels[1:]:
        building.slab(f"S{top:g}", rectangle(0, 0, *size), top, 0.12, C30)
    return building


def pinwheel(storeys, thickness=0.2, **more):
    """Four separate walls, 4 m long, in the middles of the sides."""
    runs = [((3, y), (7, y)) for y in (0, 10)] + [((x, 3), (x, 7)) for x in (0, 10)]
    return walled(runs, storeys, thickness=thickness, **more)


def top_stiffness(results, axis="x"):
    """With all the weight on the roof, the period gives the stiffness there."""
    mode = max(results.structures[0].modes, key=lambda mode: getattr(mode, f"mass_{axis}"))
    return weights(results)[-1] / 9.81 * (2 * np.pi / mode.period_s) ** 2


def cantilever(height, inertia, shear_area):
    return 1 / (height**3 / (3 * E * inertia) + height / (G * shear_area))


def test_separate_walls_are_cantilevers_in_and_out_of_their_planes(check):
    results = check(pinwheel(5), **TOP_HEAVY)
    expected = 2 * cantilever(15, 0.2 * 4**3 / 12, 0.8 / 1.2) + 2 * cantilever(15, 4 * 0.2**3 / 12, 0.8 / 1.2)
    assert (results.structures[0].system, top_stiffness(results)) == ("rc-wall", approx(expected, rel=0.01))
    assert statuses(results, "self-check.equilibrium") == {"pass"}


def test_walls_joined_at_corners_act_as_a_tube(check):
    results = check(walled(list(pairwise([(3, 3), (7, 3), (7, 7), (3, 7), (3, 3)])), 12), **TOP_HEAVY)
    tube = cantilever(36, 2 / 3 * 0.2 * 4**3, 2 * 4 * 0.2 / 1.15)
    assert tube < top_stiffness(results) < tube / (1 - 0.2**2)  # rigid floors hold back part of Poisson's strain


def test_end_columns_are_part_of_their_wall(check):
    building = pinwheel(5)
    for x, y in product((3, 7), (0, 10)):
        building.column(f"End {x} {y}", (x, y), 0, 15, (0.5, 0.5), C30)
    results = check(building, **TOP_HEAVY)
    inertia = 0.2 * 4**3 / 12 + 2 * (0.25 * 4 + 0.5**4 / 12)
    assert top_stiffness(results) == approx(2 * cantilever(15, inertia, 0.8), rel=0.02)
    assert not findings(results, "frame.axial-ratio")
    (steel,) = (f for f in findings(results, "wall.steel", storey="1F"))
    assert element(results, "End 3 0").global_id in steel.global_ids


def coupled(kind, storeys=16):
    """Two pairs of 3 m piers 1.5 m apart, coupled 600 mm deep by a hole's lintel, a beam, or a wall of its own."""
    sides = [((x, 3), (x, 7)) for x in (-2, 9.5)]
    if kind == "hole":
        building = walled([((0, y), (7.5, y)) for y in (0, 10)], storeys, openings=[(3, 4.5, 0, 2.4)])
    else:
        building = walled([((x, y), (x + 3, y)) for x, y in product((0, 4.5), (0, 10))], storeys)
    for y, top in product((0, 10), np.arange(1, storeys + 1) * 3.0):
        if kind == "beam":
            building.beam(f"Link {y} {top:g}", (3, y), (4.5, y), top, (0.2, 0.6), C30)
        elif kind == "piece":
            building.wall(f"Link {y} {top:g}", (3, y), (4.5, y), top - 0.6, top, 0.2, C30)
    for part in building.parts:
        if part.ifc_class == "IfcSlab":
            part.solid.outline = rectangle(-2, 0, 9.5, 10)
    for number, run in enumerate(sides):
        building.wall(f"Side {number}", *run, 0, 3.0 * storeys, 0.2, C30)
    return building


def coupled_by_continuum(beam_factor=1.0):
    """Under a load at the top, with the beam's span lengthened by half its depth for the give at its roots."""
    inertia, span, arm, height = 2 * 0.2 * 27 / 12, 1.8, 4.5, 48.0
    beam = beam_factor / (span**3 / (0.2 * 0.6**3) + 1.2 * span * E / (G * 0.12))
    share = 0.6 * arm**2 / 2 / (0.6 * arm**2 / 2 + inertia)
    alpha = height * np.sqrt(beam * arm**2 / (3 * inertia * share))
    bending = height**3 / (3 * E * inertia) * (1 - share + share * 3 / alpha**2 * (1 - np.tanh(alpha) / alpha))
    return 2 / (bending + 1.2 * height / (G * 1.2))


@pytest.mark.parametrize("factor", [1.0, 0.5])
def test_walls_coupled_by_beams_agree_with_the_continuum(check, factor):
    """Stated to be beams, they stay bars, as the continuum takes them: the floor is no flange to them."""
    as_bars = {**TOP_HEAVY, "override": [*TOP_HEAVY["override"], {"name": "Link*", "role": "beam"}]}
    results = check(coupled("beam"), analysis={"coupling_beam_factor": factor}, **as_bars)
    assert top_stiffness(results) == approx(coupled_by_continuum(factor), rel=0.03)
    assert {wall.kind for wall in results.structures[0].walls if wall.piers == 2} <= {"coupled", "small openings"}


def test_a_spandrel_is_the_same_over_a_hole_or_as_a_wall_or_beam_of_its_own_and_softens_with_the_factor(check):
    hole, piece, beam, cracked = (
        top_stiffness(check(coupled(kind), analysis={"coupling_beam_factor": factor}, **TOP_HEAVY))
        for kind, factor in (("hole", 1.0), ("piece", 1.0), ("beam", 1.0), ("hole", 0.5))
    )
    assert (piece, beam) == approx((hole, hole), rel=1e-4)
    assert coupled_by_continuum(0.5) < cracked < 0.98 * hole < coupled_by_continuum(1e6)


@pytest.mark.parametrize("kind", ["hole", "beam"])
def test_coupling_beams_take_the_shear_flow_of_the_whole_section(check, kind):
    """Far from the base, the flow is V·(IA/I)/arm; α is about 10, so the ninth floor is far enough."""
    results = check(coupled(kind), **TOP_HEAVY)
    shear = results.structures[0].storeys[8].x.shear_kN / 2
    (finding,) = findings(results, "wall.coupling-shear", storey="9F")
    assert finding.demand == approx(
        1.1 * 1.4 * shear * 0.871 / 4.5 * 3 + 1.3 * float(finding.formula.split()[2]), rel=0.05
    )


def long_room():
    """With a 3 m door in the middle of each long wall."""
    building = walled([((0, y), (18, y)) for y in (0, 6)], 1, (18, 6), openings=[(7.5, 10.5, 0, 2.2)])
    for x in (0, 18):
        building.wall(f"End {x}", (x, 0.1), (x, 5.9), 0, 3, 0.2, C30)
    return building


@pytest.mark.parametrize("ring_beam", [False, True])
def test_a_spandrel_carries_the_floor_over_its_opening(check, ring_beam):
    """Of two walls 6 m apart, each takes 3.1 m of the roof, to its outer face."""
    building = long_room()
    for y in (0, 6) if ring_beam else ():
        building.beam(f"Ring {y}", (0, y), (18, y), 3.0, (0.2, 0.3), C30)
    finding = findings(check(building, **TOP_HEAVY), "wall.coupling-shear")[0]
    assert 1 <= float(finding.formula.split()[2]) / (50 * 3.1 * 3.0 / 2) <= 1.02


def test_a_spandrel_carries_a_beam_that_frames_into_it(check):
    building = long_room()
    building.beam("Across", (9, 0.1), (9, 5.9), 3.0, (0.6, 0.7), C30)
    results = check(building, override=[{"name": "*", "unit_weight": 0.001}, {"name": "Across", "unit_weight": 95.0}])
    gravity = float(findings(results, "wall.coupling-shear")[0].formula.split()[2])
    assert gravity == approx(element(results, "Across").weight_kN / 4, rel=0.02)


def test_a_beam_across_a_wall_is_held_by_its_bending(check):
    building = walled([((x, 0), (x, 4)) for x in (0, 6)], 1, (6, 4))
    free = top_stiffness(check(building, **TOP_HEAVY))
    for y in np.arange(0.25, 4, 0.5):
        building.beam(f"Rib {y}", (0.1, y), (5.9, y), 3.0, (0.3, 0.9), C30)
    plate = 2 * E * 4 * 0.2**3 / 12 / (1 - 0.2**2) / 27
    ribs = 8 * E * 0.3 * 0.9**3 / 12 / 6 / (plate * 9 / 2)  # their line stiffness over one wall's
    portal = 12 * plate * (1 + 6 * ribs) / (4 + 6 * ribs)
    assert (free, top_stiffness(check(building, **TOP_HEAVY))) == approx((3 * plate, portal), rel=0.05)


def test_piers_share_the_shear_and_the_weight(check):
    results = check(pinwheel(1), site=INTENSITY_8, loads={"roof_dead": 100.0})
    storey = results.structures[0].storeys[0]
    assert findings(results, "wall.shear")[0].demand == approx(1.2 * 1.4 * storey.x.shear_kN / 2, rel=0.01)
    assert findings(results, "wall.shear")[0].limit == approx(0.15 * 14300 * 0.2 * 3.8 / 0.85)
    assert findings(results, "wall.axial-ratio")[0].demand == approx(
        1.3 * (storey.weight_kN / 4 + 30) / (14300 * 0.8), rel=0.01
    )


def test_equal_pieces_are_condensed_once(check, monkeypatch):
    made, condense = [], condensation.in_plane
    monkeypatch.setattr(condensation, "in_plane", lambda shell: made.append(shell) or condense(shell))
    check(pinwheel(9))
    assert len(made) <= 3  # the roof's has no wall on it


def test_thickness_fails_by_size_and_warns_by_height(check):
    assert {f.limit for f in findings(check(pinwheel(3, 0.14)), "wall.thickness", "fail")} == {0.16}
    assert {(f.storey, f.limit) for f in findings(check(pinwheel(3, 0.16)), "wall.thickness", "warn")} == {
        ("1F", 0.188)
    }


def test_a_cross_wall_in_the_middle_of_a_pier_braces_it(check):
    building = add_walls(pinwheel(2, 0.16), [((5, 0), (5, 10)), ((0, 5), (10, 5))], (0, 3, 6), 0.16, "Cross ")
    assert statuses(check(building), "wall.thickness") == {"pass"}


def test_a_heavy_tall_wall_needs_confined_boundaries_up_to_one_storey_over_its_zone(check):
    results = check(pinwheel(12, 0.25), site=INTENSITY_8, loads={"floor_dead": 12.0})
    assert "1F, 2F, at grade 2" in findings(results, "wall.strengthened-zone")[0].message
    assert {f.storey for f in findings(results, "wall.steel") if "Confined" in f.message} == {"1F", "2F", "3F"}
    top = element(results, "W12 0").steel_needed
    assert (top["edge_mm2"], top["vertical_mm2_per_m"]) == approx((6 * 113.1, 0.0025 * 250e3), rel=1e-3)


def test_a_pier_that_no_steel_can_save_fails(check):
    assert "fail" in statuses(
        check(pinwheel(12), site={"intensity": 9, "pga": 0.4}, loads={"floor_dead": 25.0}), "wall.steel"
    )


def frame_and_walls(length, storeys=6, xs=(0, 6, 12, 18, 24)):
    building = frame(xs, (0, 6, 12), (3.6,) * storeys)
    runs = [((6.25, y), (6.25 + length, y)) for y in (0, 12)] + [
        ((x, 0.25), (x, 0.25 + length)) for x in (xs[0], xs[-1])
    ]
    return add_walls(building, runs, [3.6 * number for number in range(storeys + 1)])


def test_the_frames_share_of_overturning_sets_its_grade(check):
    strong, weak = (check(frame_and_walls(length)).structures[0] for length in (4.0, 1.5))
    assert (strong.system, strong.frame_overturning_x < 0.5, strong.seismic_grade, strong.wall_grade) == (
        "rc-frame-wall",
        True,
        4,
        3,
    )
    assert (weak.system, weak.frame_overturning_x > 0.5, weak.seismic_grade) == ("rc-frame-wall", True, 3)


def test_the_frame_is_raised_to_its_least_share(check):
    results = check(frame_and_walls(4.0))
    storeys = [storey.x for storey in results.structures[0].storeys]
    least = min(0.2 * storeys[0].shear_kN, 1.5 * max(own.frame_shear_kN for own in storeys))
    assert [own.frame_factor for own in storeys] == approx([max(1, least / own.frame_shear_kN) for own in storeys])
    assert (storeys[0].frame_factor > 1, findings(results, "frame.drift")[0].limit) == (True, approx(1 / 800))
    assert statuses(results, "self-check.hand-method") == {"pass"}


def test_the_continuum_gives_the_frames_greatest_shear_beside_the_3d_model(check):
    (structure,) = check(frame_and_walls(4.0)).structures
    (opinion,) = (o for o in structure.second_opinions if o.what == "The frame's greatest storey shear along x")
    assert opinion.analysis == max(storey.x.frame_shear_kN for storey in structure.storeys)
    assert opinion.by_hand == approx(opinion.analysis, rel=0.2)


def test_a_long_floor_between_walls_is_flagged(check):
    results = check(frame_and_walls(5.5, 2, range(0, 43, 6)), site=INTENSITY_8)
    assert {(f.demand, f.limit) for f in findings(results, "dual.floor-aspect", "warn")} == {(42 / 12.5, 3)}


def test_walls_one_way_only_are_flagged(check):
    building = frame_and_walls(5.5, 3)
    building.remove(*(f"W{storey} {number}" for storey in (1, 2, 3) for number in (2, 3)))
    assert "along y" in findings(check(building), "dual.overturning", "warn")[0].message


@pytest.mark.parametrize(("spacing", "system"), [(6, "rc-frame-core"), (3, "rc-tube-in-tube")])
def test_a_core_within_a_ring_of_columns(check, spacing, system):
    axes = range(0, 19, spacing)
    building = frame(axes, axes, (3.6, 3.6))
    building.remove(*(f"C{storey} {x} {y}" for storey, x, y in product((1, 2), axes[1:-1], axes[1:-1])))
    add_walls(building, list(pairwise([(6, 6), (12, 6), (12, 12), (6, 12), (6, 6)])), (0, 3.6, 7.2), 0.3)
    assert check(building).structures[0].system == system


def test_a_flat_slab_acts_as_an_equivalent_beam_and_needs_walls(check):
    building = frame((0, 6), (0, 6), (4.0,), (0.4, 0.4), slab=0.25)
    building.remove("B")
    results = check(building)
    column, beam = 0.4**4 / 12 / 4, 1.5 * 0.25**3 / 12 / 6
    portal = 4 * 12 * E * column / 16 * (1 + 6 * beam / column) / (4 + 6 * beam / column)
    assert results.structures[0].storeys[0].x.stiffness_kN_m == approx(
        1 / (1 / portal + 4 / (4 * G * 0.16 / 1.2)), rel=0.01
    )
    assert (results.structures[0].system, statuses(results, "dual.flat-slab")) == (
        "rc-slab-column-wall",
        {"fail", "not_checked"},
    )


def test_walls_under_flat_slabs_take_all_the_shear_and_columns_a_fifth(check):
    building = frame_and_walls(5.5, 4)
    building.remove("B")
    (structure,) = check(building).structures
    base = structure.storeys[0].x
    assert (structure.system, base.frame_factor * base.frame_shear_kN) == (
        "rc-slab-column-wall",
        approx(0.2 * base.shear_kN),
    )


def test_a_transfer_storey_is_found_and_its_columns_take_their_share(check):
    building = frame((0, 6, 12), (0, 6, 12), (4.5,), (0.8, 0.8), (0.5, 1.0))
    inner = [((0, 6), (12, 6)), ((6, 0), (6, 12))]
    add_walls(building, [*pairwise([(0, 0), (12, 0), (12, 12), (0, 12), (0, 0)]), *inner], (4.5, 7.5, 10.5, 13.5), 0.2)
    for z in (7.5, 10.5, 13.5):
        building.slab(f"Upper {z}", rectangle(-0.1, -0.1, 12.1, 12.1), z, 0.12, C30)
    results = check(building)
    assert (results.structures[0].system, results.structures[0].seismic_grade) == ("rc-frame-supported-wall", 2)
    columns, walls = 9 * 0.64 * 2.5 * (0.8 / 4.5) ** 2 / 4.5, 3 * 12 * 0.2 / 3
    assert min(f.demand for f in findings(results, "dual.transfer-storey", "fail")) == approx(columns / walls, rel=1e-3)
    assert findings(results, "frame.axial-ratio")[0].limit == approx(0.70)
    assert "S1" in flagged(results, "dual.transfer-storey", "warn")


def test_a_basement_must_be_twice_as_stiff(check):
    building = pinwheel(3)
    building.levels.insert(0, ("B1", -3.0))
    building.slab("Lid", rectangle(0, 0, 10, 10), 0.0, 0.15, C30)
    for number, run in enumerate(pairwise([(0, 0), (10, 0), (10, 10), (0, 10), (0, 0)])):
        building.wall(f"Retaining {number}", *run, -3, 0, 0.15, C30)
    found = findings(check(building), "dual.basement", "warn")
    assert sorted(f.demand for f in found) == approx([0.15, 1.875, 1.875])


def test_bearing_masonry_beside_concrete_is_no_silent_pass(check):
    building = pinwheel(2)
    building.wall("Brick", (4, 5), (5.5, 5), 0, 6, 0.24, BRICK, bearing=True)
    results = check(building, building={"system": "rc-wall"})
    assert (roles(results, "Brick"), flagged(results, "dual.masonry")) == (["bearing-wall"], {"Brick"})


def test_the_1989_edition_has_its_own_limits_and_no_least_shear(check):
    results = check(frame_and_walls(2.5, 3), code="GBJ11-89")
    assert [findings(results, rule)[0].limit for rule in ("frame.drift", "concrete.height")] == approx([1 / 650, 120])
    assert not findings(results, "frame.min-shear")
    assert findings(check(frame(), code="GBJ11-89"), "frame.axial-ratio")[0].limit == 0.9
