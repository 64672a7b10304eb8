"""The basic combinations, against closed forms and OpenSees."""

import runpy

import numpy as np
import pytest
from buildings import C30, frame
from concrete_buildings import add_walls
from export import Style
from helpers import assumed, element, findings, project
from parts import Building, rectangle
from pytest import approx

import ifcseis
from ifcseis.actions.combinations.basic import BasicActions
from ifcseis.codes import combinations
from ifcseis.codes.editions import GB50011, GB55002
from ifcseis.codes.systems.rc_sections import Flange, rc_section
from ifcseis.design.basic_forces import along_bars
from ifcseis.design.span_bars import SpanBars
from ifcseis.systems.concrete.design import members

WEIGHTLESS = {"name": "*", "unit_weight": 0.001}
HINGES = {"type": "IfcBeam", "releases": "both"}
CALM = {"intensity": 6, "pga": 0.05}
GALE = {"pressure": 0.9, "terrain": "A"}
SIMPLE = 3 * 36 / 12 + 0.25 * 36 / 8  # the moment in the edge beam of a 6 m bay, under 1 kN/m²


@pytest.fixture
def actions(check, monkeypatch):
    """The forces behind a check."""
    made = []
    monkeypatch.setattr(members, "BasicActions", lambda *given: made.append(BasicActions(*given)) or made[-1])
    return lambda building, /, **settings: (check(building, **settings), made[0])


def bay(heights=(3.6,), **sizes):
    return frame((0, 6), (0, 6), heights, **sizes)


def on(results, rule, name):
    return next(f for f in findings(results, rule) if element(results, name).global_id in f.global_ids)


def bars_of(basic, name):
    return [k for k, s in enumerate(basic.response.model.segments) if s.member.element.product.name == name]


def weak(name):
    return {"name": name, "top_bars": "2C10", "bottom_bars": "2C10"}


def test_each_variable_load_leads_in_turn():
    names = {each.name for each in combinations.basic_combinations(GB55002, True, 0.7)}
    assert {"1.3D + 1.5L", "1.3D + 1.5L − 0.9Wx", "1.3D + 1.05L + 1.5Wy", "1D + 1.05L − 1.5Wy"} < names
    older = [each.name for each in combinations.basic_combinations(GB50011, False, 0.7)]
    assert older == ["1.2D + 1.4L", "1D + 1.4L", "1.35D + 0.98L"]


@pytest.mark.parametrize(
    ("settings", "load", "name"),
    [
        ({"loads": {"roof_dead": 10.0, "roof_live": 0.5, "snow": 0.8}}, 13 + 1.5 * 0.8, "1.3D + 1.5L"),
        ({"loads": {"roof_dead": 10.0, "roof_live": 0.5, "snow": 0.3}}, 13 + 1.5 * 0.5, "1.3D + 1.5L"),
        ({"loads": {"roof_dead": 10.0, "roof_live": 2.0, "snow": 1.0}}, 13 + 1.5 * 2.7, "1.3D + 1.5L"),
        ({"loads": {"roof_dead": 10.0, "roof_live": 2.0}, "code": "GB50011-2010"}, 13.5 + 0.98 * 2, "1.35D + 0.98L"),
        ({"loads": {"roof_dead": 2.0, "roof_live": 4.0}, "code": "GB50011-2010"}, 2.4 + 1.4 * 4, "1.2D + 1.4L"),
        ({"loads": {"roof_dead": 10.0}, "analysis": {"importance_factor": 1.1}}, 14.3, "1.1 × (1.3D + 1.5L)"),
    ],
)
def test_a_simple_roof_beam_takes_its_live_load_or_the_snow(check, settings, load, name):
    results = check(bay(), override=[HINGES, WEIGHTLESS, weak("BX1 0 0")], **settings)
    finding = on(results, "bars.beam-flexure", "BX1 0 0")
    assert (finding.demand, finding.combination) == (approx(load * SIMPLE, rel=0.01), name)
    assert name in finding.message


def test_redistribution_moves_moment_from_the_supports_to_the_span(check):
    def moments(share):
        results = check(bay(), site=CALM, loads={"roof_dead": 20.0}, analysis={"redistribution": share})
        assert bool(assumed(results, "Moment redistribution")) == (share is None)
        words = findings(results, "frame.beam-steel")[0].formula.split()
        return -float(words[4]), float(words[6])

    (hogging, sagging), eased = moments(1.0), moments(None)
    assert eased == approx((0.85 * hogging, sagging + 0.15 * hogging), abs=1.0)


@pytest.mark.parametrize("first", [(0, 2), (2, 0)])
@pytest.mark.parametrize("second", [(2, 6), (6, 2)])
def test_a_span_is_measured_along_its_pieces_whichever_way_they_are_drawn(actions, first, second):
    building = bay()
    building.parts = [part for part in building.parts if part.name != "BX1 0 0"]
    for start, end in (first, second):
        building.beam("Piece", (start, 0), (end, 0), 3.6, (0.3, 0.6 if 0 in (start, end) else 0.5), C30)
    response = actions(building, site=CALM)[1].response
    along = SpanBars.of(response.model, response.spans)
    assert sorted(along.counts) == [1, 1, 1, 2]
    starts = np.repeat([span.nodes[0].xyz for span in response.spans], along.counts, axis=0)
    distances = np.linalg.norm((response.model.ends[along.bars] - starts[:, None])[:, :, :2], axis=2)
    assert 6 * along.reaches == approx(distances)
    near, far = along.outer
    assert along.reaches[along.firsts, near] == approx(0) and along.reaches[along.lasts, far] == approx(1)


def test_patterns_reach_the_envelope_of_every_span_by_itself(actions):
    building = frame((0, 7, 10, 17, 23), (0, 6, 9, 15), (3.6,) * 3, (0.35, 0.35))
    _, basic = actions(building, loads={"floor_live": 5.0})
    loads, model = basic.response.gravity_cases.live, basic.response.model
    each = [loads.bar_loads * (np.arange(len(loads.bar_loads)) == bar)[:, None] for bar in range(len(model.segments))]
    moved = model.frame.deflect(np.dstack([model.frame.node_loads(own, 0 * loads.node_weights) for own in each]))
    exact, ours = model.frame.end_forces(moved) - np.dstack(each), basic.bars[:, :, 1:-2]
    for sign in (1, -1):
        envelope, found = (np.maximum(sign * forces[:, [4, 10]], 0).sum(axis=2) for forces in (exact, ours))
        assert np.abs(found - envelope).max() < 0.06 * envelope.max()
    middle = along_bars(basic, bars_of(basic, "BX1 10 6"))[0, 4, 1:-2]
    assert np.maximum(middle, 0).sum() > 1.1 * middle.sum()


@pytest.mark.parametrize(
    ("use", "code", "factor"),
    [("dwelling", "GB55002-2021", 0.65), ("office", "GB55002-2021", 1.0), ("office", "GB50011-2010", 0.65)],
)
def test_a_column_under_six_floors_of_homes_takes_less_live_load(actions, use, code, factor):
    loads = {"floor_live": 2.0, "roof_live": 0.5}
    _, basic = actions(bay((3.0,) * 7), loads=loads, building={"occupancy": use}, code=code)
    live = basic.bars[bars_of(basic, "C1 0 0")[0], 0, 1:-2].sum()
    assert live == approx(3.25**2 * (6 * 2.0 * factor + 0.5), rel=0.002)


@pytest.mark.parametrize(("use", "factor"), [("dwelling", 0.9), ("office", 1.0)])
def test_a_beam_that_carries_32_square_metres_is_relieved_only_in_homes(actions, use, factor):
    building = frame((0, 8), (0, 8, 16), (3.6, 3.6))
    _, basic = actions(building, loads={"floor_live": 2.0}, building={"occupancy": use}, override=[HINGES])
    shears = basic.bars[bars_of(basic, "BX1 0 8")[0], [2, 8], 1:-2]
    assert shears.sum() == approx(factor * 2.0 * 32, rel=0.02)


def test_wind_governs_a_slender_frame_and_joins_the_earthquake(actions):
    results, basic = actions(bay((3.6,) * 5), site=CALM, wind=GALE)
    feet = [bars_of(basic, f"C1 {x} {y}")[0] for x in (0, 6) for y in (0, 6)]
    shear = results.structures[0].storeys[0].x.wind_shear_kN
    assert np.abs(basic.bars[feet, 1:3, -2].sum(axis=0)).max() == approx(shear, rel=1e-6)
    assert "1.5W" in on(results, "frame.beam-steel", "BX1 0 0").combination
    assert on(results, "frame.axial-ratio", "C1 0 0").combination == "1.3GE + 1.4Eh + 0.3W"
    added = 1.4 * (basic.seismic.seismic - basic.response.seismic)[feet[0], 1:3]
    assert added == approx(0.2 * 1.5 * shear / 4, rel=1e-3)


def test_the_piers_of_a_wall_building_take_all_of_the_wind(check):
    building, levels = Building("Walls", [(f"{k + 1}F", 3.0 * k) for k in range(5)]), (0, 3, 6, 9, 12)
    runs = [((3, 0), (9, 0)), ((3, 12), (9, 12)), ((0, 3), (0, 9)), ((12, 3), (12, 9))]
    for top in levels[1:]:
        building.slab(f"S{top}", rectangle(-0.1, -0.1, 12.1, 12.1), top, 0.12, C30)
    results = check(add_walls(building, runs, levels), site=CALM, wind={"pressure": 2.0, "terrain": "A"})
    (finding,) = findings(results, "wall.shear", storey="1F")
    assert finding.demand == approx(1.5 * results.structures[0].storeys[0].x.wind_shear_kN / 2, rel=0.02)
    assert "1.5W" in finding.combination


@pytest.mark.parametrize("moment", [200.0, 700.0])
def test_a_tee_has_the_strength_that_it_was_designed_for(moment):
    section, flange = rc_section(0.25, 0.6, 0.04, 30.0), Flange(0.6, 0.08)
    steel, _ = section.flanged_steel(moment, 360e3, flange)
    force, slab = 360e3 * steel, 14300 * 0.85 * 0.08
    in_web = max(force - slab, 0.0)
    in_slab = force - in_web
    by_hand = in_slab * (0.56 - in_slab / (2 * 14300 * 0.85)) + in_web * (0.48 - in_web / (2 * 14300 * 0.25))
    assert (by_hand, section.flanged_moment(force, 360e3, flange)) == approx((moment, moment))


@pytest.mark.parametrize(("live", "status"), [(4.0, "pass"), (20.0, "warn"), (45.0, "fail")])
def test_a_steel_beam_is_held_against_f_unless_its_slab_may_help(check, live, status):
    building = bay(column=(0.3, 0.3), beam=(0.1, 0.3), material="Steel Q235", slab=0)
    building.slab("Roof", rectangle(-0.25, -0.25, 6.25, 6.25), 3.72, 0.12, C30)
    results = check(building, override=[HINGES, WEIGHTLESS], loads={"roof_dead": 5.0, "roof_live": live}, site=CALM)
    finding = on(results, "steel.members", "BX1 0 0")
    stress = (1.3 * 5 + 1.5 * live) * SIMPLE / (0.1 * 0.3**2 / 6)
    assert (finding.demand, finding.combination) == (approx(stress, rel=0.01), "1.3D + 1.5L")
    assert (finding.status, finding.limit <= 215e3) == (status, True)


@pytest.mark.parametrize("seed", range(2))
def test_turning_a_building_changes_none_of_its_steel(check, seed):
    random = np.random.default_rng(seed)
    xs, ys = (np.append(0, random.integers(4, 9, 2).cumsum()).tolist() for _ in "xy")
    settings = {"site": CALM, "wind": GALE, "loads": {"floor_live": 5.0}}
    styles = None, Style(unit="ft", angle=float(random.uniform(5, 40)))
    straight, turned = (check(frame(xs, ys), style, **settings) for style in styles)
    for each in straight.elements:
        assert element(turned, each.name).steel_needed == approx(each.steel_needed, rel=2e-3)


def test_opensees_finds_our_forces_under_the_exported_loads(actions, saved, tmp_path, ops):
    building = frame((0, 7, 11), (0, 5, 10), (4.2, 3.6))
    frame((0, 7), (0, 5), (3.6,), into=building, base=7.8, tag="Top ")
    building.beam("Secondary", (3, 0.15), (3, 4.85), 4.2, (0.25, 0.5), C30)
    settings = {"wind": GALE, "loads": None, "analysis": None}
    _, basic = actions(building, **settings)
    model = ifcseis.build_model(saved(building), project(site=None, **settings))
    script, forces = runpy.run_path(ifcseis.write_export(model, tmp_path)[1]), basic.bars
    ours = {"dead": forces[:, :, 0], "live": forces[:, :, 1:-2].sum(axis=2), "wind_x": forces[:, :, -2]}
    for case, own in (ours | {"wind_y": forces[:, :, -1]}).items():
        np.testing.assert_allclose(script["solve"](case)["end_forces"], own, atol=0.002 * np.abs(own).max())
