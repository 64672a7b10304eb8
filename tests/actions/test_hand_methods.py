"""The hand methods against the handbook's tables and published examples."""

import numpy as np
import pytest
from buildings import C30, frame
from pytest import approx
from responses import analysed

from ifcseis.actions.frames.floor_system import between_floors
from ifcseis.actions.frames.frame_by_hand import DValues
from ifcseis.codes import action
from ifcseis.codes.editions import GB50011
from ifcseis.codes.systems import rc_walls
from ifcseis.mechanics import continuum, hand


def test_example_3_d_values():
    found = [hand.d_value(78985, 5.65, beams, None) for beams in (67576, 40909, 50682, 30682)]
    assert found == approx([14095, 12003, 12832, 11045], abs=1)
    assert np.dot(found, (17, 12, 3, 4)) == approx(466352, rel=1e-3)
    assert hand.d_value(63546, 3.6, 30682, 30682) == approx(11442, abs=1)


def test_a_tie_beam_cuts_its_columns_into_lengths_in_series_along_its_own_axis(check):
    building = frame((0, 6), (0, 6), (6.0,), (0.5, 0.5), (0.3, 0.6))
    building.beam("Tie", (0.25, 0), (5.75, 0), 2.0, (0.3, 0.6), C30)
    _, response = analysed(check, building, analysis={"beam_stiffness_factor": 1.0})
    column, beam = 3e7 * 0.5**4 / 12, 3e7 * 0.3 * 0.6**3 / 12 / 6
    whole = hand.d_value(column / 6, 6, beam, None)
    cut = 1 / (1 / hand.d_value(column / 2, 2, beam, None) + 1 / hand.d_value(column / 4, 4, beam, beam))
    stacks = between_floors(response.lifts)
    (storey,) = stacks
    found = [DValues(response.model, response.spans, stacks, axis).storey_stiffness(storey) for axis in (0, 1)]
    assert found == approx([2 * whole + 2 * cut, 4 * whole])


def test_example_4_period_from_the_top_displacement():
    weights, stiffness = (
        np.array([8421.35, 7355.26, 7355.26, 7273.28, 7661.07]),
        np.array([466352, *[615576] * 3, 521963]),
    )
    sway = hand.shear_building_sway(weights, stiffness)
    assert np.diff(sway, prepend=0) == approx([0.0816, 0.0482, 0.0362, 0.0243, 0.0147], abs=1e-4)
    assert 0.7 * hand.top_displacement_period(sway[-1]) == approx(0.539, abs=1e-3)
    assert action.top_force_share(GB50011, 0.54, 0.35) == approx(0.1132)


@pytest.mark.parametrize(
    ("ratio", "loads", "printed"),
    [
        (0.1, [1], [0.80]),
        (0.1, [1, 1, 1], [1.00, 0.55, 0.15]),
        (0.5, [1, 1, 1, 1], [0.70, 0.45, 0.35, 0.25]),
        (0.2, [1, 2, 3, 4, 5], [1.00, 0.60, 0.40, 0.25, 0.10]),
        (3.0, [1, 2, 3, 4], [0.55, 0.50, 0.50, 0.45]),
    ],
)
def test_inflection_points_give_mutos_tables_to_their_step(ratio, loads, printed):
    ones, shears = np.ones(len(loads)), np.cumsum(loads[::-1])[::-1]
    assert hand.inflection_points(ones, ratio * ones, ones, shears) == approx(printed, abs=0.05)


@pytest.mark.parametrize(
    ("share", "load", "coupling", "from_top", "printed"),
    [
        (continuum.moment_share, "triangle", 2.0, 0.2, 2 * 0.844),
        (continuum.moment_share, "triangle", 11.0, 1.0, 2 * 0.239),
        (continuum.moment_share, "uniform", 1.4, 0.06, 0.513),
        (continuum.moment_share, "top", 28.0, 1.0, 0.123),
        (continuum.shear_share, "triangle", 1.0, 0.0, 2 * 8.562),
        (continuum.shear_share, "uniform", 3.0, 0.04, 2.599),
    ],
)
def test_coupled_wall_forces_give_the_tables(share, load, coupling, from_top, printed):
    assert 100 * share(load, coupling, np.array(1 - from_top)) / coupling**2 == approx(printed, abs=0.0011)


def test_equivalent_stiffness_and_frame_wall_sway_give_the_tables():
    ratios = [continuum.sway_ratio(*case) for case in (("triangle", 2.6), ("uniform", 1.5), ("top", 20.0))]
    assert ratios == approx([0.2865, 0.5407, 0.0071], abs=1e-4)
    assert continuum.top_sway("triangle", 1.0, 1.0, 1.0) == approx(11 / 60)
    assert continuum.top_sway("uniform", 1.0, 1.0, 1e-6, 1.0) == approx(1 / 2, rel=3e-3)  # a frame alone


@pytest.mark.parametrize(
    ("opened", "alpha", "share", "kind"),
    [
        (0.1, 5, 0.9, "whole"),
        (0.3, 0.5, 0.9, "separate piers"),
        (0.3, 5, 0.9, "coupled"),
        (0.3, 14, 0.9, "small openings"),
        (0.5, 14, 0.92, "wall frame"),
    ],
)
def test_walls_are_classed_by_openings_coupling_and_inertia(opened, alpha, share, kind):
    assert rc_walls.wall_kind(opened, alpha, share, 10) == kind
