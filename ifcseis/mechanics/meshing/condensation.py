"""The stiffness of a piece of wall on its keys. Stretching and bending do not interact, so each has its own mesh.

Stress in the plane is singular at the corners of an opening, so any mesh is too stiff there, and converges slowly. The
energy that it lacks is in proportion to that of the three cells at the corner, which are softened to make up for it.
"""

from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.mechanics.meshing.cells import cell_spin, membrane_stiffness, plate_stiffness
from ifcseis.mechanics.meshing.grid import Grid, Probes, Spacing, grid_lines
from ifcseis.mechanics.shell import Shell

# A cut reads the mean shear of the cells that line it. That changes fast at the ends of a pier, so those are thin.
_IN_PLANE, _UP_BY_HOLES = Spacing(0.5, (0.025, 0.12)), Spacing(0.35, (0.025, 0.12))
_IN_BENDING = Spacing(0.5, (0.12,))
_AT_CORNERS = 0.75  # on the modulus; chosen against meshes graded down to 2 mm, of about a hundred shapes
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
    s = grid_lines(shell.length, (key.s for key in shell.keys), jambs, _IN_BENDING, shell.refinement)
    z = grid_lines(shell.height, (key.z for key in shell.keys), heads, _IN_BENDING, shell.refinement)
    grid = Grid(shell, s, z)
    nodes, first, second, share, span, is_level, is_bonded = grid.on_seams()
    follow, row = np.zeros((len(nodes), 3, len(shell.keys), 3)), np.arange(len(nodes))
    # The edge bends with its end slopes, or it would lock in shear.
    bow, slope = np.where(is_level, -span, span) * share * (1 - share) / 2, 1 + is_level
    for key, own, own_bow in ((second, share, -bow), (first, 1 - share, bow)):
        follow[row, 0, key, 0], follow[row, 0, key, slope] = own, own_bow
        follow[row, 1, key, 2], follow[row, 2, key, 1] = -own, own  # βs = −θz, βz = θs
    cells = grid.softness * plate_stiffness(grid.width, grid.height, shell.thickness, shell.poisson)
    is_held = (is_bonded | ~is_level)[:, None] | (True, False, False)
    return grid.eliminate(cells, nodes, follow.reshape(len(nodes), 3, -1), is_held).stiffness


def in_plane(shell: Shell) -> InPlane:
    grid, count = _grid_in_plane(shell), len(shell.keys)
    nodes, first, second, share, _, is_level, is_bonded = grid.on_seams()
    follow, row = np.zeros((len(nodes), 2, count, 2)), np.arange(len(nodes))
    for key, own_share in ((second, share), (first, 1 - share)):
        follow[row, 0, key, 0] = follow[row, 1, key, 1] = own_share
    cells = grid.softness * membrane_stiffness(grid.width, grid.height, shell.poisson)
    if shell.holes:
        cells[grid.at_inner_corners()] *= _AT_CORNERS
    spins, (springs, shares) = cell_spin(grid.width, grid.height), _grips(shell, grid)
    gripped, around = np.nonzero(shares)
    probes = Probes(around, gripped, shares[gripped, around, None] * spins[around], count)
    by_grips = np.zeros((0, count))
    if shell.cuts:
        by_strain, by_grips = _cut_rows(shell, grid, cells, spins, shares)
        probes = probes.followed_by(by_strain)
    is_held = is_bonded[:, None] | np.column_stack([is_level, ~is_level])
    own, readings, flexibility = grid.eliminate(cells, nodes, follow.reshape(len(nodes), 2, -1), is_held, probes)
    # Each grip is a spring in series with the wall around it, on the twist between the node and that wall.
    twists = np.concatenate([-readings[:count], np.eye(count)], axis=1)
    in_series = np.linalg.inv(np.eye(count) + springs[:, None] * flexibility[:count, :count]) * springs
    moments = in_series @ twists
    stiffness, gauges = twists.T @ moments, (flexibility[count:, :count] + by_grips) @ moments
    stiffness[: 2 * count, : 2 * count] += own
    gauges[:, : 2 * count] += readings[count:]
    return InPlane(stiffness, gauges)


def _edges_of_holes(shell: Shell) -> tuple[list[float], list[float]]:
    return [s for hole in shell.holes for s in hole[:2]], [z for hole in shell.holes for z in hole[2:]]


def _grid_in_plane(shell: Shell) -> Grid:
    along = [key.s for key in shell.keys] + [s for cut in shell.cuts for s in cut.box[:2]]
    upward = [key.z for key in shell.keys] + [z for cut in shell.cuts for z in cut.box[2:]]
    jambs, heads = _edges_of_holes(shell)
    s = grid_lines(shell.length, along, jambs, _IN_PLANE, shell.refinement)
    spacing = _UP_BY_HOLES if heads else _IN_PLANE
    return Grid(shell, s, grid_lines(shell.height, upward, heads, spacing, shell.refinement))


def _grips(shell: Shell, grid: Grid) -> tuple[Floats, Floats]:
    """The spring between each key's node and the wall around it, and each cell's share of that wall."""
    rows = [(k.s, k.z, k.grip or _LOOSE_REACH, _FIRM_GRIP if k.grip else _LOOSE_GRIP) for k in shell.keys]
    s, z, reach, firmness = np.array(rows).T[:, :, None]
    start, end, bottom, top = grid.boxes
    along = np.maximum(np.minimum(end, s + reach) - np.maximum(start, s - reach), 0)
    areas = along * np.maximum(np.minimum(top, z + reach) - np.maximum(bottom, z - reach), 0)
    whole = areas.sum(axis=1, keepdims=True)
    return (firmness * whole / (2 + 2 * shell.poisson))[:, 0], areas / np.maximum(whole, 1e-12)


def _cut_rows(shell: Shell, grid: Grid, cells: Floats, spins: Floats, shares: Floats) -> tuple[Probes, Floats]:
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
    forces = weights @ cells[cell]
    by_spin = np.zeros((count, len(grid.width)))
    by_spin[rows, cell_of_row] = -(weights @ spins[cell, :, None]).ravel()
    by_grips = by_spin @ shares.T
    spots = np.array([key[:2] for key in shell.keys]).T
    is_beyond = sign * (spots[bound // 2] - place) < 1e-6
    by_grips[2::3] += sign * is_beyond * (inside @ shares.T)
    return Probes(cell_of_row, rows, forces.reshape(-1, 8), count), by_grips
