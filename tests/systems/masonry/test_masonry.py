"""Masonry from IFC to pier capacity, against sums done by hand."""

import numpy as np
import pytest
from buildings import BRICK, C30, add_stair, masonry
from helpers import element, findings, flagged, roles, statuses, weights
from parts import Building, rectangle
from pytest import approx
from scipy.optimize import brentq

from ifcseis.readings import grades

E = 1600 * 1690  # kPa, MU10 brick in M7.5
INTENSITY_8 = {"intensity": 8, "pga": 0.20}
INTENSITY_9 = {"intensity": 9, "pga": 0.40}


def box(xs=(0, 4, 12), material=BRICK, floor=C30, heights=(3.0,), **more):
    """Solid walls, 6 m deep, with no spine."""
    building = masonry(xs, 6.0, heights, material=material, floor=floor, window=0, **more)
    building.remove("Spine", "QL Spine")
    return building


def pier_checks(results, name, rule="masonry.pier-shear"):
    return [f for f in findings(results, rule) if element(results, name).global_id in f.global_ids]


def design_shear(results, name):
    """A pier's own finding shows only when it fails, so callers overload the building."""
    return max(f.demand for f in pier_checks(results, name) if f.status == "fail")


OVERLOAD = {"site": INTENSITY_9, "loads": {"roof_dead": 200.0}}


def test_storey_shears_follow_the_base_shear_method(check):
    results = check(masonry())
    loads = np.array(weights(results))
    forces = 0.08 * 0.85 * loads.sum() * loads * (3, 6, 9) / (loads @ (3, 6, 9))
    assert [storey.y.shear_kN for storey in results.structures[0].storeys] == approx(np.cumsum(forces[::-1])[::-1])
    assert (results.structures[0].system, statuses(results, "self-check.equilibrium")) == ("masonry", {"pass"})


def test_a_rooftop_room_takes_three_times_its_share_but_does_not_pass_that_down(check):
    building = masonry()
    for name, start, end in (
        ("a", (0, 0), (3.6, 0)),
        ("b", (3.6, 0), (3.6, 4.5)),
        ("c", (3.6, 4.5), (0, 4.5)),
        ("d", (0, 4.5), (0, 0)),
    ):
        building.wall(f"Room {name}", start, end, 9.0, 11.7, 0.24, BRICK)
    building.slab("Room roof", rectangle(-0.12, -0.12, 3.72, 4.62), 11.7, 0.1, C30)
    (structure,) = check(building).structures
    *_, below, room = structure.storeys
    assert (room.rooftop, structure.height_m) == (True, approx(9.0))
    assert (room.x.design_shear_kN, below.x.design_shear_kN) == approx((3 * room.x.shear_kN, below.x.shear_kN))


def test_stiffness_of_solid_walls_and_of_walls_with_windows(check):
    building = box((0, 6, 12))
    building.remove("South", "North")
    for name, y in (("South", 0), ("North", 6)):
        building.wall(
            name, (-0.12, y), (12.12, y), 0, 3, 0.24, BRICK, openings=[(1.0, 3.0, 0.9, 2.4), (9.24, 11.24, 0.9, 2.4)]
        )
    storey = check(building).structures[0].storeys[0]
    piers = 2 / (1.5**3 + 3 * 1.5) + 6.24 / (3 * 1.5)
    bands = 3 * 0.9 / 12.24 + 3 * 0.6 / 12.24
    assert storey.y.stiffness_kN_m == approx(3 * E * 0.24 * 6.24 / (3 * 3), rel=1e-3)
    assert storey.x.stiffness_kN_m == approx(2 * E * 0.24 / (1 / piers + bands), rel=1e-3)


def test_a_tied_wall_with_a_small_opening_takes_the_factor_of_table_7_2_3(check):
    building = box((0, 6, 12), tie_columns=True)
    building.remove("Cross1 6", "GZ1 6 3")
    building.wall("Cross1 6", (6, -0.12), (6, 6.12), 0, 3, 0.24, BRICK, openings=[(2.496, 3.744, 0, 2.1)])
    assert check(building).structures[0].storeys[0].y.stiffness_kN_m == approx(2.94 * E * 0.24 * 6.24 / 9, rel=1e-3)


@pytest.mark.parametrize(("floor_type", "rigidity"), [("cast", 1.0), ("precast", 0.5), ("timber", 0.0)])
def test_cross_walls_share_the_shear_by_the_type_of_floor(check, floor_type, rigidity):
    results = check(box((0, 4, 8, 12)), building={"floor_type": floor_type}, **OVERLOAD)
    shear = 1.4 * results.structures[0].storeys[0].y.shear_kN
    for name, area in (("Cross1 0", 2.12 / 12.24), ("Cross1 4", 4 / 12.24)):
        assert design_shear(results, name) == approx(shear * (rigidity / 4 + (1 - rigidity) * area), rel=0.015)


def test_a_pier_carries_its_tributary_area_and_resists_by_equation_7_2_7(check):
    results = check(box((0, 4, 8, 12)), site=INTENSITY_9, loads={"roof_dead": 60.0})
    (finding,) = pier_checks(results, "Cross1 4")
    axial = 63 * 2 * (6 * 2 - 2 * 2) + 19 * 0.24 * 5.76 * 1.38
    sigma_0 = float(finding.formula.split("σ0 = ")[1].split()[0])
    assert sigma_0 == approx(axial / (6.24 * 0.24) / 1000, rel=0.03)
    zeta_n = np.interp(sigma_0 / 0.14, (3, 5, 7), (1.25, 1.47, 1.65))
    assert finding.limit == approx(zeta_n * 140 * 6.24 * 0.24, rel=2e-3)


def capacity(results, name="Cross1 4", rule="masonry.pier-shear"):
    return min(f.limit for f in pier_checks(results, name, rule) if f.status == "fail")


def test_bed_joint_steel_and_tie_columns_add_capacity(check):
    fve = 2.05 * 140  # the overload is past the end of the table of ζN
    area = 6.24 * 0.24
    steel = check(box((0, 4, 8, 12)), masonry={"bed_joint_steel": 0.001}, **OVERLOAD)
    assert capacity(steel) == approx(
        fve * area + np.interp(3 / 6.24, (0.4, 0.6), (0.1, 0.12)) * 270e3 * 0.001 * 3 * 0.24, rel=1e-3
    )
    tied = check(box((0, 4, 8, 12), tie_columns=True), **OVERLOAD)
    expected = 1.1 * fve * (area - 0.0576) + 0.5 * 1430 * 0.0576 + 0.08 * 270e3 * 0.006 * 0.0576
    assert capacity(tied) == approx(expected / 0.9, rel=1e-3)


@pytest.mark.parametrize("most_members", [1000, 0], ids=["analysed again", "forces held"])
def test_a_pier_that_needs_its_tie_column_says_which_concrete_that_takes(check, monkeypatch, most_members):
    monkeypatch.setattr(grades, "_MOST_MEMBERS", most_members)
    building = box((0, 4, 8, 12), "Clay brick MU10 M2.5", tie_columns=True)
    for part in building.parts:
        part.material = "Concrete" if part.name.startswith("GZ") else part.material
    masonry_and_steel = 1.1 * 2.05 * 80 * (6.24 * 0.24 - 0.0576) + 0.08 * 270e3 * 0.006 * 0.0576
    at_c25, at_c30 = ((masonry_and_steel + 0.5 * ft * 0.0576) / 0.9 for ft in (1270, 1430))
    low, high = (design_shear(check(building, loads={"roof_dead": load}), "Cross1 4") for load in (180, 200))
    load = 180 + 20 * ((at_c25 + at_c30) / 2 - low) / (high - low)
    results = check(building, loads={"roof_dead": load}, analysis={"alternatives": 1})
    (finding,) = pier_checks(results, "Cross1 4")
    assert (finding.status, finding.turn) == ("pass", "It needs C30: C25 would not do.")
    assert "concrete-grade" in finding.depends_on


def test_a_pier_with_no_grade_of_mortar_or_concrete_passes_only_if_it_would_in_the_least_of_both(check):
    def house(brick, concrete):
        building = box((0, 4, 8, 12), brick, tie_columns=True)
        for part in building.parts:
            part.material = concrete if part.name.startswith("GZ") else part.material
        return building

    def ratio(load):
        results = check(house("Clay brick MU10 M5", C30), site=INTENSITY_9, loads={"roof_dead": load})
        return max(finding.ratio for finding in findings(results, "masonry.pier-shear"))

    load = brentq(lambda load: ratio(load) - 0.998, 1, 100, xtol=0.02)
    settings = {"site": INTENSITY_9, "loads": {"roof_dead": load}}
    assert "fail" in statuses(check(house("Clay brick MU10 M5", "Concrete C25"), **settings), "masonry.pier-shear")
    results = check(house("Clay brick", "Concrete"), **settings, analysis={"alternatives": 1})
    (question,) = (question for question in results.questions if question.id == "concrete-grade")
    assert question.matters and "masonry.pier-shear" in question.options[0].rules
    closest = max(findings(results, "masonry.pier-shear"), key=lambda finding: finding.ratio)
    assert "(brick masonry MU10 M5, concrete C30 in the pier's columns)" in closest.message


def test_filled_cores_add_capacity_to_block(check):
    building = box((0, 4, 8, 12), "Concrete block MU10 Mb10", thickness=0.19)
    plain, filled = (check(building, masonry={"core_fill": share}, **OVERLOAD) for share in (0.0, 0.3))
    cores = 0.3 * 6.19 / 0.2
    assert capacity(plain, rule="masonry.block-shear") == approx(3.92 * 90 * 6.19 * 0.19, rel=1e-3)
    added = capacity(filled, rule="masonry.block-shear") - capacity(plain, rule="masonry.block-shear")
    assert added == approx(1.1 * cores * (0.3 * 1100 * 0.0144 + 0.05 * 270e3 * 113e-6), rel=1e-3)


def test_the_1989_edition_uses_its_own_factors_and_strengths(check):
    results = check(box((0, 4, 8, 12)), code="GBJ11-89", **OVERLOAD)
    assert design_shear(results, "Cross1 4") == approx(1.3 * results.structures[0].storeys[0].y.shear_kN / 4, rel=1e-3)
    assert capacity(results) == approx(2.32 * 150 * 6.24 * 0.24, rel=0.02)


@pytest.mark.parametrize(("load", "status"), [(0.0, "pass"), (24.0, "not_checked"), (200.0, "fail")])
def test_an_unknown_mortar_decides_only_when_any_grade_would(check, load, status):
    results = check(box((0, 4, 8, 12), "Clay brick"), site=INTENSITY_9, loads={"roof_dead": load})
    assert {f.status for f in pier_checks(results, "Cross1 4")} == {status}
    assert statuses(results, "material.masonry") == {"not_checked"}


def test_a_skew_wall_takes_shear_from_both_directions(check):
    building = box((0, 6, 12))
    building.remove("Cross1 6")
    building.wall("Skew", (3, 0), (9, 6), 0, 3, 0.24, BRICK)
    results = check(building, **OVERLOAD)
    shear = 1.4 * results.structures[0].storeys[0].x.shear_kN
    along_x, along_y, skew = 2 * 12.24, 2 * 6.24, np.hypot(6.24, 6.24)
    sway = np.linalg.inv(np.diag([along_x, along_y]) + skew / 2 * np.ones((2, 2)))
    assert design_shear(results, "Skew") == approx(
        shear * skew * np.linalg.norm(sway.sum(axis=0) / np.sqrt(2)), rel=0.03
    )


def test_an_open_front_twists_about_the_back_wall(check):
    building = box((0, 6))
    building.remove("South")
    building.wall("South", (-0.12, 0), (6.12, 0), 0, 3, 0.24, BRICK, openings=[(0.5, 5.74, 0, 2.6)])
    results = check(building)
    # Three equal walls: for a unit sway of the back one, the side walls let the floor turn by e/(2 × 3²).
    turn = (6 - results.structures[0].storeys[0].centre_of_mass_m[1]) / 18
    (finding,) = findings(results, "irregularity.torsion", "warn")
    assert finding.demand == approx((1 + 6.12 * turn) / (1 + 3 * turn), rel=2e-3)


def test_walls_in_one_direction_only_fail(check):
    building = box((0, 4, 8, 12))
    building.remove("South", "North")
    assert statuses(check(building), "masonry.arrangement") == {"fail"}


@pytest.mark.parametrize(
    ("xs", "settings", "limits"),
    [
        ((0, 3.6, 7.2, 10.8, 14.4), {}, (21, 7)),
        ((0, 3.6, 7.2, 10.8, 14.4), {"building": {"category": "B"}}, (18, 6)),
        ((0, 3.6, 7.2, 14.4), {}, (18, 6)),
        ((0, 3.6, 7.2, 14.4), {"masonry": {"strengthened": True}, "code": "GB50011-2010"}, (21, 7)),
        ((0, 3.6, 7.2, 14.4), {"masonry": {"strengthened": True}}, (18, 6)),
        ((0, 7.2, 14.4), {}, (18, 5)),
        ((0, 3.6, 7.2, 10.8, 14.4), {"site": {"intensity": 8, "pga": 0.3}}, (15, 5)),
    ],
)
def test_height_limits_fall_with_category_and_few_cross_walls(check, xs, settings, limits):
    results = check(masonry(xs, heights=(3.0,) * 2), **settings)
    assert sorted((f.limit for f in findings(results, "masonry.height")), reverse=True) == list(limits)


def test_too_high_too_slender_and_too_thin(check):
    results = check(masonry(depth=7.0, heights=(4.0,) * 5, thickness=0.2), site=INTENSITY_8)
    assert findings(results, "masonry.height", "fail")[0].demand == 20
    assert findings(results, "masonry.aspect", "warn")[0].demand == approx(20 / 7.2)
    assert statuses(results, "masonry.storey-height") == statuses(results, "masonry.thickness") == {"fail"}


@pytest.mark.parametrize(("floor_type", "status"), [("cast", "pass"), ("precast", "fail")])
def test_cross_wall_spacing_depends_on_the_floor(check, floor_type, status):
    results = check(box((0, 12, 16)), building={"floor_type": floor_type})
    (finding,) = findings(results, "masonry.cross-wall-spacing")
    assert (finding.status, finding.demand) == (status, approx(12))


def test_a_corridor_is_no_gap_between_cross_walls(check):
    building = Building("Corridor", [("1F", 0.0)])
    for y in (0, 5, 7.4, 12.4):
        building.wall(f"Long {y}", (-0.12, y), (21.72, y), 0, 3, 0.24, BRICK)
    for bay in range(7):
        for y0, y1 in ((0, 12.4),) if bay in (0, 6) else ((0, 5), (7.4, 12.4)):
            building.wall(f"Cross {bay} {y0}", (3.6 * bay, y0), (3.6 * bay, y1), 0, 3, 0.24, BRICK)
    building.slab("Roof", rectangle(-0.12, -0.12, 21.72, 12.52), 3, 0.12, C30)
    results = check(building)
    assert findings(results, "masonry.cross-wall-spacing")[0].demand == approx(3.6)
    assert not any("few" in finding.message for finding in findings(results, "masonry.height"))


def test_narrow_piers_and_high_parapets(check):
    building = box((0, 6, 12))
    building.remove("South")
    building.wall(
        "South", (-0.12, 0), (12.12, 0), 0, 3, 0.24, BRICK, openings=[(0.7, 2.5, 0.9, 2.4), (3.3, 5, 0.9, 2.4)]
    )
    building.wall("Parapet", (0, 0), (12, 0), 3, 3.9, 0.24, BRICK)
    building.named("North1").solid.length = 3.7
    results = check(building)
    assert sorted(f.demand for f in findings(results, "masonry.local-dimensions", "warn")) == approx([0.7, 0.8])
    assert sorted(f.demand for f in findings(results, "masonry.parapet", "warn")) == approx([0.7, 0.9])
    assert statuses(check(building, masonry={"parapets_anchored": True}), "masonry.parapet") == {"pass"}


def test_a_weak_storey_is_found_from_its_piers(check):
    building = masonry(heights=(3.0, 3.0))
    building.remove("Cross1 3.6", "Cross1 7.2", "Cross1 10.8")
    results = check(building)
    assert findings(results, "irregularity.strength", "fail", storey="1F")
    assert flagged(results, "irregularity.transfer") == {"Cross2 3.6", "Cross2 7.2", "Cross2 10.8"}


@pytest.mark.parametrize(
    ("stated", "status"), [("as-modelled", "not_checked"), ("none", "fail"), ("as-required", "pass")]
)
def test_a_model_with_no_tie_columns_is_judged_by_what_the_user_says(check, stated, status):
    results = check(masonry(), masonry={"tie_columns": stated})
    (finding,) = findings(results, "masonry.tie-columns", storey="1F")
    assert finding.status == status
    assert "4 at outer corners, 2 at junctions with outer walls" in finding.message


def test_a_missing_tie_column_fails_where_the_others_are_modelled(check):
    building = masonry(tie_columns=True)
    add_stair(building, (3.72, 4.7, 7.08, 8.88), 0, 3)
    assert findings(check(building), "masonry.tie-columns", "fail")[0].message.endswith(
        "2 at the ends of stair flights."
    )
    for x in (3.6, 7.2):
        building.column(f"GZ landing {x}", (x, 7.68), 0, 3, (0.24, 0.24), C30)
    assert statuses(check(building), "masonry.tie-columns") == {"pass"}
    building.remove("GZ2 0 0", "GZ1 3.6 4.5", "GZ3 10.8 4.5")
    found = {f.storey: f.message for f in findings(check(building), "masonry.tie-columns", "fail")}
    assert found.keys() == {"1F", "2F"}
    assert found["1F"].count("1 at stair wells") == 1


def test_taller_buildings_need_tie_columns_at_every_junction(check):
    (finding,) = findings(check(masonry(heights=(3.0,) * 5), site=INTENSITY_8), "masonry.tie-columns", storey="1F")
    assert "needs 15" in finding.message


def test_block_walls_need_core_columns_at_their_corners(check):
    block = [{"type": "IfcWall", "material": "Concrete block MU10 Mb10"}]
    results = check(masonry(), override=block, masonry={"tie_columns": "none"})
    assert "4 at outer corners" in findings(results, "masonry.core-columns", "fail")[0].message
    assert not findings(results, "masonry.tie-columns")


def test_precast_floors_need_ring_beams(check):
    building = masonry(floor="Precast concrete C30", ring_beams=True)
    results = check(building)
    assert (roles(results, "QL South1"), statuses(results, "masonry.ring-beams")) == (["ring-beam"], {"pass"})
    building.remove("QL North2", "QL Cross1 3.6", "QL Cross3 3.6")
    assert flagged(check(building), "masonry.ring-beams", "fail") == {"North2", "Cross3 3.6"}
    assert statuses(check(masonry(floor="Precast concrete C30")), "masonry.ring-beams") == {"not_checked"}


def test_a_beam_brings_its_floor_to_the_piers_under_its_ends(check):
    def stress(building):
        results = check(building, **OVERLOAD)
        return float(pier_checks(results, "Cross1 0")[0].formula.split("σ0 = ")[1].split()[0])

    building = box((0, 4))
    building.beam("Spine beam", (0, 3), (4, 3), 3.0, (0.25, 0.4), C30)
    # Each 4 × 3 m panel gives its short side 2.25 m²; the beam gives each end half of its 7.5 m².
    assert stress(building) / stress(box((0, 4))) == approx((2 * 2.25 + 3.75 + 0.75) / (8 + 0.75), rel=0.03)
