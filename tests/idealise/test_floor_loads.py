"""Every load lands on a member, and every member stands on the right base."""

from itertools import pairwise, product

import numpy as np
import pytest
from buildings import C30, frame
from helpers import assumed, element, findings, flagged, period, roles, statuses, weights
from parts import rectangle
from pytest import approx

from ifcseis.idealise.floors.tributary import UnitLoads
from ifcseis.idealise.frames import frame_loads

LOADED = {"loads": {"floor_dead": 2.0, "floor_live": 2.0, "roof_dead": 3.0}}


def gravity_shear(results, name):
    """From the beam's greatest design shear, so the model must make it the greatest of its storey."""
    guid = element(results, name).global_id
    (finding,) = (each for each in findings(results, "frame.beam-shear") if guid in each.global_ids)
    assert finding.combination == "1.3D + 1.5L"
    return finding.demand


def test_a_raised_bay_loads_its_own_beams_whichever_storey_they_lie_in(check):
    building = frame((0, 4, 8), (0, 4, 8), (3.6, 3.6))
    frame((8, 16), (0, 4, 8), (5.1, 3.6), into=building, tag="High ")
    building.remove("High C1 8", "High C2 8")
    for y in (0, 4, 8):
        building.column(f"Top {y}", (8, y), 7.2, 8.7, (0.5, 0.5), C30)
    results = check(building, **LOADED)
    by_hand = (1.3 * (3 + 2) + 1.5 * 2) * (8 * 4 - 4 * 4 / 2) / 2 + 1.3 * 25 * 0.3 * 0.48 * 7.5 / 2
    assert element(results, "High BX1 8 4").storey == element(results, "High S1").storey
    assert gravity_shear(results, "High BX1 8 4") == approx(by_hand, rel=0.08)
    assert statuses(results, "self-check.floor-loads") == {"pass"}


def with_deep_edges(rise):
    building = frame(heights=(3.3, 3.3))
    for storey, x, y in product((1, 2), (0, 6), (0, 10)):
        building.remove(f"BX{storey} {x} {y}")
        building.beam(f"Edge{storey} {x} {y}", (x + 0.25, y), (x + 5.75, y), 3.3 * storey + rise, (0.3, 1.5), C30)
    return building


def test_an_upstand_beam_carries_its_slab_and_shortens_the_column_above(check):
    upstand, hung = (check(with_deep_edges(rise), **LOADED) for rise in (0.9, 0.0))
    assert (element(upstand, "Edge1 0 0").storey, statuses(upstand, "self-check.floor-loads")) == ("1F", {"pass"})
    assert element(upstand, "BY1 6 0").steel_needed == approx(element(hung, "BY1 6 0").steel_needed, rel=0.03)
    assert "C2 6 0" in flagged(upstand, "frame.short-column") & flagged(hung, "frame.short-column")


def test_a_slab_between_its_beams_loads_them_to_their_outer_faces(check):
    building = frame(heights=(3.6,), column=(0.3, 0.3), slab=0)
    for (x0, x1), (y0, y1) in product(pairwise((0, 6, 12)), pairwise((0, 5, 10))):
        building.slab(f"Bay {x0} {y0}", rectangle(x0 + 0.15, y0 + 0.15, x1 - 0.15, y1 - 0.15), 3.6, 0.12, C30)
    assert weights(check(building, **LOADED))[0] - weights(check(building))[0] == approx(3 * 12.3 * 10.3, rel=3e-3)


def test_the_self_check_finds_a_beam_that_was_left_bare(check, monkeypatch):
    beams_by_plate = frame_loads.beams_by_plate

    def without_one(model):
        lost = {bar for bar, segment in enumerate(model.segments) if segment.member.element.label == "BX1 0 5"}
        return {plate: [bar for bar in bars if bar not in lost] for plate, bars in beams_by_plate(model).items()}

    monkeypatch.setattr(frame_loads, "beams_by_plate", without_one)
    assert flagged(check(frame()), "self-check.floor-loads") == {"BX1 0 5"}


def test_the_self_check_finds_floor_that_nothing_is_near(check):
    building = frame((0, 12, 24), (0, 12, 24), (3.6,), slab=0.3)
    building.remove("C1 12 12", "BX1 0 12", "BX1 12 12", "BY1 12")
    assert flagged(check(building, building={"system": "rc-frame"}), "self-check.floor-loads") == {"S1"}


def on_deep_pads(depth):
    building = frame(heights=(3.6 + depth, 3.6), base=-depth)
    building.levels = [("1F", 0.0), ("2F", 3.6)]
    for x, y in product((0, 6, 12), (0, 5, 10)):
        building.prism("IfcFooting", f"Pad {x} {y}", rectangle(x - 1, y - 1, x + 1, y + 1), -depth - 0.6, -depth, C30)
    return building


@pytest.mark.parametrize("depth", [2.2, 3.4])
def test_a_slab_on_the_fill_is_no_floor(check, depth):
    building = on_deep_pads(depth)
    reference = check(building, **LOADED)
    building.slab("On fill", rectangle(-0.25, -0.25, 12.25, 10.25), -0.05, 0.12, C30)
    results = check(building, **LOADED)
    assert roles(results, "On fill") == ["ground-slab"]
    assert (period(results), *weights(results)) == approx((period(reference), *weights(reference)))


def test_ground_beams_with_no_slab_make_no_floor(check):
    building = frame(heights=(3.35,), base=-3.4, slab=0, into=on_deep_pads(3.4), tag="Ground ")
    building.remove("Ground C")
    results = check(building, **LOADED)
    assert (len(weights(results)), assumed(results, "Slabs that are not modelled")) == (2, [])


def hillside(pads, ground_beams=False):
    building = frame((0, 6), heights=(3.6,), base=-3.6, into=frame((0, 6, 12, 18)), tag="Low ")
    building.levels.insert(0, ("Lower", -3.6))
    for x, y in product((12, 18), (0, 5, 10)):
        if pads:
            building.prism("IfcFooting", f"Pad {x} {y}", rectangle(x - 1, y - 1, x + 1, y + 1), -0.6, 0, C30)
        if ground_beams:
            building.beam(f"Tie {x} {y}", (x - 5.75, y), (x - 0.25, y), 0.0, (0.3, 0.5), C30)
    return building


@pytest.mark.parametrize("ground_beams", [False, True])
def test_uphill_columns_stand_on_the_ground_without_their_pads(check, ground_beams):
    results = check(hillside(False, ground_beams))
    assert period(results) == approx(period(check(hillside(True, ground_beams))), rel=1e-3)
    assert assumed(results, "Feet on a slope")[0].importance == "high"


def test_one_missing_row_of_columns_under_the_datum_is_no_hillside(check):
    def building(base):
        made = frame((0, 6, 12, 18), heights=(3.6,) * 2, base=base)
        made.remove("C1 18")
        return made

    results = check(building(-3.6))
    assert (assumed(results, "Feet on a slope"), period(results)) == ([], approx(period(check(building(0.0)))))


def test_one_column_that_stops_short_of_the_ground_is_no_hillside(check):
    building = frame()
    building.remove("C1 12 10")
    building.column("Short", (12, 10), 1.0, 3.6, (0.5, 0.5), C30)
    results = check(building)
    assert (assumed(results, "Feet on a slope"), flagged(results, "structure.load-path", "fail") >= {"Short"}) == (
        [],
        True,
    )


def test_twist_is_measured_at_the_columns_that_a_gallery_holds(check):
    building = frame((0, 6, 12, 18, 24), heights=(6.0, 3.6))
    frame((0, 6), heights=(2.6,), into=building, tag="Gallery ")
    building.remove("Gallery C")
    results = check(building)
    assert results.structures[0].storeys[0].y.displacement_ratio > 1.2
    assert findings(results, "irregularity.torsion", "warn", storey="1F")


@pytest.mark.parametrize(("neck", "status"), [(2.5, "warn"), (6.0, "pass")])
def test_a_neck_is_held_against_the_width_on_both_sides(check, neck, status):
    building = frame((22, 28, 34), heights=(3.6,), into=frame(heights=(3.6,)), tag="East ")
    building.slab("Neck", rectangle(12.25, 5 - neck / 2, 21.75, 5 + neck / 2), 3.6, 0.12, C30)
    building.beam("Bridge", (12.25, 5), (21.75, 5), 3.6, (0.3, 0.8), C30)
    worst = max(findings(check(building), "irregularity.slab"), key=lambda finding: finding.ratio)
    assert (worst.status, worst.demand) == (status, approx(neck / 10.5, rel=0.01))


def test_a_joint_is_measured_where_both_blocks_stand(check):
    building = frame((12.7, 18, 24), heights=(3.0,), into=frame(heights=(4.5,)), tag="Low ")
    building.slab("Eaves", rectangle(12.25, -0.25, 12.9, 10.25), 4.5, 0.12, C30)
    building.column("Mast", (24, 5), 3.0, 5.0, (0.5, 0.5), C30)
    (joint,) = findings(check(building), "model.joint-width")
    assert (joint.status, joint.demand) == ("pass", approx(0.2))


def test_a_parapet_that_runs_across_a_joint_does_not_close_it(check):
    building = frame((12.56, 18, 24), into=frame(), tag="East ")
    building.wall("Parapet", (0, 0), (24, 0), 7.2, 8.0, 0.2, "Aerated block")
    (joint,) = findings(check(building), "model.joint-width")
    assert (joint.status, joint.demand) == ("fail", approx(0.06))


def test_a_row_of_columns_that_hangs_a_storey_up_fails_and_is_not_analysed(check):
    building = frame((0, 6, 12), heights=(3.6,))
    frame((0, 6, 12, 18), heights=(3.6,), base=3.6, into=building, tag="Upper ")
    results = check(building)
    assert (results.structures[0].analysed, "Upper C1 18 5" in flagged(results, "structure.load-path", "fail")) == (
        False,
        True,
    )


def test_a_slab_that_overhangs_too_far_is_a_warning(check):
    building = frame(heights=(3.6,))
    building.named("S1").solid.outline = rectangle(-0.25, -0.25, 19, 10.25)
    assert flagged(check(building), "self-check.floor-loads") == {"S1"}


def test_a_few_modelled_walls_do_not_cancel_the_allowance_for_the_rest(check):
    building = frame()
    bare = weights(check(building, loads=None))[0]
    building.wall("Upstand", (0, 0), (12, 0), 3.6, 4.5, 0.2, C30)
    assert weights(check(building, loads=None))[0] > bare


def test_figures_that_share_their_points_each_keep_their_own_load():
    supports = np.array([[0.0, 0.0], [30.0, 0.0]])
    strip, corner = np.array([[29.0, 0.0], [1.0, 0.0], [2.0, 0.0], [12.0, 0.0]]), np.array([[29.0, 0.0], [29.0, 0.0]])
    loads = UnitLoads.of([strip, corner, strip.copy()], np.array([True, True, False]))
    assert loads.on_supports(supports, 3).toarray() == approx(np.array([[0.75, 0.0, 0.75], [0.25, 1.0, 0.25]]))
    assert loads.stranded(supports).totals(3) == approx([0.25, 0.0, 0.0])
