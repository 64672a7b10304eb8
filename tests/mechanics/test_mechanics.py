"""Bars and rigid floors against closed forms and OpenSees."""

import numpy as np
import pytest
from pytest import approx

from ifcseis.mechanics import modal
from ifcseis.mechanics.bars import Bars
from ifcseis.mechanics.frame import Frame

EA, GJ, EIY, EIZ, GA = 4e6, 3e4, 9e4, 4e4, 1.2e6


def bars(xyz, nodes, ends=None, hinged=None):
    nodes = np.array(nodes)
    ones = np.ones(len(nodes))
    hinged = np.zeros((len(nodes), 2), bool) if hinged is None else np.array(hinged)
    ends = xyz[nodes] if ends is None else ends
    local_y = np.tile([0.0, 1.0, 0.0], (len(nodes), 1))
    return Bars(nodes, ends, local_y, EA * ones, GJ * ones, EIY * ones, EIZ * ones, GA * ones, GA * ones, hinged)


def frame(xyz, members, fixed, tied, centre=(0.0, 0.0)):
    held = np.isin(np.arange(len(xyz)), fixed)[:, None].repeat(6, axis=1)
    return Frame(xyz, held, np.where(np.isin(np.arange(len(xyz)), tied), 0, -1), np.array([centre]), members)


def test_a_cantilever_sways_in_bending_and_shear():
    xyz = np.array([[0, 0, 0], [0, 0, 3.0]])
    stiffness = frame(xyz, bars(xyz, [(0, 1)]), [0], [1]).floor_stiffness
    assert np.diag(stiffness) == approx([1 / (27 / (3 * EIY) + 3 / GA), 1 / (27 / (3 * EIZ) + 3 / GA), GJ / 3])


def test_a_rigid_zone_lengthens_the_lever_but_does_not_bend():
    xyz = np.array([[0, 0, 0], [0, 0, 3.0]])
    column = bars(xyz, [(0, 1)], ends=np.array([[[0, 0, 0], [0, 0, 2.5]]]))
    assert frame(xyz, column, [0], [1]).floor_stiffness[0, 0] == approx(1 / ((27 - 0.125) / (3 * EIY) + 2.5 / GA))


def test_end_forces_of_a_uniform_load_on_fixed_and_propped_beams():
    xyz = np.array([[0, 0, 0], [6.0, 0, 0]])
    places, loads = (np.arange(200) + 0.5) / 200, np.full(200, 60 / 200)
    fixed, propped = (
        bars(xyz, [(0, 1)], hinged=[hinges]).equivalent_loads(np.zeros(200, int), places, loads)[0]
        for hinges in ((False, False), (False, True))
    )
    phi = 12 * EIY / (GA * 36)
    assert np.abs(fixed[[2, 4, 8, 10]]) == approx([30, 30, 30, 30], rel=1e-4)
    assert np.abs(propped[[4, 10]]) == approx([10 * 36 / 8 / (1 + phi / 4), 0], rel=1e-4, abs=1e-9)


def test_a_hinged_cantilever_is_loose_but_a_pinned_strut_is_not():
    xyz = np.array([[0, 0, 0], [0, 0, 3], [2, 0, 3], [-3, 0, 0.0]])
    members = bars(xyz, [(0, 1), (1, 2), (3, 1)], hinged=[(False, False), (True, False), (True, True)])
    assert frame(xyz, members, [0, 3], [1]).loose_nodes().tolist() == [False, False, True, False]


@pytest.mark.parametrize("seed", range(3))
def test_a_skew_frame_with_offsets_agrees_with_opensees(ops, seed):
    random = np.random.default_rng(seed)
    feet = np.array([[0, 0, 0], [6, 0, 0], [6, 5, 0], [0, 5, 0.0]]) + random.uniform(-1, 1, (4, 3)) * (1, 1, 0.3)
    xyz = np.vstack([feet, (feet + random.uniform(-0.5, 0.5, (4, 3))) * (1, 1, 0) + (0, 0, 4)])
    nodes = np.array([(0, 4), (1, 5), (2, 6), (3, 7), (4, 5), (7, 6), (4, 6)])
    members = bars(xyz, nodes, xyz[nodes] + random.uniform(-0.2, 0.2, (7, 2, 3)))
    model = frame(xyz, members, [0, 1, 2, 3], [4, 5, 6, 7], (2.0, 3.0))
    load, weights = random.uniform(-50, 50, 3), np.append(np.zeros(4), random.uniform(0, 500, 4))
    sway = np.linalg.solve(model.floor_stiffness, load)
    sag = model.deflect(model.node_loads(np.zeros((7, 12)), weights))
    forces = model.end_forces(model.follow(sway[:, None]) + sag)[:, :, 0]

    for tag, point in enumerate([*xyz, (2.0, 3.0, 4.0), *members.ends.reshape(-1, 3)]):
        ops.node(tag, *map(float, point))
    for tag in range(4):
        ops.fix(tag, 1, 1, 1, 1, 1, 1)
    ops.fix(8, 0, 0, 1, 1, 1, 0)
    ops.rigidDiaphragm(3, 8, 4, 5, 6, 7)
    ops.geomTransf("Linear", 99, 0.0, 0.0, 1.0)
    for tag, (first, second) in enumerate(nodes.tolist()):
        for node, end in ((first, 9 + 2 * tag), (second, 10 + 2 * tag)):
            ops.element("elasticBeamColumn", end, node, end, 1.0, 1e11, 1e11, 1.0, 1.0, 1.0, 99)
        ops.geomTransf("Linear", tag, *members.axes[tag, 2])
        ops.element("ElasticTimoshenkoBeam", tag, 9 + 2 * tag, 10 + 2 * tag, 1.0, 1.0, EA, GJ, EIY, EIZ, GA, GA, tag)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(8, load[0], load[1], 0.0, 0.0, 0.0, load[2])
    for tag in range(4, 8):
        ops.load(tag, 0.0, 0.0, -weights[tag], 0.0, 0.0, 0.0)
    ops.constraints("Transformation")
    ops.system("FullGeneral")
    ops.numberer("Plain")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    assert forces == approx(np.array([ops.eleResponse(tag, "localForce") for tag in range(7)]), abs=0.02)


def test_the_worst_direction_is_the_largest_over_all_angles():
    random = np.random.default_rng(1)
    x, y = random.normal(size=(2, 5, 4))
    rho = modal.correlation(np.array([1.0, 0.95, 0.5, 0.2]), 0.05)
    swept = [modal.cqc(x * np.cos(angle) + y * np.sin(angle), rho) for angle in np.linspace(0, np.pi, 2000)]
    worst = modal.worst_direction(modal.cqc(x, rho), modal.cqc(y, rho), modal.correlated(x, y, rho))
    assert worst == approx(np.max(swept, axis=0), rel=1e-5)


def test_two_directions_let_the_larger_effect_lead():
    assert modal.two_directions(np.array([3.0]), np.array([10.0]), 0.85) == approx([np.hypot(10, 2.55)])
