"""The forces in piers, coupling beams and frames, against OpenSees."""

from itertools import pairwise, product

import numpy as np
import opensees_frame
import pytest
from buildings import C30, frame
from concrete_buildings import add_walls
from opensees_model import OpenSeesModel
from parts import Building, rectangle
from pytest import approx
from responses import analysed, bars_of, floor_centres, pushed

from ifcseis.actions.frames.wall_forces import WallCuts

LEVELS, DOOR = (0.0, 3.0, 6.0, 9.0), (1.8, 4.2)


def coupled_walls(kind):
    """Two walls with a door between piers of 1.8 m, under slabs that reach 1.5 m to each side of them."""
    building, runs = Building("Coupled", [(f"{k}F", z) for k, z in enumerate(LEVELS, 1)]), (0, 6)
    if kind == "hole":
        add_walls(building, [((0, y), (6, y)) for y in runs], LEVELS, 0.2, openings=[(*DOOR, 0, 2.4)])
    else:
        add_walls(building, [((x, y), (x + 1.8, y)) for x, y in product((0, 4.2), runs)], LEVELS, 0.2)
        for y, top in product(runs, LEVELS[1:]):
            building.beam(f"Link {y} {top:g}", (DOOR[0], y), (DOOR[1], y), top, (0.2, 0.6), C30)
    for top in LEVELS[1:]:
        building.slab(f"S{top:g}", rectangle(0, -1.5, 6, 7.5), top, 0.12, C30)
    return building


def wall_in_opensees(ops):
    """One wall and its slabs, all as shells, graded towards the door's corners. Only the slabs' edges are tied."""
    model, near = OpenSeesModel(ops), np.array([-0.25, -0.1, -0.03, 0, 0.03, 0.1, 0.25])
    xs = np.unique(np.round([*np.linspace(0, 6, 11), *(DOOR[0] + near), *(DOOR[1] + near)], 4))
    zs = np.unique(np.round(np.add.outer(LEVELS[:-1], [0, 0.2, 0.6, 1.2, 1.8, *(2.4 + near), 3]), 4))
    cells = model.shells(lambda x, z: (x, 0, z), xs, zs, 0.2, lambda x, z: DOOR[0] < x < DOOR[1] and z % 3 < 2.4)
    ys = (-1.5, -0.9, -0.4, -0.15, 0, 0.15, 0.4, 0.9, 1.5)
    for top in LEVELS[1:]:
        model.shells(lambda x, y, z=top: (x, y, z), xs, ys, 0.12, bends=False)
    model.hold([(3, 0, top) for top in LEVELS[1:]], lambda point: abs(point[1]) == 1.5)
    return model, cells


@pytest.mark.parametrize("kind", ["hole", "beam"])
def test_sway_pier_moments_and_coupling_shears_agree_with_walls_and_slabs_as_shells(ops, check, kind):
    _, response = analysed(check, coupled_walls(kind))
    model, cells = wall_in_opensees(ops)
    forces = np.outer((1, 2, 3), (1, 0, 0))
    theirs, (ours, moved) = model.push(forces), pushed(response, 2 * forces)
    assert ours[:, 0] == approx(theirs[:, 0], rel=0.04) and all(ours[:, 0] > 0.98 * theirs[:, 0])

    cuts, place = WallCuts(response.model), {tag: point for point, tag in model.tags.items()}
    at_base = [
        (place[node][0] - 0.9, force)
        for (x, z), cell in cells.items()
        if x < DOOR[0] and z < 0.2
        for node, force in zip(ops.eleNodes(cell)[:2], model.forces(cell), strict=False)
    ]
    expected = np.sum([(force[0], force[2], arm * force[2] - force[4]) for arm, force in at_base], axis=0)
    first = min(range(len(cuts.limbs)), key=lambda row: (cuts.limbs[row].heights[0], cuts.limbs[row].start))
    assert np.abs(cuts.in_limbs(moved)[first, :3, 0]) == approx(np.abs(expected), rel=0.03)

    for spandrel, shear in zip(cuts.spandrels, cuts.in_spandrels(moved)[:, 0, 0], strict=True):
        cut = (cell for (x, z), cell in cells.items() if 3 < x < 3.6 and spandrel.box.bottom < z < spandrel.box.top)
        theirs = abs(sum(model.forces(cell)[[0, 3], 2].sum() for cell in cut))
        assert abs(shear) == approx(theirs, rel=0.04)


def test_frame_forces_with_rigid_zones_and_accidental_torsion(ops, check):
    """OpenSees gives the flexibility and the forces of unit loads; the modes and their sum are written out here."""
    xs, ys, levels, zones = (0, 7, 11), (0, 5, 10), (0, 4.5, 7.8), (0.25 - 0.6 / 4, 0.3 - 0.5 / 4)
    adjusted = {"rigid_zones": True, "accidental_eccentricity": 0.05, "two_directions": False}
    results, response = analysed(check, frame(xs, ys, (4.5, 3.3)), analysis=adjusted)
    model, flexible = OpenSeesModel(ops), {}

    def member(name, start, end, size, rigid):
        way = np.subtract(end, start) / np.linalg.norm(np.subtract(end, start))
        inner = start + rigid[0] * way, end - rigid[1] * way
        flexible[name] = model.bar(*inner, size)
        for a, b in ((start, inner[0]), (inner[1], end)):
            if not np.allclose(a, b):
                model.bar(a, b, size, 1e5)

    for storey, (bottom, top) in enumerate(pairwise(levels), 1):
        for x, y in product(xs, ys):
            member(f"C{storey} {x} {y}", (x, y, bottom), (x, y, top), (0.5, 0.5), (zones[1] * (bottom > 0), zones[1]))
        for (x0, x1), y in product(pairwise(xs), ys):
            member(f"BX{storey} {x0} {y}", (x0, y, top), (x1, y, top), (0.3, 0.6), zones[:1] * 2)
        for x, (y0, y1) in product(xs, pairwise(ys)):
            member(f"BY{storey} {x} {y0}", (x, y0, top), (x, y1, top), (0.3, 0.6), zones[:1] * 2)
    model.hold(floor_centres(response), lambda point: point[0] in xs and point[1] in ys)
    names, moves, moments = ("C1 0 0", "C1 11 10", "C2 7 5", "BY1 0 0", "BY2 11 5"), [], []
    for unit in np.eye(6):
        moves.append(model.push(unit).ravel())
        moments.append([model.forces(flexible[name])[0, 3] for name in names])
    moments, storeys = np.transpose(moments), results.structures[0].storeys

    masses = np.ravel([(s.weight_kN / 9.81, s.weight_kN / 9.81, s.rotary_inertia_t_m2) for s in storeys])
    values, vectors = np.linalg.eigh(np.sqrt(np.outer(masses, masses)) * moves)
    periods, shapes = 2 * np.pi * np.sqrt(values), vectors / np.sqrt(masses)[:, None]
    alphas = 0.08 * np.minimum(np.minimum(0.45 + 5.5 * periods, 1.0), (0.4 / periods) ** 0.9)
    forces = 9.81 * alphas * (masses[1::3] @ shapes[1::3]) * masses[:, None] * shapes
    r = periods[:, None] / periods
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    shears = opensees_frame.storey_shears(
        periods, shapes.T.reshape(6, 2, 3), storeys, 1, dict(zip(periods, alphas, strict=True)).get
    )
    torques = np.kron(0.05 * 11.5 * -np.diff(shears, append=0), (0, 0, 1))
    modal = moments @ forces
    expected = np.sqrt(np.einsum("ni,ij,nj->n", modal, rho, modal)) + np.abs(moments @ torques)

    def about_x(name):
        bar = bars_of(response, name)[0]
        return response.seismic[bar, 3:6] @ np.abs(response.model.frame.bars.axes[bar, :, 0])

    assert [about_x(name) for name in names] == approx(expected, rel=0.003)


@pytest.mark.parametrize(("start", "end"), [(0.0, 0.8), (-0.5, 0.5)], ids=["L", "T"])
def test_a_narrow_pier_on_a_flange_does_not_lock(ops, check, start, end):
    building, runs = Building("Flanged", [(f"{k}F", z) for k, z in enumerate(LEVELS, 1)]), (0, 4)
    add_walls(building, [*(((min(start, -0.1), y), (end, y)) for y in runs), ((0, 0.1), (0, 3.9))], LEVELS, 0.2)
    for top in LEVELS[1:]:
        building.slab(f"S{top:g}", rectangle(-1, -0.1, 1, 4.1), top, 0.12, C30)
    _, response = analysed(check, building)
    model, xs, zs = OpenSeesModel(ops), np.linspace(start, end, 5), np.linspace(0, 9, 37)
    model.shells(lambda y, z: (0, y, z), (0, 0.2, 0.6, 1.2, 2, 2.8, 3.4, 3.8, 4), zs, 0.2)
    cells, _ = (model.shells(lambda x, z, y=y: (x, y, z), xs, zs, 0.2) for y in runs)
    model.hold([(0, 2, top) for top in LEVELS[1:]])
    forces = np.outer((1, 2, 3), (1, 0, 0))
    theirs, (ours, moved) = model.push(forces), pushed(response, forces)
    assert ours[:, 0] == approx(theirs[:, 0], rel=0.02)

    cuts = WallCuts(response.model)
    row = next(row for row, limb in enumerate(cuts.limbs) if limb.end - limb.start < 2 and limb.heights[0] < 1)
    for shear, low in zip(cuts.in_limbs(moved)[row, ::3, 0], (0.25, 2.5), strict=True):
        cut = (cell for (_, z), cell in cells.items() if low < z < low + 0.25)
        assert abs(shear) == approx(abs(sum(model.forces(cell)[:2, 0].sum() for cell in cut)), rel=0.03)
