"""Shell cells, condensed walls and the solver, against closed forms and OpenSees."""

from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from ifcseis.keeping import Store
from ifcseis.mechanics import dissection
from ifcseis.mechanics.blocks import shear_panel
from ifcseis.mechanics.dissection import Cliques, Dissection
from ifcseis.mechanics.meshing.cells import membrane_stiffness, plate_stiffness
from ifcseis.mechanics.meshing.condensation import across, in_plane, on_nodes
from ifcseis.mechanics.shell import Box, Cut, Key, Seam, Shell
from ifcseis.mechanics.ties import Ties

E, NU, T = 30e6, 0.2, 0.2
G = E / (2 + 2 * NU)


@pytest.mark.parametrize(
    ("field", "energy"),
    [
        (lambda s, z: (s, 0, 0, 0, 0), E * T / (1 - NU**2)),
        (lambda s, z: (z, s, 0, 0, 0), 4 * G * T),
        (lambda s, z: (0, 0, z**2 / 2, 0, z), E * T**3 / 12 / (1 - NU**2)),
        (lambda s, z: (0, 0, s * z, z, s), 4 * G * T**3 / 12),
        (lambda s, z: (1 - z, 2 + s, 3 + s - z, 1, -1), 0.0),
    ],
    ids=["stretch", "shear", "bend", "twist", "rigid"],
)
def test_patch_of_uneven_cells_holds_a_constant_state_exactly(field, energy):
    s, z = np.array([0, 0.03, 0.4, 1.0]), np.array([0, 0.7, 0.8, 2.0])
    stiffness = np.zeros((80, 80))
    for i, j in product(range(3), repeat=2):
        dofs = 5 * np.array([4 * i + j, 4 * i + j + 4, 4 * i + j + 5, 4 * i + j + 1])[:, None] + np.arange(5)
        within, beyond, size = dofs[:, :2].ravel(), dofs[:, 2:].ravel(), (np.diff(s)[[i]], np.diff(z)[[j]])
        stiffness[np.ix_(within, within)] += E * T * membrane_stiffness(*size, NU)[0]
        stiffness[np.ix_(beyond, beyond)] += E * plate_stiffness(*size, T, NU)[0]
    motion = np.array([field(*point) for point in product(s, z)], float).ravel()
    assert (stiffness @ motion).reshape(4, 4, 5)[1:3, 1:3] == approx(0, abs=1e-6)
    assert motion @ stiffness @ motion == approx(2.0 * energy, abs=1e-5)


def condensed(shell):
    return on_nodes(shell, in_plane(shell), across(shell))


def storey_of_wall(length, height, stations, holes=(), poisson=NU, **more):
    """Keys at the stations along its foot, then along its head."""
    keys = tuple(Key(s, z) for z in (0.0, height) for s in stations)
    seams = tuple(Seam(i, i + 1) for i in range(len(keys) - 1) if i != len(stations) - 1)
    return Shell(length, height, T, E, poisson, keys, seams, tuple(holes), **more)


def swayed(shell, storeys=1, freedom=0):
    """The motion of each floor's keys when the top floor, rigid in plan, takes a unit force."""
    size = 3 * len(shell.keys)
    stiffness = np.zeros(((storeys + 1) * size,) * 2)
    for start in range(0, storeys * size, size):
        stiffness[start : start + 2 * size, start : start + 2 * size] += condensed(shell)[0]
    own = np.flatnonzero(np.isin(np.arange(size) % 6, (1, 3, 5)))
    floor = np.column_stack([np.arange(size) % 6 == freedom, np.eye(size)[:, own]])
    follow = np.kron(np.eye(storeys + 1)[:, 1:], floor)
    return (follow @ np.linalg.solve(follow.T @ stiffness @ follow, np.eye(follow.shape[1])[-floor.shape[1]])).reshape(
        storeys + 1, -1, 6
    )


def test_cantilever_in_its_plane_bends_and_shears():
    sway = swayed(storey_of_wall(2.0, 3.0, (0, 0.5, 1, 1.5, 2)), 4)[-1, 0, 0]
    assert sway == approx(12**3 / (3 * E * T * 8 / 12) + 1.2 * 12 / (G * T * 2), rel=0.01)


def test_cantilever_across_its_plane_does_not_lock():
    sway = swayed(storey_of_wall(1.0, 3.0, (0, 1.0), poisson=0.0), freedom=2)[-1, 0, 2]
    assert sway == approx(27 / (3 * E * T**3 / 12) + 1.2 * 3 / (E / 2 * T), rel=1e-6)


DOOR, STATIONS = Box(2.0, 3.2, 0.0, 2.4), (0, 0.6, 1.2, 1.84, 2.0, 2.16, 2.6, 3.04, 3.2, 3.36, 4.0, 4.6, 5.2)


def coupled_wall_in_opensees(ops, cell, storeys):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.nDMaterial("ElasticIsotropic", 1, E, NU)
    along, up, tags = round(5.2 / cell), round(3.0 / cell), {}
    for number, (i, j) in enumerate(product(range(along), range(storeys * up)), 1):
        if not (DOOR.start < (i + 0.5) * cell < DOOR.end and (j % up + 0.5) * cell < DOOR.top):
            corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
            for corner in (corner for corner in corners if corner not in tags):
                tags[corner] = len(tags) + 1
                ops.node(tags[corner], corner[0] * cell, corner[1] * cell)
            ops.element("quad", number, *(tags[corner] for corner in corners), T, "PlaneStress", 1)
    for (i, j), tag in tags.items():
        if j == 0:
            ops.fix(tag, 1, 1)
        elif j % up == 0 and i:
            ops.equalDOF(tags[0, j], tag, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(tags[0, storeys * up], 1.0, 0.0)
    ops.constraints("Transformation")
    ops.system("UmfPack")
    ops.numberer("Plain")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    return ops.nodeDisp(tags[0, storeys * up], 1)


def test_a_coupled_wall_converges_on_what_opensees_extrapolates_to(ops):
    coarse, medium, fine = (coupled_wall_in_opensees(ops, cell, 3) for cell in (0.2, 0.1, 0.05))
    limit = fine + (fine - medium) ** 2 / ((medium - coarse) - (fine - medium))
    errors = [
        1 - swayed(storey_of_wall(5.2, 3.0, STATIONS, [DOOR], refinement=k), 3)[-1, 0, 0] / limit for k in (1, 2, 3)
    ]
    assert all(a > b > 0 for a, b in pairwise(errors))
    assert errors[0] < 0.02 < 1 - coarse / limit


def test_cuts_balance_the_load():
    cuts = tuple(Cut(Box(start, end, 0.0, 2.4), "bottom", 0.0) for start, end in ((0.0, 2.0), (3.2, 5.2)))
    shell = storey_of_wall(5.2, 3.0, STATIONS, [DOOR], cuts=(*cuts, Cut(Box(2.6, 3.2, 2.4, 3.0), "start")))
    left, right, lintel = (condensed(shell)[1] @ swayed(shell).ravel()).reshape(3, 3)
    assert left + right == approx([-1.0, 0.0, 3.0], abs=0.01)
    assert abs(lintel[1]) == approx(abs(left[1]), rel=0.01)


def test_offset_nodes_leave_a_rigid_motion_free_of_force():
    random = np.random.default_rng(0)
    spots, arms = [(0, 0), (2, 0), (0, 3), (2, 3)], random.uniform(-0.15, 0.15, (4, 3))
    keys = tuple(Key(*spot, tuple(arm), 0.3) for spot, arm in zip(spots, arms, strict=True))
    stiffness, _ = condensed(Shell(2.0, 3.0, T, E, NU, keys, (Seam(0, 1), Seam(2, 3), Seam(0, 2))))
    nodes, shift, turn = np.pad(spots, ((0, 0), (0, 1))) - arms, *random.normal(size=(2, 3))
    motion = np.hstack([shift + np.cross(turn, nodes), np.tile(turn, (4, 1))]).ravel()
    assert np.abs(stiffness @ motion).max() < 1e-9 * np.abs(stiffness).max()


def test_tied_nodes_follow_any_rigid_motion():
    xyz = np.array([[1, 2, 3], [1.6, 2.85, 3], [2.2, 3.6, 3], [4, 6, 3.0]])
    ties, on_floor = Ties(np.array([1, 2]), np.array([[0, 3], [3, 0]])), np.array([True, False, True, True])
    is_own = ~ties.taken(4)
    is_own[np.ix_(on_floor, [0, 1, 5])] = True  # as a floor would give them
    expansion = ties.applied(sparse.csr_array(np.eye(24)[:, is_own.ravel()]), xyz, on_floor).toarray()
    shift, turn = np.random.default_rng(0).normal(size=(2, 3))
    motion = np.hstack([shift + np.cross(turn, xyz), np.tile(turn, (4, 1))]).ravel()
    assert expansion.shape == (24, 18)
    assert expansion @ np.linalg.lstsq(expansion, motion, rcond=None)[0] == approx(motion)


def test_a_shear_panel_resists_racking_alone():
    corners = np.array([[0, 0, 0], [3, 4, 0], [3, 4, 3], [0, 0, 3.0]])
    gauge = shear_panel(corners, 100.0).gauges.reshape(4, 6)[:, :3]
    racked, squashed, turned = (
        np.outer(corners[:, 2] / 3, (0.6, 0.8, 0)),
        corners * (0, 0, 1),
        np.cross((1, 2, 3), corners),
    )
    assert [(gauge * motion).sum() for motion in (racked, squashed, turned)] == approx([100, 0, 0], abs=1e-9)


@pytest.mark.parametrize(("seed", "in_halves"), [(0, False), (1, True), (2, True)])
def test_dissection_solves_as_a_dense_solver_does(seed, in_halves, monkeypatch):
    if in_halves:
        monkeypatch.setattr("ifcseis.mechanics.dissection._LARGE", 0)
    random = np.random.default_rng(seed)
    points = random.integers(0, 12, (900, 3)).astype(float)
    links = np.triu(np.abs(points[:, None] - points).max(axis=2) <= 1) * random.normal(size=(900, 900))
    matrix = links + links.T + np.diag(np.abs(links + links.T).sum(axis=1) * 2 + 1)
    loads = random.normal(size=(900, 2))
    sets = np.array([np.abs(points - point).sum(axis=1).argsort()[:20] for point in points[:30]])
    clique, whole = np.cov(random.normal(size=(20, 40))), matrix.copy()
    np.add.at(whole, (sets[:, :, None], sets[:, None]), np.tile(clique, (30, 1, 1)))
    factors = Dissection(sparse.csr_array(matrix), points, [Cliques(sets, clique)])
    assert factors.solve(loads) == approx(np.linalg.solve(whole, loads))
    assert factors.solve(sparse.eye_array(900, 5)) == approx(np.linalg.inv(whole)[:, :5])


@pytest.mark.parametrize("change", [{"ground": 2.0}, {"first_spring": 2.0}, {"load": 2.0}, {"count": 3001}], ids=str)
def test_kept_factors_are_made_again_only_around_a_change_and_give_the_same_bits(change, monkeypatch):
    monkeypatch.setattr(dissection, "_LARGE", 0)
    made, factorised = [], dissection.factorised
    monkeypatch.setattr(dissection, "factorised", lambda *given: made.append(given[0].shape[0]) or factorised(*given))

    def solved(count=3000, ground=1.0, first_spring=1.0, load=1.0):
        """A chain of springs, each of whose points is also held to the ground."""
        points, links = np.outer(np.arange(-count, 0), [0.0, 0.0, 1.0]), np.array(list(pairwise(range(count))))
        spring = np.array([[1.0, -1.0], [-1.0, 1.0]])
        cliques = [Cliques(links[:1], first_spring * spring), Cliques(links[1:], spring)]
        matrix = sparse.diags_array(np.append(ground, np.full(count - 1, 1e-6)))
        return Dissection(matrix, points, cliques, may_keep=True).solve(np.append(load, np.ones(count - 1)))

    store, expected = Store(), solved(**change)
    with store.for_check():
        solved()
    made.clear()
    with store.for_check():
        assert np.array_equal(solved(**change), expected)
    assert "count" in change or sum(made) < 3000 / 7  # a freedom more may move every cut
