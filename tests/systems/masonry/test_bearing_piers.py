"""Piers in compression, in slenderness and under wind, against hand calculations."""

import re

import numpy as np
import pytest
from buildings import C30, masonry
from export import Style
from helpers import findings, flagged
from parts import Building, rectangle

from ifcseis.actions.combinations.by_kind import Combinations
from ifcseis.codes import combinations, materials
from ifcseis.codes.combinations import PARTIAL
from ifcseis.codes.systems import masonry_statics as code

HEAVY = {"floor_dead": 6.0, "floor_live": 6.0}


def box(storeys, material="Clay brick MU10 M5", floor=C30, thickness=0.24):
    """8 m square between centre lines, so that each wall takes a quarter of it all."""
    building, corners = Building("Box", [(f"{k + 1}F", 3.0 * k) for k in range(storeys)]), rectangle(0, 0, 8, 8)
    for k in range(storeys):
        for side in range(4):
            building.wall(f"W{k} {side}", corners[side], corners[(side + 1) % 4], 3 * k, 3 * k + 3, thickness, material)
        building.slab(f"S{k}", corners, 3.0 * k + 3, 0.12, floor)
    return building


def test_a_published_brick_column():
    """370 × 490 mm and 3.7 m high, in MU10 and M5: φ is 0.870, and it takes 208.5 kN."""
    area, phi = 0.37 * 0.49, code.stability(10.0, 0.0, 5.0)
    f = code.strength("brick", 10, 5) * materials.small_section_factor(area)
    assert (phi, 1000 * phi * f * area) == pytest.approx((0.870, 208.5), rel=2e-3)


def test_the_live_load_of_homes_falls_by_table_4_2_5():
    assert combinations.storey_reduction([0, 1, 2, 3, 4, 6, 9, 20, 21]).tolist() == [
        1,
        1,
        0.85,
        0.85,
        0.7,
        0.65,
        0.6,
        0.6,
        0.55,
    ]


def test_each_action_leads_in_turn_and_a_roofs_live_load_goes_without_snow_and_wind():
    kinds = dict.fromkeys(("D", "L", "Lr", "S", "W"), 1)
    now, before = (set(Combinations.of(PARTIAL.values[edition], kinds).names) for edition in ("now", "before"))
    assert {"1.3D + 1.5L + 1.5Lr", "1.3D + 1.05L + 1.05S + 1.5W", "1.3D + 1.5S + 0.9W", "D + 1.5W"} <= now
    assert {"1.2D + 1.4L + 1.4Lr", "1.35D + 0.98L + 0.98Lr"} <= before
    assert not [name for name in now if "Lr" in name and ("S" in name or "W" in name)]


@pytest.mark.parametrize(("live", "reduction"), [(2.0, 0.85), (3.5, 1.0)])
def test_the_foot_of_a_wall_takes_a_quarter_of_the_design_load(check, live, reduction):
    loads = {"floor_live": live, "floor_dead": 1.5, "roof_live": 0.5}
    results = check(box(4), loads=loads, building={"occupancy": "dwelling"})
    (own,) = findings(results, "masonry.compression", storey="1F")
    walls = 4 * 19 * 0.24 * (32 * 3 - 32 * 0.12 / 2)
    dead = walls + 64 * (4 * 25 * 0.12 + 3 * 1.5)
    assert own.demand == pytest.approx((1.3 * dead + 1.5 * 64 * (3 * reduction * live + 0.5)) / 4, rel=0.02)
    assert own.limit == pytest.approx(1500 * 0.24 * 8.24 / (1 + 0.0015 * 12.5**2), rel=0.02)
    assert "1.3D + 1.5L + 1.5Lr" in own.message


def test_a_precast_roof_bears_off_the_middle_of_an_outer_wall(check):
    """e = 120 − 0.4 × 120 = 72 mm, for which table D.0.1-1 has φ = 0.30 at β = 12.5."""
    results = check(box(1, floor="Precast concrete C30"), loads={"roof_dead": 20.0})
    assert findings(results, "masonry.compression")[0].limit == pytest.approx(0.30 * 1500 * 0.24 * 8.24, rel=0.04)


def test_slenderness_counts_the_cross_walls_and_the_openings(check):
    """H0 = 0.4 × 5 + 0.2 × 3.6 between cross walls 5 m apart, and μ2 = 1 − 0.4 × 3/5."""
    (own,) = findings(
        check(masonry((0, 5, 10), 8.0, (3.6,), material="Clay brick MU10 M5", window=3.0)), "masonry.slenderness"
    )
    assert (own.demand, own.limit) == pytest.approx((2.72 / 0.24, 0.76 * 24), rel=0.01)


def test_unknown_units_fail_only_the_piers_that_no_usual_grade_would_save(check):
    results = check(masonry((0, 7.2, 14.4), 8.4, (3.0,) * 4, material="Clay brick", window=6.0), loads=HEAVY)
    # MU30 in M10 has 3.27 MPa, and the assumed MU10 in M5 has 1.50.
    assert min(own.ratio for own in findings(results, "masonry.compression", "fail")) > 3.27 / 1.5
    assert max(own.ratio for own in findings(results, "masonry.compression", "not_checked")) < 3.27 / 1.5


def test_the_end_of_a_beam_needs_a_pad_and_a_high_wind_a_look_at_the_walls(check):
    """a0 = 10·√(600/1.5) = 200 mm, and A0/Al = 0.68 × 0.24/0.04 gives γ = 1.614: η·γ·f·Al is 67.8 kN."""
    building = box(1)
    building.beam("Beam", (4, 0), (4, 8), 3.0, (0.2, 0.6), C30)
    results = check(building, loads={"roof_dead": 4.0}, wind={"pressure": 0.8, "terrain": "B"})
    (own,) = findings(results, "masonry.local-bearing", "warn")  # by symmetry both ends carry the same
    assert flagged(results, "masonry.local-bearing", "warn") >= {"W0 0", "W0 2"}
    assert own.limit == pytest.approx(67.8, rel=0.01)
    assert own.demand == pytest.approx(1.3 * (7 * 4 * 6 + 25 * 0.2 * 0.48 * 8) / 2, rel=0.06)
    (across,) = findings(results, "masonry.wind-across", "not_checked")
    assert across.demand == pytest.approx(1.5 * 0.8 * 1.2 * 0.8 * 3**2 / 12, rel=0.01)


def test_two_walls_share_the_wind(check):
    """1.3 × 1.2 × 0.6 kN/m² on half of the face. σ0 is from half of the wall and a quarter of the slab."""
    (own,) = findings(check(box(1), wind={"pressure": 0.6, "terrain": "B"}), "masonry.wind-shear")
    sigma_0 = (19 * 0.24 * 8 * 1.44 + 16 * 3) / (0.24 * 8.24)
    assert own.demand == pytest.approx(1.5 * 0.936 * 8.24 * 1.5 / 2, rel=0.02)
    assert own.limit == pytest.approx((110 + 0.6 * (0.26 - 0.082 * sigma_0 / 1500) * sigma_0) * 0.24 * 8.24, rel=0.01)


def test_turning_a_house_changes_nothing(check):
    building, angle = masonry(heights=(3.0, 3.0)), float(np.random.default_rng(7).uniform(5, 40))
    runs = [check(building, style, loads=HEAVY) for style in (Style(), Style(angle=angle))]
    first, turned = (sorted(own.ratio for own in findings(results, "masonry.compression")) for results in runs)
    assert turned == pytest.approx(first, rel=0.01)


def test_a_wall_that_breaks_several_rules_is_told_one_thickness_which_meets_them_all(check):
    def failures(thickness):
        results = check(box(2, thickness=thickness), loads={"floor_dead": 70.0})
        return findings(results, "masonry.thickness", "fail", storey="1F") + findings(
            results, "masonry.compression", "fail"
        )

    thin = failures(0.18)
    assert {each.rule for each in thin} == {"masonry.thickness", "masonry.compression"}
    (advised,) = {re.match(r"Make the wall (\d+) mm thick", each.remedy)[1] for each in thin}
    assert advised in ("240", "370", "490")
    assert failures(int(advised) / 1000) == []
