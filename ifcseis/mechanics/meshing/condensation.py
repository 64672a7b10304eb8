"""The stiffness of a piece of wall on its keys. Stretching and bending do not interact, so each has its own mesh.

Stress in the plane is singular at the corners of an opening, so an even mesh converges slowly, and from the stiff side.
That mesh is graded towards those corners instead, which costs nothing outside the piece.
"""

from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats, Ints
from ifcseis.mechanics.meshing.cells import cell_spin, membrane_stiffness, plate_stiffness
from ifcseis.mechanics.meshing.grid import Grid, grid_lines
from ifcseis.mechanics.shell import Shell

_LARGEST_CELL = 0.5
_TALLEST_BY_HOLES = 0.35
_GRADING = 0.025, 0.08, 0.22
_GRADING_IN_BENDING = (0.12,)
_LOOSE_GRIP, _FIRM_GRIP = 0.002, 30.0  # times G·t·(area gripped)
_LOOSE_REACH = 0.5
# For each side of a cut: which bound of a box it is, the sign of the forces, and the corners of a cell that lie on it.
_SIDES = {"start": (0, 1, 1, 0, 0, 1), "bottom": (2, 1, 1, 1, 0, 0), "top": (3, -1, 0, 0, 1, 1)}


class InPlane(NamedTuple):
    """For unit E·t, on u and v of each key, and then on the rotation about n of each."""

    stiffness: Floats
    gauges: Floats  # three rows for each cut


def on_nodes(shell: Shell, stretching: InPlane, bending: Floats) -> tuple[Floats, Floats]:
    """The stiffness, and three rows for each cut, on the six freedoms of each key's node along (s, z, n)."""
    count, rigidity = len(shell.keys), shell.modulus * shell.thickness
    freedoms = np.arange(6 * count).reshape(count, 6)
    within, beyond = np.append(freedoms[:, :2], freedoms[:, 5]), freedoms[:, 2:5].ravel()
    stiffness, gauges = np.zeros((6 * count, 6 * count)), np.zeros((len(stretching.gauges), 6 * count))
    stiffness[within[:, None], within] = rigidity * stretching.stiffness
    stiffness[beyond[:, None], beyond] = shell.modulus * bending
    gauges[:, within] = rigidity * stretching.gauges
    if any(any(key.arm) for key in shell.keys):
        arms = np.tile(np.eye(6), (count, 1, 1))
        arms[:, 3:, :3] = [[[0, -n, z], [n, 0, -s], [-z, s, 0]] for s, z, n in (key.arm for key in shell.keys)]

        def to_nodes(forces: Floats) -> Floats:
            return (arms @ forces.reshape(count, 6, forces.shape[1])).reshape(forces.shape)

        stiffness, gauges = to_nodes(to_nodes(stiffness).T), to_nodes(gauges.T).T
    return (stiffness + stiffness.T) / 2, gauges


def across(shell: Shell) -> Floats:
    """The stiffness for unit modulus, on w and the rotations about s and z of each key."""
    jambs, heads = _edges_of_holes(shell)
    s = grid_lines(
        shell.length, (key.s for key in shell.keys), jambs, _GRADING_IN_BENDING, _LARGEST_CELL, shell.refinement
    )
    z = grid_lines(
        shell.height, (key.z for key in shell.keys), heads, _GRADING_IN_BENDING, _LARGEST_CELL, shell.refinement
    )
    grid = Grid(shell, s, z)
    nodes, first, second, share, span, is_level, is_bonded = grid.on_seams()
    follow = np.zeros((grid.node_count, 3, len(shell.keys), 3))
    # The edge bends with its end slopes, or it would lock in shear.
    bow, slope = np.where(is_level, -span, span) * share * (1 - share) / 2, 1 + is_level
    for key, own, own_bow in ((second, share, -bow), (first, 1 - share, bow)):
        follow[nodes, 0, key, 0], follow[nodes, 0, key, slope] = own, own_bow
        follow[nodes, 1, key, 2], follow[nodes, 2, key, 1] = -own * is_bonded, own * is_bonded  # βs = −θz, βz = θs
    is_held = np.zeros((grid.node_count, 3), bool)
    is_held[nodes, 0], is_held[nodes, 1:] = True, is_bonded[:, None]
    cells = plate_stiffness(grid.width, grid.height, shell.thickness, shell.poisson)
    return grid.eliminate(cells, follow.reshape(grid.node_count, 3, -1), is_held).stiffness


def in_plane(shell: Shell) -> InPlane:
    grid, count = _graded_grid(shell), len(shell.keys)
    nodes, first, second, share, _, _, is_bonded = grid.on_seams()
    follow = np.zeros((grid.node_count, 2, count, 2))
    for key, own in ((second, share), (first, 1 - share)):
        follow[nodes, 0, key, 0], follow[nodes, 1, key, 1] = own, own * is_bonded
    is_held = np.zeros((grid.node_count, 2), bool)
    is_held[nodes, 0], is_held[nodes, 1] = True, is_bonded
    cells, spins = membrane_stiffness(grid.width, grid.height, shell.poisson), cell_spin(grid.width, grid.height)
    springs, shares = _grips(shell, grid)
    gripped, around = np.nonzero(shares)
    probes = _on_corners(grid, around, gripped, shares[gripped, around, None] * spins[around], count)
    by_grips = np.zeros((0, count))
    if shell.cuts:
        by_strain, by_grips = _cut_rows(shell, grid, cells, spins, shares)
        probes = np.concatenate([probes, by_strain], axis=2)
    own, readings, flexibility = grid.eliminate(cells, follow.reshape(grid.node_count, 2, -1), is_held, probes)
    # Each grip is a spring in series with the wall around it, on the twist between the node and that wall.
    twists = np.hstack([-readings[:count], np.eye(count)])
    moments = np.linalg.solve(np.eye(count) + springs[:, None] * flexibility[:count, :count], springs[:, None] * twists)
    stiffness, gauges = twists.T @ moments, (flexibility[count:, :count] + by_grips) @ moments
    stiffness[: 2 * count, : 2 * count] += own
    gauges[:, : 2 * count] += readings[count:]
    return InPlane(stiffness, gauges)


def _edges_of_holes(shell: Shell) -> tuple[list[float], list[float]]:
    return [s for hole in shell.holes for s in hole[:2]], [z for hole in shell.holes for z in hole[2:]]


def _graded_grid(shell: Shell) -> Grid:
    along = [key.s for key in shell.keys] + [s for cut in shell.cuts for s in cut.box[:2]]
    upward = [key.z for key in shell.keys] + [z for cut in shell.cuts for z in cut.box[2:]]
    jambs, heads = _edges_of_holes(shell)
    s = grid_lines(shell.length, along, jambs, _GRADING, _LARGEST_CELL, shell.refinement)
    tallest = _TALLEST_BY_HOLES if heads else _LARGEST_CELL
    return Grid(shell, s, grid_lines(shell.height, upward, heads, _GRADING, tallest, shell.refinement))


def _grips(shell: Shell, grid: Grid) -> tuple[Floats, Floats]:
    """The spring between each key's node and the wall around it, and each cell's share of that wall."""
    rows = [(k.s, k.z, k.grip or _LOOSE_REACH, _FIRM_GRIP if k.grip else _LOOSE_GRIP) for k in shell.keys]
    s, z, reach, firmness = np.array(rows).T[:, :, None]
    start, end, bottom, top = grid.boxes
    along = np.maximum(np.minimum(end, s + reach) - np.maximum(start, s - reach), 0)
    areas = along * np.maximum(np.minimum(top, z + reach) - np.maximum(bottom, z - reach), 0)
    whole = areas.sum(axis=1, keepdims=True)
    return (firmness * whole / (2 + 2 * shell.poisson))[:, 0], areas / np.maximum(whole, 1e-12)


def _cut_rows(shell: Shell, grid: Grid, cells: Floats, spins: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """The forces on the corners of the cells that line each cut: from their strain, and from the grips' moments."""
    sides, count = np.array([_SIDES[cut.side] for cut in shell.cuts]), 3 * len(shell.cuts)
    bound, sign, on_cut = sides[:, 0], sides[:, 1:2], sides[:, 2:]
    place, pivot = np.array([(cut.box[_SIDES[cut.side][0]], cut.pivot) for cut in shell.cuts]).T[:, :, None]
    inside = grid.within([cut.box for cut in shell.cuts])
    cut, cell = np.nonzero(inside & (np.abs(grid.boxes[bound] - place) < 1e-6))
    weights = np.zeros((len(cell), 3, 8))  # of each corner's forces in the cut's
    weights[:, 0, 0::2] = weights[:, 1, 1::2] = (sign * on_cut)[cut]
    weights[:, 2, 1::2] = weights[:, 0, 0::2] * (grid.boxes[[0, 1, 1, 0]].T[cell] - pivot[cut])
    rows, cell_of_row = (3 * cut[:, None] + np.arange(3)).ravel(), cell.repeat(3)
    forces = grid.softness[cell, None, None] * weights @ cells[cell]
    by_spin = np.zeros((count, len(grid.width)))
    by_spin[rows, cell_of_row] = -(weights @ spins[cell, :, None]).ravel()
    by_grips = by_spin @ shares.T
    spots = np.array([key[:2] for key in shell.keys]).T
    is_beyond = sign * (spots[bound // 2] - place) < 1e-6
    by_grips[2::3] += sign * is_beyond * (inside @ shares.T)
    return _on_corners(grid, cell_of_row, rows, forces.reshape(-1, 8), count), by_grips


def _on_corners(grid: Grid, cells: Ints, columns: Ints, values: Floats, count: int) -> Floats:
    """(nodes, 2, count): each row of eight values is added at the corners of a cell, in one of the columns."""
    freedoms = (2 * grid.corners[cells, :, None] + np.arange(2)).reshape(-1, 8)
    sums = np.bincount((count * freedoms + columns[:, None]).ravel(), values.ravel(), 2 * grid.node_count * count)
    return np.asarray(sums, float).reshape(grid.node_count, 2, count)
